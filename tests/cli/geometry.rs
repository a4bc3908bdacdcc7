use crate::{Desk, EDGES, POINTS};

#[test]
fn network_prints_sorted_edges_by_either_method() {
    let desk = Desk::new();
    assert_eq!(desk.ddn("network plan.wkt points.csv"), EDGES);
    assert_eq!(desk.ddn("--threads 3 network plan.wkt points.csv --method coterie"), EDGES);
    desk.write("bare.csv", "y,colour,x\n4,red,1\n3,blue,5\n");
    assert_eq!(desk.ddn("network plan.wkt bare.csv --threads 1"), "source,target\n0,1\n1,0\n");
}

#[test]
fn network_writes_each_format() {
    let desk = Desk::new();
    for name in ["edges.csv", "edges.geojson", "edges.graphml"] {
        assert_eq!(desk.ddn(&format!("network plan.wkt points.csv -o {name}")), "");
    }
    assert_eq!(desk.read("edges.csv"), EDGES);
    let first = &desk.json("edges.geojson")["features"][0];
    assert_eq!(
        first["properties"],
        serde_json::json!({ "source": "a", "target": "c", "mutual": false })
    );
    assert_eq!(first["geometry"]["coordinates"], serde_json::json!([[1.0, 4.0], [9.0, 4.0]]));
    assert_eq!(desk.read("edges.graphml").matches("<edge ").count(), 9);
}

#[test]
fn geojson_serves_for_the_plan_and_the_points() {
    let desk = Desk::new();
    let collection = |features: Vec<String>| {
        format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(","))
    };
    let feature = |id: &str, kind: &str, coordinates: &str| {
        format!(
            r#"{{"type":"Feature","properties":{{"id":"{id}"}},"geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#
        )
    };
    let plan =
        [("Polygon", "[[[0,0],[10,0],[10,10],[0,10],[0,0]]]"), ("LineString", "[[4,5],[4,6]]")];
    desk.write(
        "plan.geojson",
        collection(plan.map(|(kind, coordinates)| feature("", kind, coordinates)).to_vec()),
    );
    let points =
        POINTS.lines().skip(1).map(|row| feature(&row[..1], "Point", &format!("[{}]", &row[2..])));
    desk.write("points.geojson", collection(points.collect()));
    assert_eq!(desk.ddn("network plan.geojson points.geojson"), EDGES);
}

#[test]
fn coteries_are_numbered_by_first_member() {
    assert_eq!(Desk::new().ddn("coteries plan.wkt points.csv"), "id,coterie\na,0\nb,1\nc,2\nd,2\n");
}

#[test]
fn cells_come_in_three_kinds() {
    let desk = Desk::new();
    desk.write("pair.csv", "x,y\n4,1\n4,3\n");
    let areas = |kind: &str| -> Vec<f64> {
        let table = desk.ddn(&format!("cells plan.wkt pair.csv --kind {kind}"));
        assert!(table.starts_with("id,area,wkt\n0,") && table.matches(",\"POLYGON((").count() == 2);
        table
            .lines()
            .skip(1)
            .map(|row| row.split(',').nth(1).unwrap().parse::<f64>().unwrap().round())
            .collect()
    };
    assert_eq!(
        [areas("cell"), areas("proto"), areas("visibility")],
        [[20.0, 80.0], [f64::INFINITY; 2], [100.0; 2]]
    );
    desk.ddn("cells plan.wkt pair.csv -o cells.geojson");
    assert_eq!(desk.json("cells.geojson")["features"][0]["properties"]["id"], "0");
}

#[test]
fn each_command_plots_even_no_points() {
    let desk = Desk::new();
    desk.write("none.csv", "x,y\n");
    for command in ["network", "coteries", "cells"] {
        desk.ddn(&format!("{command} plan.wkt none.csv --plot {command}.png"));
        assert!(desk.read(&format!("{command}.png")).contains("PNG"));
        desk.ddn(&format!("{command} plan.wkt points.csv --plot {command}.svg"));
        assert_eq!(desk.read(&format!("{command}.svg")).matches("<circle").count(), 4);
    }
    assert!(desk.read("network.svg").contains("one way (1)"));
}

#[test]
fn invalid_points_can_be_skipped_and_the_rest_keep_their_ids() {
    let desk = Desk::new();
    desk.write("mixed.csv", "x,y\n1,1\n4,5\n1,1\n20,20\nNaN,1\n2,2\n");
    desk.assert_refused(
        "network plan.wkt mixed.csv",
        &["mixed.csv:3", "on a wall", "line 4", "on line 2", "--skip-invalid"],
    );
    let output = desk.output("network plan.wkt mixed.csv --skip-invalid");
    assert_eq!(output.stdout, b"source,target\n0,5\n5,0\n");
    assert!(String::from_utf8_lossy(&output.stderr).contains("skipped 4 of 6"));
}
