//! A face's surface as a map from (u, v), with u × v pointing out of the tool.
//!
//! Nearly every curved patch is a profile carried by a screw [`Motion`]: u runs along the profile, and v
//! along the motion. The profile needs no solving for. A face's own boundary, carried back by the
//! motion into one plane, gives exact points and tangents of it. What a wheel leaves along a curved
//! path is the exception, and is an [`Envelope`].

use super::boundary::BoundaryPoint;
use super::envelope::Envelope;
use super::motion::Motion;
use super::tolerances::FIT;
use crate::envelope::{Phase, Stroke};
use crate::ground::{Body, Patch};
use crate::numeric::cubic::Net;
use crate::numeric::spline::{CurvePoint, Spline, Waypoint};
use crate::numeric::{V2, V3, greatest, least, least_by, sides, spaced};

/// If the sine between a patch's normal and that of the profile's plane is less than this, the
/// patch lies in the plane, and the profile has no direction.
const LEAST_SINE_TO_PLANE: f64 = 1e-9;

/// The profile's points are at least this share of its length apart. An edge that runs along the
/// motion gives the same point many times, and a spline cannot pass through such a cluster.
const LEAST_SPACING: f64 = 1e-4;

// A surface runs on a little past its face, so that the edges lie within it even between nodes.
// Much more would extrapolate the profile too far, or let a round surface overlap itself.

/// The profile runs on at each end by this share of its length.
const PROFILE_OVERRUN: f64 = 0.04;
/// The motion runs on at each end by this share of its range.
const MOTION_OVERRUN: f64 = 0.03;
/// That share is held to this much of v, in mm or radians.
const MOST_MOTION_OVERRUN: f64 = 0.1;
/// Both run on by this many mm more, for the sake of the smallest faces.
const LEAST_OVERRUN: f64 = 1e-3;

/// A face that spans more of v than this may come near a full turn of 2π.
const NEARLY_A_TURN: f64 = 5.0;

/// A profile's curvature is averaged over the ends of this many equal steps.
const CURVATURE_STEPS: usize = 8;

/// The surface that a face lies on.
#[derive(Clone, Debug)]
pub enum Chart {
    /// `u` and `v` are unit vectors, square to each other.
    Plane {
        origin: V3,
        u: V3,
        v: V3,
    },
    Swept(Swept),
    Envelope(Envelope),
}

/// A profile carried by a screw motion.
#[derive(Clone, Debug)]
pub struct Swept {
    /// The curve at v = 0.
    pub profile: Spline,
    pub motion: Motion,
    /// The least and the greatest v.
    pub v_range: [f64; 2],
    /// The boundary as (u, v), where the face may come near a whole turn. It tells one turn of a
    /// helical strip on a round surface from the next.
    turns: Vec<V2>,
}

/// A point of a chart, with its rates of change.
pub struct ChartPoint {
    pub point: V3,
    pub along_u: V3,
    pub along_v: V3,
}

/// A boundary point that has been carried back into the profile's plane.
#[derive(Clone, Copy)]
struct ProfilePoint {
    /// Its signed distance along the profile from the first boundary point, in mm.
    u: f64,
    /// How far it was carried.
    v: f64,
    point: V3,
    tangent: V3,
}

impl Chart {
    /// The chart of a patch, from the points round one of its boundaries. `None` if the boundary has
    /// no width across the motion, or no spline fits.
    pub fn through(body: &Body, patch: &Patch, boundary: &[BoundaryPoint]) -> Option<Self> {
        if !is_plane(body, patch) {
            if let Some(screw) = Motion::of(body, patch) {
                return Swept::through(screw, boundary).map(Self::Swept);
            }
            let heights = boundary.iter().map(|node| node.point.z);
            let size = body.size_at((least(heights.clone()) + greatest(heights)) / 2.0);
            return Envelope::through(body.sweep(patch.source), patch.element, boundary, size)
                .map(Self::Envelope);
        }

        let outward = -boundary[0].inward;
        let u = outward.cross(&V3::ith(outward.iamin(), 1.0)).normalize();
        Some(Self::Plane {
            origin: boundary[0].point,
            u,
            v: outward.cross(&u),
        })
    }

    pub fn at(&self, uv: V2) -> ChartPoint {
        match self {
            Self::Plane { origin, u, v } => ChartPoint {
                point: origin + u * uv.x + v * uv.y,
                along_u: *u,
                along_v: *v,
            },
            Self::Swept(swept) => swept.at(uv),
            Self::Envelope(envelope) => ChartPoint::of_net(&envelope.net, uv),
        }
    }

    /// The (u, v) of a point that is on the surface, or very near it.
    pub fn locate(&self, p: V3) -> V2 {
        match self {
            Self::Plane { origin, u, v } => V2::new((p - origin).dot(u), (p - origin).dot(v)),
            Self::Swept(swept) => swept.locate(p),
            Self::Envelope(envelope) => envelope.locate(p),
        }
    }

    /// The distance of `p` from the surface's tangent plane at `uv`, in mm.
    pub fn gap(&self, uv: V2, p: V3) -> f64 {
        let here = self.at(uv);
        (p - here.point).dot(&here.outward().normalize()).abs()
    }

    /// How many chords a unit of u needs, and a unit of v. Each chord may stray `tolerance` mm from
    /// the surface, and be `longest` mm long.
    pub fn chord_density(&self, tolerance: f64, longest: f64) -> V2 {
        match self {
            Self::Plane { .. } => V2::repeat(1.0 / longest),
            Self::Swept(swept) => swept.chord_density(tolerance, longest),
            Self::Envelope(envelope) => envelope.density(tolerance, longest),
        }
    }
}

impl ProfilePoint {
    fn waypoint(self) -> Waypoint {
        Waypoint {
            point: self.point,
            tangent: self.tangent,
        }
    }
}

impl ChartPoint {
    pub fn of_net(net: &Net, uv: V2) -> Self {
        let [point, along_u, along_v] = net.at(uv);
        Self {
            point,
            along_u,
            along_v,
        }
    }

    /// The step in (u, v) that comes nearest to a small step in space.
    pub fn step_for(&self, step: V3) -> V2 {
        let normal = self.outward();
        let shares = V2::new(
            step.cross(&self.along_v).dot(&normal),
            self.along_u.cross(&step).dot(&normal),
        );
        shares / normal.norm_squared().max(f64::MIN_POSITIVE)
    }

    /// A normal out of the tool. It is not a unit vector.
    pub fn outward(&self) -> V3 {
        self.along_u.cross(&self.along_v)
    }
}

/// A plane is left by a line of the wheel in a straight stroke, or by a flat face at rest.
fn is_plane(body: &Body, patch: &Patch) -> bool {
    let element = body.element(patch);
    if patch.phase == Phase::Moving {
        element.is_line()
            && body
                .sweep(patch.source)
                .motion
                .even()
                .is_some_and(Stroke::is_straight)
    } else {
        element.is_flat()
    }
}

impl Swept {
    fn through(motion: Motion, boundary: &[BoundaryPoint]) -> Option<Self> {
        let points = carried_back(&motion, boundary)?;
        let low = least_by(0..points.len(), |&i| points[i].u)?;
        let high = least_by(0..points.len(), |&i| -points[i].u)?;
        let profile = profile_between(&points, low, high)?;

        let first = least(points.iter().map(|point| point.v));
        let last = greatest(points.iter().map(|point| point.v));
        let speed = motion.velocity(boundary[0].point).norm();
        let overrun =
            (MOTION_OVERRUN * (last - first)).min(MOST_MOTION_OVERRUN) + LEAST_OVERRUN / speed;

        let winds = motion.rise == 0.0 && last - first > NEARLY_A_TURN;
        let on_profile = |point: &ProfilePoint| V2::new(profile.project(point.point).s, point.v);
        let turns = points.iter().filter(|_| winds).map(on_profile).collect();
        Some(Self {
            profile,
            motion,
            v_range: [first - overrun, last + overrun],
            turns,
        })
    }

    /// The (u, v) in the middle of both ranges.
    pub fn middle(&self) -> V2 {
        let [u_start, u_end] = self.profile.range();
        let [v_start, v_end] = self.v_range;
        V2::new((u_start + u_end) / 2.0, (v_start + v_end) / 2.0)
    }

    pub fn at(&self, uv: V2) -> ChartPoint {
        let on_profile = self.profile.evaluate(uv.x);
        let point = self.motion.carry(on_profile.point, uv.y);
        ChartPoint {
            point,
            along_u: self.motion.turn(on_profile.rate, uv.y),
            along_v: self.motion.velocity(point),
        }
    }

    fn locate(&self, p: V3) -> V2 {
        let start = self.profile.knots[0].point;
        let middle = self.middle();

        // Any turn carries the point back to the same u. That u then says which turn it is on.
        let any_v = self.motion.between(start, p, middle.y);
        let u = self.profile.project(self.motion.carry(p, -any_v)).s;
        V2::new(
            u,
            self.motion
                .between(start, p, self.middle_at(u).unwrap_or(middle.y)),
        )
    }

    /// The v halfway across a winding face, at a u.
    fn middle_at(&self, u: f64) -> Option<f64> {
        let places = self.turns.iter().map(|place| place.x);
        let (low, high) = (least(places.clone()), greatest(places));
        let u = u
            .max(low + LEAST_SPACING * (high - low))
            .min(high - LEAST_SPACING * (high - low));

        let crossings = sides(&self.turns).filter(|(a, b)| (a.x <= u) != (b.x <= u));
        let crossings: Vec<f64> = crossings
            .map(|(a, b)| a.y + (b.y - a.y) * (u - a.x) / (b.x - a.x))
            .collect();
        (!crossings.is_empty()).then(|| (least(crossings.clone()) + greatest(crossings)) / 2.0)
    }

    fn chord_density(&self, tolerance: f64, longest: f64) -> V2 {
        let motion = &self.motion;
        let spin = motion.spin.abs();

        let mut for_profile = 0.0;
        let mut for_motion = 0.0;
        let mut warp = 0.0;
        let [start, end] = self.profile.range();
        for u in spaced(start, end, CURVATURE_STEPS) {
            let CurvePoint { point, rate, bend } = self.profile.evaluate(u);
            let velocity = motion.velocity(point);
            let acceleration = motion.axis.cross(&velocity).norm() * spin;
            let normal = rate.cross(&velocity).normalize();

            for_profile += chords_per_unit(bend.norm(), 1.0, tolerance, longest);
            for_motion += chords_per_unit(acceleration, velocity.norm(), tolerance, longest);
            warp += spin * motion.axis.cross(&rate).dot(&normal).abs();
        }

        // A helicoid is warped even where its profile is straight, so that a cell's diagonal strays
        // from it. The cells are narrowed in u until that is within the tolerance too.
        let count = (CURVATURE_STEPS + 1) as f64;
        let along_v = for_motion / count;
        let for_warp = warp / count / (8.0 * tolerance * along_v);
        V2::new((for_profile / count).max(for_warp), along_v)
    }
}

/// How many chords a unit of a curve's parameter needs, given the sizes of its first two
/// derivatives. A chord over a step h strays from the curve by `bend` h² / 8.
fn chords_per_unit(bend: f64, speed: f64, tolerance: f64, longest: f64) -> f64 {
    (bend / (8.0 * tolerance)).sqrt().max(speed / longest)
}

/// Each boundary point, carried into the profile's plane through the first.
fn carried_back(motion: &Motion, boundary: &[BoundaryPoint]) -> Option<Vec<ProfilePoint>> {
    let start = boundary[0].point;
    let plane_normal = motion.profile_normal(start)?;

    let mut points: Vec<ProfilePoint> = Vec::new();
    for here in boundary {
        let before = points.last();
        let v = motion.between(start, here.point, before.map_or(0.0, |before| before.v));
        let point = motion.carry(here.point, -v);
        let inward = motion.turn(here.inward, -v);
        let tangent = inward
            .cross(&plane_normal)
            .try_normalize(LEAST_SINE_TO_PLANE)?;

        // The boundary goes out along the profile and comes back, so each chord has a sign.
        let u = before.map_or(0.0, |before| {
            let chord = point - before.point;
            before.u
                + chord
                    .norm()
                    .copysign(chord.dot(&(tangent + before.tangent)))
        });
        points.push(ProfilePoint {
            u,
            v,
            point,
            tangent,
        });
    }
    Some(points)
}

/// The profile, from the stretch of the boundary between its points of least and greatest u.
fn profile_between(points: &[ProfilePoint], low: usize, high: usize) -> Option<Spline> {
    let way: Vec<usize> = if low < high {
        (low..high).collect()
    } else {
        (high + 1..=low).rev().collect()
    };
    let end = points[high];
    let spacing = LEAST_SPACING * (end.u - points[low].u);

    // The boundary may double back on the way, so only points that break new ground are kept.
    let mut waypoints = Vec::new();
    let mut reached = f64::NEG_INFINITY;
    for here in way.into_iter().map(|place| points[place]) {
        if here.u > reached + spacing && here.u < end.u - spacing {
            waypoints.push(here.waypoint());
            reached = here.u;
        }
    }
    if waypoints.is_empty() {
        return None;
    }
    waypoints.push(end.waypoint());

    let mut profile = Spline::fit(&waypoints, FIT);
    let [_, length] = profile.range();
    profile.extend(PROFILE_OVERRUN * length + LEAST_OVERRUN);
    Some(profile)
}
