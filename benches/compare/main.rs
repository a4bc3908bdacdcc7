//! The speed and memory figures of `docs/performance.md`, beside the peers, in one run.
//!
//!     DDN_DATA=data DDN_PYTHON=python3 cargo bench --bench compare [-- SECTION...]

#[path = "../common/mod.rs"]
mod common;
mod companions;
mod crowd;
mod files;
mod network;
mod peers;

use std::process::Command;

use common::{data, medians, on_threads, plan, seconds, table_header};

const SECTIONS: &[(&str, fn())] = &[
    ("network", network::beside_triangulators),
    ("scaling", network::scaling),
    ("awkward", network::awkward_inputs),
    ("crowd", peers::beside_peers),
    ("town", crowd::in_a_town),
    ("rules", crowd::walker_beside_amended),
    ("spaces", crowd::spaces),
    ("levels", crowd::levels_beside_one_floor),
    ("costs", crowd::other_costs),
    ("recording", crowd::recording),
    ("observe", files::beside_pedpy),
    ("inputs", files::ten_times_the_input),
    ("crossings", files::crossings_beside_shapely),
    ("python", network::from_python),
    ("companions", companions::costs),
];

fn main() {
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    match &Vec::from_iter(words.iter().map(String::as_str))[..] {
        ["memory-of-network", plan] => network::build_a_million(plan),
        ["memory-of-crowd", count, steps] => crowd::step_in_a_hall(parse(count), parse(steps)),
        ["memory-of-town"] => _ = crowd::step_in_a_town(),
        ["memory-of-reading", path] => files::read(path),
        chosen => {
            for (name, section) in
                SECTIONS.iter().filter(|(name, _)| chosen.is_empty() || chosen.contains(name))
            {
                println!("\n## {name}\n");
                section();
            }
            return;
        }
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{}", peak.unwrap_or("NaN"));
}

fn parse<T: std::str::FromStr>(text: &str) -> T {
    text.trim().parse().unwrap_or_else(|_| panic!("`{text}` is no number"))
}

/// The peak resident bytes of this program, run anew with these arguments. NaN except on Linux.
fn peak_bytes(arguments: &[&str]) -> f64 {
    let output = Command::new(std::env::current_exe().expect("the program has a path"))
        .args(arguments)
        .output();
    1024.0 * parse::<f64>(&String::from_utf8_lossy(&output.expect("the program runs").stdout))
}

/// Runs a script beside this file; none if no Python is named.
fn python_command(script: &str) -> Option<Command> {
    let mut command = Command::new(std::env::var_os("DDN_PYTHON")?);
    command.arg(format!("{}/benches/compare/{script}", env!("CARGO_MANIFEST_DIR")));
    Some(command)
}

/// The last line that such a script prints; none if it cannot run.
fn python(script: &str, arguments: &[&std::ffi::OsStr]) -> Option<String> {
    let output = python_command(script)?.args(arguments).output().ok()?;
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).ok()?.lines().last().map(str::to_owned)
}
