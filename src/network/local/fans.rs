//! An index of the vertices with very many spokes.
//!
//! Sites in a row along a wall all join the wall's end, and each would walk that whole fan to learn
//! that nothing lies between the row and the wall. But from any site of the fan's rim, all later
//! ones lie beyond one tangent. So a single test mostly shows that the walk will find nothing.

use std::sync::OnceLock;

use super::SiteMesh;
use super::hulls::Hulls;
use crate::geometry::{Point, cross_of_differences, orient};
use crate::mesh::{Edge, Mesh, Vertex};

const FEWEST_SPOKES: u32 = 24;
/// So many sites are tried one by one before the hulls are asked.
const SHORT_SKIP: usize = 16;

pub(super) struct Fans {
    /// For each half-edge, one more than the number of its run, or zero; and its place there.
    places: Vec<[u32; 2]>,
    /// Each counter-clockwise, and clockwise.
    runs: Vec<[Run; 2]>,
}

/// Consecutive spokes of one hub that end at sites, and take less than a half turn.
struct Run {
    spokes: Vec<Edge>,
    ends: Vec<Point>,
    /// For each end, the next corner of the convex hull of the rest, on the side of the hub.
    tangents: Vec<u32>,
    hulls: OnceLock<Hulls>,
}

impl Fans {
    pub(super) fn new(sites: &SiteMesh) -> Self {
        let mesh = &sites.mesh;
        let mut degrees = vec![0_u32; mesh.vertex_count() as usize];
        mesh.half_edges().for_each(|edge| degrees[mesh.origin(edge) as usize] += 1);
        let mut runs: Vec<Vec<Edge>> = Vec::new();
        for (hub, _) in (0..).zip(degrees).filter(|&(_, degree)| degree >= FEWEST_SPOKES) {
            let mut first: Option<Vertex> = None;
            for spoke in mesh.spokes(hub) {
                let end = mesh.destination(spoke);
                if !sites.is_site(end) {
                    first = None;
                } else if let Some(run) = runs.last_mut()
                    && first.is_some_and(|first| mesh.orient(hub, first, end) > 0.0)
                {
                    run.push(spoke);
                } else {
                    first = Some(end);
                    runs.push(vec![spoke]);
                }
            }
        }
        let mut places = vec![[0; 2]; 4 * mesh.triangle_count() as usize];
        for (number, run) in (1..).zip(&runs) {
            (0..).zip(run).for_each(|(place, &spoke)| places[spoke as usize] = [number, place]);
        }
        let both_ways = |spokes: Vec<Edge>| {
            let backwards = spokes.iter().rev().copied().collect();
            [Run::new(mesh, spokes, 1.0), Run::new(mesh, backwards, -1.0)]
        };
        Self { places, runs: runs.into_iter().map(both_ways).collect() }
    }

    /// The last edge, going on around the destination of `edge`, that is reached past nothing but
    /// sites on or right of the ray from `eye` through `right`.
    #[inline]
    pub(super) fn skip_around_destination(
        &self,
        mesh: &Mesh,
        edge: Edge,
        eye: Point,
        right: Vertex,
    ) -> Edge {
        let run = self.run_at(mesh.twin(edge)).filter(|_| !mesh.is_crossing(right));
        run.map_or(edge, |([run, _], place)| mesh.twin(run.skip(place, eye, mesh.point(right))))
    }

    /// The mirror image of [`Self::skip_around_destination`].
    #[inline]
    pub(super) fn skip_around_origin(
        &self,
        mesh: &Mesh,
        edge: Edge,
        eye: Point,
        left: Vertex,
    ) -> Edge {
        let run = self.run_at(edge).filter(|_| !mesh.is_crossing(left));
        run.map_or(edge, |([_, run], place)| {
            run.skip(run.spokes.len() - 1 - place, mesh.point(left), eye)
        })
    }

    #[inline]
    fn run_at(&self, spoke: Edge) -> Option<(&[Run; 2], usize)> {
        let [number, place] = self.places[spoke as usize].map(|it| it as usize);
        Some((&self.runs[number.checked_sub(1)?], place))
    }
}

impl Run {
    /// `sense` is 1 if the spokes are counter-clockwise, and −1 if not.
    fn new(mesh: &Mesh, spokes: Vec<Edge>, sense: f64) -> Self {
        let ends = Vec::from_iter(spokes.iter().map(|&spoke| mesh.point(mesh.destination(spoke))));
        let last = ends.len() - 1;
        let mut tangents = vec![last as u32; ends.len()];
        for place in (0..last).rev() {
            let mut tangent = place + 1;
            while tangent < last
                && sense * orient(ends[place], ends[tangent], ends[tangents[tangent] as usize])
                    >= 0.0
            {
                tangent = tangents[tangent] as usize;
            }
            tangents[place] = tangent as u32;
        }
        Self { spokes, ends, tangents, hulls: OnceLock::new() }
    }

    /// Goes on from a place while the ends are not left of a line, and returns the last spoke.
    /// The end at that place must not be left of the line, and the hub must be.
    fn skip(&self, place: usize, from: Point, to: Point) -> Edge {
        let Self { spokes, ends, tangents, hulls } = self;
        let last = spokes.len() - 1;
        if place == last
            || cross_of_differences(from, to, ends[place], ends[tangents[place] as usize]) <= 0.0
        {
            return spokes[last];
        }
        let near = place + 1..ends.len().min(place + SHORT_SKIP);
        let first_left = match near.clone().find(|&other| orient(from, to, ends[other]) > 0.0) {
            Some(first_left) => first_left,
            None if near.end == ends.len() => near.end,
            None => hulls.get_or_init(|| Hulls::new(ends)).first_left(ends, near.end, from, to),
        };
        spokes[first_left - 1]
    }
}
