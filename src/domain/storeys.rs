//! From levels and stairs to sheets: first one for each level, then one for each stair.

use smallvec::SmallVec;

use super::build::Draft;
use super::seams::Joint;
use super::{Domain, DomainError, Level, Sheet, Sheets, Stair, ends};
use crate::geometry::{Polygon, Segment, Shape};

/// Two stairs overlap if they share more than this part of the first one's area.
const OVERLAP: f64 = 1e-6;

#[derive(Default)]
pub(super) struct Storeys {
    pub(super) levels: Vec<Level>,
    pub(super) stairs: Vec<Stair>,
    pub(super) flights: Vec<Flight>,
    /// For each level, what a geometry on it may lie on: its floor, the stairs that rise from it,
    /// and those that come up to it with none of those above them.
    pub(super) sheets_on: Vec<Sheets>,
}

/// A stair as it was fitted.
#[derive(Clone, Debug)]
pub(crate) struct Flight {
    pub(crate) sheet: Sheet,
    /// The lower end and the upper, each with the stair on its left.
    pub(crate) ends: [Segment; 2],
    pub(crate) levels: [usize; 2],
    shape: Shape,
}

impl Domain {
    /// The most levels and stairs, taken together.
    pub const MAX_LEVELS_AND_STAIRS: usize = 10_000;

    /// Prepares a building: one surface that lies over the plane several times, joined at the ends
    /// of the stairs. Sight passes through a stair's end as if it were not there.
    ///
    /// ```
    /// use ddn::{Domain, Level, Point, Polygon, Shape, Stair};
    ///
    /// let floor = Polygon::rectangle([0.0, 0.0], [12.0, 6.0]);
    /// let levels = vec![Level::new("ground", floor.clone(), 0.0), Level::new("first", floor, 3.0)];
    /// let end = |x: f64, level| Shape::new().with_line([[x, 0.0], [x, 2.0]]).on(level);
    /// let stair = Stair::new(Polygon::rectangle([4.0, 0.0], [8.0, 2.0]), [end(4.0, 0), end(8.0, 1)]);
    /// let building = Domain::with_levels(levels, vec![stair])?;
    ///
    /// let (foot, beyond) = (Point::new(1.0, 1.0), Point::new(10.0, 1.0));
    /// assert!(building.sees(foot.on(0), beyond.on(1)));
    /// assert!(!building.sees(foot.on(0), beyond.on(0)));
    /// # Ok::<(), ddn::DomainError>(())
    /// ```
    ///
    /// # Errors
    /// If a plan is not valid, two levels have one name, or an end of a stair is not on its edge or
    /// meets no floor.
    pub fn with_levels(levels: Vec<Level>, stairs: Vec<Stair>) -> Result<Self, DomainError> {
        let domain = Self::with_levels_even_if_shut(levels, stairs)?;
        domain.check_ends().map(|()| domain)
    }

    pub(super) fn with_levels_even_if_shut(
        levels: Vec<Level>,
        stairs: Vec<Stair>,
    ) -> Result<Self, DomainError> {
        let mut storeys = Storeys { levels, stairs, ..Storeys::default() };
        storeys.check_levels()?;
        storeys.flights =
            (0..storeys.stairs.len()).map(|it| storeys.fit(it)).collect::<Result<_, _>>()?;
        let floors = (0..storeys.levels.len()).map(|level| storeys.draft_of_level(level));
        let flights = storeys.flights.iter().enumerate().map(|(index, flight)| {
            let draft = Draft::given(&flight.shape, &Shape::new());
            draft.map_err(|fault| storeys.bad_stair(index, format!("is not valid: {fault}")))
        });
        let drafts = floors.chain(flights).map(|it| it.map(Some)).collect::<Result<Vec<_>, _>>()?;
        storeys.sheets_on =
            (0..storeys.levels.len()).map(|it| storeys.sheets_for(it)).collect::<Result<_, _>>()?;
        let joints = storeys.flights.iter().flat_map(|flight| {
            let joint = |(&line, level)| Joint { line, sheets: [flight.sheet, level as Sheet] };
            flight.ends.iter().zip(flight.levels).map(joint)
        });
        Self::sewn(&drafts, &Vec::from_iter(joints), storeys)
    }

    fn check_ends(&self) -> Result<(), DomainError> {
        let Some(surface) = self.surface() else { return Ok(()) };
        let mut is_open = vec![false; 2 * self.stairs().len()];
        surface.seams().iter().for_each(|seam| is_open[seam.joint] = true);
        let Some(joint) = is_open.iter().position(|is_open| !is_open) else { return Ok(()) };
        let (flight, end) = (&self.flights()[joint / 2], joint % 2);
        let problem = format!(
            "meets no floor of level `{}` at its end around {}; draw floor up to that end, with no wall or stair across it",
            self.levels()[flight.levels[end]].name,
            flight.ends[end].at(0.5),
        );
        Err(surface.storeys.bad_stair(joint / 2, problem))
    }
}

impl Storeys {
    pub(super) fn first_plan(&self) -> Shape {
        self.levels.first().map(|level| level.shape.clone()).unwrap_or_default()
    }

    pub(super) fn stair_name(&self, index: usize) -> String {
        self.stairs[index].name.clone().unwrap_or_else(|| index.to_string())
    }

    fn bad_stair(&self, index: usize, problem: impl Into<String>) -> DomainError {
        DomainError::Stair { index, name: self.stair_name(index), problem: problem.into() }
    }

    fn bad_level(&self, index: usize, problem: impl Into<String>) -> DomainError {
        DomainError::Level { index, name: self.levels[index].name.clone(), problem: problem.into() }
    }

    fn check_levels(&self) -> Result<(), DomainError> {
        let count = self.levels.len() + self.stairs.len();
        if count > Domain::MAX_LEVELS_AND_STAIRS {
            return Err(DomainError::TooManyLevels { count });
        }
        for (index, level) in self.levels.iter().enumerate() {
            if self.levels[..index].iter().any(|earlier| earlier.name == level.name) {
                return Err(self.bad_level(index, "has the name of another; give each its own"));
            }
            if !level.height.is_finite() {
                return Err(self.bad_level(index, "has no finite height; give one"));
            }
        }
        Ok(())
    }

    fn fit(&self, index: usize) -> Result<Flight, DomainError> {
        let stair = &self.stairs[index];
        let all = stair.ends.iter().chain([&stair.shape]).flat_map(Shape::vertices);
        if let Some(at) = { all }.find(|vertex| !vertex.is_supported()) {
            let fault = DomainError::OutOfRange { at };
            return Err(self.bad_stair(index, format!("is not valid: {fault}")));
        }
        let mut shape = stair.shape.clone();
        let mut fit_end = |end: &Shape| {
            let refuse = |problem: String| self.bad_stair(index, problem);
            if end.level() >= self.levels.len() {
                return Err(refuse(format!("ends on level {}, which does not exist", end.level())));
            }
            let line = end.as_segment().ok_or_else(|| {
                refuse("has an end that is no straight line; give each end two points".into())
            })?;
            ends::fit(&mut shape, line).ok_or_else(|| {
                let Segment { from, to } = line;
                refuse(format!(
                    "has the end {from} to {to}, which is not on its edge; move it there"
                ))
            })
        };
        let mut ends = [fit_end(&stair.ends[0])?, fit_end(&stair.ends[1])?];
        let mut levels = stair.ends.each_ref().map(Shape::level);
        if self.levels[levels[0]].height > self.levels[levels[1]].height {
            ends.reverse();
            levels.reverse();
        }
        Ok(Flight { sheet: (self.levels.len() + index) as Sheet, ends, levels, shape })
    }

    fn draft_of_level(&self, level: usize) -> Result<Draft, DomainError> {
        let given = &self.levels[level].shape;
        let (mut floor, mut cutouts) = (given.clone(), Shape::new());
        for flight in self.flights.iter().filter(|flight| flight.levels.contains(&level)) {
            cutouts = cutouts.joined(flight.footprint());
            let ends = flight.ends.iter().zip(flight.levels).filter(|&(_, own)| own == level);
            let thresholds = ends.filter_map(|(&end, _)| ends::threshold(given, end));
            floor = thresholds.fold(floor, Shape::with_polygon);
        }
        let draft = Draft::given(&floor, &cutouts)
            .map_err(|fault| self.bad_level(level, format!("is not valid: {fault}")))?;
        if draft.true_walls().next().is_none() {
            return Err(self.bad_level(level, "has no floor beside its stairs; draw some"));
        }
        Ok(draft)
    }

    fn sheets_for(&self, level: usize) -> Result<Sheets, DomainError> {
        let flights = || self.flights.iter().enumerate();
        let rising = Vec::from_iter(flights().filter(|(_, flight)| flight.levels[0] == level));
        let covering = |flight: &Flight| {
            let others = rising.iter().filter(|(_, other)| other.sheet != flight.sheet);
            others.copied().find(|(_, other)| flight.overlaps(other)).map(|(index, _)| index)
        };
        let mut sheets = SmallVec::from_elem(level as Sheet, 1);
        for &(index, flight) in &rising {
            if let Some(other) = covering(flight) {
                let (other, level) = (self.stair_name(other), &self.levels[level].name);
                let problem = format!(
                    "overlaps stair `{other}`, and both rise from level `{level}`; move one of them"
                );
                return Err(self.bad_stair(index, problem));
            }
            sheets.push(flight.sheet);
        }
        let arriving =
            self.flights.iter().filter(|it| it.levels[1] == level && it.levels[0] != level);
        sheets.extend(arriving.filter(|it| covering(it).is_none()).map(|it| it.sheet));
        Ok(sheets)
    }
}

impl Flight {
    fn footprint(&self) -> Shape {
        let outlines = self.shape.polygons().iter().map(|it| Polygon::new(it.outline().to_vec()));
        outlines.fold(Shape::new(), Shape::with_polygon)
    }

    fn overlaps(&self, other: &Self) -> bool {
        let boxes = self.shape.bounds().zip(other.shape.bounds());
        let area_less = |cutouts: &Shape| {
            Draft::computed(&self.footprint(), cutouts).map_or(0.0, |draft| draft.area())
        };
        boxes.is_some_and(|(own, other)| own.meets(&other))
            && area_less(&other.footprint()) < (1.0 - OVERLAP) * area_less(&Shape::new())
    }
}
