//! One flat, drawn in each of the ways that architects have.
//!
//! Its walls are 0.2 m thick about the lines of a 12 by 8 m rectangle, with a partition at x = 7.
//! There is a front door and a window in the south wall, and a door in the partition.

use ddn::io::{FloorRule, ReadOptions};

use crate::Desk;
use crate::drawings::{corners, drawing, line, plan_with, rectangle, turned};

/// Both rooms, and the two doorways.
const AREA: f64 = 11.6 * 7.8 + 2.0 * 0.2;
/// The middle lines, between the openings.
const CUT: [[f64; 4]; 8] = [
    [0., 0., 2., 0.],
    [3., 0., 8., 0.],
    [10., 0., 12., 0.],
    [12., 0., 12., 8.],
    [0., 8., 12., 8.],
    [0., 0., 0., 8.],
    [7., 0., 7., 3.],
    [7., 4., 7., 8.],
];
const UNCUT: [[f64; 4]; 5] = [[0., 0., 12., 0.], CUT[3], CUT[4], CUT[5], [7., 0., 7., 8.]];
const DOOR: &str = "0 BLOCK 2 B1 0 ARC 40 1 50 0 51 90 0 LWPOLYLINE 70 1 10 0 20 0 10 0.04 20 0 10 0.04 20 1 10 0 20 1 0 ENDBLK";

/// A wall's rectangle. At the building's corners it runs on to the outer face.
fn body([a, b, c, d]: [f64; 4]) -> [f64; 4] {
    let beyond = |at: f64| {
        if at == 0.0 {
            -0.1
        } else if at == 12.0 {
            12.1
        } else {
            at
        }
    };
    if b == d { [beyond(a), b - 0.1, beyond(c), b + 0.1] } else { [a - 0.1, b, a + 0.1, d] }
}

fn symbols(doors: &str, windows: &str) -> String {
    let panes = [-0.1, 0.0, 0.1].map(|y| line([8., y, 10., y], windows)).concat();
    format!("0 INSERT 8 {doors} 2 B1 10 2 20 0.1 0 INSERT 8 {doors} 2 B1 10 6.9 20 3 50 90 {panes}")
}

fn walls(style: &str, layer: &str) -> String {
    let draw = |middle: [f64; 4]| {
        let sides @ [a, b, c, d] = body(middle);
        let faces = |slip: f64| match middle[1] == middle[3] {
            true => line([a - slip, b, c - slip, b], layer) + &line([a, d, c, d], layer),
            false => line([a, b + slip, a, d + slip], layer) + &line([c, b, c, d], layer),
        };
        match style {
            "faces" => faces(0.0),
            "sloppy" => faces(0.03),
            "hatches" => format!("0 HATCH 8 {layer} 92 2 {}", corners(sides)),
            "solids" => format!(
                "0 SOLID 8 {layer} 10 {a} 20 {b} 11 {c} 21 {b} 12 {a} 22 {d} 13 {c} 23 {d} "
            ),
            "wide" => {
                let [a, b, c, d] = middle;
                format!("0 LWPOLYLINE 8 {layer} 43 0.2 10 {a} 20 {b} 10 {c} 20 {d} ")
            }
            _ => rectangle(sides, layer),
        }
    };
    let middles = if style == "uncut" { &UNCUT[..] } else { &CUT };
    middles.iter().copied().map(draw).collect()
}

/// With a sheet's frame, furniture and a foundation, which are no walls.
pub fn flat(unit: u8) -> String {
    let others = [
        ([-9., -9., 30., 20.], "0"),
        ([1., 5., 3., 6.], "A-FURN"),
        ([-0.4, -0.4, 12.4, 8.4], "S-FOOTER"),
    ];
    let others = others.map(|(sides, layer)| rectangle(sides, layer)).concat();
    drawing(
        unit,
        DOOR,
        &[walls("rings", "x$0$A-WALL"), symbols("A-DOOR", "A-GLAZ"), others].concat(),
    )
}

#[test]
fn every_way_of_drawing_walls_gives_one_floor_at_any_angle() {
    let namings =
        [["A-WALL", "A-DOOR", "A-GLAZ"], ["Muros", "Carpintería", "Carpintería"], ["0", "0", "0"]];
    for style in ["rings", "faces", "sloppy", "hatches", "solids", "wide", "uncut"] {
        for (degrees, [wall, door, window]) in (0..90).step_by(7).zip(namings.into_iter().cycle()) {
            let desk = Desk::new();
            desk.write(
                "flat.dxf",
                turned(degrees, DOOR, &(walls(style, wall) + &symbols(door, window))),
            );
            let plan = ddn::io::read_plan(desk.path("flat.dxf"), &ReadOptions::default()).unwrap();
            let area = plan.domain().area();
            assert!((area - AREA).abs() < 0.05, "{style} at {degrees} degrees: {area}");
            if degrees < 21 {
                let scenario = desk.ddn("new flat.dxf");
                let is_one_door =
                    scenario.matches("LINESTRING").count() == 1 && scenario.contains("# 1.00 m");
                assert!(
                    is_one_door && !scenario.contains("no way out"),
                    "{style} at {degrees}: {scenario}"
                );
            }
        }
    }
}

#[test]
fn with_no_symbols_the_gaps_are_the_openings() {
    let single = CUT.map(|ends| line(ends, "0")).concat();
    for (entities, area) in
        [(single, 96.0), (walls("rings", "0"), AREA + 0.4), (walls("hatches", "Wände"), AREA + 0.4)]
    {
        let desk = Desk::new();
        desk.write("flat.dxf", turned(25, "", &entities));
        let found = plan_with(desk.read("flat.dxf"), &ReadOptions::default()).domain().area();
        assert!((found - area).abs() < 1e-4, "{found}");
        assert_eq!(desk.ddn("new flat.dxf").matches("LINESTRING").count(), 2);
    }
}

#[test]
fn lines_of_no_known_layer_across_a_gap_are_a_window() {
    let desk = Desk::new();
    desk.write("flat.dxf", drawing(6, DOOR, &(walls("rings", "Walls") + &symbols("L2", "L3"))));
    let scenario = desk.ddn("new flat.dxf");
    assert!(
        scenario.matches("LINESTRING").count() == 1 && scenario.contains("taken for windows"),
        "{scenario}"
    );
}

#[test]
fn a_yard_between_wings_is_outside() {
    let outline = "10 0 20 0 10 16 20 0 10 16 20 14 10 10 20 14 10 10 20 4 10 6 20 4 10 6 20 14 10 0 20 14 10 0 20 1";
    let plan =
        plan_with(turned(12, "", &format!("0 LWPOLYLINE {outline}")), &ReadOptions::default());
    assert!((plan.domain().area() - 184.0).abs() < 1e-6, "{}", plan.domain().area());
}

#[test]
fn walls_that_stand_free_get_an_outline() {
    let free = [[0., 0., 20., 0.2], [5., 9.8, 18., 10.], [9., 3., 9.2, 7.]]
        .map(|it| rectangle(it, "Walls"));
    let plan = plan_with(turned(33, "", &free.concat()), &ReadOptions::default());
    assert!((plan.domain().area() - (22.0 * 12.0 - 7.4)).abs() < 1e-6);
    assert!(plan.notes().concat().contains("rectangle 1 m around"));
}

#[test]
fn check_lists_the_layers_and_options_overrule_the_guesses() {
    let desk = Desk::new();
    desk.write("flat.dxf", flat(6));
    let report = Vec::from_iter(desk.ddn("check flat.dxf").split_whitespace()).join(" ");
    for row in
        ["area of 90.88 in one part", "8 walls x$0$A-WALL", "6 doors A-DOOR", "1 left out A-FURN"]
    {
        assert!(report.contains(row), "{report}");
    }
    for (flags, part) in [
        ("--walls *A-WALL,a-furn", "area of 88.88 "),
        ("--floor site", "14.2 by 10.2"),
        ("--floor rings", "39 by 29"),
        ("--crop 7.1,-1,13,9", "area of 37.44 "),
        ("--crop -1,-1,13,9", "area of 90.88 "),
        ("--plan-unit cm --scale 100", "area of 90.88 "),
    ] {
        let report = desk.ddn(&format!("check flat.dxf {flags}"));
        assert!(report.contains(part), "{flags}: {report}");
    }
    desk.assert_refused("check flat.dxf --doors *TUER", &["`*TUER`", "`A-DOOR`"]);
    desk.assert_refused("check flat.dxf --crop 50,50,60,60", &["no floor within"]);
    let mut options = ReadOptions::default();
    options.floor = Some(FloorRule::Enclosed);
    assert!((plan_with(flat(6), &options).domain().area() - AREA).abs() < 1e-9);
}

#[test]
fn doors_with_no_swings_still_tell_a_building_from_its_sheet() {
    let doors = [[2., 0., 3., 0.], [7., 3., 7., 4.]].map(|ends| line(ends, "Doors")).concat();
    let framed = walls("rings", "Walls") + &rectangle([-9., -9., 30., 20.], "0");
    let single = rectangle([0., 0., 12., 8.], "Walls") + &line(UNCUT[4], "Walls");
    for (entities, area) in [(framed, AREA + 0.4), (single, 96.0)] {
        let plan = plan_with(drawing(6, "", &(entities + &doors)), &ReadOptions::default());
        assert!((plan.domain().area() - area).abs() < 1e-6, "{plan:?}");
        assert!(plan.domain().sees([6.0, 3.5], [8.0, 3.5]));
    }
}
