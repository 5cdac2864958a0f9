//! The silhouette: the outline that the edges sweep as the tool turns.
//!
//! It runs from the axis along the dished end, round any nose, and up the side. A place on it is
//! named by its distance along it from the lowest point, which is at z = 0. That distance is
//! negative on the end.
//!
//! ```text
//!   z   axis                    | side
//!   ^    :                      |
//!   |    :                     /  nose: an arc, or a chamfer
//!   |    :''''----....____..-''
//!   +-->  radius    end    ^ 0
//! ```

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use super::nose::Nose;
use super::teeth::Teeth;
use crate::envelope::Cone;
use crate::numeric::{V3, polar};

/// A point of the silhouette.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spot {
    pub radius: f64,
    pub z: f64,
    /// The angle of the outward normal, in radians: 0 at the tip, and a right angle on a cylinder.
    pub tilt: f64,
}

/// A tool's outline. Its angles are in radians.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Silhouette {
    pub nose: Nose,
    pub side: Cone,
    /// The radius of the nose's arc, or 0 if it has none.
    pub arc: f64,
    /// The radius at which the outline touches z = 0.
    pub flat: f64,
    /// The height at which the nose meets the side.
    pub height: f64,
    pub side_tilt: f64,
    pub dish: f64,
}

impl Spot {
    /// The point at a polar angle.
    pub fn at(self, bearing: f64) -> V3 {
        polar(self.radius, bearing, self.z)
    }

    /// The outward unit normal at a polar angle.
    pub fn normal(self, bearing: f64) -> V3 {
        polar(self.tilt.sin(), bearing, -self.tilt.cos())
    }

    /// The spot that lies `by` mm farther out, along the normal.
    pub fn raised(self, by: f64) -> Self {
        Self {
            radius: self.radius + by * self.tilt.sin(),
            z: self.z - by * self.tilt.cos(),
            ..self
        }
    }

    /// The spot that lies `by` mm toward the side, along the tangent.
    fn advanced(self, by: f64) -> Self {
        Self {
            radius: self.radius + by * self.tilt.cos(),
            z: self.z + by * self.tilt.sin(),
            ..self
        }
    }
}

impl Teeth {
    /// The cone that the side edges sweep. With a ball, it is the cone that touches the ball.
    pub fn side(&self) -> Cone {
        let taper = self.taper.to_radians();
        let share = if self.nose == Nose::Ball && taper != 0.0 {
            setback_share(taper)
        } else {
            1.0
        };
        Cone {
            radius_at_tip: share * self.radius,
            slope: taper.tan(),
        }
    }

    /// The outline, with an end that has no dish.
    pub fn silhouette(&self) -> Silhouette {
        let side = self.side();
        let taper = self.taper.to_radians();
        let round = |arc: f64| Silhouette {
            nose: self.nose,
            side,
            arc,
            flat: side.radius_at_tip - arc * setback_share(taper),
            height: arc * (1.0 - taper.sin()),
            side_tilt: FRAC_PI_2 - taper,
            dish: 0.0,
        };

        match self.nose {
            Nose::Square => round(0.0),
            Nose::Radius(radius) => round(radius),
            Nose::Ball => Silhouette {
                flat: 0.0,
                ..round(self.radius)
            },
            Nose::Chamfer { width, angle } => Silhouette {
                flat: side.radius_at_tip - width,
                height: width / (1.0 / angle.to_radians().tan() - side.slope),
                ..round(0.0)
            },
        }
    }
}

/// How far from the sharp corner an arc touches the plane of the tip, in radii of the arc.
fn setback_share(taper: f64) -> f64 {
    (FRAC_PI_4 - taper / 2.0).tan()
}

impl Silhouette {
    pub fn has_nose(&self) -> bool {
        self.nose != Nose::Square
    }

    /// The distances at which the nose leaves the end, and meets the side.
    pub fn span(&self) -> [f64; 2] {
        match self.nose {
            Nose::Chamfer { angle, .. } => [0.0, self.height / angle.to_radians().sin()],
            _ => [-self.dish * self.arc, self.side_tilt * self.arc],
        }
    }

    /// The spot of the nose at a distance. Beyond its span, the nose runs on along its tangent.
    pub fn on_nose(&self, distance: f64) -> Spot {
        let lowest = |tilt: f64| Spot {
            radius: self.flat,
            z: 0.0,
            tilt,
        };
        match self.nose {
            Nose::Square => lowest(-self.dish).advanced(distance),
            Nose::Chamfer { angle, .. } => lowest(angle.to_radians()).advanced(distance),
            Nose::Radius(_) | Nose::Ball => {
                let tilt = (distance / self.arc).clamp(-self.dish, self.side_tilt);
                let on_arc = Spot {
                    radius: self.flat + self.arc * tilt.sin(),
                    z: self.arc * (1.0 - tilt.cos()),
                    tilt,
                };
                on_arc.advanced(distance - tilt * self.arc)
            }
        }
    }

    /// The outer end of the straight end edge.
    pub fn end_corner(&self) -> Spot {
        Spot {
            tilt: -self.dish,
            ..self.on_nose(self.span()[0])
        }
    }

    /// The spot of the end or the nose at a distance.
    pub fn on_end_or_nose(&self, distance: f64) -> Spot {
        let [first, _] = self.span();
        if distance < first {
            self.end_corner().advanced(distance - first)
        } else {
            self.on_nose(distance)
        }
    }

    /// The distance at which the end or the nose has a radius.
    pub fn distance_at_radius(&self, radius: f64) -> f64 {
        let corner = self.end_corner();
        let beyond = radius - self.flat;
        match self.nose {
            Nose::Radius(_) | Nose::Ball if radius > corner.radius => {
                self.arc * (beyond / self.arc).min(1.0).asin()
            }
            Nose::Chamfer { angle, .. } if beyond > 0.0 => beyond / angle.to_radians().cos(),
            _ => self.span()[0] - (corner.radius - radius) / self.dish.cos(),
        }
    }

    pub fn at_radius(&self, radius: f64) -> Spot {
        self.on_end_or_nose(self.distance_at_radius(radius))
    }

    /// The height of the ridge that two passes leave between them, if they are `step` mm apart.
    pub fn scallop(&self, step: f64) -> f64 {
        let top = self.side.radius_at(self.height);
        if step / 2.0 <= self.flat {
            0.0
        } else {
            self.at_radius(top.min(step / 2.0)).z
        }
    }

    /// The radius of the nose or the side at a height.
    pub fn radius_at(&self, z: f64) -> f64 {
        if z >= self.height || !self.has_nose() {
            return self.side.radius_at(z);
        }
        match self.nose {
            Nose::Chamfer { angle, .. } => self.flat + z / angle.to_radians().tan(),
            _ => self.flat + (z * (2.0 * self.arc - z)).max(0.0).sqrt(),
        }
    }

    /// How far the lands at a tilt have gone from the end's sizes (0) to the side's (1).
    pub fn side_share(&self, tilt: f64) -> f64 {
        match self.nose {
            Nose::Chamfer { .. } => 0.5,
            _ => (tilt / self.side_tilt).clamp(0.0, 1.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::design::edge::tests::teeth;

    fn silhouette(nose: Nose, taper: f64) -> Silhouette {
        let teeth = Teeth {
            nose,
            ..teeth(taper, 0.0, false)
        };
        teeth.silhouette()
    }

    #[test]
    fn every_nose_ends_on_the_side() {
        let chamfer = Nose::Chamfer {
            width: 0.4,
            angle: 30.0,
        };
        for nose in [Nose::Radius(0.8), chamfer, Nose::Ball] {
            for taper in [-2.0, 0.0, 7.0] {
                let outline = silhouette(nose, taper);
                let top = outline.on_nose(outline.span()[1]);
                assert!((top.z - outline.height).abs() < 1e-12);
                assert!((top.radius - outline.side.radius_at(top.z)).abs() < 1e-12);

                let middle = outline.on_nose(outline.span()[1] / 2.0);
                assert!((outline.radius_at(middle.z) - middle.radius).abs() < 1e-12);
                assert!((outline.at_radius(middle.radius).z - middle.z).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn a_tapered_side_is_one_ball_radius_from_the_centre() {
        let side = silhouette(Nose::Ball, 10.0).side;
        let from_centre = side.radius_at(3.0) * 10_f64.to_radians().cos();
        assert!((from_centre - 3.0).abs() < 1e-12);
    }
}
