//! The `ddn` command.

fn main() -> std::process::ExitCode {
    ddn::cli::main()
}
