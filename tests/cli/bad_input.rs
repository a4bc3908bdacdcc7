use crate::{Desk, SCENARIO};

#[test]
fn bad_plans_are_refused_with_the_place() {
    let desk = Desk::new();
    let cases: &[(&str, &[&str])] = &[
        ("", &["has no geometry"]),
        ("POLYGON((0 0,1 0,\n1 x,0 0))", &["bad.wkt:2:3", "`x` is no number"]),
        ("POLYGON((0 0,1 0,1 1,0 0)", &["bad.wkt:1:8", "never closed"]),
        ("POLYGON((0 0,1 0,1 1,0 0)))", &["closes nothing"]),
        ("POLYGON((0 0,1 0,1 1,0 0)) (5 5)", &["outside any geometry"]),
        ("POLYGON((0 0,1 0 1 1,0 1))", &["has 4 numbers"]),
        ("POLYGON(0 0,1 0,1 1,0 0)", &["malformed"]),
        ("POLYGON((0 0,NaN 0,1 1))", &["finite"]),
        ("POLYGON((0 0,1e300 0,1 1))", &["(1e300, 0) is out of range"]),
        ("CIRCLE(0 0,1)", &["`CIRCLE` is not understood"]),
        ("LINESTRING(0 0,1 1)", &["nothing is walkable"]),
        ("POLYGON((0 0,2 2,2 0,0 2))", &["crosses itself at (1, 1)"]),
        (
            "{\"type\":\"Polygon\",\n\"coordinates\":[[[0,0],]]}",
            &["bad.wkt:2", "not valid GeoJSON"],
        ),
        ("\0\u{1}\u{2}\0\0x", &["not text"]),
    ];
    for (text, parts) in cases {
        desk.write("bad.wkt", text)
            .assert_refused("network bad.wkt points.csv", &[&["bad.wkt"], *parts].concat());
    }
    desk.assert_refused("cells missing.wkt points.csv", &["missing.wkt", "check the path"]);
}

#[test]
fn bad_points_are_refused_by_line() {
    let desk = Desk::new();
    let cases: &[(&str, &[&str])] = &[
        ("", &["no header"]),
        ("a,b\n1,2\n", &["bad.csv:1", "--columns"]),
        ("x,y\n1,2\n\n3,oops\n", &["bad.csv:4", "y is `oops`"]),
        ("x,y\n1,2\n3\n", &["bad.csv:3", "y is missing"]),
        ("x,y\n1,5,2,5\n", &["bad.csv:2", "semicolons"]),
        ("x,y\n1,2\n1e300,2\n", &["bad.csv:3", "out of range"]),
        ("x,y\ninf,2\n", &["bad.csv:2", "out of range"]),
        ("id,x,y\na,1,2\na,2,2\n", &["bad.csv:3", "also on line 2"]),
    ];
    for (text, parts) in cases {
        desk.write("bad.csv", text).assert_refused("coteries plan.wkt bad.csv", parts);
    }
}

#[test]
fn bad_scenarios_are_refused_before_anything_is_written() {
    let desk = Desk::new();
    desk.write("agents.csv", "x,y\n1,1\n4,5.5\n");
    let cases: &[(&str, &str, &[&str])] = &[
        ("count", "cuont", &["bad.toml:3", "did you mean `count`"]),
        ("40", "-4", &["bad.toml:3", "whole number"]),
        ("40", "40\nspeed = -1", &["bad.toml:4", "from 0 to 1e9"]),
        ("40", "40\nhoming = 'curly'", &["bad.toml:4", "\"geodesic\" or \"straight\""]),
        ("40", "1000", &["bad.toml:3", "only about", "fit"]),
        ("40", "4000000", &["bad.toml:3", "only about", "fit"]),
        ("40", "40\nstart = 'POLYGON((20 20,21 20,21 21))'", &["bad.toml:4", "no walkable ground"]),
        ("count = 40", "positions = 'agents.csv'", &["agents.csv:3", "on a wall"]),
        ("plan.wkt", "nowhere.wkt", &["bad.toml:1", "nowhere.wkt", "does not exist"]),
        ("10 6)", "10 6", &["bad.toml:4", "never closed"]),
        ("LINESTRING(10 4,10 6)", "POINT(5 5)", &["bad.toml:4", "polygon or a line"]),
        ("= 40", "40", &["bad.toml:3"]),
        ("domain", "format = 3\ndomain", &["bad.toml:1", "upgrade"]),
    ];
    for (from, to, parts) in cases {
        desk.write("bad.toml", SCENARIO.replace(from, to))
            .assert_refused("run bad.toml -o out", parts);
        assert!(!desk.path("out").exists());
    }
    desk.assert_refused("run room.toml -o out --set model.fallof=1", &["overridden", "`falloff`"]);
    desk.assert_refused("run room.toml -o out --set group.3.count=1", &["has 1 tables"]);
    desk.assert_refused("run room.toml -o out --set model.dt=0", &["model.dt", "from 1e-9"]);
}

#[test]
fn bad_output_names_are_refused() {
    let desk = Desk::new();
    desk.assert_refused("network plan.wkt points.csv -o edges.xlsx", &["edges.xlsx", ".graphml"]);
    desk.assert_refused(
        "network plan.wkt points.csv --plot edges.jpg",
        &["edges.jpg", ".svg or .png"],
    );
    desk.assert_refused(
        "network plan.wkt points.csv -o no/such/edges.csv",
        &["no/such", "another place"],
    );
    desk.assert_refused("network plan.wkt points.csv --threads 0", &["--threads"]);
}
