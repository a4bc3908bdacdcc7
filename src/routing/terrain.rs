//! The free space in small triangles. Its border is that of the shortest paths, so a gap is open or
//! shut for both alike, however it is turned.

use std::num::NonZero;

use super::free_space::{assemble, nearest_entry, shapes_by_sheet};
use crate::domain::{Domain, Hints, Place, Sheet};
use crate::geometry::{Point, Polygon, Shape, ring_edges};
use crate::mesh::{Location, Mesh, Run, Triangle, Vertex, hilbert_order, triangle_of};

/// On a larger floor the triangles grow, so that there are about this many vertices.
const MOST_VERTICES: f64 = 20_000.0;
/// In sides of a triangle: how far the lattice keeps from the border. A vertex in the middle of a
/// door for two would draw people into single file.
const MARGIN: f64 = 0.7;
/// In sides of a triangle: a seam has vertices at least this far apart, for the same reason.
const SEAM_PIECE: f64 = 1.5;
/// The height of an equilateral triangle with sides of 1.
const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;

pub(crate) struct Terrain {
    free: Domain,
    /// The loose mesh of `free`, with a lattice added.
    pub(super) mesh: Mesh,
    /// By sheet.
    hints: Vec<Option<Hints>>,
    clearance: f64,
    /// The side of a triangle.
    pub(crate) spacing: f64,
    /// Vertex `v` has the far sides of its triangles from `starts[v]` to `starts[v + 1]`.
    starts: Vec<u32>,
    far_sides: Vec<[Vertex; 2]>,
    /// For each vertex, the area of its triangles.
    pub(super) areas: Vec<f64>,
    /// For each vertex that has any, where it is in the domain.
    pub(super) places: Vec<Option<Place>>,
}

/// Where a walker was last found.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TerrainHint {
    triangle: Option<NonZero<Triangle>>,
    /// Those of a walkable triangle, or all alike. Most steps then need not read the mesh's edges,
    /// which no cache holds.
    corners: [Vertex; 3],
}

/// A point, as the corners of its triangle with their weights.
pub(super) type Blend = [(usize, f64); 3];

impl Terrain {
    /// None if no floor is `clearance` from the walls.
    pub(crate) fn new(domain: &Domain, clearance: f64, least_spacing: f64) -> Option<Self> {
        let shapes = shapes_by_sheet(domain, clearance);
        let coarse = assemble(domain, shapes.clone(), clearance, f64::INFINITY)?;
        let border: f64 = coarse.walls().map(|[from, to]| from.distance(to)).sum();
        let by_area = (coarse.area() / ROW_HEIGHT / MOST_VERTICES).sqrt();
        let spacing = least_spacing.max(by_area).max(border / MOST_VERTICES);
        let shapes = shapes.iter().map(|shape| with_short_sides(shape, spacing));
        let free = assemble(domain, shapes.collect(), clearance, SEAM_PIECE * spacing)?;
        let (mesh, sheets) = with_lattice(&free, spacing)?;
        let sewn = mesh.clone();
        sewn.sew(free.surface().map_or(&[], |surface| surface.hems()));

        let (mut starts, mut far_sides, mut areas) = (vec![0], Vec::new(), Vec::new());
        for vertex in 0..sewn.vertex_count() {
            let mut area = 0.0;
            for spoke in sewn.spokes(vertex).filter(|&spoke| free.is_walkable(triangle_of(spoke))) {
                let side = [sewn.destination(spoke), sewn.apex(spoke)];
                area += sewn.orient(vertex, side[0], side[1]).abs() / 2.0;
                far_sides.push(side);
            }
            starts.push(far_sides.len() as u32);
            areas.push(area);
        }
        let places = (0..).zip(sheets.iter().zip(&areas)).map(|(vertex, (&sheet, &area))| {
            (area > 0.0).then(|| domain.place_about(mesh.point(vertex), sheet))?
        });
        let hints = (0..free.sheet_count()).map(|sheet| {
            let bounds = free.sheet(sheet)?.bounds();
            let count = 2 * sheets.iter().filter(|&&own| own == sheet).count();
            Some(Hints::of_sheet(&mesh, bounds, free.first_triangle(sheet)?, count))
        });
        let (places, hints) = (places.collect(), hints.collect());
        Some(Self { free, mesh, hints, clearance, spacing, starts, far_sides, areas, places })
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.areas.len()
    }

    /// The other two corners of each walkable triangle at a vertex.
    #[inline]
    pub(super) fn far_sides(&self, vertex: usize) -> &[[Vertex; 2]] {
        &self.far_sides[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }

    /// Somebody in the margin along a wall counts as on its edge. None for somebody in a nook.
    #[inline(always)]
    pub(super) fn blend(
        &self,
        (point, sheet): (Point, Sheet),
        hint: &mut TerrainHint,
    ) -> Option<Blend> {
        if self.mesh.surely_encloses(hint.corners, point.into()) {
            self.weights(point, hint.corners)
        } else {
            self.blend_anew((point, sheet), hint)
        }
    }

    #[inline(never)]
    fn blend_anew(&self, (point, sheet): (Point, Sheet), hint: &mut TerrainHint) -> Option<Blend> {
        let bounds = self.free.sheet(sheet)?.bounds();
        if !bounds.padded(self.clearance.min(bounds.longer_side())).contains(point) {
            return None;
        }
        let hints = self.hints[sheet as usize].as_ref()?;
        let location = self
            .mesh
            .locate(point.into(), hint.triangle.map_or_else(|| hints.near(point), NonZero::get));
        hint.triangle = NonZero::new(location.triangle());
        let (point, triangle) = match location {
            Location::AtCorner(_) => return None,
            _ if self.free.is_walkable(location.triangle()) => (point, location.triangle()),
            Location::OnEdge(edge) if self.mesh.is_wall(edge) => {
                (point, triangle_of(self.mesh.twin(edge)))
            }
            // Outside the free space, the two meshes are the same.
            _ => {
                let (entry, edge) = nearest_entry(&self.free, Place { point, location, sheet })?;
                // Free space behind a wall is at least a clearance away.
                if entry.distance(point) >= self.clearance {
                    return None;
                }
                (entry, triangle_of(self.mesh.twin(edge)))
            }
        };
        hint.corners = self.mesh.corner_vertices(triangle);
        self.weights(point, hint.corners)
    }

    #[inline(always)]
    fn weights(&self, point: Point, vertices: [Vertex; 3]) -> Option<Blend> {
        let [a, b, c] = vertices.map(|vertex| self.mesh.point(vertex) - point);
        let areas = [b.cross(c), c.cross(a), a.cross(b)].map(|area| area.max(0.0));
        let whole = areas[0] + areas[1] + areas[2];
        (whole > 0.0)
            .then(|| [0, 1, 2].map(|corner| (vertices[corner] as usize, areas[corner] / whole)))
    }
}

fn with_short_sides(shape: &Shape, spacing: f64) -> Shape {
    let divided = |ring: &[Point]| -> Vec<Point> {
        let points = ring_edges(ring).flat_map(|side| {
            let count = (side.length() / spacing).round().max(1.0);
            (0..count as usize).map(move |piece| side.at(piece as f64 / count).flushed())
        });
        points.collect()
    };
    let polygons = shape.polygons().iter().map(|polygon| {
        polygon
            .holes()
            .map(divided)
            .fold(Polygon::new(divided(polygon.outline())), Polygon::with_hole)
    });
    polygons.fold(Shape::new(), Shape::with_polygon)
}

/// The loose mesh of the free space with a lattice added, and the sheet of each vertex.
fn with_lattice(free: &Domain, spacing: f64) -> Option<(Mesh, Vec<Sheet>)> {
    let base = free.loose_mesh();
    let sheet_at = |vertex| base.spokes(vertex).next().map(|it| free.sheet_of(triangle_of(it)));
    let mut sheets: Vec<Sheet> = (0..base.vertex_count()).map(sheet_at).collect::<Option<_>>()?;
    let (mut sites, mut runs) = (Vec::new(), Vec::new());
    for (sheet, plain) in (0..free.sheet_count()).filter_map(|it| Some((it, free.sheet(it)?))) {
        let own = lattice(plain, free.bounds().min(), spacing);
        sites.extend(hilbert_order(&own).into_iter().map(|index| own[index as usize]));
        sheets.extend(own.iter().map(|_| sheet));
        runs.push(Run { count: own.len(), start: free.first_triangle(sheet)? });
    }
    // A lattice is full of ties, which only one thread settles alike every time.
    let (pool, mut mesh) =
        (rayon::ThreadPoolBuilder::new().num_threads(1).build().ok()?, Mesh::default());
    let insert = || mesh.rebuild_sheets(base, sites.into_iter(), &runs, |_, _| true).ok();
    std::thread::scope(|scope| scope.spawn(|| pool.install(insert)).join()).ok().flatten()?;
    Some((mesh, sheets))
}

/// The points of a triangular lattice that are well inside a sheet. They are sought triangle by
/// triangle, since a town's streets fill little of their bounds.
fn lattice(free: &Domain, origin: Point, spacing: f64) -> Vec<Point> {
    let height = ROW_HEIGHT * spacing;
    let mut sites = Vec::new();
    for triangle in free.walkable_triangles() {
        let corners = free.mesh().corners(triangle).map(|corner| corner - origin);
        let [lowest, highest] =
            [f64::min, f64::max].map(|pick| pick(pick(corners[0].y, corners[1].y), corners[2].y));
        for row in (lowest / height).ceil() as i64..=(highest / height).floor() as i64 {
            let (y, shift) = (row as f64 * height, (row % 2) as f64 / 2.0);
            let cuts = ring_edges(&corners).filter(|side| (side.from.y < y) != (side.to.y < y));
            let cuts =
                cuts.map(|side| side.at((y - side.from.y) / side.vector().y).x / spacing - shift);
            let (west, east) = cuts.fold((f64::INFINITY, f64::NEG_INFINITY), |(west, east), x| {
                (x.min(west), x.max(east))
            });
            for column in west.ceil() as i64..=east.floor() as i64 {
                let point = (origin + Point::new((column as f64 + shift) * spacing, y)).flushed();
                let is_well_inside =
                    |place| free.nearest_walls(place, MARGIN * spacing, |_| true).is_none();
                sites.extend(
                    free.place_near(point, triangle).is_ok_and(is_well_inside).then_some(point),
                );
            }
        }
    }
    // A point on an edge is found from both its sides.
    sites.sort_by(|a, b| a.lexicographic(*b));
    sites.dedup();
    sites
}
