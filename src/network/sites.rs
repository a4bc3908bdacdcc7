use super::NetworkError;
use super::error::{check_count, faults_of};
use crate::domain::{Domain, Place};
use crate::geometry::{Point, Spot};

/// Points as they were given. Most are in plain domains, where their levels take no memory.
#[derive(Clone, Debug, Default)]
pub(super) struct Sites {
    pub(super) points: Vec<Point>,
    /// Empty past the last point that is not on the first level.
    levels: Vec<usize>,
}

impl<S: Into<Spot>> FromIterator<S> for Sites {
    fn from_iter<I: IntoIterator<Item = S>>(spots: I) -> Self {
        let mut levels = Vec::new();
        let points = spots.into_iter().map(Into::into).enumerate().map(|(index, spot)| {
            if spot.level > 0 {
                levels.resize(index, 0);
                levels.push(spot.level);
            }
            spot.point
        });
        Self { points: points.collect(), levels }
    }
}

impl Sites {
    pub(super) const MAX: usize = 100_000_000;

    /// Refuses more than a mesh can number.
    pub(super) fn gather(
        spots: impl IntoIterator<Item = impl Into<Spot>>,
    ) -> Result<Self, NetworkError> {
        let sites = Self::from_iter(spots);
        check_count(sites.points.len(), Self::MAX)?;
        Ok(sites)
    }

    pub(super) fn spot(&self, index: usize) -> Spot {
        self.points[index].on(self.levels.get(index).copied().unwrap_or(0))
    }

    pub(super) fn spots(&self) -> impl Iterator<Item = Spot> {
        (0..self.points.len()).map(|index| self.spot(index))
    }

    /// Whether a level is named, by the domain or by a point.
    pub(super) fn need_places(&self, domain: &Domain) -> bool {
        domain.surface().is_some() || !self.levels.is_empty()
    }

    /// Those that are valid.
    pub(super) fn places(&self, domain: &Domain) -> Vec<Place> {
        self.spots().filter_map(|spot| domain.place(spot).ok()).collect()
    }

    pub(super) fn check(&self, domain: &Domain) -> Result<(), NetworkError> {
        match faults_of(domain, self.spots()).first() {
            Some(&(index, fault)) => {
                Err(NetworkError::InvalidPoint { index, at: self.points[index], fault })
            }
            None => Ok(()),
        }
    }
}
