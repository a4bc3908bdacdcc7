//! Keeping a mesh Delaunay while its sites move a little, by flipping the few edges that change.
//!
//! 1. All sites move at once, and each tests the triangles and edges at it.
//! 2. Sites that would turn a triangle over on the way are held back.
//! 3. Flips make the mesh Delaunay again.
//! 4. Those held back follow one by one, in steps that turn nothing over.
//!
//! No triangle ever turns over, so each site ends where its straight way does. That matters where
//! levels lie over one another.

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use super::soundness::Moved;
use super::{Edge, Mesh, SmallRing, Ties, Triangle, Vertex, next, triangle_of};
use crate::geometry::Point;
use crate::geometry::lanes::{LANES, by_lane, each};

const SITES_A_TASK: usize = 128;
/// A site that is held back goes this share of the way to where it would flatten a triangle.
const APPROACH: f64 = 0.99;
/// In flips for each site: about what it costs to build the mesh anew.
const ALLOWANCE: usize = 1;

/// One repair. If a method answers none, it was not worth going on, and the mesh is spoilt.
pub(crate) struct Repair<'a> {
    pub(super) mesh: &'a mut Mesh,
    pub(super) first_site: Vertex,
    /// By site, as in the mesh but for those `touched`.
    pub(super) rings: &'a mut Vec<SmallRing>,
    pub(super) touched: Vec<Vertex>,
    pub(super) has_ties: bool,
    /// Edges that may not be Delaunay.
    suspects: Vec<Edge>,
    allowance: usize,
}

/// What the tests of some sites leave open.
#[derive(Default)]
struct Findings {
    overturned: Vec<Triangle>,
    suspects: Vec<Edge>,
}

impl<'a> Repair<'a> {
    /// `rings` are those that the last repair of this mesh left, or empty if there was none.
    pub(crate) fn new(
        mesh: &'a mut Mesh,
        first_site: Vertex,
        rings: &'a mut Vec<SmallRing>,
    ) -> Self {
        if rings.is_empty() {
            let sites = (first_site..mesh.vertex_count()).into_par_iter();
            let found = sites.map(|site| mesh.small_ring(site).unwrap_or_default());
            found.with_min_len(8 * SITES_A_TASK).collect_into_vec(rings);
        }
        let allowance = ALLOWANCE * rings.len() + 16;
        Self {
            mesh,
            first_site,
            rings,
            touched: vec![],
            has_ties: false,
            suspects: vec![],
            allowance,
        }
    }

    /// Moves each site to its target, and makes the mesh Delaunay.
    pub(crate) fn move_sites(&mut self, targets: impl Iterator<Item = Point>) -> Option<()> {
        self.renew_rings();
        let mut points = Vec::with_capacity(self.mesh.points.len());
        points.extend_from_slice(&self.mesh.points[..self.first_site as usize]);
        points.extend(targets);
        let before = std::mem::replace(&mut self.mesh.points, points);

        let mut overturned = Vec::new();
        for findings in self.test_all(&before) {
            overturned.extend(findings.overturned);
            self.suspects.extend(findings.suspects);
        }
        let held = self.hold_back(overturned, &before)?;
        self.restore_delaunay()?;
        held.into_iter().try_for_each(|(site, target)| self.lead(site, target))
    }

    pub(crate) fn finish(mut self) -> Ties {
        self.renew_rings();
        if self.has_ties { Ties::Possible } else { Ties::Absent }
    }

    fn renew_rings(&mut self) {
        for site in self.touched.drain(..) {
            if let Some(ring) = self.rings.get_mut(site.wrapping_sub(self.first_site) as usize) {
                *ring = self.mesh.small_ring(site).unwrap_or_default();
            }
        }
    }

    fn test_all(&self, before: &[Point]) -> Vec<Findings> {
        let (moved, level) = (Moved { mesh: self.mesh, before }, Level::new());
        let test_run = |(task, rings): (usize, &[SmallRing])| {
            let first = self.first_site + (task * SITES_A_TASK) as Vertex;
            dispatch!(level, simd => self.test_run(simd, moved, first, rings))
        };
        self.rings.par_chunks(SITES_A_TASK).enumerate().map(test_run).collect()
    }

    #[inline(always)]
    fn test_run(
        &self,
        simd: impl Simd,
        moved: Moved<'_>,
        first: Vertex,
        rings: &[SmallRing],
    ) -> Findings {
        let mut findings = Findings::default();
        for (first, rings) in (first..).step_by(LANES).zip(rings.chunks(LANES)) {
            let lanes = by_lane(|lane| lane.min(rings.len() - 1));
            let sites = each(&lanes, |&lane| first + lane as Vertex);
            let are_sound = moved.are_surely_sound(simd, sites, each(&lanes, |&lane| &rings[lane]));
            for (lane, ring) in rings.iter().enumerate() {
                if !are_sound[lane] {
                    self.test_spokes(sites[lane], moved, &mut findings);
                }
                if ring.lowest() < self.first_site {
                    self.test_far_sides(sites[lane], &mut findings);
                }
            }
        }
        findings
    }

    #[inline(never)]
    fn test_spokes(&self, site: Vertex, moved: Moved<'_>, findings: &mut Findings) {
        let mesh = &*self.mesh;
        for spoke in mesh.spokes(site) {
            // A fault shows at every site of its triangle or edge, and the last one reports it.
            if mesh.destination(spoke) > site {
                continue;
            }
            if mesh.apex(spoke) < site && !moved.stays_upright(triangle_of(spoke)) {
                findings.overturned.push(triangle_of(spoke));
            }
            if mesh.violation(spoke) >= 0.0 {
                findings.suspects.push(spoke);
            }
        }
    }

    /// The sides that face a site and are no site's spoke.
    #[inline(never)]
    fn test_far_sides(&self, site: Vertex, findings: &mut Findings) {
        let mesh = &*self.mesh;
        findings.suspects.extend(mesh.spokes(site).map(next).filter(|&side| {
            mesh.origin(side).max(mesh.destination(side)) < self.first_site
                && mesh.violation(side) >= 0.0
        }));
    }

    /// Puts sites back until no triangle is overturned. Returns them with their targets.
    fn hold_back(
        &mut self,
        mut overturned: Vec<Triangle>,
        before: &[Point],
    ) -> Option<Vec<(Vertex, Point)>> {
        let mut held = Vec::new();
        while let Some(triangle) = overturned.pop() {
            let corners = self.mesh.corner_vertices(triangle);
            let has_moved = |&site: &Vertex| self.mesh.point(site) != before[site as usize];
            let Some(site) = corners.into_iter().find(has_moved) else { continue };
            if !(Moved { mesh: self.mesh, before }).stays_upright(triangle) {
                held.push((site, self.mesh.point(site)));
                self.put(site, before[site as usize])?;
                overturned.extend(self.mesh.spokes(site).map(triangle_of));
            }
        }
        Some(held)
    }

    /// Near a triangle that is about to be flat, the Delaunay flips take that triangle away.
    fn lead(&mut self, site: Vertex, target: Point) -> Option<()> {
        loop {
            let (mesh, start) = (&*self.mesh, self.mesh.point(site));
            let sides = || mesh.spokes(site).map(next);
            let shares = sides().filter_map(|side| {
                let there = Some(mesh.side(side, target.into())).filter(|&there| there <= 0.0)?;
                let here = mesh.side(side, start.into());
                Some(APPROACH * here / (here - there))
            });
            let stop = shares.reduce(f64::min).map(|it| (start + (target - start) * it).flushed());
            let is_useful =
                |stop: Point| stop != start && sides().all(|it| mesh.side(it, stop.into()) > 0.0);
            stop.is_none_or(is_useful).then_some(())?;
            self.put(site, stop.unwrap_or(target))?;
            self.restore_delaunay()?;
            if stop.is_none() {
                return Some(());
            }
        }
    }

    fn put(&mut self, site: Vertex, point: Point) -> Option<()> {
        self.mesh.points[site as usize] = point;
        let known = self.suspects.len();
        self.suspects.extend(self.mesh.spokes(site).flat_map(|spoke| [spoke, next(spoke)]));
        self.spend((self.suspects.len() - known).div_ceil(4))
    }

    fn restore_delaunay(&mut self) -> Option<()> {
        let ties = self.mesh.flip_until_delaunay(&mut self.suspects, |mesh, edge| {
            self.touched.extend(mesh.corner_vertices(triangle_of(edge)));
            self.touched.push(mesh.apex(mesh.twin(edge)));
            self.allowance = self.allowance.saturating_sub(1);
            self.allowance > 0
        });
        self.has_ties |= ties == Ties::Possible;
        (self.allowance > 0).then_some(())
    }

    /// Counts work that takes as long as so many flips.
    pub(super) fn spend(&mut self, flips: usize) -> Option<()> {
        self.allowance = self.allowance.checked_sub(flips)?;
        Some(())
    }
}
