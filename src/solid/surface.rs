//! A face's surface as it is exported: a plane, a cylinder or a cone where it is one, and otherwise
//! a bicubic B-spline.

use truck_modeling::{BSplineSurface, KnotVec, ParametricSurface, Point3};

use super::chart::{Chart, Swept};
use super::face::Face;
use super::motion::Motion;
use super::placement::{Frame, from_truck, to_truck};
use super::tolerances::FIT;
use crate::envelope::Phase;
use crate::ground::Body;
use crate::numeric::cubic::Net;
use crate::numeric::spline::{Knot, Spline};
use crate::numeric::{V2, V3, greatest, spaced};
use crate::wheel::Curve as Meridian;

/// A cone with a smaller slope than this is a cylinder but for rounding.
const NO_SLOPE: f64 = 1e-12;

/// A cubic with exact end tangents misses an arc of radius r and angle a by r a⁴ over this.
const HERMITE_ERROR_DIVISOR: f64 = 384.0;

/// The surface that an exported face lies on.
#[derive(Clone, Debug)]
pub enum Surface {
    Plane(Frame),
    Cone(Cone),
    /// It has the same parameters as the face's chart.
    Spline(BSplineSurface<Point3>),
}

/// A cone or a cylinder about its frame's axis.
#[derive(Clone, Debug)]
pub struct Cone {
    pub frame: Frame,
    /// In mm, at the frame's origin.
    pub radius: f64,
    /// How much the radius grows in a millimetre along the axis. It is 0 for a cylinder.
    pub slope: f64,
    /// Whether the tool is inside it.
    pub convex: bool,
}

impl Surface {
    pub fn of(body: &Body, face: &Face) -> Self {
        match &face.chart {
            Chart::Plane { origin, u, v } => Self::Plane(Frame {
                origin: *origin,
                axis: u.cross(v),
                reference: *u,
            }),
            Chart::Swept(swept) => match Cone::of(body, face, swept) {
                Some(cone) => Self::Cone(cone),
                None => Self::Spline(b_spline(swept)),
            },
            Chart::Envelope(envelope) => Self::of_net(&envelope.net),
        }
    }

    pub fn of_net(net: &Net) -> Self {
        Self::Spline(clamped(net))
    }

    /// The exported surface's own point, at a place of its face's chart.
    pub fn point(&self, chart: &Chart, uv: V2) -> V3 {
        match self {
            Self::Plane(_) => chart.at(uv).point,
            Self::Cone(cone) => cone.point_beside(chart.at(uv).point),
            Self::Spline(surface) => from_truck(surface.subs(uv.x, uv.y)),
        }
    }
}

impl Cone {
    /// A face's cone, if it is a line turned about an axis, or a corner radius slid along its
    /// wheel's plane.
    fn of(body: &Body, face: &Face, swept: &Swept) -> Option<Self> {
        let moving = face.patch.phase == Phase::Moving;
        let slides = body.sweep(face.patch.source).motion.slides();
        let exact = face.boundary[0];
        let (on_axis, slope) = match body.element(&face.patch).curve {
            Meridian::Line { direction, .. } if !moving => {
                (swept.motion.origin, direction.y / direction.x)
            }
            Meridian::Arc { radius, .. } if moving && slides => {
                (exact.point - exact.inward * radius, 0.0)
            }
            _ => return None,
        };
        let slope = if slope.abs() < NO_SLOPE { 0.0 } else { slope };

        // The frame stands abreast of the face's middle, with its own seam on the far side.
        let axis = swept.motion.axis;
        let middle = swept.at(swept.middle());
        let origin = on_axis + axis * (middle.point - on_axis).dot(&axis);
        let arm = middle.point - origin;
        let frame = Frame {
            origin,
            axis: axis * slope.signum(),
            reference: -arm.normalize(),
        };

        // The chart is only a fit, so the radius is taken from a node.
        let to_exact = exact.point - origin;
        Some(Self {
            frame,
            radius: to_exact.cross(&axis).norm() - slope * to_exact.dot(&axis),
            slope: slope.abs(),
            convex: middle.outward().dot(&arm) > 0.0,
        })
    }

    /// The cone's point at the same height and angle as `near`.
    fn point_beside(&self, near: V3) -> V3 {
        let Frame { origin, axis, .. } = self.frame;
        let height = (near - origin).dot(&axis);
        let on_axis = origin + axis * height;
        on_axis + (near - on_axis).normalize() * (self.radius + self.slope * height)
    }
}

/// A net as a B-spline whose first and last knots each count four times.
fn clamped(net: &Net) -> BSplineSurface<Point3> {
    let knot_vector = |knots: &[f64]| {
        let [first, last] = [knots[0], knots[knots.len() - 1]];
        KnotVec::from([&[first; 3], knots, &[last; 3]].concat())
    };
    let row = |controls: &Vec<V3>| controls.iter().copied().map(to_truck).collect();

    let knots = (knot_vector(&net.u_knots), knot_vector(&net.v_knots));
    BSplineSurface::new_unchecked(knots, net.controls.iter().map(row).collect())
}

/// The profile's control points, each carried along its own helix.
fn b_spline(swept: &Swept) -> BSplineSurface<Point3> {
    let motion = &swept.motion;
    let profile = swept.profile.to_b_spline();

    // Each helix has as many cubic pieces as keep the outermost within the fit.
    let [first, last] = swept.v_range;
    let radii = profile
        .control_points
        .iter()
        .map(|p| (p - motion.origin).cross(&motion.axis).norm());
    let piece_angle = (HERMITE_ERROR_DIVISOR * FIT / greatest(radii)).powf(0.25);
    let pieces = ((last - first) * motion.spin.abs() / piece_angle)
        .ceil()
        .max(1.0) as usize;

    let mut v_knots = Vec::new();
    let mut net = Vec::new();
    for control in profile.control_points {
        let row = helix(motion, control, swept.v_range, pieces).to_b_spline();
        v_knots = row.knot_vector;
        net.push(row.control_points.into_iter().map(to_truck).collect());
    }

    let knots = (KnotVec::from(profile.knot_vector), KnotVec::from(v_knots));
    BSplineSurface::new_unchecked(knots, net)
}

/// The path of one point under a motion, in equal cubic pieces.
fn helix(motion: &Motion, start: V3, [first, last]: [f64; 2], pieces: usize) -> Spline {
    let knots = spaced(first, last, pieces).map(|v| {
        let point = motion.carry(start, v);
        Knot {
            s: v,
            point,
            rate: motion.velocity(point),
        }
    });
    Spline {
        knots: knots.collect(),
    }
}
