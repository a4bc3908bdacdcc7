//! A few frames of a replay as bytes, which `reel.js` reads.
//!
//! Little changes from frame to frame, so each thing is written as its difference from what the
//! same agent had before. Like numbers share a column, which helps the compression. They are
//! zigzagged LEB128.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

#[derive(Clone, Copy)]
pub(super) enum Column {
    Counts,
    Changes,
    Corners,
    Lists,
}

#[derive(Default)]
pub(super) struct Reel([Vec<u8>; 4]);

impl Reel {
    #[inline]
    pub(super) fn put(&mut self, column: Column, number: i64) {
        push(&mut self.0[column as usize], number);
    }

    /// A number, as its change.
    pub(super) fn put_change(&mut self, known: &mut i64, number: i64) {
        self.put(Column::Changes, number - std::mem::replace(known, number));
    }

    /// A list, as how much is dropped from the known one, from where, and what takes its place.
    pub(super) fn put_list(&mut self, known: &mut Vec<i64>, list: Vec<i64>) {
        if *known == list {
            return self.put(Column::Counts, -1);
        }
        let front = known.iter().zip(&list).take_while(|(a, b)| a == b).count();
        let rests = known[front..].iter().rev().zip(list[front..].iter().rev());
        let back = rests.take_while(|(a, b)| a == b).count();
        let middle = &list[front..list.len() - back];
        for count in [front, known.len() - front - back, middle.len()] {
            self.put(Column::Counts, count as i64);
        }
        middle.iter().for_each(|&number| self.put(Column::Lists, number));
        *known = list;
    }

    /// Points, as their distances from the best of three guesses. See [`Track::guess`].
    pub(super) fn put_points(&mut self, track: &mut Track, start: [i64; 2], points: Vec<[i64; 2]>) {
        let misses = |order: usize| {
            let (track, points) = (&*track, &points);
            points.iter().enumerate().flat_map(move |(at, point)| {
                let before = at.checked_sub(1).map_or(start, |at| points[at]);
                let guess = track.guess(order, at, before);
                [point[0] - guess[0], point[1] - guess[1]]
            })
        };
        let usable = track.0.iter().take_while(|earlier| earlier.len() == points.len()).count();
        let bits = |miss: i64| 64 - miss.unsigned_abs().leading_zeros();
        let order = (0..=usable).min_by_key(|&order| misses(order).map(bits).sum::<u32>());
        let order = order.unwrap_or(0);
        self.put(Column::Counts, (3 * points.len() + order) as i64);
        misses(order).for_each(|miss| self.put(Column::Corners, miss));
        track.0.swap(0, 1);
        track.0[0] = points;
    }

    /// The columns' lengths, and then the columns.
    pub(super) fn compressed(self) -> Vec<u8> {
        let mut lengths = Vec::new();
        self.0.iter().for_each(|column| push(&mut lengths, column.len() as i64));
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
        // Writing to memory cannot fail. A flush gives the next column a code of its own.
        for part in [&lengths].into_iter().chain(&self.0) {
            let _ = encoder.write_all(part).and_then(|()| encoder.flush());
        }
        encoder.finish().unwrap_or_default()
    }
}

#[inline]
fn push(bytes: &mut Vec<u8>, number: i64) {
    let mut rest = (number << 1 ^ number >> 63) as u64;
    while rest >= 128 {
        bytes.push(rest as u8 | 128);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

/// Some points as they were in the last frame, and in the one before.
#[derive(Default)]
pub(super) struct Track([Vec<[i64; 2]>; 2]);

impl Track {
    /// Order 0 guesses the point `before` it, 1 that it stays, and 2 that it moves on as it did.
    #[inline]
    fn guess(&self, order: usize, at: usize, before: [i64; 2]) -> [i64; 2] {
        let [last, earlier] = &self.0;
        match order {
            0 => before,
            1 => last[at],
            _ => [0, 1].map(|axis| 2 * last[at][axis] - earlier[at][axis]),
        }
    }
}
