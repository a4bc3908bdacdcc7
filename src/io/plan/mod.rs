//! From a file to a floor in metres, with a word on all that was guessed or left out.

mod doubts;
mod drawing;
mod legend;
mod map;
mod osm;
mod projection;
mod roles;
mod scale;

use std::path::Path;

use super::{Error, ReadOptions, dxf, text, wkt};
use crate::domain::{Domain, DomainError};
use crate::floor::{Stroke, cropped};
use crate::geometry::{Bounds, Point, Polygon, Segment, Shape};
pub(crate) use osm::Steps;
pub(crate) use projection::Projection;

pub(crate) use doubts::doubts_about;
pub use doubts::plan_warning;
pub(crate) use drawing::layers_in;
pub(super) use drawing::shape_as_drawn;
pub(crate) use legend::{LayerUse, table_of_layers};
pub(crate) use roles::Role;
pub(crate) use scale::likely_unit;

/// A floor plan from a file, and what was made of the file to get it.
///
/// ```no_run
/// use ddn::io::{ReadOptions, read_plan};
///
/// let mut options = ReadOptions::default();
/// options.walls = vec!["*A-WALL".to_owned()];
/// let plan = read_plan("house.dxf", &options)?;
/// plan.warnings().iter().for_each(|warning| eprintln!("{warning}"));
/// println!("{} square metres", plan.domain().area());
/// # Ok::<(), ddn::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plan {
    domain: Domain,
    pub(crate) findings: Findings,
}

/// All that a file tells besides its floor.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// Whether the file is known to be meant in metres, once it is read.
    pub(crate) is_metric: bool,
    is_unit_doubted: bool,
    pub(crate) exits: Vec<Shape>,
    /// Where the exits come from, in words that follow "The exits are".
    pub(crate) exit_source: &'static str,
    /// What only matters to those who use the exits.
    pub(crate) exit_notes: Vec<String>,
    pub(crate) starts: Shape,
    /// Those of a drawing.
    pub(crate) layers: Vec<LayerUse>,
    /// A drawing's lines.
    pub(crate) backdrop: Vec<(Role, Stroke)>,
    pub(crate) projection: Option<Projection>,
    /// The `crs` member of GeoJSON.
    pub(crate) crs: Option<serde_json::Value>,
    /// The level of an indoor map.
    pub(crate) level: Option<f64>,
    /// All levels of that map, ascending.
    pub(crate) levels: Vec<f64>,
    /// Those that reach its level, each with its feature's number.
    pub(crate) stairwells: Vec<(usize, Polygon)>,
    pub(crate) steps: Vec<Steps>,
    /// Where the map has doors.
    pub(crate) doors: Vec<Point>,
    /// Whether the exits are mapped as entrances.
    pub(crate) has_entrances: bool,
}

/// Reads WKT, GeoJSON or DXF. A drawing is converted to metres, and a map is projected to them.
///
/// # Errors
/// If the file is unreadable or none of these, or has no floor.
pub fn read_plan(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Plan, Error> {
    let path = path.as_ref();
    parse_plan(&read_text(path, options)?, options).map_err(|error| error.in_file(path))
}

pub(super) fn read_text(path: &Path, options: &ReadOptions) -> Result<String, Error> {
    let bytes = text::read_bytes(path, text::DOCUMENT_BYTES)?;
    dxf::decode(bytes, options).map_err(|error| error.in_file(path))
}

#[doc(hidden)]
pub fn parse_plan(text: &str, options: &ReadOptions) -> Result<Plan, Error> {
    let (scale, crop) = (scale::factor(options)?, crop_of(options)?);
    let mut findings = Findings::default();
    let mut domain = if dxf::is_dxf(text) {
        drawing::read(text, options, &mut findings)?
    } else {
        findings.notes.extend(options.plan_unit.as_ref().map(|_| {
            "the unit is for DXF only, and was not applied to this plan; --scale is for any"
                .to_owned()
        }));
        if text.trim_start().starts_with('{') {
            map::read(text, options, &mut findings)?
        } else {
            prepared(wkt::parse(text)?.mapped(|point| point * scale))?
        }
    };
    if let Some(bounds) = crop {
        domain = crop_to(bounds, &domain, &mut findings)?;
    }
    Ok(Plan::new(domain, findings))
}

impl Plan {
    /// The floor.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// What was guessed or left out on purpose, with the option that changes it.
    pub fn notes(&self) -> &[String] {
        &self.findings.notes
    }

    /// What could not be read, was repaired, or is not plausible.
    pub fn warnings(&self) -> &[String] {
        &self.findings.warnings
    }

    /// Where a point of a projected map is on the floor. Any other plan leaves it as it is.
    pub fn to_floor(&self, point: impl Into<Point>) -> Point {
        let point = point.into();
        self.findings.projection.as_ref().map_or(point, |projection| projection.to_floor(point))
    }

    /// The inverse of [`to_floor`](Self::to_floor).
    pub fn to_map(&self, point: impl Into<Point>) -> Point {
        let point = point.into();
        self.findings.projection.as_ref().map_or(point, |projection| projection.to_map(point))
    }

    pub(crate) fn new(domain: Domain, mut findings: Findings) -> Self {
        findings.warnings.extend(plan_warning(&domain));
        // A warning of the unit has said it better.
        if findings.is_metric && !findings.is_unit_doubted {
            findings.warnings.extend(doubts_about(&domain));
        }
        Self { domain, findings }
    }

    /// For findings that have all their warnings already.
    pub(crate) fn judged(domain: Domain, findings: Findings) -> Self {
        Self { domain, findings }
    }

    /// The length of one of a map's units, if it was converted by that factor alone.
    pub(crate) fn map_unit(&self) -> Option<f64> {
        self.findings.projection.as_ref()?.unit()
    }

    /// A shape on the floor as a scenario gives it: WKT, and its level.
    pub(crate) fn located_wkt(&self, shape: &Shape) -> String {
        self.wkt(shape) + &self.level_suffix(shape.level())
    }

    pub(crate) fn level_suffix(&self, level: usize) -> String {
        self.domain.levels().get(level).map_or(String::new(), |level| format!(" @ {}", level.name))
    }

    /// In the plan's own coordinates, to a tenth of a millimetre; or to a ten-thousandth of a plan
    /// that is smaller than a metre.
    pub(crate) fn wkt(&self, shape: &Shape) -> String {
        let metres = self.findings.projection.as_ref().map_or(1.0, Projection::metres);
        let size = self.domain.bounds().longer_side().min(1.0);
        let decimals = (4.0 + (metres / size).log10().round()).max(0.0) as usize;
        let short =
            |number: f64| format!("{number:.decimals$}").parse().map_or(number, |it: f64| it + 0.0);
        let on_map = |point: Point| <[f64; 2]>::from(self.to_map(point)).map(short).into();
        wkt::to_wkt(&shape.mapped(on_map)).replace(',', ", ")
    }

    pub(crate) fn is_projected(&self) -> bool {
        self.findings.projection.is_some()
    }
}

impl Findings {
    pub(crate) fn map_bounds(&self) -> Option<Bounds> {
        self.projection.as_ref().map(|projection| projection.bounds)
    }

    /// Adds what there is to say of one level to what was said of those `before` it.
    pub(crate) fn of_level(self, name: &str, before: Option<Self>) -> Self {
        let Self { notes, warnings, projection, crs, is_metric, .. } = self;
        let mut all = before.unwrap_or(Self { crs, is_metric, ..Self::default() });
        // All levels are projected alike.
        let is_known = |note: &String| {
            all.projection.as_ref().is_some_and(|it| note.contains(&it.description))
        };
        let named = |remark: String| format!("level `{name}`: {remark}");
        all.notes.extend(Vec::from_iter(notes.into_iter().filter(|it| !is_known(it)).map(named)));
        all.warnings.extend(warnings.into_iter().map(named));
        Self { projection: all.projection.or(projection), ..all }
    }

    fn add_exit_lines(&mut self, lines: impl IntoIterator<Item = Segment>) {
        self.exits
            .extend(lines.into_iter().map(|line| Shape::new().with_line([line.from, line.to])));
    }
}

/// For a shape as its author gave it.
fn prepared(shape: Shape) -> Result<Domain, Error> {
    Domain::new(&shape).map_err(|fault| Error::new(&fault).with_plan(shape, &fault))
}

/// For a shape of our own making, whose rings rounding may have crossed.
fn prepared_anyway(shape: &Shape) -> Result<Domain, DomainError> {
    match Domain::new(shape) {
        Err(DomainError::SelfCrossing { .. }) => {
            Domain::new(&Domain::from_computed(shape)?.traced())
        }
        domain => domain,
    }
}

fn crop_of(options: &ReadOptions) -> Result<Option<Bounds>, Error> {
    let is_box = |it: &Bounds| {
        it.corners().iter().all(|at| at.is_supported()) && it.size().x.min(it.size().y) > 0.0
    };
    match options.crop {
        Some(bounds) if !is_box(&bounds) => {
            Err(Error::new("cannot be cropped to a box with no area; give two opposite corners"))
        }
        crop => Ok(crop),
    }
}

fn crop_to(bounds: Bounds, domain: &Domain, findings: &mut Findings) -> Result<Domain, Error> {
    let whole = domain.bounds();
    if whole.corners().into_iter().all(|corner| bounds.contains(corner)) {
        return Ok(domain.clone());
    }
    findings.exits.retain(|exit| exit.vertices().any(|corner| bounds.contains(corner)));
    let part = cropped(domain, bounds).and_then(|shape| prepared_anyway(&shape));
    part.map_err(|fault| match fault {
        DomainError::NothingWalkable => Error::new(format!(
            "has no floor within --crop; in metres, it lies between ({:.1}, {:.1}) and ({:.1}, {:.1})",
            whole.min().x,
            whole.min().y,
            whole.max().x,
            whole.max().y
        )),
        fault => Error::new(fault),
    })
}
