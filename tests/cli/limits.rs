//! Past a limit comes a clear refusal, within 2 GiB of memory.

use crate::Desk;
use crate::drawings::drawing;

#[track_caller]
fn assert_refused_within_memory(desk: &Desk, arguments: &str, part: &str) {
    let output = desk.under("ulimit -v 2097152", &format!("{arguments} --threads 2"));
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(2) && message.contains(part), "{arguments}: {message}");
}

#[test]
fn files_past_their_size() {
    let desk = Desk::new();
    std::fs::File::create(desk.path("vast")).unwrap().set_len(3 << 30).unwrap();
    for (arguments, limit) in [
        ("check vast", "32 MiB"),
        ("check /dev/zero", "32 MiB"),
        ("run vast -o out", "32 MiB"),
        ("sweep vast -o out", "32 MiB"),
        ("network plan.wkt vast", "512 MiB"),
        ("observe vast --domain plan.wkt", "512 MiB"),
    ] {
        assert_refused_within_memory(&desk, arguments, limit);
    }
}

#[test]
fn plans_past_their_limits() {
    let desk = Desk::new();
    let grid: String = (1..400)
        .map(|at| format!("LINESTRING({at} 0,{at} 400) LINESTRING(0 {at},400 {at})"))
        .collect();
    for (text, part) in [
        ("GEOMETRYCOLLECTION(".repeat(100_000), "limit of 32"),
        (r#"{"type":"GeometryCollection","geometries":["#.repeat(100_000), "recursion limit"),
        (format!("LINESTRING({}0 0)", "0 0,1 1,".repeat(500_001)), "limit of 1000000"),
        (grid, "limit of 100000"),
        (
            drawing(6, "0 BLOCK 2 P 0 CIRCLE 40 1 0 ENDBLK", "0 INSERT 2 P 70 30000 71 30000"),
            "limit of 1000000",
        ),
    ] {
        assert_refused_within_memory(desk.write("plan.wkt", text), "check plan.wkt", part);
    }
}

#[test]
fn tables_past_their_limits() {
    let desk = Desk::new();
    desk.write("many.csv", "x,y\n".to_owned() + &"1,1\n".repeat(5_000_001));
    assert_refused_within_memory(&desk, "network plan.wkt many.csv", "limit of 5000000");
    desk.write("long.txt", "1 1 1 1\n".repeat(20_000_001));
    assert_refused_within_memory(
        &desk,
        "observe long.txt --domain plane --unit m --fps 1",
        "limit of 20000000",
    );
    desk.write(
        "points.csv",
        (1..=100_001).map(|index| format!("{} 1\n", f64::from(index) * 1e-5)).collect::<String>(),
    );
    assert_refused_within_memory(&desk, "coteries plan.wkt points.csv", "100000");
}

#[test]
fn scenarios_and_sweeps_past_their_limits() {
    let desk = Desk::new();
    assert_refused_within_memory(&desk, "run room.toml -o out --set group.count=5000001", "to 5e6");
    assert_refused_within_memory(
        &desk,
        "run room.toml -o out --set group.count=4000000",
        "only about",
    );
    assert_refused_within_memory(
        desk.write("deep.toml", format!("a = {}", "[".repeat(100_000))),
        "check deep.toml",
        "deep.toml:1",
    );
    desk.write("sweep.toml", "scenario = 'room.toml'\nseeds = 1001\ngrid.model.gain = { from = 1, to = 2, count = 1000 }");
    assert_refused_within_memory(&desk, "sweep sweep.toml -o out", "limit of 1000000");
}
