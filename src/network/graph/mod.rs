//! The DDN's relatives: other graphs on points that see each other.

mod forest;
mod rules;

use petgraph::graph::DiGraph;

use super::adjacency::Adjacency;
use super::repeats::Repeats;
use super::searchable::Searchable;
use super::{Network, NetworkError, Sites};
use crate::domain::Domain;
use crate::geometry::{Point, Spot};

/// When a [`Graph`] has an edge p → q. In every kind, p must see q.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum GraphKind {
    /// As in a [`Network`].
    #[default]
    Ddn,
    /// The DDN has both p → q and q → p.
    Mutual,
    /// No other point that p sees is in or on the circle with diameter pq.
    Gabriel,
    /// No other point that p sees is strictly nearer to both than they are to each other.
    Relative,
    /// q is among this many nearest that p sees. Ties go to the earlier point.
    Nearest(usize),
    /// q is at most this far away.
    Within(f64),
    /// pq is in the minimum spanning forest of all pairs that see each other. Both directions are
    /// listed. Of pairs equally long, that with the earlier points counts as the shorter.
    Tree,
}

/// A directed graph on points in a domain. Every [`GraphKind`] is exact, and unique under ties.
///
/// ```
/// use ddn::{Domain, Graph, GraphKind, Polygon, Shape};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]))
///     .with_line([[5.0, 0.0], [5.0, 4.0]]);
/// let points = [[4.0, 1.0], [6.0, 1.0], [5.0, 5.0]];
/// let tree = Graph::new(&Domain::new(&plan)?, points, GraphKind::Tree)?;
///
/// // The nearest pair has the wall between them.
/// assert_eq!(Vec::from_iter(tree.edges()), [(0, 2), (1, 2), (2, 0), (2, 1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Like a slice, it panics on an index that is not below [`len`](Self::len).
#[derive(Clone, Debug)]
pub struct Graph {
    sites: Sites,
    /// Each row ascends.
    outgoing: Adjacency,
}

impl Graph {
    /// The most edges that a radius, a count of neighbours or repeated points may give.
    pub const MAX_EDGES: usize = 200_000_000;

    /// Builds the graph on the current `rayon` pool. Among levels, give each point as a [`Spot`].
    ///
    /// # Errors
    /// If a point is not walkable or is given twice, the radius is negative or not a number, or a
    /// limit is passed.
    pub fn new(
        domain: &Domain,
        points: impl IntoIterator<Item = impl Into<Spot>>,
        kind: GraphKind,
    ) -> Result<Self, NetworkError> {
        let sites = Sites::gather(points)?;
        Ok(Self { outgoing: construct(domain, &sites, kind)?, sites })
    }

    /// The same, but points may repeat. Those on one spot are each other's neighbours, and each has
    /// every edge that a lone point there would. [`Nearest`](GraphKind::Nearest) counts each of
    /// them, and a [`Tree`](GraphKind::Tree) joins the later ones to the first.
    ///
    /// # Errors
    /// As [`new`](Self::new), but for repeats.
    pub fn with_repeats(
        domain: &Domain,
        points: impl IntoIterator<Item = impl Into<Spot>>,
        kind: GraphKind,
    ) -> Result<Self, NetworkError> {
        let sites = Sites::gather(points)?;
        let repeats = Repeats::find(domain, &sites)?;
        let distinct = construct(domain, repeats.distinct(), kind)?;
        Ok(Self { outgoing: rules::share_among_repeats(&distinct, &repeats, kind)?, sites })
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

    /// The points that `source` has an edge to, in ascending order.
    pub fn out_neighbors(&self, source: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.outgoing.row(source).iter().map(|&target| target as usize)
    }

    /// Whether there is an edge from `source` to `target`.
    pub fn has_edge(&self, source: usize, target: usize) -> bool {
        target < self.len() && self.outgoing.row(source).binary_search(&(target as u32)).is_ok()
    }

    /// Every edge as (source, target), in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.len()).flat_map(|source| self.out_neighbors(source).map(move |to| (source, to)))
    }

    /// The graph for `petgraph`. Node `i` is point `i`, and an edge weighs its length.
    pub fn to_petgraph(&self) -> DiGraph<Point, f64> {
        super::weighted_graph(self.points(), self.edge_count(), self.edges())
    }
}

impl From<&Network> for Graph {
    fn from(network: &Network) -> Self {
        Self { sites: network.sites.clone(), outgoing: network.outgoing.clone().sorted() }
    }
}

fn construct(domain: &Domain, sites: &Sites, kind: GraphKind) -> Result<Adjacency, NetworkError> {
    if let GraphKind::Within(radius) = kind
        && (radius.is_nan() || radius < 0.0)
    {
        return Err(NetworkError::InvalidRadius { radius });
    }
    let sites = Searchable::new(domain, sites)?;
    Ok(match kind {
        GraphKind::Ddn => rules::ddn(&sites),
        GraphKind::Mutual => rules::mutual(&rules::ddn(&sites)),
        GraphKind::Gabriel => rules::gabriel(&sites),
        GraphKind::Relative => rules::relative(&sites),
        GraphKind::Nearest(count) => rules::nearest(&sites, count)?,
        GraphKind::Within(radius) => rules::within(&sites, radius)?,
        GraphKind::Tree => forest::construct(&sites),
    })
}
