use ddn::companions::voronoi::{Diagram, Metric, Norm, VoronoiError};
use ddn::{Domain, Network, Point, Polygon, Shape};

const TOLERANCE: f64 = 0.01;

fn square() -> Domain {
    Domain::new(&Polygon::rectangle([0.0, 0.0], [1.0, 1.0]).into()).unwrap()
}

fn distance_to(points: &[Point], at: Point) -> f64 {
    points.iter().map(|point| point.distance(at)).fold(f64::INFINITY, f64::min)
}

/// Each set must lie within `reach` of the other.
#[track_caller]
fn assert_alike(diagram: &Diagram, truth: &[Point], reach: f64) {
    let found = Vec::from_iter(diagram.edge_points().map(|(at, _)| at));
    assert!(found.len() > 100 && found.iter().all(|&at| distance_to(truth, at) <= reach));
    assert!(truth.iter().all(|&at| distance_to(&found, at) <= reach));
}

#[test]
fn euclidean_edges_lie_on_the_exact_diagram_and_cover_it() {
    let domain = square();
    let in_a_row = (1..6)
        .map(|step| Point::new(0.5 + 0.003 * f64::from(step), 0.5 + 1e-4 * f64::from(step * step)));
    for sites in [Vec::from_iter(domain.random_points(1).take(25)), Vec::from_iter(in_a_row)] {
        let (network, mut exact) = (Network::new(&domain, sites.clone()).unwrap(), Vec::new());
        for cell in (0..sites.len()).map(|index| Vec::from_iter(network.cell(index).vertices())) {
            for (&from, &to) in cell.iter().zip(cell.iter().cycle().skip(1)) {
                let is_inner = <[f64; 2]>::from((from + to) / 2.0)
                    .iter()
                    .all(|along| (along - 0.5).abs() < 0.5 - 1e-9);
                let count = (from.distance(to) * 4.0 / TOLERANCE).ceil();
                exact.extend(
                    (0..=count as u32)
                        .filter(|_| is_inner)
                        .map(|step| from + (to - from) * (f64::from(step) / count)),
                );
            }
        }
        assert_alike(
            &Diagram::new(&domain, sites, &Norm::euclidean(), TOLERANCE).unwrap(),
            &exact,
            0.8 * TOLERANCE,
        );
    }
}

fn assert_like_a_raster(metric: &impl Metric) {
    const PIXELS: usize = 400;
    let sites = Vec::from_iter(square().random_points(2).take(12));
    let center = |pixel: usize| {
        Point::from([pixel % PIXELS, pixel / PIXELS].map(|step| step as f64 / (PIXELS - 1) as f64))
    };
    let nearest = |at| {
        (0..sites.len())
            .min_by(|&a, &b| {
                metric.distance(sites[a], at).total_cmp(&metric.distance(sites[b], at))
            })
            .unwrap()
    };
    let raster = Vec::from_iter((0..PIXELS * PIXELS).map(|pixel| nearest(center(pixel))));
    let differs =
        |pixel: usize, other: usize| raster.get(other).is_some_and(|&site| site != raster[pixel]);
    let edges = (0..raster.len()).filter(|&pixel| {
        differs(pixel, pixel + PIXELS) || ((pixel + 1) % PIXELS > 0 && differs(pixel, pixel + 1))
    });
    let diagram = Diagram::new(&square(), sites.clone(), metric, TOLERANCE).unwrap();
    assert_alike(&diagram, &Vec::from_iter(edges.map(center)), TOLERANCE);
    for (site, cell) in diagram.cells().enumerate() {
        let ring = cell.outline();
        let area: f64 = ring
            .iter()
            .zip(ring.iter().cycle().skip(1))
            .map(|(a, b)| (a.x * b.y - a.y * b.x) / 2.0)
            .sum();
        assert!(
            (area
                - raster.iter().filter(|&&owner| owner == site).count() as f64
                    / raster.len() as f64)
                .abs()
                < 2e-3
        );
    }
}

#[test]
fn other_metrics_agree_with_a_fine_raster() {
    for norm in
        [Norm::p(1.0), Norm::p(4.0), Norm::p(f64::INFINITY), Norm::euclidean().stretched(3.0, 0.5)]
    {
        assert_like_a_raster(&norm);
    }
    // The chord between two points of a bowl.
    let lifted = |at: Point| 0.5 * (at.x * at.x + at.y * at.y);
    assert_like_a_raster(&|a: Point, b: Point| a.distance(b).hypot(lifted(a) - lifted(b)));
}

#[test]
fn what_rays_cannot_draw_is_refused() {
    let sites = [[0.3, 0.5], [0.6, 0.5]];
    let metrics: [fn(Point, Point) -> f64; 7] = [
        |a, b| a.distance(b).min(0.1),
        |a, b| (a.x - b.x).abs(),
        |a, b| a.distance(b).powi(2),
        |a, b| a.distance(b) + f64::from(a != b),
        |_, _| f64::NAN,
        |a, b| Norm::p(0.5).distance(a, b),
        |a, b| Norm::euclidean().stretched(1e4, 0.0).distance(a, b),
    ];
    for (index, metric) in metrics.iter().enumerate() {
        assert!(
            matches!(
                Diagram::new(&square(), sites, metric, TOLERANCE),
                Err(VoronoiError::IllConditioned { .. })
            ),
            "{index}"
        );
    }
    let weighted = |a: Point, b: Point| a.distance(b) * if a.x > 0.5 { 4.0 } else { 1.0 };
    assert!(matches!(
        Diagram::new(&square(), sites, &weighted, TOLERANCE),
        Err(VoronoiError::NotStarShaped { site: 0, .. })
    ));
    assert!(matches!(
        Diagram::new(&square(), sites, &Norm::euclidean(), 0.0),
        Err(VoronoiError::Tolerance { .. })
    ));
    let walled =
        Domain::new(&Shape::clone(square().shape()).with_line([[0.5, 0.0], [0.5, 0.2]])).unwrap();
    assert_eq!(
        Diagram::new(&walled, sites, &Norm::euclidean(), TOLERANCE).unwrap_err(),
        VoronoiError::NotConvex
    );
}

/// In the 1-norm, a whole quadrant is equally far from all sites on a diagonal.
#[test]
fn a_region_of_threefold_ties_goes_to_the_earliest_site() {
    let corner = Point::new(5e5, 5.7e6);
    let room =
        Domain::new(&Polygon::rectangle(corner, corner + [10.0, 10.0].into()).into()).unwrap();
    let sites = [3.0, 5.0, 7.0, 4.0].map(|along| corner + Point::new(along, along));
    let diagram = Diagram::new(&room, sites, &Norm::p(1.0), 0.02).unwrap();
    let area: f64 = diagram.cells().map(|cell| Domain::new(&cell.into()).unwrap().area()).sum();
    assert!((area - 100.0).abs() < 0.2, "{area}");
}
