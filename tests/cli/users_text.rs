//! Names and ids stay text wherever they are written.

use crate::Desk;

const NAME: &str = "=1+1</script><img src=x>'); DROP TABLE geometry;--";

#[test]
fn ids_stay_text_in_graphml_and_csv() {
    let desk = Desk::new();
    desk.write("points.csv", format!("id,x,y\n{NAME},1,1\n@b,2,2"));
    desk.ddn("network plan.wkt points.csv -o edges.graphml");
    assert!(!desk.read("edges.graphml").contains("<img"));
    assert_eq!(
        desk.ddn("network plan.wkt points.csv").lines().nth(1),
        Some(format!("\"'{NAME}\",'@b").as_str())
    );
}

#[test]
fn names_stay_text_in_a_run_and_its_pictures() {
    let desk = Desk::new();
    desk.write("named.toml", format!(
        "domain = 'plan.wkt'\noutput.sqlite = true\nline = {{ name = {NAME:?}, geometry = 'LINESTRING(8 0,8 10)' }}
        group = [{{ name = {NAME:?}, count = 9, exit = {{ {NAME:?} = 'LINESTRING(10 0,10 10)' }} }}, {{ count = 1, exit = 'LINESTRING(0 0,0 9)' }}]"
    ));
    desk.ddn("run named.toml -o out");
    desk.ddn("check named.toml --plot start.svg");
    for name in ["start.svg", "out/replay.html"] {
        assert!(
            desk.read(name).contains("DROP TABLE") && !desk.read(name).contains("<img"),
            "{name}"
        );
    }
    for name in ["out/entries.csv", "out/exits.csv", "out/crossings.csv"] {
        assert!(
            desk.read(name).contains(",\"'=1+1") && !desk.read(name).contains(",\"=1+1"),
            "{name}"
        );
    }
    assert_eq!(desk.json("out/summary.json")["exits"][0]["name"], NAME);
    // The flows are read back from exits.csv, where the names are escaped.
    let replay = desk.read("out/replay.html");
    let header =
        replay.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
    let flow =
        &serde_json::from_str::<serde_json::Value>(header).unwrap()["charts"][1]["curves"][0];
    assert_eq!(flow["name"], NAME);
    assert!(flow["points"].as_array().unwrap().iter().any(|point| point[1].as_f64() > Some(0.0)));
    assert!(desk.ddn("observe out/trajectory.sqlite").lines().count() > 20);
    assert!(desk.ddn("observe out").contains("polarization_=1+1"));
}
