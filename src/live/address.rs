//! The way to a value in a TOML document, however its tables are written.

use toml_edit::{DocumentMut, InlineTable, Item, Key, Table, Value};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    Key(String),
    Index(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address(Vec<Step>);

impl Address {
    /// From keys with dots between them.
    pub(super) fn of(dotted: &str) -> Self {
        dotted.split('.').fold(Self::default(), |address, key| address.key(key))
    }

    pub(super) fn key(&self, key: &str) -> Self {
        Self([&self.0[..], &[Step::Key(key.to_owned())]].concat())
    }

    pub(super) fn index(&self, index: usize) -> Self {
        Self([&self.0[..], &[Step::Index(index)]].concat())
    }

    pub(super) fn parent(&self) -> Self {
        Self(self.0[..self.0.len().saturating_sub(1)].to_vec())
    }

    pub(super) fn last_key(&self) -> Option<&str> {
        match self.0.last()? {
            Step::Key(key) => Some(key),
            Step::Index(_) => None,
        }
    }

    pub(super) fn get<'a>(&self, document: &'a DocumentMut) -> Option<&'a Item> {
        self.0.iter().try_fold(document.as_item(), |item, step| match step {
            Step::Key(key) => item.get(key),
            Step::Index(index) => item.get(*index),
        })
    }

    pub(super) fn get_mut<'a>(&self, document: &'a mut DocumentMut) -> Option<&'a mut Item> {
        // Asking for a missing key mutably would add it.
        self.get(document)?;
        self.0.iter().try_fold(document.as_item_mut(), |item, step| match step {
            Step::Key(key) => item.get_mut(key),
            Step::Index(index) => item.get_mut(*index),
        })
    }

    pub(super) fn text<'a>(&self, document: &'a DocumentMut) -> Option<&'a str> {
        self.get(document)?.as_str()
    }

    /// The entries of a list; or else the value itself, if there is one.
    pub(super) fn listed(&self, document: &DocumentMut) -> Vec<Self> {
        let length = match self.get(document) {
            None => 0,
            Some(Item::ArrayOfTables(tables)) => tables.len(),
            Some(Item::Value(Value::Array(values))) => values.len(),
            Some(_) => return vec![self.clone()],
        };
        (0..length).map(|index| self.index(index)).collect()
    }

    /// The same, where a table also counts as a list, of its values.
    pub(super) fn members(&self, document: &DocumentMut) -> Vec<Self> {
        match self.get(document).and_then(Item::as_table_like) {
            Some(table) => table.iter().map(|(key, _)| self.key(key)).collect(),
            None => self.listed(document),
        }
    }

    /// Keeps the comments around an old value, and makes the tables on the way to a new one.
    pub(super) fn set(&self, document: &mut DocumentMut, value: impl Into<Value>) {
        let mut value = value.into();
        if let Some(old) = self.get_mut(document).and_then(Item::as_value_mut) {
            *value.decor_mut() = old.decor().clone();
            *old = value;
            return;
        }
        let (parent, Some(key)) = (self.parent(), self.last_key()) else { return };
        if !parent.get(document).is_some_and(Item::is_table_like) {
            match parent.last_key().filter(|_| parent.0.len() == 1) {
                Some(name) => _ = document.insert(name, Table::new().into()),
                None => parent.set(document, InlineTable::new()),
            }
        }
        if let Some(table) = parent.get_mut(document).and_then(Item::as_table_like_mut) {
            table.insert(key, value.into());
        }
        parent.tidy(document);
    }

    pub(super) fn remove(&self, document: &mut DocumentMut) {
        let Some((parent, last)) = self.parent().get_mut(document).zip(self.0.last()) else {
            return;
        };
        match (last, parent) {
            (Step::Key(key), parent) => {
                _ = parent.as_table_like_mut().map(|table| table.remove(key))
            }
            (&Step::Index(at), Item::ArrayOfTables(tables)) if at < tables.len() => {
                _ = tables.remove(at)
            }
            (&Step::Index(at), Item::Value(Value::Array(list))) if at < list.len() => {
                _ = list.remove(at)
            }
            _ => {}
        }
        self.parent().tidy(document);
    }

    /// Gives the key another name, in the same place among the others.
    pub(super) fn rename(&self, document: &mut DocumentMut, name: &str) {
        let table = self.parent().get_mut(document).and_then(Item::as_table_like_mut);
        let Some(table) = table else { return };
        for old in Vec::from_iter(table.iter().map(|(key, _)| key.to_owned())) {
            let Some((mut key, item)) = table.key(&old).cloned().zip(table.remove(&old)) else {
                continue;
            };
            if self.last_key() == Some(&old) {
                key = Key::new(name).with_leaf_decor(key.leaf_decor().clone());
            }
            table.entry_format(&key).or_insert(item);
        }
    }

    /// Evens the spaces in a list or a table that is on one line.
    pub(super) fn tidy(&self, document: &mut DocumentMut) {
        let is_on_one_line = |value: &&mut Value| !value.to_string().contains('\n');
        match self.get_mut(document).and_then(Item::as_value_mut).filter(is_on_one_line) {
            Some(Value::InlineTable(table)) => table.fmt(),
            Some(Value::Array(values)) => values.fmt(),
            _ => {}
        }
    }
}
