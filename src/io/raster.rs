//! ESRI's ASCII raster, which every GIS reads.

use std::io::{self, Write};

use crate::field::Grid;

/// One level's values, in the grid's order. Those that are not finite are written as missing.
/// `unit` is the length of one unit of the file's coordinates.
pub(crate) fn write(
    file: &mut dyn Write,
    grid: &Grid,
    unit: f64,
    values: &[f64],
) -> io::Result<()> {
    let ([_, rows, columns], corner) = (grid.size(), grid.corner() / unit);
    // Readers may keep only single precision.
    let mut missing = -9999.0_f64;
    while values.iter().any(|&value| value.is_finite() && value as f32 == missing as f32) {
        missing = 10.0 * missing - 9.0;
    }
    writeln!(file, "ncols {columns}\nnrows {rows}")?;
    writeln!(file, "xllcorner {}\nyllcorner {}", corner.x, corner.y)?;
    writeln!(file, "cellsize {}\nNODATA_value {missing}", grid.step() / unit)?;
    for row in values.chunks(columns).rev() {
        for (column, &value) in row.iter().enumerate() {
            let separator = if column == 0 { "" } else { " " };
            write!(file, "{separator}{}", if value.is_finite() { value } else { missing })?;
        }
        writeln!(file)?;
    }
    Ok(())
}
