//! The greatest principal stress in the tool, at any height and over a whole cut.
//!
//! At each height it is the peak of the twisted section there. Where a shoulder, a valley or a groove lies at
//! that height, it is the stress in that notch, if that is more.

use nalgebra::{Matrix2, Rotation2};

use super::bar::{Bar, Contribution};
use super::groove::{GroovePoint, Nominal, grooves};
use super::model::Stiffness;
use super::notch::{Shoulder, Valley, shoulders, valleys};
use super::stress::PATCH_RADII;
use crate::milling::{EdgeForce, Forces};
use crate::numeric::{V2, spaced};

/// The even steps in height at which the stress is tried, besides each notch and solved section.
const STRESS_HEIGHTS: usize = 60;
/// The stress is tried at every degree of the turn, which is this many of its steps.
const STRESS_STRIDE: usize = 4;
/// Grooves are sought from this many radii below the end of the flutes, where a land may stop.
const GROOVES_FROM: f64 = 0.5;
/// A shoulder that the flutes run through is broken up by them, and raises their section's stress by
/// about this share of what it does on a round bar.
const SHOULDER_IN_FLUTES: f64 = 0.5;

#[derive(Clone, Copy, Default)]
pub struct StressPoint {
    pub z: f64,
    /// The greatest principal stress, in N/mm².
    pub stress: f64,
    /// The step of the turn at which it is reached.
    pub step: usize,
}

/// All that gives the stress at one height.
struct Gauge<'a> {
    z: f64,
    contributions: Vec<Contribution<'a>>,
    /// The stress at the rim of a round bar for a unit moment, times the share that it has here.
    round: f64,
    groove: Option<InGroove>,
    left_cut: bool,
}

/// A groove's point, with what plain beam theory needs there.
struct InGroove {
    place: GroovePoint,
    /// From the section's centroid, in mm.
    arm: V2,
    /// The inverse of the second moments.
    flexibility: Matrix2<f64>,
    polar_moment: f64,
}

impl Gauge<'_> {
    /// `moment` is the sum of each force below times its distance, in the tool frame.
    fn stress(&self, moment: V2, torque: f64) -> f64 {
        // A force stretches the side that it comes from, and a left-hand tool was solved mirrored.
        let toward_y = if self.left_cut { moment.y } else { -moment.y };
        let stretched = toward_y.atan2(-moment.x);
        let (size, torque) = (moment.norm(), torque.abs());

        let mut of_section = self.round * (size + (size * size + torque * torque).sqrt()) / 2.0;
        for own in &self.contributions {
            of_section += own.weight * own.table.peak(stretched - own.turn, size, torque);
        }
        let Some(groove) = &self.groove else {
            return of_section;
        };

        let gradient = -(groove.flexibility * moment);
        let nominal = Nominal {
            axial: gradient.dot(&groove.arm),
            greatest_axial: gradient.norm() * groove.arm.norm(),
            shear: torque * groove.arm.norm() / groove.polar_moment,
            of_section,
        };
        groove.place.stress(&nominal).max(of_section)
    }
}

impl Bar<'_> {
    fn gauge(&self, z: f64) -> Gauge<'_> {
        let (contributions, round) = self.stress_contributions(z, None);
        Gauge {
            z,
            contributions,
            round,
            groove: None,
            left_cut: self.cutter.teeth.left_cut,
        }
    }

    fn gauge_at_shoulder(&self, shoulder: &Shoulder) -> Gauge<'_> {
        let mut gauge = self.gauge(shoulder.z);
        gauge.round *= shoulder.factor;
        for own in &mut gauge.contributions {
            own.weight *= 1.0 + SHOULDER_IN_FLUTES * (shoulder.factor - 1.0);
        }
        gauge
    }

    fn gauge_in_valley(&self, valley: &Valley) -> Gauge<'_> {
        let (mut contributions, _) = self.stress_contributions(valley.z, Some(valley.tooth));
        contributions
            .iter_mut()
            .for_each(|own| own.weight *= valley.factor);
        Gauge {
            contributions,
            ..self.gauge(valley.z)
        }
    }

    fn gauge_in_groove(&self, place: GroovePoint) -> Gauge<'_> {
        let z = place.point.z;
        let second_moments = self.second_moments(z);
        let groove = second_moments.try_inverse().map(|flexibility| InGroove {
            place,
            arm: place.point.xy() - self.sections.centroid_at(z),
            flexibility,
            polar_moment: second_moments.trace(),
        });
        Gauge {
            groove,
            ..self.gauge(z)
        }
    }
}

impl Stiffness<'_> {
    fn patch_radius(&self) -> f64 {
        PATCH_RADII * self.bar.cutter.teeth.radius
    }

    /// Those that stand out of the holder.
    pub fn shoulders(&self) -> Vec<Shoulder> {
        let mut all = shoulders(&self.bar.body.blank, self.patch_radius());
        all.retain(|own| (self.bar.cutter.flute_length..self.beam.stickout).contains(&own.z));
        all
    }

    /// One at each height where the stress may peak, and at each of `more`, in rising order.
    fn gauges(&self, more: &[f64]) -> Vec<Gauge<'_>> {
        let bar = &self.bar;
        let clamp = self.beam.stickout;
        let even = spaced(0.0, clamp, STRESS_HEIGHTS).skip(1);
        let heights = even.chain(bar.solved_heights()).chain(more.iter().copied());
        let mut gauges: Vec<Gauge> = heights
            .filter(|&z| z <= clamp)
            .map(|z| bar.gauge(z))
            .collect();

        gauges.extend(
            self.shoulders()
                .iter()
                .map(|own| bar.gauge_at_shoulder(own)),
        );
        let in_valleys = valleys(&bar.cutter.teeth, self.patch_radius());
        gauges.extend(
            in_valleys
                .iter()
                .filter(|own| own.z < clamp)
                .map(|own| bar.gauge_in_valley(own)),
        );
        let lowest = bar.cutter.flute_length - GROOVES_FROM * bar.cutter.teeth.radius;
        let in_grooves = grooves(bar.body, [lowest, clamp], self.patch_radius());
        gauges.extend(
            in_grooves
                .into_iter()
                .map(|place| bar.gauge_in_groove(place)),
        );

        gauges.sort_by(|a, b| a.z.total_cmp(&b.z));
        gauges
    }

    /// The stress along the tool under forces in the tool frame, with the heights of `more` among them.
    /// Each point's step is 0.
    pub fn stresses_under(&self, forces: &[EdgeForce], more: &[f64]) -> Vec<StressPoint> {
        let at_gauge = |gauge: Gauge| {
            let z = gauge.z;
            let below = forces.iter().filter(|own| own.place.z < z);
            let moment = below.clone().map(|own| own.force.xy() * (z - own.place.z));
            let torque = below.map(|own| own.place.xy().perp(&own.force.xy()));
            let stress = gauge.stress(moment.sum(), torque.sum());
            StressPoint { z, stress, step: 0 }
        };
        self.gauges(more).into_iter().map(at_gauge).collect()
    }

    pub fn greatest_stress(&self, forces: &Forces) -> StressPoint {
        let gauges = self.gauges(&[]);

        let mut peak = StressPoint::default();
        let steps = forces.loads.iter().zip(&forces.torques).enumerate();
        for (step, (loads, &torque)) in steps.step_by(STRESS_STRIDE) {
            let to_tool = Rotation2::new(-forces.tool_turn(step));
            // The sum of the loads below the section, and their moment about the tip.
            let mut shear = V2::zeros();
            let mut moment_about_tip = V2::zeros();
            let mut band = 0;

            for gauge @ &Gauge { z, .. } in &gauges {
                while band < forces.heights.len() && forces.heights[band] < z {
                    shear += loads[band].xy();
                    moment_about_tip += loads[band].xy() * forces.heights[band];
                    band += 1;
                }
                // A section within the cut carries only the torque of the edges below it.
                let share = band
                    .checked_sub(1)
                    .map_or(0.0, |below| forces.torque_shares[below]);
                let stress = gauge.stress(to_tool * (shear * z - moment_about_tip), share * torque);
                if stress > peak.stress {
                    peak = StressPoint { z, stress, step };
                }
            }
        }
        peak
    }
}
