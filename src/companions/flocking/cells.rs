//! A grid over the periodic cube, to find who is near a point.

use super::Vector;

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

    /// Whether the cells around a point are much of the cube, and so rule out few.
    pub(super) fn are_coarse(side: f64, least: f64) -> bool {
        side < 7.0 * least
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
