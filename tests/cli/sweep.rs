use crate::Desk;

const SWEEP: &str = "scenario = 'room.toml'\nseeds = 2\nset.steps = 30
    [grid]\nmodel.falloff = { from = 0.5, to = 0.7, count = 3 }\n'group.count' = [5, 10]";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("sweep.toml", SWEEP);
    desk
}

#[test]
fn a_row_has_the_tail_means_of_its_run() {
    let desk = desk();
    desk.ddn("sweep sweep.toml -o grid");
    assert!(
        desk.read("grid/results.csv").starts_with("run,model.falloff,group.count,seed,agents,")
    );
    assert!(
        desk.read("grid/results.csv").contains("\n7,0.6,10,2,10,")
            && desk.read("grid/results.png").contains("PNG")
    );
    desk.ddn("run room.toml -o one --set steps=30 --set model.falloff=0.6 --set group.count=10 --set seed=2");
    let speeds = desk.column("one/observables.csv", "mean_speed");
    let mean = speeds[15..].iter().map(|speed| speed.parse::<f64>().unwrap()).sum::<f64>() / 16.0;
    assert!(
        (desk.column("grid/results.csv", "tail_mean_speed")[7].parse::<f64>().unwrap() - mean)
            .abs()
            < 1e-9
    );
}

#[test]
fn shards_and_threads_give_the_same_table() {
    let desk = desk();
    desk.ddn("sweep sweep.toml -o whole --threads 1");
    for shard in 1..=3 {
        desk.ddn(&format!("sweep sweep.toml -o shared --shard {shard}/3 --threads 3"));
        assert_eq!(desk.numbers("shared/results.csv").len(), 4 * shard);
        desk.ddn(&format!("sweep sweep.toml -o part{shard} --shard {}/3", shard - 1));
    }
    assert!(
        desk.remarks("sweep sweep.toml -o merged --merge part1 part2 part3")
            .contains("12 of 12 runs are done, 0 of them now")
    );
    desk.assert_same(["whole", "shared"], &["results.csv"]);
    desk.assert_same(["whole", "merged"], &["results.csv"]);
}

#[test]
fn a_killed_sweep_goes_on_without_redoing_a_run() {
    let desk = Desk::new();
    desk.write("sweep.toml", "scenario = 'room.toml'\nseeds = 40");
    desk.ddn("sweep sweep.toml -o whole");
    let journal = "cut/runs-0-of-1.jsonl";
    desk.stop_once("sweep sweep.toml -o cut --threads 1", "KILL", || desk.lines_in(journal) > 4);
    // The last line as a kill in the middle of a write leaves it.
    let text = desk.read(journal);
    desk.write(journal, &text[..text.len() - 9]);
    let left = 40 - (desk.lines_in(journal) - 2);
    assert!(
        desk.remarks("sweep sweep.toml -o cut")
            .contains(&format!("40 of 40 runs are done, {left} of them now"))
    );
    desk.assert_same(["whole", "cut"], &["results.csv"]);
}

#[test]
fn a_run_that_fails_is_a_row_with_its_error() {
    let desk = Desk::new();
    desk.write(
        "sweep.toml",
        "scenario = 'room.toml'\nset.steps = 3\ngrid.group.count = [-1, 5, 50000]",
    );
    assert!(desk.remarks("sweep sweep.toml -o out").contains("2 failed"));
    let table = desk.read("out/results.csv");
    let rows: Vec<&str> = table.lines().skip(1).collect();
    assert!(
        rows[0].contains("whole number")
            && rows[1].ends_with(',')
            && rows[2].contains("only about"),
        "{table}"
    );
}

#[test]
fn bad_sweeps_are_refused() {
    let desk = desk();
    for (text, parts) in [
        ("scenario = 'room.toml'\nseds = 2", &["bad.toml:2", "`seeds`"][..]),
        ("scenario = 'room.toml'\ngrid.model.fallof = [1, 2]", &["did you mean `falloff`"]),
        ("scenario = 'room.toml'\ngrid.model.falloff = []", &["bad.toml:2", "a list of values"]),
        ("scenario = 'room.toml'\ntail = 500", &["bad.toml:2", "up to 1"]),
        ("scenario = 'none.toml'", &["none.toml", "cannot read"]),
    ] {
        desk.write("bad.toml", text).assert_refused("sweep bad.toml -o out", parts);
    }
    desk.assert_refused("sweep sweep.toml -o out --shard 4/3", &["from 1 to n"]);
    assert!(!desk.path("out").exists());
    desk.ddn("sweep sweep.toml -o out");
    desk.write("plan.wkt", "POLYGON((0 0,10 0,10 9,0 9))")
        .assert_refused("sweep sweep.toml -o out", &["another sweep", "--force"]);
    assert!(desk.remarks("sweep sweep.toml -o out --force").contains("12 of them now"));
}
