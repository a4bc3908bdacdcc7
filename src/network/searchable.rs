//! Distinct sites, ready for questions about what is near and in view. They are known by rank.

use std::fmt;
use std::sync::OnceLock;

use super::closest::Closest;
use super::local::{Flood, SiteMesh, StarFinder};
use super::repeats::Repeats;
use super::site_index::{Site, SiteIndex};
use super::{NetworkError, Sites};
use crate::domain::{Domain, Hints, Place};
use crate::geometry::Spot;
use crate::mesh::Triangle;

/// The sites that a probe would have for neighbours.
pub(crate) enum Ring<'a> {
    /// It is on this site.
    OnSite(u32),
    /// Counter-clockwise.
    Around(&'a [Site]),
}

/// Working memory for [`Searchable::ring_at`].
#[derive(Default)]
pub(crate) struct Probe {
    finder: StarFinder,
    closest: Closest,
    ring: Vec<Site>,
}

pub(crate) struct Searchable {
    pub(super) mesh: SiteMesh,
    /// By rank. Empty in a plain domain.
    levels: Vec<usize>,
    index: OnceLock<(Vec<Place>, SiteIndex)>,
    hints: OnceLock<Hints>,
}

impl Searchable {
    pub(super) fn new(domain: &Domain, sites: &Sites) -> Result<Self, NetworkError> {
        let mesh = SiteMesh::of(domain, sites)?;
        let levels = mesh.order().iter().map(|&index| sites.spot(index as usize).level);
        let levels = if domain.surface().is_some() { levels.collect() } else { Vec::new() };
        Ok(Self { mesh, levels, index: OnceLock::new(), hints: OnceLock::new() })
    }

    pub(crate) fn of_spots(domain: &Domain, spots: Vec<Spot>) -> Result<Self, NetworkError> {
        Self::new(domain, &Sites::gather(spots)?)
    }

    /// Also returns, for each distinct spot, what `merge` makes of the points on it.
    pub(crate) fn of_repeating_spots<T>(
        domain: &Domain,
        spots: Vec<Spot>,
        merge: impl Fn(&[u32]) -> T,
    ) -> Result<(Self, Vec<T>), NetworkError> {
        let repeats = Repeats::find(domain, &Sites::gather(spots)?)?;
        let sites = Self::new(domain, repeats.distinct())?;
        let merged = (0..sites.len() as u32).map(|spot| merge(repeats.points_at(spot))).collect();
        Ok((sites, merged))
    }

    pub(crate) fn domain(&self) -> &Domain {
        self.mesh.domain()
    }

    pub(crate) fn len(&self) -> usize {
        self.mesh.order().len()
    }

    /// A site's index in the input.
    pub(crate) fn row(&self, rank: u32) -> u32 {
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

    pub(crate) fn places(&self) -> &[Place] {
        &self.indexed().0
    }

    pub(super) fn index(&self) -> &SiteIndex {
        &self.indexed().1
    }

    /// What `closest` seeks, as seen from a site, which is itself among them. With a `rim`, those
    /// that are no nearer than that site may be missing.
    pub(super) fn around<'a>(
        &self,
        rank: usize,
        rim: Option<u32>,
        closest: &'a mut Closest,
        flood: &mut Flood,
    ) -> &'a [Site] {
        if !flood.spread(&self.mesh, rank, rim, closest) {
            closest.forget();
            self.index().search(self.places()[rank], closest);
        }
        closest.finish(|rank| self.row(rank))
    }

    pub(crate) fn ring_at<'a>(&self, place: Place, probe: &'a mut Probe) -> Ring<'a> {
        let Some(triangle) = self.locate(place, &mut probe.closest) else {
            return Ring::Around(&[]);
        };
        let site =
            |vertex| Site { point: self.mesh.point(vertex), id: self.mesh.rank(vertex) as u32 };
        if let Some(vertex) = self.mesh.site_at(place.point, triangle) {
            return Ring::OnSite(site(vertex).id);
        }
        let ring = probe.finder.find_for_probe(&self.mesh, place.point, triangle);
        probe.ring.clear();
        probe.ring.extend(ring.iter().copied().map(site));
        Ring::Around(&probe.ring)
    }

    /// Its triangle among the sites. It may be none if it sees no site.
    fn locate(&self, place: Place, closest: &mut Closest) -> Option<Triangle> {
        let mesh = self.mesh.triangulation();
        if self.domain().surface().is_none() {
            let hints = self.hints.get_or_init(|| Hints::new(mesh, self.domain().bounds()));
            return Some(mesh.locate(place.point.into(), hints.near(place.point)).triangle());
        }
        closest.seek_nearest(place.point, 1);
        self.index().search(place, closest);
        self.mesh.walk_from(closest.finish(|rank| rank).first()?.id as usize, place.point)
    }
}

impl fmt::Debug for Searchable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Searchable").field("len", &self.len()).finish_non_exhaustive()
    }
}
