//! The gash of a ball: the wheel's flat face rolls along the S-shaped edge.
//!
//! At each moment the face touches the edge and leans back by the rake. The rim passes through the
//! ball as a chord in that plane, from a *lower* end near the centre to an *upper* end near the
//! side. At first that chord is the gash's floor. As the face rolls on, its lower part swings out
//! ahead of the edge, which opens the gash into the flute. The lower end is drawn back meanwhile,
//! to spare the tooth ahead.
//!
//! Places along the edge and along the chord's arc are in radians of the ball.

use super::ball_edge::BallEdge;
use super::gash::GashWheel;
use super::tip::Tip;
use crate::envelope::{Path, Station};
use crate::numeric::{V2, V3, spaced, turned};
use crate::plan::operation::{Operation, Role};

/// The face first touches the edge this far from the apex. Its imprint forms the edge below that,
/// and leaves the circle by under a thousandth of the radius.
const FIRST_TOUCH: f64 = 0.03;

/// It rolls this far past the handover, so that its imprint starts clear of that corner. Much
/// farther on, the circle would come back behind the flute.
const PAST_HANDOVER: f64 = 0.01;

/// The chord's upper end is at least this far beyond the last touch. The face is then still deep
/// enough to meet the flute's.
const LAST_REACH: f64 = 0.13;

/// The pieces of the path. It is nearly a pure turn, which these hold to a few nanometres.
const PIECES: usize = 24;

/// The step over which the edge's tangent is found.
const TANGENT_STEP: f64 = 1e-4;

/// One tooth's gash, with the choices that the search makes.
pub struct BallGash<'a> {
    pub tip: &'a Tip<'a>,
    pub edge: BallEdge,
    pub wheel: GashWheel<'a>,
    /// The tilt at which the floor comes out of the ball near the centre.
    pub apex: f64,
    /// How fast the lower end is drawn back, as a share of the touch's own speed.
    pub retreat: f64,
}

/// The wheel at one moment, and the way from its rim toward its axis in the tool frame.
struct Rolled {
    station: Station,
    lift: V3,
}

impl BallGash<'_> {
    pub fn grind(&self, tooth: usize) -> Operation {
        let stations: Vec<Station> = spaced(0.0, 1.0, PIECES)
            .map(|time| self.at(time).station)
            .collect();
        let path = Path::through(&stations);
        let lift = turned(self.at(0.5).lift, -path.moment(0.5).station.turn);

        let half_arc = (self.upper() - self.apex) / 2.0;
        let stock = self.tip.cutter.grinding.tip_stock;
        Operation {
            role: Role::Gash,
            tooth,
            wheel: self.wheel.wheel().clone(),
            motion: path.into(),
            lift,
            depth: self.edge.radius * (1.0 - half_arc.cos()) + stock,
        }
    }

    /// A chord's slope is the mean of its two ends' tilts. The upper end stays where it is: if it
    /// moved on, the rim would stand still under the touch for a moment, and leave a cusp.
    fn upper(&self) -> f64 {
        let designed = 2.0 * self.tip.end.gash_angle.to_radians() - self.apex;
        designed.max(self.edge.length_to(self.edge.handover + PAST_HANDOVER) + LAST_REACH)
    }

    /// The wheel at a time from 0 to 1.
    fn at(&self, time: f64) -> Rolled {
        let edge = &self.edge;
        let first = self.apex + FIRST_TOUCH;
        let last = edge.handover + PAST_HANDOVER;
        let tilt = first + time * (last - first);

        // The face rolls without slipping, so the chord is placed by length along the edge.
        let rolled = edge.length_to(tilt);
        let lower = self.apex + self.retreat * (rolled - first);

        let touch = edge.point(tilt);
        let along = (edge.point(tilt + TANGENT_STEP) - edge.point(tilt - TANGENT_STEP)).normalize();
        let outward = (touch - V3::z() * edge.radius).normalize();
        let behind = along.cross(&outward).normalize();
        let outward = behind.cross(&along);
        let (sin, cos) = self.rake(tilt, outward, behind).sin_cos();
        let into_tooth = behind * cos + outward * sin;
        let down_face = behind * sin - outward * cos;

        // In the face's plane: x runs along the edge, and y down the face.
        let [from, to] = [lower, self.upper()].map(|end| {
            let (sin, cos) = (end - rolled).sin_cos();
            V2::new(sin, 1.0 - cos) * edge.radius
        });
        let chord = to - from;
        let deeper = V2::new(-chord.y, chord.x).normalize();
        let rim = self.wheel.rim();
        let bulge = rim.at.y
            - (rim.at.y.powi(2) - chord.norm_squared() / 4.0)
                .max(0.0)
                .sqrt();
        let deepest = (from + to) / 2.0 + deeper * bulge;

        let in_space = |point: V2| along * point.x + down_face * point.y;
        let radial = in_space(deeper);
        let target = touch + in_space(deepest);
        Rolled {
            station: Station::touching(rim, target, into_tooth, radial.cross(&into_tooth)),
            lift: -radial,
        }
    }

    /// The rake square to the edge. It is designed in the plane of the cutting direction, where it
    /// goes from the axial rake to the flute's, if that is less.
    fn rake(&self, tilt: f64, outward: V3, behind: V3) -> f64 {
        let axial = self.tip.end.axial_rake;
        let last = self.tip.cutter.least_nose_rake();
        let designed = (axial + (last - axial) * tilt / self.edge.handover).to_radians();

        let cutting = turned(V3::y(), self.edge.bearing_on_circle(tilt));
        let cutting = (cutting - outward * cutting.dot(&outward)).normalize();
        (designed.tan() * cutting.dot(&behind)).atan()
    }
}
