//! CAD drawings in DXF, as lines and filled areas by layer.
//!
//! The format is a flat list of tagged values, and is read here as such: the `dxf` crate has no
//! hatches, and drops an entity that it cannot parse without a word.

mod binary;
mod curves;
mod document;
mod entities;
mod hatch;
mod pen;
mod placement;
mod tags;

use super::{Error, ReadOptions, text};
use crate::geometry::Point;

pub(super) use pen::{Drawing, Figure, Layer};

/// What an entity looks like from above.
#[derive(Clone)]
pub(super) enum Form {
    /// A closed one ends where it begins.
    Stroke(Vec<Point>),
    /// A solid, or a piece of a wide polyline.
    Solid(Vec<Point>),
    /// A hatch or a face, which may be a wall or the floor's finish. Its rings alternate between
    /// filled and clear.
    Fill(Vec<Vec<Point>>),
}

impl Form {
    pub(super) fn chains(&self) -> &[Vec<Point>] {
        match self {
            Self::Stroke(points) | Self::Solid(points) => std::slice::from_ref(points),
            Self::Fill(rings) => rings,
        }
    }

    pub(super) fn points_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        let chains = match self {
            Self::Stroke(points) | Self::Solid(points) => std::slice::from_mut(points),
            Self::Fill(rings) => rings,
        };
        chains.iter_mut().flatten()
    }
}

/// A drawing opens with a comment or a section.
pub(super) fn is_dxf(text: &str) -> bool {
    let mut lines = text.trim_start().lines().map(str::trim);
    matches!((lines.next(), lines.next()), (Some("999"), _) | (Some("0"), Some("SECTION")))
}

/// A plan's text. Binary DXF becomes the ASCII form, and an old drawing is decoded as it says.
pub(super) fn decode(bytes: Vec<u8>, options: &ReadOptions) -> Result<String, Error> {
    if bytes.starts_with(b"AC1") && bytes.iter().take(32).any(|&byte| byte == 0) {
        return Err(Error::new(
            "is a DWG drawing; save it as DXF in your CAD program, or convert it with the ODA File \
             Converter or LibreDWG's `dwg2dxf`",
        ));
    }
    let bytes = binary::to_ascii(&bytes).transpose()?.unwrap_or(bytes);
    let encoding = options.encoding.clone().or_else(|| tags::code_page(&bytes));
    text::decode(bytes, &ReadOptions { encoding, ..ReadOptions::default() })
}

/// `is_asked_for` tells the layers that are drawn even if they are frozen or off.
pub(super) fn parse(text: &str, is_asked_for: &dyn Fn(&str) -> bool) -> Result<Drawing, Error> {
    let tags = tags::split(text)?;
    pen::draw(&document::Document::new(&tags)?, is_asked_for)
}
