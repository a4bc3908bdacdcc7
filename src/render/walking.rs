//! The plots of ways and of walking cells.

use super::{Color, Panel, Spread};
use crate::domain::Domain;
use crate::geometry::{Point, Spot, signed_area};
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
    let mut rings = Vec::new();
    for (index, cell) in cells.iter().enumerate() {
        for part in cell.parts().iter().map(|part| spread.shape(part)) {
            for polygon in part.polygons() {
                let color = Color::WHITE.mixed(Color::of_class(index), 0.5);
                rings.push((signed_area(polygon.outline()), polygon.outline().to_vec(), color));
                // A little larger, to lie under a cell that fills it.
                let hole =
                    |ring: &[Point]| (-1.000_001 * signed_area(ring), ring.to_vec(), Color::SOLID);
                rings.extend(polygon.holes().map(hole));
            }
        }
    }
    // Larger rings first, since holes and the cells in them nest.
    rings.sort_by(|a, b| b.0.total_cmp(&a.0));
    rings.iter().for_each(|(_, ring, color)| panel.fill(ring.iter().copied(), *color));
    for (_, ring, _) in &rings {
        panel.line(ring.iter().chain(ring.first()).copied(), Color::INK.faded(0.6), 0.6);
    }
    panel.walls(domain);
    panel.markers(domain, sites.iter().copied());
    panel
}
