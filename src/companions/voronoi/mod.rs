//! Voronoi diagrams in other metrics, by the ray marching of appendix C of Tisdell's thesis.
//!
//! ```
//! use ddn::companions::voronoi::{Diagram, Norm};
//! use ddn::{Domain, Polygon};
//!
//! let square = Domain::new(&Polygon::rectangle([0.0, 0.0], [1.0, 1.0]).into())?;
//! let diagram = Diagram::new(&square, [[0.2, 0.5], [0.6, 0.5]], &Norm::p(3.0), 0.01)?;
//! assert!(diagram.edge_points().all(|(point, _)| (point.x - 0.4).abs() < 0.01));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod march;
mod metric;

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::domain::Domain;
use crate::geometry::{Point, Polygon, orient, ring_edges, untangled_star};
use crate::network::{NetworkError, invalid_points};
use march::{End, Marcher};

pub use error::VoronoiError;
pub use metric::{Metric, Norm};

/// The most that the thesis's condition number κ may be.
const MAX_CONDITION: f64 = 1000.0;
/// About the most points that a diagram may have.
const MAX_POINTS: f64 = 2e7;

/// The cells of sites in a convex domain, to within a tolerance.
#[derive(Clone, Debug)]
pub struct Diagram {
    sites: Vec<Point>,
    outlines: Vec<Vec<End>>,
}

impl Diagram {
    /// Every edge point is within `tolerance` of a true edge, and every true edge within it of an
    /// edge point. Both are Euclidean distances. The metric's slopes are estimated from a sample, so
    /// a fault that is narrower than that may be missed.
    ///
    /// # Errors
    /// If the domain is not convex, a site is outside it or repeated, the tolerance is too small,
    /// or the metric is not well conditioned or has cells that are not star-shaped.
    pub fn new(
        domain: &Domain,
        sites: impl IntoIterator<Item = impl Into<Point>>,
        metric: &impl Metric,
        tolerance: f64,
    ) -> Result<Self, VoronoiError> {
        let sites: Vec<Point> = sites.into_iter().map(Into::into).collect();
        if !domain.levels().is_empty() || !is_convex(domain) {
            return Err(VoronoiError::NotConvex);
        }
        if let Some(&(index, fault)) = invalid_points(domain, &sites).first() {
            return Err(NetworkError::InvalidPoint { index, at: sites[index], fault }.into());
        }
        let (size, center) = (domain.bounds().longer_side(), domain.bounds().center());
        let least = (6.0 * size * (sites.len() as f64).sqrt() / MAX_POINTS)
            .max(1e-12 * (center.length() + size));
        if !(least..f64::INFINITY).contains(&tolerance) {
            return Err(VoronoiError::Tolerance { least });
        }
        let places = sites.iter().filter_map(|&site| domain.place(site).ok()).collect();
        let tree = RTree::bulk_load(
            sites
                .iter()
                .enumerate()
                .map(|(index, &site)| GeomWithData::new(site.into(), index))
                .collect(),
        );
        let mut marcher = Marcher { domain, places, tree, metric, tolerance, slopes: [0.0; 2] };
        let probes = for_each_site(sites.len(), |site| marcher.probe(site))?;
        let steepest = probes.iter().map(|[_, most]| most.0).fold(0.0, f64::max);
        if let Some((site, &[(_, at), _])) =
            probes.iter().enumerate().find(|(_, [least, _])| least.0 * MAX_CONDITION < steepest)
        {
            return Err(VoronoiError::IllConditioned { site, at });
        }
        // With a margin for what lies between the probes.
        marcher.slopes = [
            0.7 * probes.iter().map(|[least, _]| least.0).fold(steepest, f64::min),
            1.2 * steepest,
        ];
        Ok(Self { outlines: for_each_site(sites.len(), |site| marcher.outline(site))?, sites })
    }

    /// Points along the edges, each with the site whose ray ended there and the site across.
    pub fn edge_points(&self) -> impl Iterator<Item = (Point, [usize; 2])> {
        let outlines = self.outlines.iter().enumerate();
        outlines.flat_map(|(site, outline)| {
            outline.iter().filter_map(move |end| Some((end.at, [site, end.rival?])))
        })
    }

    /// The interiors, in the order of the sites.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Polygon> {
        self.sites.iter().zip(&self.outlines).map(|(&site, outline)| {
            Polygon::new(untangled_star(site, outline.iter().map(|end| end.at).collect()))
        })
    }
}

/// On all threads. The error is that of the first site with one.
fn for_each_site<T: Send>(
    count: usize,
    map: impl Fn(usize) -> Result<T, VoronoiError> + Sync + Send,
) -> Result<Vec<T>, VoronoiError> {
    (0..count).into_par_iter().map(map).collect::<Vec<_>>().into_iter().collect()
}

fn is_convex(domain: &Domain) -> bool {
    let [outline] = &domain.outlines()[..] else { return false };
    let mut corners = ring_edges(outline).zip(ring_edges(outline).cycle().skip(1));
    corners.all(|(this, next)| orient(this.from, this.to, next.to) >= 0.0 && this.from != next.to)
}
