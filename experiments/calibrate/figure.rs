//! The calibration in one figure.

use ddn::Point;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};

use crate::comparison::Comparison;
use crate::hermes::Layout;
use crate::reenactment::Passage;
use crate::scenes::{Recording, Speeds, Trial};
use crate::targets::{Quantity, Row, weidmann};

pub fn draw(
    rows: &[Row],
    recording: Option<&Recording>,
    comparisons: &[Comparison<'_>],
    settings: &[String],
) -> Result<Figure, Error> {
    let of = |quantity| rows.iter().filter(move |row| row.quantity == quantity);
    let with_band = |mut panel: Panel, quantity| {
        let upper = of(quantity).map(|row| [row.at, row.target + row.tolerance]);
        panel.fill(
            upper.chain(of(quantity).rev().map(|row| [row.at, row.target - row.tolerance])),
            Color::MUTED.faded(0.25),
        );
        panel
    };
    let simulated = |quantity| of(quantity).map(|row| [row.at, row.simulated]);
    let mut flows = with_band(
        Panel::chart("Flow through a bottleneck", "width, m", "people a second"),
        Quantity::DoorFlow(Speeds::Alike),
    );
    flows.series(
        "measured ± 15%",
        of(Quantity::DoorFlow(Speeds::Alike)).map(|row| [row.at, row.target]),
        Color::MUTED,
    );
    flows.series("0.4 m", simulated(Quantity::DoorFlow(Speeds::Alike)), Color::BLUE);
    flows.series("2.8 m", simulated(Quantity::PassageFlow(Speeds::Alike)), Color::ORANGE);
    flows.series("exit", simulated(Quantity::ExitFlow), Color::GREEN);
    let mut speeds = with_band(
        Panel::chart("Speed in a corridor", "people a square metre", "m/s"),
        Quantity::Speed,
    );
    let densities = (10..=80).map(|step| f64::from(step) / 20.0);
    speeds.series("Weidmann", densities.map(|density| [density, weidmann(density)]), Color::MUTED);
    speeds.series("simulated", simulated(Quantity::Speed), Color::BLUE);
    let mut panels = vec![flows, speeds];
    if let Some(recording) = recording {
        let mut panel =
            Panel::chart("Distance to the nearest neighbour", "m", "share of people nearer");
        let replayed = Trial { settings, seed: 1 }.replay(recording)?;
        for (label, clearing, color) in
            [("recorded", &recording.measured, Color::MUTED), ("simulated", &replayed, Color::BLUE)]
        {
            let shares = (0..=95).map(|percent| f64::from(percent) / 100.0);
            panel.series(label, shares.map(|share| [clearing.quantile(share), share]), color);
        }
        panels.push(panel);
    }
    if !comparisons.is_empty() {
        panels.push(against_recorded("Re-enacted flow", "people a second", comparisons, |it| {
            it.flow
        }));
        panels.push(against_recorded("Re-enacted travel time", "s", comparisons, |it| it.time));
    }
    Ok(Figure::grid(panels, 3, (480, 360)))
}

/// A dot for each of our runs and seeds.
fn against_recorded(
    title: &str,
    unit: &str,
    comparisons: &[Comparison<'_>],
    value: fn(&Passage) -> f64,
) -> Panel {
    let mut panel =
        Panel::chart(title, &format!("recorded, {unit}"), &format!("simulated, {unit}"));
    let most = comparisons.iter().map(|it| value(&it.recorded.passage)).fold(0.0, f64::max);
    panel.fill([[0.0, 0.0], [most, 0.75 * most], [most, 1.25 * most]], Color::MUTED.faded(0.25));
    panel.label("± 25%", Color::MUTED);
    for (layout, label, color) in [
        (Layout::OneWay, "one way", Color::BLUE),
        (Layout::Counterflow, "counterflow", Color::ORANGE),
        (Layout::Corner, "corner", Color::GREEN),
    ] {
        let own =
            comparisons.iter().filter(|it| it.model == "ddn" && it.recorded.run.layout == layout);
        let dots = own.map(|it| Point::new(value(&it.recorded.passage), value(&it.simulated)));
        dots.filter(|dot| dot.y.is_finite()).for_each(|dot| panel.dot(dot, color, 2.5));
        panel.label(label, color);
    }
    panel
}
