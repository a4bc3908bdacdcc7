//! Draws a document's model space, with its blocks in their places.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use super::document::{Block, Document, Entity, Visibility};
use super::placement::Placement;
use super::tags::Record;
use super::{Form, entities};
use crate::domain::Domain;
use crate::io::error::quoted;
use crate::io::{Error, MAX_NESTING};

/// Blocks within blocks multiply, so the work is limited and not only the result.
const MOST_WORK: usize = 4 * Domain::MAX_WALLS;

/// In the drawing's own unit.
#[derive(Default)]
pub(in crate::io) struct Drawing {
    /// The value of `$INSUNITS`.
    pub(in crate::io) unit_code: i64,
    /// Those that have something on them.
    pub(in crate::io) layers: Vec<Layer>,
    pub(in crate::io) figures: Vec<Figure>,
    /// Each block that is used but is not in the file, in words.
    pub(in crate::io) missing: BTreeSet<String>,
    pub(in crate::io) invisible: usize,
    pub(in crate::io) in_paper_space: usize,
}

pub(in crate::io) struct Layer {
    pub(in crate::io) name: String,
    pub(in crate::io) entities: usize,
    pub(in crate::io) has_figures: bool,
    /// Frozen or off, and not asked for.
    pub(in crate::io) is_hidden: bool,
    /// The entities that could not be read, by kind.
    pub(in crate::io) unread: BTreeMap<String, usize>,
}

pub(in crate::io) struct Figure {
    pub(in crate::io) layer: usize,
    /// The name of the innermost block that it is part of.
    pub(in crate::io) block: Option<Rc<str>>,
    pub(in crate::io) form: Form,
}

/// What a block passes on to its entities.
#[derive(Clone)]
struct Context {
    /// What a block has on layer 0 is on the layer that the block is put on.
    layer: Option<usize>,
    block: Option<Rc<str>>,
    place: Placement,
    depth: usize,
}

struct Pen<'a> {
    document: &'a Document<'a>,
    is_asked_for: &'a dyn Fn(&str) -> bool,
    /// By the name in lower case.
    layer_numbers: HashMap<String, usize>,
    drawing: Drawing,
    work: usize,
}

pub(super) fn draw(
    document: &Document<'_>,
    is_asked_for: &dyn Fn(&str) -> bool,
) -> Result<Drawing, Error> {
    let drawing = Drawing { unit_code: document.unit_code, ..Drawing::default() };
    let mut pen = Pen { document, is_asked_for, layer_numbers: HashMap::new(), drawing, work: 0 };
    let model = Context { layer: None, block: None, place: Placement::SAME, depth: 0 };
    for entity in &document.entities {
        if entity.record.has_flag(67, 1)? {
            pen.drawing.in_paper_space += 1;
        } else {
            pen.draw(entity, &model)?;
        }
    }
    Ok(pen.drawing)
}

impl Pen<'_> {
    fn spend(&mut self, work: usize, depth: usize) -> Result<(), Error> {
        self.work += work;
        if self.work > MOST_WORK || depth > MAX_NESTING {
            return Err(Error::new(format!(
                "is past the limit of {} segments, or of {MAX_NESTING} blocks within each other; simplify it, or freeze layers",
                Domain::MAX_WALLS
            )));
        }
        Ok(())
    }

    fn visibility(&self, name: &str) -> Visibility {
        let stated = self.document.layers.get(&name.to_lowercase()).copied();
        stated.filter(|_| !(self.is_asked_for)(name)).unwrap_or_default()
    }

    fn layer_of(&mut self, record: Record<'_>, context: &Context) -> usize {
        let name = record.text(8).filter(|name| !name.is_empty()).unwrap_or("0".into());
        let key = name.to_lowercase();
        let inherited = context.layer.filter(|_| name == "0");
        inherited.or(self.layer_numbers.get(&key).copied()).unwrap_or_else(|| {
            let is_hidden = self.visibility(&name) != Visibility::Shown;
            let layers = &mut self.drawing.layers;
            layers.push(Layer {
                name: name.into_owned(),
                entities: 0,
                has_figures: false,
                is_hidden,
                unread: BTreeMap::new(),
            });
            self.layer_numbers.insert(key, layers.len() - 1);
            layers.len() - 1
        })
    }

    fn draw(&mut self, entity: &Entity<'_>, context: &Context) -> Result<(), Error> {
        let record = entity.record;
        self.spend(1 + (record.tags.len() + entity.vertices.len()) / 64, context.depth)?;
        if record.has_flag(60, 1)? {
            // Within a block, that is how its other variants are kept.
            self.drawing.invisible += usize::from(context.depth == 0);
            return Ok(());
        }
        let number = self.layer_of(record, context);
        let layer = &mut self.drawing.layers[number];
        layer.entities += 1;
        if record.kind == "INSERT" {
            let is_frozen =
                self.visibility(&self.drawing.layers[number].name) == Visibility::Frozen;
            return if is_frozen { Ok(()) } else { self.insert(record, number, context) };
        }
        if layer.is_hidden {
            return Ok(());
        }
        let Some(forms) = entities::forms(entity, context.place)? else {
            *layer.unread.entry(record.kind.to_owned()).or_default() += 1;
            return Ok(());
        };
        for form in forms.into_iter().filter(|form| form.chains()[0].len() > 1) {
            self.spend(form.chains().iter().map(Vec::len).sum(), context.depth)?;
            self.drawing.layers[number].has_figures = true;
            self.drawing.figures.push(Figure { layer: number, block: context.block.clone(), form });
        }
        Ok(())
    }

    fn insert(&mut self, insert: Record<'_>, layer: usize, context: &Context) -> Result<(), Error> {
        const REFERENCE: i64 = 4 | 8;
        let name = insert.text(2).unwrap_or_default();
        let Some(Block { record: block, entities }) =
            self.document.blocks.get(&name.to_lowercase())
        else {
            self.drawing.missing.insert(format!("the block {}", quoted(&name)));
            return Ok(());
        };
        if entities.is_empty() && block.has_flag(70, REFERENCE)? {
            let path = block.text(1).unwrap_or(name.clone());
            let file = path.rsplit(['/', '\\']).next().unwrap_or_default();
            self.drawing.missing.insert(format!("the external reference {}", quoted(file)));
        }
        let grid = context
            .place
            .of(Placement::of_entity(insert)?)
            .moved(insert.point(10)?)
            .turned(insert.number(50)?);
        let scale =
            [insert.number_or(41, 1.0)?, insert.number_or(42, 1.0)?, insert.number_or(43, 1.0)?];
        let [columns, rows] =
            [insert.number(70)?, insert.number(71)?].map(|count| count.max(1.0) as u32);
        let (spacing, base) = ([insert.number(44)?, insert.number(45)?], block.point(10)?);
        // An anonymous block says less than the one that it is in.
        let block =
            Some(Rc::from(&*name)).filter(|_| !name.starts_with('*')).or(context.block.clone());
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            self.spend(1, context.depth)?;
            let shift = [f64::from(column) * spacing[0], f64::from(row) * spacing[1], 0.0];
            let place = grid.moved(shift).scaled(scale).moved(base.map(|it| -it));
            let inner = Context {
                layer: Some(layer),
                block: block.clone(),
                place,
                depth: context.depth + 1,
            };
            entities.iter().try_for_each(|entity| self.draw(entity, &inner))?;
        }
        Ok(())
    }
}
