//! An index of the vertices with very many spokes.
//!
//! Sites in a row along a wall all join the wall's end, and each would walk that whole fan to learn
//! that nothing lies between the row and the wall. With the convex hulls of ever longer stretches
//! of the fan's rim, the walk takes logarithmic time.

use std::collections::HashMap;

use super::SiteMesh;
use crate::geometry::{ExactPoint, Point, cross_of_differences, orient};
use crate::mesh::{Edge, Vertex};

const FEWEST_SPOKES: usize = 64;
/// How many stretches of one level make one of the next.
const BRANCHING: usize = 4;

pub(super) struct Fans {
    fans: Vec<Fan>,
    /// For each spoke of a fan, that fan and its place there.
    places: HashMap<Edge, (u32, u32)>,
}

struct Fan {
    /// Counter-clockwise.
    spokes: Vec<Edge>,
    /// Level `k` has a hull for each `BRANCHING.pow(k + 1)` spokes, or none if one of them ends at a
    /// wall.
    levels: Vec<Vec<Option<Hull>>>,
}

impl Fans {
    pub(super) fn new(sites: &SiteMesh) -> Self {
        let mesh = &sites.mesh;
        let hubs =
            (0..mesh.vertex_count()).filter(|&v| mesh.spokes(v).nth(FEWEST_SPOKES).is_some());
        let fans: Vec<Fan> = hubs.map(|hub| Fan::new(sites, mesh.spokes(hub).collect())).collect();
        let places = (0..).zip(&fans).flat_map(|(number, fan)| {
            (0..).zip(&fan.spokes).map(move |(place, &spoke)| (spoke, (number, place)))
        });
        Self { places: places.collect(), fans }
    }

    /// The last edge, going on around the destination of `edge`, that is reached past nothing but
    /// sites on or right of the ray from `eye` through `right`.
    #[cold]
    pub(super) fn skip_around_destination(
        &self,
        sites: &SiteMesh,
        edge: Edge,
        eye: Point,
        right: Vertex,
    ) -> Edge {
        sites.mesh.twin(self.skip(
            sites,
            sites.mesh.twin(edge),
            true,
            [eye.into(), sites.mesh.exact(right)],
        ))
    }

    /// The mirror image of [`Self::skip_around_destination`].
    #[cold]
    pub(super) fn skip_around_origin(
        &self,
        sites: &SiteMesh,
        edge: Edge,
        eye: Point,
        left: Vertex,
    ) -> Edge {
        self.skip(sites, edge, false, [sites.mesh.exact(left), eye.into()])
    }

    /// Goes on from `spoke` while the spokes end at sites that are not left of the line.
    fn skip(&self, sites: &SiteMesh, spoke: Edge, forwards: bool, line: [ExactPoint; 2]) -> Edge {
        let mesh = &sites.mesh;
        let Some(&(fan, place)) = self.places.get(&spoke) else { return spoke };
        if line.iter().any(|end| end.rational.is_some()) {
            return spoke;
        }
        let (fan, mut place) = (&self.fans[fan as usize], place as usize);
        let [from, to] = line.map(|end| end.rounded);
        loop {
            // The gap between two spokes at which the next stretch starts, or ends.
            let gap = place + usize::from(forwards);
            let stretch = |length: usize| (gap / length).checked_sub(usize::from(!forwards));
            let by_hull = fan.levels.iter().enumerate().rev().find_map(|(level, hulls)| {
                let length = BRANCHING.pow(level as u32 + 1);
                if gap % length != 0 {
                    return None;
                }
                let number = stretch(length)?;
                let Some(Some(hull)) = hulls.get(number) else { return None };
                (!hull.reaches_left_of(from, to)).then_some(length)
            });
            let by_site = || {
                let end = mesh.destination(*fan.spokes.get(stretch(1)?)?);
                (sites.is_site(end) && orient(from, to, mesh.point(end)) <= 0.0).then_some(1)
            };
            match by_hull.or_else(by_site) {
                Some(length) if forwards => place += length,
                Some(length) => place -= length,
                None => return fan.spokes[place],
            }
        }
    }
}

impl Fan {
    fn new(sites: &SiteMesh, spokes: Vec<Edge>) -> Self {
        let site_at = |&spoke: &Edge| {
            let end = sites.mesh.destination(spoke);
            sites.is_site(end).then(|| sites.point(end))
        };
        let shortest = spokes.chunks_exact(BRANCHING);
        let shortest =
            shortest.map(|run| run.iter().map(site_at).collect::<Option<_>>().map(Hull::new));
        let levels =
            std::iter::successors(Some(shortest.collect()), |below: &Vec<Option<Hull>>| {
                let merged = below.chunks_exact(BRANCHING).map(|parts| {
                    let parts: Vec<&Hull> =
                        parts.iter().map(Option::as_ref).collect::<Option<_>>()?;
                    Some(Hull::new(parts.iter().flat_map(|hull| &hull.corners).copied().collect()))
                });
                (below.len() >= BRANCHING).then(|| merged.collect())
            });
        Self { levels: levels.collect(), spokes }
    }
}

/// A convex hull, counter-clockwise from its leftmost corner, which is repeated at the end.
struct Hull {
    corners: Vec<Point>,
    rightmost: usize,
}

impl Hull {
    fn new(mut points: Vec<Point>) -> Self {
        points.sort_by(|a, b| a.lexicographic(*b));
        points.dedup();
        let mut corners: Vec<Point> = Vec::new();
        let add = |corners: &mut Vec<Point>, fixed: usize, point: Point| {
            while matches!(corners[fixed..], [.., a, b] if orient(a, b, point) <= 0.0) {
                corners.pop();
            }
            corners.push(point);
        };
        points.iter().for_each(|&point| add(&mut corners, 0, point));
        let rightmost = corners.len() - 1;
        points.iter().rev().skip(1).for_each(|&point| add(&mut corners, rightmost, point));
        Self { corners, rightmost }
    }

    fn reaches_left_of(&self, from: Point, to: Point) -> bool {
        let (lower, upper) = (&self.corners[..=self.rightmost], &self.corners[self.rightmost..]);
        let chain = if to.x > from.x { upper } else { lower };
        // The chain first gains ground to the left, and then loses it.
        let (mut low, mut high) = (0, chain.len() - 1);
        while low < high {
            let middle = low.midpoint(high);
            if cross_of_differences(from, to, chain[middle], chain[middle + 1]) > 0.0 {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        orient(from, to, chain[low]) > 0.0
    }
}
