//! Points that a domain refuses: naming them, dropping them, or setting them off their walls.

use super::PointSet;
use crate::domain::{Domain, PointFault};
use crate::geometry::direction_at;
use crate::io::Error;
use crate::io::error::quoted;
use crate::network::invalid_spots;

/// How many invalid points an error lists.
const LISTED: usize = 5;

impl PointSet {
    /// Sets points off the walls that they are on or in, and says how many. Their headings say to
    /// which side.
    pub(crate) fn set_off_walls(&mut self, domain: &Domain, reach: f64) -> usize {
        self.given.get_or_insert_with(|| self.points.clone());
        let moves = self.points.iter_mut().zip(&self.rows).filter_map(|(point, row)| {
            let facing = row.heading.map(direction_at);
            let spot = domain.off_wall(point.on(row.level as usize), reach, facing).ok()?;
            (std::mem::replace(point, spot.point) != spot.point).then_some(())
        });
        moves.count()
    }

    fn name(&self, index: usize) -> String {
        format!("point {} (row {})", quoted(&self.id(index)), self.rows[index].index)
    }

    /// Says what is wrong with a point, naming rows and ids in place of indices.
    pub(in crate::io) fn describe(&self, index: usize, fault: PointFault) -> String {
        match fault {
            PointFault::Repeated { first } => {
                format!(
                    "{} at {} repeats {} on {}",
                    self.name(index),
                    self.as_given()[index],
                    self.name(first),
                    self.place(first)
                )
            }
            _ => format!("{} at {} {fault}", self.name(index), self.as_given()[index]),
        }
    }

    /// The invalid points in ascending order. One with no fault lacks its value.
    fn faults(&self, domain: &Domain, keeps_repeats: bool) -> Vec<(usize, Option<PointFault>)> {
        let lacks_value =
            |index: usize| self.value_name.is_some() && self.rows[index].value.is_none();
        let (unvalued, valued): (Vec<usize>, Vec<usize>) =
            (0..self.rows.len()).partition(|&index| lacks_value(index));
        let spots = Vec::from_iter(valued.iter().map(|&it| self.points[it].on(self.level(it))));
        let found = invalid_spots(domain, &spots).into_iter().filter_map(|(position, fault)| {
            let fault = match fault {
                PointFault::Repeated { .. } if keeps_repeats => return None,
                PointFault::Repeated { first } => PointFault::Repeated { first: valued[first] },
                fault => fault,
            };
            Some((valued[position], Some(fault)))
        });
        let mut faults =
            Vec::from_iter(found.chain(unvalued.into_iter().map(|index| (index, None))));
        faults.sort_by_key(|&(index, _)| index);
        faults
    }

    /// An error that lists the points that are invalid in `domain`, if there are any.
    pub(crate) fn check(&self, domain: &Domain, keeps_repeats: bool) -> Result<(), Error> {
        let faults = self.faults(domain, keeps_repeats);
        let Some(first) = faults.first() else { return Ok(()) };
        let describe = |&(index, fault): &(usize, Option<PointFault>)| match fault {
            Some(fault) => self.describe(index, fault),
            None => {
                let column = quoted(self.value_name.as_deref().unwrap_or_default());
                format!("{} has no number for {column}", self.name(index))
            }
        };
        let mut message = describe(first);
        for fault in faults.iter().take(LISTED).skip(1) {
            message += &format!("\n  {}: {}", self.place(fault.0), describe(fault));
        }
        if faults.len() > LISTED {
            message += &format!("\n  and {} more", faults.len() - LISTED);
        }
        message += "\nMove or remove such points, or drop them with --skip-invalid";
        if faults.iter().any(|&(_, fault)| fault == Some(PointFault::OnWall)) {
            message += "\nTo use points on walls, give --off-walls 0; those on thin walls also need a \
                        `heading` that points into their room";
        }
        Err(self.error_at(first.0, &message))
    }

    /// Drops those points, and says how many. The others keep their ids.
    pub(crate) fn drop_invalid(&mut self, domain: &Domain, keeps_repeats: bool) -> usize {
        let faults = self.faults(domain, keeps_repeats);
        let is_valid = |index: usize| faults.binary_search_by_key(&index, |fault| fault.0).is_err();
        if let Some(given) = &mut self.given {
            let mut indices = 0..;
            given.retain(|_| indices.next().is_some_and(is_valid));
        }
        let all = std::mem::take(&mut self.points).into_iter().zip(std::mem::take(&mut self.rows));
        (self.points, self.rows) =
            all.enumerate().filter(|&(index, _)| is_valid(index)).map(|(_, kept)| kept).unzip();
        faults.len()
    }
}
