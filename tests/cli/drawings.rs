//! Plans in DXF.

use std::f64::consts::PI;

use ddn::io::{ReadOptions, read_domain};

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

fn domain(text: &str) -> ddn::Domain {
    read_domain(Desk::new().write("plan.dxf", text).path("plan.dxf"), &ReadOptions::default())
        .unwrap()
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
        (drawing(6, "", &format!("{OUTLINE} 0 SPLINE 8 Curves")), "`Curves`"),
        (drawing(6, "0 BLOCK 2 P 0 INSERT 2 P 0 ENDBLK", "0 INSERT 2 P"), "limit"),
    ] {
        desk.write("plan.dxf", text).assert_refused("check plan.dxf", &["plan.dxf", part]);
    }
}
