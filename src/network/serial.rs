//! How networks are serialised.

use serde::{Serialize, Serializer};

use super::{Coteries, Graph, Network};
use crate::geometry::Spot;

#[derive(Serialize)]
struct Edges {
    points: Vec<Spot>,
    edges: Vec<(usize, usize)>,
}

/// As `points`, and `edges` between their indices.
impl Serialize for Network {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let points = (0..self.len()).map(|index| self.spot(index)).collect();
        Edges { points, edges: self.edges().collect() }.serialize(serializer)
    }
}

/// As `points`, and `edges` between their indices.
impl Serialize for Graph {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let points = (0..self.len()).map(|index| self.spot(index)).collect();
        Edges { points, edges: self.edges().collect() }.serialize(serializer)
    }
}

/// As each point's label.
impl Serialize for Coteries {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.labels().serialize(serializer)
    }
}
