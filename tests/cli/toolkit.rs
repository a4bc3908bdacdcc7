//! Graphs, walking, fields and probes.

use crate::Desk;

/// Two rooms with a door between them, and a third that is shut.
const ROOMS: &str = "POLYGON((0 0,12 0,12 6,0 6))\nLINESTRING(5 0,5 5)\nLINESTRING(10 0,10 6)\n";
const SENSORS: &str = "id,x,y,Temp (°C)\na,2,1,18\nb,8,1,24\nc,2,4,21\nshut,11,3,5\n";
const BUILDING: &str = "
[[level]]\nname = 'ground'\ndomain = 'POLYGON((0 0,4 0,4 2,0 2))'\nheight = 0
[[level]]\nname = 'first'\ndomain = 'POLYGON((0 4,10 4,10 0,8 0,8 3,0 3))'\nheight = 3
[[stair]]\ndomain = 'POLYGON((4 0,8 0,8 2,4 2))'
ends = ['LINESTRING(4 0,4 2) @ ground', 'LINESTRING(8 0,8 2) @ first']
[[group]]\ncount = 1\nexit = { street = 'LINESTRING(0 0,0 2)' }\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("rooms.wkt", ROOMS).write("sensors.csv", SENSORS);
    desk
}

#[test]
fn a_network_takes_a_kind_lengths_and_repeats() {
    let desk = desk();
    let tree = desk.ddn("network rooms.wkt sensors.csv --kind tree --lengths --plot tree.svg");
    assert_eq!(tree, "source,target,length\na,c,3\nc,a,3\n");
    assert!(desk.read("tree.svg").contains("Minimum spanning forest of 4 points"));
    let nearest = desk.ddn("network plan.wkt points.csv --kind nearest --k 1");
    assert_eq!(nearest, "source,target\na,d\nb,d\nc,d\nd,b\n");
    let within = desk.ddn("network plan.wkt points.csv --kind within --radius 3");
    assert_eq!(within, "source,target\nb,d\nd,b\n");

    desk.write("twice.csv", "x,y\n1,1\n2,1\n1,1\n");
    desk.assert_refused("network plan.wkt twice.csv --kind gabriel", &["twice.csv", "repeats"]);
    let kept = desk.ddn("network plan.wkt twice.csv --kind gabriel --keep-repeats");
    assert_eq!(kept, "source,target\n0,1\n0,2\n1,0\n1,2\n2,0\n2,1\n");
    desk.assert_refused("network plan.wkt points.csv --kind nearest", &["needs --k"]);
    desk.assert_refused("network plan.wkt points.csv --radius 2", &["--radius goes with"]);
}

#[test]
fn distances_list_every_ordered_pair_and_geojson_has_the_ways() {
    let desk = desk();
    let table = desk.ddn("distances rooms.wkt sensors.csv");
    assert!(table.starts_with("source,target,distance\na,b,10\na,c,3\na,shut,inf\nb,a,10\n"));
    assert_eq!(table.lines().count(), 13);

    desk.write("to.csv", "id,x,y\nb,8,1\nshut,11,1\n");
    desk.ddn("distances rooms.wkt sensors.csv --to to.csv -o ways.geojson --plot ways.png");
    let ways = &desk.json("ways.geojson")["features"];
    assert_eq!(ways[0]["geometry"]["coordinates"].to_string(), "[[2.0,1.0],[5.0,5.0],[8.0,1.0]]");
    assert!(ways[1]["geometry"].is_null() && ways[7]["properties"]["distance"] == 2.0);

    assert!(
        desk.ddn("distances rooms.wkt sensors.csv --clearance 0.6").contains("a,b,inf\na,c,3\n")
    );
    desk.write("to.csv", "id,x,y\nb,8,1\nlost,20,1\n");
    desk.assert_refused(
        "distances rooms.wkt sensors.csv --to to.csv",
        &["to.csv", "`lost` (row 1)"],
    );
    desk.assert_refused("distances rooms.wkt sensors.csv --to to.csv -o to.csv", &["--force"]);
}

#[test]
fn exits_on_walls_have_catchments_and_a_longest_way_out() {
    let desk = desk();
    desk.write("exits.csv", "id,x,y,heading (deg)\nwest,0,3,0\neast,10,3,180\n");
    desk.assert_refused("cells rooms.wkt exits.csv --kind walking", &["on a wall", "--off-walls"]);
    let said = desk.remarks(
        "cells rooms.wkt exits.csv --kind walking --off-walls 0 -o cells.csv --plot cells.svg",
    );
    assert!(said.contains("an area of 12 has no way"), "{said}");
    assert!(desk.numbers("cells.csv").iter().all(|row| (row[1] - 30.0).abs() < 1e-4));

    desk.write("door.wkt", "LINESTRING(0 5,0 6)");
    let said = desk.remarks("distance-map rooms.wkt door.wkt --grid 2 -o out.csv --plot out.png");
    assert!(
        said.contains("the longest way is 10.66, from (9, 1)") && said.contains("3 probes"),
        "{said}"
    );
    assert!(desk.read("out.csv").starts_with("x,y,distance,target\n1,1,4.12"));
    desk.write("gates.csv", "id,x (m),y (m)\nnorth,1,6\n");
    assert!(desk.ddn("distance-map rooms.wkt gates.csv --at sensors.csv").ends_with("11,3,inf,\n"));
    desk.write("door.wkt", "LINESTRING(0 5,0 6) POINT(-3 0)");
    desk.assert_refused(
        "distance-map rooms.wkt door.wkt --grid 2",
        &["door.wkt", "`1` at (-3, 0)"],
    );
}

#[test]
fn values_go_to_points_and_rasters_but_not_through_walls() {
    let desk = desk();
    desk.write("at.csv", "x,y\n4.9,2\n5.1,2\n10.1,2\n");
    let at = desk.ddn("interpolate rooms.wkt sensors.csv --value temp --at at.csv --plot at.svg");
    assert_eq!(at, "x,y,value\n4.9,2,19\n5.1,2,24\n10.1,2,5\n");

    desk.ddn("interpolate rooms.wkt sensors.csv --value temp --grid 4 -o heat.asc --plot heat.png");
    let header = "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 4\nNODATA_value -9999\n";
    assert_eq!(desk.read("heat.asc"), format!("{header}-9999 -9999 -9999\n19 24 -9999\n"));

    desk.assert_refused("interpolate rooms.wkt sensors.csv --value co2 --grid 1", &["co2"]);
    desk.assert_refused("interpolate rooms.wkt sensors.csv --value temp --grid 1e-5", &["limit"]);
    desk.assert_refused(
        "interpolate rooms.wkt sensors.csv --value temp --at at.csv -o a.asc",
        &[".csv"],
    );
    desk.write("sensors.csv", SENSORS.replace("21", "n/a"));
    let command = "interpolate rooms.wkt sensors.csv --value temp --at at.csv";
    desk.assert_refused(command, &["`c` (row 2) has no number for `temp`"]);
    assert!(desk.ddn(&format!("{command} --skip-invalid")).contains("4.9,2,18\n"));
}

#[test]
fn isovists_and_probes_answer_for_each_point() {
    let desk = desk();
    desk.write("at.csv", "x,y\n11,1.5\n");
    desk.ddn("isovists rooms.wkt --at at.csv -o seen.csv");
    assert_eq!(desk.numbers("seen.csv"), [[11.0, 1.5, 12.0, 16.0, 21.25_f64.sqrt()]]);
    assert!(
        desk.ddn("isovists rooms.wkt --grid 1")
            .starts_with("x,y,area,perimeter,farthest\n0.5,0.5,")
    );

    desk.write("at.csv", "id,x,y\nnew,4,2\n");
    assert_eq!(
        desk.ddn("probe rooms.wkt at.csv --heading 0 --among sensors.csv --plot probe.svg"),
        "id,wall_x,wall_y,wall_distance,hit_x,hit_y,hit_distance,neighbors\nnew,5,2,1,5,2,1,a|c\n"
    );
}

#[test]
fn all_of_it_works_in_a_building() {
    let desk = Desk::new();
    desk.write("house.toml", BUILDING).write("at.csv", "x,y,level,t\n1,1,ground,1\n9,1,first,9\n");
    assert!(desk.ddn("distances house.toml at.csv").contains("0,1,8\n"));
    assert!(desk.ddn("network house.toml at.csv --kind tree").contains("0,1\n"));

    desk.ddn("cells house.toml at.csv --kind walking -o cells.csv --plot cells.png");
    let areas =
        Vec::from_iter(desk.numbers("cells.csv").iter().map(|row| (row[0], row[1].round())));
    assert_eq!(areas, [(0.0, 8.0), (0.0, 2.0), (1.0, 16.0), (1.0, 6.0)]);

    let said = desk.remarks("distance-map house.toml --grid 1 -o out.asc");
    assert!(said.contains("from (0.5, 3.5) on level `first` to `street`"), "{said}");
    assert!(desk.read("out.1.asc").lines().nth(6).unwrap().starts_with("16.5"));
    assert!(
        desk.ddn("interpolate house.toml at.csv --value t --grid 2").contains("\n5,1,5,ground\n")
    );
}
