//! Plots and scale drawings as SVG.
//!
//! A [`Plot`] gathers series of points in the data's own units. [`frame`] then chooses what part
//! of the plane is shown and maps it to pixels, and [`svg`] writes the picture.

mod frame;
mod svg;
mod ticks;

use crate::numeric::V2;
use frame::Window;
pub use svg::escaped;

/// Okabe and Ito's colours, which most colour-blind readers can tell apart. A colour is given by
/// its place here, and the places wrap round, so that any count of series can take them in turn.
const COLOURS: [&str; 7] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555",
];
pub const BLUE: usize = 0;
pub const RED: usize = 1;
pub const GREEN: usize = 2;
pub const PINK: usize = 3;
pub const ORANGE: usize = 4;
pub const SKY: usize = 5;
pub const GREY: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Line,
    Bold,
    Dashed,
    /// A thin line.
    Hair,
    Dots,
    /// Filled, at this opacity.
    Area(f64),
}

/// Paths that share one entry in the key.
struct Series {
    name: String,
    style: Style,
    colour: &'static str,
    paths: Vec<Vec<V2>>,
}

/// Text that is centred on a point of the data's plane.
struct Label {
    at: V2,
    text: String,
}

/// What an axis is called, and the unit that it is marked in.
pub struct Axis {
    name: String,
    /// The size of that unit, in the data's own.
    unit_size: f64,
}

impl Axis {
    pub fn new(name: &str, symbol: &str, unit_size: f64) -> Self {
        let comma = if name.is_empty() { "" } else { ", " };
        Self {
            name: format!("{name}{comma}{symbol}"),
            unit_size,
        }
    }
}

/// An axis in the data's own unit, which its name should include.
impl<T: AsRef<str>> From<T> for Axis {
    fn from(name: T) -> Self {
        Self {
            name: name.as_ref().into(),
            unit_size: 1.0,
        }
    }
}

/// A picture that is built up by chained calls, and ends with [`Plot::svg`].
#[derive(Default)]
pub struct Plot {
    title: String,
    x_name: String,
    y_name: String,
    /// The size of each axis's unit. All points are held in those units.
    unit_sizes: V2,
    series: Vec<Series>,
    labels: Vec<Label>,
    /// What is shown, in place of the data's own extent.
    window: Option<Window>,
    to_scale: bool,
    x_from_zero: bool,
    y_from_zero: bool,
}

impl Plot {
    /// An empty plot.
    pub fn new(title: &str, x: impl Into<Axis>, y: impl Into<Axis>) -> Self {
        let [x, y] = [x.into(), y.into()];
        Self {
            title: title.into(),
            x_name: x.name,
            y_name: y.name,
            unit_sizes: V2::new(x.unit_size, y.unit_size),
            ..Self::default()
        }
    }

    /// Gives both axes the same scale, as a drawing needs.
    pub fn equal_axes(mut self) -> Self {
        self.to_scale = true;
        self
    }

    /// Makes the y axis include zero.
    pub fn with_zero(mut self) -> Self {
        self.y_from_zero = true;
        self
    }

    /// Makes the x axis include zero.
    pub fn with_x_zero(mut self) -> Self {
        self.x_from_zero = true;
        self
    }

    /// Shows the rectangle between two corners. What lies outside the frame is clipped.
    pub fn within(mut self, low: V2, high: V2) -> Self {
        let [low, high] = [low, high].map(|corner| corner.component_div(&self.unit_sizes));
        self.window = Some(Window { low, high });
        self
    }

    pub fn titled(mut self, title: &str) -> Self {
        self.title = title.into();
        self
    }

    /// Adds a plain line in the next colour.
    pub fn line(self, name: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        self.styled_line(name, Style::Line, points)
    }

    /// Adds one path in the next colour.
    pub fn styled_line(
        self,
        name: &str,
        style: Style,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let colour = self.series.len();
        let path = points.into_iter().map(|(x, y)| V2::new(x, y)).collect();
        self.draw(name, style, colour, vec![path])
    }

    /// Adds paths as one series. Points that are not finite are left out, and so is a series that
    /// has no others. One with an empty name is drawn, but stays out of the key.
    pub fn draw(
        mut self,
        name: &str,
        style: Style,
        colour: usize,
        mut paths: Vec<Vec<V2>>,
    ) -> Self {
        for path in &mut paths {
            path.retain(|point| point.x.is_finite() && point.y.is_finite());
            for point in path {
                point.component_div_assign(&self.unit_sizes);
            }
        }
        paths.retain(|path| !path.is_empty());

        if !paths.is_empty() {
            self.series.push(Series {
                name: name.into(),
                style,
                colour: COLOURS[colour % COLOURS.len()],
                paths,
            });
        }
        self
    }

    /// Adds text that is centred on a point.
    pub fn label(mut self, at: V2, text: String) -> Self {
        let at = at.component_div(&self.unit_sizes);
        self.labels.push(Label { at, text });
        self
    }
}
