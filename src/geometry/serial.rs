//! How geometry is serialised. It is read back through the constructors, which tidy it.

use serde::{Deserialize, Serialize, Serializer};

use super::{Point, Polygon, Shape, StarPolygon};

#[derive(Serialize, Deserialize)]
struct Rings {
    outline: Vec<Point>,
    holes: Vec<Vec<Point>>,
}

impl From<Polygon> for Rings {
    fn from(polygon: Polygon) -> Self {
        let holes = polygon.holes().map(<[Point]>::to_vec).collect();
        Self { outline: polygon.outline().to_vec(), holes }
    }
}

impl From<Rings> for Polygon {
    fn from(Rings { outline, holes }: Rings) -> Self {
        holes.into_iter().fold(Self::new(outline), Self::with_hole)
    }
}

#[derive(Serialize, Deserialize)]
struct Parts {
    polygons: Vec<Polygon>,
    lines: Vec<Vec<Point>>,
    points: Vec<Point>,
    level: usize,
}

impl Serialize for Polygon {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Rings::from(self.clone()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Polygon {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Rings::deserialize(deserializer).map(Self::from)
    }
}

impl Serialize for Shape {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (polygons, points) = (self.polygons().to_vec(), self.points().to_vec());
        let lines = self.lines().map(<[Point]>::to_vec).collect();
        Parts { polygons, lines, points, level: self.level() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Parts { polygons, lines, points, level } = Parts::deserialize(deserializer)?;
        let shape = polygons.into_iter().fold(Self::new().on(level), Self::with_polygon);
        let shape = lines.into_iter().fold(shape, Self::with_line);
        Ok(points.into_iter().fold(shape, Self::with_point))
    }
}

/// As its [`Polygon`].
impl Serialize for StarPolygon {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_polygon().serialize(serializer)
    }
}
