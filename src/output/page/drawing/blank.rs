//! The drawing of the blank that goes into the chuck.

use crate::numeric::V2;
use crate::output::plot::{GREY, Plot, Style};
use crate::plan::Blank;
use crate::units::LengthUnit;

/// The picture's border round the blank, as a share of its length.
const BORDER: f64 = 0.08;
/// Sizes in inches have more digits, and those at the ends would be cut off.
const BORDER_IN_INCHES: f64 = 0.16;
/// The distance between rows of sizes, as a share of the blank's length. It is a line of text.
const ROW_PITCH: f64 = 0.04;

/// The blank from the side, with the diameter and the height of each of its joints.
pub fn blank(blank: &Blank, unit: LengthUnit) -> String {
    let [tip, end] = blank.z_range();
    let border_share = match unit {
        LengthUnit::Millimetre => BORDER,
        LengthUnit::Inch => BORDER_IN_INCHES,
    };
    let (border, pitch) = (border_share * (end - tip), ROW_PITCH * (end - tip));
    let radius = blank.greatest_radius();

    let far_side = blank.outline.iter().rev().map(|p| V2::new(p.x, -p.y));
    let mut outline: Vec<V2> = blank.outline.iter().copied().chain(far_side).collect();
    outline.push(outline[0]);

    // Joints may lie close together, so their sizes go above and below in turn, in rising rows.
    let rows = blank.outline.len().div_ceil(2) as f64;
    let reach = radius + (rows + 1.0) * pitch;
    let mut plot = Plot::new("The blank", unit.axis("z"), unit.axis(""))
        .equal_axes()
        .within(V2::new(tip - border, -reach), V2::new(end + border, reach))
        .draw("", Style::Area(0.3), GREY, vec![outline.clone()])
        .draw("", Style::Line, GREY, vec![outline]);
    for (index, joint) in blank.outline.iter().enumerate() {
        let side = if index % 2 == 0 { 1.0 } else { -1.0 };
        let place = V2::new(joint.x, side * (radius + (index / 2 + 1) as f64 * pitch));
        let leader = vec![V2::new(joint.x, -side * joint.y), place];
        let size = format!("⌀ {} at {}", unit.short(2.0 * joint.y), unit.short(joint.x));
        plot = plot
            .draw("", Style::Hair, GREY, vec![leader])
            .label(place, size);
    }
    plot.svg()
}
