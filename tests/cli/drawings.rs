//! Plans in DXF.

use std::f64::consts::PI;

use ddn::io::{Plan, ReadOptions, read_plan};

use crate::Desk;

/// A drawing from its group codes and values, separated by blanks.
pub fn drawing(unit: u8, blocks: &str, entities: &str) -> String {
    let words = format!(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 {unit} 0 ENDSEC 0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    );
    words.split_whitespace().map(|word| format!("{word} \r\n")).collect()
}

const OUTLINE: &str = "0 LWPOLYLINE 8 Walls 90 4 70 1 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10";
/// A regular polygon of 64 sides covers this share of its circle.
const CHORDS: f64 = 0.998_394;

pub fn plan_with(text: impl AsRef<[u8]>, options: &ReadOptions) -> Plan {
    read_plan(Desk::new().write("plan.dxf", text).path("plan.dxf"), options).unwrap()
}

fn domain(text: &str) -> ddn::Domain {
    plan_with(text, &ReadOptions::default()).domain().clone()
}

/// The entities as a block that is turned, and at odd angles also put at map coordinates.
pub fn turned(degrees: u32, blocks: &str, entities: &str) -> String {
    let place = if degrees % 2 == 1 { "10 500000 20 5700000" } else { "" };
    let blocks = format!("{blocks} 0 BLOCK 2 *ALL {entities} 0 ENDBLK");
    drawing(6, &blocks, &format!("0 INSERT 2 *ALL {place} 50 {degrees}"))
}

pub fn line([a, b, c, d]: [f64; 4], layer: &str) -> String {
    format!("0 LINE 8 {layer} 10 {a} 20 {b} 11 {c} 21 {d} ")
}

pub fn corners([a, b, c, d]: [f64; 4]) -> String {
    format!("10 {a} 20 {b} 10 {c} 20 {b} 10 {c} 20 {d} 10 {a} 20 {d} ")
}

pub fn rectangle(sides: [f64; 4], layer: &str) -> String {
    format!("0 LWPOLYLINE 8 {layer} 70 1 {}", corners(sides))
}

#[test]
fn each_kind_of_entity_bounds_the_floor() {
    let line = |[a, b, c, d]: [i32; 4]| format!("0 LINE 10 {a} 20 {b} 11 {c} 21 {d} ");
    let three_sides =
        [[10, 0, 0, 0], [0, 0, 0, 10], [10, 10, 0, 10], [0, 5, -3, 5]].map(line).concat();
    let pillar = "0 BLOCK 2 P 10 0 20 0 0 LWPOLYLINE 90 4 70 1 10 0 20 0 10 1 20 0 10 1 20 1 10 0 20 1 0 ENDBLK";
    let vertices = "0 VERTEX 10 0 20 0 0 VERTEX 10 4 20 0 0 VERTEX 10 0 20 3 0 SEQEND";
    for (entities, area) in [
        (format!("{OUTLINE} {OUTLINE} 0 TEXT 10 1 20 1 1 Hall"), 100.0),
        (format!("{OUTLINE} 0 CIRCLE 10 5 20 5 40 2"), 100.0 - 4.0 * PI * CHORDS),
        (
            format!("{OUTLINE} 0 CIRCLE 10 -5 20 5 40 2 210 0 220 0 230 -1"),
            100.0 - 4.0 * PI * CHORDS,
        ),
        (format!("{three_sides} 0 ARC 10 10 20 5 40 5 50 270 51 90"), 100.0 + 12.5 * PI * CHORDS),
        (OUTLINE.replace("10 10 20 0", "10 10 20 0 42 1"), 100.0 + 12.5 * PI * CHORDS),
        (format!("0 POLYLINE 66 1 70 1 {vertices}"), 6.0),
        (format!("{OUTLINE} 0 INSERT 2 P 10 0 20 1 41 2 70 2 71 3 44 4 45 3"), 88.0),
    ] {
        let found = domain(&drawing(6, pillar, &entities)).area();
        assert!((found - area).abs() < 1e-4, "{found} for {entities}");
    }
}

#[test]
fn an_open_line_is_a_thin_wall_in_the_unit_of_the_header() {
    let domain = domain(&drawing(5, "", &format!("{OUTLINE} 0 LINE 10 5 20 0 11 5 21 8")));
    assert_eq!(domain.bounds().max(), [0.1, 0.1].into());
    assert!(!domain.sees([0.04, 0.01], [0.06, 0.01]) && domain.sees([0.04, 0.09], [0.06, 0.09]));
}

#[test]
fn layers_are_chosen_by_name() {
    let desk = Desk::new();
    desk.write(
        "plan.dxf",
        drawing(
            0,
            "",
            &format!(
                "{OUTLINE} 0 CIRCLE 8 Möbel 10 5 20 5 40 2 0 LINE 8 Exits 10 10 20 4 11 10 21 6"
            ),
        ),
    );
    desk.assert_refused("check plan.dxf", &["no unit", "--plan-unit"]);
    desk.assert_refused(
        "check plan.dxf --plan-unit m --layers wall",
        &["`wall`", "`Möbel`, `Walls`"],
    );
    assert!(desk.ddn("check plan.dxf --plan-unit m --layers walls").contains("area of 100 "));
    desk.write("cad.toml", "domain = 'plan.dxf#Walls,Möbel'\nplan_unit = 'm'\ngroup = { count = 9, exit = 'plan.dxf#Exits' }");
    assert!(desk.remarks("run cad.toml -o out").contains("9 of 9"));
}

#[test]
fn broken_drawings_are_refused() {
    let (desk, whole) = (Desk::new(), drawing(6, "", OUTLINE));
    for (text, part) in [
        (whole[..whole.len() / 2].to_owned(), "ends before"),
        (drawing(6, "", "0 LINE 10 five 20 0"), "not valid DXF"),
        (drawing(6, "", "0 LINE 10 0 20 0 11 1 21 1"), "nothing is walkable"),
        ("AC1032\0\0\0\0\0".to_owned(), "dwg2dxf"),
        (drawing(6, "", &format!("{OUTLINE} 67 1")), "paper space"),
        (drawing(6, "0 BLOCK 2 P 0 INSERT 2 P 0 ENDBLK", "0 INSERT 2 P"), "limit"),
    ] {
        desk.write("plan.dxf", text).assert_refused("check plan.dxf", &["plan.dxf", part]);
    }
}

#[test]
fn rings_that_touch_or_overlap_give_one_floor_at_any_angle() {
    let sides = [[0., 0., 10., 0.], [10., 0., 10., 10.], [10., 10., 0., 10.], [0., 10., 0., 0.]];
    let annex = [[10., 3., 14., 3.], [14., 3., 14., 7.], [14., 7., 10., 7.]];
    let lines = |all: &[[f64; 4]]| String::from_iter(all.iter().map(|&ends| line(ends, "0")));
    let with = |all: &[[f64; 4]]| {
        rectangle([0., 0., 10., 10.], "0")
            + &String::from_iter(all.iter().map(|&it| rectangle(it, "0")))
    };
    for (name, entities, area) in [
        ("an annex", lines(&sides) + &lines(&annex), 116.0),
        ("an annex to a ring", with(&[]) + &lines(&annex), 116.0),
        ("solids that overlap", with(&[[2., 2., 6., 6.], [4., 3., 7., 5.5]]), 81.5),
        ("a column in a wall", with(&[[2., 4.9, 8., 5.1], [4.5, 4.5, 5.5, 5.5]]), 98.0),
        ("a column within a wall", with(&[[2., 4., 8., 5.], [4., 4.2, 4.5, 4.7]]), 94.0),
        ("a column on the outline", with(&[[4., 9.7, 5., 10.7]]), 99.7),
        ("a wall against the outline", with(&[[0., 4., 6., 4.5]]), 97.0),
        ("a room beside", with(&[[10., 2., 16., 7.]]), 130.0),
        ("a corridor that overlaps", with(&[[9.5, 4., 20., 6.]]), 120.0),
        ("an island", with(&[[1., 1., 9., 9.], [3., 3., 7., 7.]]), 52.0),
    ] {
        for degrees in (0..90).step_by(3) {
            let found = domain(&turned(degrees, "", &entities)).area();
            assert!((found - area).abs() < 1e-6, "{name} at {degrees} degrees: {found}");
        }
    }
}

#[test]
fn a_line_far_away_closes_no_door() {
    let walls = [[0., 5., 4.75, 5.], [5.25, 5., 10., 5.], [-5e5, -6e6, -499_999., -6e6]];
    let entities = format!("{OUTLINE} {}", walls.map(|ends| line(ends, "0")).concat());
    assert!(domain(&drawing(6, "", &entities)).sees([5.0, 4.0], [5.0, 6.0]));
}

#[test]
fn each_kind_of_entity_stands_on_the_floor() {
    let square = corners([4., 4., 6., 6.]);
    let root = 0.5_f64.sqrt();
    let knots = [0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].map(|knot| format!("40 {knot} ")).concat();
    let controls = [(6, 5), (6, 6), (5, 6), (4, 6), (4, 5), (4, 4), (5, 4), (6, 4), (6, 5)];
    let circle = (0..)
        .zip(controls)
        .map(|(index, (x, y))| format!("10 {x} 20 {y} 41 {} ", [1.0, root][index % 2]));
    let fitted = (0..12).map(|step| (f64::from(step) * PI / 6.0).sin_cos());
    let fitted = fitted.map(|(y, x)| format!("11 {} 21 {} ", 5.0 + x, 5.0 + y));
    let joint =
        |x: u8| format!("11 {x} 21 5 13 0 23 1 74 2 41 0.5 41 0 75 0 74 2 41 -0.5 41 0 75 0 ");
    for (entity, area, slack) in [
        ("0 SOLID 10 4 20 4 11 6 21 4 12 4 22 6 13 6 23 6".to_owned(), 4.0, 0.0),
        ("0 SOLID 10 4 20 4 11 6 21 4 12 4 22 6".to_owned(), 2.0, 0.0),
        ("0 3DFACE 10 4 20 4 11 6 21 4 12 6 22 6 13 4 23 6".to_owned(), 4.0, 0.0),
        ("0 LWPOLYLINE 43 1 10 2 20 2 10 8 20 2 10 8 20 6".to_owned(), 10.0, 0.0),
        ("0 POLYLINE 40 1 41 0 0 VERTEX 10 2 20 5 0 VERTEX 10 8 20 5 0 SEQEND".to_owned(), 3.0, 0.0),
        (format!("0 MLINE 71 1 {}{}", joint(2), joint(8)), 6.0, 0.0),
        (format!("0 HATCH 10 0 20 0 91 1 92 2 72 0 73 1 93 4 {square} 97 0 75 0 98 1 10 9 20 9"), 4.0, 0.0),
        (format!("0 HATCH 91 2 92 2 {square} 92 2 {}", corners([4.5, 4.5, 5.5, 5.5])), 3.0, 0.0),
        // Half an ellipse, clockwise, and its axis.
        ("0 HATCH 92 0 72 3 10 5 20 5 11 2 21 0 40 0.5 50 0 51 180 73 0 72 1 10 3 20 5 11 7 21 5".to_owned(), PI, 0.01),
        (format!("0 SPLINE 71 2 {knots} {}", String::from_iter(circle)), PI, 0.01),
        (format!("0 SPLINE 70 1 {}", String::from_iter(fitted)), PI, 0.02),
        (format!("0 ELLIPSE 10 5 20 5 11 2 21 0 40 0.5 41 0 42 {PI} {}", line([3., 5., 7., 5.], "0")), PI, 0.01),
        // Tilted by 60 degrees about x, which the arbitrary axis rule turns half round.
        (format!("0 CIRCLE 10 -5 20 -10 40 2 210 0 220 {} 230 0.5", 0.75_f64.sqrt()), 2.0 * PI, 0.02),
        ("0 ARC 10 5 20 5 40 2 50 30 51 30".to_owned(), 0.0, 0.0),
        ("0 ARC 10 5 20 5 40 1 50 0 51 360".to_owned(), PI, 0.01),
        (format!("0 LWPOLYLINE 60 1 70 1 {square}"), 0.0, 0.0),
        ("0 INSERT 2 PILLAR 10 4 20 4".to_owned(), 4.0, 0.0),
    ] {
        let block = format!("0 BLOCK 2 Pillar {} 0 ENDBLK", rectangle([0., 0., 2., 2.], "0"));
        for degrees in [0, 17, 64] {
            let found = 100.0 - domain(&turned(degrees, &block, &format!("{OUTLINE} {entity}"))).area();
            assert!((found - area).abs() <= slack + 1e-6, "{found} at {degrees} degrees for {entity}");
        }
    }
}

#[test]
fn what_is_not_read_is_named() {
    let reference = "0 BLOCK 2 CORE 70 4 1 C:\\work\\core.dwg 0 ENDBLK";
    for (entity, parts) in [
        ("0 INSERT 2 CORE", ["`core.dwg`", "bind"]),
        ("0 INSERT 2 GONE", ["`GONE`", "bind"]),
        ("0 REGION 8 Walls", ["1 `REGION`", "`Walls`"]),
        ("0 SPLINE 8 Curves", ["1 `SPLINE`", "`Curves`"]),
        ("0 POLYLINE 70 64", ["1 `POLYLINE`", "explode"]),
    ] {
        let plan = plan_with(
            drawing(6, reference, &format!("{OUTLINE} {entity}")),
            &ReadOptions::default(),
        );
        assert!(parts.iter().all(|part| plan.warnings().concat().contains(part)), "{plan:?}");
    }
}

#[test]
fn a_hidden_layer_is_read_only_by_name() {
    for state in ["70 1 62 7", "70 0 62 -7"] {
        let table = format!("0 ENDSEC 0 SECTION 2 TABLES 0 DIMSTYLE 5 DOT 0 LAYER 2 old {state}");
        let desk = Desk::new();
        desk.write(
            "plan.dxf",
            drawing(6, &table, &format!("{OUTLINE} {}", rectangle([2., 2., 6., 6.], "OLD"))),
        );
        assert!(desk.ddn("check plan.dxf").contains("area of 100 "));
        assert!(desk.remarks("check plan.dxf").contains("`OLD`, frozen or off"));
        assert!(desk.ddn("check plan.dxf --layers Walls,Old").contains("area of 84 "));
    }
}

#[test]
fn names_and_units_are_read_as_the_header_says() {
    let desk = Desk::new();
    let text =
        drawing(21, "", OUTLINE).replace("HEADER \r\n", "HEADER\n9\n$DWGCODEPAGE\n3\nANSI_1251\n");
    let (before, after) = text.split_once("Walls").unwrap();
    for name in [
        &b"\xd1\xf2\xe5\xed\xfb"[..],
        b"\\U+0421\\U+0442\\U+0435\\U+043D\\U+044B",
        "Стены".as_bytes(),
    ] {
        desk.write("plan.dxf", [before.as_bytes(), name, after.as_bytes()].concat());
        assert!(desk.ddn("check plan.dxf --layers стены").contains("area of 9.29034 "));
    }
}

#[test]
fn binary_drawings_are_read_with_short_and_long_codes() {
    let text = drawing(6, "", OUTLINE);
    let words = Vec::from_iter(text.split_whitespace());
    for code_bytes in [1, 2] {
        let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
        for tag in words.chunks(2) {
            let code: u16 = tag[0].parse().unwrap();
            bytes.extend(&code.to_le_bytes()[..code_bytes]);
            match code {
                10 | 20 => bytes.extend(tag[1].parse::<f64>().unwrap().to_le_bytes()),
                70 => bytes.extend(tag[1].parse::<i16>().unwrap().to_le_bytes()),
                90 => bytes.extend(tag[1].parse::<i32>().unwrap().to_le_bytes()),
                _ => bytes.extend(tag[1].bytes().chain([0])),
            }
        }
        assert_eq!(plan_with(&bytes, &ReadOptions::default()).domain().area(), 100.0);
        Desk::new()
            .write("cut.dxf", &bytes[..bytes.len() - 30])
            .assert_refused("check cut.dxf", &["ends before"]);
    }
}

#[test]
fn the_ring_rule_keeps_obstacles_on_layers_of_any_name() {
    let entities = [
        rectangle([0., 0., 10., 10.], "Floor"),
        rectangle([1., 1., 3., 2.], "Furniture"),
        rectangle([6., 6., 8., 8.], "Pillars"),
        line([5., 0., 5., 8.], "Walls"),
        rectangle([8., 1., 9., 2.], "Dimensions"),
        line([10., 4., 10., 6.], "Doors"),
        format!("0 HATCH 8 Floor 92 2 {}", corners([0., 0., 10., 10.])),
    ];
    let domain = domain(&drawing(6, "", &entities.concat()));
    assert_eq!(self::domain(&drawing(6, "", &rectangle([0., 0., 5., 5.], "Roof"))).area(), 25.0);
    assert!(domain.area() == 94.0 && !domain.sees([4.0, 5.0], [6.0, 5.0]));
}
