//! The HDF5 files of the Pedestrian Dynamics Data Archive.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use hdf5_reader::{ByteOrder, Datatype, Hdf5File};

use super::{Row, Scales, Trajectory, check_row_count};
use crate::geometry::Point;
use crate::io::unit::Unit;
use crate::io::{Error, parse_shape, text};

pub(super) const SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";

pub(super) fn read(path: &Path, scales: &Scales) -> Result<Trajectory, Error> {
    let bytes = text::read_bytes(path, text::TABLE_BYTES)?;
    let read = catch_unwind(AssertUnwindSafe(|| parse(bytes, scales)));
    read.unwrap_or_else(|_| Err(foreign("it is damaged")))
}

fn foreign(why: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "is not a trajectory of the Pedestrian Dynamics Data Archive ({why}); load it in Python with \
         PedPy or h5py, and pass it to `ddn.observe` or save it as CSV"
    ))
}

fn parse(bytes: Vec<u8>, scales: &Scales) -> Result<Trajectory, Error> {
    let file = Hdf5File::from_vec(bytes).map_err(foreign)?;
    let table = file.dataset("/trajectory").map_err(foreign)?;
    check_row_count(table.num_elements().map_err(foreign)?.try_into().unwrap_or(usize::MAX))?;
    let Datatype::Compound { size: size @ 1..=1024, fields } = table.dtype() else {
        return Err(foreign("its trajectory is no table"));
    };
    let text_of = |name: &str| table.attribute(name).and_then(|it| it.read_string()).ok();
    // As in "pedestrian x-coordinate (meter [m])".
    let stated_unit = text_of("x")
        .and_then(|words| Some(words.rsplit_once('[')?.1.split_once(']')?.0.to_owned()));
    let unit = Unit::named(scales.unit.as_deref().or(stated_unit.as_deref()).unwrap_or("m"))?;
    let stated_rate = table.attribute("fps").and_then(|it| it.read_as_f64()).ok();

    let mut rows = Vec::new();
    for record in table.read_raw_bytes().map_err(foreign)?.chunks_exact(*size as usize) {
        let value = |name: &str| {
            let field = fields.iter().find(|field| field.name == name);
            let value =
                field.and_then(|it| number(record.get(it.byte_offset as usize..)?, &it.datatype));
            value.ok_or_else(|| foreign(format_args!("it has no column `{name}` of numbers")))
        };
        let (id, moment) = (value("id")?, value("frame")?);
        if !(0.0..9e15).contains(&id) || id.fract() != 0.0 || moment.fract() != 0.0 {
            return Err(Error::new(format!(
                "has the id {id} in frame {moment}; give whole numbers, and ids from 0"
            )));
        }
        let position = unit.in_metres(Point::new(value("x")?, value("y")?));
        rows.push(Row {
            moment,
            id: id as u64,
            position,
            level: 0,
            group: 0,
            line: rows.len() as u32 + 1,
        });
    }
    let geometry = file.root_group().and_then(|root| root.attribute("wkt_geometry")?.read_string());
    let plan = geometry.ok().and_then(|text| parse_shape(&text).ok());
    let frame_rate = scales.frame_rate.or(stated_rate).or(Some(f64::NAN));
    Trajectory { frame_rate, plan, ..Trajectory::default() }.with_rows(rows)
}

/// The number at the start of `bytes`.
fn number(bytes: &[u8], kind: &Datatype) -> Option<f64> {
    let bits = |size: u8, order: &ByteOrder| {
        let bytes = bytes.get(..size.into()).filter(|_| (1..=8).contains(&size))?.iter();
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        Some(if *order == ByteOrder::BigEndian {
            bytes.fold(0, push)
        } else {
            bytes.rev().fold(0, push)
        })
    };
    match kind {
        Datatype::FloatingPoint { size: 8, byte_order } => bits(8, byte_order).map(f64::from_bits),
        Datatype::FloatingPoint { size: 4, byte_order } => {
            Some(f32::from_bits(bits(4, byte_order)? as u32).into())
        }
        &Datatype::FixedPoint { size, signed, ref byte_order } => {
            let (bits, unused) = (bits(size, byte_order)?, 64 - 8 * size);
            Some(if signed { ((bits << unused) as i64 >> unused) as f64 } else { bits as f64 })
        }
        _ => None,
    }
}
