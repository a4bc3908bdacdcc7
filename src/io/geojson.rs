use ::geojson::{Feature, GeoJson, Geometry, GeometryValue, JsonObject, Position, feature};
use serde_json::Value;

use super::{Error, text};
use crate::geometry::{Point, Polygon, Shape};

/// A feature of a map.
pub(super) struct Item {
    /// Counted from 1.
    pub(super) number: usize,
    pub(super) shape: Shape,
    pub(super) id: Option<String>,
    properties: JsonObject,
}

impl Item {
    /// A property as text. Some exports keep a map's tags in a table of their own.
    pub(super) fn tag(&self, key: &str) -> Option<String> {
        match self.properties.get(key).or_else(|| self.properties.get("tags")?.get(key))? {
            Value::String(text) => Some(text.clone()).filter(|text| !text.is_empty()),
            Value::Null => None,
            other => Some(other.to_string()),
        }
    }
}

/// The features, and the `crs` member.
pub(super) fn parse_items(text: &str) -> Result<(Vec<Item>, Option<Value>), Error> {
    let (features, crs) = features(text)?;
    let items = (1..).zip(features).map(|(number, feature)| {
        let shape = shape_of(number, &feature)?;
        Ok(Item {
            number,
            shape,
            id: id_of(&feature),
            properties: feature.properties.unwrap_or_default(),
        })
    });
    Ok((items.collect::<Result<_, Error>>()?, crs))
}

/// With the `crs` member. A bare geometry counts as one feature.
fn features(text: &str) -> Result<(Vec<Feature>, Option<Value>), Error> {
    text::check_size(text.len() as u64, text::DOCUMENT_BYTES)?;
    let document: GeoJson = serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
        let problem = format!("is not valid GeoJSON ({reason}); mend it, or export it again");
        if error.line() == 0 {
            Error::new(problem)
        } else {
            Error::at(error.line(), error.column(), problem)
        }
    })?;
    let (others, features) = match document {
        GeoJson::Geometry(geometry) => (geometry.foreign_members.clone(), vec![geometry.into()]),
        GeoJson::Feature(feature) => (feature.foreign_members.clone(), vec![feature]),
        GeoJson::FeatureCollection(all) => (all.foreign_members, all.features),
    };
    Ok((features, others.and_then(|mut it| it.remove("crs")).filter(|crs| !crs.is_null())))
}

fn shape_of(number: usize, feature: &Feature) -> Result<Shape, Error> {
    let shape = feature.geometry.iter().try_fold(Shape::new(), add);
    shape.ok_or_else(|| {
        Error::new(format!("feature {number} has a position with one number; give [x, y]"))
    })
}

fn add(shape: Shape, geometry: &Geometry) -> Option<Shape> {
    let list = |positions: &[Position]| -> Option<Vec<Point>> {
        let given = positions.iter().map(Position::as_slice).filter(|numbers| !numbers.is_empty());
        given.map(|numbers| Some(Point::new(numbers[0], *numbers.get(1)?))).collect()
    };
    let add_points =
        |shape, positions| Some(list(positions)?.into_iter().fold(shape, Shape::with_point));
    let add_line = |shape: Shape, line: &Vec<Position>| Some(shape.with_optional_line(list(line)?));
    let add_polygon = |shape: Shape, rings: &Vec<Vec<Position>>| {
        Some(shape.with_rings(rings.iter().map(|ring| list(ring)).collect::<Option<Vec<_>>>()?))
    };
    match &geometry.value {
        GeometryValue::Point { coordinates } => {
            add_points(shape, std::slice::from_ref(coordinates))
        }
        GeometryValue::MultiPoint { coordinates } => add_points(shape, coordinates),
        GeometryValue::LineString { coordinates } => add_line(shape, coordinates),
        GeometryValue::MultiLineString { coordinates } => {
            coordinates.iter().try_fold(shape, add_line)
        }
        GeometryValue::Polygon { coordinates } => add_polygon(shape, coordinates),
        GeometryValue::MultiPolygon { coordinates } => {
            coordinates.iter().try_fold(shape, add_polygon)
        }
        GeometryValue::GeometryCollection { geometries } => geometries.iter().try_fold(shape, add),
    }
}

pub(super) fn parse_shape(text: &str) -> Result<Shape, Error> {
    Ok(parse_items(text)?.0.into_iter().fold(Shape::new(), |all, item| all.joined(item.shape)))
}

/// Visits each point with its feature's number, its id and level, and its heading.
fn id_of(feature: &Feature) -> Option<String> {
    feature.id.as_ref().map(|id| match id {
        feature::Id::String(id) => id.clone(),
        feature::Id::Number(id) => id.to_string(),
    })
}

/// Shows each point with its feature's number, its id and level, and its heading and `value`.
pub(super) fn for_each_point(
    text: &str,
    value: Option<&str>,
    mut visit: impl FnMut(Point, usize, [Option<&str>; 2], [Option<f64>; 2]) -> Result<(), Error>,
) -> Result<(), Error> {
    for (number, feature) in (1..).zip(&features(text)?.0) {
        let shape = shape_of(number, feature)?;
        if shape.vertices().count() != shape.points().len() {
            return Err(Error::new(format!("feature {number} is not a point; give points only")));
        }
        let property = |name: &str| {
            let mut properties = feature.properties.iter().flatten();
            properties
                .find(|(key, value)| key.eq_ignore_ascii_case(name) && !value.is_null())
                .map(|(_, value)| value)
        };
        let as_text = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
        let id = property("id").map(as_text).or_else(|| id_of(feature));
        let value = value.and_then(property).and_then(|it| as_text(it).trim().parse().ok());
        let level = property("level").map(as_text);
        for (part, &point) in shape.points().iter().enumerate() {
            let id = id.as_ref().map(|id| {
                if shape.points().len() > 1 { format!("{id}.{part}") } else { id.clone() }
            });
            visit(
                point,
                number,
                [id.as_deref(), level.as_deref()],
                [property("heading").and_then(Value::as_f64), value],
            )?;
        }
    }
    Ok(())
}

/// A polygon's rings, closed.
pub(crate) fn polygon_coordinates(polygon: &Polygon) -> Vec<Vec<[f64; 2]>> {
    let closed =
        |ring: &Vec<Point>| ring.iter().chain(ring.first()).map(|&point| point.into()).collect();
    polygon.rings().iter().map(closed).collect()
}
