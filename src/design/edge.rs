//! The edge model: where each cutting edge lies, at every height.
//!
//! The edges sweep the tool's [`super::silhouette`] as it turns. On the side that is a cone, of which a
//! cylinder is the plainest case. An edge winds round it at the helix angle, which is measured from
//! the cone's generator. All angles here are in the right-cut frame: the tool frame, mirrored in y
//! for a left-hand cut.

use super::teeth::Teeth;

use crate::numeric::{V3, polar};

/// Gauss and Legendre's rule of eight points on −1 to 1, as the positive places and their weights.
/// It holds the turn of a helix that changes by 40° to better than 1e-8 of a radian.
const GAUSS: [(f64, f64); 4] = [
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_3),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_5),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_3),
];

/// A changing helix runs on past the flutes' ends, where the wheel enters and leaves. It is held
/// under this many degrees there, as its tangent must stay finite.
const STEEPEST_HELIX: f64 = 85.0;

/// The mean of a smooth function between 0 and `to`.
fn mean_to(to: f64, f: impl Fn(f64) -> f64) -> f64 {
    let pair =
        |&(x, weight): &(f64, f64)| weight * (f(to * (1.0 - x) / 2.0) + f(to * (1.0 + x) / 2.0));
    GAUSS.iter().map(pair).sum::<f64>() / 2.0
}

impl Teeth {
    /// Whether every edge is a helix on a cylinder, which one screw motion can follow.
    pub fn are_screws(&self) -> bool {
        self.taper == 0.0 && self.helix_gain.iter().all(|&gain| gain == 0.0)
    }

    /// The tangent of the helix that the design states for a height.
    fn stated_helix(&self, flute: usize, z: f64) -> f64 {
        let degrees = self.helix[flute] + self.helix_gain[flute] * z;
        let hand = if self.left_cut == self.left_helix {
            1.0
        } else {
            -1.0
        };
        hand * degrees
            .clamp(-STEEPEST_HELIX, STEEPEST_HELIX)
            .to_radians()
            .tan()
    }

    /// Radians of turn for each millimetre of height.
    pub fn twist_at(&self, flute: usize, z: f64) -> f64 {
        let radius = if self.constant_lead {
            self.radius
        } else {
            self.side().radius_at(z)
        };
        self.stated_helix(flute, z) / radius / self.taper.to_radians().cos()
    }

    /// The size of the angle between an edge and the cone's generator, in degrees.
    pub fn helix_at(&self, flute: usize, z: f64) -> f64 {
        let round = self.side().radius_at(z) * self.twist_at(flute, z).abs();
        (round * self.taper.to_radians().cos()).atan().to_degrees()
    }

    /// How far an edge has turned since the tip, in radians.
    pub fn turn_to(&self, flute: usize, z: f64) -> f64 {
        let steady = self.helix_gain[flute] == 0.0;
        if self.constant_lead || self.taper == 0.0 {
            let twist = if steady {
                self.twist_at(flute, 0.0)
            } else {
                mean_to(z, |z| self.twist_at(flute, z))
            };
            return twist * z;
        }

        let side = self.side();
        let radii = side.radii_to(z);
        let helix = if steady {
            self.stated_helix(flute, 0.0)
        } else {
            mean_to(radii, |radii| {
                self.stated_helix(flute, side.height_after(radii))
            })
        };
        helix * radii / self.taper.to_radians().cos()
    }

    /// The polar angle of an edge at a height.
    pub fn edge_radians(&self, flute: usize, z: f64) -> f64 {
        let degrees_from_first: f64 = self.pitch[..flute].iter().sum();
        self.turn_to(flute, z) - degrees_from_first.to_radians()
    }

    /// The angle from a flute's edge to the next flute's, at a height.
    pub fn pitch_radians(&self, flute: usize, z: f64) -> f64 {
        let widening = self.turn_to(flute, z) - self.turn_to(self.next(flute), z);
        self.pitch[flute].to_radians() + widening
    }

    /// The mean of all the edges' twists at a height.
    pub fn mean_twist_at(&self, z: f64) -> f64 {
        (0..self.count())
            .map(|flute| self.twist_at(flute, z))
            .sum::<f64>()
            / self.count() as f64
    }

    /// Whether two edges differ only by a turn about the axis.
    pub fn wind_alike(&self, one: usize, other: usize) -> bool {
        self.helix[one] == self.helix[other] && self.helix_gain[one] == self.helix_gain[other]
    }

    /// The point of an edge at a height, before any serration.
    pub fn edge_at(&self, flute: usize, z: f64) -> V3 {
        polar(self.side().radius_at(z), self.edge_radians(flute, z), z)
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::design::Nose;

    pub fn teeth(taper: f64, helix_gain: f64, constant_lead: bool) -> Teeth {
        Teeth {
            radius: 3.0,
            taper,
            nose: Nose::Square,
            helix: vec![30.0],
            helix_gain: vec![helix_gain],
            constant_lead,
            pitch: vec![360.0],
            runout: vec![0.0],
            left_cut: false,
            left_helix: false,
            length: None,
            serration: None,
        }
    }

    #[test]
    fn a_steady_helix_on_a_cone_is_a_logarithmic_spiral() {
        let (sin, cos) = 5.0_f64.to_radians().sin_cos();
        let growth = (3.0 + 20.0 * sin / cos) / 3.0;
        let expected = 30.0_f64.to_radians().tan() / sin * growth.ln();
        assert!((teeth(5.0, 0.0, false).turn_to(0, 20.0) - expected).abs() < 1e-12);
    }

    #[test]
    fn a_changing_helix_on_a_cylinder_turns_by_the_integral_of_its_tangent() {
        let [from, to, gain] = [30.0_f64, 50.0, 1.0].map(f64::to_radians);
        let expected = (from.cos() / to.cos()).ln() / gain / 3.0;
        assert!((teeth(0.0, 1.0, false).turn_to(0, 20.0) - expected).abs() < 1e-9);
    }

    #[test]
    fn every_edge_meets_the_generator_at_its_helix() {
        for teeth in [
            teeth(15.0, 0.5, false),
            teeth(-3.0, -0.5, false),
            teeth(8.0, 0.3, true),
        ] {
            let at = teeth.edge_at(0, 12.0);
            let along = teeth.edge_at(0, 12.001) - teeth.edge_at(0, 11.999);
            let generator = (at.xy().normalize() * teeth.side().slope).push(1.0);
            let measured = along.angle(&generator).to_degrees();
            assert!(
                (measured - teeth.helix_at(0, 12.0)).abs() < 1e-4,
                "{measured}"
            );
        }
    }
}
