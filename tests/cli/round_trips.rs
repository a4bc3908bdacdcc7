//! What is written reads back the same.

use ddn::io::{ReadOptions, ScenarioFile, parse_shape, read_points, read_shape, to_wkt};
use ddn::{Point, Polygon, Shape};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::Desk;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

fn chain(least: usize) -> impl Strategy<Value = Vec<Point>> {
    let coordinate = || prop_oneof![prop::num::f64::NORMAL, -1e3..1e3];
    prop::collection::vec(
        (coordinate(), coordinate()).prop_map(|(x, y)| Point::new(x, y)),
        least..6,
    )
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn shapes_as_wkt(outline in chain(3), hole in chain(3), line in chain(2), points in chain(0)) {
        let shape = Shape::from(Polygon::new(outline).with_hole(hole)).with_line(line);
        let shape = points.into_iter().fold(shape, Shape::with_point);
        prop_assert_eq!(parse_shape(&to_wkt(&shape)).unwrap(), shape);
    }

    #[test]
    fn scenarios_as_toml(name in "\\PC{1,12}", falloff in 1e-3..1e3, seed in 0..i64::MAX, [x, y, heading] in prop::array::uniform3(0.1..0.9), rate in 0.1..9.0) {
        let name = toml::Value::from(name);
        let text = format!(
            "domain = 'POLYGON((0 0,1 0,1 1,0 1))'\nseed = {seed}\nmodel.falloff = {falloff:?}\n[[group]]\nname = {name}
            positions = [[{x}, {y}, {heading}]]\nsource = 'LINESTRING(0 0,0 {y})'\nrate = {rate:?}\nexit = ['LINESTRING(1 0,1 {x})']\nspeed = {x}"
        );
        let first = ScenarioFile::parse(&text, "", &[]).unwrap();
        let second = ScenarioFile::parse(&first.to_toml(), "", &[]).unwrap();
        prop_assert_eq!(first.to_toml(), second.to_toml());
        let [before, after] = [&first, &second].map(|file| &file.scenario().groups[0]);
        prop_assert_eq!((&before.name, &before.members, &before.source, &before.exits), (&after.name, &after.members, &after.source, &after.exits));
        prop_assert_eq!((second.scenario().model.falloff, second.scenario().seed), (falloff, seed as u64));
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn ids_and_cells_through_the_commands(ids in prop::collection::btree_set("[=+@'\",;#a-zé中-]([ \",;=a-z]{0,4}[a-z\"])?", 2..6)) {
        let desk = Desk::new();
        let features = ids.iter().zip(1..).map(|(id, place)| {
            let geometry = serde_json::json!({ "type": "Point", "coordinates": [f64::from(place) / 0.7, 1.0] });
            serde_json::json!({ "type": "Feature", "properties": { "id": id }, "geometry": geometry })
        });
        desk.write("points.json", serde_json::json!({ "type": "FeatureCollection", "features": Vec::from_iter(features) }).to_string());
        desk.ddn("cells plan.wkt points.json -o cells.csv");
        desk.ddn("cells plan.wkt points.json -o cells.geojson");
        let mut table = csv::Reader::from_path(desk.path("cells.csv")).unwrap();
        let cells: String = table.records().map(|row| row.unwrap()[2].to_owned()).collect();
        prop_assert_eq!(parse_shape(&cells).unwrap(), read_shape(desk.path("cells.geojson"), &ReadOptions::default()).unwrap());

        // The ids as they were written, in a table of points.
        let rows = desk.read("cells.csv").replace(",\"POLYGON", ",1,\"POLYGON").replace("id,area,", "id,x,y,");
        let points = read_points(desk.write("again.csv", rows).path("again.csv"), &ReadOptions::default()).unwrap();
        prop_assert_eq!(Vec::from_iter((0..points.points().len()).map(|index| points.id(index))), Vec::from_iter(ids));
    }

    #[test]
    fn positions_through_a_trajectory(seed in 0..1000, count in 1..20, shift in prop::sample::select(vec![0.0, -7.5, 5e6])) {
        let (desk, far) = (Desk::new(), shift + 5.0);
        desk.write("room.toml", format!("domain = 'POLYGON(({shift} 0,{far} 0,{far} 5,{shift} 5))'\nseed = {seed}\nsteps = 0\ngroup.count = {count}"));
        let simulation = ScenarioFile::read(desk.path("room.toml"), &[]).unwrap().start().unwrap();
        desk.ddn("run room.toml -o out");
        desk.ddn("observe out/trajectory.txt --people people.csv");
        let (rounded, exact) = (desk.numbers("people.csv"), read_points(desk.path("out/final.csv"), &ReadOptions::default()).unwrap());
        prop_assert_eq!(rounded.len(), count as usize);
        for ((agent, row), point) in simulation.agents().iter().zip(rounded).zip(exact.points()) {
            prop_assert!(agent.position() == *point && point.distance([row[2], row[3]].into()) < 1e-6);
        }
    }
}
