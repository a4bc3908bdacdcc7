//! The parameters of the model that are worth a slider.

use serde::Serialize;

use crate::crowd::Model;
use crate::io::significant;

#[derive(Serialize)]
pub(super) struct Slider {
    /// Under `[model]`.
    pub(super) key: &'static str,
    label: &'static str,
    value: f64,
    range: [f64; 2],
}

pub(super) fn sliders_of(model: &Model) -> Vec<Slider> {
    let slider = |key, label, value: f64, [least, most]: [f64; 2]| Slider {
        key,
        label,
        value,
        range: [significant(least, 2).min(value), significant(most, 2).max(value)],
    };
    let noise = slider("noise", "Random turning (radians)", model.noise, [0.0, 1.5]);
    match model.walker_in_use() {
        Some(walker) => vec![
            slider("speed", "Free speed (m/s)", model.speed, [0.2, 3.0]),
            slider("walker.time_gap", "Gap to the one ahead (s)", walker.time_gap, [0.1, 1.5]),
            slider("walker.berth", "Berth given to others (m)", walker.berth, [0.2, 1.2]),
            slider("body", "Radius of a body (m)", model.body, [0.1, 0.3]),
            noise,
        ],
        None => vec![
            slider("alignment", "Alignment, ν", model.alignment, [0.0, 20.0]),
            slider(
                "falloff",
                "Reach of repulsion, L",
                model.falloff,
                [0.25, 4.0].map(|it| it * model.falloff),
            ),
            slider("speed", "Free speed", model.speed, [0.0, 3.0]),
            slider("gain", "Gain on the room ahead", model.gain, [0.2, 4.0]),
            noise,
        ],
    }
}
