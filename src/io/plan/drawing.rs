//! The floor of a CAD drawing.

use std::path::Path;

use super::legend::{self, LayerUse, Legend};
use super::roles::Role;
use super::{Findings, prepared_anyway, scale};
use crate::domain::{Domain, DomainError};
use crate::floor::{
    Extent, Floor, FloorRule, Sketch, closed, even_odd, is_closed, nested_rings, segments_of,
};
use crate::geometry::{Bounds, Polygon, Segment, Shape, ring_edges};
use crate::io::dxf::{self, Drawing, Figure, Form};
use crate::io::words::counted;
use crate::io::{Error, ReadOptions};

/// A hatch that is no wider than this on average is a wall.
const HATCHED_WALL: f64 = 0.8;
/// One with no more square metres than this is a column.
const HATCHED_COLUMN: f64 = 4.5;

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Domain, Error> {
    let mut drawing = dxf::parse(text, &|layer| legend::is_asked_for(options, layer))?;
    let mut legend = Legend::new(&drawing.layers, options)?;
    findings.is_metric = true;
    let doubt = scale::to_metres(&mut drawing, options)?;
    findings.is_unit_doubted = doubt.is_some();
    findings.warnings.extend(doubt);
    let mut points = drawing.figures.iter().flat_map(|figure| figure.form.chains()).flatten();
    if let Some(&at) = points.find(|point| !point.is_supported()) {
        return Err(Error::new(DomainError::OutOfRange { at }));
    }
    let mut roles = roles_of_figures(&drawing, &legend);
    options.crop.into_iter().for_each(|bounds| leave_out_beyond(bounds, &drawing, &mut roles));
    let figures = || drawing.figures.iter().zip(roles.iter().copied());

    let rule = options.floor.or(legend.roles.contains(&Role::Walkable).then_some(FloorRule::Rings));
    let found = sketch_of(figures(), findings)
        .floor(rule)
        .and_then(|floor| Ok((prepared_anyway(&floor.shape)?, floor)));
    let (domain, floor) = found.map_err(|fault| {
        legend.tell_losses(&drawing, findings);
        refusal(&fault, &drawing, &legend, findings)
    })?;

    let by_walls = if floor.rule == FloorRule::Rings { None } else { Some(Role::Wall) };
    let cast = |role: Role| match role {
        Role::Unnamed if !floor.reads_unnamed => Role::LeftOut,
        Role::Fitting if !floor.reads_fittings => Role::LeftOut,
        Role::Unnamed | Role::Fitting => by_walls.unwrap_or(role),
        _ => role,
    };
    [Role::Unnamed, Role::Fitting].into_iter().for_each(|role| legend.recast(role, cast(role)));
    tell_rule(&floor, options.floor.is_none(), findings);
    if floor.rule != FloorRule::Rings {
        legend.tell_guesses(&drawing, findings);
    } else if rule.is_none() {
        legend.tell_of_rings(&drawing, findings);
    }
    legend.tell_losses(&drawing, findings);
    findings.layers = legend.uses(&drawing.layers);
    find_exits(&floor, figures(), findings);
    for (figure, role) in drawing.figures.into_iter().zip(roles) {
        let strokes = match figure.form {
            Form::Stroke(points) => vec![points],
            form => form.chains().iter().map(|ring| closed(ring)).collect(),
        };
        findings.backdrop.extend(strokes.into_iter().map(|stroke| (cast(role), stroke)));
    }
    Ok(domain)
}

/// The layers of a file that gives no floor. None if it is no drawing.
pub(crate) fn layers_in(path: &Path, options: &ReadOptions) -> Option<Vec<LayerUse>> {
    let text = super::read_text(path, options).ok().filter(|text| dxf::is_dxf(text))?;
    let drawing = dxf::parse(&text, &|layer| legend::is_asked_for(options, layer)).ok()?;
    let legend = Legend::new(&drawing.layers, options);
    let legend = legend.or_else(|_| Legend::new(&drawing.layers, &ReadOptions::default()));
    Some(legend.ok()?.uses(&drawing.layers))
}

/// The rings and lines on the chosen layers, or on all, for a geometry that is no floor plan.
pub(in crate::io) fn shape_as_drawn(text: &str, options: &ReadOptions) -> Result<Shape, Error> {
    let mut drawing = dxf::parse(text, &|layer| legend::is_asked_for(options, layer))?;
    legend::check_patterns(&options.layers, &drawing.layers)?;
    scale::to_metres(&mut drawing, options)?;
    let is_chosen = |layer: &dxf::Layer| {
        options.layers.is_empty() || legend::fits_any(&options.layers, &layer.name)
    };
    let is_chosen = Vec::from_iter(drawing.layers.iter().map(is_chosen));
    shape_of(drawing.figures.iter().filter(|figure| is_chosen[figure.layer])).map_err(Error::new)
}

/// Filled areas mostly have an outline too, so they count only where there is nothing else.
fn shape_of<'a>(figures: impl Iterator<Item = &'a Figure>) -> Result<Shape, DomainError> {
    let (strokes, fills): (Vec<_>, Vec<_>) =
        figures.partition(|it| matches!(it.form, Form::Stroke(_)));
    if strokes.is_empty() {
        nested_rings(
            fills.iter().flat_map(|it| it.form.chains()).map(|ring| closed(ring)).collect(),
        )
    } else {
        nested_rings(strokes.iter().flat_map(|it| it.form.chains()).cloned().collect())
    }
}

fn roles_of_figures(drawing: &Drawing, legend: &Legend) -> Vec<Role> {
    let mut known = std::collections::HashMap::new();
    let roles = drawing.figures.iter().map(|Figure { layer, block, .. }| match block {
        Some(name) => legend.roles[*layer]
            .within_block(*known.entry(name).or_insert_with(|| Role::of_layer(name))),
        None => legend.roles[*layer],
    });
    roles.collect()
}

/// A crop round a whole building drops the rest of the sheet. One that cuts walls needs them all,
/// to tell inside from outside.
fn leave_out_beyond(bounds: Bounds, drawing: &Drawing, roles: &mut [Role]) {
    let corners = bounds.corners();
    let is_cut = |line: Segment| {
        ring_edges(&corners).any(|side| side.touches(line.from.into(), line.to.into()))
    };
    let is_within =
        |figure: &Figure| figure.form.chains().iter().flatten().any(|&at| bounds.contains(at));
    let built = || {
        let figures = drawing.figures.iter().zip(roles.iter());
        figures
            .filter(|(_, role)| matches!(role, Role::Wall | Role::Unnamed | Role::Walkable))
            .map(|it| it.0)
    };
    let mut lines =
        built().flat_map(|figure| figure.form.chains()).flat_map(|chain| segments_of(chain));
    let is_filled = Bounds::around(
        built().filter(|it| is_within(it)).flat_map(|it| it.form.chains()).flatten().copied(),
    )
    .is_some_and(|within| within.longer_side() > bounds.longer_side() / 10.0);
    if is_filled && !lines.any(is_cut) {
        let beyond = drawing.figures.iter().zip(roles).filter(|(figure, _)| !is_within(figure));
        beyond.for_each(|(_, role)| *role = Role::LeftOut);
    }
}

fn sketch_of<'a>(
    figures: impl Iterator<Item = (&'a Figure, Role)> + Clone,
    findings: &mut Findings,
) -> Sketch {
    let walls = figures.clone().filter(|(_, role)| *role == Role::Wall);
    let walled =
        Bounds::around(walls.flat_map(|(figure, _)| figure.form.chains()).flatten().copied());
    let walled_area = walled.map_or(0.0, |bounds| bounds.size().x * bounds.size().y);
    let (mut sketch, mut finishes) = (Sketch::default(), 0);
    for (Figure { form, .. }, role) in figures {
        let figures = match (role, form) {
            (Role::Wall | Role::Walkable | Role::Obstacle, _) => &mut sketch.walls,
            (Role::Window, _) => &mut sketch.windows,
            (Role::Unnamed, _) => &mut sketch.unnamed,
            (Role::Fitting, _) => &mut sketch.fittings,
            (Role::Door, Form::Stroke(points)) => {
                sketch.doors.push(points.clone());
                continue;
            }
            (Role::Opening, Form::Stroke(points)) => {
                sketch.openings.push(points.clone());
                continue;
            }
            (Role::Exit, Form::Stroke(points)) => {
                sketch.exits.push(points.clone());
                continue;
            }
            _ => continue,
        };
        match form {
            Form::Stroke(ring) if role == Role::Obstacle && is_closed(ring) => {
                figures.solids.push(Polygon::new(ring.iter().copied()));
            }
            Form::Stroke(points) => figures.strokes.push(points.clone()),
            Form::Solid(ring) => figures.solids.push(Polygon::new(ring.iter().copied())),
            Form::Fill(_) if role == Role::Walkable => {}
            Form::Fill(rings) => {
                for polygon in even_odd(rings) {
                    let extent = Extent::of(&polygon);
                    let is_block = role == Role::Obstacle
                        || (role == Role::Wall && extent.area < walled_area / 4.0);
                    if is_block || extent.width() <= HATCHED_WALL || extent.area <= HATCHED_COLUMN {
                        figures.solids.push(polygon);
                    } else {
                        finishes += usize::from(role != Role::Fitting);
                    }
                }
            }
        }
    }
    if finishes > 0 {
        findings.notes.push(format!(
            "left out {}, too wide for walls; to make one solid, put it on a layer of --walls",
            counted(finishes, "filled area")
        ));
    }
    sketch
}

fn tell_rule(floor: &Floor, is_guessed: bool, findings: &mut Findings) {
    let notes = &mut findings.notes;
    match floor.rule {
        FloorRule::Enclosed if is_guessed => notes.push(
            "the floor is what the walls enclose; --floor site adds the ground around them, and \
             --floor rings takes the outermost rings"
                .to_owned(),
        ),
        FloorRule::Site if is_guessed => notes.push(
            "the walls enclose no whole floor, so it is a rectangle 1 m around them; \
             --floor enclosed keeps to what they do enclose, and --crop makes it smaller"
                .to_owned(),
        ),
        _ => {}
    }
    if floor.cut_doorways > 0 {
        notes.push(format!(
            "cut {} where a door is drawn on an unbroken wall; choose the doors with --doors",
            counted(floor.cut_doorways, "doorway")
        ));
    }
    if floor.stray_share > 0.01 {
        notes.push(format!(
            "{:.0}% of the walls are away from the floor, and bound nothing; if a room is missing, \
             look for a wide gap in its walls, or try --floor site",
            100.0 * floor.stray_share
        ));
    }
    findings.warnings.extend(floor.self_crossing.map(|at| {
        format!("a ring crosses itself at ({:.2}, {:.2}), and was split there", at.x, at.y)
    }));
}

fn find_exits<'a>(
    floor: &Floor,
    figures: impl Iterator<Item = (&'a Figure, Role)> + Clone,
    findings: &mut Findings,
) {
    let of = |wanted: Role| {
        let chosen = figures.clone().filter(move |(_, role)| *role == wanted);
        shape_of(chosen.map(|(figure, _)| figure)).unwrap_or_default()
    };
    findings.starts =
        of(Role::Start).polygons().iter().cloned().fold(Shape::new(), Shape::with_polygon);
    // What is smaller is a symbol.
    let is_wide = |exit: &Shape| exit.bounds().is_some_and(|it| it.size().length() >= 0.5);
    findings.exits = of(Role::Exit).parts().filter(is_wide).collect();
    findings.exit_source = "those on the drawing's layer of exits";
    if findings.exits.is_empty() {
        findings.add_exit_lines(floor.exits.iter().chain(&floor.porches).copied());
        findings.exit_source = match floor.rule {
            FloorRule::Site => "the sides of the site",
            _ => "the openings to the outside",
        };
        findings.exit_notes.extend((floor.glazed_gaps > 0).then(|| {
            let gaps = counted(floor.glazed_gaps, "gap");
            format!("{gaps} in the outer wall taken for windows; if they are doors, name their layer with --doors")
        }));
        findings.exit_notes.extend(floor.porches.iter().map(|edge| {
            let at = edge.at(0.5);
            format!(
                "the single line at ({:.1}, {:.1}) was taken for the open side of a porch; if it is a railing, remove its exit",
                at.x, at.y
            )
        }));
    }
}

fn refusal(fault: &DomainError, drawing: &Drawing, legend: &Legend, findings: &Findings) -> Error {
    let problem = match fault {
        DomainError::NothingWalkable if drawing.layers.is_empty() && drawing.in_paper_space > 0 => {
            "nothing is walkable: all is in paper space; move the plan to model space".to_owned()
        }
        DomainError::NothingWalkable => {
            "nothing is walkable: no walls enclose a floor; choose their layers with --walls, or check the unit".to_owned()
        }
        fault => fault.to_string(),
    };
    let strokes = drawing.figures.iter().flat_map(|figure| figure.form.chains()).take(100_000);
    let error =
        Error::new(problem).with_plan(strokes.cloned().fold(Shape::new(), Shape::with_line), fault);
    let table = legend::table_of_layers(&legend.uses(&drawing.layers));
    findings.warnings.iter().chain([&table]).fold(error, |error, hint| error.with_hint(hint))
}
