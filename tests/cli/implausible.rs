//! What is valid but can hardly have been meant is never silent.

use crate::Desk;

#[test]
fn a_scenario_is_warned_of_before_it_runs() {
    let desk = Desk::new();
    assert_eq!(desk.remarks("check room.toml"), "");
    desk.write("mm.wkt", "POLYGON((0 0,20000 0,20000 10000,0 10000))");
    desk.write(
        "mm.toml",
        "domain = 'mm.wkt'\ngroup = { count = 9, exit = 'LINESTRING(0 4000,0 6000)' }",
    );
    assert!(
        desk.remarks("run mm.toml -o out --set steps=1")
            .contains("20 km long; if it is in millimetres")
    );
    for (changes, part) in [
        ("model.dt=1e-9", "`model.dt` is 1e-9"),
        ("model.speed=35", "walks at 35 m/s"),
        ("group.exit=[]", "nowhere to go"),
        ("group.delay=1e6 --set duration=1e7", "GB"),
    ] {
        let remarks = desk.remarks(&format!("check room.toml --set {changes}"));
        assert!(
            remarks.starts_with("warning: room.toml") && remarks.contains(part),
            "{changes}: {remarks}"
        );
    }
    assert_eq!(desk.remarks("check room.toml --set group.exit=[] --set model.speed=0"), "");
}

#[test]
fn a_floor_that_nobody_fits_on_is_warned_of() {
    let desk = Desk::new();
    for (plan, part) in [
        ("POLYGON((0 0,10 0,10 10,0 10),(0.2 0.2,9.8 0.2,9.8 9.8,0.2 9.8))", "slivers"),
        ("POLYGON((0 0,0.3 0,0.3 0.2,0 0.2))", "only 0.3 m long"),
        ("POLYGON((0 0,2000 0,2000 1000,0 1000))", "centimetres"),
    ] {
        assert!(desk.write("odd.wkt", plan).remarks("check odd.wkt").contains(part), "{plan}");
    }
    assert_eq!(desk.remarks("check odd.wkt --scale 0.01"), "");
}

#[test]
fn a_recording_at_no_walking_speed_is_warned_of() {
    let desk = Desk::new();
    desk.write("walk.txt", "# id frame x y\n1 0 100 100\n1 1 104 100\n1 2 108 100");
    let remarks = |flags| desk.remarks(&format!("observe walk.txt --domain plane {flags}"));
    assert!(remarks("--unit m --fps 25").contains("100 m/s"));
    assert!(remarks("--unit mm --fps 1").contains("hardly anybody moves"));
    assert_eq!(remarks("--unit cm --fps 25"), "");
}

#[test]
fn a_key_in_the_wrong_table_is_pointed_to_the_right_one() {
    let desk = Desk::new();
    for (change, part) in [
        ("group.duration=9", "at the top"),
        ("group.dt=0.1", "under [model]"),
        ("model.count=3", "under a [[group]]"),
        ("every=2", "under [output]"),
        ("walls=A-WALL", "domain = {"),
        ("group.cuont=3", "did you mean `count`"),
    ] {
        let arguments = format!("check room.toml --set {change}");
        desk.assert_refused(&arguments, &[part]);
        assert!(desk.output(&arguments).stderr.len() < 200);
    }
}
