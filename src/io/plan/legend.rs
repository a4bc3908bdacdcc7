//! The role of each layer of a drawing, and what to tell the user of them.

use std::fmt::Write;

use wildmatch::WildMatch;

use super::Findings;
use super::roles::{Role, own_part};
use crate::io::dxf::{Drawing, Layer};
use crate::io::error::quoted;
use crate::io::output::printable;
use crate::io::words::{counted, listed};
use crate::io::{Error, ReadOptions};

pub(super) struct Legend {
    /// By layer.
    pub(super) roles: Vec<Role>,
    are_walls_guessed: bool,
}

/// What was made of a layer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LayerUse {
    pub(crate) role: Role,
    pub(crate) name: String,
    pub(crate) entities: usize,
    is_hidden: bool,
}

impl LayerUse {
    /// Whether its name alone has it read, even if it is not among the walls and the doors.
    pub(crate) fn is_found_by_name(&self) -> bool {
        let guess = Role::of_layer(&self.name);
        matches!(guess, Role::Door | Role::Opening | Role::Window | Role::Exit | Role::Start)
    }
}

/// Empty if there are none.
pub(crate) fn table_of_layers(layers: &[LayerUse]) -> String {
    let mut table = String::new();
    for layer in layers {
        if table.is_empty() {
            table = format!("{:>9}  {:<22} layer", "entities", "role");
        }
        let words = if layer.is_hidden { "frozen or off" } else { layer.role.words() };
        let name = String::from_iter(layer.name.chars().map(printable));
        let _ = write!(table, "\n{:>9}  {words:<22} {name}", layer.entities);
    }
    table
}

fn is_named(name: &str, layer: &str) -> bool {
    let name = name.trim().to_lowercase();
    [layer, own_part(layer)].iter().any(|layer| layer.to_lowercase() == name)
}

fn fits(pattern: &str, layer: &str) -> bool {
    is_named(pattern, layer)
        || WildMatch::new(&pattern.trim().to_lowercase()).matches(&layer.to_lowercase())
}

pub(super) fn fits_any(patterns: &[String], layer: &str) -> bool {
    patterns.iter().any(|pattern| fits(pattern, layer))
}

/// A layer that is frozen or off is read only if it is named in full.
pub(super) fn is_asked_for(options: &ReadOptions, layer: &str) -> bool {
    [&options.layers, &options.walls, &options.doors]
        .into_iter()
        .flatten()
        .any(|name| is_named(name, layer))
}

/// Refuses a name or a pattern that fits no layer.
pub(super) fn check_patterns(patterns: &[String], layers: &[Layer]) -> Result<(), Error> {
    let shown = || layers.iter().filter(|layer| !layer.is_hidden);
    let Some(absent) = patterns.iter().find(|it| !shown().any(|layer| fits(it, &layer.name)))
    else {
        return Ok(());
    };
    let mut names = Vec::from_iter(layers.iter().map(|layer| quoted(own_part(&layer.name))));
    names.sort();
    names.truncate(40);
    Err(Error::new(format!(
        "has nothing on a layer {}; choose from {}",
        quoted(absent),
        names.join(", ")
    )))
}

impl Legend {
    pub(super) fn new(layers: &[Layer], options: &ReadOptions) -> Result<Self, Error> {
        let ReadOptions { layers: only, walls, doors, .. } = options;
        [only, walls, doors]
            .into_iter()
            .try_for_each(|patterns| check_patterns(patterns, layers))?;
        let role_of = |Layer { name, is_hidden, .. }: &Layer| match Role::of_layer(name) {
            _ if *is_hidden => Role::LeftOut,
            Role::Opening if fits_any(doors, name) => Role::Opening,
            _ if fits_any(doors, name) => Role::Door,
            Role::Window if fits_any(walls, name) => Role::Window,
            _ if fits_any(walls, name) => Role::Wall,
            _ if !only.is_empty() && !fits_any(only, name) => Role::LeftOut,
            Role::Door | Role::Opening if !doors.is_empty() => Role::LeftOut,
            guess @ (Role::Door | Role::Opening | Role::Window | Role::Exit | Role::Start) => guess,
            _ if !walls.is_empty() => Role::LeftOut,
            Role::Unnamed | Role::Fitting | Role::LeftOut if !only.is_empty() => Role::Wall,
            guess => guess,
        };
        let mut roles: Vec<Role> = layers.iter().map(role_of).collect();
        let has_floor = roles.contains(&Role::Walkable);
        let is_built =
            |role: &Role| matches!(role, Role::Wall | Role::Unnamed | Role::Fitting | Role::Window);
        if has_floor && only.is_empty() {
            // JuPedSim's layers are often traced over the architect's.
            roles.iter_mut().filter(|role| is_built(role)).for_each(|role| *role = Role::LeftOut);
        } else if !has_floor && !roles.iter().any(is_built) {
            // The names were no guide, since the plan must be somewhere.
            let is_chosen = |layer: &Layer| {
                !layer.is_hidden && (only.is_empty() || fits_any(only, &layer.name))
            };
            let chosen = roles.iter_mut().zip(layers).filter(|(_, layer)| is_chosen(layer));
            chosen.for_each(|(role, _)| *role = Role::Unnamed);
        }
        Ok(Self { roles, are_walls_guessed: only.is_empty() && walls.is_empty() })
    }

    /// Once it is known what became of the layers that had a role.
    pub(super) fn recast(&mut self, role: Role, to: Role) {
        self.roles.iter_mut().filter(|found| **found == role).for_each(|found| *found = to);
    }

    /// By role, and then by name.
    pub(super) fn uses(&self, layers: &[Layer]) -> Vec<LayerUse> {
        let mut uses =
            Vec::from_iter(self.roles.iter().zip(layers).map(|(&role, layer)| LayerUse {
                role,
                name: layer.name.clone(),
                entities: layer.entities,
                is_hidden: layer.is_hidden,
            }));
        uses.sort();
        uses
    }

    /// The layers of a role that have lines on them, in words.
    fn names_of(&self, role: Role, drawing: &Drawing) -> Option<String> {
        let layers = drawing.layers.iter().zip(&self.roles);
        names(layers.filter(|(layer, own)| **own == role && layer.has_figures).map(|it| it.0))
    }

    pub(super) fn tell_guesses(&self, drawing: &Drawing, findings: &mut Findings) {
        let roles = [Role::Wall, Role::Window, Role::Door, Role::Opening].into_iter();
        let roles = roles.filter(|&role| role != Role::Wall || self.are_walls_guessed);
        let guess =
            |role: Role| Some(format!("{} for {}", self.names_of(role, drawing)?, role.words()));
        let guesses = Vec::from_iter(roles.filter_map(guess)).join("; ");
        if !guesses.is_empty() && drawing.layers.len() > 1 {
            findings.notes.push(format!("took {guesses}; choose with --walls and --doors"));
        }
    }

    /// With walls on layers of their own, the outermost ring of another may be a sheet's frame.
    pub(super) fn tell_of_rings(&self, drawing: &Drawing, findings: &mut Findings) {
        if let (Some(_), Some(others)) =
            (self.names_of(Role::Wall, drawing), self.names_of(Role::Unnamed, drawing))
        {
            findings.notes.push(format!(
                "the floor is the outermost rings, also of {others}; --floor enclosed keeps to what the walls enclose"
            ));
        }
    }

    pub(super) fn tell_losses(&self, drawing: &Drawing, findings: &mut Findings) {
        if let Some(layers) =
            self.names_of(Role::LeftOut, drawing).filter(|_| self.are_walls_guessed)
        {
            findings
                .notes
                .push(format!("left out {layers}; if any is in people's way, add it to --walls"));
        }
        if let Some(layers) = names(drawing.layers.iter().filter(|layer| layer.is_hidden)) {
            findings.notes.push(format!(
                "left out {layers}, frozen or off in the drawing; to read one, name it with --walls or --layers"
            ));
        }
        if drawing.invisible > 0 {
            findings
                .notes
                .push(format!("left out {}", counted(drawing.invisible, "invisible entity")));
        }
        self.warn_of_unread(drawing, findings);
    }

    fn warn_of_unread(&self, drawing: &Drawing, findings: &mut Findings) {
        let matters = |layer: &&Layer, role: Role| {
            role != Role::LeftOut
                || (self.are_walls_guessed && Role::of_layer(&layer.name) == Role::Unnamed)
        };
        let layers =
            drawing.layers.iter().zip(&self.roles).filter(|(layer, role)| matters(layer, **role));
        let unread = layers.flat_map(|(layer, _)| {
            let name = quoted(own_part(&layer.name));
            layer
                .unread
                .iter()
                .map(move |(kind, count)| format!("{count} {} on {name}", quoted(kind)))
        });
        let unread = listed(unread);
        if !unread.is_empty() {
            findings.warnings.push(format!(
                "left out what is broken or has no outline that can be read: {unread}; if walls are among it, explode it into lines"
            ));
        }
        if !drawing.missing.is_empty() {
            findings.warnings.push(format!(
                "left out what the file uses but does not hold: {}; bind it into the drawing, and save that again",
                listed(drawing.missing.iter().cloned())
            ));
        }
    }
}

fn names<'a>(layers: impl Iterator<Item = &'a Layer>) -> Option<String> {
    Some(listed(layers.map(|layer| quoted(own_part(&layer.name))))).filter(|it| !it.is_empty())
}
