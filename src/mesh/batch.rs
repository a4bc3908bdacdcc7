//! Adding many sites at once, on all threads and without locks.
//!
//! Each thread owns the sites of one stretch of the curve, and changes only triangles whose three
//! corners it owns. The triangles next to those have two of its corners, so no other thread changes
//! them or looks at the side they share. A site whose walk or cavity would go further is left for
//! one thread to add afterwards. The idea is from Marot, Pellerin and Remacle, "One machine, one
//! minute, three billion tetrahedra".

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::order::{Round, rounds};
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
    first_fresh: Triangle,
    start: Triangle,
    /// How many vertices of walls there are.
    corners: usize,
    is_free: &'a F,
}

impl Mesh {
    /// Fewer sites than this are done sooner on one thread.
    pub(crate) const SITES_WORTH_THREADS: usize = 2 * SITES_A_THREAD;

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
        // What is left past the base is overwritten before it is read.
        self.edges.resize(base.edges.len() + 8 * count, Default::default());
        self.edges[..base.edges.len()].clone_from_slice(&base.edges);
        self.spokes.resize(self.points.len(), Slot::default());
        self.spokes[..base.spokes.len()].clone_from_slice(&base.spokes);

        let add = |(run, before): (&Run, usize)| {
            let batch = Batch {
                mesh: self,
                first_site: base.vertex_count() + before as Vertex,
                first_fresh: base.triangle_count() + 2 * before as Triangle,
                start: run.start,
                corners: base.points.len(),
                is_free: &is_free,
            };
            batch.add_all(run.count)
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
        self.flip_until_delaunay(suspects)
    }
}

impl<F: Fn(&Mesh, Location) -> bool + Sync> Batch<'_, F> {
    /// Returns whether it met a tie.
    fn add_all(&self, count: usize) -> Result<bool, SiteNotFree> {
        let mut inserter = Inserter::default();
        for round in rounds(count) {
            // Cavities with a wall's vertex belong to no thread, so many walls leave little to share.
            let least = SITES_A_THREAD.max(2 * self.corners / rayon::current_num_threads());
            let threads = rayon::current_num_threads().min(count / round.stride / least);
            if threads < 2 {
                self.add_in_turn(round, round.ranks(0..count), &mut inserter)?;
                continue;
            }
            let stretch = |thread: usize| count * thread / threads..count * (thread + 1) / threads;
            let shares =
                (0..threads).into_par_iter().map(|thread| self.add_owned(round, stretch(thread)));
            for (left_over, met_tie) in shares.collect::<Vec<_>>() {
                inserter.met_tie |= met_tie;
                self.add_in_turn(round, left_over.into_iter(), &mut inserter)?;
            }
        }
        Ok(inserter.met_tie)
    }

    fn site(&self, rank: usize) -> Vertex {
        self.first_site + rank as Vertex
    }

    fn fresh(&self, rank: usize) -> Triangle {
        self.first_fresh + 2 * rank as Triangle
    }

    fn add_in_turn(
        &self,
        round: Round,
        ranks: impl Iterator<Item = usize>,
        inserter: &mut Inserter,
    ) -> Result<(), SiteNotFree> {
        let (mesh, mut near, mut last_rank) = (self.mesh, self.start, 0);
        for rank in ranks {
            if let Some(landmark) =
                round.landmark(rank).filter(|&landmark| landmark > last_rank + round.stride)
            {
                near = triangle_of(mesh.spokes[self.site(landmark) as usize].get());
            }
            let location = mesh.locate_among(mesh.point(self.site(rank)).into(), near, |_| true);
            let location =
                location.filter(|&location| (self.is_free)(mesh, location)).ok_or(SiteNotFree)?;
            (near, last_rank) = (location.triangle(), rank);
            inserter.insert(mesh, self.site(rank), near, self.fresh(rank), |_| true);
        }
        Ok(())
    }

    /// Adds what it can of a stretch. Returns the ranks left over, and whether it met a tie.
    fn add_owned(&self, round: Round, stretch: Range<usize>) -> (Vec<usize>, bool) {
        let (mesh, first, length) = (self.mesh, self.site(stretch.start), stretch.len() as Vertex);
        let owned = |vertex: Vertex| vertex.wrapping_sub(first) < length;
        let by_landmark = |rank: usize| {
            let landmark = round.landmark(rank).filter(|landmark| stretch.contains(landmark))?;
            // A triangle with even one corner of ours is no other thread's to change.
            let triangle = triangle_of(mesh.spokes[self.site(landmark) as usize].get());
            mesh.corner_vertices(triangle).into_iter().all(owned).then_some(triangle)
        };
        let (mut inserter, mut left_over, mut near) = (Inserter::default(), Vec::new(), None);
        for rank in round.ranks(stretch.clone()) {
            let walk = |start| mesh.locate_among(mesh.point(self.site(rank)).into(), start, owned);
            let location = near.and_then(walk).or_else(|| walk(by_landmark(rank)?));
            let home =
                location.filter(|&location| (self.is_free)(mesh, location)).map(Location::triangle);
            near = home.or(near);
            if !home.is_some_and(|home| {
                inserter.insert(mesh, self.site(rank), home, self.fresh(rank), owned)
            }) {
                left_over.push(rank);
            }
        }
        (left_over, inserter.met_tie)
    }
}
