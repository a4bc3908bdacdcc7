//! The queuing structure of the article's Algorithm 2, and its quality Q.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use super::{Observables, Person};
use crate::geometry::Point;

/// Two bordering people of one group.
#[derive(Clone, Copy)]
pub(super) struct Link {
    ends: [u32; 2],
    /// The mean angle between their headings and the line through them.
    weight: f64,
}

impl Link {
    pub(super) fn new(
        [first, second]: [u32; 2],
        offset: Point,
        headings: [Point; 2],
    ) -> Option<Self> {
        // The article points the line towards the target. A frame knows only where the two face.
        let line = offset.unit().filter(|_| first != second)?;
        let line = line * line.dot(headings[0] + headings[1]).signum();
        let [a, b] = headings.map(|heading| libm::acos(line.dot(heading).clamp(-1.0, 1.0)));
        Some(Self { ends: [first.min(second), first.max(second)], weight: (a + b) / 2.0 })
    }
}

/// One group's lanes.
#[derive(Default)]
struct Tally {
    /// Whether a link has given somebody a third one, so that it and all heavier ones are cut.
    is_cut: bool,
    lanes: f64,
    members: f64,
    weights: f64,
}

pub(super) fn measure(people: &[Person], mut links: Vec<Link>, frame: &mut Observables) {
    links.sort_unstable_by(|a, b| a.weight.total_cmp(&b.weight).then(a.ends.cmp(&b.ends)));
    let mut tallies: BTreeMap<u32, Tally> =
        people.iter().map(|person| (person.group, Tally::default())).collect();
    // Cutting the heaviest links of the spanning forest until nobody has three leaves what
    // Kruskal's algorithm has built just before somebody gets a third.
    let mut trees = UnionFind::<u32>::new(people.len());
    let mut kept = vec![SmallVec::<[(u32, f64); 2]>::new(); people.len()];
    for Link { ends: [a, b], weight } in links {
        let tally = tallies.entry(people[a as usize].group).or_default();
        if !tally.is_cut && trees.union(a, b) {
            tally.is_cut = kept[a as usize].len() == 2 || kept[b as usize].len() == 2;
            if !tally.is_cut {
                kept[a as usize].push((b, weight));
                kept[b as usize].push((a, weight));
            }
        }
    }
    for start in (0..people.len()).filter(|&person| kept[person].len() == 1) {
        let (mut lane, mut total) = (vec![start], 0.0);
        while let Some(&(next, weight)) = kept[lane[lane.len() - 1]]
            .iter()
            .find(|(other, _)| lane.len() < 2 || *other as usize != lane[lane.len() - 2])
        {
            lane.push(next as usize);
            total += weight;
        }
        // A lane has at least three people, and is found from both its ends.
        if lane.len() >= 3 && start < lane[lane.len() - 1] {
            let tally = tallies.entry(people[start].group).or_default();
            tally.lanes += 1.0;
            tally.members += lane.len() as f64;
            tally.weights += total / ((lane.len() - 1) as f64).powi(2);
            frame.lanes.push(lane);
        }
    }
    let quality = |tally: &Tally| {
        if tally.lanes == 0.0 {
            f64::INFINITY
        } else {
            people.len() as f64 / tally.members * tally.weights / tally.lanes
        }
    };
    frame.queuing = Some(tallies.values().map(quality).sum::<f64>() / tallies.len() as f64);
}
