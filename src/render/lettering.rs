//! The font of the plots, and the scale at which they are drawn.

use std::sync::Once;

use plotters::style::{FontStyle, IntoFont, TextStyle};

use super::Color;

/// `plotters` has whole-number coordinates and no smoothing, so all is drawn this much larger.
pub(super) const ZOOM: u32 = 2;
const FONT: &str = "sans-serif";

pub(super) fn zoomed(pixels: f64) -> u32 {
    (pixels * f64::from(ZOOM)).round().max(1.0) as u32
}

pub(super) fn font(size: f64) -> TextStyle<'static> {
    static FONT_LOADED: Once = Once::new();
    FONT_LOADED.call_once(|| {
        _ = plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
    });
    (FONT, zoomed(size)).into_font().color(&Color::INK.paint())
}

/// In pixels, at the size of a legend.
pub(super) fn text_width(text: &str) -> u32 {
    font(13.0).font.box_size(text).map_or(0, |(width, _)| width.div_ceil(ZOOM))
}
