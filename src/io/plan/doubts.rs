//! What is suspect about a valid plan.

use crate::domain::Domain;
use crate::floor::{Extent, SLIVER};
use crate::geometry::Bounds;
use crate::io::significant;

/// No building or event site is longer than this, in metres.
const LONGEST: f64 = 5000.0;
/// Nor is one wider than this from wall to wall, on average.
const WIDEST: f64 = 300.0;
const SHORTEST: f64 = 1.5;

/// What is suspect about a valid plan: that its coordinates look like longitude and latitude.
pub fn plan_warning(domain: &Domain) -> Option<String> {
    let (size, center) = (domain.bounds().longer_side(), domain.bounds().center());
    looks_like_degrees(domain.bounds()).then(|| {
        format!(
            "the plan is {size:.2e} wide at ({:.3}, {:.3}), which looks like longitude and latitude; \
             project it to metres, or distances and angles will be wrong",
            center.x, center.y
        )
    })
}

pub(super) fn looks_like_degrees(bounds: Bounds) -> bool {
    let (size, center) = (bounds.longer_side(), bounds.center());
    let is_on_globe = center.x.abs() <= 180.0 && center.y.abs() <= 90.0;
    is_on_globe && size < 0.5 && center.length() > 10.0 * size
}

/// Why a plan in metres is no place for people.
pub(crate) fn doubts_about(domain: &Domain) -> Option<String> {
    const CURE: &str = "with --scale, or in a scenario with domain = { file = …, scale = … }";
    let border = domain.walls().map(|[from, to]| from.distance(to)).sum();
    let (length, width) =
        (domain.bounds().longer_side(), Extent { area: domain.area(), border }.width());
    if looks_like_degrees(domain.bounds()) {
        None
    } else if length > LONGEST || width > WIDEST {
        let (unit, scale) =
            if length > LONGEST { ("millimetres", 0.001) } else { ("centimetres", 0.01) };
        Some(format!(
            "the floor is {} km long; if it is in {unit}, multiply it by {scale} {CURE}",
            significant(length / 1000.0, 3)
        ))
    } else if length < SHORTEST {
        Some(format!(
            "the floor is only {} m long; if it is not in metres, convert it {CURE}",
            significant(length, 3)
        ))
    } else if width < SLIVER {
        Some(format!(
            "the floor is all slivers, {} m wide on average; the walls may have been taken for the floor, or the unit is wrong",
            significant(width, 2)
        ))
    } else {
        None
    }
}
