//! The CSV files. Below a row of column names, they hold numbers alone.

use crate::design::{Cutter, Teeth};
use crate::ground::{Inertia, Sections};
use crate::milling::{Edges, Forces};
use crate::numeric::{V2, spaced};
use crate::stiffness::Response;

/// Values are rounded to nine decimals. That is far finer than any result is known, and it keeps
/// the noise of the last bits out of the files.
const ROUNDING_SCALE: f64 = 1e9;
/// The table of edges skips slices so as to hold no more than this many for each flute.
const MOST_EDGE_SLICES: usize = 2000;

/// The steps along each edge in the table of edge points, for a smooth edge.
const LEAST_EDGE_STEPS: f64 = 400.0;
/// A serrated edge gets this many steps in a wave, so that the profile can be fitted again.
const STEPS_IN_A_WAVE: f64 = 80.0;
/// This bounds the size of the file, for fine waves on a long edge.
const MOST_EDGE_STEPS: f64 = 20_000.0;

/// The text of a CSV file.
pub fn table<'a>(
    names: impl AsRef<[&'a str]>,
    rows: impl Iterator<Item = impl IntoIterator<Item = f64>>,
) -> String {
    let mut text = names.as_ref().join(",") + "\n";
    for row in rows {
        let cells: Vec<String> = row.into_iter().map(cell).collect();
        text += &cells.join(",");
        text.push('\n');
    }
    text
}

/// A value that is not finite leaves its cell empty.
fn cell(value: f64) -> String {
    if !value.is_finite() {
        return String::new();
    }
    let rounded = (value * ROUNDING_SCALE).round() / ROUNDING_SCALE;
    // Adding zero turns −0 into 0.
    (rounded + 0.0).to_string()
}

/// The area, centroid and second moments of each section.
pub fn inertia(sections: &Sections) -> String {
    let names = ["z", "area", "centroid_x", "centroid_y", "ixx", "iyy", "ixy"];
    let rows = sections.rows.iter().map(|row: &Inertia| {
        let [x, y] = row.centroid;
        [row.z, row.area, x, y, row.ixx, row.iyy, row.ixy]
    });
    table(names, rows)
}

/// The force on the tool at each step of a turn.
pub fn forces(forces: &Forces) -> String {
    let rows = forces.totals.iter().enumerate().map(|(step, force)| {
        let angle = Forces::degrees(step);
        [angle, force.x, force.y, force.z, force.xy().norm()]
    });
    table(["angle", "fx", "fy", "fz", "resultant"], rows)
}

/// The tables of a cut's deflection, by file name. Without a cut, the names come with no text.
pub fn deflections(response: Option<&Response>) -> [(&'static str, Option<String>); 4] {
    [
        ("deflection.csv", response.map(tip_by_angle)),
        ("deflection-shape.csv", response.map(bent_shape)),
        ("deflection-by-depth.csv", response.map(by_depth)),
        ("wall.csv", response.map(wall)),
    ]
}

fn deflection_row(place: f64, deflection: V2) -> [f64; 4] {
    [place, deflection.x, deflection.y, deflection.norm()]
}

fn tip_by_angle(response: &Response) -> String {
    let tips = response.tips.iter().enumerate();
    let rows = tips.map(|(step, &tip)| deflection_row(Forces::degrees(step), tip));
    table(["angle", "tip_x", "tip_y", "tip"], rows)
}

fn bent_shape(response: &Response) -> String {
    let points = response.shape.iter();
    let rows = points.map(|point| deflection_row(point.z, point.deflection));
    table(["z", "x", "y", "deflection"], rows)
}

fn by_depth(response: &Response) -> String {
    let cuts = response.by_depth.iter();
    let rows = cuts.map(|cut| [cut.axial_depth, cut.peak_tip, cut.wall_error]);
    table(["axial_depth", "peak_tip", "wall_error"], rows)
}

fn wall(response: &Response) -> String {
    let rows = response.wall.iter().map(|point| [point.z, point.stock]);
    table(["z", "stock"], rows)
}

/// Takes an angle from the right-cut frame to the tool frame.
fn in_tool_frame(teeth: &Teeth, angle: f64) -> f64 {
    if teeth.left_cut { -angle } else { angle }
}

/// The cutting edges by height. `rake` is the design's, in degrees at the tool's radius.
///
/// The local helix and rake follow the edge's radius. For that, the rake face is taken as flat.
/// On a nose, the rake is the least that the design allows there.
pub fn edges(edges: &Edges, cutter: &Cutter) -> String {
    let (teeth, rake) = (&cutter.teeth, cutter.flutes[0].rake);
    let side = teeth.side();
    let nose_height = teeth.silhouette().height;
    let stride = edges.slices.len().div_ceil(MOST_EDGE_SLICES);

    let mut rows = Vec::new();
    for flute in 0..teeth.count() {
        for slice in (0..edges.slices.len()).step_by(stride) {
            let point = edges.slices[slice][flute];
            let z = edges.height(slice);
            let round = point.radius * teeth.twist_at(flute, z).abs();
            let local_helix = (round * teeth.taper.to_radians().cos()).atan();

            // A flat rake face passes the axis at this distance.
            let rake_offset = side.radius_at(z) * rake.to_radians().sin();
            let local_rake = if z < nose_height {
                cutter.least_nose_rake().to_radians()
            } else {
                (rake_offset / point.radius).clamp(-1.0, 1.0).asin()
            };
            rows.push([
                flute as f64 + 1.0,
                z,
                point.radius,
                in_tool_frame(teeth, point.angle).to_degrees(),
                point.lead.to_degrees(),
                local_helix.to_degrees(),
                local_rake.to_degrees(),
            ]);
        }
    }

    let names = ["flute", "z", "radius", "angle", "lead", "helix", "rake"];
    table(names, rows.into_iter())
}

/// The designed edges up to a height, in the tool frame, as a scan would give them.
pub fn edge_points(teeth: &Teeth, length: f64) -> String {
    let steps = match teeth.shortest_period() {
        Some(period) => STEPS_IN_A_WAVE * length / period,
        None => LEAST_EDGE_STEPS,
    };
    let steps = steps.clamp(LEAST_EDGE_STEPS, MOST_EDGE_STEPS) as usize;

    let mut rows = Vec::new();
    for flute in 0..teeth.count() {
        for z in spaced(0.0, length, steps) {
            let point = teeth.edge_point(flute, z);
            let angle = in_tool_frame(teeth, point.angle).to_degrees();
            rows.push([flute as f64 + 1.0, point.radius, angle.rem_euclid(360.0), z]);
        }
    }

    let names = ["tooth", "radius [mm]", "angle [deg]", "z [mm]"];
    table(names, rows.into_iter())
}
