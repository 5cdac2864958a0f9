//! The plots of a tool's sections, forces, deflection and serrations, each as SVG.

use crate::design::{Cut, Teeth};
use crate::ground::Sections;
use crate::milling::Forces;
use crate::numeric::{V2, spaced};
use crate::output::plot::{Axis, Plot, Style};
use crate::stiffness::{Beam, Response, Stiffness};
use crate::units::{LengthUnit, MICRONS_PER_MM};

const ANGLE_AXIS: &str = "immersion angle of flute 1, degrees";
const HEIGHT_AXIS: &str = "height from the tip";

/// The steps along a bent tool, which are enough for its curve to look smooth.
const BENDING_STEPS: usize = 50;
/// The waves of a serration that are shown.
const WAVES_SHOWN: f64 = 3.0;
/// The steps over those waves, which come to about one for each pixel.
const SERRATION_STEPS: usize = 600;

/// The second moments of area along the tool.
pub fn inertia(sections: &Sections, unit: LengthUnit) -> String {
    let ixx = sections.rows.iter().map(|row| (row.z, row.ixx));
    let iyy = sections.rows.iter().map(|row| (row.z, row.iyy));
    let moments = Axis::new("", &format!("{}⁴", unit.symbol()), unit.in_mm().powi(4));

    // The first row is traced just inside the tip, so the rows alone would leave out z = 0.
    Plot::new("Second moments of area", unit.axis(HEIGHT_AXIS), moments)
        .with_x_zero()
        .with_zero()
        .line("Ixx", ixx)
        .styled_line("Iyy", Style::Dashed, iyy)
        .svg()
}

/// Pairs the value at each step of a turn with its angle in degrees.
fn over_a_turn(values: impl Iterator<Item = f64>) -> impl Iterator<Item = (f64, f64)> {
    values
        .enumerate()
        .map(|(step, value)| (Forces::degrees(step), value))
}

pub fn forces(forces: &Forces) -> String {
    let mut plot = Plot::new("Forces on the tool over one turn", ANGLE_AXIS, "force, N");
    for (axis, name) in ["x, the feed", "y", "z"].into_iter().enumerate() {
        let values = forces.totals.iter().map(|force| force[axis]);
        plot = plot.line(name, over_a_turn(values));
    }
    plot.with_zero().svg()
}

/// The bent shape by each model, under a load at the tip.
pub fn bending(stiffness: &Stiffness, unit: LengthUnit) -> String {
    let title = "Deflection under a load at the tip, beside the older rules";
    let compliance = Axis::new(
        "deflection",
        &format!("{}/N", unit.fine_symbol()),
        unit.in_mm(),
    );
    let mut plot = Plot::new(title, unit.axis(HEIGHT_AXIS), compliance)
        .with_zero()
        .line("twisted section", bent_shape(&stiffness.beam))
        .styled_line("beam theory", Style::Dashed, bent_shape(&stiffness.plain));
    for (name, beam) in &stiffness.rules {
        plot = plot.styled_line(&name.replace('_', " "), Style::Dashed, bent_shape(beam));
    }
    plot.svg()
}

/// By height, the deflection in µm for a newton at the tip, as the mean of x and y.
fn bent_shape(beam: &Beam) -> impl Iterator<Item = (f64, f64)> {
    spaced(0.0, beam.stickout, BENDING_STEPS).map(|z| {
        let mean = beam.influence(z, 0.0).trace() / 2.0;
        (z, MICRONS_PER_MM * mean)
    })
}

/// The plots of what a cut does to the tool and to the wall.
pub fn deflections(response: &Response, cut: &Cut, unit: LengthUnit) -> [String; 3] {
    [
        tip_deflection(response, unit),
        wall_error(response, unit),
        against_depth(response, cut, unit),
    ]
}

fn tip_deflection(response: &Response, unit: LengthUnit) -> String {
    let title = "The tip's deflection in the cut";
    let mut plot = Plot::new(title, ANGLE_AXIS, unit.fine_axis("deflection"));
    for (axis, name) in ["x, the feed", "y"].into_iter().enumerate() {
        let values = response.tips.iter().map(|tip| MICRONS_PER_MM * tip[axis]);
        plot = plot.line(name, over_a_turn(values));
    }
    plot.with_zero().svg()
}

fn wall_error(response: &Response, unit: LengthUnit) -> String {
    let wall = response.wall.iter();
    let points = wall.map(|point| (point.z, MICRONS_PER_MM * point.stock));
    Plot::new(
        "Wall error",
        unit.axis(HEIGHT_AXIS),
        unit.fine_axis("stock left on the wall"),
    )
    .with_zero()
    .line("", points)
    .svg()
}

fn against_depth(response: &Response, cut: &Cut, unit: LengthUnit) -> String {
    let mut tip = Vec::new();
    let mut wall = Vec::new();
    let mut tolerance = Vec::new();
    for row in &response.by_depth {
        tip.push((row.axial_depth, MICRONS_PER_MM * row.peak_tip));
        wall.push((row.axial_depth, MICRONS_PER_MM * row.wall_error));
        tolerance.push((row.axial_depth, MICRONS_PER_MM * cut.form_tolerance));
    }

    Plot::new(
        "Against the depth of cut",
        unit.axis("axial depth"),
        unit.fine_axis(""),
    )
    .with_zero()
    .line("the tip's deflection", tip)
    .line("wall error", wall)
    .styled_line("form tolerance", Style::Dashed, tolerance)
    .svg()
}

/// The plot of any serration, in mm.
pub fn serration(teeth: &Teeth) -> Option<String> {
    serration_in(LengthUnit::Millimetre, teeth)
}

/// Every flute's edge over the first few waves, or `None` for a smooth tool.
pub fn serration_in(unit: LengthUnit, teeth: &Teeth) -> Option<String> {
    let serration = teeth.serration.as_ref()?;
    let period = teeth.shortest_period()?;
    let from = (serration.plain_length.unwrap_or(0.0) - 0.5 * period).max(0.0);
    let to = from + WAVES_SHOWN * period;

    let title = format!("The {} serration", serration.name);
    let mut plot = Plot::new(
        &title,
        unit.axis(HEIGHT_AXIS),
        unit.axis("radius of the edge"),
    )
    .equal_axes();
    for flute in 0..teeth.count() {
        let edge = spaced(from, to, SERRATION_STEPS)
            .map(|z| V2::new(z, teeth.edge_point(flute, z).radius))
            .collect();
        let style = if flute == 0 {
            Style::Bold
        } else {
            Style::Dashed
        };
        plot = plot.draw(&format!("flute {}", flute + 1), style, flute, vec![edge]);
    }
    Some(plot.svg())
}
