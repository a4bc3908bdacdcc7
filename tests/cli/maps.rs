//! GeoJSON in the systems of maps, and indoor maps.

use ddn::io::{ReadOptions, read_domain, read_plan};
use serde_json::{Value, json};

use crate::Desk;

/// The metres in a degree of longitude and of latitude at 51 degrees north, on WGS 84.
const DEGREE: [f64; 2] = [70_197.7, 111_248.3];

/// From metres east and north of a place, turned by 20 degrees.
fn on_globe([x, y]: [f64; 2]) -> [f64; 2] {
    let (sine, cosine) = 20_f64.to_radians().sin_cos();
    [13.0 + (x * cosine - y * sine) / DEGREE[0], 51.0 + (x * sine + y * cosine) / DEGREE[1]]
}

fn ring([a, b, c, d]: [f64; 4]) -> [[f64; 2]; 5] {
    [[a, b], [c, b], [c, d], [a, d], [a, b]]
}

fn feature(kind: &str, coordinates: Value, properties: Value) -> Value {
    json!({ "type": "Feature", "geometry": { "type": kind, "coordinates": coordinates }, "properties": properties })
}

fn area(sides: [f64; 4], properties: Value) -> Value {
    feature("Polygon", json!([ring(sides).map(on_globe)]), properties)
}

fn collection(features: &[Value], code: Option<u32>) -> String {
    let crs = code.map(|code| json!({ "type": "name", "properties": { "name": format!("urn:ogc:def:crs:EPSG::{code}") } }));
    json!({ "type": "FeatureCollection", "crs": crs, "features": features }).to_string()
}

fn hall() -> Desk {
    let desk = Desk::new();
    let wall = feature("LineString", json!([[10., 0.], [10., 6.]].map(on_globe)), json!({}));
    desk.write("hall.geojson", collection(&[area([0., 0., 20., 10.], json!({})), wall], None));
    let points = [[2., 2.], [18., 2.], [10., 9.]].map(on_globe).map(|[x, y]| format!("{x},{y}\n"));
    desk.write("points.csv", format!("lon,lat\n{}", points.concat()));
    desk
}

#[test]
fn each_system_gives_square_metres() {
    let desk = Desk::new();
    for (code, sides, expected) in [
        (2263, [988_000., 212_000., 988_100., 212_100.], 929.034),
        // At 60 degrees north, where the map is twice as large as the ground.
        (3857, [1_190_000., 8_400_000., 1_190_020., 8_400_020.], 100.33),
        (25832, [500_000., 5_700_000., 500_010., 5_700_010.], 100.0),
        (4258, [13., 51., 13.001, 51.001], DEGREE[0] * DEGREE[1] / 1e6),
        // A plan in metres, on which a program has stamped its default system.
        (4326, [0., 0., 10., 10.], 100.0),
    ] {
        desk.write(
            "map.geojson",
            collection(&[feature("Polygon", json!([ring(sides)]), json!({}))], Some(code)),
        );
        let found =
            read_plan(desk.path("map.geojson"), &ReadOptions::default()).unwrap().domain().area();
        assert!((found / expected - 1.0).abs() < 1e-4, "{code}: {found}");
        let point = [sides[0].midpoint(sides[2]), sides[1].midpoint(sides[3])];
        desk.write("one.csv", format!("x,y\n{},{}", point[0], point[1]))
            .ddn("cells map.geojson one.csv -o cell.geojson");
        let written = desk.json("cell.geojson");
        assert_eq!(written["crs"], desk.json("map.geojson")["crs"]);
        let back =
            read_domain(desk.path("cell.geojson"), &ReadOptions::default()).unwrap().bounds();
        assert!(
            back.min().distance([sides[0], sides[1]].into()) < 1e-6 * (sides[2] - sides[0]),
            "{code}: {back:?}"
        );
    }
    desk.write("map.geojson", collection(&[area([0., 0., 5., 5.], json!({}))], Some(99_999)));
    assert!(desk.remarks("check map.geojson").contains("`EPSG:99999` is not known"));
}

#[test]
fn points_go_in_and_come_out_in_longitude_and_latitude() {
    let desk = hall();
    assert_eq!(desk.ddn("network hall.geojson points.csv"), "source,target\n0,2\n1,2\n2,0\n2,1\n");
    desk.ddn("network hall.geojson points.csv -o edges.geojson");
    let first = &desk.json("edges.geojson")["features"][0]["geometry"]["coordinates"];
    assert_eq!(*first, json!([[2., 2.], [10., 9.]].map(on_globe)));
}

#[test]
fn what_relies_on_the_maps_own_numbers_keeps_them() {
    let desk = hall();
    let domain = read_domain(desk.path("hall.geojson"), &ReadOptions::default()).unwrap();
    assert!(domain.contains(on_globe([2.0, 2.0])));
    let [[a, b], [c, d]] = [[20., 4.], [20., 6.]].map(on_globe);
    let scenario = format!(
        "domain = 'hall.geojson'\n[[group]]\npositions = 'points.csv'\nexit = 'LINESTRING({a} {b},{c} {d})'"
    );
    assert!(desk.write("hall.toml", scenario).remarks("run hall.toml -o out").contains("3 of 3"));
    assert!(desk.read("out/scenario.toml").contains("projection = \"+proj=tmerc +lon_0=13.0001"));
    assert!(desk.ddn("check out/scenario.toml").contains("area of 200"));
    let tiny = "--set model.preset=paper --set model.falloff=1e-5 --set model.speed=1e-5";
    assert!(desk.ddn(&format!("check hall.toml {tiny}")).contains("area of 0.0000000256"));
    assert!(desk.ddn("check hall.geojson --unprojected").contains("area of 0.0000000256"));
}

#[test]
fn one_bad_polygon_among_many_is_repaired_or_left_out() {
    let polygon = |ring: Value| feature("Polygon", json!([ring]), json!({}));
    let features = [
        polygon(json!(ring([0., 0., 10., 10.]))),
        polygon(json!([[20, 0], [24, 4], [24, 0], [20, 4], [20, 0]])),
        polygon(json!([[30, 0], [31, 0], [30, 0]])),
    ];
    let desk = Desk::new();
    desk.write("map.geojson", collection(&features, None));
    assert!(desk.ddn("check map.geojson").contains("area of 108 "));
    let remarks = desk.remarks("check map.geojson");
    assert!(
        ["repaired", "feature 2", "left out", "feature 3"]
            .iter()
            .all(|part| remarks.contains(part)),
        "{remarks}"
    );
}

/// A corridor with two rooms on each of two levels, and a stair at its end.
fn indoor_map(wall: f64) -> String {
    let door = |at: [f64; 2], properties: Value| feature("Point", json!(on_globe(at)), properties);
    let features = [
        area([0., 0., 12., 2.], json!({ "indoor": "corridor", "level": "0;1" })),
        area([0., 2. + wall, 6., 8.], json!({ "indoor": "room", "level": 0, "repeat_on": "1" })),
        area([6., 2. + wall, 12., 8.], json!({ "indoor": "room", "level": "0" })),
        area([12., 0., 15., 2.], json!({ "indoor": "room", "stairs": "yes", "level": "-1-1" })),
        area([-1., -1., 16., 9.], json!({ "building": "yes" })),
        door([0.1, 2.], json!({ "door": "hinged", "level": "0-1" })),
        door([9., 2.], json!({ "door": "no", "level": "0", "width": "200 cm" })),
        door([12., 1.], json!({ "door": "yes", "level": "0;1" })),
        door([0., 1.], json!({ "entrance": "main", "width": "1,5" })),
    ];
    collection(&features, None)
}

#[test]
fn rooms_keep_their_walls_and_doors_open_them() {
    for wall in [0.0, 0.2] {
        let desk = Desk::new();
        desk.write("map.geojson", indoor_map(wall));
        let plan = read_plan(desk.path("map.geojson"), &ReadOptions::default()).unwrap();
        let sees = |ends: [[f64; 2]; 2]| {
            let [from, to] = ends.map(|end| plan.to_floor(on_globe(end)));
            plan.domain().sees(from, to)
        };
        assert!(
            (plan.domain().area() - (96.0 - (12.0 - 2.9) * wall)).abs() < 0.02,
            "{}",
            plan.domain().area()
        );
        assert!([0.1, 0.85, 8.1, 9.9].into_iter().all(|x| sees([[x, 1.], [x, 4.]])));
        assert!(
            ![1.0, 7.9, 10.1].into_iter().any(|x| sees([[x, 1.], [x, 4.]]))
                && !sees([[5., 5.], [7., 5.]])
        );

        assert!(desk.remarks("check map.geojson").contains("took level 0 of 0, 1"));
        assert!(desk.assert_empties("map.geojson").contains("guessed 1 stair"));
        assert!(desk.column("out/entries.csv", "level").contains(&"1".to_owned()));
        assert!(desk.read("first/new.toml").contains("# 1.50 m"));
        assert!(desk.assert_empties("map.geojson --level 1").contains("doors to the stairs"));
        desk.assert_refused("check map.geojson --level -1", &["no floor on level -1", "0, 1"]);
    }
}

#[test]
fn stairs_are_fitted_to_the_doors_of_a_stairwell() {
    let door = |at: [f64; 2], level: &str| {
        feature("Point", json!(on_globe(at)), json!({ "door": "yes", "level": level }))
    };
    // The doors are at either end of the well, and level 4 has no stair.
    for ends in [[1.0, 1.0, 1.0], [1.0, 6.0, 6.0], [6.0, 1.0, 6.0], [1.0, 1.0, 6.0]] {
        let features = [
            area([0., 0., 12., 3.], json!({ "indoor": "corridor", "level": "-1;0;1;4" })),
            area([0., 3., 7., 6.], json!({ "indoor": "room", "stairs": "yes", "level": "-1-1" })),
            door([ends[0], 3.], "-1"),
            door([ends[1], 3.], "0"),
            door([ends[2], 3.], "1"),
            feature("Point", json!(on_globe([12., 1.5])), json!({ "entrance": "yes", "level": 0 })),
        ];
        let desk = Desk::new();
        let remarks = desk
            .write("map.geojson", collection(&features, None))
            .assert_empties("map.geojson --count 12");
        assert!(
            remarks.contains("guessed 2 stairs") && remarks.contains("to the ground: 4"),
            "{remarks}"
        );
        let mut levels = desk.column("out/entries.csv", "level");
        levels.dedup();
        assert_eq!(levels.len(), 3, "{ends:?}");
        assert_eq!(desk.lines_in("out/exits.csv"), 13);
    }
}

#[test]
fn stairs_may_be_lines_or_a_room_on_each_level() {
    let line = |points: &[[f64; 2]], mut tags: Value| {
        (tags["highway"], tags["level"]) = (json!("steps"), json!("0;1"));
        feature("LineString", points.iter().map(|&it| json!(on_globe(it))).collect(), tags)
    };
    let room = |level: u32| {
        area([0., 10., 6., 13.], json!({ "indoor": "room", "room": "stairs", "level": level }))
    };
    let door =
        feature("Point", json!(on_globe([0.7, 10.])), json!({ "door": "yes", "level": "0;1" }));
    let beyond = line(&[[30., 2.], [35., 2.]], json!({}));
    for (stairs, written) in [
        (vec![room(0), room(1), door], "well "),
        (
            vec![line(&[[3., 2.], [7., 2.], [7., 6.]], json!({ "incline": "down", "width": 2 }))],
            "steps ",
        ),
        (
            vec![line(&[[3., 2.], [9., 2.]], json!({ "incline": "up", "conveying": "backward" }))],
            "way = \"down\"",
        ),
    ] {
        let floors = [
            area([0., 0., 12., 10.], json!({ "indoor": "area", "level": "0;1" })),
            feature("Point", json!(on_globe([12., 8.])), json!({ "entrance": "yes", "level": 0 })),
            beyond.clone(),
        ];
        let desk = Desk::new();
        desk.write("map.geojson", collection(&[&floors[..], &stairs].concat(), None));
        let remarks = desk.assert_empties("map.geojson --count 12");
        assert!(
            remarks.contains("guessed 1 stair") && remarks.contains("an end: feature 3"),
            "{remarks}"
        );
        assert!(desk.read("first/new.toml").contains(written), "{written}");
        assert!(desk.column("out/entries.csv", "level").contains(&"1".to_owned()));
    }
}
