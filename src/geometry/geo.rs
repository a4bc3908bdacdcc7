//! Conversions to and from `geo-types`.

use geo_types::{Coord, Geometry, GeometryCollection, LineString, MultiPolygon};

use super::{Point, Polygon, Shape, StarPolygon};

impl From<Coord> for Point {
    fn from(Coord { x, y }: Coord) -> Self {
        Self::new(x, y)
    }
}

impl From<geo_types::Point> for Point {
    fn from(point: geo_types::Point) -> Self {
        point.0.into()
    }
}

impl From<Point> for Coord {
    fn from(Point { x, y }: Point) -> Self {
        Self { x, y }
    }
}

impl From<Point> for geo_types::Point {
    fn from(point: Point) -> Self {
        Self(point.into())
    }
}

impl From<geo_types::Polygon> for Polygon {
    fn from(polygon: geo_types::Polygon) -> Self {
        let (outline, holes) = polygon.into_inner();
        holes.into_iter().fold(Self::new(outline), Self::with_hole)
    }
}

impl From<Polygon> for geo_types::Polygon {
    fn from(polygon: Polygon) -> Self {
        Self::new(line(polygon.outline()), polygon.holes().map(line).collect())
    }
}

impl From<StarPolygon> for geo_types::Polygon {
    fn from(polygon: StarPolygon) -> Self {
        polygon.to_polygon().into()
    }
}

/// Empty parts are left out.
impl From<Geometry> for Shape {
    fn from(geometry: Geometry) -> Self {
        add(Self::new(), geometry)
    }
}

impl From<geo_types::Polygon> for Shape {
    fn from(polygon: geo_types::Polygon) -> Self {
        Geometry::from(polygon).into()
    }
}

impl From<MultiPolygon> for Shape {
    fn from(polygons: MultiPolygon) -> Self {
        Geometry::from(polygons).into()
    }
}

/// The polygons, then the lines, then the points. The level is lost.
impl From<Shape> for GeometryCollection {
    fn from(shape: Shape) -> Self {
        let polygons = shape.polygons().iter().map(|it| Geometry::Polygon(it.clone().into()));
        let lines = shape.lines().map(|it| Geometry::LineString(line(it)));
        let points = shape.points().iter().map(|&it| Geometry::Point(it.into()));
        polygons.chain(lines).chain(points).collect()
    }
}

fn line(points: &[Point]) -> LineString {
    points.iter().copied().collect()
}

fn add(shape: Shape, geometry: Geometry) -> Shape {
    let points = |line: LineString| Vec::from_iter(line.into_iter().map(Point::from));
    match geometry {
        Geometry::Point(point) => shape.with_point(point),
        Geometry::Line(line) => shape.with_line([line.start, line.end]),
        Geometry::LineString(line) => shape.with_optional_line(points(line)),
        Geometry::Polygon(polygon) => {
            let (outline, holes) = polygon.into_inner();
            shape.with_rings([outline].into_iter().chain(holes).map(points))
        }
        Geometry::Rect(rectangle) => add(shape, rectangle.to_polygon().into()),
        Geometry::Triangle(triangle) => add(shape, triangle.to_polygon().into()),
        Geometry::MultiPoint(parts) => parts.into_iter().map(Geometry::from).fold(shape, add),
        Geometry::MultiLineString(parts) => parts.into_iter().map(Geometry::from).fold(shape, add),
        Geometry::MultiPolygon(parts) => parts.into_iter().map(Geometry::from).fold(shape, add),
        Geometry::GeometryCollection(parts) => parts.into_iter().fold(shape, add),
    }
}
