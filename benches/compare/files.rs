use std::path::Path;
use std::process::Command;

use ddn::io::trajectory::Trajectory;
use ddn::observe::Observer;
use ddn::{Domain, Point, Polygon, Shape};
use rayon::prelude::*;

use crate::{data, medians, on_threads, parse, peak_bytes, python, seconds, table_header};

/// The seconds that a command of `ddn` takes in a folder, from start to end.
pub fn whole_command(folder: &Path, arguments: &[&str]) -> f64 {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ddn"));
    command.current_dir(folder).args(arguments).args(["--threads", "2"]);
    seconds(|| assert!(command.output().expect("ddn runs").status.success(), "{arguments:?}"))
}

pub fn beside_pedpy() {
    table_header(&[
        "Recording",
        "PedPy's cells",
        "Our cells are faster by, 1 and 2 threads (target 50)",
        "All of `ddn observe --people`",
    ]);
    for name in ["040_c_56_h-", "bi_corr_400_b_03"] {
        let path =
            data(&format!("recorded/{name}.txt")).canonicalize().expect("the recording exists");
        let (plan, mut frames) = (path.with_extension("wkt"), Vec::new());
        let domain = ddn::io::read_domain(&plan, &Default::default()).expect("the plan is valid");
        let read = Trajectory::read(&path, &Default::default(), &Default::default()).and_then(
            |trajectory| {
                trajectory.for_each_moving_frame((&domain.clone().into(), 0.0), drop, |frame| {
                    frames.push(frame.people);
                    Ok(())
                })
            },
        );
        read.expect("the recording is valid");
        let cells = |threads| {
            let each = || {
                frames.par_iter().map_init(
                    || Observer::new(domain.clone()),
                    |observer, people| observer.surroundings(people),
                )
            };
            on_threads(threads, || {
                seconds(|| each().collect::<Result<Vec<_>, _>>().expect("the frames are valid"))
            })
        };
        let folder = tempfile::tempdir().expect("there is room for files");
        let (trajectory, plan) = (path.to_string_lossy(), plan.to_string_lossy());
        let command = || {
            whole_command(
                folder.path(),
                &["observe", &trajectory, "--domain", &plan, "--people", "people.csv"],
            )
        };
        let [one, two, whole] = medians(5, [&|| cells(1), &|| cells(2), &command]);
        let peer: f64 =
            python("pedpy_cells.py", &[path.as_os_str()]).map_or(f64::NAN, |line| parse(&line));
        println!(
            "| {name} | {peer:.1} s | {:.0}, {:.0} | {:.0} ms: {:.0} times as fast |",
            peer / one,
            peer / two,
            1e3 * whole,
            peer / whole
        );
    }
}

/// Reads a file as the commands do. Its name tells its kind.
pub fn read(path: &str) {
    let options = Default::default();
    let is_read = match path.rsplit('.').next() {
        Some("csv") => ddn::io::read_points(path, &options).is_ok(),
        Some("txt") => Trajectory::read(path.as_ref(), &Default::default(), &options).is_ok(),
        Some("toml") => {
            ddn::io::ScenarioFile::read(path, &[]).and_then(|file| file.start()).is_ok()
        }
        _ => ddn::io::read_domain(path, &options).is_ok(),
    };
    assert!(is_read, "{path}");
}

/// A hall with square pillars in rows, as the corners of each ring.
fn rings(pillars: usize) -> impl Iterator<Item = [[usize; 2]; 5]> {
    let side = pillars.isqrt() + 1;
    let square = |x, y, size| [[x, y], [x + size, y], [x + size, y + size], [x, y + size], [x, y]];
    [square(0, 0, 3 * side)].into_iter().chain(
        (0..pillars).map(move |index| square(1 + 3 * (index % side), 1 + 3 * (index / side), 1)),
    )
}

fn input(name: &str, size: usize) -> String {
    let position = |row: usize| [row % 1000, row / 1000].map(|step| step as f64 / 3.0);
    let rows = |row: &dyn Fn(usize, [f64; 2]) -> String| {
        (0..size).map(|index| row(index, position(index))).collect::<String>()
    };
    match name {
        "points.csv" => "id,x,y\n".to_owned() + &rows(&|id, [x, y]| format!("p{id},{x},{y}\n")),
        "trajectory.txt" => {
            "# framerate: 25\n# id frame x/m y/m\n".to_owned()
                + &rows(&|row, [x, y]| format!("{} {} {x:.4} {y:.4}\n", row / 500, row % 500))
        }
        "scenario.toml" => format!(
            "domain = 'plane'\ngroup.positions = [{}]",
            rows(&|_, [x, y]| format!("[{x}, {y}],\n"))
        ),
        "plan.geojson" => {
            format!(r#"{{"type":"Polygon","coordinates":{:?}}}"#, Vec::from_iter(rings(size / 4)))
        }
        "plan.wkt" => {
            let rings = rings(size / 4)
                .map(|ring| format!("({})", ring.map(|[x, y]| format!("{x} {y}")).join(",")));
            format!("POLYGON({})", Vec::from_iter(rings).join(","))
        }
        _ => {
            let lines = rings(size / 4).map(|ring| {
                format!("0 LWPOLYLINE {}", ring.map(|[x, y]| format!("10 {x} 20 {y} ")).concat())
            });
            format!("0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC 0 SECTION 2 ENTITIES {}0 ENDSEC 0 EOF", String::from_iter(lines)).replace(' ', "\n")
        }
    }
}

pub fn ten_times_the_input() {
    table_header(&[
        "File",
        "Rows or segments",
        "Time",
        "Memory",
        "At ten times: time",
        "At ten times: memory",
    ]);
    let folder = tempfile::tempdir().expect("there is room for files");
    let usual = [
        ("points.csv", 100_000),
        ("trajectory.txt", 500_000),
        ("scenario.toml", 10_000),
        ("plan.wkt", 20_000),
        ("plan.geojson", 20_000),
        ("plan.dxf", 20_000),
    ];
    for (name, size) in usual {
        let path = folder.path().join(name).display().to_string();
        let [(time, bytes), (long_time, many_bytes)] = [size, 10 * size].map(|size| {
            std::fs::write(&path, input(name, size)).expect("files can be written");
            (
                medians(3, [&|| seconds(|| read(&path))])[0],
                peak_bytes(&["memory-of-reading", &path]),
            )
        });
        let mebibytes = bytes / f64::from(1 << 20);
        println!(
            "| {name} | {size} | {:.0} ms | {mebibytes:.0} MiB | {:.1}× | {:.1}× |",
            1e3 * time,
            long_time / time,
            many_bytes / bytes
        );
    }
}

pub fn crossings_beside_shapely() {
    table_header(&["Lines", "Preparing the plan", "Over Shapely's noding (target 10)"]);
    let hall = Shape::from(Polygon::rectangle([-300.0, -300.0], [300.0, 300.0]));
    let anywhere =
        Vec::from_iter(Domain::new(&hall).expect("it is valid").random_points(1).take(1800));
    let scattered = anywhere.chunks(2).map(|ends| [ends[0], ends[1]]);
    let turned = |x: f64, y: f64| Point::new(0.96 * x - 0.28 * y, 0.28 * x + 0.96 * y);
    let grid = (-158..158).map(f64::from).flat_map(|at| {
        [[turned(at, -160.0), turned(at, 160.0)], [turned(-160.0, at), turned(160.0, at)]]
    });
    let folder = tempfile::tempdir().expect("there is room for files");
    for (name, plan) in [
        ("900 at random", scattered.fold(hall.clone(), Shape::with_line)),
        ("A turned grid of 316 by 316", grid.fold(hall.clone(), Shape::with_line)),
    ] {
        let path = folder.path().join("lines.wkt");
        std::fs::write(&path, ddn::io::to_wkt(&plan)).expect("files can be written");
        let [ours] =
            medians(5, [&|| seconds(|| Domain::new(&plan).expect("it is within the limit"))]);
        let peer: f64 =
            python("shapely_noding.py", &[path.as_os_str()]).map_or(f64::NAN, |line| parse(&line));
        println!("| {name} | {ours:.2} s | {:.1} |", ours / peer);
    }
}
