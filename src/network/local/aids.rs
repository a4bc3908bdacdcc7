//! When searches have taken long enough to pay for an index. That moment depends on the threads,
//! but the neighbours do not.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::SiteMesh;
use super::carve::Trees;
use super::fans::Fans;
use super::plain::Plain;

/// Searches of fewer steps are not counted.
const LONG_SEARCH: usize = 64;
/// What each aid costs, in steps for each vertex.
const FANS_COST: usize = 8;
const PLAIN_COST: usize = 32;
const TREES_COST: usize = 48;
/// A wall's vertex with more spokes than this faces a row of sites.
const ROW: usize = 128;

#[derive(Default)]
pub(super) struct Aids {
    steps: AtomicUsize,
    is_mostly_in_rows: OnceLock<bool>,
    fans: OnceLock<Fans>,
    plain: OnceLock<Option<Plain>>,
    trees: OnceLock<Option<Trees>>,
}

/// A copy earns its own.
impl Clone for Aids {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl SiteMesh {
    #[inline]
    pub(super) fn count_search(&self, steps: usize) {
        if steps > LONG_SEARCH {
            self.aids.steps.fetch_add(steps, Relaxed);
        }
    }

    #[inline]
    pub(super) fn fans_if_due(&self) -> Option<&Fans> {
        self.has_searched(FANS_COST).then(|| self.aids.fans.get_or_init(|| Fans::new(self)))
    }

    #[inline]
    pub(super) fn plain_if_due(&self) -> Option<&Plain> {
        let is_due =
            self.has_searched(1) && (self.has_searched(PLAIN_COST) || self.is_mostly_in_rows());
        is_due.then(|| self.aids.plain.get_or_init(|| Plain::new(self)).as_ref())?
    }

    #[inline]
    pub(super) fn trees_if_due(&self) -> Option<&Trees> {
        let is_due = self.has_searched(TREES_COST);
        is_due.then(|| self.aids.trees.get_or_init(|| Trees::new(self)).as_ref())?
    }

    #[inline]
    fn has_searched(&self, steps_a_vertex: usize) -> bool {
        self.aids.steps.load(Relaxed) > steps_a_vertex * self.mesh.vertex_count() as usize
    }

    fn is_mostly_in_rows(&self) -> bool {
        *self.aids.is_mostly_in_rows.get_or_init(|| {
            let degrees = (0..self.first_site).map(|corner| self.mesh.spokes(corner).count());
            2 * degrees.filter(|&degree| degree > ROW).sum::<usize>() > self.order.len()
        })
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::super::StarFinder;
    use super::super::carve::Carving;
    use super::super::screened::screened_groups;
    use super::*;
    use crate::domain::Random;
    use crate::network::adjacency::start_at_lowest;
    use crate::{Domain, Level, Point, Polygon, Shape, Stair};

    fn stars(sites: &SiteMesh, steps: usize) -> Vec<Vec<u32>> {
        let star = |rank| {
            sites.aids.steps.store(steps, Relaxed);
            let mut star = StarFinder::default().find(sites, rank).to_vec();
            start_at_lowest(&mut star);
            star
        };
        (0..sites.order.len()).map(star).collect()
    }

    fn mesh_of(walls: &[[Point; 2]], mut points: Vec<Point>) -> SiteMesh {
        let room = Shape::from(Polygon::rectangle([-1.0, -1.0], [1.0, 1.0]));
        let domain = Domain::new(&walls.iter().copied().fold(room, Shape::with_line)).unwrap();
        points.retain(|&point| domain.place(point).is_ok());
        points.sort_by(|a, b| a.lexicographic(*b));
        points.dedup();
        let mut sites = SiteMesh::new(&domain);
        sites.rebuild(&points).unwrap();
        sites
    }

    /// Rows beside walls that may cross: exact, rounded, bent or noisy. Some have a circle too.
    fn seeded_rows(seed: u64) -> SiteMesh {
        let mut random = Random::new(seed, 0);
        let mut signed = || 2.0 * random.fraction() - 1.0;
        let (mut walls, mut points) = (Vec::new(), Vec::new());
        for _ in 0..=seed % 3 {
            let (from, mut to) =
                (Point::new(-0.9, 0.8 * signed()), Point::new(0.9, 0.8 * signed()));
            to.y = if seed.is_multiple_of(7) { from.y } else { to.y };
            walls.push([from, to]);
            let (bend, noise) =
                [(0.0, 0.0), (0.02, 0.0), (-0.02, 0.0), (0.0, 1e-4)][seed as usize % 4];
            for gap in [-0.03, 0.03] {
                let length = 1.0 + 0.1 * signed();
                for share in (0..100).map(|step| 0.5 + length * (f64::from(step) / 100.0 - 0.5)) {
                    let aside = gap + bend * share * share + noise * signed();
                    points.push(from + (to - from) * share + Point::new(0.0, aside));
                }
            }
        }
        let turns =
            (0..200).filter(|_| seed.is_multiple_of(5)).map(|step| f64::from(step) * TAU / 200.0);
        points.extend(turns.map(|turn| Point::new(turn.cos(), turn.sin()) * 0.95));
        mesh_of(&walls, points)
    }

    #[test]
    fn no_aid_changes_a_neighbour() {
        let (mut rescued, mut screened) = (0, 0);
        for seed in 0..84 {
            let mut sites = seeded_rows(seed);
            let unaided = stars(&sites, 0);
            assert_eq!(stars(&sites, 1 << 30), unaided, "all, seed {seed}");
            let plain = sites.plain_if_due().unwrap();
            rescued += sites
                .vertices()
                .filter(|&it| plain.find(&sites, it, &mut StarFinder::default()))
                .count();
            screened += screened_groups(&sites).len();
            (sites.aids.plain, sites.aids.trees) = (None.into(), None.into());
            assert_eq!(stars(&sites, 1 << 30), unaided, "fans, seed {seed}");
        }
        assert!(rescued > 2000 && screened > 10, "{rescued}, {screened}");
    }

    /// From the trees alone; and how many tests that took for each site.
    fn carved(sites: &SiteMesh, starts_adjacent: bool) -> (Vec<Vec<u32>>, usize) {
        let (trees, mut memory, mut tests) = (Trees::new(sites).unwrap(), Carving::default(), 0);
        let stars = Vec::from_iter(sites.vertices().map(|viewer| {
            let adjacent = sites.mesh.spokes(viewer).map(|spoke| sites.mesh.destination(spoke));
            let mut star = Vec::from_iter(adjacent.filter(|_| starts_adjacent));
            if !trees.find(sites, viewer, &mut memory, &mut star) {
                star = StarFinder::default().find(sites, sites.rank(viewer)).to_vec();
            }
            tests += memory.tests.get();
            start_at_lowest(&mut star);
            star
        }));
        (stars, tests / sites.order.len())
    }

    #[test]
    fn the_trees_find_the_neighbours_in_rows_and_among_ties() {
        for seed in 0..84 {
            let sites = seeded_rows(seed);
            assert_eq!(carved(&sites, seed % 2 == 0).0, stars(&sites, 0), "rows, seed {seed}");
        }
        for seed in 0..400 {
            let mut random = Random::new(seed, 1);
            let mut on_grid = || (16.0 * random.fraction()).floor() / 8.0 - 0.875;
            let mut point = || Point::new(on_grid(), on_grid());
            let walls = Vec::from_iter((0..seed % 5).map(|_| [point(), point()]));
            let walls = Vec::from_iter(walls.into_iter().filter(|[from, to]| from != to));
            let points = (0..5 + seed % 7 * 20).map(|_| point());
            let on_diagonal = |it: Point| if seed % 3 == 0 { Point::new(it.x, it.x) } else { it };
            let sites = mesh_of(&walls, points.map(on_diagonal).collect());
            assert_eq!(carved(&sites, seed % 2 == 0).0, stars(&sites, 0), "grid, seed {seed}");
        }
    }

    #[test]
    fn the_trees_find_the_neighbours_up_a_stair() {
        let floor = Polygon::rectangle([0.0, 0.0], [12.0, 6.0]);
        let levels = vec![Level::new("low", floor.clone(), 0.0), Level::new("high", floor, 3.0)];
        let end = |x: f64, level| Shape::new().with_line([[x, 0.0], [x, 2.0]]).on(level);
        let stair =
            Stair::new(Polygon::rectangle([4.0, 0.0], [8.0, 2.0]), [end(4.0, 0), end(8.0, 1)]);
        let domain = Domain::with_levels(levels, vec![stair]).unwrap();
        let row = (1..120).flat_map(|step| [0, 1].map(|level| (f64::from(step) / 10.01, level)));
        let spots =
            row.map(|(x, level)| Point::new(x, 0.5 + 0.2 * x + 0.1 * level as f64).on(level));
        let spots = spots.chain(domain.random_spots(1).take(60));
        let places = Vec::from_iter(spots.filter_map(|spot| domain.place(spot).ok()));
        let mut sites = SiteMesh::new(&domain);
        sites.rebuild_at(&places).unwrap();
        assert_eq!(carved(&sites, false).0, stars(&sites, 0));
    }

    /// That fails for one line or circle, where rounding decides every test. `Plain` serves those.
    #[test]
    fn the_work_for_a_site_hardly_grows_with_its_row() {
        let walls = [-1.0, 1.0].map(|side| [Point::new(0.0, side), Point::new(0.0, 0.1 * side)]);
        let curves: [fn(f64) -> Point; 3] = [
            |t| Point::new(t, t * t - 0.05),
            |t| Point::new(0.9 * (3.4 * t).cos(), 0.6 * (3.4 * t).sin()),
            |t| Point::new((5.0 * t).fract(), (5.0 * t).floor() / 6.0),
        ];
        for curve in curves {
            let [short, long] = [500, 8000].map(|count| {
                let shares = (0..count).map(|step| f64::from(step) / f64::from(count));
                carved(&mesh_of(&walls, shares.map(|it| curve(1.8 * it - 0.9)).collect()), true).1
            });
            assert!(long < 3 * short, "{short} tests, and {long} with 16 times the sites");
        }
    }

    #[test]
    fn a_row_on_each_side_of_a_wall_needs_no_search() {
        let wall = [Point::new(-0.9, -0.27), Point::new(0.9, 0.27)];
        let along = (-400..400).map(|step| f64::from(step) / 500.0);
        let rows = along.flat_map(|x| [-0.01, 0.01].map(|gap| Point::new(x, 0.3 * x + gap)));
        let sites = mesh_of(&[wall], rows.collect());
        let plain = Plain::new(&sites).unwrap();
        assert!(sites.is_mostly_in_rows());
        assert!(sites.vertices().all(|site| plain.find(&sites, site, &mut StarFinder::default())));
    }
}
