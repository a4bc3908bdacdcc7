//! The two constructions beside `spade`, and the counting of coteries beside a plain baseline, all
//! in the thesis's two rooms. Compare the times within each group.

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use ddn::{Domain, Method, Network, Point, Polygon, Shape, VisibilityMatrix};
use spade::{DelaunayTriangulation, Point2, Triangulation};

fn two_rooms() -> Domain {
    let plan = Shape::from(Polygon::rectangle([-1.0, -1.0], [1.0, 1.0]))
        .with_line([[0.0, -1.0], [0.0, -0.1]])
        .with_line([[0.0, 0.1], [0.0, 1.0]]);
    Domain::new(&plan).expect("the plan is valid")
}

fn constructions(criterion: &mut Criterion) {
    let domain = two_rooms();
    for count in [10_000, 100_000] {
        let points: Vec<Point> = domain.random_points(1).take(count).collect();
        let build = |method| Network::with_method(&domain, points.iter().copied(), method);
        let mut group = criterion.benchmark_group(format!("{count} points"));
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        group.bench_function("local", |bencher| bencher.iter(|| build(Method::Local)));
        group.bench_function("spade", |bencher| {
            let copies = || points.iter().map(|point| Point2::new(point.x, point.y)).collect();
            bencher.iter(|| DelaunayTriangulation::<Point2<f64>>::bulk_load(copies()));
        });
        if count == 10_000 {
            group.bench_function("coterie", |bencher| bencher.iter(|| build(Method::Coterie)));
        }
    }
}

/// Tests each pair against the walls until one blocks it, and compares the rows pairwise.
fn baseline_count(walls: &[[Point; 2]], points: &[Point]) -> usize {
    let coord = |point: Point| robust::Coord { x: point.x, y: point.y };
    let straddles = |a, b, c, d| {
        robust::orient2d(coord(a), coord(b), coord(c))
            * robust::orient2d(coord(a), coord(b), coord(d))
            <= 0.0
    };
    let mut rows = vec![vec![true; points.len()]; points.len()];
    for (i, &p) in points.iter().enumerate() {
        for (j, &q) in points[..i].iter().enumerate() {
            let sees = !walls.iter().any(|&[a, b]| straddles(a, b, p, q) && straddles(p, q, a, b));
            (rows[i][j], rows[j][i]) = (sees, sees);
        }
    }
    (0..rows.len()).filter(|&row| !rows[..row].contains(&rows[row])).count()
}

fn coteries(criterion: &mut Criterion) {
    let domain = two_rooms();
    let sides = domain.shape().polygons()[0].outline();
    let mut walls: Vec<[Point; 2]> =
        (0..4).map(|side| [sides[side], sides[(side + 1) % 4]]).collect();
    walls.extend(domain.shape().lines().map(|line| [line[0], line[1]]));
    // Many configurations, so that the processor cannot learn the branches of one.
    let samples: Vec<Vec<Point>> =
        (0..256).map(|seed| domain.random_points(seed).take(100).collect()).collect();
    let count = |points: &[Point]| {
        VisibilityMatrix::new(&domain, points.iter().copied())
            .expect("the points are valid")
            .coteries()
            .count()
    };
    assert!(samples.iter().all(|points| count(points) == baseline_count(&walls, points)));

    let one_thread =
        rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread starts");
    let mut group = criterion.benchmark_group("coteries of 256 x 100 points");
    group.sample_size(20);
    group.bench_function("ddn", |bencher| {
        bencher.iter(|| {
            one_thread.install(|| samples.iter().map(|points| count(points)).sum::<usize>())
        });
    });
    group.bench_function("baseline", |bencher| {
        bencher.iter(|| samples.iter().map(|points| baseline_count(&walls, points)).sum::<usize>());
    });
}

criterion_group!(benches, coteries, constructions);
criterion_main!(benches);
