//! Edits as the page asks for them, on scenarios that are written in many ways.

use serde_json::{Value, json};

use super::{Desk, Session};
use crate::domain::Random;
use crate::io::{Error, ScenarioFile};

const FLOOR: &str = "# head\ndomain = 'POLYGON((0 0, 12 0, 12 8, 0 8, 0 0))'  # floor\n";
const STYLES: [&str; 5] = [
    "[[group]]\n# before\ncount = 3\nexit = 'LINESTRING(12 3, 12 5)'\n# tail\n",
    "[group]\ncount = 3\n# before\nexit = [\n  # first\n  'LINESTRING(12 3, 12 5)',\n  'LINESTRING(0 3, 0 5)',\n]\n\
     exit_shares = [1, 2]\n[model]\nwalker = true\n[line]\ngeometry = 'LINESTRING(6 0, 6 8)'\n",
    "group = [{ count = 3, exit.a = 'LINESTRING(12 3, 12 5)', waypoints = 'POINT(6 4)' }]\n\
     # before\ndoor = { geometry = 'LINESTRING(12 3, 12 5)' }\nmodel.noise = 0.1\n",
    "[[group]]\ncount = 2\nexit.a = 'LINESTRING(12 3, 12 5)'\n[[group.waypoints]]\n# before\nat = 'POINT(6 4)'\n\
     [[group]]\ncount = 2\n# exits\n[group.exit]\n# one\na = 'LINESTRING(12 3, 12 5)'\n'b.c' = 'LINESTRING(0 3, 0 5)'\n",
    "[[group]]\ncount = 3\nexit = 'MULTILINESTRING((12 3, 12 5), (0 3, 0 5))'\n# before\nstart = 'reachable'\n",
];

struct Bench {
    session: Session,
    state: Value,
    folder: tempfile::TempDir,
}

impl Bench {
    fn new(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("s.toml"), text).unwrap();
        std::fs::write(folder.path().join("office.dxf"), include_str!("../../examples/office.dxf"))
            .unwrap();
        let session =
            Session::new(Some(Desk::open(&folder.path().join("s.toml")).unwrap())).unwrap();
        let mut bench = Self { session, state: Value::Null, folder };
        bench.ask(json!("look")).unwrap();
        bench
    }

    fn ask(&mut self, request: Value) -> Result<Value, Error> {
        let answer = self.session.answer(serde_json::from_value(request).unwrap())?;
        if answer["scene"].is_object() {
            self.state = answer.clone();
        }
        Ok(answer)
    }

    fn edit(&mut self, edit: Value) -> Result<Value, Error> {
        self.ask(json!({ "edit": { "revision": self.state["revision"], "edit": edit } }))
    }

    fn add(&mut self, kind: &str, points: Value) {
        self.edit(json!({ "add": { "kind": kind, "points": points, "level": 1 } })).unwrap();
    }

    fn text(&mut self) -> String {
        self.ask(json!("text")).unwrap().as_str().unwrap().to_owned()
    }

    fn count(&self, list: &str) -> usize {
        self.state["scene"][list].as_array().unwrap().len()
    }

    fn file(&mut self) -> ScenarioFile {
        ScenarioFile::parse(&self.text(), self.folder.path(), &[]).unwrap()
    }
}

#[test]
fn each_kind_is_added_however_the_scenario_is_written() {
    for style in STYLES {
        let mut bench = Bench::new(&format!("{FLOOR}{style}"));
        let before = bench.file().scenario().clone();
        bench.add("exit", json!([[4, 0], [6, 0]]));
        bench.add("wall", json!([[9, 0], [9, 2], [10, 2]]));
        bench.add("door", json!([[4, 0], [6, 0]]));
        bench.add("line", json!([[3, 0], [3, 8]]));
        bench.add("zone", json!([[1, 1], [2, 2]]));
        bench.add("queue", json!([[7, 7], [7, 4]]));
        bench.add("waypoint", json!([[8, 5]]));
        bench.edit(json!({ "slide": { "key": "walker.time_gap", "value": 0.9 } })).unwrap();
        assert!(bench.state["scene"]["fault"].is_null(), "{}", bench.text());
        let after = bench.file().scenario().clone();
        for (old, new) in before.groups.iter().zip(&after.groups) {
            assert_eq!(new.exits.len(), old.exits.len() + 1, "{}", bench.text());
            assert_eq!(new.all_stages().len(), old.all_stages().len() + 2, "{}", bench.text());
        }
        let counts =
            [after.doors.len() - before.doors.len(), after.lines.len() - before.lines.len()];
        assert_eq!((counts, after.zones.len()), ([1, 1], 1));
        assert!(!after.space.domain().unwrap().sees([8.5, 1.0], [9.5, 1.0]));
        assert_eq!(after.model.walker.unwrap().time_gap, 0.9);
    }
}

#[test]
fn random_edits_keep_the_comments_and_can_be_undone() {
    const KINDS: [&str; 9] =
        ["exit", "start", "wall", "door", "line", "waypoint", "queue", "waiting", "stair"];
    let mut applied = 0;
    for seed in 0..40 {
        let text = format!("{FLOOR}{}", STYLES[seed % STYLES.len()]);
        let (mut bench, mut random) = (Bench::new(&text), Random::new(seed as u64, 0));
        for _ in 0..12 {
            let mut below = |count: usize| (random.fraction() * count as f64) as usize;
            let points = [(); 3].map(|()| [below(14), below(20)]);
            let (thing, kind) = (below(bench.count("things")), KINDS[below(KINDS.len())]);
            let length = match kind {
                "waypoint" => 1,
                "stair" | "wall" => 3,
                _ => 2,
            };
            let typed = ["7", "", "a\"]\n#b", "[1, 2]", "../x.wkt"][below(5)];
            let edit = match below(9) {
                0..3 => json!({ "add": { "kind": kind, "points": points[..length], "level": 1 } }),
                3 => {
                    json!({ "move": { "thing": thing, "from": points[0], "to": points[1], "is_corner": below(2) == 0 } })
                }
                4 | 5 => json!({ "delete": { "thing": thing } }),
                6 => json!({ "set": { "field": below(bench.count("fields")), "text": typed } }),
                7 => json!("find_exits"),
                _ => json!("add_level"),
            };
            applied += usize::from(bench.edit(edit.clone()).is_ok());
            let now = bench.text();
            let mut comments = text.lines().filter(|line| line.trim_start().starts_with('#'));
            assert!(comments.all(|line| now.contains(line.trim())), "seed {seed}, {edit}:\n{now}");
            let fault = bench.state["scene"]["fault"]["message"].as_str().unwrap_or("");
            assert!(!fault.contains("known key") && !fault.contains("not exist"), "{fault}\n{now}");
        }
        (0..12).for_each(|_| drop(bench.ask(json!("undo"))));
        assert_eq!(bench.text(), text);
    }
    assert!(applied > 300, "{applied}");
}

#[test]
fn everybody_stays_on_the_floor_when_it_gets_a_second_level() {
    for style in STYLES {
        let mut bench = Bench::new(&format!("{FLOOR}{style}"));
        bench.edit(json!("add_level")).unwrap();
        for group in &bench.file().scenario().groups {
            assert_eq!(group.members.region().map(|region| region.level()), Some(0), "{style}");
        }
    }
}

#[test]
fn an_exit_of_two_groups_moves_and_goes_in_both() {
    let mut bench = Bench::new(&format!("{FLOOR}{}", STYLES[3]));
    bench
        .edit(json!({ "move": { "thing": 0, "from": [12, 4], "to": [12, 5], "is_corner": false } }))
        .unwrap();
    assert_eq!(bench.text().matches("12 4, 12 6").count(), 2);
    bench.edit(json!({ "set": { "field": 0, "text": "front door" } })).unwrap();
    assert!(bench.text().contains("# one\n\"front door\" = \"LINESTRING(12 4, 12 6)\"\n'b.c'"));
    bench.edit(json!({ "delete": { "thing": 0 } })).unwrap();
    let exits = Vec::from_iter(bench.file().scenario().groups.iter().map(|it| it.exits.len()));
    assert_eq!(exits, [0, 1]);
}

#[test]
fn layers_that_give_no_floor_can_be_chosen_anew() {
    let mut bench = Bench::new("domain = 'office.dxf#NONE'\n[[group]]\ncount = 5\n");
    assert!(bench.state["scene"]["fault"]["message"].as_str().unwrap().contains("NONE"));
    let layers = bench.state["scene"]["layers"].as_array().unwrap().clone();
    let uses = Vec::from_iter(layers.iter().map(|layer| &layer["use"]));
    bench.edit(json!({ "layers": { "uses": uses } })).unwrap();
    bench.edit(json!("find_exits")).unwrap();
    assert_eq!(bench.file().start().unwrap().scenario().groups[0].exits.len(), 2);
}

#[test]
fn saving_keeps_windows_lines_and_refuses_a_stale_edit() {
    let mut bench = Bench::new(&format!("{FLOOR}{}", STYLES[0]).replace('\n', "\r\n"));
    bench.add("line", json!([[3, 0], [3, 8]]));
    let stale = json!({ "edit": { "revision": 0, "edit": { "delete": { "thing": 0 } } } });
    assert!(bench.ask(stale).unwrap_err().to_string().contains("another tab"));
    assert!(bench.session.has_unsaved_edits());
    bench.ask(json!("save")).unwrap();
    let saved = std::fs::read_to_string(bench.folder.path().join("s.toml")).unwrap();
    assert_eq!(saved, bench.text().replace('\n', "\r\n"));
    assert!(!bench.session.has_unsaved_edits());
}

#[test]
fn every_regime_starts() {
    let mut bench = Bench::new(&format!("{FLOOR}{}", STYLES[0]));
    let regimes = bench.state["regimes"].as_array().unwrap().clone();
    for regime in &regimes {
        bench.ask(json!({ "show": { "regime": regime["name"] } })).unwrap();
        assert!(bench.state["scene"]["fault"].is_null() && regime["about"] != "", "{regime}");
        assert!(bench.ask(json!("save")).is_err());
    }
    let folders = ["plane", "torus", "sphere", "hallway", "obstacles"];
    let files = folders.map(|it| std::fs::read_dir(format!("examples/{it}")).unwrap().count());
    assert_eq!(regimes.len(), files.iter().sum::<usize>());
}
