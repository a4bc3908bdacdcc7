use crate::Desk;

/// Two people walk east at 1 m/s, on the two sides of a wall.
const ROWS: &str = "1 0 100 100\n1 1 110 100\n1 2 120 100\n2 0 100 300\n2 1 110 300\n2 2 120 300\n";
const HEADER: &str = "# framerate: 10 fps\n# id frame x/cm y/cm\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("plan.wkt", "POLYGON((0 0,4 0,4 5,0 5)) LINESTRING(0 2,4 2)")
        .write("walk.txt", format!("{HEADER}{ROWS}"));
    desk
}

fn assert_all_near(cells: Vec<String>, expected: &[f64]) {
    assert_eq!(cells.len(), expected.len());
    assert!(
        cells
            .iter()
            .zip(expected)
            .all(|(cell, value)| (cell.parse::<f64>().unwrap() - value).abs() < 1e-9),
        "{cells:?}"
    );
}

#[test]
fn cells_and_neighbours_stop_at_walls() {
    let desk = desk();
    desk.ddn(
        "observe walk.txt --domain plan.wkt -o frames.csv --people people.csv --replay walk.html",
    );
    assert_eq!(desk.column("frames.csv", "time"), ["0", "0.1", "0.2"]);
    assert_all_near(desk.column("people.csv", "area"), &[8.0, 12.0].repeat(3));
    assert_all_near(desk.column("people.csv", "speed"), &[1.0; 6]);
    assert_eq!(desk.column("people.csv", "neighbors"), [""; 6]);
    assert!(desk.read("walk.html").contains("<canvas"));
    desk.ddn("observe walk.txt --domain plane --people people.csv");
    assert_eq!(desk.column("people.csv", "neighbors"), ["2", "1"].repeat(3));
}

#[test]
fn every_form_of_a_trajectory_gives_the_same_table() {
    let desk = desk();
    let expected = desk.ddn("observe walk.txt --domain plan.wkt");
    let unsorted = Vec::from_iter(ROWS.lines().rev()).join("\n");
    for (text, flags) in [
        (ROWS.to_owned(), "--unit cm --fps 10"),
        (format!("{HEADER}{unsorted}"), ""),
        (format!("#framerate: 10.00\n#X,Y,Z: the coordinates (in cm)\n#ID\tFR\tX\tY\n{}", ROWS.replace(' ', "\t")), ""),
        (format!("Run 7 at 10 fps\r\nID;Frame;X [cm];Y [cm]\r\n{}", ROWS.replace(' ', ";")), ""),
        ("t,id,x,y\n0,ann,1,1\n0.1,ann,1.1,1\n0.2,ann,1.2,1\n0,Bø,1,3\n0.1,Bø,1.1,3\n0.2,Bø,1.2,3".to_owned(), "--unit m"),
    ] {
        assert_eq!(desk.write("other.txt", &text).ddn(&format!("observe other.txt --domain plan.wkt {flags}")), expected, "{text}");
    }
}

#[test]
fn nothing_is_guessed() {
    let desk = desk();
    desk.write("bare.txt", ROWS)
        .assert_refused("observe bare.txt --domain plan.wkt", &["bare.txt", "--unit", "--fps"]);
    desk.assert_refused("observe bare.txt --domain plan.wkt --unit cm", &["no frame rate"]);
    desk.assert_refused(
        "observe bare.txt --domain plan.wkt --fps 10 --unit furlong",
        &["no known unit"],
    );
    desk.assert_refused("observe walk.txt", &["--domain"]);
    desk.write("twice.txt", format!("{HEADER}{ROWS}1 1 150 100"))
        .assert_refused("observe twice.txt --domain plan.wkt", &["twice.txt:9", "line 4"]);
}

#[test]
fn gaps_are_bridged_and_a_row_in_a_wall_is_left_out() {
    let desk = desk();
    desk.write(
        "walk.txt",
        format!("{HEADER}1 0 100 100\n1 1 110 200\n1 2 120 100\n1 9 190 100\n5 9 100 300\n"),
    );
    let remarks = desk.remarks("observe walk.txt --domain plan.wkt -o frames.csv");
    assert!(remarks.contains("id `1` in frame 1 at (1.1, 2) is on a wall"), "{remarks}");
    assert_eq!(desk.column("frames.csv", "agents"), ["1", "0", "1", "2"]);
    assert_eq!(desk.column("frames.csv", "mean_speed"), ["1", "", "1", "1"]);
}

#[test]
fn a_run_reads_back_from_its_folder_its_text_and_its_database() {
    let desk = Desk::new();
    desk.ddn("run room.toml -o out --set steps=40 --set output.sqlite=true");
    let own = desk.column("out/observables.csv", "pressure");
    for source in [
        "out",
        "out/trajectory.txt",
        "out/trajectory.txt --domain plan.wkt",
        "out/trajectory.sqlite",
    ] {
        desk.ddn(&format!("observe {source} -o seen.csv"));
        let seen = desk.column("seen.csv", "pressure");
        assert_eq!(seen.len(), own.len());
        assert!(
            seen.iter().zip(&own).all(|(a, b)| (a.parse::<f64>().unwrap()
                / b.parse::<f64>().unwrap()
                - 1.0)
                .abs()
                < 1e-3),
            "{source}"
        );
    }
}

#[test]
fn the_database_lists_frames_with_nobody_in_them() {
    let desk = Desk::new();
    let group = "arrivals = [[1, 9, 5], [6, 9, 5]], exit = 'LINESTRING(10 4,10 6)'";
    desk.write(
        "late.toml",
        format!("domain = 'plan.wkt'\ngroup = {{ {group} }}\noutput.sqlite = true"),
    );
    desk.ddn("run late.toml -o out");
    let database = rusqlite::Connection::open(desk.path("out/trajectory.sqlite")).unwrap();
    let count = |query| database.query_row(query, [], |row| row.get::<_, u32>(0)).unwrap() as usize;
    let frames = desk.column("out/observables.csv", "frame").len();
    assert_eq!(count("SELECT count(DISTINCT frame) FROM frame_data"), frames);
    assert!(count("SELECT count(DISTINCT frame) FROM trajectory_data") < frames / 2);
}
