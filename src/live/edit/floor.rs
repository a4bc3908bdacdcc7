//! Changing the floor: a drawing's layers, the levels, and the exits that follow from them.

use serde::{Deserialize, Serialize};
use toml_edit::{Array, InlineTable, Table, Value};

use super::{Editor, is_gone};
use crate::draft::Draft;
use crate::io::Error;
use crate::io::plan::{LayerUse, Role};
use crate::live::address::Address;

/// In metres.
const STOREY: f64 = 3.0;

/// What a layer can be chosen for.
#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::live) enum Use {
    Walls,
    Doors,
    /// The drawing's own exits and start regions.
    Marks,
    LeftOut,
}

impl Use {
    pub(in crate::live) fn of(layer: &LayerUse) -> Self {
        match layer.role {
            Role::Door | Role::Opening => Self::Doors,
            Role::Exit | Role::Start => Self::Marks,
            Role::LeftOut => Self::LeftOut,
            _ => Self::Walls,
        }
    }
}

impl Editor<'_> {
    /// `plan.dxf#Walls` becomes a table with that file and those layers.
    pub(super) fn make_domain_a_table(&mut self) {
        let domain = Address::of("domain");
        let Some(text) = domain.text(&self.document) else { return };
        let mut table = InlineTable::new();
        let end = text.to_ascii_lowercase().find(".dxf#").map_or(text.len(), |at| at + 4);
        table.insert("file", text[..end].into());
        table.extend(
            text.get(end + 1..).map(|layers| ("layers", Value::from_iter(layers.split(',')))),
        );
        domain.set(&mut self.document, table);
    }

    pub(super) fn choose_layers(&mut self, uses: &[Use]) -> Result<(), Error> {
        let layers = &self.before.layout.layers;
        if layers.is_empty() || uses.len() != layers.len() {
            return Err(is_gone());
        }
        if !uses.contains(&Use::Walls) {
            return Err(Error::new("Some layer must hold the walls"));
        }
        let named = |is_wanted: &dyn Fn(Use) -> bool| {
            let wanted = layers.iter().zip(uses).filter(|(_, chosen)| is_wanted(**chosen));
            Array::from_iter(wanted.map(|(layer, _)| &layer.name))
        };
        let must_list_all = layers
            .iter()
            .zip(uses)
            .any(|(it, &chosen)| chosen == Use::LeftOut && it.is_found_by_name());
        self.make_domain_a_table();
        for (key, names) in [
            ("walls", named(&|chosen| chosen == Use::Walls)),
            ("doors", named(&|chosen| chosen == Use::Doors)),
            ("layers", named(&|chosen| must_list_all && chosen != Use::LeftOut)),
        ] {
            let address = Address::of("domain").key(key);
            match names.is_empty() {
                true => address.remove(&mut self.document),
                false => address.set(&mut self.document, names),
            }
        }
        Ok(())
    }

    /// On top, with the plan of the last one. A lone floor becomes the first level.
    pub(super) fn add_level(&mut self) -> Result<(), Error> {
        let domain = self.before.stage.space.domain();
        let levels =
            domain.ok_or_else(|| Error::new("Only a floor plan can have levels"))?.levels();
        let last = Address::of("level").listed(&self.document).pop().unwrap_or_default();
        let plan =
            last.key("domain").get(&self.document).and_then(|it| it.clone().into_value().ok());
        let plan = plan.ok_or_else(is_gone)?;
        let level = |name: String, plan: Value, height: f64| {
            Table::from_iter([("name", name.into()), ("domain", plan), ("height", height.into())])
        };
        if levels.is_empty() {
            self.document.remove("domain");
            self.append("level", level("0".to_owned(), plan.clone(), 0.0));
        }
        let is_free = |name: &String| levels.iter().all(|level| level.name != *name);
        let name = (levels.len().max(1)..).map(|number| number.to_string()).find(is_free);
        let top = levels.iter().map(|level| level.height).fold(0.0, f64::max);
        self.append(
            "level",
            level(name.unwrap_or_default(), plan.decorated(" ", ""), top + STOREY),
        );
        if levels.is_empty() {
            self.keep_groups_on_first_level();
        }
        Ok(())
    }

    /// Otherwise some would start on the new level, which has no way out yet.
    fn keep_groups_on_first_level(&mut self) {
        for group in self.groups() {
            let has = |key| group.key(key).get(&self.document).is_some();
            let is_anywhere = !has("start") && has("exit") && (has("count") || has("density"));
            if is_anywhere || group.key("start").text(&self.document) == Some("reachable") {
                group.key("start").set(&mut self.document, "reachable @ 0");
            }
        }
    }

    /// Gives every group the exits that `ddn new` would, in place of its own.
    pub(super) fn find_exits(&mut self) -> Result<(), Error> {
        let plan =
            self.before.layout.plan.as_ref().ok_or_else(|| Error::new("There is no floor yet"))?;
        let draft =
            Draft::new(plan, None).map_err(|error| Error::new(format!("The plan {error}")))?;
        for group in self.groups() {
            group.key("exit_shares").remove(&mut self.document);
            for old in group.key("exit").members(&self.document).iter().rev() {
                old.remove(&mut self.document);
            }
            for (name, exit) in &draft.exits {
                self.add_exit(&group, name, plan.located_wkt(exit).into())?;
            }
        }
        Ok(())
    }
}
