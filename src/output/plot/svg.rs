//! Writes a plot as SVG: the title, the key, and below them the frame with its grid and its data.
//!
//! All lengths here are in pixels, with y downward.

use super::frame::{Frame, Window};
use super::ticks::{Tick, ticks};
use super::{Label, Plot, Series, Style};
use crate::error::printable;
use crate::numeric::V2;

const WIDTH: f64 = 640.0;
/// The left and bottom margins hold an axis's numbers and its name.
const LEFT_MARGIN: f64 = 62.0;
const BOTTOM_MARGIN: f64 = 44.0;
const RIGHT_MARGIN: f64 = 16.0;
/// The top of the frame in a plot that has a title but no key.
const TITLE_HEIGHT: f64 = 30.0;

/// The baselines of the x axis's numbers and of its name, below the frame.
const X_NUMBERS_DROP: f64 = 16.0;
const X_NAME_DROP: f64 = 36.0;
/// Text is centred on a height by setting its baseline this far below.
const HALF_TEXT_HEIGHT: f64 = 4.0;

/// The baseline of the key's first row, and the distance between rows.
const KEY_BASELINE: f64 = 38.0;
const KEY_ROW_HEIGHT: f64 = 17.0;
/// From the key's last baseline to the frame.
const KEY_GAP: f64 = 10.0;
/// From the start of an entry's sample to its name.
const KEY_NAME_INDENT: f64 = 21.0;
/// The width of an entry without its name: the sample, and the gap to the next entry.
const KEY_ENTRY_WIDTH: f64 = 34.0;
/// The reader's font is not known, so this width is allowed for each character.
const CHARACTER_WIDTH: f64 = 6.8;

/// The most steps of the grid across the frame. More would crowd their numbers.
const X_STEPS: f64 = 9.0;
/// The y axis is allowed as many for its length, and at least these in a plot and in a drawing.
const Y_STEPS_IN_A_PLOT: f64 = 7.0;
const Y_STEPS_IN_A_DRAWING: f64 = 3.0;

/// A point this near the one before it cannot be seen, and is left out to keep the file small.
const LEAST_VISIBLE_STEP: f64 = 0.5;
/// Points far outside the frame are brought in to this, so that their numbers stay short.
const FARTHEST_PIXEL: f64 = 1e5;

impl Plot {
    /// The picture, which can stand alone as a file or be set into a page.
    pub fn svg(&self) -> String {
        let frame = Frame::of(self, WIDTH - LEFT_MARGIN - RIGHT_MARGIN);
        let key = Key::of(&self.series);
        let height = key.bottom + frame.size.y + BOTTOM_MARGIN;
        let title = escaped(&self.title);

        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height:.0}' role='img' \
             aria-label='{title}' font-family='sans-serif' font-size='12' fill='#222'>\
             <rect width='100%' height='100%' fill='#fff'/>\
             <text x='{LEFT_MARGIN}' y='18' font-size='14' font-weight='bold'>{title}</text>"
        );
        svg += &key.svg;

        svg += &format!("<g transform='translate({LEFT_MARGIN} {})'>", key.bottom);
        svg += &self.axis_names(&frame);
        svg += &self.grid(&frame);
        svg += &self.data(&frame);
        svg += &format!(
            "<rect width='{}' height='{:.1}' fill='none' stroke='#999'/>",
            frame.size.x, frame.size.y
        );
        svg + "</g></svg>\n"
    }

    fn axis_names(&self, frame: &Frame) -> String {
        format!(
            "<g text-anchor='middle'><text x='{}' y='{:.0}'>{}</text>\
             <text transform='translate(-48 {:.0}) rotate(-90)'>{}</text></g>",
            frame.size.x / 2.0,
            frame.size.y + X_NAME_DROP,
            escaped(&self.x_name),
            frame.size.y / 2.0,
            escaped(&self.y_name),
        )
    }

    /// The grid's lines, each with its number.
    fn grid(&self, frame: &Frame) -> String {
        let Window { low, high } = frame.window;
        let [width, height] = frame.size.into();
        let mut svg = String::new();

        for Tick { value, text } in ticks(low.x, high.x, X_STEPS) {
            let x = frame.pixel(V2::new(value, 0.0)).x;
            let baseline = height + X_NUMBERS_DROP;
            svg += &format!(
                "<path d='M{x:.1} 0v{height:.1}' stroke='#e6e6e6'/>\
                 <text x='{x:.1}' y='{baseline:.0}' text-anchor='middle'>{text}</text>"
            );
        }

        let least_steps = if self.to_scale {
            Y_STEPS_IN_A_DRAWING
        } else {
            Y_STEPS_IN_A_PLOT
        };
        let y_steps = (X_STEPS * height / width).max(least_steps);
        for Tick { value, text } in ticks(low.y, high.y, y_steps) {
            let y = frame.pixel(V2::new(0.0, value)).y;
            let baseline = y + HALF_TEXT_HEIGHT;
            svg += &format!(
                "<path d='M0 {y:.1}h{width}' stroke='#e6e6e6'/>\
                 <text x='-6' y='{baseline:.1}' text-anchor='end'>{text}</text>"
            );
        }
        svg
    }

    /// The series and the labels, in an inner picture that clips them to the frame.
    fn data(&self, frame: &Frame) -> String {
        let mut svg = format!(
            "<svg width='{}' height='{:.1}' stroke-linejoin='round'>",
            frame.size.x, frame.size.y
        );

        for series in &self.series {
            let paths = series.paths.iter();
            let data: String = paths
                .map(|path| path_data(path, series.style, frame))
                .collect();
            svg += &format!("<path d='{data}' {}/>", paint(series));
        }

        for Label { at, text } in &self.labels {
            let pixel = frame.pixel(*at);
            svg += &format!(
                "<text x='{:.1}' y='{:.1}' text-anchor='middle' \
                 stroke='#fff' stroke-width='4' paint-order='stroke'>{}</text>",
                pixel.x,
                pixel.y + HALF_TEXT_HEIGHT,
                escaped(text)
            );
        }
        svg + "</svg>"
    }
}

/// A sample and the name of each named series, in rows under the title.
struct Key {
    svg: String,
    /// Where the frame may start.
    bottom: f64,
}

impl Key {
    fn of(all_series: &[Series]) -> Self {
        let mut svg = String::new();
        let mut x = LEFT_MARGIN;
        let mut y = KEY_BASELINE;

        for series in all_series.iter().filter(|series| !series.name.is_empty()) {
            let width = KEY_ENTRY_WIDTH + CHARACTER_WIDTH * series.name.chars().count() as f64;
            if x + width > WIDTH && x > LEFT_MARGIN {
                x = LEFT_MARGIN;
                y += KEY_ROW_HEIGHT;
            }
            svg += &format!(
                "<path d='M{x} {y}{}' {}/><text x='{}' y='{y}'>{}</text>",
                sample_path(series.style),
                paint(series),
                x + KEY_NAME_INDENT,
                escaped(&series.name)
            );
            x += width;
        }

        let bottom = if svg.is_empty() {
            TITLE_HEIGHT
        } else {
            y + KEY_GAP
        };
        Self { svg, bottom }
    }
}

/// A dot, a box or a short line, drawn from the start of a key's entry.
fn sample_path(style: Style) -> &'static str {
    match style {
        Style::Dots => "m8 -4h0",
        Style::Area(_) => "h16v-9h-16z",
        Style::Line | Style::Bold | Style::Dashed | Style::Hair => "m0 -4h16",
    }
}

/// The attributes that give a path its look.
fn paint(series: &Series) -> String {
    let colour = series.colour;
    match series.style {
        Style::Line => format!("fill='none' stroke='{colour}' stroke-width='1.8'"),
        Style::Bold => format!("fill='none' stroke='{colour}' stroke-width='3.2'"),
        Style::Dashed => {
            format!("fill='none' stroke='{colour}' stroke-width='1.4' stroke-dasharray='5 3'")
        }
        Style::Hair => format!("fill='none' stroke='{colour}' stroke-width='0.7'"),
        Style::Dots => format!("stroke='{colour}' stroke-width='6' stroke-linecap='round'"),
        Style::Area(opacity) => format!("fill='{colour}' fill-opacity='{opacity}'"),
    }
}

/// The commands that draw one path.
fn path_data(path: &[V2], style: Style, frame: &Frame) -> String {
    let mut pixels: Vec<V2> = path
        .iter()
        .map(|&point| frame.pixel(point))
        .map(|pixel| pixel.map(|value| value.clamp(-FARTHEST_PIXEL, FARTHEST_PIXEL)))
        .collect();
    pixels.dedup_by(|next, kept| (*next - *kept).norm() < LEAST_VISIBLE_STEP);

    let places: Vec<String> = pixels
        .iter()
        .map(|pixel| format!("{:.1} {:.1}", pixel.x, pixel.y))
        .collect();
    if style == Style::Dots {
        // A dot is a line of no length, with round ends.
        format!("M{}h0", places.join("h0M"))
    } else {
        format!("M{}", places.join("L"))
    }
}

/// Text that is safe in an element or in a quoted attribute.
pub fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}
