//! Nothing is lost to Ctrl-C, a kill, a full disk or a closed pipe.

use std::process::{Command, Output, Stdio};

use crate::Desk;

const DDN: &str = env!("CARGO_BIN_EXE_ddn");
const RECORDS: [&str; 6] =
    ["trajectory.txt", "observables.csv", "exits.csv", "entries.csv", "crossings.csv", "final.csv"];
/// With everything that has a state: sources, arrivals, delays, waypoints, choices and lines.
const BUSY: &str = "domain = 'plan.wkt'\nsteps = 1500
    line = { geometry = 'LINESTRING(7 0,7 10)' }
    [[group]]\ncount = 200\ndelay = [0, 9]\nspeed_sd = 0.2\nexit_choice = 'quickest'
    exit = ['LINESTRING(10 4,10 5)', 'LINESTRING(4 0,5 0)']
    [[group]]\nsource = 'LINESTRING(0 2,0 8)'\nrate = 2\nwaypoints = ['POINT(5 8)']\nexit = 'LINESTRING(10 8,10 10)'
    [[group]]\narrivals = [[1, 2, 2], [20, 2, 2, 1], [20, 2, 2], [60, 8, 8]]\nexit_choice = 'nearest'
    exit = ['LINESTRING(10 4,10 5)', 'LINESTRING(0 0,1 0)']";

impl Desk {
    pub fn lines_in(&self, name: &str) -> usize {
        std::fs::read_to_string(self.path(name)).map_or(0, |text| text.lines().count())
    }

    /// Sends a signal to a command as soon as `is_time`.
    pub fn stop_once(&self, arguments: &str, signal: &str, is_time: impl Fn() -> bool) -> Output {
        let mut child = self.command(DDN, arguments).stderr(Stdio::piped()).spawn().unwrap();
        while !is_time() {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it could be stopped");
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{signal} {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        child.wait_with_output().unwrap()
    }

    /// Runs `ddn` after a line of shell.
    pub fn under(&self, limits: &str, arguments: &str) -> Output {
        self.command("sh", "-c")
            .args([&format!("{limits}; exec \"$0\" {arguments}"), DDN])
            .output()
            .unwrap()
    }

    fn assert_resumes(&self) {
        assert_eq!(self.json("cut/summary.json")["complete"], false);
        assert!(self.ddn("observe cut").lines().count() > 2);
        self.ddn("run --resume cut --threads 3");
        self.ddn("run busy.toml -o whole");
        self.assert_same(["whole", "cut"], &RECORDS);
        let [mut whole, cut] =
            ["whole", "cut"].map(|name| self.json(&format!("{name}/summary.json")));
        whole["step_seconds"] = cut["step_seconds"].clone();
        assert_eq!(whole, cut);
        assert!(self.remarks("run --resume cut").contains("complete already"));
    }
}

fn busy_desk() -> Desk {
    let desk = Desk::new();
    desk.write("busy.toml", BUSY);
    desk
}

#[test]
fn a_run_goes_on_after_ctrl_c() {
    let desk = busy_desk();
    let output = desk
        .stop_once("run busy.toml -o cut", "INT", || desk.lines_in("cut/trajectory.txt") > 30_000);
    assert_eq!(output.status.code(), Some(130));
    assert!(String::from_utf8_lossy(&output.stderr).contains("ddn run --resume cut"));
    desk.assert_refused("run busy.toml -o cut", &["--resume", "--force"]);

    let (scenario, checkpoint) =
        (desk.read("cut/scenario.toml"), desk.read("cut/checkpoint.jsonl"));
    desk.write("cut/scenario.toml", scenario.replace("seed = 1", "seed = 2"))
        .assert_refused("run --resume cut", &["another scenario"]);
    desk.write("cut/scenario.toml", scenario)
        .write("cut/checkpoint.jsonl", &checkpoint[..checkpoint.len() / 2]);
    desk.assert_refused("run --resume cut", &["checkpoint.jsonl", "damaged"]);
    desk.write("cut/checkpoint.jsonl", checkpoint).assert_resumes();
}

#[test]
fn a_run_goes_on_after_a_kill_with_or_without_a_checkpoint() {
    for seconds in [0, 1000] {
        let desk = busy_desk();
        let arguments = format!("run busy.toml -o cut --checkpoint-every {seconds}");
        desk.stop_once(&arguments, "KILL", || desk.lines_in("cut/trajectory.txt") > 30_000);
        assert_eq!(desk.path("cut/checkpoint.jsonl").exists(), seconds == 0);
        desk.assert_resumes();
    }
}

#[test]
fn a_run_goes_on_after_a_full_disk() {
    let desk = busy_desk();
    let output =
        desk.under("trap '' XFSZ; ulimit -f 1000", "run busy.toml -o cut --checkpoint-every 0");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("trajectory.txt: cannot write"));
    assert!(desk.read("cut/trajectory.txt").ends_with('\n'));
    desk.assert_resumes();
}

#[test]
fn a_stand_off_goes_on_to_the_same_bytes() {
    let desk = Desk::new();
    let scenario = "domain = 'POLYGON((0 0,16 0,16 8,0 8)) MULTILINESTRING((8 0,8 3.75),(8 4.25,8 8))'\nsteps = 900
        group = [{ count = 80, start = 'POLYGON((0 0,8 0,8 8,0 8))', exit = 'LINESTRING(16 0,16 8)' },
            { count = 80, start = 'POLYGON((8 0,16 0,16 8,8 8))', exit = 'LINESTRING(0 0,0 8)' }]";
    desk.write("door.toml", scenario);
    desk.stop_once("run door.toml -o cut", "TERM", || desk.lines_in("cut/trajectory.txt") > 10_000);
    desk.ddn("run --resume cut");
    desk.ddn("run door.toml -o whole");
    desk.assert_same(["whole", "cut"], &["trajectory.txt", "final.csv"]);
}

#[test]
fn every_space_goes_on_to_the_same_bytes() {
    for domain in ["'plane'", "{ torus = 10 }", "{ sphere = 3 }"] {
        let desk = Desk::new();
        let model = "model = { preset = 'paper', alignment = 2, speed_rule = 'area' }";
        desk.write("open.toml", format!("domain = {domain}\nsteps = 800\n{model}\ngroup = {{ count = 200, target = 'POINT(5 5)' }}"));
        desk.stop_once("run open.toml -o cut", "TERM", || {
            desk.lines_in("cut/trajectory.txt") > 5000
        });
        desk.ddn("run --resume cut");
        desk.ddn("run open.toml -o whole");
        desk.assert_same(["whole", "cut"], &["trajectory.txt", "final.csv"]);
    }
}

#[test]
fn a_file_that_cannot_be_finished_leaves_the_old_one() {
    let desk = Desk::new();
    desk.write("cells.csv", "old");
    assert_eq!(
        desk.under("trap '' XFSZ; ulimit -f 0", "cells plan.wkt points.csv -o cells.csv")
            .status
            .code(),
        Some(1)
    );
    assert_eq!(
        (desk.read("cells.csv").as_str(), std::fs::read_dir(desk.path("")).unwrap().count()),
        ("old", 4)
    );
}

#[test]
fn inputs_and_earlier_runs_are_replaced_only_by_force() {
    let desk = Desk::new();
    desk.assert_refused("network plan.wkt points.csv -o ./points.csv", &["is an input", "--force"]);
    desk.ddn("run room.toml -o out --set steps=5");
    desk.assert_refused("run room.toml -o out", &["earlier run", "--force"]);
    desk.assert_refused("observe out -o out/trajectory.txt", &["is an input"]);
    desk.ddn("run room.toml -o out --set steps=5 --set output.every=0 --force");
    assert!(!desk.path("out/trajectory.txt").exists());
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    desk.ddn("run room.toml -o out");
    for arguments in [
        "network plan.wkt points.csv",
        "observe out",
        "observe out --people people.csv",
        "check plan.wkt",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = desk.command(DDN, arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    }
}

#[test]
fn files_are_written_though_the_pipe_is_closed() {
    let desk = Desk::new();
    desk.ddn("run room.toml -o out --set group.count=150");
    assert!(desk.ddn("observe out --people whole.csv --replay whole.html").len() > 1 << 16);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = desk.command(DDN, "observe out --people cut.csv --replay cut.html");
    assert!(command.stdout(writer).status().unwrap().success());
    assert!(desk.read("whole.csv") == desk.read("cut.csv"));
    assert!(desk.read("whole.html") == desk.read("cut.html"));
    desk.under("true", "observe out -o frames.csv --people - | true");
    assert!(desk.read("frames.csv") == desk.ddn("observe out"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_hang_up_stops_a_run_unless_it_is_ignored() {
    let desk = busy_desk();
    for (prefix, folder, status) in [("nohup", "on", 0), ("env --default-signal=HUP", "off", 130)] {
        let script = format!(
            "{prefix} \"$0\" run busy.toml -o {folder} & \
             until [ $(cat {folder}/trajectory.txt | wc -l) -gt 5000 ]; do sleep 0.01; done; \
             kill -HUP $! && wait $!"
        );
        let output = desk.command("sh", "-c").args([&script, DDN]).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{output:?}");
        assert_eq!(desk.json(&format!("{folder}/summary.json"))["complete"], status == 0);
    }
}

#[test]
#[cfg(unix)]
fn a_file_that_is_replaced_keeps_its_mode() {
    use std::os::unix::fs::PermissionsExt;
    let desk = Desk::new();
    let commands =
        ["cells plan.wkt points.csv -o cells.csv", "run room.toml -o out --force --set steps=3"];
    let files = ["cells.csv", "out/trajectory.txt", "out/summary.json", "out/replay.html"];
    commands.iter().for_each(|command| drop(desk.ddn(command)));
    for mode in [0o600, 0o664, 0o444] {
        for file in files {
            std::fs::set_permissions(desk.path(file), PermissionsExt::from_mode(mode)).unwrap();
        }
        commands.iter().for_each(|command| drop(desk.ddn(command)));
        let modes = files.map(|file| desk.path(file).metadata().unwrap().permissions().mode());
        assert_eq!(modes.map(|found| found & 0o777), [mode; 4]);
    }
}

#[test]
#[cfg(unix)]
fn a_stream_of_the_shell_is_appended_to() {
    for stream in ["/dev/stdout >>log", "/dev/fd/3 3>>log"] {
        let desk = Desk::new();
        desk.under("echo before >log", &format!("network plan.wkt points.csv -o {stream}"));
        assert_eq!(desk.read("log"), format!("before\n{}", crate::EDGES));
    }
}
