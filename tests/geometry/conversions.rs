use ddn::geo_types::{self, Geometry, GeometryCollection, line_string, point, polygon};
use ddn::{Graph, GraphKind, Network, Shape, Way, Ways};
use serde_json::json;

use crate::{domain, room};

#[test]
fn geo_types_go_in_and_come_out() {
    let floor = polygon!(
        exterior: [(x: 0.0, y: 0.0), (x: 9.0, y: 0.0), (x: 9.0, y: 9.0), (x: 0.0, y: 9.0)],
        interiors: [[(x: 1.0, y: 1.0), (x: 2.0, y: 1.0), (x: 1.0, y: 3.0)]],
    );
    let wall = line_string![(x: 5.0, y: 0.0), (x: 5.0, y: 9.0)];
    let given = GeometryCollection::from_iter([Geometry::from(floor), wall.into()]);
    let plan = Shape::from(Geometry::GeometryCollection(given.clone()));
    assert_eq!((domain(&plan).area(), GeometryCollection::from(plan.clone())), (80.0, given));

    let network = Network::new(&domain(&plan), [point!(x: 7.0, y: 4.0)]).unwrap();
    let cell = geo_types::Polygon::from(network.cell(0));
    assert!(cell.exterior().is_closed() && domain(&cell.into()).area() == 36.0);
    assert_eq!(Shape::from(polygon![]), Shape::new());
}

#[test]
fn results_are_serialised_and_plain_values_read_back() {
    let plan = room(10.0, 6.0).with_line([[5.0, 0.0], [5.0, 5.0]]).on(2);
    assert_eq!(serde_json::from_value::<Shape>(json!(plan)).unwrap(), plan);

    let domain = domain(&plan);
    let graph = Graph::new(&domain, [[1.0, 1.0], [2.0, 1.0]], GraphKind::Tree).unwrap();
    assert_eq!(json!(graph)["edges"], json!([[0, 1], [1, 0]]));
    assert_eq!(json!(graph)["points"][1], json!({ "point": { "x": 2.0, "y": 1.0 }, "level": 0 }));

    let way = Ways::new(&domain).unwrap().shortest([2.0, 1.0], [8.0, 1.0]).unwrap().unwrap();
    assert_eq!(serde_json::from_value::<Way>(json!(way)).unwrap(), way);
}
