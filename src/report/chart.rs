//! A small description of a chart, and its SVG.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

type Drawn = Result<(), Box<dyn std::error::Error>>;
pub(super) type Xy = (f64, f64);

/// Okabe and Ito's palette, which stays distinct for colour-blind readers.
pub(super) const PALETTE: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(140, 120, 20),
];
pub(super) const GREY: RGBColor = RGBColor(190, 190, 190);
const FONT: &str = "sans-serif";

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Line,
    Dashed,
    /// The inside of the polygon.
    Band,
    Dots,
    Rings,
    /// A line between each two points.
    Whiskers,
}

pub(super) struct Series {
    pub label: Option<String>,
    pub mark: Mark,
    pub colour: RGBColor,
    pub points: Vec<Xy>,
}

impl Series {
    pub fn new(mark: Mark, colour: RGBColor, points: impl IntoIterator<Item = Xy>) -> Self {
        Self { label: None, mark, colour, points: points.into_iter().collect() }
    }

    pub fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }
}

#[derive(Default)]
pub(super) struct Chart {
    pub title: String,
    pub x_label: &'static str,
    pub y_label: &'static str,
    /// Values of zero are left out of a logarithmic chart.
    pub log_y: bool,
    /// Both axes from minus this to this; otherwise they fit the data.
    pub square: Option<f64>,
    /// The lower left corner, unless given.
    pub legend: Option<SeriesLabelPosition>,
    /// Empty room on the right, as a share of the data's width, for a legend that no corner is sure to be free for.
    pub spare_width: f64,
    pub series: Vec<Series>,
}

/// Charts of `size` pixels each, `columns` to a row.
pub(super) fn svg(charts: &[Chart], columns: usize, size: (u32, u32)) -> String {
    let columns = columns.clamp(1, charts.len().max(1));
    let rows = charts.len().div_ceil(columns).max(1);
    let mut text = String::new();
    let draw = |text: &mut String| -> Drawn {
        let root = SVGBackend::with_string(text, (size.0 * columns as u32, size.1 * rows as u32))
            .into_drawing_area();
        root.fill(&WHITE)?;
        for (chart, area) in charts.iter().zip(root.split_evenly((rows, columns))) {
            chart.draw(&area)?;
        }
        Ok(root.present()?)
    };
    draw(&mut text).expect("drawing into a string cannot fail");
    text
}

impl Chart {
    pub fn new(
        title: impl Into<String>,
        x_label: &'static str,
        y_label: &'static str,
        series: Vec<Series>,
    ) -> Self {
        Self { title: title.into(), x_label, y_label, series, ..Self::default() }
    }

    pub fn logarithmic(self) -> Self {
        Self { log_y: true, ..self }
    }

    pub fn with_legend(self, position: SeriesLabelPosition) -> Self {
        Self { legend: Some(position), ..self }
    }

    /// A series in the chart's own coordinates, where a logarithmic y is its exponent.
    /// They come in runs, which end where a point cannot be shown. So no line crosses such a point.
    fn placed(&self, series: &Series) -> Vec<Vec<Xy>> {
        let place = |&(x, y): &Xy| (x, if self.log_y { libm::log10(y) } else { y });
        let inside = |&(x, y): &Xy| {
            x.is_finite() && y.is_finite() && self.square.is_none_or(|edge| x.abs().max(y.abs()) <= edge)
        };
        let points: Vec<_> = series.points.iter().map(place).collect();
        match series.mark {
            Mark::Whiskers => {
                points.chunks(2).filter(|ends| ends.iter().all(inside)).map(<[Xy]>::to_vec).collect()
            }
            Mark::Line | Mark::Dashed => points.split(|point| !inside(point)).map(<[Xy]>::to_vec).collect(),
            Mark::Band | Mark::Dots | Mark::Rings => vec![points.into_iter().filter(inside).collect()],
        }
    }

    fn ranges(&self) -> [std::ops::Range<f64>; 2] {
        if let Some(edge) = self.square {
            return [-edge..edge, -edge..edge];
        }
        let points: Vec<Xy> = self.series.iter().flat_map(|series| self.placed(series)).flatten().collect();
        let span = |part: fn(&Xy) -> f64, decades: bool| {
            let low = points.iter().map(part).reduce(f64::min).unwrap_or(-1.0);
            let high = points.iter().map(part).reduce(f64::max).unwrap_or(0.0);
            let (low, high) =
                if decades { (low.floor().min(high.ceil() - 1.0), high.ceil()) } else { (low, high) };
            let margin = if high > low { 0.03 * (high - low) } else { 1.0 };
            low - margin..high + margin
        };
        let x = span(|point| point.0, false);
        [x.start..x.end + self.spare_width * (x.end - x.start), span(|point| point.1, self.log_y)]
    }

    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Drawn {
        let [x_range, y_range] = self.ranges();
        let y_ticks = if self.log_y { ((y_range.end - y_range.start) as usize + 1).min(12) } else { 9 };
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, (FONT, 18))
            .margin(12)
            .x_label_area_size(42)
            .y_label_area_size(62)
            .build_cartesian_2d(x_range, y_range)?;
        let plain = |value: &f64| format!("{}", (value * 1e6).round() / 1e6 + 0.0);
        let y_text = |y: &f64| match self.log_y {
            true if *y == 0.0 => "1".into(),
            true => format!("1e{}", plain(y)),
            false => plain(y),
        };
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .x_labels(9)
            .y_labels(y_ticks)
            .x_label_formatter(&plain)
            .y_label_formatter(&y_text)
            .x_desc(self.x_label)
            .y_desc(self.y_label)
            .label_style((FONT, 15))
            .draw()?;

        for series in &self.series {
            let (runs, colour, mark) = (self.placed(series), series.colour, series.mark);
            let pen = colour.stroke_width(if colour == GREY { 1 } else { 2 });
            let drawn = match mark {
                Mark::Line => {
                    chart.draw_series(runs.into_iter().flat_map(|run| LineSeries::new(run, pen)))?
                }
                Mark::Dashed => chart
                    .draw_series(runs.into_iter().flat_map(|run| DashedLineSeries::new(run, 7, 5, pen)))?,
                Mark::Band => chart.draw_series([Polygon::new(runs.concat(), colour.mix(0.22))])?,
                Mark::Dots => chart.draw_series(
                    runs.concat().into_iter().map(|p| Circle::new(p, 2, colour.mix(0.6).filled())),
                )?,
                Mark::Rings => {
                    chart.draw_series(runs.concat().into_iter().map(|p| Circle::new(p, 5, pen)))?
                }
                Mark::Whiskers => {
                    chart.draw_series(runs.into_iter().map(|ends| PathElement::new(ends, colour)))?
                }
            };
            if let Some(label) = &series.label {
                drawn.label(label).legend(move |(x, y)| match mark {
                    Mark::Band => {
                        Rectangle::new([(x, y - 5), (x + 20, y + 5)], colour.mix(0.22).filled()).into_dyn()
                    }
                    Mark::Dashed => DashedPathElement::new([(x, y), (x + 20, y)], 7, 5, pen).into_dyn(),
                    Mark::Dots => Circle::new((x + 10, y), 2, colour.filled()).into_dyn(),
                    Mark::Rings => Circle::new((x + 10, y), 5, pen).into_dyn(),
                    Mark::Line | Mark::Whiskers => PathElement::new([(x, y), (x + 20, y)], pen).into_dyn(),
                });
            }
        }
        if self.series.iter().any(|series| series.label.is_some()) {
            let corner = self.legend.clone().unwrap_or(SeriesLabelPosition::LowerLeft);
            chart
                .configure_series_labels()
                .position(corner)
                .background_style(WHITE.mix(0.85))
                .border_style(GREY)
                .label_font((FONT, 14))
                .draw()?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_line_crosses_a_rate_of_zero() {
        let rates = Series::new(Mark::Line, GREY, [(0.0, 0.1), (1.0, 0.01), (2.0, 0.0), (3.0, 0.001)]);
        let runs = Chart::default().logarithmic().placed(&rates);
        assert_eq!(runs, [vec![(0.0, -1.0), (1.0, -2.0)], vec![(3.0, -3.0)]]);
    }
}
