//! A sketch by the ring rule, and the signs that the rule has misread it.

use super::doors::door_lines;
use super::overlay::{union, without};
use super::sketch::{Figures, Floor, FloorRule, Sketch};
use super::{Extent, Nearby, SLIVER, Stroke, nested_rings, segments_of, tidied};
use crate::domain::{Domain, DomainError};
use crate::geometry::{Bounds, Polygon, Segment, Shape, ring_edges, signed_area};
use crate::mesh::edges_of;

impl Sketch {
    pub(super) fn by_rings(&self) -> Result<(Floor, RingFit), DomainError> {
        let Figures { strokes, solids } =
            Figures::joined(&[&self.walls, &self.windows, &self.unnamed, &self.fittings]);
        let nested = nested_rings(strokes)?;
        let polygons = nested.polygons().iter().cloned().fold(Shape::new(), Shape::with_polygon);
        let (ground, self_crossing) = match Domain::new(&polygons) {
            Err(DomainError::SelfCrossing { at, .. }) => {
                (Domain::from_computed(&polygons)?, Some(at))
            }
            ground => (ground?, None),
        };
        let is_bare = solids.is_empty() && nested.lines().len() == 0;
        let shape = match union(solids)? {
            Some(solid) => tidied(&without(&ground, &solid)?),
            None => ground.traced(),
        };
        let shape = nested.lines().fold(shape, |shape, line| shape.with_line(line.to_vec()));
        let domain = if is_bare { ground } else { Domain::from_computed(&shape)? };
        let fit = RingFit::new(&domain, &self.walls.strokes);
        let border = Nearby::new(shape.polygons().iter().flat_map(|it| ring_edges(it.outline())));
        let outlines = nested.polygons().iter().filter(|_| nested.lines().len() > 0);
        let outlined = union(outlines.map(|polygon| Polygon::new(polygon.outline().to_vec())))?;
        let is_stray = |line: &Segment| {
            let middle = line.at(0.5).flushed();
            !outlined.as_ref().is_some_and(|it| it.contains(middle))
                && !border.any_within(middle, 0.01)
        };
        let strays: f64 = nested.line_segments().filter(is_stray).map(Segment::length).sum();
        let walls: f64 = domain.walls().map(|[from, to]| from.distance(to)).sum();
        let floor = Floor {
            exits: door_lines(&self.doors).filter(|&door| border.covers(door, 0.1)).collect(),
            reads_unnamed: true,
            reads_fittings: true,
            stray_share: strays / (strays + walls),
            self_crossing,
            ..Floor::new(shape, FloorRule::Rings, domain.area())
        };
        Ok((floor, fit))
    }
}

pub(super) struct RingFit {
    /// Of the parts that are no slivers.
    pub(super) usable_area: f64,
    /// The share of the floor's border that is round slivers, as the bodies of walls are.
    sliver_share: f64,
    /// The share of what is known to be walls that borders no usable floor.
    pub(super) buried_share: f64,
}

impl RingFit {
    pub(super) fn has_slivers(&self) -> bool {
        self.sliver_share >= 0.25
    }

    fn new(floor: &Domain, walls: &[Stroke]) -> Self {
        let mesh = floor.mesh();
        let (mut usable_area, mut slivers, mut usable_border) = (0.0, 0.0, Vec::new());
        for part in floor.rooms() {
            let edges = part.iter().flat_map(|&triangle| edges_of(triangle));
            let border = edges.filter(|&edge| mesh.is_wall(edge)).map(|edge| mesh.segment(edge));
            let extent = Extent {
                area: part.iter().map(|&it| signed_area(&mesh.corners(it))).sum(),
                border: border.clone().map(Segment::length).sum(),
            };
            // A strip reaches far for its area, as a small room with pillars does not.
            let reach = Bounds::around(border.clone().map(|side| side.from));
            let is_strip = reach.is_some_and(|it| it.size().length_squared() > 5.0 * extent.area);
            if extent.width() < SLIVER && is_strip {
                slivers += extent.border;
            } else {
                usable_area += extent.area;
                usable_border.extend(border);
            }
        }
        let usable: f64 = usable_border.iter().map(|side| side.length()).sum();
        let border = Nearby::new(usable_border.into_iter().filter(|_| !walls.is_empty()));
        let lines = || walls.iter().flat_map(|stroke| segments_of(stroke));
        let buried: f64 = lines()
            .filter(|line| !border.any_within(line.at(0.5), 0.01))
            .map(Segment::length)
            .sum();
        let buried_share =
            if buried > 0.0 { buried / lines().map(Segment::length).sum::<f64>() } else { 0.0 };
        Self { usable_area, sliver_share: slivers / (slivers + usable), buried_share }
    }
}
