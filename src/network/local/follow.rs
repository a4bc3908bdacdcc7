//! The mesh of a crowd, carried over from one step to the next.

use super::{Aids, SiteMesh};
use crate::geometry::Point;
use crate::mesh::{Repair, Ties, Vertex};

/// After so many repairs the sites have strayed from their order in memory, and are sorted anew.
const MOST_REPAIRS: u32 = 64;

impl SiteMesh {
    /// Repairs the mesh for the next `points`. Those are the last ones, each moved straight past no
    /// wall, less those whose indices are `gone`, and then any new ones. `gone` ascends.
    ///
    /// None if the mesh has to be rebuilt instead.
    pub(crate) fn follow(&mut self, points: &[Point], gone: &[u32]) -> Option<()> {
        let Self { domain, mesh, first_site, order, rings, .. } = self;
        let (stayers, newcomers) = points.split_at_checked(order.len().checked_sub(gone.len())?)?;
        // Among levels a point alone does not say where a newcomer is.
        let is_possible = self.repairs < MOST_REPAIRS
            && !stayers.is_empty()
            && (newcomers.is_empty() || domain.surface().is_none())
            && points.iter().all(|&point| domain.check_range(point).is_ok());
        is_possible.then_some(())?;

        let mut repair = Repair::new(mesh, *first_site, rings);
        for rank in renumber(order, gone).into_iter().rev() {
            repair.remove(*first_site + rank as Vertex)?;
            order.swap_remove(rank);
        }
        repair.move_sites(order.iter().map(|&index| stayers[index as usize]))?;
        for &point in newcomers {
            let near = domain.triangle_near(point, 0)?;
            repair.add(point, near, |mesh, at| domain.check_location(mesh, at).is_ok())?;
            order.push(order.len() as u32);
        }
        self.has_ties = repair.finish() == Ties::Possible;
        (self.aids, self.repairs) = (Aids::default(), self.repairs + 1);
        Some(())
    }
}

/// Closes the gaps that the `gone` leave among the indices. Returns their ranks, ascending.
fn renumber(order: &mut [u32], gone: &[u32]) -> Vec<usize> {
    let mut ranks = Vec::new();
    if !gone.is_empty() {
        for (rank, index) in order.iter_mut().enumerate() {
            let earlier = gone.partition_point(|other| other < index);
            ranks.extend((gone.get(earlier) == Some(index)).then_some(rank));
            *index -= earlier as u32;
        }
    }
    ranks
}
