//! Reaching several steps out along the network: for wide alignment, and for knowing of a target.

use smallvec::SmallVec;

use super::step::Crowd;

/// Every agent's neighbours, and whether it knows of its target.
#[derive(Default)]
pub(super) struct Hops {
    neighbors: Vec<SmallVec<[u32; 8]>>,
    is_aware: Vec<bool>,
}

impl Hops {
    /// Empty, and free, unless some group looks beyond its own neighbours.
    pub(super) fn new(crowd: &Crowd<'_>) -> Self {
        let Crowd { agents, flocks, tessellation, .. } = *crowd;
        let is_wanted =
            |model: &super::Model| model.alignment_hops > 1 || model.awareness_hops.is_some();
        if !flocks.iter().any(|flock| is_wanted(&flock.model)) {
            return Self::default();
        }
        let limited: Vec<_> = (flocks.iter().enumerate())
            .filter_map(|(group, flock)| {
                Some((group, flock.goals.last()?, flock.model.awareness_hops?))
            })
            .collect();
        let (neighbors, touched): (Vec<_>, Vec<SmallVec<[bool; 8]>>) = tessellation
            .map_views(|index, view| {
                let (agent, space) = (&agents[index], tessellation.space());
                let walls = crowd.walls_of(agent);
                let touched = limited
                    .iter()
                    .map(|(_, goal, _)| goal.touches_cell(space, agent.position, walls, view));
                let touched = touched.collect();
                crowd.choose_neighbors(agent, view);
                (
                    view.neighbors.iter().map(|&(neighbor, _)| neighbor).collect::<SmallVec<_>>(),
                    touched,
                )
            })
            .into_iter()
            .unzip();
        let mut hops = Self { neighbors, is_aware: vec![true; agents.len()] };
        for (position, &(group, _, count)) in limited.iter().enumerate() {
            let knows =
                hops.spread(touched.iter().map(|touches| touches[position]).collect(), count);
            for index in (0..agents.len()).filter(|&index| agents[index].group() == group) {
                hops.is_aware[index] = knows[index];
            }
        }
        hops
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
    pub(super) fn is_aware(&self, index: usize) -> bool {
        self.is_aware.get(index).is_none_or(|&aware| aware)
    }

    /// Writes the other agents within `count` hops, in ascending order.
    pub(super) fn within(&self, index: usize, count: u32, found: &mut Vec<u32>) {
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
