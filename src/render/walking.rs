//! The plots of ways and of walking cells.

use super::{Color, Panel, Spread};
use crate::domain::Domain;
use crate::geometry::Spot;
use crate::walking::{WalkingCell, Way};

pub(crate) fn ways(
    title: &str,
    domain: &Domain,
    ways: impl Iterator<Item = Way>,
    ends: &[Spot],
) -> Panel {
    let (mut panel, spread) = (Panel::floor(title, domain), Spread::of(domain));
    panel.walls(domain);
    ways.for_each(|way| draw_way(&mut panel, &spread, &way, Color::BLUE.faded(0.6), 1.2));
    panel.markers(domain, ends.iter().copied());
    panel
}

pub(crate) fn draw_way(panel: &mut Panel, spread: &Spread, way: &Way, color: Color, width: f64) {
    for line in way.spots().windows(2).flat_map(|leg| spread.lines([leg[0], leg[1]])) {
        panel.line(line, color, width);
    }
}

pub(crate) fn cells(domain: &Domain, cells: &[WalkingCell], sites: &[Spot]) -> Panel {
    let (mut panel, spread) = (Panel::floor("Nearest on foot", domain), Spread::of(domain));
    for (index, cell) in cells.iter().enumerate() {
        for part in cell.parts().iter().map(|part| spread.shape(part)) {
            for rings in part.polygons().iter().map(|polygon| polygon.rings()) {
                // One ring, which goes out to each hole and back the same way.
                let joined =
                    rings.iter().flat_map(|ring| ring.iter().chain([&ring[0], &rings[0][0]]));
                panel.fill(joined.copied(), Color::WHITE.mixed(Color::of_class(index), 0.5));
                for ring in rings {
                    panel.line(
                        ring.iter().chain(ring.first()).copied(),
                        Color::INK.faded(0.6),
                        0.6,
                    );
                }
            }
        }
    }
    panel.walls(domain);
    panel.markers(domain, sites.iter().copied());
    panel
}
