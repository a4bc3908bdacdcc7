//! `ddn new`, and the keys of a scenario that it relies on.

use crate::Desk;
use crate::architects::flat;
use crate::drawings::{drawing, rectangle};

impl Desk {
    /// Writes a scenario for a plan and runs it. Returns what `ddn new` said.
    #[track_caller]
    pub fn assert_empties(&self, plan_and_flags: &str) -> String {
        let remarks = self.remarks(&format!("new {plan_and_flags} -o first/new.toml --force"));
        self.ddn("run first/new.toml -o out --force --set output.every=0");
        assert_eq!(self.lines_in("out/final.csv"), 1, "somebody is left");
        assert!(self.lines_in("out/exits.csv") > 5);
        remarks
    }
}

#[test]
fn a_drawing_becomes_a_run_and_a_picture() {
    let desk = Desk::new();
    let remarks = desk.write("flat.dxf", flat(6)).assert_empties("flat.dxf --count 25");
    assert!(
        remarks.contains("found 1 exit") && remarks.contains("left out `0`, `A-FURN`, `S-FOOTER`"),
        "{remarks}"
    );
    assert_eq!(desk.lines_in("out/exits.csv"), 26);
    assert!(desk.read("first/new.toml").contains("file = \"../flat.dxf\""));
    assert!(desk.read("first/new.png").contains("PNG"));
    assert!(desk.ddn("check first/new.toml").contains("an area of 90.88 "));
    desk.assert_refused("new flat.dxf -o first/new.toml", &["exists already", "--force"]);
}

#[test]
fn a_wrong_or_missing_unit_is_told_from_the_doors() {
    let desk = Desk::new();
    for unit in [0, 4] {
        let remarks = desk.write("flat.dxf", flat(unit)).assert_empties("flat.dxf");
        assert!(remarks.contains("to be in metres: its doors measure"), "{remarks}");
    }
    assert!(desk.remarks("check flat.dxf").contains("doors measure 0.001 m"));
}

#[test]
fn a_plan_with_no_opening_gets_a_proposal_and_nobody_is_shut_in() {
    let desk = Desk::new();
    for wall in ["LINESTRING(14 0,14 10)", "MULTILINESTRING((14 0,14 5),(14 5.2,14 10))"] {
        desk.write("two.wkt", format!("POLYGON((0 0,20 0,20 10,0 10)) {wall}"));
        let remarks = desk.assert_empties("two.wkt");
        assert!(
            remarks.contains("found no opening") && remarks.contains("have no way out"),
            "{remarks}"
        );
    }
    let slots =
        (0..12).map(|slot| format!("POLYGON(({slot} 4,{slot}.38 4,{slot}.38 30,{slot} 30))"));
    desk.write("comb.wkt", "POLYGON((0 0,40 0,40 4,0 4))".to_owned() + &String::from_iter(slots));
    desk.assert_empties("comb.wkt");
    let circle = drawing(6, "", "0 CIRCLE 40 4");
    assert!(
        desk.write("round.dxf", circle).assert_empties("round.dxf").contains("propose an exit")
    );
}

#[test]
fn the_layers_of_jupedsim_give_exits_and_start_regions() {
    let layers = [
        ([0., 0., 20., 10.], "jps-walkablearea"),
        ([9., -1., 11., 8.], "jps-obstacles"),
        ([17., 1., 19., 3.], "jps-exits"),
        ([1., 1., 5., 9.], "jps-distributions"),
        ([3., 3., 16., 4.], "Walls"),
    ];
    let desk = Desk::new();
    desk.write(
        "jps.dxf",
        drawing(6, "", &layers.map(|(sides, layer)| rectangle(sides, layer)).concat()),
    );
    assert!(desk.assert_empties("jps.dxf").contains("area of 184 "));
    let scenario = desk.read("first/new.toml");
    assert!(
        scenario.contains("start = \"POLYGON((1 1, 5 1,") && scenario.contains("POLYGON((17 1,"),
        "{scenario}"
    );
}

#[test]
fn a_domain_takes_the_options_as_a_table() {
    let desk = Desk::new();
    desk.write("flat.dxf", flat(0));
    let group = "group = { count = 5, start = 'reachable', exit = 'LINESTRING(2 -0.1,3 -0.1)' }";
    let table = "file = 'flat.dxf', unit = 'cm', scale = 100, walls = ['*WALL', 'A-FURN'], crop = [-1, -1, 6.9, 9]";
    desk.write("flat.toml", format!("domain = {{ {table} }}\n{group}"));
    assert!(desk.ddn("check flat.toml").contains("an area of 51.24 "));
    desk.assert_refused("check flat.toml --set domain.wall=1", &["did you mean `walls`"]);
    desk.assert_refused("check flat.toml --set group.exit=[]", &["no floor has a way"]);
}
