//! Random plans on a small lattice, where ties and touching walls are the rule.

use std::collections::BTreeSet;

use ddn::{Domain, Level, Point, Polygon, Shape, Spot, Stair};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::brute_force::{self, Lattice};
use crate::levels::end;

pub const SIDE: i128 = 12;

fn lattice(low: i128, high: i128) -> impl Strategy<Value = Lattice> + Clone {
    [low..=high, low..=high]
}

pub fn point([x, y]: Lattice) -> Point {
    Point::new(x as f64, y as f64)
}

fn sides([a, b, c]: [Lattice; 3]) -> [[Lattice; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

fn covers(triangle: [Lattice; 3], point: Lattice) -> bool {
    let turns = sides(triangle).map(|[a, b]| brute_force::turn(a, b, point));
    !(turns.contains(&1) && turns.contains(&-1))
}

/// A square room whose thin walls and triangular pillars may overlap and poke through its outline.
#[derive(Clone, Debug)]
pub struct Scene {
    pub lines: Vec<[Lattice; 2]>,
    pub pillars: Vec<[Lattice; 3]>,
    pub candidates: Vec<Lattice>,
}

pub fn scenes() -> impl Strategy<Value = Scene> {
    let corner = lattice(-1, SIDE + 1);
    let line = [corner.clone(), corner.clone()].prop_filter("has length", |[a, b]| a != b);
    let pillar = (corner, lattice(-4, 4), lattice(-4, 4))
        .prop_map(|(a, u, v)| [a, [a[0] + u[0], a[1] + u[1]], [a[0] + v[0], a[1] + v[1]]])
        .prop_filter("has area", |&[a, b, c]| brute_force::turn(a, b, c) != 0);
    (vec(line, 0..6), vec(pillar, 0..4), vec(lattice(1, SIDE - 1), 0..50))
        .prop_map(|(lines, pillars, candidates)| Scene { lines, pillars, candidates })
}

impl Scene {
    pub fn shape(&self, place: impl Fn(Lattice) -> Point) -> Shape {
        self.strip([0, SIDE], place)
    }

    pub fn strip(&self, [west, east]: [i128; 2], place: impl Fn(Lattice) -> Point) -> Shape {
        let outline = Polygon::new([[west, 0], [east, 0], [east, SIDE], [west, SIDE]].map(&place));
        let floor =
            self.pillars.iter().fold(outline, |floor, hole| floor.with_hole(hole.map(&place)));
        self.lines.iter().fold(floor.into(), |shape: Shape, line| shape.with_line(line.map(&place)))
    }

    pub fn walls(&self) -> Vec<[Lattice; 2]> {
        self.pillars.iter().copied().flat_map(sides).chain(self.lines.iter().copied()).collect()
    }

    pub fn walls_and_outline(&self) -> Vec<[Lattice; 2]> {
        let corners = [[0, 0], [SIDE, 0], [SIDE, SIDE], [0, SIDE], [0, 0]];
        corners.windows(2).map(|ends| [ends[0], ends[1]]).chain(self.walls()).collect()
    }

    pub fn is_walkable(&self, point: Lattice) -> bool {
        !self.pillars.iter().any(|&pillar| covers(pillar, point))
            && !self.lines.iter().any(|&line| brute_force::on_segment(point, line))
    }

    pub fn sites(&self) -> Vec<Lattice> {
        let mut seen = BTreeSet::new();
        let valid = |&site: &Lattice| self.is_walkable(site) && seen.insert(site);
        self.candidates.iter().copied().filter(valid).collect()
    }

    pub fn points(&self) -> Vec<Point> {
        self.sites().into_iter().map(point).collect()
    }

    /// The candidates that are walkable, repeats and all.
    pub fn repeating_sites(&self) -> Vec<Lattice> {
        self.candidates.iter().copied().filter(|&site| self.is_walkable(site)).collect()
    }

    /// The same floor as two levels, with a stair from `west` to `east`. Both levels have the whole
    /// plan, but only the side that its end opens to is in view from the stair. None if a wall
    /// shuts an end.
    pub fn on_two_levels(
        &self,
        [west, east]: [i128; 2],
        place: impl Fn(Lattice) -> Point + Copy,
    ) -> Option<Domain> {
        let side = |x: i128, level| end(place([x, 0]), place([x, SIDE]), level);
        let levels = ["west", "east"].map(|name| Level::new(name, self.shape(place), 0.0));
        let stair = Stair::new(self.strip([west, east], place), [side(west, 0), side(east, 1)]);
        Domain::with_levels(levels.into(), vec![stair]).ok()
    }
}

/// A level on which a point of [`Scene::on_two_levels`] is part of the joined floor.
pub fn level_of([west, east]: [i128; 2], [x, y]: Lattice) -> usize {
    usize::from(x >= east || (x > west && y % 2 == 0))
}

/// One floor, however it is drawn.
#[derive(Clone, Copy, Debug)]
pub enum Drawing {
    Plain,
    OnMap,
    Levels([i128; 2]),
}

pub fn drawings() -> impl Strategy<Value = Drawing> {
    let levels = [2..6_i128, 6..11].prop_map(Drawing::Levels);
    prop_oneof![Just(Drawing::Plain), Just(Drawing::OnMap), levels]
}

impl Drawing {
    pub fn domain(self, scene: &Scene) -> Option<Domain> {
        match self {
            Self::Levels(cuts) => scene.on_two_levels(cuts, point),
            _ => Domain::new(&scene.shape(|at| self.spot(at).point)).ok(),
        }
    }

    pub fn spot(self, at: Lattice) -> Spot {
        match self {
            Self::Plain => point(at).into(),
            Self::OnMap => (point(at) + Point::new(500_000.0, 5_000_000.0)).into(),
            Self::Levels(cuts) => point(at).on(level_of(cuts, at)),
        }
    }

    /// Random walkable points, on the joined floor only.
    pub fn probes(self, domain: &Domain, seed: u64) -> impl Iterator<Item = Spot> {
        domain.random_spots(seed).filter(move |spot| match self {
            Self::Levels([_, east]) if spot.level == 0 => spot.point.x < east as f64,
            Self::Levels([west, _]) => spot.point.x > west as f64,
            _ => true,
        })
    }

    pub fn spots(self, sites: &[Lattice]) -> Vec<Spot> {
        sites.iter().map(|&at| self.spot(at)).collect()
    }
}

pub fn config(cases: u32) -> ProptestConfig {
    let seeded = ProptestConfig::with_cases(cases);
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..seeded }
}
