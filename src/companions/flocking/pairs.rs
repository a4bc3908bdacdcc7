//! The repulsion between all agents within the cut-off, by a Verlet list that is built from cells.

use super::Vector;

/// The list reaches this share further than the cut-off.
const SKIN: f64 = 0.1;

#[derive(Clone, Debug)]
pub struct Pairs {
    side: f64,
    cutoff: f64,
    /// Ascending, so that forces add up in the same order whenever the list was built.
    list: Vec<[u32; 2]>,
    /// Where the agents were then.
    anchors: Vec<Vector>,
}

impl Pairs {
    pub fn new(side: f64, cutoff: f64) -> Self {
        Self { side, cutoff, list: Vec::new(), anchors: Vec::new() }
    }

    /// To the nearest image, for points that are at most a little outside the cube.
    #[inline]
    pub(super) fn offset(&self, from: Vector, to: Vector) -> Vector {
        let (side, half) = (self.side, self.side / 2.0);
        (to - from).map(|along| {
            along - if along > half { side } else { 0.0 } + if along < -half { side } else { 0.0 }
        })
    }

    #[inline]
    fn repel(&self, positions: &[Vector], [first, second]: [usize; 2], forces: &mut [Vector]) {
        let offset = self.offset(positions[first], positions[second]);
        let squared = offset.norm_squared();
        if squared < self.cutoff * self.cutoff && squared > 0.0 {
            let force = offset * (1.0 / (squared * squared.sqrt()));
            forces[first] -= force;
            forces[second] += force;
        }
    }

    /// Adds the repulsion to `forces`.
    pub fn add_forces(&mut self, positions: &[Vector], forces: &mut [Vector]) {
        let leeway = (SKIN * self.cutoff / 2.0).powi(2);
        let has_strayed =
            |(&anchor, &at): (&Vector, &Vector)| self.offset(anchor, at).norm_squared() > leeway;
        if self.anchors.len() != positions.len()
            || self.anchors.iter().zip(positions).any(has_strayed)
        {
            self.rebuild(positions);
        }
        self.list
            .iter()
            .for_each(|pair| self.repel(positions, pair.map(|index| index as usize), forces));
    }

    /// The same by trying every pair: the reference.
    pub fn add_forces_of_all_pairs(&self, positions: &[Vector], forces: &mut [Vector]) {
        for first in 0..positions.len() {
            (first + 1..positions.len())
                .for_each(|second| self.repel(positions, [first, second], forces));
        }
    }

    fn rebuild(&mut self, positions: &[Vector]) {
        let reach = (1.0 + SKIN) * self.cutoff;
        let mut cells = Cells::new(self.side, reach, positions.len());
        (0..).zip(positions).for_each(|(index, &at)| cells.add(at, index));
        let mut list = std::mem::take(&mut self.list);
        list.clear();
        for (first, &at) in (0..).zip(positions) {
            let known = list.len();
            let near = cells.near(at).filter(|&second| {
                second > first
                    && self.offset(at, positions[second as usize]).norm_squared() < reach * reach
            });
            near.for_each(|second| list.push([first, second]));
            list[known..].sort_unstable();
        }
        self.list = list;
        positions.clone_into(&mut self.anchors);
    }
}

/// The cube in cells of at least a given side.
pub(super) struct Cells {
    side: f64,
    count: i64,
    members: Vec<smallvec::SmallVec<[u32; 4]>>,
}

impl Cells {
    pub(super) fn new(side: f64, least: f64, agents: usize) -> Self {
        let count = (side / least).min(libm::cbrt(2.0 * agents as f64)).max(1.0) as i64;
        Self { side, count, members: vec![Default::default(); count.pow(3) as usize] }
    }

    /// Along an axis, the cells from `first` to `last` cells on from a point's, each once.
    fn along(
        &self,
        coordinate: f64,
        [first, last]: [i64; 2],
    ) -> impl Iterator<Item = usize> + use<> {
        let (count, own) =
            (self.count, (coordinate / self.side * self.count as f64).floor() as i32);
        (first..=last)
            .take(count as usize)
            .map(move |step| (i64::from(own) + step).rem_euclid(count) as usize)
    }

    fn block(&self, at: Vector, range: [i64; 2]) -> impl Iterator<Item = usize> {
        let count = self.count as usize;
        let rows = self
            .along(at.x, range)
            .flat_map(move |x| self.along(at.y, range).map(move |y| x * count + y));
        rows.flat_map(move |row| self.along(at.z, range).map(move |z| row * count + z))
    }

    pub(super) fn add(&mut self, at: Vector, index: u32) {
        let cell = self.block(at, [0, 0]).next().unwrap_or(0);
        self.members[cell].push(index);
    }

    /// Those in a point's cell and the 26 around it.
    pub(super) fn near(&self, at: Vector) -> impl Iterator<Item = u32> {
        self.block(at, [-1, 1]).flat_map(|cell| self.members[cell].iter().copied())
    }
}
