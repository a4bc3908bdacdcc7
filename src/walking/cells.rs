//! The floor divided by who is nearest on foot.
//!
//! The walls and the borders are triangulated together, and each triangle goes to whoever is nearest
//! to its middle. So the cells fit each other and the floor, whatever rounding did to the borders.

use rayon::prelude::*;

use super::borders::{Beam, Borders, Root, Tracer};
use super::corners::{Corner, Corners};
use super::distance_map::Source;
use super::{DistanceMap, WalkError, Ways};
use crate::domain::{Domain, Rings, Sheet, Window, power_of_two_below};
use crate::geometry::{Point, Polygon, Shape, Spot};
use crate::mesh::{Edge, Triangle, edges_of, next, triangle_of};
use crate::network::invalid_spots;

/// As shares of the plan's size.
const USUAL_TOLERANCE: f64 = 1e-4;
const LEAST_TOLERANCE: f64 = 1e-7;

/// The floor from which one point is the nearest on foot.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct WalkingCell {
    parts: Vec<Shape>,
}

impl WalkingCell {
    /// Its polygons: one shape for each level and each stair that it reaches.
    pub fn parts(&self) -> &[Shape] {
        &self.parts
    }

    /// Its area.
    pub fn area(&self) -> f64 {
        self.parts.iter().fold(0.0, |sum, part| sum + part.oriented_area())
    }
}

impl Ways {
    /// The most points that [`cells`](Self::cells) takes.
    pub const MAX_CELLS: usize = 100_000;

    /// For each point, the floor from which it is the nearest on foot. With exits as the points,
    /// these are their catchments. Floor with no way to any point is in no cell, and nor is floor
    /// within the clearance of a wall.
    ///
    /// Borders behind corners are curved, and are drawn as straight pieces within `tolerance` of
    /// the curve. None stands for [`usual_tolerance`](Self::usual_tolerance).
    ///
    /// ```
    /// # use ddn::{Domain, Polygon, Shape, Ways};
    /// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]))
    ///     .with_line([[3.0, 0.0], [3.0, 5.0]]);
    /// let cells = Ways::new(&Domain::new(&plan)?)?.cells([[2.0, 1.0], [9.0, 1.0]], None)?;
    /// assert!((cells[0].area() + cells[1].area() - 60.0).abs() < 1e-9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a point is not walkable or is given twice, the tolerance is under a ten-millionth of the
    /// plan's size, or a limit is passed.
    pub fn cells(
        &self,
        points: impl IntoIterator<Item = impl Into<Spot>>,
        tolerance: Option<f64>,
    ) -> Result<Vec<WalkingCell>, WalkError> {
        let spots = Vec::from_iter(points.into_iter().map(Into::into));
        let tolerance = tolerance.unwrap_or(self.usual_tolerance());
        let least = self.least_tolerance();
        if !(tolerance >= least && tolerance.is_finite()) {
            return Err(WalkError::InvalidTolerance { tolerance, least });
        }
        if spots.len() > Self::MAX_CELLS {
            return Err(WalkError::TooManyPoints { count: spots.len(), limit: Self::MAX_CELLS });
        }
        if let Some(&(index, fault)) = invalid_spots(&self.domain, &spots).first() {
            return Err(WalkError::source(index, spots[index], fault));
        }
        let mut cells = vec![WalkingCell::default(); spots.len()];
        let Some(corners) = &self.corners else { return Ok(cells) };
        let places = self.places(&spots, WalkError::source)?.into_iter().enumerate();
        let map =
            DistanceMap::of_places(self, places.map(|(index, place)| (place.point, place, index)));
        let division =
            Division::new(corners, &map, tolerance.min(self.domain.bounds().longer_side()));
        for sheet in 0..corners.floor().sheet_count() {
            let mut shapes = vec![Shape::new(); spots.len()];
            for (owner, rings) in division.polygons_on(sheet)? {
                shapes[owner] = std::mem::take(&mut shapes[owner]).with_rings(rings);
            }
            for (cell, shape) in cells.iter_mut().zip(shapes) {
                let is_empty = shape.polygons().is_empty();
                cell.parts.extend((!is_empty).then(|| shape.on(self.domain.level_of(sheet))));
            }
        }
        Ok(cells)
    }

    /// The tolerance of [`cells`](Self::cells) if none is given: a 10,000th of the plan's size.
    pub fn usual_tolerance(&self) -> f64 {
        (USUAL_TOLERANCE * self.domain.bounds().longer_side()).max(self.least_tolerance())
    }

    fn least_tolerance(&self) -> f64 {
        (LEAST_TOLERANCE * self.domain.bounds().longer_side()).max(1e3 * self.domain.rounding())
    }
}

struct Division<'a> {
    corners: &'a Corners,
    map: &'a DistanceMap,
    tolerance: f64,
    roots: Vec<Root>,
    /// By triangle of the floor.
    beams: Vec<Vec<Beam>>,
}

impl<'a> Division<'a> {
    fn new(corners: &'a Corners, map: &'a DistanceMap, tolerance: f64) -> Self {
        let (floor, beams) = (corners.floor(), vec![Vec::new(); map.spans.len()]);
        let mut division = Self { corners, map, tolerance, roots: Vec::new(), beams };
        for &Source { entry, target: owner, .. } in &map.sources {
            let root = Root { point: entry.place.point, distance: entry.lead, owner };
            let visit = division.add_root(root, floor.triangles_at(entry.place));
            floor.look_around(entry.place, visit);
        }
        for (corner, label) in (0 as Corner..).zip(&map.labels) {
            if label.distance.is_finite() && !corners.is_flat(corner) {
                let owner = map.sources[label.from as usize].target;
                let root = Root { point: corners.point(corner), distance: label.distance, owner };
                let visit = division.add_root(root, corners.triangles(corner));
                corners.look_from(corner, visit);
            }
        }
        division
    }

    /// Lights the triangles that a root stands in. Returns what lights those in its view.
    fn add_root(
        &mut self,
        root: Root,
        own: impl Iterator<Item = Triangle>,
    ) -> impl FnMut(Window) -> bool {
        let (mesh, number) = (self.corners.floor().mesh(), self.roots.len() as u32);
        self.roots.push(root);
        own.for_each(|it| {
            self.beams[it as usize].push(Beam { root: number, normals: [Point::ZERO; 2] })
        });
        move |Window { edge, right, left }| {
            let beyond = triangle_of(mesh.twin(edge)) as usize;
            let least = root.distance + mesh.segment(edge).nearest(root.point).distance(root.point);
            let matters = !mesh.is_wall(edge) && least <= *self.map.spans[beyond].end();
            if matters {
                let [right, left] =
                    [right, left].map(|it| (mesh.point(it) - root.point).unit_or_zero());
                self.beams[beyond]
                    .push(Beam { root: number, normals: [right.left(), -left.left()] });
            }
            matters
        }
    }

    /// The polygons of one sheet, as rings, each with its owner.
    fn polygons_on(&self, sheet: Sheet) -> Result<Vec<(usize, Rings)>, WalkError> {
        let floor = self.corners.floor();
        let Some(plain) = floor.sheet(sheet) else { return Ok(Vec::new()) };
        let frame = Polygon::new(plain.bounds().padded(plain.bounds().longer_side()).corners());
        let drawing = plain.walls().fold(Shape::from(frame), Shape::with_line);
        let drawing = self.borders_on(sheet, plain).into_iter().fold(drawing, Shape::with_line);
        let drawn = Domain::from_computed(&drawing).map_err(|_| WalkError::TooIntricate)?;
        let owners = (0..drawn.mesh().triangle_count()).into_par_iter().map(|triangle| {
            let middle = drawn.is_walkable(triangle).then(|| drawn.mesh().middle(triangle))?;
            let place = floor.place_on(middle.flushed(), sheet).ok()?;
            Some(self.map.on_clear_floor(self.corners, place)?.target)
        });
        Ok(drawn.mesh().traced_by_label(&Vec::from_par_iter(owners)))
    }

    fn borders_on(&self, sheet: Sheet, plain: &Domain) -> Vec<Vec<Point>> {
        let (floor, mesh) = (self.corners.floor(), self.corners.floor().mesh());
        let own =
            Vec::from_iter(floor.walkable_triangles().filter(|&it| floor.sheet_of(it) == sheet));
        // A triangle between a chord and its curve may reach three times as far as its middle.
        let tolerance = self.tolerance / 4.0;
        let slack = floor.rounding().max(1e-11 * floor.bounds().longer_side());
        let tracer = Tracer { roots: &self.roots, tolerance, slack };
        let borders = own.par_iter().fold(Borders::default, |mut borders, &triangle| {
            tracer.trace(mesh.corners(triangle), &self.beams[triangle as usize], &mut borders);
            borders
        });
        let mut lines = tracer.draw(borders.reduce(Borders::default, Borders::joined));
        let grain = power_of_two_below((self.tolerance / 256.0).min(1e3 * slack));
        lines.iter_mut().for_each(|line| settle(line, grain, plain));

        let edges = own.par_iter().flat_map_iter(|&triangle| edges_of(triangle));
        let parting = edges.filter(|&edge| self.parts_owners(edge)).map(|edge| mesh.segment(edge));
        lines.par_extend(parting.map(|edge| vec![edge.from, edge.to]));
        lines.retain(|line| line.len() > 1);
        lines
    }

    /// Whether the owner changes at an edge, next to its origin. If the edge of a shadow runs along
    /// it, no triangle sees both owners' roots.
    fn parts_owners(&self, edge: Edge) -> bool {
        let mesh = self.corners.floor().mesh();
        let owner_beside = |spoke: Edge| {
            let (triangle, vertex) = (triangle_of(spoke), mesh.point(mesh.origin(spoke)));
            let inwards = mesh.middle(triangle) - vertex;
            let point = vertex + inwards * (self.tolerance / inwards.length()).min(1.0);
            self.map.in_triangle(self.corners, triangle, point).map(|nearest| nearest.target)
        };
        !mesh.is_wall(edge) && owner_beside(edge) != owner_beside(next(mesh.twin(edge)))
    }
}

/// Rounds a border to a fine grid, so that those that meet share a point, and carries its ends
/// through any wall that they stop just short of.
fn settle(line: &mut Vec<Point>, grain: f64, floor: &Domain) {
    let rounded = |value: f64| (value / grain).round() * grain;
    line.iter_mut().for_each(|it| *it = Point::new(rounded(it.x), rounded(it.y)).flushed());
    line.dedup();
    for _ in 0..2 {
        line.reverse();
        let end = line[line.len() - 1];
        let near =
            floor.place(end).ok().and_then(|it| floor.nearest_walls(it, 4.0 * grain, |_| true));
        if let Some(offset) = near.map(|walls| walls.offsets[0]) {
            line.push((end + offset + offset.unit_or_zero() * (16.0 * grain)).flushed());
        }
    }
}
