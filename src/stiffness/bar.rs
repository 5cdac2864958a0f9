//! The ground bar's compliance and stress at any height.
//!
//! Solving a twisted section is slow, so few are solved: one along the flutes, or three if they
//! change along their length, and two in their run-out. Their [`Factors`] are interpolated by
//! height, and multiply the true area and second moments there. Their stresses are carried to other
//! heights in the same way, turning with the flutes.

use std::f64::consts::PI;

use nalgebra::Matrix2;
use rayon::prelude::*;

use super::beam::Compliance;
use super::notch::land_tables;
use super::restraint::Restraint;
use super::stress::{PATCH_RADII, StressTable, patch_means};
use super::twisted::{Factors, SolvedSection, deviator, skewed};
use crate::design::Cutter;
use crate::ground::{Body, Inertia, Pieces, Sections, Slice};
use crate::numeric::{V2, border, double_area, least_by};

/// Within this many radii of the tip, end teeth are separate points. They carry almost no moment,
/// but their tiny sections would bend without limit, so the section above stands in for them.
const END_TEETH_HEIGHT: f64 = 0.3;
/// So does the section at this share of a nose's height. The stub below it is too short to bend.
const NOSE_HEIGHT: f64 = 0.6;
/// The flutes are solved at half their length, but at least this many radii up, above any gash.
const CLEAR_OF_GASHES: f64 = 1.5;
/// On a short tool that height is held to this share of the flute length, below the run-out.
const CLEAR_OF_RUN_OUT: f64 = 0.95;
/// Flutes that change along their length are solved at these shares of it. The highest is near the
/// end, where the bending moment is greatest.
const CHANGING_FLUTE_SHARES: [f64; 3] = [0.25, 0.6, 0.92];
/// The run-out is solved at these shares of its length. The first is about where the fluting wheel
/// stops, which is where the twisted section's stress peaks.
const RUN_OUT_SHARES: [f64; 2] = [0.2, 0.5];
/// The imprint of a stopped wheel is not twisted, and it takes over from the flute along the
/// run-out. What the twist adds to the compliance fades as this power of the share that is left.
const TWIST_FADE: f64 = 1.8;
/// The run-out ends where less than this share of the blank's area is ground away.
const UNGROUND_SHARE: f64 = 0.002;
/// That height is found to this many radii.
const RUN_OUT_TOLERANCE: f64 = 0.01;
/// The clamp keeps the bar from contracting sideways, which stiffens it as if it were shorter by
/// this many radii times the square of Poisson's ratio. The strain energy near the clamp is then
/// that of the 3-D FEA.
const CLAMP_SHORTENING: f64 = 0.6;
/// A section's growth is measured over this many radii each way, and the square of its rate, for
/// each radius, raises the compliance by this share. That is fitted to the FEA of cones and run-outs.
const GROWTH_SPAN: f64 = 0.15;
const GROWTH_WEIGHT: f64 = 0.09;
/// The clamp's effect dies away over this many radii.
const CLAMP_REACH: f64 = 0.2;
/// A section that cannot be sliced or meshed is tried again this many radii away. The result counts
/// for the share that is ground away at the height that was really solved.
const TRIAL_SHIFTS: [f64; 3] = [0.0, 0.013, -0.029];
/// The chord error of a section's outline, in radii. It is far below that of the mesh.
const OUTLINE_TOLERANCE: f64 = 1e-5;
/// The midpoints at which the twist under a torque is summed. A step in the section is then placed
/// within a two-thousandth of the stick-out.
const TORSION_STEPS: u32 = 1000;

/// Moduli are given in GPa, and used in N/mm².
pub const MPA_PER_GPA: f64 = 1e3;

/// A section that was solved by finite elements.
struct Solved {
    z: f64,
    factors: Factors,
    stresses: StressTable,
    /// The same for each tooth's lands alone. It is empty unless they are serrated.
    on_lands: Vec<StressTable>,
}

pub struct Bar<'a> {
    pub cutter: &'a Cutter,
    pub body: &'a Body,
    pub sections: &'a Sections,
    /// In rising order of height.
    along_flutes: Vec<Solved>,
    in_run_out: Vec<Solved>,
    /// The height from which the bar is round.
    run_out_end: f64,
}

/// One solved section's part in the stress at a height.
pub struct Contribution<'a> {
    pub table: &'a StressTable,
    /// How far the flutes have turned since that section, in radians.
    pub turn: f64,
    pub weight: f64,
}

/// What stands for one height: two sections, each with its weight. `None` is the round bar.
type Blend<'a> = [(Option<&'a Solved>, f64); 2];

impl<'a> Bar<'a> {
    /// Solves the sections that stand out of the holder. Returns `None` if one cannot be solved.
    pub fn solve(
        cutter: &'a Cutter,
        body: &'a Body,
        sections: &'a Sections,
        stickout: f64,
    ) -> Option<Self> {
        let mut bar = Self {
            cutter,
            body,
            sections,
            along_flutes: Vec::new(),
            in_run_out: Vec::new(),
            run_out_end: cutter.flute_length,
        };
        let tolerance = RUN_OUT_TOLERANCE * cutter.teeth.radius;
        let is_ground = |row: &&Inertia| bar.ground_share(row.z) > UNGROUND_SHARE;
        let last_ground = sections
            .rows
            .iter()
            .rfind(is_ground)
            .map_or(0.0, |row| row.z);
        let first_round = sections
            .rows
            .iter()
            .find(|row| row.z > last_ground)
            .map_or(last_ground, |row| row.z);
        let end = border(last_ground, first_round, tolerance, |z| {
            bar.ground_share(z) > UNGROUND_SHARE
        });
        bar.run_out_end = end.max(cutter.flute_length + tolerance);

        let mut heights = bar.heights_along_flutes();
        let along_count = heights.len();
        heights.extend(bar.heights_in_run_out(stickout));
        let solved: Option<Vec<Solved>> = heights
            .into_par_iter()
            .with_max_len(1)
            .map(|z| bar.solve_near(z))
            .collect();

        bar.along_flutes = solved?;
        bar.in_run_out = bar.along_flutes.split_off(along_count);
        bar.in_run_out.sort_by(|a, b| a.z.total_cmp(&b.z));
        Some(bar)
    }

    /// In rising order.
    fn heights_along_flutes(&self) -> Vec<f64> {
        let length = self.cutter.flute_length;
        let lowest = (CLEAR_OF_GASHES * self.cutter.teeth.radius).min(CLEAR_OF_RUN_OUT * length);
        let shares: &[f64] = if self.cutter.flutes_are_screws() {
            &[0.5]
        } else {
            &CHANGING_FLUTE_SHARES
        };

        let mut heights: Vec<f64> = shares
            .iter()
            .map(|share| (share * length).max(lowest))
            .collect();
        heights.dedup();
        heights
    }

    /// Those below the clamp, and the first above it.
    fn heights_in_run_out(&self, stickout: f64) -> Vec<f64> {
        let start = self.cutter.flute_length;
        let mut heights = RUN_OUT_SHARES
            .map(|share| start + share * (self.run_out_end - start))
            .to_vec();
        heights
            .truncate(heights.partition_point(|&z| z < stickout) + usize::from(stickout > start));
        heights
    }

    pub fn solved_heights(&self) -> impl Iterator<Item = f64> {
        let in_run_out = self.in_run_out.iter().map(|solved| solved.z);
        in_run_out.chain([self.cutter.flute_length])
    }

    /// From the end of the flutes to where the bar is round.
    pub fn run_out(&self) -> [f64; 2] {
        [self.cutter.flute_length, self.run_out_end]
    }

    fn solve_near(&self, z: f64) -> Option<Solved> {
        TRIAL_SHIFTS
            .into_iter()
            .find_map(|shift| self.solve_at(z + shift * self.cutter.teeth.radius))
    }

    fn solve_at(&self, z: f64) -> Option<Solved> {
        let teeth = &self.cutter.teeth;
        let [start, end] = self.run_out();
        let twist = teeth.mean_twist_at(z.min(start));

        let slice = Slice::near(self.body, z, Pieces::Core).ok()?;
        let rings = slice.polygons(OUTLINE_TOLERANCE * teeth.radius);
        let mut outline = least_by(rings, |ring| -double_area(ring))?;
        if teeth.left_cut {
            // In the right-cut frame, a tool and its mirror image get the same mesh.
            outline = outline.iter().rev().map(|p| V2::new(p.x, -p.y)).collect();
        }

        let SolvedSection { factors, rim } =
            SolvedSection::of(&outline, twist, self.cutter.material.poisson)?;
        let places = patch_means(&rim, PATCH_RADII * teeth.radius);
        let stresses = StressTable::of(&places);
        let on_lands = match &teeth.serration {
            Some(serration) if z < start => {
                land_tables(teeth, z, &places, serration.profile.amplitude)
            }
            _ => Vec::new(),
        };

        let along_run_out = ((z - start) / (end - start)).clamp(0.0, 1.0);
        let factors = factors.partly_twisted((1.0 - along_run_out).powf(TWIST_FADE));
        Some(Solved {
            z,
            factors,
            stresses,
            on_lands,
        })
    }

    /// The share of the blank's area that is ground away at a height.
    fn ground_share(&self, z: f64) -> f64 {
        1.0 - self.sections.area_at(z) / (PI * self.body.blank.radius_at(z).powi(2))
    }

    /// The height whose section carries the load at `z`.
    fn carrying_height(&self, z: f64) -> f64 {
        if self.cutter.end.is_some() {
            let on_nose = NOSE_HEIGHT * self.cutter.teeth.silhouette().height;
            z.max(END_TEETH_HEIGHT * self.body.radius).max(on_nose)
        } else {
            z.max(0.0)
        }
    }

    /// The second moments of the section that carries the load at `z`, in mm⁴.
    pub fn second_moments(&self, z: f64) -> Matrix2<f64> {
        self.sections.tensor_at(self.carrying_height(z))
    }

    /// Linear between the solved sections. Along the flutes it is level beyond them.
    fn blend(&self, z: f64) -> Blend<'_> {
        let [start, end] = self.run_out();
        let highest = self.along_flutes.last();
        let along = self
            .along_flutes
            .iter()
            .map(|own| (own.z.min(start), Some(own)));
        let beyond = self
            .in_run_out
            .iter()
            .map(|own| (own.z.clamp(start, end), Some(own)));
        let mut stations = along
            .chain([(start, highest)])
            .chain(beyond)
            .chain([(end, None)]);

        let mut below = (f64::NEG_INFINITY, self.along_flutes.first());
        let above = stations.find(|&station| {
            below = if station.0 <= z { station } else { below };
            station.0 > z
        });
        match above {
            Some(above) if below.0.is_finite() => {
                let share = (z - below.0) / (above.0 - below.0);
                [(below.1, 1.0 - share), (above.1, share)]
            }
            _ => [(below.1, 1.0), (None, 0.0)],
        }
    }

    /// One of the factors at a height.
    fn factor(&self, z: f64, pick: fn(&Factors) -> f64) -> f64 {
        let weighted = |(solved, weight): (Option<&Solved>, f64)| {
            weight * pick(solved.map_or(&Factors::ROUND, |own| &own.factors))
        };
        self.blend(z).map(weighted).iter().sum()
    }

    /// In N/mm².
    pub fn youngs_modulus(&self) -> f64 {
        MPA_PER_GPA * self.cutter.material.modulus
    }

    /// In N/mm².
    fn shear_modulus(&self) -> f64 {
        self.youngs_modulus() / 2.0 / (1.0 + self.cutter.material.poisson)
    }

    /// The curvature for a unit moment by plain beam theory, or `None` where no section is left.
    pub fn plain_compliance(&self, z: f64) -> Option<Matrix2<f64>> {
        Some(self.second_moments(z).cholesky()?.inverse() / self.youngs_modulus())
    }

    /// How far the twisted sections' extra compliance develops, with the tool clamped at a height.
    pub fn restraint(&self, stickout: f64) -> Restraint {
        let highest = &self.along_flutes[self.along_flutes.len() - 1];
        let recovery = highest.factors.recovery;
        Restraint::of(stickout, recovery, |z| match self.plain_compliance(z) {
            Some(plain) => plain.trace() * (self.factor(z, |f| f.bending) - 1.0),
            None => 0.0,
        })
    }

    /// The compliance of the twisted section, or `None` where no section is left.
    pub fn compliance(&self, z: f64, restraint: &Restraint) -> Option<Compliance> {
        let developed = restraint.developed_share(z);
        let bending = 1.0 + developed * (self.factor(z, |f| f.bending) - 1.0);
        let directional = 1.0 + developed * (self.factor(z, |f| f.directional) - 1.0);
        let mut skew = developed * self.factor(z, |f| f.skew);
        if self.cutter.teeth.left_cut {
            // The section was solved as its mirror image.
            skew = -skew;
        }

        let plain = self.plain_compliance(z)?
            * self.left_by_clamp(z, restraint.stickout())
            * self.for_growth(z);
        let mean = Matrix2::identity() * (plain.trace() / 2.0 * bending);
        let uneven = deviator(plain);
        let area = self.sections.area_at(self.carrying_height(z));
        Some(Compliance {
            bending: mean + uneven * directional + skewed(uneven) * skew,
            shear: self.factor(z, |f| f.shear) / (self.shear_modulus() * area),
        })
    }

    /// By how much the compliance is raised where the section grows or shrinks quickly. The stress
    /// cannot spread as fast, so the outermost material carries less than its share.
    fn for_growth(&self, z: f64) -> f64 {
        let span = GROWTH_SPAN * self.body.blank.radius_at(z);
        if z + span < self.cutter.flute_length {
            return 1.0;
        }
        // The waves of a serration are too short to count, so the flutes' end stands in for them.
        let heights = [z - span, z + span].map(|own| own.max(self.cutter.flute_length));
        let [below, above] = heights.map(|own| self.second_moments(own).trace());
        let rate = (above / below).ln() / (2.0 * GROWTH_SPAN);
        1.0 + GROWTH_WEIGHT * rate * rate
    }

    /// The share of the bending compliance that is left, where the clamp hinders Poisson's contraction.
    fn left_by_clamp(&self, z: f64, stickout: f64) -> f64 {
        let radius = (self.sections.area_at(stickout) / PI).sqrt();
        let at_clamp = CLAMP_SHORTENING * self.cutter.material.poisson.powi(2) / CLAMP_REACH;
        1.0 / (1.0 + at_clamp * ((z - stickout) / (CLAMP_REACH * radius)).exp())
    }

    /// The torque for a radian of twist at the tip, in N·mm.
    pub fn torsional_stiffness(&self, stickout: f64) -> f64 {
        let steps = f64::from(TORSION_STEPS);
        let mut twist = 0.0;
        for i in 0..TORSION_STEPS {
            let z = (f64::from(i) + 0.5) * stickout / steps;
            let polar_moment = self.second_moments(z).trace();
            let rate = self.factor(z, |f| f.torsion) / (self.shear_modulus() * polar_moment);
            twist += rate * stickout / steps;
        }
        1.0 / twist
    }

    /// What gives the stress at a height: solved sections, and a round bar's for a unit moment. With a
    /// serrated `tooth`, it is the stress on that tooth's lands.
    pub fn stress_contributions(
        &self,
        z: f64,
        tooth: Option<usize>,
    ) -> (Vec<Contribution<'_>>, f64) {
        let by_beam_theory =
            |z: f64| 2.0 * self.body.blank.radius_at(z) / self.second_moments(z).trace();
        let teeth = &self.cutter.teeth;

        let mut contributions = Vec::new();
        let mut round = 0.0;
        for (solved, weight) in self.blend(z) {
            let Some(solved) = solved else {
                round += weight * by_beam_theory(z);
                continue;
            };
            let twist = teeth.mean_twist_at(((z + solved.z) / 2.0).min(self.cutter.flute_length));
            contributions.push(Contribution {
                table: tooth
                    .and_then(|own| solved.on_lands.get(own))
                    .unwrap_or(&solved.stresses),
                turn: twist * (z - solved.z),
                weight: weight * by_beam_theory(z) / by_beam_theory(solved.z),
            });
        }
        (contributions, round)
    }
}
