//! From triangles back to polygons that are valid by the rules of simple features: no ring touches
//! or crosses itself, and no two overlap.

use foldhash::{HashMap, HashMapExt};

use super::Domain;
use crate::geometry::{Point, Polygon, Shape, signed_area};
use crate::mesh::{self, Edge, Mesh, Triangle, Vertex};

/// A polygon's outline, and then its holes.
pub(crate) type Rings = Vec<Vec<Point>>;

impl Domain {
    /// The same floor as valid polygons, and the thin walls on it as lines.
    pub(crate) fn traced(&self) -> Shape {
        self.mesh().traced(|triangle| self.is_walkable(triangle), |edge| self.mesh().is_wall(edge))
    }
}

impl Mesh {
    /// The chosen triangles as polygons. Of the edges between two of them, those that are
    /// `is_line` are added as lines.
    pub(crate) fn traced(
        &self,
        is_chosen: impl Fn(Triangle) -> bool,
        is_line: impl Fn(Edge) -> bool,
    ) -> Shape {
        let is_border = |edge: Edge| !is_chosen(mesh::triangle_of(self.twin(edge)));
        let mut shape = Shape::new();
        let mut passed = vec![false; 4 * self.triangle_count() as usize];
        for part in self.parts(&is_chosen, |edge| !is_border(edge)) {
            for edge in part.iter().copied().flat_map(mesh::edges_of) {
                if !is_border(edge) && edge < self.twin(edge) && is_line(edge) {
                    shape = shape.with_line([self.segment(edge).from, self.segment(edge).to]);
                }
            }
            shape = shape.with_rings(self.rings_around(&part, is_border, &mut passed));
        }
        shape
    }

    /// The rings of each polygon that triangles of one label form, with that label.
    pub(crate) fn traced_by_label(&self, labels: &[Option<usize>]) -> Vec<(usize, Rings)> {
        let label = |edge: Edge| labels[mesh::triangle_of(edge) as usize];
        let is_border = |edge: Edge| label(edge) != label(self.twin(edge));
        let mut passed = vec![false; 4 * self.triangle_count() as usize];
        let parts = self.parts(|it| labels[it as usize].is_some(), |edge| !is_border(edge));
        let polygons = parts.into_iter().filter_map(|part| {
            Some((labels[part[0] as usize]?, self.rings_around(&part, is_border, &mut passed)))
        });
        polygons.collect()
    }

    fn rings_around(
        &self,
        part: &[Triangle],
        is_border: impl Fn(Edge) -> bool + Copy,
        passed: &mut [bool],
    ) -> Rings {
        let borders = part.iter().copied().flat_map(mesh::edges_of).filter(|&it| is_border(it));
        let rings = borders.flat_map(|edge| loops_of(self.walk_border(edge, is_border, passed)));
        outline_first(rings.map(|ring| ring.into_iter().map(|vertex| self.point(vertex))))
    }

    /// The sets of chosen triangles that hang together across the edges that are `is_open`.
    pub(crate) fn parts(
        &self,
        is_chosen: impl Fn(Triangle) -> bool,
        is_open: impl Fn(Edge) -> bool,
    ) -> Vec<Vec<Triangle>> {
        let mut is_taken = vec![false; self.triangle_count() as usize];
        let mut take = |triangle: Triangle| {
            is_chosen(triangle) && !std::mem::replace(&mut is_taken[triangle as usize], true)
        };
        let mut parts = Vec::new();
        for seed in 0..self.triangle_count() {
            let (mut part, mut next) = (Vec::from_iter(take(seed).then_some(seed)), 0);
            while let Some(&triangle) = part.get(next) {
                let open = mesh::edges_of(triangle).into_iter().filter(|&edge| is_open(edge));
                let beyond = open.map(|edge| mesh::triangle_of(self.twin(edge)));
                part.extend(beyond.filter(|&other| take(other)));
                next += 1;
            }
            parts.extend((!part.is_empty()).then_some(part));
        }
        parts
    }

    /// The vertices along a border, from `edge` round to it again. Empty if it was passed before.
    pub(super) fn walk_border(
        &self,
        mut edge: Edge,
        is_border: impl Fn(Edge) -> bool,
        passed: &mut [bool],
    ) -> Vec<Vertex> {
        let mut walk = Vec::new();
        while !std::mem::replace(&mut passed[edge as usize], true) {
            walk.push(self.origin(edge));
            edge = mesh::next(edge);
            while !is_border(edge) {
                edge = mesh::next(self.twin(edge));
            }
        }
        walk
    }
}

/// A closed walk, cut into loops wherever it comes to a vertex again.
fn loops_of(walk: Vec<Vertex>) -> Vec<Vec<Vertex>> {
    let (mut loops, mut open, mut place_of) = (Vec::new(), Vec::new(), HashMap::new());
    for vertex in walk {
        if let Some(&place) = place_of.get(&vertex) {
            let closed = open.split_off(place);
            closed.iter().for_each(|vertex| _ = place_of.remove(vertex));
            loops.push(closed);
        }
        place_of.insert(vertex, open.len());
        open.push(vertex);
    }
    loops.extend((!open.is_empty()).then_some(open));
    loops
}

/// Rings that rounding has left with no area are dropped.
fn outline_first(rings: impl Iterator<Item = impl Iterator<Item = Point>>) -> Vec<Vec<Point>> {
    let rings = rings.map(|ring| Polygon::new(ring.map(Point::flushed)).outline().to_vec());
    let mut rings: Vec<(f64, Vec<Point>)> = rings.map(|ring| (signed_area(&ring), ring)).collect();
    rings.retain(|(area, _)| *area != 0.0);
    let outline = (0..rings.len()).max_by(|&a, &b| rings[a].0.total_cmp(&rings[b].0));
    outline.into_iter().for_each(|outline| rings[..=outline].rotate_right(1));
    rings.into_iter().map(|(_, ring)| ring).collect()
}
