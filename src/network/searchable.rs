//! Distinct sites, ready for questions about what is near and in view. They are known by rank.

use std::fmt;
use std::sync::OnceLock;

use super::closest::Closest;
use super::local::{Flood, SiteMesh};
use super::site_index::{Site, SiteIndex};
use super::{NetworkError, Sites};
use crate::domain::{Domain, Place};

pub(super) struct Searchable {
    pub(super) mesh: SiteMesh,
    /// By rank. Empty in a plain domain.
    levels: Vec<usize>,
    index: OnceLock<(Vec<Place>, SiteIndex)>,
}

impl Searchable {
    pub(super) fn new(domain: &Domain, sites: &Sites) -> Result<Self, NetworkError> {
        let mesh = SiteMesh::of(domain, sites)?;
        let levels = mesh.order().iter().map(|&index| sites.spot(index as usize).level);
        let levels = if domain.surface().is_some() { levels.collect() } else { Vec::new() };
        Ok(Self { mesh, levels, index: OnceLock::new() })
    }

    pub(super) fn len(&self) -> usize {
        self.mesh.order().len()
    }

    /// A site's index in the input.
    pub(super) fn row(&self, rank: u32) -> u32 {
        self.mesh.order()[rank as usize]
    }

    fn indexed(&self) -> &(Vec<Place>, SiteIndex) {
        self.index.get_or_init(|| {
            let place = |rank: usize| {
                let level = self.levels.get(rank).copied().unwrap_or(0);
                let spot = self.mesh.point_of_rank(rank).on(level);
                self.mesh.domain().place(spot).expect("the points were checked")
            };
            let places = Vec::from_iter((0..self.len()).map(place));
            let index = SiteIndex::new(self.mesh.domain(), &places);
            (places, index)
        })
    }

    pub(super) fn places(&self) -> &[Place] {
        &self.indexed().0
    }

    pub(super) fn index(&self) -> &SiteIndex {
        &self.indexed().1
    }

    /// What `closest` seeks, as seen from a site, which is itself among them.
    pub(super) fn around<'a>(
        &self,
        rank: usize,
        closest: &'a mut Closest,
        flood: &mut Flood,
    ) -> &'a [Site] {
        if !flood.spread(&self.mesh, rank, closest) {
            closest.forget();
            self.index().search(self.places()[rank], closest);
        }
        closest.finish(|rank| self.row(rank))
    }
}

impl fmt::Debug for Searchable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Searchable").field("len", &self.len()).finish_non_exhaustive()
    }
}
