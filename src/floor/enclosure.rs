//! The floor that walls enclose, as an architect draws them.
//!
//! Doorways to the outside and narrow gaps are closed. That parts the sheet into regions, each of
//! which is a floor, the body of a wall, or something that stands on a floor.

use super::outside::{Flood, NARROWEST, WIDEST, has_door, nook_edges};
use super::sheet::Sheet;
use super::tidy::{chains, tidied};
use super::weld::weld;
use super::{Extent, Nearby, SLIVER, Stroke, segments_of};
use crate::domain::{Domain, DomainError};
use crate::geometry::{Segment, Shape};
use crate::mesh::{self, Edge, Triangle, triangle_of};

/// A gap between two thin walls is closed if it is less than this.
const CRACK: f64 = 0.2;
/// A gap to the outside with no door's symbol is an exit if it is this wide.
const NARROWEST_EXIT: f64 = 0.6;
/// The largest porch, in square metres.
const PORCH_AREA: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Outside,
    Floor,
    Body,
    Obstacle,
}

pub(super) struct Enclosure<'a> {
    sheet: Sheet,
    doors: &'a Nearby,
    nooks: Vec<bool>,
    /// By triangle.
    kinds: Vec<Kind>,
}

impl<'a> Enclosure<'a> {
    /// `walls` must have the borders of `solid`.
    pub(super) fn new(
        mut walls: Vec<Stroke>,
        solid: Option<&Domain>,
        doors: &'a Nearby,
    ) -> Result<Self, DomainError> {
        weld(&mut walls, 1e-3);
        let sheet = Sheet::new(walls)?.with_edges_across(WIDEST)?;
        let nooks = nook_edges(&sheet);
        let outside = Flood::outside(&sheet, &nooks, doors);
        let kinds = outside.into_iter().map(|it| if it { Kind::Outside } else { Kind::Floor });
        let mut enclosure = Self { kinds: kinds.collect(), sheet, doors, nooks };
        enclosure.find_solids(solid);
        enclosure.clear_crannies(solid);
        Ok(enclosure)
    }

    fn kind(&self, triangle: Triangle) -> Kind {
        self.kinds[triangle as usize]
    }

    fn kind_beyond(&self, edge: Edge) -> Kind {
        self.kind(self.sheet.beyond(edge))
    }

    /// Whether an edge is within one region.
    fn is_open(&self, edge: Edge) -> bool {
        let is_gap = self.nooks[edge as usize] || self.sheet.length(edge) >= NARROWEST;
        is_gap && !self.sheet.mesh().is_wall(edge) && self.kind_beyond(edge) != Kind::Outside
    }

    /// Whether an edge of a region leads out of doors.
    fn is_exit(&self, edge: Edge) -> bool {
        if self.kind_beyond(edge) != Kind::Outside || self.sheet.mesh().is_wall(edge) {
            return false;
        }
        let gap = self.sheet.mesh().segment(edge);
        gap.length() >= if has_door(self.doors, gap) { NARROWEST } else { NARROWEST_EXIT }
    }

    fn regions(&self, is_open: impl Fn(Edge) -> bool) -> Vec<Vec<Triangle>> {
        self.sheet.mesh().parts(|triangle| self.kind(triangle) == Kind::Floor, is_open)
    }

    fn find_solids(&mut self, solid: Option<&Domain>) {
        let mut areas = vec![0.0; self.kinds.len()];
        let mut sealed = Vec::new();
        for region in self.regions(|edge| self.is_open(edge)) {
            let extent = self.sheet.extent(&region, |edge| self.is_open(edge));
            let is_filled = solid.is_some_and(|solid| solid.contains(self.sheet.point_in(&region)));
            let has_exit = edges_of(&region).any(|edge| self.is_exit(edge));
            region.iter().for_each(|&triangle| areas[triangle as usize] = extent.area);
            if is_filled || extent.width() < SLIVER || (!has_exit && is_masonry(extent)) {
                self.mark(&region, Kind::Body);
            } else if !has_exit {
                sealed.push(region);
            }
        }
        // A room has a wall's body or the outside beside it. What has only a larger floor stands on it.
        sealed.retain(|region| {
            let lines = || edges_of(region).filter(|&edge| self.sheet.mesh().is_wall(edge));
            let area = areas[region[0] as usize];
            let by_larger = lines().filter(|&edge| {
                self.kind_beyond(edge) == Kind::Floor
                    && areas[self.sheet.beyond(edge) as usize] > area
            });
            let by_wall = lines().filter(|&edge| self.kind_beyond(edge) != Kind::Floor);
            self.length_of(by_larger) > 3.0 * self.length_of(by_wall)
        });
        sealed.iter().for_each(|region| self.mark(region, Kind::Obstacle));
    }

    /// What lies between a column and the wall beside it is narrow, but no body: much of it is open.
    fn clear_crannies(&mut self, solid: Option<&Domain>) {
        let mesh = self.sheet.mesh();
        let mut crannies = mesh.parts(|it| self.kind(it) == Kind::Body, |edge| !mesh.is_wall(edge));
        crannies.retain(|part| {
            let (lines, gaps): (Vec<_>, Vec<_>) =
                edges_of(part).partition(|&edge| mesh.is_wall(edge));
            let mouths = gaps.iter().copied().filter(|&edge| self.kind_beyond(edge) == Kind::Floor);
            self.length_of(mouths) > self.length_of(lines.into_iter()) / 3.0
                && !gaps
                    .into_iter()
                    .any(|edge| self.is_crack(edge) || self.kind_beyond(edge) == Kind::Outside)
                && !solid.is_some_and(|solid| solid.contains(self.sheet.point_in(part)))
        });
        crannies.iter().for_each(|part| self.mark(part, Kind::Floor));
    }

    fn is_crack(&self, edge: Edge) -> bool {
        self.sheet.length(edge) < CRACK && !self.nooks[edge as usize]
    }

    fn mark(&mut self, region: &[Triangle], kind: Kind) {
        region.iter().for_each(|&triangle| self.kinds[triangle as usize] = kind);
    }

    fn length_of(&self, edges: impl Iterator<Item = Edge>) -> f64 {
        edges.map(|edge| self.sheet.length(edge)).sum()
    }

    fn floor_edges(&self) -> impl Iterator<Item = Edge> {
        self.sheet.triangles().filter(|&it| self.kind(it) == Kind::Floor).flat_map(mesh::edges_of)
    }

    pub(super) fn area(&self) -> f64 {
        let floor = self.sheet.triangles().filter(|&triangle| self.kind(triangle) == Kind::Floor);
        floor.map(|triangle| self.sheet.area(triangle)).sum()
    }

    pub(super) fn shape(&self) -> Shape {
        let is_thin_wall = |edge: Edge| self.sheet.mesh().is_wall(edge) || self.is_crack(edge);
        tidied(&self.sheet.mesh().traced(|it| self.kind(it) == Kind::Floor, is_thin_wall))
    }

    /// The doorways to the outside.
    pub(super) fn exits(&self) -> Vec<Segment> {
        let exits = self.floor_edges().filter(|&edge| self.is_exit(edge));
        exits.map(|edge| self.sheet.mesh().segment(edge)).collect()
    }

    /// Whether most lines are the faces of walls that have a thickness.
    fn has_thick_walls(&self) -> bool {
        let faces = self.sheet.lines().filter(|&line| self.is_face(line));
        self.length_of(faces) > 0.7 * self.length_of(self.sheet.lines())
    }

    fn is_face(&self, line: Edge) -> bool {
        [self.kind(triangle_of(line)), self.kind_beyond(line)].contains(&Kind::Body)
    }

    /// The share of the walls that are nowhere near the floor.
    pub(super) fn stray_share(&self) -> f64 {
        let border = self.floor_edges().filter(|&edge| !self.is_open(edge));
        let border = Nearby::new(border.map(|edge| self.sheet.mesh().segment(edge)));
        // Among thick walls, a single line out of doors is a kerb or a dimension.
        let is_thick = self.has_thick_walls();
        let walls = || self.sheet.lines().filter(|&line| !is_thick || self.is_face(line));
        let strays = walls()
            .filter(|&line| !border.any_within(self.sheet.mesh().segment(line).at(0.5), 1.0));
        self.length_of(strays) / self.length_of(walls())
    }

    /// Among thick walls, a single line round a small place before a door is the edge of a porch
    /// or a terrace. This gives the longest such line of each.
    pub(super) fn porch_edges(&self) -> Vec<Segment> {
        if !self.has_thick_walls() {
            return Vec::new();
        }
        let mesh = self.sheet.mesh();
        let is_door = |edge: Edge| self.is_open(edge) && has_door(self.doors, mesh.segment(edge));
        let is_within = |edge: Edge| self.is_open(edge) && !is_door(edge);
        let porches = self.regions(is_within).into_iter().filter_map(|region| {
            let extent = self.sheet.extent(&region, is_within);
            let thin = || {
                edges_of(&region)
                    .filter(|&edge| mesh.is_wall(edge) && self.kind_beyond(edge) == Kind::Outside)
            };
            let is_porch = extent.area <= PORCH_AREA
                && self.length_of(thin()) >= extent.border / 4.0
                && edges_of(&region).any(is_door);
            let runs =
                is_porch.then(|| chains(thin().map(|edge| mesh.segment(edge)), |_| false))?;
            let sides = runs.iter().flat_map(|run| segments_of(run));
            sides.max_by(|a, b| a.length().total_cmp(&b.length()))
        });
        porches.filter(|edge| edge.length() >= NARROWEST_EXIT).collect()
    }
}

fn edges_of(region: &[Triangle]) -> impl Iterator<Item = Edge> {
    region.iter().flat_map(|&triangle| mesh::edges_of(triangle))
}

/// Whether a region with no way in is too small or too slender to be a room.
fn is_masonry(extent: Extent) -> bool {
    let is_long = extent.border.powi(2) > 60.0 * extent.area;
    extent.area < 1.5 || extent.width() < 0.6 || (extent.width() < 1.2 && is_long)
}
