//! The ground bar's compliance and stress at any height.
//!
//! Solving a twisted section is slow, so few are solved: one along the flutes, or three if they
//! change along their length, and one in their run-out. Their [`Factors`] multiply the true area
//! and second moments at every height. The factors are interpolated by height along the flutes, and
//! in the run-out by the share of the bar that is ground away.

use std::f64::consts::PI;

use nalgebra::Matrix2;
use rayon::prelude::*;

use super::beam::Compliance;
use super::restraint::Restraint;
use super::twisted::{Factors, deviator, skewed};
use crate::design::Cutter;
use crate::ground::{Body, Pieces, Sections, Slice};
use crate::numeric::{V2, border, double_area, greatest, least, least_by};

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
/// The run-out is solved where this share of the flutes' area is left. That is about midway between
/// the other two points of the parabola: the round bar and the full flutes.
const RUN_OUT_SHARE: f64 = 0.45;
/// That height is found to this many radii. It can be rough, as the true share there is recorded.
const RUN_OUT_TOLERANCE: f64 = 0.01;
/// A section that cannot be sliced or meshed is tried again this many radii away. The result counts
/// for the share that is ground away at the height that was really solved.
const TRIAL_SHIFTS: [f64; 3] = [0.0, 0.013, -0.029];
/// The chord error of a section's outline, in radii. It is far below that of the mesh.
const OUTLINE_TOLERANCE: f64 = 1e-5;
/// Sections whose ground shares differ by no more than this count as one, because the parabola
/// through them divides by the difference.
const SAME_SHARE: f64 = 1e-9;
/// The midpoints at which the twist under a torque is summed. A step in the section is then placed
/// within a two-thousandth of the stick-out.
const TORSION_STEPS: u32 = 1000;

/// Moduli are given in GPa, and used in N/mm².
pub const MPA_PER_GPA: f64 = 1e3;

/// A section that was solved by finite elements.
#[derive(Clone, Copy)]
struct Solved {
    z: f64,
    /// The share of the blank's area that is ground away there.
    ground_share: f64,
    factors: Factors,
}

pub struct Bar<'a> {
    cutter: &'a Cutter,
    body: &'a Body,
    sections: &'a Sections,
    /// In rising order of ground share, from the round bar to the full flutes.
    solved: Vec<Solved>,
    /// In rising order of height. The last is the full flutes of `solved`.
    along_flutes: Vec<Solved>,
}

impl<'a> Bar<'a> {
    /// Solves the sections that stand out of the holder. Returns `None` if one cannot be solved.
    pub fn solve(
        cutter: &'a Cutter,
        body: &'a Body,
        sections: &'a Sections,
        stickout: f64,
    ) -> Option<Self> {
        let round = Solved {
            z: cutter.overall_length,
            ground_share: 0.0,
            factors: Factors::ROUND,
        };
        let mut bar = Self {
            cutter,
            body,
            sections,
            solved: vec![round],
            along_flutes: Vec::new(),
        };

        let mut heights = bar.heights_along_flutes();
        let along_count = heights.len();
        heights.extend(bar.height_in_run_out(heights[along_count - 1], stickout));
        let solved: Option<Vec<Solved>> =
            heights.into_par_iter().map(|z| bar.solve_near(z)).collect();

        bar.along_flutes = solved?;
        bar.solved.extend(bar.along_flutes.drain(along_count..));
        bar.solved.push(bar.along_flutes[along_count - 1]);
        bar.solved.dedup_by(|next, kept| {
            kept.ground_share > 0.0 && next.ground_share <= kept.ground_share + SAME_SHARE
        });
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

    /// `None` if the run-out is in the holder. `fluted` is a height of the full flutes.
    fn height_in_run_out(&self, fluted: f64, stickout: f64) -> Option<f64> {
        let length = self.cutter.flute_length;
        let wanted_share = RUN_OUT_SHARE * self.ground_share(fluted);
        let tolerance = RUN_OUT_TOLERANCE * self.cutter.teeth.radius;
        (stickout > length).then(|| {
            border(length, self.cutter.overall_length, tolerance, |z| {
                self.ground_share(z) > wanted_share
            })
        })
    }

    fn solve_near(&self, z: f64) -> Option<Solved> {
        TRIAL_SHIFTS
            .into_iter()
            .find_map(|shift| self.solve_at(z + shift * self.cutter.teeth.radius))
    }

    fn solve_at(&self, z: f64) -> Option<Solved> {
        let teeth = &self.cutter.teeth;
        let twist = teeth.mean_twist_at(z.min(self.cutter.flute_length));

        let slice = Slice::near(self.body, z, Pieces::Core).ok()?;
        let rings = slice.polygons(OUTLINE_TOLERANCE * teeth.radius);
        let mut outline = least_by(rings, |ring| -double_area(ring))?;
        if teeth.left_cut {
            // In the right-cut frame, a tool and its mirror image get the same mesh.
            outline = outline.iter().rev().map(|p| V2::new(p.x, -p.y)).collect();
        }

        Some(Solved {
            z,
            ground_share: self.ground_share(z),
            factors: Factors::of(&outline, twist, self.cutter.material.poisson)?,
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
    fn second_moments(&self, z: f64) -> Matrix2<f64> {
        self.sections.tensor_at(self.carrying_height(z))
    }

    /// One of the factors at a height. In the run-out it follows a parabola through the solved sections, kept within their values.
    fn factor(&self, z: f64, pick: fn(&Factors) -> f64) -> f64 {
        if z < self.cutter.flute_length {
            return self.factor_along_flutes(z, pick);
        }

        let full_share = self.solved[self.solved.len() - 1].ground_share;
        let share = self.ground_share(z).clamp(0.0, full_share);
        let interpolated: f64 = self
            .solved
            .iter()
            .map(|solved| self.lagrange_weight(solved, share) * pick(&solved.factors))
            .sum();
        let values = self.solved.iter().map(|solved| pick(&solved.factors));
        interpolated
            .max(least(values.clone()))
            .min(greatest(values))
    }

    /// Linear between the solved sections, and level beyond them.
    fn factor_along_flutes(&self, z: f64, pick: fn(&Factors) -> f64) -> f64 {
        let sections = &self.along_flutes;
        match sections.windows(2).find(|pair| z < pair[1].z) {
            Some([below, above]) => {
                let share = ((z - below.z) / (above.z - below.z)).clamp(0.0, 1.0);
                pick(&below.factors) * (1.0 - share) + pick(&above.factors) * share
            }
            _ => pick(&sections[sections.len() - 1].factors),
        }
    }

    /// The polynomial in `share` that is 1 at one solved section and 0 at the others.
    fn lagrange_weight(&self, own: &Solved, share: f64) -> f64 {
        let mut weight = 1.0;
        for other in &self.solved {
            if other.ground_share != own.ground_share {
                weight *= (share - other.ground_share) / (own.ground_share - other.ground_share);
            }
        }
        weight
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

        let plain = self.plain_compliance(z)?;
        let mean = Matrix2::identity() * (plain.trace() / 2.0 * bending);
        let uneven = deviator(plain);
        let area = self.sections.area_at(self.carrying_height(z));
        Some(Compliance {
            bending: mean + uneven * directional + skewed(uneven) * skew,
            shear: self.factor(z, |f| f.shear) / (self.shear_modulus() * area),
        })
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

    pub fn unit_stresses(&self, z: f64) -> UnitStresses {
        let per_moment = self.body.blank.radius_at(z) / self.second_moments(z).trace();
        UnitStresses {
            half_bending: self.factor(z, |f| f.bending_stress) * per_moment,
            torsion: self.factor(z, |f| f.torsion_stress) * per_moment,
        }
    }
}

/// A section's peak stresses for a load of 1 N·mm, in N/mm².
pub struct UnitStresses {
    /// Half the axial stress under a bending moment, which is the centre of Mohr's circle.
    half_bending: f64,
    /// The shear stress under a torque.
    torsion: f64,
}

impl UnitStresses {
    /// The greatest principal stress under both loads, as if their peaks lay at the same point.
    pub fn principal(&self, moment: V2, torque: f64) -> f64 {
        let centre = self.half_bending * moment.norm();
        centre + centre.hypot(self.torsion * torque)
    }
}
