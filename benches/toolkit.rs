//! The figures of `docs/performance.md` for graphs, walking and fields, on one thread.
//!
//!     DDN_DATA=data cargo bench --no-default-features --features peers --bench toolkit [-- SECTION...]

mod common;

use std::hint::black_box;

use ddn::{Domain, Graph, GraphKind, Interpolator, Network, Point, Polygon, Ways};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use common::{medians, on_threads, plan, seconds, table_header};

const PLANS: [&str; 4] = ["offices", "campus-building", "roundabout", "streets"];
const SECTIONS: [(&str, fn()); 4] =
    [("graphs", graphs), ("ways", ways), ("interpolation", interpolation), ("isovists", isovists)];

fn main() {
    let chosen = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    for (name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            println!("\n## {name}\n");
            on_threads(1, section);
        }
    }
}

fn points(domain: &Domain, seed: u64, count: usize) -> Vec<Point> {
    domain.random_points(seed).take(count).collect()
}

fn each<T>(points: &[Point], work: impl Fn(Point) -> T) -> f64 {
    seconds(|| points.iter().for_each(|&point| _ = black_box(work(point)))) / points.len() as f64
}

fn graphs() {
    table_header(&["Plan", "Points", "Network, ms", "Gabriel", "Relative", "6 nearest", "Forest"]);
    for name in PLANS {
        let (domain, mut before) = (plan(name), None::<[f64; 5]>);
        for count in [10_000, 100_000, 1_000_000] {
            let points = points(&domain, 1, count);
            let network = || seconds(|| Network::new(&domain, points.iter().copied()));
            let graph = |kind| seconds(|| Graph::new(&domain, points.iter().copied(), kind));
            let times = medians(
                if count < 1_000_000 { 11 } else { 5 },
                [
                    &network,
                    &|| graph(GraphKind::Gabriel),
                    &|| graph(GraphKind::Relative),
                    &|| graph(GraphKind::Nearest(6)),
                    &|| graph(GraphKind::Tree),
                ],
            );
            let cells = [0, 1, 2, 3, 4].map(|kind| {
                let shown = if kind == 0 { 1e3 * times[0] } else { times[kind] / times[0] };
                let growth = before.map(|before| format!(" (×{:.1})", times[kind] / before[kind]));
                format!("{shown:.1}{}", growth.unwrap_or_default())
            });
            println!("| {name} | {count} | {} |", cells.join(" | "));
            before = Some(times);
        }
    }
}

/// The plan's largest polygon, about the origin and in single precision, which is all that
/// `polyanya` has; and its mesh there, merged and baked.
fn in_single_precision(name: &str) -> (Domain, polyanya::Mesh) {
    let whole = plan(name);
    let middle = (whole.bounds().min() + whole.bounds().max()) / 2.0;
    let largest = whole.shape().polygons().iter().max_by_key(|polygon| polygon.outline().len());
    let largest = largest.expect("the plan has a polygon");
    let ring = |ring: &[Point]| Vec::from_iter(ring.iter().map(|&it| single(it - middle)));
    let (outline, holes) = (ring(largest.outline()), Vec::from_iter(largest.holes().map(ring)));

    let doubles = |ring: &[[f32; 2]]| Vec::from_iter(ring.iter().map(|it| it.map(f64::from)));
    let polygon = holes
        .iter()
        .map(|it| doubles(it))
        .fold(Polygon::new(doubles(&outline)), Polygon::with_hole);
    let mut theirs = polyanya::Triangulation::from_outer_edges(&Vec::from_iter(
        outline.iter().map(|&it| it.into()),
    ));
    holes.iter().for_each(|hole| theirs.add_obstacle(hole.iter().map(|&it| it.into())));
    let mut mesh = theirs.as_navmesh();
    mesh.unbake();
    while mesh.merge_polygons() {}
    mesh.bake();
    (Domain::new(&polygon.into()).expect("the plan is valid"), mesh)
}

fn single(point: Point) -> [f32; 2] {
    [point.x as f32, point.y as f32]
}

fn ways() {
    table_header(&[
        "Plan",
        "Preparing, ms",
        "One way, µs",
        "`polyanya`, µs",
        "Of 2,000 lengths, the same to 1e-4; ours shorter; theirs shorter",
        "1,000 × 1,000, s",
        "Times as fast",
    ]);
    for name in PLANS {
        let (domain, mesh) = in_single_precision(name);
        let ends =
            points(&domain, 1, 4000).into_iter().map(|it| Point::from(single(it).map(f64::from)));
        let ends = Vec::from_iter(ends.filter(|&it| domain.contains(it)));
        let (from, to) = ends.split_at(ends.len() / 2);
        let prepare = || Ways::new(&domain).expect("the plan is within the limits");
        let ways = prepare();
        let ours = |a: Point, b: Point| ways.shortest(a, b).ok().flatten().map(|way| way.length());
        let theirs = |a: Point, b: Point| {
            let [a, b] = [a, b].map(|end| polyanya::Coords::on_mesh(single(end).into()));
            mesh.path(a, b).map(|path| f64::from(path.length))
        };
        let lengths = |find: &dyn Fn(Point, Point) -> Option<f64>| {
            Vec::from_iter(from.iter().zip(to).map(|(&a, &b)| find(a, b).unwrap_or(f64::INFINITY)))
        };
        let pairs = Vec::from_iter(lengths(&ours).into_iter().zip(lengths(&theirs)));
        let shorter = pairs.iter().filter(|(ours, theirs)| ours * 1.0001 < *theirs).count();
        let longer = pairs.iter().filter(|(ours, theirs)| theirs * 1.0001 < *ours).count();
        let [preparing, ours, theirs, matrix] = medians(
            5,
            [
                &|| seconds(prepare),
                &|| seconds(|| lengths(&ours)) / from.len() as f64,
                &|| seconds(|| lengths(&theirs)) / from.len() as f64,
                &|| seconds(|| ways.distances(from[..1000].to_vec(), to[..1000].to_vec())),
            ],
        );
        println!(
            "| {name} | {:.1} | {:.1} | {:.1} | {}; {shorter}; {longer} | {matrix:.2} | {:.0} |",
            1e3 * preparing,
            1e6 * ours,
            1e6 * theirs,
            pairs.len() - shorter - longer,
            1e6 * theirs / matrix
        );
    }
}

struct Sample(Point2<f64>, f64);

impl HasPosition for Sample {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.0
    }
}

/// Probes come row by row, as for a map. That suits `spade`, which starts each search at the last.
fn interpolation() {
    table_header(&["Plan", "Points", "A probe, ns", "Over `spade`", "Greatest difference"]);
    let room =
        Domain::new(&Polygon::rectangle([0.0, 0.0], [100.0, 60.0]).into()).expect("it is valid");
    let value = |at: Point| (0.3 * at.x).sin() + (0.2 * at.y).cos();
    for (name, domain) in [("a convex room", room), ("campus-building", plan("campus-building"))] {
        let grid =
            ddn::Grid::new(&domain, (domain.area() / 200_000.0).sqrt()).expect("it is small");
        let probes = grid.map(|spot| domain.contains(spot).then_some(spot.point));
        let probes = Vec::from_iter(probes.into_iter().flatten());
        for count in [100, 1000, 10_000, 100_000] {
            let sites = points(&domain, 1, count);
            let ours = || {
                let field = Interpolator::new(&domain, sites.iter().map(|&at| (at, value(at))));
                let field = field.expect("the points are valid");
                Vec::from_iter(probes.iter().map(|&at| field.at(at).ok().flatten()))
            };
            let theirs = || {
                let samples = sites.iter().map(|&at| Sample(Point2::new(at.x, at.y), value(at)));
                let mesh = DelaunayTriangulation::<Sample>::bulk_load(samples.collect());
                let mesh = mesh.expect("the points are valid");
                let field = mesh.natural_neighbor();
                let at = |at: &Point| field.interpolate(|it| it.data().1, Point2::new(at.x, at.y));
                Vec::from_iter(probes.iter().map(at))
            };
            let differences =
                ours().into_iter().zip(theirs()).filter_map(|(a, b)| Some((a? - b?).abs()));
            let difference = differences.fold(0.0, f64::max);
            let [ours, theirs] = medians(7, [&|| seconds(ours), &|| seconds(theirs)]);
            let each = 1e9 * ours / probes.len() as f64;
            println!("| {name} | {count} | {each:.0} | {:.2} | {difference:.0e} |", ours / theirs);
        }
    }
}

fn isovists() {
    table_header(&["Plan", "Locating a point, ns", "Its isovist, ns", "Ratio"]);
    for name in PLANS {
        let domain = plan(name);
        let points = points(&domain, 1, 100_000);
        let [locating, isovist] = medians(
            7,
            [&|| each(&points, |at| domain.contains(at)), &|| {
                each(&points, |at| domain.isovist(at))
            }],
        );
        let ratio = isovist / locating;
        println!("| {name} | {:.0} | {:.0} | {ratio:.1} |", 1e9 * locating, 1e9 * isovist);
    }
}
