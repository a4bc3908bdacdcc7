use std::f64::consts::TAU;

use ddn::render::{Color, Figure, Panel};
use ddn::{Domain, Network, Point, Polygon, Shape};
use spade::{DelaunayTriangulation, Point2, Triangulation};

use crate::{medians, on_threads, peak_bytes, plan, seconds, table_header};

const PLANS: [(&str, usize); 4] = [
    ("two-rooms", 100_000),
    ("roundabout", 100_000),
    ("campus-building", 10_000),
    ("streets", 100_000),
];

fn ours(threads: usize, domain: &Domain, points: &[Point]) -> f64 {
    on_threads(threads, || {
        seconds(|| Network::new(domain, points.iter().copied()).expect("the points are valid"))
    })
}

fn spade(points: &[Point]) -> f64 {
    let copies = points.iter().map(|point| Point2::new(point.x, point.y)).collect();
    seconds(|| DelaunayTriangulation::<Point2<f64>>::bulk_load(copies))
}

fn delaunator(points: &[Point]) -> f64 {
    let copies: Vec<_> =
        points.iter().map(|point| delaunator::Point { x: point.x, y: point.y }).collect();
    seconds(|| delaunator::triangulate(&copies))
}

fn uniform(domain: &Domain, count: usize) -> Vec<Point> {
    domain.random_points(1).take(count).collect()
}

/// The median of enough calls in a row to fill a tenth of a second. A lone short call may be over
/// before the system has given a second thread a core.
fn steadily(count: usize, time: impl Fn() -> f64) -> f64 {
    medians((300_000 / count) | 1, [&time])[0]
}

fn ours_steadily(threads: usize, domain: &Domain, points: &[Point]) -> f64 {
    let build = || Network::new(domain, points.iter().copied()).expect("the points are valid");
    on_threads(threads, || steadily(points.len(), || seconds(build)))
}

/// Half the time of two separate networks at once: the best that two threads can do on a machine.
fn side_by_side(domain: &Domain, points: &[Point]) -> f64 {
    std::thread::scope(|scope| {
        let other = scope.spawn(|| ours_steadily(1, domain, points));
        (ours_steadily(1, domain, points) + other.join().expect("it does not panic")) / 4.0
    })
}

pub fn beside_triangulators() {
    table_header(&[
        "Plan, points",
        "Preparation",
        "1 thread, a point",
        "Over `delaunator` (target 1)",
        "Over `spade`",
        "2 threads / 1 (target 0.6)",
        "The same for separate networks",
    ]);
    for (name, count) in PLANS {
        let domain = plan(name);
        let points = uniform(&domain, count);
        let [prepared, spade, delaunator, one, two, separate] = medians(
            15,
            [
                &|| seconds(|| Domain::new(domain.shape())),
                &|| steadily(count, || spade(&points)),
                &|| steadily(count, || delaunator(&points)),
                &|| ours_steadily(1, &domain, &points),
                &|| ours_steadily(2, &domain, &points),
                &|| side_by_side(&domain, &points),
            ],
        );
        println!(
            "| {name}, {count} | {:.2} ms | {:.0} ns | {:.2} | {:.2} | {:.2} | {:.2} |",
            1e3 * prepared,
            1e9 * one / count as f64,
            one / delaunator,
            one / spade,
            two / one,
            separate / one
        );
    }
}

pub fn build_a_million(name: &str) {
    let domain = plan(name);
    ours(2, &domain, &uniform(&domain, 1_000_000));
}

pub fn scaling() {
    const COUNTS: [usize; 7] = [1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
    table_header(&[
        "Plan",
        "1,000,000 points, 2 threads",
        "Growth from 100,000, 1 and 2 threads (target 12)",
        "Peak bytes a point (target 300)",
    ]);
    let mut panel =
        Panel::chart("Time a point, on two threads", "thousands of points", "nanoseconds")
            .logarithmic(true, true);
    let mut draw = |label, times: [f64; 7], color| {
        let each = COUNTS
            .iter()
            .zip(times)
            .map(|(&count, time)| [count as f64 / 1e3, 1e9 * time / count as f64].map(f64::log10));
        panel.series(label, each, color);
    };
    for (index, (name, _)) in PLANS.into_iter().enumerate() {
        let domain = plan(name);
        let points = uniform(&domain, 1_000_000);
        let time = |threads, count: usize| ours_steadily(threads, &domain, &points[..count]);
        let times = COUNTS.map(|count| medians(3, [&|| time(2, count)])[0]);
        let [few, many, few_on_two, many_on_two] = medians(
            7,
            [&|| time(1, 100_000), &|| time(1, 1_000_000), &|| time(2, 100_000), &|| {
                time(2, 1_000_000)
            }],
        );
        let (on_one, bytes) = (many / few, peak_bytes(&["memory-of-network", name]) / 1e6);
        println!(
            "| {name} | {:.0} ms | {on_one:.1}, {:.1} | {bytes:.0} |",
            1e3 * times[6],
            many_on_two / few_on_two
        );
        draw(name, times, Color::of_class(index));
        if index == 3 {
            draw(
                "delaunator, one thread",
                COUNTS.map(|count| {
                    medians(3, [&|| steadily(count, || delaunator(&points[..count]))])[0]
                }),
                Color::MUTED,
            );
        }
    }
    Figure::single(panel)
        .save("docs/figures/scaling.png".as_ref())
        .expect("the plot can be written");
}

/// Makes a domain's points, given how many.
type Layout<'a> = &'a dyn Fn(usize) -> Vec<Point>;

pub fn awkward_inputs() {
    let room = Polygon::rectangle([-1.0, -1.0], [1.0, 1.0]);
    let prepare = |shape: Shape| Domain::new(&shape).expect("the plan is valid");
    let (open, two_rooms) = (prepare(room.clone().into()), plan("two-rooms"));
    let long_wall = prepare(Shape::from(room.clone()).with_line([[-0.95, -0.285], [0.95, 0.285]]));
    let corners = (0..10_000).map(|index| {
        Point::from([index % 100, index / 100].map(|step| f64::from(step) * 0.02 - 0.992))
    });
    let pillar =
        |corner| Polygon::rectangle(corner, corner + Point::new(0.004, 0.004)).outline().to_vec();
    let pillars = prepare(corners.map(pillar).fold(room, Polygon::with_hole).into());

    let along =
        |count: usize| (0..count).map(move |index| 1.8 * (index as f64 + 0.5) / count as f64 - 0.9);
    let grid = |count: usize| {
        let side = count.isqrt() / 2 * 2;
        along(side).flat_map(|x| along(side).map(move |y| Point::new(x, y))).collect()
    };
    let seats = |count: usize| {
        along(20).flat_map(|y| along(count / 20).map(move |x| Point::new(x, y))).collect()
    };
    let line = |count| along(count).map(|x| Point::new(x, 0.3 * x + 0.2)).collect();
    let circle = |count| {
        along(count)
            .map(|turn| (turn * TAU / 1.8).sin_cos())
            .map(|(y, x)| Point::new(x, y) * 0.9)
            .collect()
    };
    let clusters = |count| {
        let centers = uniform(&open, 20).into_iter().cycle();
        open.random_points(2)
            .zip(centers)
            .take(count)
            .map(|(offset, center)| center * 0.9 + offset * 1e-7)
            .collect()
    };
    let pressed = |count| {
        open.random_points(2)
            .take(count)
            .map(|at| Point::new(0.9 * at.x, 0.27 * at.x + 1e-3 * at.y))
            .collect()
    };
    let rows = |count: usize| {
        along(count / 2)
            .flat_map(|x| [-1e-3, 1e-3].map(|gap| Point::new(x, 0.3 * x + gap)))
            .collect()
    };
    let parabola = |count| along(count).map(|x| Point::new(x, x * x - 0.05)).collect();
    let campus = plan("campus-building");
    let across_campus = |points: Vec<Point>| {
        let (min, size) = (campus.bounds().min(), campus.bounds().max() - campus.bounds().min());
        let stretched =
            |at: Point| min + Point::new(size.x * (at.x + 1.0), size.y * (at.y + 1.0)) / 2.0;
        points.into_iter().map(stretched).filter(|&point| campus.contains(point)).collect()
    };
    let along_walls = |count: usize| {
        let sides = along(count / 4).map(|x| (x / 0.9, 0.996));
        let turned = |(x, y): (f64, f64)| [[x, y], [-y, x], [-x, -y], [y, -x]].map(Point::from);
        sides.flat_map(turned).filter(|&point| two_rooms.contains(point)).collect()
    };
    let cases: [(&str, &Domain, Layout<'_>); 13] = [
        ("a full grid, two rooms", &two_rooms, &grid),
        ("one slanted line, two rooms", &two_rooms, &line),
        ("one circle, empty room", &open, &circle),
        ("one circle, two rooms", &two_rooms, &circle),
        ("20 clusters 10⁻⁷ wide, two rooms", &two_rooms, &clusters),
        ("a crowd on both sides of a long wall", &long_wall, &pressed),
        ("a row on each side of a long wall", &long_wall, &rows),
        ("20 rows, two rooms", &two_rooms, &seats),
        ("a row along each outer wall, two rooms", &two_rooms, &along_walls),
        ("a parabola, two rooms", &two_rooms, &parabola),
        ("an ellipse through campus-building", &campus, &|count| across_campus(circle(count))),
        ("20 rows through campus-building", &campus, &|count| across_campus(seats(count))),
        ("uniform among 10,000 pillars", &pillars, &|count| uniform(&pillars, count)),
    ];
    table_header(&[
        "Input",
        "100,000 points, 1 thread",
        "Over uniform points in the two rooms (target 5)",
        "Growth to 400,000",
    ]);
    let usual = uniform(&two_rooms, 100_000);
    for (name, domain, layout) in cases {
        let (few, many) = (layout(100_000), layout(400_000));
        let [usual, few, many] = medians(
            5,
            [&|| ours(1, &two_rooms, &usual), &|| ours(1, domain, &few), &|| {
                ours(1, domain, &many)
            }],
        );
        println!("| {name} | {:.0} ms | {:.1} | {:.1} |", 1e3 * few, few / usual, many / few);
    }
    println!(
        "\nPreparing the 10,000 pillars takes {:.0} ms.",
        1e3 * seconds(|| Domain::new(pillars.shape()))
    );
}

/// The two take turns, each with the median of its own calls.
pub fn from_python() {
    table_header(&[
        "Call, at 100,000 points",
        "Rust",
        "Python / Rust (target 1.1)",
        "SciPy's `Delaunay` / Python",
    ]);
    let (domain, path) = (plan("two-rooms"), crate::data("plans/two-rooms.wkt"));
    let points = uniform(&domain, 100_000);
    let build = || Network::new(&domain, points.iter().copied()).expect("the points are valid");
    let in_rust = |work: &(dyn Fn() + Sync)| medians(15, [&|| on_threads(2, || seconds(work))])[0];
    let in_python = |call: &str| {
        crate::python("python_call.py", &[path.as_os_str(), call.as_ref()])
            .map_or(f64::NAN, |line| crate::parse(&line))
    };
    let scipy = in_python("scipy");
    let calls: [(&str, &(dyn Fn() + Sync)); 2] = [
        ("network", &|| drop(build())),
        ("edges", &|| drop(std::hint::black_box(Vec::from_iter(build().edges())))),
    ];
    for (call, work) in calls {
        let [rust, python] = medians(5, [&|| in_rust(work), &|| in_python(call)]);
        println!(
            "| {call} | {:.1} ms | {:.2} | {:.1} |",
            1e3 * rust,
            python / rust,
            scipy / python
        );
    }
    println!();
    table_header(&["Plan, points", "Over `shull`, on 1 and 2 threads (target 0.7)"]);
    for (name, count) in PLANS {
        let path = crate::data(&format!("plans/{name}.wkt"));
        let ratios =
            crate::python("python_shull.py", &[path.as_os_str(), count.to_string().as_ref()]);
        println!("| {name}, {count} | {} |", ratios.as_deref().unwrap_or("not run"));
    }
}
