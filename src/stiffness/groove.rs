//! The grooves that the wheels' corners leave where they stop, past the end of the flutes.
//!
//! Along the flutes a wheel's corner is smoothed by its own motion. Where it stops, it leaves its
//! true shape: a sharp groove that climbs out of the flute, or a step at the end of a land. These
//! cross the tool more squarely than the helix does, so no twisted section shows their stress.
//!
//! Near such a corner the stress grows as Williams's power of the distance. The parts of the plain
//! beam's stress that open the groove, and that shear it along its length, are raised by that power.
//! The form is from theory, and its four constants are fitted to the FEA of twenty tools.

use std::f64::consts::PI;

use super::notch::raised_near_corner;
use crate::envelope::{Placement, Sweep};
use crate::ground::Body;
use crate::numeric::{V3, greatest, spaced};
use crate::wheel::{Curve, Element};

/// A groove raises the stress over this share of its greatest depth.
const REACH_OF_DEPTH: f64 = 0.135;
/// Its root's radius smooths the stress as a larger patch would, by this share of that radius.
const ROOT_SMOOTHING: f64 = 0.2;
/// Shear along it is raised this many times as much as its opening is.
const SHEAR_WEIGHT: f64 = 1.2;
/// It also bears this share of what the twist adds to the section's peak.
const SHARE_OF_TWIST: f64 = 0.5;

/// A corner that turns by less than this, in radians, leaves no groove to speak of.
const LEAST_TURN: f64 = 0.35;
/// Grooves are sampled at steps of this many radii.
const STEP_RADII: f64 = 0.08;
/// A point that is within this of the tool, in radii, has not been ground away by another wheel.
const ON_TOOL: f64 = 1e-4;

/// One place in a groove.
#[derive(Clone, Copy, Debug)]
pub struct GroovePoint {
    /// In mm, in the tool frame.
    pub point: V3,
    /// A unit vector along the groove.
    tangent: V3,
    /// By what share the opening stress is raised.
    rise: f64,
}

/// The stresses at a groove's point if the groove were not there, in N/mm².
pub struct Nominal {
    /// By plain beam theory, along the axis.
    pub axial: f64,
    /// The most that it could be there, were the moment turned.
    pub greatest_axial: f64,
    /// The size of the shear stress from the torque.
    pub shear: f64,
    /// The twisted section's peak at that height.
    pub of_section: f64,
}

impl GroovePoint {
    /// The greatest principal stress in the groove.
    pub fn stress(&self, nominal: &Nominal) -> f64 {
        let Nominal { axial, shear, .. } = *nominal;
        let along_axis = self.tangent.z.abs();
        let across_axis = self.tangent.xy().norm();
        let round_axis = self.point.xy().normalize().perp(&self.tangent.xy()).abs();

        let opening = axial * across_axis.powi(2) + 2.0 * shear * along_axis * round_axis;
        let sliding = SHEAR_WEIGHT * axial.abs() * along_axis * across_axis + shear;
        let centre = (axial + self.rise * opening) / 2.0;
        let principal = centre + (centre.powi(2) + (shear + self.rise * sliding).powi(2)).sqrt();

        let stretched = (axial / nominal.greatest_axial.max(f64::MIN_POSITIVE)).max(0.0);
        let from_twist = (nominal.of_section - nominal.greatest_axial).max(0.0);
        principal + SHARE_OF_TWIST * stretched * from_twist
    }
}

/// Every groove between two heights. `patch` is the radius that stresses are averaged over.
pub fn grooves(body: &Body, heights: [f64; 2], patch: f64) -> Vec<GroovePoint> {
    let mut points = Vec::new();
    for sweep in body.sweeps() {
        // Only a stroke that runs up the tool stops in it.
        let stroke = sweep.motion.ends();
        if stroke.to.at.z - stroke.from.at.z > body.radius / 2.0 {
            let elements = sweep.outline.elements.iter();
            points.extend(
                elements.flat_map(|element| along_corner(body, sweep, element, heights, patch)),
            );
        }
    }
    points
}

/// What is left on the tool of one corner of a wheel, where that wheel stops.
fn along_corner(
    body: &Body,
    sweep: &Sweep,
    element: &Element,
    [low, high]: [f64; 2],
    patch: f64,
) -> Vec<GroovePoint> {
    let Curve::Arc {
        centre,
        radius,
        bulge,
        angle,
    } = element.curve
    else {
        return Vec::new();
    };
    let root = centre + element.mid_normal * radius;
    if bulge < 0.0 || angle < LEAST_TURN || root.y <= 0.0 {
        return Vec::new();
    }

    let Placement { origin, axis } = sweep.motion.at(1.0).in_tool_frame();
    let middle = origin + axis * root.x;
    let to_tool = V3::z() * low - middle;
    let toward = (to_tool - axis * to_tool.dot(&axis)).normalize();
    let sideways = axis.cross(&toward);

    // A wheel that sinks by the tool's radius cuts an arc of about this length each way.
    let size = body.size_at(low);
    let half_angle = (((2.0 * root.y * size).sqrt() + size) / root.y).min(PI);
    let steps = (2.0 * half_angle * root.y / (STEP_RADII * size)).ceil() as usize;

    let depth = |point: V3| body.blank.radius_at(point.z) - point.xy().norm();
    let tolerance = ON_TOOL * size;
    let is_on_tool = |point: V3| {
        (low..high).contains(&point.z)
            && depth(point) > 0.0
            && body.depth(point, 2.0 * tolerance) > -tolerance
    };
    let radials: Vec<V3> = spaced(-half_angle, half_angle, steps)
        .map(|phase| toward * phase.cos() + sideways * phase.sin())
        .filter(|radial| is_on_tool(middle + radial * root.y))
        .collect();

    let deepest = greatest(radials.iter().map(|radial| depth(middle + radial * root.y)));
    let factor = raised_near_corner(
        angle,
        REACH_OF_DEPTH * deepest,
        patch + ROOT_SMOOTHING * radius,
    );
    let point_at = |radial: V3| GroovePoint {
        point: middle + radial * root.y,
        tangent: axis.cross(&radial),
        rise: factor - 1.0,
    };
    radials.into_iter().map(point_at).collect()
}
