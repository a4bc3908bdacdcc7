//! Reaching several steps out along the network: for wide alignment, and for knowing of a target.

use smallvec::SmallVec;

/// Every agent's neighbours, and whether it knows of its target. Empty unless some group looks
/// beyond its own neighbours.
#[derive(Default)]
pub(crate) struct Hops {
    neighbors: Vec<SmallVec<[u32; 8]>>,
    is_aware: Vec<bool>,
}

impl Hops {
    pub(crate) fn new(neighbors: Vec<SmallVec<[u32; 8]>>) -> Self {
        Self { is_aware: vec![true; neighbors.len()], neighbors }
    }

    /// Of the `members`, leaves aware only those within `count` hops of an agent whose cell
    /// `touches` their target.
    pub(crate) fn limit_awareness(
        &mut self,
        members: impl Iterator<Item = usize>,
        touches: Vec<bool>,
        count: u32,
    ) {
        let knows = self.spread(touches, count);
        members.for_each(|index| self.is_aware[index] = knows[index]);
    }

    /// An agent learns from its neighbours, whatever their group, one hop a round.
    fn spread(&self, mut knows: Vec<bool>, rounds: u32) -> Vec<bool> {
        for _ in 0..rounds {
            let learns = |index: usize| {
                knows[index] || self.neighbors[index].iter().any(|&other| knows[other as usize])
            };
            let after: Vec<bool> = (0..knows.len()).map(learns).collect();
            if after == knows {
                break;
            }
            knows = after;
        }
        knows
    }

    #[inline]
    pub(crate) fn is_aware(&self, index: usize) -> bool {
        self.is_aware.get(index).is_none_or(|&aware| aware)
    }

    /// Writes the other agents within `count` hops, in ascending order.
    pub(crate) fn within(&self, index: usize, count: u32, found: &mut Vec<u32>) {
        found.clear();
        found.push(index as u32);
        for _ in 0..count {
            let known = found.len();
            for position in 0..known {
                found.extend_from_slice(&self.neighbors[found[position] as usize]);
            }
            found.sort_unstable();
            found.dedup();
            if found.len() == known {
                break;
            }
        }
        found.retain(|&other| other as usize != index);
    }
}
