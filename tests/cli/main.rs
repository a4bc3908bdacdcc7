//! The binaries, as a user runs them.

mod architects;
mod bad_input;
mod buildings;
mod companions;
mod coterie_experiments;
mod drawings;
mod geometry;
mod implausible;
mod interruptions;
mod limits;
mod manual;
mod maps;
mod new;
mod observe;
mod open;
mod ordinary_files;
mod recordings;
mod round_trips;
mod run;
mod stored_formats;
mod study;
mod sweep;
mod toolkit;
mod users_text;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

const PLAN: &str = "POLYGON((0 0,10 0,10 10,0 10,0 0))\nLINESTRING(4 5,4 6)\n";
const POINTS: &str = "id,x,y\na,1,4\nb,5,6\nc,9,4\nd,5,3\n";
const EDGES: &str = "source,target\na,c\na,d\nb,c\nb,d\nc,b\nc,d\nd,a\nd,b\nd,c\n";
const SCENARIO: &str =
    "domain = 'plan.wkt'\n[[group]]\ncount = 40\nexit = 'LINESTRING(10 4,10 6)'\n";

/// A folder with `plan.wkt`, `points.csv` and `room.toml`, in which commands run.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("plan.wkt", PLAN).write("points.csv", POINTS).write("room.toml", SCENARIO);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_else(|_| panic!("no {name}")))
            .into_owned()
    }

    fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// The first word may name an experiment; otherwise the words are for `ddn`.
    fn output(&self, arguments: &str) -> Output {
        let (first, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
        let ddn = PathBuf::from(env!("CARGO_BIN_EXE_ddn"));
        let experiment = ddn.with_file_name(first).with_extension(std::env::consts::EXE_EXTENSION);
        let (program, arguments) =
            if experiment.is_file() { (experiment, rest) } else { (ddn, arguments) };
        self.command(program.to_str().unwrap(), arguments).output().unwrap()
    }

    /// The rows of a table of numbers, without its header.
    fn numbers(&self, name: &str) -> Vec<Vec<f64>> {
        let row =
            |line: &str| line.split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
        self.read(name).lines().skip(1).map(row).collect()
    }

    /// What a command that must succeed prints.
    #[track_caller]
    fn ddn(&self, arguments: &str) -> String {
        let output = self.output(arguments);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// What a command that must succeed says on standard error.
    #[track_caller]
    fn remarks(&self, arguments: &str) -> String {
        let output = self.output(arguments);
        let remarks = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{remarks}");
        remarks
    }

    /// One column of a table with no commas in its cells.
    fn column(&self, name: &str, column: &str) -> Vec<String> {
        let text = self.read(name);
        let place =
            text.lines().next().unwrap().split(',').position(|found| found == column).unwrap();
        text.lines().skip(1).map(|row| row.split(',').nth(place).unwrap().to_owned()).collect()
    }

    #[track_caller]
    fn assert_same(&self, folders: [&str; 2], names: &[&str]) {
        for name in names {
            let [first, second] = folders.map(|folder| self.read(&format!("{folder}/{name}")));
            assert!(first == second, "{name} differs");
        }
    }

    /// The command must end with status 2, print no data, and say all of `parts`.
    #[track_caller]
    fn assert_refused(&self, arguments: &str, parts: &[&str]) {
        let output = self.output(arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(
            (output.status.code(), output.stdout.len()),
            (Some(2), 0),
            "{parts:?}: {message}"
        );
        assert!(parts.iter().all(|part| message.contains(part)), "{parts:?} is not in: {message}");
    }
}
