//! JuPedSim's SQLite format. Version 2 is written, since PedPy reads no walkable area from 3.

use std::path::Path;

use rusqlite::types::Value;
use rusqlite::{Connection, OpenFlags, params};

use super::{MAX_ROWS, Row, Scales, Trajectory, check_row_count};
use crate::crowd::Scenario;
use crate::geometry::{Point, Shape};
use crate::io::unit::Unit;
use crate::io::{Error, output, parse_shape, to_wkt};
use crate::routing::walkable_part;

const TABLES: &str = "
    PRAGMA journal_mode = OFF;
    CREATE TABLE metadata (key TEXT NOT NULL UNIQUE PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE geometry (hash INTEGER NOT NULL, wkt TEXT NOT NULL);
    CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);
    CREATE TABLE trajectory_data (frame INTEGER NOT NULL, id INTEGER NOT NULL,
        pos_x REAL NOT NULL, pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);
    CREATE UNIQUE INDEX geometry_hash ON geometry (hash);
    CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
    BEGIN;";

pub(super) fn read(path: &Path, scales: &Scales) -> Result<Trajectory, Error> {
    let foreign = |error: rusqlite::Error| {
        Error::new(format!("is not a trajectory of JuPedSim ({error}); export it as CSV"))
    };
    let database =
        Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(foreign)?;
    let unit = Unit::named(scales.unit.as_deref().unwrap_or("m"))?;
    let count =
        format!("SELECT count(*) FROM (SELECT 1 FROM trajectory_data LIMIT {})", MAX_ROWS + 1);
    let count: u32 = database.query_row(&count, [], |row| row.get(0)).map_err(foreign)?;
    check_row_count(count as usize)?;
    let mut query =
        database.prepare("SELECT frame, id, pos_x, pos_y FROM trajectory_data").map_err(foreign)?;
    let (mut found, mut rows) =
        (query.query([]).map_err(foreign)?, Vec::with_capacity(count as usize));
    while let Some(row) = found.next().map_err(foreign)? {
        let (frame, id, x, y): (u32, i64, f64, f64) = row.try_into().map_err(foreign)?;
        let id = u64::try_from(id)
            .map_err(|_| Error::new(format!("has the id {id}; number people from 0")))?;
        let position = unit.in_metres(Point::new(x, y));
        rows.push(Row {
            moment: frame.into(),
            id,
            position,
            level: 0,
            group: 0,
            line: rows.len() as u32 + 1,
        });
    }
    let stated =
        match database
            .query_row("SELECT value FROM metadata WHERE key = 'fps'", [], |row| row.get(0))
        {
            Ok(Value::Text(text)) => text.parse().ok(),
            Ok(Value::Real(rate)) => Some(rate),
            Ok(Value::Integer(rate)) => Some(rate as f64),
            _ => None,
        };
    let frame_rate = scales.frame_rate.or(stated).or(Some(f64::NAN));
    Trajectory { frame_rate, plan: plan_in(&database), ..Trajectory::default() }.with_rows(rows)
}

/// All that was ever walkable.
fn plan_in(database: &Connection) -> Option<Shape> {
    let mut query = database.prepare("SELECT wkt FROM geometry LIMIT 1000").ok()?;
    let texts = query.query_map([], |row| row.get::<_, String>(0)).ok()?;
    let shapes: Option<Vec<Shape>> = texts.map(|text| parse_shape(&text.ok()?).ok()).collect();
    shapes?.into_iter().reduce(Shape::joined)
}

/// A scenario's floor as polygons in WKT, which is all that JuPedSim and PedPy know. A thin wall
/// becomes a slit, narrower than agents keep from it. None if there are no walls, or there are levels.
pub fn walkable_area(scenario: &Scenario) -> Option<String> {
    let domain = scenario.space.domain().filter(|_| !scenario.has_levels())?;
    let margins =
        (0..scenario.groups.len()).map(|group| 0.05 * scenario.model_of(group).tolerance());
    let slit = (domain.shape().lines().len() > 0)
        .then(|| walkable_part(domain, margins.fold(f64::INFINITY, f64::min), None));
    let floor = slit.flatten().as_ref().unwrap_or(domain).traced();
    let polygons = floor.polygons().iter().cloned();
    Some(to_wkt(&polygons.fold(Shape::new(), Shape::with_polygon)))
}

/// Lists every frame up to `last_frame`, also those with nobody in them. Writes nothing where there
/// are no walls.
pub(crate) fn write(
    path: &Path,
    trajectory: &Trajectory,
    scenario: &Scenario,
    last_frame: u64,
) -> Result<(), Error> {
    let Some((domain, plan)) = scenario.space.domain().zip(walkable_area(scenario)) else {
        return Ok(());
    };
    output::make_whole(path, |partial| {
        let (min, max) = (domain.bounds().min(), domain.bounds().max());
        let rate = trajectory.frame_rate.unwrap_or(1.0);
        let metadata = [
            ("version", 2.0),
            ("fps", rate),
            ("xmin", min.x),
            ("xmax", max.x),
            ("ymin", min.y),
            ("ymax", max.y),
        ];
        let begin = || {
            let database = Connection::open(partial)?;
            database.execute_batch(TABLES)?;
            database.execute("INSERT INTO geometry VALUES (1, ?)", [plan])?;
            for (key, value) in metadata {
                database
                    .execute("INSERT INTO metadata VALUES (?, ?)", [key, &value.to_string()])?;
            }
            for frame in 0..=last_frame as i64 {
                database.execute("INSERT INTO frame_data VALUES (?, 1)", [frame])?;
            }
            Ok::<_, rusqlite::Error>(database)
        };
        let database = begin().map_err(std::io::Error::other)?;
        let added = trajectory.for_each_moving_frame((&scenario.space, 0.0), drop, |frame| {
            add_frame(&database, &frame)
                .map_err(|error| Error::writing(path, &std::io::Error::other(error)))
        });
        added.map_err(std::io::Error::other)?;
        database.execute_batch("COMMIT").map_err(std::io::Error::other)
    })
}

fn add_frame(database: &Connection, frame: &crate::observe::Frame) -> rusqlite::Result<()> {
    let number = frame.number as i64;
    let mut insert = database.prepare("INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)")?;
    for (&id, person) in frame.ids.iter().zip(&frame.people) {
        let (at, facing) = (person.position, person.heading.unwrap_or_default());
        insert.execute(params![number, id as i64, at.x, at.y, facing.x, facing.y])?;
    }
    Ok(())
}
