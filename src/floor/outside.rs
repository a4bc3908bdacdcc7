//! Which triangles among walls are out of doors.
//!
//! The outside floods in from the sheet's margin, through the widest gaps first. At each gap it
//! looks at the pocket behind: all that hangs together by gaps about as wide. A shallow pocket is a
//! recess of the facade, and is flooded. A deep one is a room, and the gap is its doorway.

use petgraph::unionfind::UnionFind;

use super::Nearby;
use super::sheet::Sheet;
use crate::geometry::Segment;
use crate::mesh::{self, Edge, Triangle, triangle_of};

/// A narrower gap is a flaw of the drawing, or the inside of a wall.
pub(super) const NARROWEST: f64 = 0.499;
/// Any gap up to this width may be a doorway.
const WIDEST_PLAIN: f64 = 3.0;
/// So may one up to this, if the room behind it is wider still.
pub(super) const WIDEST: f64 = 8.0;
/// A pocket is a room if its area is this many times the square of its gap.
const ROOMY: f64 = 1.5;
/// Gaps down to this share of its own count as within a pocket, so that a corridor is one.
const ABOUT_AS_WIDE: f64 = 0.9;

pub(super) struct Flood<'a> {
    sheet: &'a Sheet,
    doors: &'a Nearby,
    pockets: UnionFind<Triangle>,
    /// By the triangle that stands for each pocket.
    areas: Vec<f64>,
    states: Vec<State>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd, Ord, Eq)]
enum State {
    Unknown,
    Room,
    Outside,
}

impl<'a> Flood<'a> {
    /// For each triangle, whether it is outside. `nooks` are from [`nook_edges`].
    pub(super) fn outside(sheet: &'a Sheet, nooks: &[bool], doors: &'a Nearby) -> Vec<bool> {
        let triangles = 0..sheet.mesh().triangle_count();
        let state = |it| if sheet.reaches_margin(it) { State::Outside } else { State::Unknown };
        let mut flood = Self {
            sheet,
            doors,
            pockets: UnionFind::new(triangles.len()),
            areas: triangles.clone().map(|triangle| sheet.area(triangle)).collect(),
            states: triangles.clone().map(state).collect(),
        };
        let mut gaps = Vec::new();
        for edge in sheet.triangles().flat_map(mesh::edges_of) {
            if nooks[edge as usize] {
                flood.join(edge);
            } else if !sheet.mesh().is_wall(edge) && edge < sheet.mesh().twin(edge) {
                gaps.extend(Some((sheet.length(edge), edge)).filter(|gap| gap.0 >= NARROWEST));
            }
        }
        gaps.sort_by(|a, b| b.0.total_cmp(&a.0));
        flood.pass(&gaps);
        let mut outside = Vec::from_iter(triangles.map(|it| flood.state(it) == State::Outside));
        shorten_doorways(sheet, &gaps, &mut outside);
        outside
    }

    /// `gaps` has the widest first.
    fn pass(&mut self, gaps: &[(f64, Edge)]) {
        let mut ahead = gaps.iter().peekable();
        for &(width, gap) in gaps {
            // Among gaps that are wider than any doorway, the outside goes first.
            let least = if width > WIDEST { width } else { ABOUT_AS_WIDE * width };
            while let Some(&(_, inner)) = ahead.next_if(|(other, _)| *other >= least) {
                if self.entrance(inner).is_none() {
                    self.join(inner);
                }
            }
            let Some(entrance) = self.entrance(gap) else { continue };
            let pocket = self.pockets.find_mut(triangle_of(entrance)) as usize;
            if self.states[pocket] == State::Room || self.is_doorway(entrance, self.areas[pocket]) {
                self.states[pocket] = State::Room;
            } else {
                self.join(gap);
            }
        }
    }

    /// The inner side of an edge that has the outside on its other side only.
    fn entrance(&mut self, edge: Edge) -> Option<Edge> {
        let sides = [edge, self.sheet.mesh().twin(edge)];
        match sides.map(|side| self.state(triangle_of(side)) == State::Outside) {
            [false, true] => Some(sides[0]),
            [true, false] => Some(sides[1]),
            _ => None,
        }
    }

    fn is_doorway(&self, entrance: Edge, area_behind: f64) -> bool {
        let gap = self.sheet.mesh().segment(entrance);
        let is_roomy = area_behind >= ROOMY * gap.length().powi(2);
        let may_be_door =
            gap.length() <= WIDEST_PLAIN || (gap.length() <= WIDEST && self.widens_behind(gap));
        has_door(self.doors, gap) || (is_roomy && may_be_door)
    }

    /// Whether one can step aside behind both ends of a gap, as one cannot in a yard between wings.
    fn widens_behind(&self, gap: Segment) -> bool {
        let along = gap.vector().unit_or_zero();
        [(gap.from, -along), (gap.to, along)].into_iter().all(|(end, outwards)| {
            let behind = end + along.left();
            self.sheet
                .paper()
                .sees((behind - outwards * 0.5).flushed(), (behind + outwards * 0.3).flushed())
        })
    }

    fn state(&mut self, triangle: Triangle) -> State {
        self.states[self.pockets.find_mut(triangle) as usize]
    }

    fn join(&mut self, edge: Edge) {
        let [a, b] =
            [triangle_of(edge), self.sheet.beyond(edge)].map(|it| self.pockets.find_mut(it));
        if self.pockets.union(a, b) {
            let [a, b, both] = [a, b, self.pockets.find_mut(a)].map(|it| it as usize);
            self.areas[both] = self.areas[a] + self.areas[b];
            self.states[both] = self.states[a].max(self.states[b]);
        }
    }
}

/// Whether a door's symbol lies along a gap.
pub(super) fn has_door(doors: &Nearby, gap: Segment) -> bool {
    let lies_along =
        |at: f64| doors.within(gap.at(at), 0.25).any(|door| super::skew(door, gap) < 0.2);
    [0.5, 0.15, 0.85].into_iter().all(lies_along)
}

/// Lets the outside into each triangle that makes the doorways shorter by that.
fn shorten_doorways(sheet: &Sheet, gaps: &[(f64, Edge)], outside: &mut [bool]) {
    let sides = gaps.iter().flat_map(|&(_, edge)| [triangle_of(edge), sheet.beyond(edge)]);
    let mut pending: Vec<Triangle> = sides.collect();
    while let Some(triangle) = pending.pop() {
        let open = mesh::edges_of(triangle).into_iter().filter(|&edge| !sheet.mesh().is_wall(edge));
        let gain = |edge: Edge| {
            if outside[sheet.beyond(edge) as usize] {
                sheet.length(edge)
            } else {
                -sheet.length(edge)
            }
        };
        if !outside[triangle as usize] && open.clone().map(gain).sum::<f64>() > 1e-3 {
            outside[triangle as usize] = true;
            pending.extend(open.map(|edge| sheet.beyond(edge)));
        }
    }
}

/// For each half-edge, whether it only cuts off a corner or a shallow niche. However short such an
/// edge is, what is behind it belongs to what is before it.
pub(super) fn nook_edges(sheet: &Sheet) -> Vec<bool> {
    let mesh = sheet.mesh();
    let mut is_nook = vec![false; 4 * mesh.triangle_count() as usize];
    let mut areas = Vec::from_iter((0..mesh.triangle_count()).map(|triangle| sheet.area(triangle)));
    let mut pending: Vec<Triangle> = sheet.triangles().collect();
    while let Some(triangle) = pending.pop() {
        let mut open = mesh::edges_of(triangle)
            .into_iter()
            .filter(|&edge| !mesh.is_wall(edge) && !is_nook[edge as usize]);
        if let (Some(mouth), None) = (open.next(), open.next())
            && areas[triangle as usize] <= sheet.length(mouth).powi(2) / 2.0
        {
            is_nook[mouth as usize] = true;
            is_nook[mesh.twin(mouth) as usize] = true;
            areas[sheet.beyond(mouth) as usize] += areas[triangle as usize];
            pending.push(sheet.beyond(mouth));
        }
    }
    is_nook
}
