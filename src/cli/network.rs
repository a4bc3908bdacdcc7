use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::json;

use super::experiment::number_in;
use super::files::{Format, Needs, with_level, write_features};
use super::sites::{Construction, Sites};
use crate::io::output::escape_markup;
use crate::io::{Error, Plan, PointSet};
use crate::{Graph, GraphKind, render};

/// List the network's edges, as CSV `source,target`, GeoJSON or GraphML
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// When p has an edge to a point q that it sees
    #[arg(long, value_enum, default_value = "ddn")]
    kind: Kind,
    /// How many neighbours, for --kind nearest
    #[arg(long, value_name = "K")]
    k: Option<usize>,
    /// How far, for --kind within
    #[arg(long, value_name = "R", value_parser = radius, allow_negative_numbers = true)]
    radius: Option<f64>,
    /// Add each edge's `length`
    #[arg(long)]
    lengths: bool,
    /// Let points share a spot. They are then each other's neighbours, and share all others
    #[arg(long)]
    keep_repeats: bool,
    #[command(flatten)]
    sites: Sites,
    #[command(flatten)]
    construction: Construction,
}

fn radius(text: &str) -> Result<f64, String> {
    number_in(text, 0.0.., "from 0")
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// Their Voronoi cells share a side, among the points that p sees
    Ddn,
    /// The DDN has both directions
    Mutual,
    /// p sees no other point in or on the circle with diameter pq
    Gabriel,
    /// p sees no other point that is nearer to both
    Relative,
    /// q is among the K nearest that p sees; ties go to the earlier row
    Nearest,
    /// q is at most R away
    Within,
    /// pq is in the minimum spanning forest of all pairs that see each other
    Tree,
}

impl Kind {
    /// Errors put `prefix` before the names of options.
    fn with(
        self,
        k: Option<usize>,
        radius: Option<f64>,
        prefix: &str,
    ) -> Result<GraphKind, String> {
        let options = [
            (Self::Nearest, "nearest", "k", k.is_some()),
            (Self::Within, "within", "radius", radius.is_some()),
        ];
        for (kind, name, option, is_given) in options {
            match (self == kind, is_given) {
                (true, false) => return Err(format!("the kind `{name}` needs {prefix}{option}")),
                (false, true) => {
                    return Err(format!("{prefix}{option} goes with the kind `{name}`"));
                }
                _ => {}
            }
        }
        Ok(match self {
            Self::Ddn => GraphKind::Ddn,
            Self::Mutual => GraphKind::Mutual,
            Self::Gabriel => GraphKind::Gabriel,
            Self::Relative => GraphKind::Relative,
            Self::Nearest if k == Some(0) => return Err(format!("{prefix}k must be at least 1")),
            Self::Nearest => GraphKind::Nearest(k.unwrap_or_default()),
            Self::Within => GraphKind::Within(radius.unwrap_or_default()),
            Self::Tree => GraphKind::Tree,
        })
    }

    fn title(self) -> &'static str {
        match self {
            Self::Ddn => "Directed Delaunay network",
            Self::Mutual => "Mutual edges",
            Self::Gabriel => "Gabriel graph",
            Self::Relative => "Relative neighbourhood graph",
            Self::Nearest => "Nearest neighbours in view",
            Self::Within => "Neighbours within the radius",
            Self::Tree => "Minimum spanning forest",
        }
    }
}

/// The kind that the command line means by these words.
pub fn graph_kind(name: &str, k: Option<usize>, radius: Option<f64>) -> Result<GraphKind, String> {
    let kinds = "ddn, mutual, gabriel, relative, nearest, within or tree";
    Kind::from_str(name, true)
        .map_err(|_| format!("`kind` is `{name}`; give {kinds}"))?
        .with(k, radius, "")
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let &Arguments { kind, k, radius, lengths, keep_repeats, ref sites, ref construction } =
        arguments;
    let rule = kind.with(k, radius, "--").map_err(Error::new)?;
    let format = sites.format(&[Format::Csv, Format::GeoJson, Format::GraphMl])?;
    let needs =
        Needs { keeps_repeats: keep_repeats, checks_later: !keep_repeats, ..Needs::default() };
    let (plan, points) = sites.read_with(needs)?;
    let domain = plan.domain();
    let graph = if keep_repeats {
        construction.refuse_if_chosen("--keep-repeats")?;
        Graph::with_repeats(domain, points.spots(), rule).map_err(Error::new)?
    } else if kind == Kind::Ddn {
        Graph::from(&sites.network(construction, domain, &points)?)
    } else {
        construction.refuse_if_chosen("this kind")?;
        Graph::new(domain, points.spots(), rule)
            .map_err(|it| sites.explain(&it, domain, &points))?
    };
    sites.files.plot(|| render::network::edges(kind.title(), domain, &graph))?;
    sites.files.write(|file| match format {
        Format::GeoJson => write_geojson(file, &plan, (&graph, lengths), &points),
        Format::GraphMl => write_graphml(file, &plan, &graph, &points),
        _ => write_csv(file, (&graph, lengths), &points),
    })
}

fn length_of(graph: &Graph, source: usize, target: usize) -> f64 {
    graph.points()[source].distance(graph.points()[target])
}

fn write_csv(
    file: &mut dyn Write,
    (graph, lengths): (&Graph, bool),
    points: &PointSet,
) -> io::Result<()> {
    let ids = points.ids_as_cells();
    writeln!(file, "source,target{}", if lengths { ",length" } else { "" })?;
    graph.edges().try_for_each(|(source, target)| {
        let (from, to) = (&ids[source], &ids[target]);
        match lengths {
            true => writeln!(file, "{from},{to},{}", length_of(graph, source, target)),
            false => writeln!(file, "{from},{to}"),
        }
    })
}

fn write_geojson(
    file: &mut dyn Write,
    plan: &Plan,
    (graph, lengths): (&Graph, bool),
    points: &PointSet,
) -> io::Result<()> {
    let features = graph.edges().map(|(source, target)| {
        let ends = [source, target].map(|end| <[f64; 2]>::from(points.as_given()[end]));
        let mutual = graph.has_edge(target, source);
        let mut properties =
            json!({ "source": points.id(source), "target": points.id(target), "mutual": mutual });
        if lengths {
            properties["length"] = length_of(graph, source, target).into();
        }
        let properties = with_level(properties, plan, points.level(source));
        (json!({ "type": "LineString", "coordinates": ends }), properties)
    });
    write_features(file, plan, features)
}

fn write_graphml(
    file: &mut dyn Write,
    plan: &Plan,
    graph: &Graph,
    points: &PointSet,
) -> io::Result<()> {
    let ids: Vec<String> = (0..graph.len()).map(|index| escape_markup(&points.id(index))).collect();
    writeln!(file, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(file, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (key, owner) in [("x", "node"), ("y", "node"), ("length", "edge")] {
        writeln!(file, r#"<key id="{key}" for="{owner}" attr.name="{key}" attr.type="double"/>"#)?;
    }
    let levels = plan.domain().levels();
    if !levels.is_empty() {
        writeln!(file, r#"<key id="level" for="node" attr.name="level" attr.type="string"/>"#)?;
    }
    writeln!(file, r#"<graph edgedefault="directed">"#)?;
    for (index, (id, point)) in ids.iter().zip(points.as_given()).enumerate() {
        let level = levels.get(points.level(index)).map(|level| escape_markup(&level.name));
        let level =
            level.map_or(String::new(), |name| format!(r#"<data key="level">{name}</data>"#));
        writeln!(
            file,
            r#"<node id="{id}"><data key="x">{}</data><data key="y">{}</data>{level}</node>"#,
            point.x, point.y
        )?;
    }
    for (source, target) in graph.edges() {
        let length = length_of(graph, source, target);
        let (source, target) = (&ids[source], &ids[target]);
        writeln!(
            file,
            r#"<edge source="{source}" target="{target}"><data key="length">{length}</data></edge>"#
        )?;
    }
    writeln!(file, "</graph>\n</graphml>")
}
