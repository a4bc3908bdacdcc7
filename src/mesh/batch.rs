//! Adding many sites at once, on all threads and without locks.
//!
//! Each thread owns the sites and wall vertices along one stretch of the curve, and changes only
//! triangles whose three corners it owns. The triangles next to those have two of its corners, so
//! no other thread changes them or looks at the side they share. A site whose walk or cavity would
//! go further is left for one thread to add afterwards. The idea is from Marot, Pellerin and
//! Remacle, "One machine, one minute, three billion tetrahedra".

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::order::{Round, ranks_along, rounds};
use super::{Edge, Hem, Inserter, Location, Mesh, Slot, Triangle, Vertex, triangle_of};
use crate::geometry::Point;

/// With fewer sites a round than this for each thread, too many are on the borders.
const SITES_A_THREAD: usize = 400;

/// Whether any four sites may be cocircular.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ties {
    Absent,
    Possible,
}

/// A site is on a wall, outside, or on another site.
pub(crate) struct SiteNotFree;

/// The sites of one sheet.
pub(crate) struct Run {
    pub(crate) count: usize,
    /// Any triangle of the sheet.
    pub(crate) start: Triangle,
}

struct Batch<'a, F> {
    mesh: &'a Mesh,
    first_site: Vertex,
    count: usize,
    first_fresh: Triangle,
    start: Triangle,
    /// How many vertices of walls there are.
    corners: usize,
    is_free: &'a F,
}

impl Mesh {
    /// Fewer sites than this are done sooner on one thread.
    pub(crate) const SITES_WORTH_THREADS: usize = 2 * SITES_A_THREAD;

    /// Takes the memory for a [`Self::rebuild`], which another thread may do while sites are sorted.
    pub(crate) fn make_room(&mut self, base: &Self, sites: usize) {
        // What is left from before is overwritten before it is read.
        self.edges.resize(base.edges.len() + 8 * sites, Default::default());
        self.spokes.resize(base.spokes.len() + sites, Slot::default());
    }

    /// Becomes `base` with `sites` added as further vertices, in the same memory. They should be
    /// along a space-filling curve, and must be inside the frame.
    ///
    /// It stops at a site whose location is not `is_free`.
    pub(crate) fn rebuild(
        &mut self,
        base: &Self,
        sites: impl ExactSizeIterator<Item = Point>,
        is_free: impl Fn(&Self, Location) -> bool + Sync,
    ) -> Result<Ties, SiteNotFree> {
        let run = Run { count: sites.len(), start: 0 };
        self.rebuild_sheets(base, sites, &[run], is_free)
    }

    /// The same for a mesh of several sheets that is not sewn yet. The sites come run by run. Those
    /// past the last run are left to [`Self::close_seams`].
    pub(crate) fn rebuild_sheets<F: Fn(&Self, Location) -> bool + Sync>(
        &mut self,
        base: &Self,
        sites: impl ExactSizeIterator<Item = Point>,
        runs: &[Run],
        is_free: F,
    ) -> Result<Ties, SiteNotFree> {
        let count = sites.len();
        self.rationals = Arc::clone(&base.rationals);
        self.points.clone_from(&base.points);
        self.points.extend(sites);
        self.make_room(base, count);
        self.edges[..base.edges.len()].clone_from_slice(&base.edges);
        self.spokes[..base.spokes.len()].clone_from_slice(&base.spokes);

        let add = |(run, before): (&Run, usize)| {
            let batch = Batch {
                mesh: self,
                first_site: base.vertex_count() + before as Vertex,
                first_fresh: base.triangle_count() + 2 * before as Triangle,
                count: run.count,
                start: run.start,
                corners: base.points.len(),
                is_free: &is_free,
            };
            batch.add_all()
        };
        let firsts = runs.iter().scan(0, |sum, run| Some(std::mem::replace(sum, *sum + run.count)));
        let runs = Vec::from_iter(runs.iter().zip(firsts));
        // Sheets share no triangle. Of a vertex that they share, either's spoke will do.
        let met_ties: Result<Vec<bool>, SiteNotFree> =
            if runs.len() > 1 && count >= Self::SITES_WORTH_THREADS {
                runs.into_par_iter().map(add).collect()
            } else {
                runs.into_iter().map(add).collect()
            };
        Ok(if met_ties?.contains(&true) { Ties::Possible } else { Ties::Absent })
    }

    /// Sews a mesh from [`Self::rebuild_sheets`], and makes it Delaunay across its seams. Its last
    /// sites are on those: so many on each, in order along it.
    pub(crate) fn close_seams(&mut self, hems: &[Hem], counts: &[usize]) -> Ties {
        let mut left = counts.iter().sum::<usize>() as u32;
        let mut suspects: Vec<Edge> = Vec::new();
        // One seam at a time, since a split renumbers the edges around it.
        for (hem, &count) in hems.iter().zip(counts).filter(|&(_, &count)| count > 0) {
            let mut rest = self.sew(&[*hem])[0];
            for _ in 0..count {
                let (site, fresh) = (self.vertex_count() - left, self.triangle_count() - 2 * left);
                rest = self.split(rest, site, fresh, &mut suspects);
                left -= 1;
            }
        }
        let bare = hems.iter().zip(counts).filter(|&(_, &count)| count == 0);
        suspects.extend(self.sew(&Vec::from_iter(bare.map(|(hem, _)| *hem))));
        self.flip_until_delaunay(&mut suspects, |_, _| true)
    }
}

impl<F: Fn(&Mesh, Location) -> bool + Sync> Batch<'_, F> {
    /// Returns whether it met a tie.
    fn add_all(&self) -> Result<bool, SiteNotFree> {
        let (count, mut met_tie, mut walls) = (self.count, false, None);
        for round in rounds(count) {
            let threads = rayon::current_num_threads().min(count / round.stride / SITES_A_THREAD);
            if threads < 2 {
                met_tie |= self.add_in_turn(round, round.ranks(0..count))?;
                continue;
            }
            let walls = walls.get_or_insert_with(|| self.ranks_of_walls());
            let stretch = |thread: usize| count * thread / threads..count * (thread + 1) / threads;
            let shares = (0..threads)
                .into_par_iter()
                .map(|thread| self.add_owned(round, stretch(thread), walls));
            let (left_over, ties): (Vec<_>, Vec<_>) = shares.unzip();
            met_tie |=
                self.add_in_turn(round, left_over.into_iter().flatten())? | ties.contains(&true);
        }
        Ok(met_tie)
    }

    fn site(&self, rank: usize) -> Vertex {
        self.first_site + rank as Vertex
    }

    /// For each vertex of a wall, the rank of a site near it on the curve. It has that site's owner.
    fn ranks_of_walls(&self) -> Vec<u32> {
        let sites = &self.mesh.points[self.first_site as usize..][..self.count];
        ranks_along(sites, &self.mesh.points[..self.corners])
    }

    /// Returns whether it met a tie.
    fn add_in_turn(
        &self,
        round: Round,
        ranks: impl Iterator<Item = usize>,
    ) -> Result<bool, SiteNotFree> {
        let (mut inserter, mut near) = (Inserter::default(), Some(self.start));
        for rank in ranks {
            if !self.add(round, rank, &mut near, &mut inserter, |_| true) {
                return Err(SiteNotFree);
            }
        }
        Ok(inserter.met_tie)
    }

    /// Adds what it can of a stretch. Returns the ranks left over, and whether it met a tie.
    fn add_owned(&self, round: Round, stretch: Range<usize>, walls: &[u32]) -> (Vec<usize>, bool) {
        let (first, length) = (stretch.start as u32, stretch.len() as u32);
        let first_site = self.first_site;
        let owned = move |vertex: Vertex| {
            let rank =
                walls.get(vertex as usize).copied().unwrap_or(vertex.wrapping_sub(first_site));
            rank.wrapping_sub(first) < length
        };
        let (mut inserter, mut near) = (Inserter::default(), None);
        let ranks = round.ranks(stretch);
        let left_over =
            ranks.filter(|&rank| !self.add(round, rank, &mut near, &mut inserter, owned));
        (left_over.collect(), inserter.met_tie)
    }

    /// False if the site is not free, or would take a triangle with a corner that is not `owned`.
    #[inline(always)]
    fn add(
        &self,
        round: Round,
        rank: usize,
        near: &mut Option<Triangle>,
        inserter: &mut Inserter,
        owned: impl Fn(Vertex) -> bool + Copy,
    ) -> bool {
        let (mesh, site) = (self.mesh, self.site(rank));
        let landmarks = round.landmarks(rank, self.count).map(|rank| self.site(rank));
        // A triangle with even one corner of ours is no other thread's to change.
        let landmarks = landmarks
            .filter(|&site| owned(site))
            .map(|site| triangle_of(mesh.spokes[site as usize].get()))
            .filter(|&triangle| mesh.corner_vertices(triangle).into_iter().all(owned));
        let location = mesh.locate_among(mesh.point(site), *near, landmarks, owned);
        let Some(home) = location.filter(|&it| (self.is_free)(mesh, it)).map(Location::triangle)
        else {
            return false;
        };
        let onward = mesh.point(self.site(round.after(rank).min(self.count - 1)));
        let facing = inserter.insert(
            mesh,
            site,
            home,
            self.first_fresh + 2 * rank as Triangle,
            onward,
            owned,
        );
        *near = facing.or(Some(home));
        facing.is_some()
    }
}
