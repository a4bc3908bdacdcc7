//! The flags that settle what a file leaves open.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::experiment::number_in;
use crate::geometry::Bounds;
use crate::io::{FloorRule, ReadOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub(super) struct Reading {
    /// The table's columns in order, where its header does not say: id,x,y
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    columns: Option<Vec<String>>,
    /// The table's decimal mark, where 1,234 could be either
    #[arg(long, value_name = "MARK", value_parser = [".", ","])]
    decimal: Option<String>,
    /// The encoding of text that is neither Unicode nor Windows-1252: windows-1250, shift_jis, ...
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// The layers of a DXF plan that hold walls, like '*A-WALL,*COLS' [default: by their names]
    #[arg(long, value_delimiter = ',', value_name = "PATTERNS")]
    walls: Vec<String>,
    /// The layers that hold doors [default: by their names]
    #[arg(long, value_delimiter = ',', value_name = "PATTERNS")]
    doors: Vec<String>,
    /// Read only these layers
    #[arg(long, value_delimiter = ',', value_name = "PATTERNS")]
    layers: Vec<String>,
    /// What a drawing's floor is: its outermost rings, what its walls enclose, or a rectangle round
    /// them [default: what suits it]
    #[arg(long, value_name = "RULE", value_parser = floor_rule())]
    floor: Option<FloorRule>,
    /// The unit of a DXF plan, in place of its header's: m, cm, mm, in, ft, ...
    #[arg(long, value_name = "UNIT")]
    plan_unit: Option<String>,
    /// Multiply the plan's coordinates by this, after its unit
    #[arg(long, value_name = "FACTOR", value_parser = |text: &str| number_in(text, 1e-12..=1e12, "above 0"))]
    scale: Option<f64>,
    /// Keep the plan between two corners, in metres as its picture has them
    #[arg(long, value_name = "X,Y,X,Y", allow_hyphen_values = true, value_parser = corners)]
    crop: Option<Bounds>,
    /// The level of an indoor map [default: the ground floor]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    level: Option<f64>,
    /// Leave GeoJSON in its own coordinates, and do not convert it to metres
    #[arg(long)]
    unprojected: bool,
}

impl Reading {
    pub(super) fn options(&self) -> ReadOptions {
        ReadOptions {
            columns: self.columns.clone(),
            decimal: self.decimal.as_ref().and_then(|mark| mark.chars().next()),
            encoding: self.encoding.clone(),
            layers: self.layers.clone(),
            plan_unit: self.plan_unit.clone(),
            walls: self.walls.clone(),
            doors: self.doors.clone(),
            floor: self.floor,
            scale: self.scale,
            crop: self.crop,
            level: self.level,
            unprojected: self.unprojected,
            ..ReadOptions::default()
        }
    }
}

fn floor_rule() -> impl TypedValueParser<Value = FloorRule> {
    PossibleValuesParser::new(FloorRule::NAMED.map(|(name, _)| name)).try_map(|name| {
        FloorRule::NAMED.into_iter().find(|rule| rule.0 == name).map(|rule| rule.1).ok_or("no rule")
    })
}

fn corners(text: &str) -> Result<Bounds, &'static str> {
    let numbers: Result<Vec<f64>, _> = text.split(',').map(|part| part.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[a, b, c, d]) => Ok(Bounds::new([a, b], [c, d])),
        _ => Err("give two opposite corners, like 0,0,40,25"),
    }
}
