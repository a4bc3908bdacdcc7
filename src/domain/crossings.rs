//! The points where the segments of a plan cross.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::Domain;
use crate::geometry::{RationalPoint, Segment};

/// Each pair of segments that cross away from their ends, by index, and where. None if there are
/// too many.
pub(super) fn find(segments: &[Segment]) -> Option<Vec<([usize; 2], RationalPoint)>> {
    let entry = |(index, segment): (usize, &Segment)| {
        GeomWithData::new(Line::<[f64; 2]>::new(segment.from.into(), segment.to.into()), index)
    };
    let tree = RTree::bulk_load(segments.iter().enumerate().map(entry).collect());
    let mut pairs: Vec<[usize; 2]> = tree
        .intersection_candidates_with_other_tree(&tree)
        .map(|(first, second)| [first.data, second.data])
        .filter(|&[first, second]| first < second && segments[first].crosses(segments[second]))
        .take(Domain::MAX_CROSSINGS + 1)
        .collect();
    pairs.sort_unstable();
    let place =
        |[first, second]: [usize; 2]| RationalPoint::crossing(segments[first], segments[second]);
    (pairs.len() <= Domain::MAX_CROSSINGS)
        .then(|| pairs.into_iter().map(|pair| (pair, place(pair))).collect())
}
