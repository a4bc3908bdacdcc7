//! The queuing structure of the article's Algorithm 2, with the ramified lanes of its appendix 3.2,
//! and its quality Q.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use super::{Observables, Person};
use crate::crowd::Branching;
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

/// A person's links in the queuing structure: the other end, and the weight.
type Ties = SmallVec<[(u32, f64); 2]>;

/// The sums over one group's lanes.
#[derive(Clone, Copy, Default)]
struct Tally {
    lanes: f64,
    members: f64,
    weights: f64,
}

impl Tally {
    /// Counts a tree in, or with `times` −1 out. A lane has at least three people.
    fn count(&mut self, tree: Tree, times: f64) {
        if tree.is_lane() {
            self.lanes += times;
            self.members += times * (tree.links + 1.0);
            self.weights += times * tree.weight / tree.links.powi(2);
        }
    }

    /// Q, where there are this many `people` in all groups.
    fn quality(&self, people: usize) -> f64 {
        if self.lanes == 0.0 {
            return f64::INFINITY;
        }
        people as f64 / self.members * self.weights / self.lanes
    }
}

/// People who are linked, directly or not.
#[derive(Clone, Copy, Default)]
struct Tree {
    links: f64,
    weight: f64,
}

impl Tree {
    fn is_lane(self) -> bool {
        self.links >= 2.0
    }
}

pub(super) fn measure(
    people: &[Person],
    links: Vec<Link>,
    branching: Branching,
    frame: &mut Observables,
) {
    let forests = spanning_forests(people, links);
    let mut ties = vec![Ties::new(); people.len()];
    let mut pruner = Pruner::new(people.len());
    for forest in forests.values() {
        for &Link { ends: [a, b], weight } in &forest[..pruner.kept(forest, branching)] {
            ties[a as usize].push((b, weight));
            ties[b as usize].push((a, weight));
        }
    }
    let mut tallies = BTreeMap::from_iter(forests.keys().map(|&group| (group, Tally::default())));
    for start in 0..people.len() {
        if ties[start].len() != 1 {
            continue;
        }
        let (links, tree) = take_tree(&mut ties, start);
        tallies.entry(people[start].group).or_default().count(tree, 1.0);
        if tree.is_lane() {
            frame.lanes.push([start].into_iter().chain(links.iter().map(|link| link[1])).collect());
            frame.lane_links.extend(links);
        }
    }
    let qualities = tallies.values().map(|tally| tally.quality(people.len()));
    frame.queuing = Some(qualities.sum::<f64>() / tallies.len() as f64);
}

/// For each group, the links of its minimum spanning forest, the lightest first.
fn spanning_forests(people: &[Person], mut links: Vec<Link>) -> BTreeMap<u32, Vec<Link>> {
    links.sort_unstable_by(|a, b| a.weight.total_cmp(&b.weight).then(a.ends.cmp(&b.ends)));
    let mut forests = BTreeMap::from_iter(people.iter().map(|person| (person.group, Vec::new())));
    let mut trees = UnionFind::<u32>::new(people.len());
    for link in links.into_iter().filter(|link| trees.union(link.ends[0], link.ends[1])) {
        forests.entry(people[link.ends[0] as usize].group).or_default().push(link);
    }
    forests
}

/// Removes a tree from `ties`. Its links lead away from `start`, branch after branch.
fn take_tree(ties: &mut [Ties], start: usize) -> (Vec<[usize; 2]>, Tree) {
    let (mut links, mut weight) = (Vec::new(), 0.0);
    let mut waiting = vec![(start, start, 0.0)];
    while let Some((from, here, own_weight)) = waiting.pop() {
        links.extend((from != here).then_some([from, here]));
        weight += own_weight;
        let onward = std::mem::take(&mut ties[here]).into_iter();
        let onward = onward.map(|(next, weight)| (here, next as usize, weight));
        waiting.extend(onward.filter(|&(_, next, _)| next != from));
    }
    let tree = Tree { links: links.len() as f64, weight };
    (links, tree)
}

/// Decides how many of a forest's links stay. The heaviest go first, so those are its first ones.
/// One serves all groups, since they have no people in common.
struct Pruner {
    degrees: Vec<u8>,
    roots: UnionFind<u32>,
    /// By root.
    trees: Vec<Tree>,
}

impl Pruner {
    fn new(people: usize) -> Self {
        let (degrees, trees) = (vec![0; people], vec![Tree::default(); people]);
        Self { degrees, roots: UnionFind::new(people), trees }
    }

    fn kept(&mut self, forest: &[Link], branching: Branching) -> usize {
        let unbranched = self.unbranched(forest);
        match branching {
            Branching::None => unbranched,
            Branching::Within(tolerance) => {
                forest.partition_point(|link| link.weight <= tolerance).max(unbranched)
            }
            Branching::Best => self.best(forest, unbranched),
        }
    }

    /// As many as come before the first that gives somebody a third.
    fn unbranched(&mut self, forest: &[Link]) -> usize {
        let branches = |link: &Link| {
            link.ends.iter().for_each(|&end| self.degrees[end as usize] += 1);
            link.ends.iter().any(|&end| self.degrees[end as usize] > 2)
        };
        forest.iter().position(branches).unwrap_or(forest.len())
    }

    /// The number from `least` on that gives the lowest Q.
    fn best(&mut self, forest: &[Link], least: usize) -> usize {
        let (mut tally, mut best) = (Tally::default(), (least, f64::INFINITY));
        for (count, link) in (1..).zip(forest) {
            let [a, b] = link.ends.map(|end| self.trees[self.roots.find_mut(end) as usize]);
            let weight = a.weight + b.weight + link.weight;
            let joined = Tree { links: a.links + b.links + 1.0, weight };
            self.roots.union(link.ends[0], link.ends[1]);
            self.trees[self.roots.find_mut(link.ends[0]) as usize] = joined;
            tally.count(a, -1.0);
            tally.count(b, -1.0);
            tally.count(joined, 1.0);
            let quality = tally.quality(self.trees.len());
            if count >= least && quality < best.1 {
                best = (count, quality);
            }
        }
        best.0
    }
}
