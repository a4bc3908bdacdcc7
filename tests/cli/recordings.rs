//! Recordings, as other programs and public sets have them.

use crate::Desk;

/// Three people walk east at 1 m/s, 2 m apart. Each row is given the frame, the id, x and y.
fn table(frames: [i32; 4], rate: f64, row: impl Fn(i32, u8, f64, f64) -> String) -> String {
    let rows = frames.into_iter().flat_map(|frame| (1..=3).map(move |id| (frame, id)));
    rows.map(|(frame, id)| {
        row(frame, id, 2.0 + f64::from(frame) / rate, 2.0 * f64::from(id)) + "\n"
    })
    .collect()
}

/// Returns the remarks.
#[track_caller]
fn assert_walk(text: &str, flags: &str) -> String {
    let desk = Desk::new();
    let remarks = desk
        .write("walk.txt", text)
        .remarks(&format!("observe walk.txt --domain plane -o out.csv {flags}"));
    let rows = desk.numbers("out.csv");
    let is_right = |row: &Vec<f64>| row[2] == 3.0 && (row[3] - 1.0).abs() < 1e-6;
    assert!(rows.len() >= 4 && rows.iter().all(is_right), "{text}\n{remarks}\n{rows:?}");
    remarks
}

#[test]
fn the_eth_and_ucy_tables_have_their_frames_first() {
    let ucy =
        table([0, 10, 20, 30], 25.0, |frame, id, x, y| format!("{frame}.0\t{id}.0\t{x}\t{y}"));
    assert!(assert_walk(&ucy, "").contains("frame,id,x,y"));
    let matlab = |number: f64| format!("{number:.7e}").replace('e', "e+0");
    let eth = table([780, 786, 792, 798], 15.0, |frame, id, x, y| {
        [frame.into(), id.into(), x, 0.0, y, 1.0, 0.0, 0.0].map(matlab).join("   ")
    });
    assert!(assert_walk(&eth, "").contains("15 frames a second"));
    assert_walk(
        &table([0, 1, 2, 3], 10.0, |frame, id, x, y| format!("{frame} {id} {x} {y}")),
        "--unit m --fps 10",
    );
    let archive = table([0, 10, 20, 30], 25.0, |frame, id, x, y| format!("{id} {frame} {x} {y}"));
    assert_eq!(assert_walk(&archive, "--unit m --fps 25"), "");
}

#[test]
fn pathfinder_has_a_row_of_units() {
    let rows = table([0, 1, 2, 3], 1.0, |time, id, x, y| {
        format!("{time},{id},\"0{id}\",{},{},\"Room\"", x / 0.3048, y / 0.3048)
    });
    let text = format!(
        "\"t\",\"id\",\"name\",\"x\",\"y\",\"location\"\n\"s\",\"\",\"\",\"ft\",\"ft\",\"\"\n{rows}3,9,\"09\",,,\"\"\n"
    );
    assert!(assert_walk(&text, "").contains("1 row with no position"));
}

#[test]
fn the_footsteps_of_vadere_become_frames() {
    let step = |id: u8, [from, to]: [f64; 2]| format!("{id} {from} {to} {from} {id} {to} {id} 8\n");
    let steps = [1, 2, 3].map(|id| {
        [[0.4, 0.5 + 0.13 * f64::from(id)], [0.5 + 0.13 * f64::from(id), 1.5]]
            .map(|it| step(id, it))
            .concat()
    });
    let header = "#IDXCOL=2\npedestrianId simTime endTime-PID1 startX-PID1 startY-PID1 endX-PID1 endY-PID1 targetId-PID2\n";
    assert!(assert_walk(&(header.to_owned() + &steps.concat()), "").contains("10 frames a second"));
}

#[test]
fn comments_and_totals_are_no_data() {
    let rows = |separator: &str, end: &str| {
        table([-2, -1, 0, 1], 25.0, |frame, id, x, y| {
            format!("{id} {frame} {x} {y}").replace(' ', separator) + end
        })
    };
    let header = "# framerate: 25\n# id frame x/m y/m\n";
    for text in [
        format!("# filmed at 50 fps\n{header}# played at 100 fps\n{}", rows(" ", "")),
        format!(
            "# 25 fps\n# Z: height in cm; X,Y: coordinates in m\n# id frame x y z\n{}",
            rows(" ", " 176")
        ),
        format!("# 25 fps\n# z in cm, x and y in m\n# id frame x y z\n{}", rows(" ", " 176")),
        format!("{}{header}{}", "# note\n".repeat(900), rows(" ", "")),
        format!("{header}{}", rows(" ", " # seen twice")),
        format!("# framerate: 25\nid,frame,x/m,y/m\n{}", rows(",", " #hidden")),
        format!("{header}{}Total 12 24.5 48", rows(" ", "")),
        format!("# framerate: 25\nid;frame;x/m;y/m\n{}Summe;;24.5;48", rows(";", "")),
    ] {
        assert_walk(&text, "");
    }
    let desk = Desk::new();
    desk.write("walk.txt", format!("{header}{}", rows(" ", "")))
        .ddn("observe walk.txt --domain plane -o out.csv");
    assert_eq!(desk.column("out.csv", "frame"), ["-2", "-1", "0", "1"]);
    desk.write("walk.txt", format!("# framerate: 50\n{header}{}", rows(" ", "")));
    desk.assert_refused("observe walk.txt --domain plane", &["50 and 25", "--fps"]);
    desk.write("sums.csv", format!("{}Total,20,17\n", crate::POINTS));
    assert_eq!(desk.ddn("network plan.wkt sums.csv"), crate::EDGES);
}

#[test]
fn an_empty_cell_between_tabs_shifts_nothing() {
    let rows = table([0, 1, 2, 3], 25.0, |frame, id, x, y| {
        format!(
            "{id}\t{frame}\t{}\t{x}\t{y}\t1.7",
            if (frame + i32::from(id)) % 2 == 1 { "" } else { "5" }
        )
    });
    assert_walk(&format!("# framerate: 25\n# id frame marker x/m y/m z/m\n{rows}"), "");
    assert_walk(&format!("# framerate: 25\nid\tframe\tmarker\tx/m\ty/m\tz/m\n{rows}"), "");
    assert_walk(&rows, "--columns id,frame,,x,y --unit m --fps 25");
}

#[test]
fn other_hdf5_is_sent_to_python() {
    Desk::new()
        .write("a.h5", b"\x89HDF\r\n\x1a\n\0\0")
        .assert_refused("observe a.h5", &["a.h5", "Python"]);
}
