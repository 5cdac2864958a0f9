//! The drawing of one wheel's rim.

use crate::numeric::{V2, least};
use crate::output::dxf::closed_to_axis;
use crate::output::plot::{BLUE, Plot, Style};
use crate::units::LengthUnit;
use crate::wheel::Wheel;

/// The chord error of the drawn outline, in mm. It is below a pixel even on a serration's rib.
const CHORD_ERROR: f64 = 2e-4;
/// The depth that is shown, as a multiple of the depth to which the outline is shaped.
const DEPTH_BY_OUTLINE: f64 = 1.3;
/// A plain cylinder has no such depth, so at least this share of the wheel's width is shown.
const DEPTH_BY_WIDTH: f64 = 0.4;
/// The picture's centre lies this share of that depth below the rim.
const CENTRE_DEPTH: f64 = 0.45;
/// The picture reaches this share of the depth, and of the width, to either side of its centre.
/// What is over a half leaves a margin.
const REACH: f64 = 0.6;

/// The wheel's rim, as far in as its outline changes.
pub fn wheel(tool_number: usize, wheel: &Wheel, unit: LengthUnit) -> String {
    let outline = &wheel.outline;
    let points = outline.points(CHORD_ERROR);
    let rim: Vec<V2> = points.into_iter().map(V2::from).collect();

    let [from, to] = outline.h_range;
    let width = to - from;
    let shaped_depth = outline.radius - least(rim.iter().map(|point| point.y));
    let depth = (DEPTH_BY_OUTLINE * shaped_depth)
        .max(DEPTH_BY_WIDTH * width)
        .min(outline.radius);

    // The picture is twice as wide as it is high.
    let centre = V2::new((from + to) / 2.0, outline.radius - CENTRE_DEPTH * depth);
    let half_size = V2::new(2.0, 1.0) * (REACH * depth.max(width / 2.0));

    let title = format!("T{tool_number}  {}", wheel.name);
    let section = vec![closed_to_axis(&rim)];
    Plot::new(&title, unit.axis("h"), unit.axis("radius"))
        .equal_axes()
        .within(centre - half_size, centre + half_size)
        .draw("", Style::Area(0.25), BLUE, section.clone())
        .draw("", Style::Line, BLUE, section)
        .svg()
}
