//! Files as people save them give the same result as clean ones.

use crate::{Desk, EDGES, PLAN, POINTS, SCENARIO};

/// A text in the encodings and with the line ends that editors give it.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    vec![
        format!("\u{feff}{text}").into(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_reader_takes_every_encoding_and_line_end() {
    for (name, text, arguments, result) in [
        (
            "points.csv",
            POINTS.replace("a,", "Zoë,"),
            "network plan.wkt points.csv -o result.csv",
            "result.csv",
        ),
        ("plan.wkt", PLAN.to_owned(), "network plan.wkt points.csv -o result.csv", "result.csv"),
        (
            "room.toml",
            format!("{SCENARIO}name = 'Müller'\n"),
            "run room.toml -o out --force --set steps=0 --set output.every=0",
            "out/scenario.toml",
        ),
        (
            "sweep.toml",
            "# Größe\nscenario = 'room.toml'\nset.steps = 2\n".to_owned(),
            "sweep sweep.toml -o out",
            "out/results.csv",
        ),
        (
            "walk.txt",
            "# fps: 2\n# id frame x/m y/m\nZoë 0 1 1\nZoë 1 2 1\n".to_owned(),
            "observe walk.txt --domain plan.wkt --people result.csv",
            "result.csv",
        ),
    ] {
        let desk = Desk::new();
        desk.write(name, &text).ddn(arguments);
        let clean = desk.read(result);
        for (variant, bytes) in as_saved(&text).into_iter().enumerate() {
            desk.write(name, bytes).ddn(arguments);
            assert_eq!(desk.read(result), clean, "{name}, variant {variant}");
        }
    }
}

#[test]
fn tables_come_in_many_layouts() {
    let desk = Desk::new();
    for text in [
        "id;x;y\na;1,0;4\nb;5;6,0\nc;9;4\nd;5;3",
        "id\tx\ty\na\t1\t4\nb\t5\t6\nc\t9\t4\nd\t5\t3",
        "id  x  y\na  1  4\nb  5  6\nc  9  4\nd  5  3",
        " Y [m] , note , ID , X [m]\n4,,a,1\n6,\"x, y\",b,5\n4,,c,9\n3,,d,5",
        "a,1,4\nb,5,6\nc,9,4\nd,5,3",
        "Survey of 12 May, x and y\n\nid,x,y\n\na,1,4\n,,\nb,5,6\nc,9,4\nd,5,3\n\n",
        "\"id\",\"x\",\"y\"\n\"a\",\"1\",\"4\"\n\"b\",\"5\",\"6\"\n\"c\",\"9\",\"4\"\n\"d\",\"5\",\"3\"",
    ] {
        assert_eq!(
            desk.write("points.csv", text).ddn("network plan.wkt points.csv"),
            EDGES,
            "{text}"
        );
    }
}

#[test]
fn an_ambiguous_table_names_the_flag_that_settles_it() {
    let desk = Desk::new();
    for (text, flag, value) in
        [("7,1,4\n3,5,3", "--columns", "id,x,y"), ("x\ty\n1,250\t4\n5\t3", "--decimal", ",")]
    {
        desk.write("points.csv", text)
            .assert_refused("network plan.wkt points.csv", &["points.csv:", flag]);
        assert_eq!(
            desk.ddn(&format!("network plan.wkt points.csv {flag} {value}")).lines().count(),
            3
        );
    }
}

#[test]
fn plans_come_as_gis_exports_them() {
    let desk = Desk::new();
    let feature =
        |geometry: &str| format!(r#"{{"type":"Feature","properties":null,"geometry":{geometry}}}"#);
    let features = [
        r#"{"type":"MultiPolygon","coordinates":[[[[0,0,7],[0,10,7],[10,10,7],[10,0,7],[0,0,7]]]]}"#,
        r#"{"type":"GeometryCollection","geometries":[{"type":"LineString","coordinates":[[4,5],[4,6]]}]}"#,
        "null",
    ];
    for text in [
        "SRID=25832;GEOMETRYCOLLECTION(MULTIPOLYGON(((0 0,0 10,10 10,10 0,0 0))),MULTILINESTRING((4 5,4 6)))",
        "GEOMETRYCOLLECTION(GEOMETRYCOLLECTION(POLYGON EMPTY,LINESTRING(4 5,4 5,4 6)),GEOMETRYCOLLECTION EMPTY,POLYGON((0 0,10 0,10 0,10 10,0 10,0 0)))",
        "polygon z ((0 0 1,10 0 1,10 10 1,0 10 1,0 0 1))\nLINESTRING ZM (4 5 0 1,4 6 0 2)",
        "MULTIPOLYGON M (((0 0 1,5 0 1,5 10 1,0 10 1)),((5 0 1,10 0 1,10 10 1,5 10 1))) LINESTRING(4 5,4 6)",
        &format!(
            r#"{{"type":"FeatureCollection","features":[{}]}}"#,
            features.map(feature).join(",")
        ),
    ] {
        assert_eq!(
            desk.write("plan.wkt", text).ddn("network plan.wkt points.csv"),
            EDGES,
            "{text}"
        );
    }
}

#[test]
fn longitude_and_latitude_get_a_warning() {
    let desk = Desk::new();
    assert_eq!(desk.remarks("check plan.wkt"), "");
    desk.write("plan.wkt", "POLYGON((6.401 50.905,6.402 50.905,6.402 50.906))");
    assert!(desk.remarks("check plan.wkt").contains("longitude and latitude"));
}

#[test]
fn check_draws_the_fault() {
    const MARK: &str = "#D55E00";
    let desk = Desk::new();
    assert!(desk.ddn("check plan.wkt --plot fine.svg").contains("area of 100 in one part"));
    assert!(
        desk.ddn("check room.toml").contains("40 agents") && !desk.read("fine.svg").contains(MARK)
    );
    desk.write("lost.toml", SCENARIO.replace("10 4,10 6", "20 4,20 6"));
    desk.assert_refused("check lost.toml --plot lost.svg", &["lost.toml:4", "cannot be reached"]);
    desk.write("plan.wkt", "POLYGON((0 0,10 10,10 0,0 10))");
    desk.assert_refused("check plan.wkt --plot plan.svg", &["crosses itself at (5, 5)"]);
    desk.assert_refused("check room.toml --plot room.svg", &["plan.wkt", "crosses itself"]);
    assert!(["lost.svg", "plan.svg", "room.svg"].iter().all(|name| desk.read(name).contains(MARK)));
}

#[test]
fn a_stray_byte_among_utf_8_is_named_by_its_line() {
    let desk = Desk::new();
    desk.write("points.csv", ["id,x,y\nMüßig,1,1\n".as_bytes(), b"Zo\xeb,2,2"].concat());
    desk.assert_refused("network plan.wkt points.csv", &["points.csv:3", "--encoding"]);
}
