//! From a figure to pixels or SVG, through `plotters`.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::Color as _;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::lettering::{ZOOM, font, zoomed};
use super::{Color, Figure, Mark, Panel, Scale, legend};
use crate::geometry::{Bounds, Point};
use crate::io::output::printable;

type Drawn<T> = Result<T, String>;

/// The pixels around a panel's data: left, top, right, bottom.
const MARGINS: [u32; 4] = [74, 32, 24, 44];
/// Between the edge and the label of the y axis.
const INSET: u32 = 6;
const SCALE_WIDTH: u32 = 84;

pub(super) fn svg(figure: &Figure) -> Drawn<Vec<u8>> {
    let (mut text, (width, height)) = (String::new(), size(figure));
    draw(
        figure,
        &SVGBackend::with_string(&mut text, (width * ZOOM, height * ZOOM)).into_drawing_area(),
        false,
    )?;
    let attributes = |zoom: u32| format!("width=\"{}\" height=\"{}\"", width * zoom, height * zoom);
    Ok(text.replacen(&attributes(ZOOM), &attributes(1), 1).into_bytes())
}

pub(super) fn png(figure: &Figure) -> Drawn<Vec<u8>> {
    let ((width, height), rgb) = pixels(figure)?;
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    // The usual level takes longer than drawing, and saves little on a plot.
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    encoder.set_filter(png::Filter::Up);
    encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgb)).map_err(reason)?;
    Ok(bytes)
}

/// The size, and the rows of red, green and blue.
pub(super) fn pixels(figure: &Figure) -> Drawn<((u32, u32), Vec<u8>)> {
    let (width, height) = size(figure);
    let row = 3 * (width * ZOOM) as usize;
    let mut large = vec![0; row * (height * ZOOM) as usize];
    draw(
        figure,
        &BitMapBackend::with_buffer(&mut large, (width * ZOOM, height * ZOOM)).into_drawing_area(),
        true,
    )?;
    let mut rgb = Vec::with_capacity(large.len() / 4);
    for (upper, lower) in large.chunks_exact(2 * row).map(|pair| pair.split_at(row)) {
        for (a, b) in upper.chunks_exact(6).zip(lower.chunks_exact(6)) {
            let mean = |at: usize| {
                [a[at], a[at + 3], b[at], b[at + 3]].map(u16::from).iter().sum::<u16>() / 4
            };
            rgb.extend([0, 1, 2].map(|channel| mean(channel) as u8));
        }
    }
    Ok(((width, height), rgb))
}

fn reason(error: impl ToString) -> String {
    error.to_string()
}

/// The pixels that are not data, in a panel of this width.
fn frame(panel: &Panel, width: u32) -> (u32, u32) {
    let [left, top, right, bottom] = MARGINS;
    let legend = legend::row_count(panel, width - left) * legend::ROW_HEIGHT;
    (left + right + u32::from(panel.scale.is_some()) * SCALE_WIDTH, top + bottom + legend)
}

fn size(figure: &Figure) -> (u32, u32) {
    let (width, usual_height) = figure.panel_size;
    let needed = figure.panels.iter().map(|panel| {
        let (around, extent) = (frame(panel, width), panel.extent().size());
        // A legend's further rows take no room from the data.
        let further_rows = legend::row_count(panel, width - MARGINS[0]).saturating_sub(1);
        let most_height = usual_height + further_rows * legend::ROW_HEIGHT;
        let height = f64::from(width - around.0) * extent.y / extent.x;
        if panel.is_map {
            (height as u32).clamp(60, most_height - around.1) + around.1
        } else {
            most_height
        }
    });
    let rows = figure.panels.len().div_ceil(figure.columns).max(1);
    (width * figure.columns as u32, needed.max().unwrap_or(usual_height) * rows as u32)
}

fn draw<B: DrawingBackend>(
    figure: &Figure,
    area: &DrawingArea<B, Shift>,
    is_bitmap: bool,
) -> Drawn<()> {
    area.fill(&WHITE).map_err(reason)?;
    let cells =
        area.split_evenly((figure.panels.len().div_ceil(figure.columns).max(1), figure.columns));
    figure
        .panels
        .iter()
        .zip(&cells)
        .try_for_each(|(panel, cell)| draw_panel(panel, cell, is_bitmap))?;
    area.present().map_err(reason)
}

fn clean(text: &str) -> String {
    text.chars().take(160).map(printable).collect()
}

fn draw_panel<B: DrawingBackend>(
    panel: &Panel,
    area: &DrawingArea<B, Shift>,
    is_bitmap: bool,
) -> Drawn<()> {
    let [left, top, right, bottom] = MARGINS.map(|margin| margin * ZOOM);
    let (width, height) = area.dim_in_pixel();
    let (around, mut bounds) = (frame(panel, width / ZOOM), panel.extent());
    let inner = (width - around.0 * ZOOM, height - around.1 * ZOOM);
    if panel.is_map {
        let room = Point::new(inner.0.into(), inner.1.into());
        let half = room * ((bounds.size().x / room.x).max(bounds.size().y / room.y) / 2.0);
        bounds = Bounds::new(bounds.center() - half, bounds.center() + half);
    }
    area.draw_text(&clean(&panel.title), &font(16.0), (left as i32, zoomed(9.0) as i32))
        .map_err(reason)?;
    draw_legend(panel, area, (left, top))?;
    let top = height - bottom - inner.1;
    let (plot, side) = area.margin(top, 0, 0, 0).split_horizontally(left + inner.0 + right);

    let mut chart = ChartBuilder::on(&plot)
        .margin_right(right)
        .x_label_area_size(bottom)
        .margin_left(INSET * ZOOM)
        .y_label_area_size(left - INSET * ZOOM)
        .build_cartesian_2d(bounds.min().x..bounds.max().x, bounds.min().y..bounds.max().y)
        .map_err(reason)?;
    let [x_tick, y_tick] = panel.is_logarithmic.map(|is_logarithmic| {
        move |value: &f64| {
            if panel.hides_ticks { String::new() } else { tick(*value, is_logarithmic) }
        }
    });
    let mut mesh = chart.configure_mesh();
    if panel.is_map {
        mesh.disable_mesh();
    }
    if panel.hides_ticks {
        mesh.set_all_tick_mark_size(0);
    }
    mesh.light_line_style(TRANSPARENT)
        .max_light_lines(0)
        .bold_line_style(Color::SOLID.paint())
        .axis_style(Color::MUTED.paint().stroke_width(ZOOM))
        .x_labels((inner.0 / ZOOM / 60).clamp(3, 12) as usize)
        .y_labels((inner.1 / ZOOM / 32).clamp(3, 10) as usize)
        .x_label_formatter(&x_tick)
        .y_label_formatter(&y_tick)
        .x_desc(clean(&panel.labels[0]))
        .y_desc(clean(&panel.labels[1]))
        .label_style(font(13.0))
        .axis_desc_style(font(14.0))
        .draw()
        .map_err(reason)?;

    let pixel = |point: Point| {
        let share = bounds.clamp(point) - bounds.min();
        let (x, y) = (share.x / bounds.size().x, 1.0 - share.y / bounds.size().y);
        Point::new(f64::from(left) + x * f64::from(inner.0 - 1), y * f64::from(inner.1 - 1))
    };
    panel.marks.iter().try_for_each(|mark| draw_mark(mark, &plot, pixel, is_bitmap))?;
    panel.scale.iter().try_for_each(|scale| draw_scale(scale, &side))
}

fn tick(value: f64, is_logarithmic: bool) -> String {
    let (value, digits) = if is_logarithmic { (10_f64.powf(value), 1) } else { (value, 9) };
    let rounded: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
    match rounded.abs() {
        size if size < 1e-14 && !is_logarithmic => "0".to_owned(),
        size if (1e-4..1e7).contains(&size) => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

fn draw_mark<B: DrawingBackend>(
    mark: &Mark,
    area: &DrawingArea<B, Shift>,
    pixel: impl Fn(Point) -> Point,
    is_bitmap: bool,
) -> Drawn<()> {
    let whole = |point: Point| (point.x.round() as i32, point.y.round() as i32);
    let path = |points: &[Point]| {
        let mut path: Vec<(i32, i32)> = points.iter().map(|&point| whole(pixel(point))).collect();
        path.dedup();
        path
    };
    let result = match mark {
        Mark::Line { points, color, width } => {
            let (path, style) = (path(points), color.paint().stroke_width(zoomed(*width)));
            // The bitmap backend draws long spikes at the sharp joints of a thick line.
            let pieces = path.windows(if is_bitmap { 2 } else { path.len().max(2) });
            pieces.into_iter().try_for_each(|piece| area.draw(&PathElement::new(piece, style)))
        }
        Mark::Fill { ring, color } => area.draw(&Polygon::new(path(ring), color.paint().filled())),
        Mark::Block { corners, color } => {
            area.draw(&Rectangle::new(corners.map(|it| whole(pixel(it))), color.paint().filled()))
        }
        Mark::Dot { center, color, radius } => {
            area.draw(&Circle::new(whole(pixel(*center)), zoomed(*radius), color.paint().filled()))
        }
        Mark::Text { at, text, is_centered } => {
            let (middle, corner) =
                (Pos::new(HPos::Center, VPos::Center), Pos::new(HPos::Left, VPos::Bottom));
            let lift = Point::new(0.0, if *is_centered { 0.0 } else { zoomed(3.0).into() });
            let style = font(13.0).pos(if *is_centered { middle } else { corner });
            area.draw_text(&clean(text), &style, whole(pixel(*at) - lift))
        }
        Mark::ArrowHead { from, to, share, color, size } => {
            let (from, to) = (pixel(*from), pixel(*to));
            let (middle, along) = (
                from + (to - from) * *share,
                (to - from).unit_or_zero() * f64::from(zoomed(*size)),
            );
            let corners = [
                along * 0.6,
                along * -0.4 + along.left() * 0.35,
                along * -0.4 - along.left() * 0.35,
            ];
            area.draw(&Polygon::new(
                corners.map(|corner| whole(middle + corner)),
                color.paint().filled(),
            ))
        }
    };
    result.map_err(reason)
}

/// Under the title, where it hides no data.
fn draw_legend<B: DrawingBackend>(
    panel: &Panel,
    area: &DrawingArea<B, Shift>,
    (left, top): (u32, u32),
) -> Drawn<()> {
    let (side, style) = ((legend::SWATCH * ZOOM) as i32, font(13.0));
    let entries = legend::lay_out(panel, (area.dim_in_pixel().0 - left) / ZOOM);
    for ((label, across, row), (_, color)) in entries.into_iter().zip(&panel.legend) {
        let (x, y) =
            ((left + across * ZOOM) as i32, (top + row * legend::ROW_HEIGHT * ZOOM) as i32);
        let swatch = [(x, y), (x + side, y + side)];
        area.draw(&Rectangle::new(swatch, color.faded(1.0).paint().filled())).map_err(reason)?;
        area.draw_text(&label, &style, (x + side * 3 / 2, y)).map_err(reason)?;
    }
    Ok(())
}

fn draw_scale<B: DrawingBackend>(
    Scale { label, range: [low, high], color }: &Scale,
    area: &DrawingArea<B, Shift>,
) -> Drawn<()> {
    const BANDS: u32 = 64;
    let mut chart = ChartBuilder::on(area)
        .margin_bottom(MARGINS[3] * ZOOM)
        .margin_right(6 * ZOOM)
        .right_y_label_area_size((SCALE_WIDTH - 20) * ZOOM)
        .build_cartesian_2d(0.0..1.0, *low..*high)
        .map_err(reason)?;
    (chart
        .configure_mesh()
        .disable_mesh()
        .y_labels(6)
        .y_label_formatter(&|value| tick(*value, false)))
    .y_desc(clean(label))
    .label_style(font(13.0))
    .axis_desc_style(font(14.0))
    .draw()
    .map_err(reason)?;
    let level = |band: u32| low + (high - low) * f64::from(band) / f64::from(BANDS);
    let band = |band: u32| {
        let color = color(f64::from(band) / f64::from(BANDS - 1));
        Rectangle::new([(0.0, level(band)), (1.0, level(band + 1))], color.paint().filled())
    };
    chart.draw_series((0..BANDS).map(band)).map(drop).map_err(reason)
}
