//! Searches of the graph of corners: A* for one way, and Dijkstra's for all.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::corners::{Corner, Corners, Link};
use crate::domain::Place;

/// The best way known to a corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) distance: f64,
    /// The corner before it, or the source it is from.
    pub(super) from: u32,
}

impl Label {
    const NONE: Self = Self { distance: f64::INFINITY, from: u32::MAX };

    /// Takes a way from a source if it is better, and says whether it is shorter.
    ///
    /// All the floor behind a corner goes to the corner's source. So that rounding does not decide
    /// that, ways that are all but equally long go to the earlier source.
    #[inline]
    fn offer(&mut self, distance: f64, source: u32) -> bool {
        const TIE: f64 = 1.0 + 1e-12;
        if distance > self.distance * TIE {
            return false;
        }
        self.from = if distance * TIE < self.distance { source } else { source.min(self.from) };
        let is_shorter = distance < self.distance;
        self.distance = self.distance.min(distance);
        is_shorter
    }
}

/// Corners by a key that is not negative, so that its bits sort as it does.
#[derive(Default)]
struct Queue(BinaryHeap<Reverse<(u64, Corner)>>);

impl Queue {
    #[inline]
    fn push(&mut self, key: f64, corner: Corner) {
        self.0.push(Reverse((key.to_bits(), corner)));
    }

    #[inline]
    fn pop(&mut self) -> Option<(f64, Corner)> {
        self.0.pop().map(|Reverse((key, corner))| (f64::from_bits(key), corner))
    }
}

/// The distances of all corners from the nearest of some sources.
pub(super) struct Spread<'a> {
    corners: &'a Corners,
    labels: Vec<Label>,
}

impl<'a> Spread<'a> {
    pub(super) fn new(corners: &'a Corners) -> Self {
        Self { corners, labels: vec![Label::NONE; corners.len()] }
    }

    pub(super) fn add_source(&mut self, source: u32, place: Place, lead: f64) {
        self.corners.links_from(place, |Link { to, length }| {
            self.labels[to as usize].offer(lead + length, source);
        });
    }

    /// Each corner's distance and source.
    pub(super) fn finish(self) -> Vec<Label> {
        let (Self { corners, mut labels }, mut queue) = (self, Queue::default());
        for (corner, label) in (0..).zip(&labels).filter(|(_, it)| it.distance.is_finite()) {
            queue.push(label.distance, corner);
        }
        while let Some((key, corner)) = queue.pop() {
            let Label { distance, from } = labels[corner as usize];
            if key > distance {
                continue;
            }
            for &Link { to, length } in corners.links(corner) {
                if labels[to as usize].offer(distance + length, from) {
                    queue.push(distance + length, to);
                }
            }
        }
        labels
    }
}

/// Kept between searches, so that one takes no time for the corners that it does not reach.
#[derive(Default)]
struct Memory {
    labels: Vec<Label>,
    sees_end: Vec<bool>,
    touched: Vec<Corner>,
    queue: Queue,
}

thread_local! {
    static MEMORY: RefCell<Memory> = RefCell::default();
}

/// The length of the shortest way, and the corners that it rounds.
pub(super) fn shortest(corners: &Corners, start: Place, end: Place) -> Option<(f64, Vec<Corner>)> {
    if !corners.are_connected(start, end) {
        return None;
    }
    if corners.floor().has_straight_way(start, end) {
        return Some((start.point.distance(end.point), Vec::new()));
    }
    MEMORY.with_borrow_mut(|memory| {
        memory.reset(corners.len());
        let (length, last) = memory.search(corners, start, end)?;
        let before = |&corner: &Corner| {
            Some(memory.labels[corner as usize].from).filter(|&from| from != Label::NONE.from)
        };
        let backwards = std::iter::successors(Some(last), before);
        let mut rounded = Vec::from_iter(backwards.filter(|&corner| !corners.is_flat(corner)));
        rounded.reverse();
        Some((length, rounded))
    })
}

impl Memory {
    fn reset(&mut self, count: usize) {
        for corner in self.touched.drain(..) {
            (self.labels[corner as usize], self.sees_end[corner as usize]) = (Label::NONE, false);
        }
        self.labels.resize(count.max(self.labels.len()), Label::NONE);
        self.sees_end.resize(self.labels.len(), false);
        self.queue.0.clear();
    }

    /// The length, and the last corner.
    fn search(&mut self, corners: &Corners, start: Place, end: Place) -> Option<(f64, Corner)> {
        let Self { labels, sees_end, touched, queue } = self;
        corners.links_from(end, |link| {
            sees_end[link.to as usize] = true;
            touched.push(link.to);
        });
        let key = |corner: Corner, distance| distance + corners.point(corner).distance(end.point);
        corners.links_from(start, |Link { to, length }| {
            labels[to as usize].distance = length;
            touched.push(to);
            queue.push(key(to, length), to);
        });
        while let Some((estimate, from)) = queue.pop() {
            // The straight line is no longer an estimate there.
            if sees_end[from as usize] {
                return Some((estimate, from));
            }
            let so_far = labels[from as usize].distance;
            if estimate > key(from, so_far) {
                continue;
            }
            for &Link { to, length } in corners.links(from) {
                let distance = so_far + length;
                if distance < labels[to as usize].distance {
                    labels[to as usize] = Label { distance, from };
                    touched.push(to);
                    queue.push(key(to, distance), to);
                }
            }
        }
        None
    }
}
