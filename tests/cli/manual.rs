//! The commands of the README and the tutorials, and the links of all pages.

use std::fs;
use std::path::{Path, PathBuf};

use super::Desk;
use super::open::Opened;

/// These install or test the project. `.ci/run` does the same in its own way.
const NOT_RUN: [&str; 3] = ["cargo test", "cargo install --path . --bin ddn", "pip install"];

/// Each fenced block's language, and its text.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// What it prints.
fn run(desk: &Desk, line: &str) -> String {
    if let Some(arguments) = line.strip_prefix("ddn open") {
        let request = if arguments.is_empty() { "\"look\"" } else { "\"save\"" };
        assert_eq!(Opened::new(desk, arguments).ask(request).0, 200, "{line}");
        return String::new();
    }
    let starts = ["ddn ", "cargo run --release -- ", "cargo run --release --bin "];
    let arguments = starts.iter().find_map(|start| line.strip_prefix(start));
    let output =
        desk.output(&arguments.unwrap_or_else(|| panic!("cannot run {line}")).replace(" -- ", " "));
    let printed = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap()).concat();
    assert!(output.status.success(), "{line}: {printed}");
    printed
}

#[test]
fn every_command_runs_and_prints_what_the_page_says() {
    let pages = ["drawing", "coteries", "network"].map(|name| format!("docs/tutorials/{name}.md"));
    let mut compared = 0;
    for name in pages.iter().map(String::as_str).chain(["README.md"]) {
        let (desk, page) = (Desk::new(), fs::read_to_string(name).unwrap());
        fs::create_dir(desk.path("examples")).unwrap();
        for file in files_in("examples") {
            fs::copy(&file, desk.0.path().join(&file)).unwrap();
        }
        let mut printed = None;
        for (language, text) in blocks(&page) {
            let lines = text.lines().filter(|line| !NOT_RUN.iter().any(|it| line.starts_with(it)));
            printed = match (language, printed) {
                ("sh", _) => Some(lines.map(|line| run(&desk, line)).collect::<String>()),
                ("text", Some(printed)) => {
                    assert!(text.lines().all(|line| printed.contains(line)), "{name}: {printed}");
                    compared += 1;
                    None
                }
                _ => None,
            };
        }
        for file in page.split('`').filter(|word| word.starts_with("out/") && word.contains('.')) {
            assert!(desk.path(file).is_file(), "{name} names {file}");
        }
    }
    assert!(compared >= 3);
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let is_kept = |character: &char| character.is_alphanumeric() || " -_".contains(*character);
        String::from_iter(heading.trim().to_lowercase().chars().filter(is_kept)).replace(' ', "-")
    };
    let mut links = 0;
    for path in files_in("docs").chain(files_in("docs/tutorials")).chain(["README.md".into()]) {
        let page = fs::read_to_string(&path).unwrap();
        for link in page.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let folder = path.parent().unwrap_or(Path::new(""));
            let target = fs::read(if file.is_empty() { path.clone() } else { folder.join(file) });
            let target = target.unwrap_or_else(|_| panic!("{}: {link}", path.display()));
            let text = String::from_utf8_lossy(&target);
            let mut headings = text.lines().filter(|line| line.starts_with('#'));
            let is_found = headings.any(|line| anchor(line.trim_start_matches('#')) == heading);
            assert!(heading.is_empty() || is_found, "{}: {link}", path.display());
            links += 1;
        }
    }
    assert!(links > 100);
}
