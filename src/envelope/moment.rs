//! One moment of a wheel's motion, and the curve along which the wheel then grinds.
//!
//! A point of the wheel is on the surface that it leaves only if it moves along the wheel's own
//! surface there: normal · velocity = 0. Round one circle of the wheel that product is a constant
//! plus a sine wave, for any rigid motion. So each circle has two such points, or none.

use std::f64::consts::{FRAC_PI_2, PI};

use super::station::Station;
use crate::numeric::{V2, V3, spaced, turned};
use crate::wheel::{Curve, Outline, OutlinePoint, Part};

/// How fast each coordinate of a station changes, for each unit of t.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rates {
    /// Of the reference point before the turn, in mm.
    pub travel: V3,
    /// Of β, in radians.
    pub swivel: f64,
    /// Of the turn, in radians.
    pub spin: f64,
}

/// Where a wheel stands, and how it is moving.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub station: Station,
    pub velocity: Rates,
    pub acceleration: Rates,
}

/// A point of the wheel's surface, with the outward normal there.
#[derive(Clone, Copy, Debug)]
pub struct WheelPoint {
    pub at: V3,
    pub normal: V3,
}

impl Station {
    /// An outline's point at an angle round the wheel, before the turn. The angle is in radians
    /// from the wheel's lowest point.
    pub fn wheel_point(&self, point: OutlinePoint, angle: f64) -> WheelPoint {
        let axis = self.axis();
        let (sin, cos) = angle.sin_cos();
        let radial = V3::new(sin * axis.z, -cos, -sin * axis.x);
        WheelPoint {
            at: self.at + point.at.x * axis + point.at.y * radial,
            normal: point.normal.x * axis + point.normal.y * radial,
        }
    }

    /// The angle round the wheel at which a point of the tool frame lies.
    pub fn angle_round_wheel(&self, p: V3) -> f64 {
        let axis = self.axis();
        let arm = turned(p, -self.turn) - self.at;
        (arm.x * axis.z - arm.z * axis.x).atan2(-arm.y)
    }
}

impl WheelPoint {
    pub fn turned(self, angle: f64) -> Self {
        Self {
            at: turned(self.at, angle),
            normal: turned(self.normal, angle),
        }
    }
}

impl Moment {
    /// The velocity of the wheel's point at `p`. Both are given before the turn.
    pub fn velocity_at(&self, p: V3) -> V3 {
        let Rates {
            travel,
            swivel,
            spin,
        } = self.velocity;
        travel + swivel * V3::y().cross(&(p - self.station.at)) + spin * V3::z().cross(&p)
    }

    /// How fast the wheel's surface advances along its own normal, at one of its points.
    pub fn advance(&self, point: OutlinePoint, angle: f64) -> f64 {
        let WheelPoint { at, normal } = self.station.wheel_point(point, angle);
        normal.dot(&self.velocity_at(at))
    }

    /// The angles at which one circle of the wheel neither advances nor retreats.
    fn contact_angles(&self, point: OutlinePoint) -> Option<[f64; 2]> {
        let [bottom, side, top] = [0.0, FRAC_PI_2, PI].map(|angle| self.advance(point, angle));
        let mean = (bottom + top) / 2.0;
        let (cosine, sine) = (bottom - mean, side - mean);

        let spread = (-mean / cosine.hypot(sine)).acos();
        let crest = sine.atan2(cosine);
        spread
            .is_finite()
            .then_some([crest - spread, crest + spread])
    }

    /// Points of the contact curve in the tool frame, from `steps` + 1 circles of each element that
    /// is meant to grind.
    pub fn contacts(&self, outline: &Outline, steps: usize) -> Vec<WheelPoint> {
        let mut contacts = Vec::new();
        for (_, element) in outline.working() {
            for point in spaced(0.0, 1.0, steps).map(|share| element.point_at(share)) {
                for angle in self.contact_angles(point).into_iter().flatten() {
                    contacts.push(
                        self.station
                            .wheel_point(point, angle)
                            .turned(self.station.turn),
                    );
                }
            }
        }
        contacts
    }
}

impl Moment {
    /// Points of the contact curve in the tool frame that lie within about `reach` of `near`.
    ///
    /// A corner that is drawn sideways touches along its rim, which the circles of
    /// [`Self::contacts`] miss. So each arc is searched at `steps` + 1 angles round the wheel.
    pub fn contacts_along_rim(
        &self,
        outline: &Outline,
        near: V3,
        reach: f64,
        steps: usize,
    ) -> Vec<WheelPoint> {
        let middle = self.station.angle_round_wheel(near);
        let spread = reach / outline.radius;

        let mut contacts = Vec::new();
        for (_, element) in outline.working() {
            let Curve::Arc { centre, radius, .. } = element.curve else {
                continue;
            };
            for angle in spaced(middle - spread, middle + spread, steps) {
                // The normal at a contact is square to the velocity of the arc's centre.
                let speed = |normal: V2| self.advance(OutlinePoint { at: centre, normal }, angle);
                let square = V2::new(-speed(V2::y()), speed(V2::x())).normalize();
                let normal = square * square.dot(&element.mid_normal).signum();
                if element.insets(centre, normal).are_at_least(0.0) {
                    let point = OutlinePoint {
                        at: centre + normal * radius,
                        normal,
                    };
                    contacts.push(
                        self.station
                            .wheel_point(point, angle)
                            .turned(self.station.turn),
                    );
                }
            }
        }
        contacts
    }

    /// Points in the tool frame at which the flat front face touches what it leaves, on `steps` + 1
    /// circles within `width` mm of its rim.
    pub fn contacts_on_face(&self, outline: &Outline, width: f64, steps: usize) -> Vec<WheelPoint> {
        let Some(face) = outline
            .elements
            .iter()
            .rfind(|element| element.part == Part::Face)
        else {
            return Vec::new();
        };

        let mut contacts = Vec::new();
        for share in spaced((1.0 - width / face.length()).max(0.0), 1.0, steps) {
            let point = face.point_at(share);
            for angle in self.contact_angles(point).into_iter().flatten() {
                contacts.push(
                    self.station
                        .wheel_point(point, angle)
                        .turned(self.station.turn),
                );
            }
        }
        contacts
    }
}
