use std::io::{self, Write};

use serde_json::json;

use super::sites::{Construction, Format, Sites, write_features};
use crate::io::output::escape_markup;
use crate::io::{Error, Plan, PointSet, table};
use crate::{Network, render};

/// List the network's edges, as CSV `source,target`, GeoJSON or GraphML
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    sites: Sites,
    #[command(flatten)]
    construction: Construction,
}

pub(super) fn run(Arguments { sites, construction }: &Arguments) -> Result<(), Error> {
    let format = sites.format(&[Format::Csv, Format::GeoJson, Format::GraphMl])?;
    let (plan, points) = sites.read()?;
    let domain = plan.domain().clone();
    let network = sites.network(construction, &domain, &points)?;
    sites.plot(|| render::network::edges(&network))?;
    sites.write(|file| match format {
        Format::Csv => write_csv(file, &network, &points),
        Format::GeoJson => write_geojson(file, &plan, &network, &points),
        Format::GraphMl => write_graphml(file, &network, &points),
    })
}

fn write_csv(file: &mut dyn Write, network: &Network, points: &PointSet) -> io::Result<()> {
    let ids: Vec<Box<str>> =
        (0..network.len()).map(|index| table::escape(&points.id(index)).into()).collect();
    writeln!(file, "source,target")?;
    network
        .edges()
        .try_for_each(|(source, target)| writeln!(file, "{},{}", ids[source], ids[target]))
}

fn write_geojson(
    file: &mut dyn Write,
    plan: &Plan,
    network: &Network,
    points: &PointSet,
) -> io::Result<()> {
    let features = network.edges().map(|(source, target)| {
        let ends = [source, target].map(|end| <[f64; 2]>::from(points.as_given()[end]));
        let mutual = network.has_edge(target, source);
        let mut properties =
            json!({ "source": points.id(source), "target": points.id(target), "mutual": mutual });
        if let Some(level) = network.domain().levels().get(points.level(source)) {
            properties["level"] = level.name.clone().into();
        }
        (json!({ "type": "LineString", "coordinates": ends }), properties)
    });
    write_features(file, plan, features)
}

fn write_graphml(file: &mut dyn Write, network: &Network, points: &PointSet) -> io::Result<()> {
    let ids: Vec<String> =
        (0..network.len()).map(|index| escape_markup(&points.id(index))).collect();
    writeln!(file, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(file, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (key, owner) in [("x", "node"), ("y", "node"), ("length", "edge")] {
        writeln!(file, r#"<key id="{key}" for="{owner}" attr.name="{key}" attr.type="double"/>"#)?;
    }
    let levels = network.domain().levels();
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
    for (source, target) in network.edges() {
        let length = network.points()[source].distance(network.points()[target]);
        let (source, target) = (&ids[source], &ids[target]);
        writeln!(
            file,
            r#"<edge source="{source}" target="{target}"><data key="length">{length}</data></edge>"#
        )?;
    }
    writeln!(file, "</graph>\n</graphml>")
}
