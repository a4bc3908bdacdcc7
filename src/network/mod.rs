//! The directed Delaunay network, its two constructions, and the cells it defines.

mod adjacency;
mod by_coterie;
mod closest;
mod coteries;
mod divider;
mod error;
mod graph;
mod histogram;
mod local;
mod matrix;
mod proto_cell;
mod repeats;
mod searchable;
#[cfg(feature = "serde")]
mod serial;
mod site_index;
mod sites;

use std::sync::{Arc, OnceLock};

use petgraph::graph::{DiGraph, NodeIndex};

use crate::domain::{Domain, PointFault};
use crate::geometry::{Point, Spot, StarPolygon};
use crate::mesh::apart;

pub use coteries::Coteries;
pub use error::{NetworkError, invalid_points, invalid_spots};
pub use graph::{Graph, GraphKind};
pub use histogram::CoterieHistogram;
pub use matrix::VisibilityMatrix;
pub use proto_cell::ProtoCell;

use adjacency::Adjacency;
pub(crate) use local::{SiteMesh, StarFinder};
pub(crate) use searchable::{Probe, Ring, Searchable};
pub(crate) use site_index::{Seeker, Site, SiteIndex};
use sites::Sites;

/// How to construct a network. Both ways give the same one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Searches around each point. Near-linear.
    #[default]
    Local,
    /// One Delaunay triangulation for each coterie, as in the thesis. O(n² log n); the reference.
    Coterie,
}

/// The directed Delaunay network of points in a domain.
///
/// There is an edge p → q when p sees q and, among p and the points that p sees, the Voronoi
/// cells of p and q share a side of positive length. Points are known by their index in the input.
///
/// ```
/// use ddn::{Domain, Network, Polygon, Shape};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 10.0]))
///     .with_line([[4.0, 5.0], [4.0, 6.0]]);
/// let points = [[1.0, 4.0], [5.0, 6.0], [9.0, 4.0], [5.0, 3.0]];
/// let network = Network::new(&Domain::new(&plan)?, points)?;
///
/// // The wall hides 1 from 0, so 0 looks past it to 2. For 2, point 1 is in the way.
/// assert!(network.has_edge(0, 2) && !network.has_edge(2, 0));
/// assert_eq!(network.in_neighbors(2).collect::<Vec<_>>(), [0, 1, 3]);
/// assert!(network.cell(0).area() > 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Like a slice, it panics on an index that is not below [`len`](Self::len).
#[derive(Clone, Debug)]
pub struct Network {
    domain: Domain,
    sites: Sites,
    outgoing: Adjacency,
    incoming: OnceLock<Adjacency>,
    searchable: OnceLock<Arc<Searchable>>,
}

impl Network {
    /// The most points in a network, whose mesh is numbered in 31 bits.
    pub const MAX_POINTS: usize = Sites::MAX;

    /// Builds the network by the local method, on the current `rayon` pool. Among levels, give
    /// each point as a [`Spot`].
    ///
    /// # Errors
    /// If a point is not walkable or is given twice; [`invalid_points`] lists them all.
    pub fn new(
        domain: &Domain,
        points: impl IntoIterator<Item = impl Into<Spot>>,
    ) -> Result<Self, NetworkError> {
        Self::with_method(domain, points, Method::Local)
    }

    /// Builds the network by the given method.
    ///
    /// # Errors
    /// As [`new`](Self::new); the coterie method also has the limit of [`VisibilityMatrix`].
    pub fn with_method(
        domain: &Domain,
        points: impl IntoIterator<Item = impl Into<Spot>>,
        method: Method,
    ) -> Result<Self, NetworkError> {
        let sites = Sites::gather(points)?;
        let outgoing = match method {
            Method::Local => local::construct(domain, &sites)?,
            Method::Coterie => by_coterie::construct(domain, &sites)?,
        };
        let (incoming, searchable) = Default::default();
        Ok(Self { domain: domain.clone(), sites, outgoing, incoming, searchable })
    }

    /// The domain the points are in.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The points, as they were given.
    pub fn points(&self) -> &[Point] {
        &self.sites.points
    }

    /// A point with its level, as it was given.
    pub fn spot(&self, index: usize) -> Spot {
        self.sites.spot(index)
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.points().len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.points().is_empty()
    }

    /// The number of directed edges. A mutual pair counts as two.
    pub fn edge_count(&self) -> usize {
        self.outgoing.edge_count()
    }

    /// The points that `source` has an edge to, counter-clockwise from the lowest index.
    pub fn out_neighbors(&self, source: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.outgoing.row(source).iter().map(|&target| target as usize)
    }

    /// The points that have an edge to `target`, in ascending order.
    pub fn in_neighbors(&self, target: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        let incoming = self.incoming.get_or_init(|| self.outgoing.reversed());
        incoming.row(target).iter().map(|&source| source as usize)
    }

    /// The out-neighbours that one more point would have, counter-clockwise from the lowest index.
    /// The network stays as it is. The first call takes about as long as building it did.
    ///
    /// # Errors
    /// If the point is not walkable, or repeats one of the network's.
    pub fn neighbors_of_new(&self, point: impl Into<Spot>) -> Result<Vec<usize>, PointFault> {
        let place = self.domain.place(point)?;
        let sites = self.searchable.get_or_init(|| {
            let build = || Searchable::new(&self.domain, &self.sites);
            Arc::new(apart(build).unwrap_or_else(build).expect("the points were checked"))
        });
        match sites.ring_at(place, &mut Probe::default()) {
            Ring::OnSite(rank) => Err(PointFault::Repeated { first: sites.row(rank) as usize }),
            Ring::Around(ring) => {
                let mut rows = Vec::from_iter(ring.iter().map(|site| sites.row(site.id) as usize));
                adjacency::start_at_lowest(&mut rows);
                Ok(rows)
            }
        }
    }

    /// Whether there is an edge from `source` to `target`.
    pub fn has_edge(&self, source: usize, target: usize) -> bool {
        // A hub may have as many neighbours as there are points, but the incoming rows are sorted.
        if self.out_neighbors(source).len() <= 32 {
            return self.out_neighbors(source).any(|neighbor| neighbor == target);
        }
        let incoming = self.incoming.get_or_init(|| self.outgoing.reversed());
        target < self.len() && incoming.row(target).binary_search(&(source as u32)).is_ok()
    }

    /// Every edge as (source, target), in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.len()).flat_map(|source| {
            let mut targets =
                smallvec::SmallVec::<[usize; 12]>::from_iter(self.out_neighbors(source));
            targets.sort_unstable();
            targets.into_iter().map(move |target| (source, target))
        })
    }

    /// The network as a `petgraph` graph. Node `i` is point `i`, and an edge weighs its length.
    pub fn to_petgraph(&self) -> DiGraph<Point, f64> {
        weighted_graph(self.points(), self.edge_count(), self.edges())
    }

    /// A point's Voronoi cell among its out-neighbours, in the whole plane.
    pub fn proto_cell(&self, index: usize) -> ProtoCell {
        let mut cell = ProtoCell::default();
        let neighbors = self.out_neighbors(index).map(|neighbor| self.points()[neighbor]);
        cell.restart(self.points()[index], neighbors);
        cell
    }

    /// A point's DDN* cell: the part of its proto-cell that it sees. Cells may overlap, and need
    /// not cover the domain.
    pub fn cell(&self, index: usize) -> StarPolygon {
        let place = self.domain.place(self.spot(index)).expect("the points were checked");
        let (mut cell, mut spare) = Default::default();
        self.proto_cell(index).visible_part(&self.domain, place, &mut cell, &mut spare);
        cell
    }
}

fn weighted_graph(
    points: &[Point],
    edge_count: usize,
    edges: impl Iterator<Item = (usize, usize)>,
) -> DiGraph<Point, f64> {
    let mut graph = DiGraph::with_capacity(points.len(), edge_count);
    for &point in points {
        graph.add_node(point);
    }
    for (source, target) in edges {
        let length = points[source].distance(points[target]);
        graph.add_edge(NodeIndex::new(source), NodeIndex::new(target), length);
    }
    graph
}
