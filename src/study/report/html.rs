//! A page that is written from top to bottom. All text that it is given stays text.

use crate::io::Error;
use crate::io::output::escape_markup;
use crate::render::Figure;

const STYLE: &str = include_str!("style.css");

pub(super) struct Page(String);

impl Page {
    pub(super) fn new(title: &str) -> Self {
        let title = escape_markup(title);
        Self(format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\n{STYLE}</style>\n\
             </head>\n<body>\n<h1>{title}</h1>\n"
        ))
    }

    /// `tag` may have attributes.
    pub(super) fn add(&mut self, tag: &str, text: &str) {
        let name = tag.split(' ').next().unwrap_or(tag);
        self.0 += &format!("<{tag}>{}</{name}>\n", escape_markup(text));
    }

    pub(super) fn list(&mut self, items: impl IntoIterator<Item = String>) {
        self.0 += "<ul>\n";
        items.into_iter().for_each(|item| self.add("li", &item));
        self.0 += "</ul>\n";
    }

    /// The first `words` columns hold words, and the rest figures.
    pub(super) fn table(
        &mut self,
        header: &[&str],
        words: usize,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) {
        let kind = |tag: &str, column: usize| {
            if column < words { tag.to_owned() } else { format!("{tag} class=\"figure\"") }
        };
        self.0 += "<table>\n<thead><tr>\n";
        header.iter().enumerate().for_each(|(column, name)| self.add(&kind("th", column), name));
        self.0 += "</tr></thead>\n";
        for row in rows {
            self.0 += "<tr>\n";
            row.iter().enumerate().for_each(|(column, cell)| self.add(&kind("td", column), cell));
            self.0 += "</tr>\n";
        }
        self.0 += "</table>\n";
    }

    /// Pictures from [`picture`], two in a row.
    pub(super) fn pictures(&mut self, pictures: impl IntoIterator<Item = String>) {
        self.0 += &format!("<div class=\"pictures\">\n{}</div>\n", String::from_iter(pictures));
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</body>\n</html>\n"
    }
}

/// A figure of many marks is smaller as pixels.
pub(super) fn picture(
    figure: &Figure,
    is_vector: bool,
    description: &str,
) -> Result<String, Error> {
    Ok(format!(
        "<img alt=\"{}\" src=\"{}\">\n",
        escape_markup(description),
        figure.data_url(is_vector)?
    ))
}
