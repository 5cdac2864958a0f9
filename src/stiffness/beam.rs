//! A cantilever whose compliance varies along it and between directions.
//!
//! By the unit-load method, a unit force at height b moves height a by ∫ (z − a)(z − b) C(z) dz,
//! from the higher of the two to the clamp. C is the curvature for a unit moment: a 2 × 2 matrix,
//! as it turns with the flutes. The integrals of C, z C and z² C are tabulated once, so that any
//! pair of heights costs one look-up. Shear and the holder's own give are added to that.
//!
//! The tip is at z = 0. Everything is in the tool frame, in mm and N.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, Matrix2};
use rayon::prelude::*;

use crate::design::Holder;
use crate::numeric::V2;

/// The segments of the integrals. A step in the section then costs under a part in a thousand.
const SEGMENTS: usize = 4000;
/// The point masses that stand for the tool. Its first two pairs of frequencies then hold a few
/// parts in a thousand. The time to find them grows with the cube of this number.
const MASSES: usize = 32;
/// With forces in N and lengths in mm, the consistent unit of mass is the tonne.
const TONNES_PER_KG: f64 = 1e-3;

/// How a cross-section gives.
#[derive(Clone, Copy)]
pub struct Compliance {
    /// The curvature for a unit moment, in 1/(N·mm²).
    pub bending: Matrix2<f64>,
    /// The shear strain for a unit force, in 1/N.
    pub shear: f64,
}

impl Compliance {
    pub fn without_shear(bending: Matrix2<f64>) -> Self {
        Self {
            bending,
            shear: 0.0,
        }
    }
}

/// One natural mode of bending.
#[derive(Clone, Copy, Debug)]
pub struct BendingMode {
    /// In Hz.
    pub frequency: f64,
    /// The modal stiffness at the tip, in N/mm.
    pub stiffness: f64,
}

/// How a beam rings.
pub struct Modes {
    /// The lowest two pairs of bending frequencies, in Hz.
    pub frequencies: [f64; 4],
    pub lowest: BendingMode,
}

/// The integrals of the compliance from one height to the clamp.
#[derive(Clone, Copy, Debug, Default)]
struct Integrals {
    /// ∫ C dz
    bending: Matrix2<f64>,
    /// ∫ z C dz
    first_moment: Matrix2<f64>,
    /// ∫ z² C dz
    second_moment: Matrix2<f64>,
    shear: f64,
}

#[derive(Clone, Debug)]
pub struct Beam {
    /// The height of the clamp.
    pub stickout: f64,
    holder: Holder,
    /// One for the start of each segment, and one for the clamp.
    integrals: Vec<Integrals>,
}

impl Beam {
    /// Integrates a compliance that is given by height. Returns `None` if any height has none.
    pub fn new(
        stickout: f64,
        holder: Holder,
        compliance: impl Fn(f64) -> Option<Compliance> + Sync,
    ) -> Option<Self> {
        let length = stickout / SEGMENTS as f64;
        let middle = |i: usize| (i as f64 + 0.5) * length;
        let by_segment = (0..SEGMENTS).into_par_iter().with_min_len(SEGMENTS / 8);
        let compliances: Vec<Compliance> = by_segment
            .map(|i| compliance(middle(i)))
            .collect::<Option<_>>()?;

        let mut integrals = vec![Integrals::default(); SEGMENTS + 1];
        for i in (0..SEGMENTS).rev() {
            let z = middle(i);
            let Compliance { bending, shear } = compliances[i];
            let above = integrals[i + 1];
            integrals[i] = Integrals {
                bending: above.bending + bending * length,
                first_moment: above.first_moment + bending * (z * length),
                second_moment: above.second_moment + bending * (z * z * length),
                shear: above.shear + shear * length,
            };
        }

        Some(Self {
            stickout,
            holder,
            integrals,
        })
    }

    /// The movement at one height for a unit force at another, in mm/N.
    pub fn influence(&self, a: f64, b: f64) -> Matrix2<f64> {
        let above = self.integrals_above(a.max(b));
        let bent = above.second_moment - above.first_moment * (a + b) + above.bending * (a * b);

        let shifted = spring_compliance(self.holder.radial);
        let tilted =
            spring_compliance(self.holder.tilt) * (self.stickout - a) * (self.stickout - b);
        bent + Matrix2::identity() * (above.shear + (shifted + tilted))
    }

    /// The lowest bending modes, for an inertia per length at each height.
    ///
    /// The beam is lumped into point masses M, with influences F between them. The eigenvalues of
    /// √M F √M are then 1/ω². The sections' tilting adds a little inertia, which Rayleigh's quotient
    /// takes in without changing the shapes.
    pub fn modes(&self, inertia: impl Fn(f64) -> LineInertia) -> Modes {
        let freedoms = self.freedoms(inertia);
        let matrix = DMatrix::from_fn(freedoms.len(), freedoms.len(), |i, j| {
            let influence = self.influence(freedoms[i].z, freedoms[j].z);
            let entry = influence[(freedoms[i].axis, freedoms[j].axis)];
            freedoms[i].root_mass * freedoms[j].root_mass * entry
        });
        let eigen = matrix.symmetric_eigen();

        let mut order: Vec<usize> = (0..freedoms.len()).collect();
        order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
        let mut frequencies: [f64; 4] = std::array::from_fn(|rank| {
            let shape = eigen.eigenvectors.column(order[rank]);
            let inertia = 1.0
                + self.tilting_share(&freedoms, shape.as_slice(), eigen.eigenvalues[order[rank]]);
            1.0 / (TAU * (eigen.eigenvalues[order[rank]] * inertia).sqrt())
        });
        frequencies.sort_by(f64::total_cmp);

        // No mass lies at the tip, so its movement comes from the inertia forces of the mode.
        let (lowest, eigenvalue) = eigen.eigenvalues.argmax();
        let mut tip = V2::zeros();
        for (i, freedom) in freedoms.iter().enumerate() {
            let force = freedom.root_mass * eigen.eigenvectors[(i, lowest)];
            tip += self.influence(0.0, freedom.z).column(freedom.axis) * force;
        }

        Modes {
            frequencies,
            lowest: BendingMode {
                frequency: frequencies[0],
                stiffness: eigenvalue / tip.norm_squared(),
            },
        }
    }

    /// The kinetic energy of the sections' tilting in a mode, as a share of that of their shifting.
    fn tilting_share(&self, freedoms: &[Freedom], shape: &[f64], eigenvalue: f64) -> f64 {
        let tilt_of = |own: &Freedom| -> f64 {
            let by_force = freedoms.iter().zip(shape).map(|(other, amount)| {
                let force = other.root_mass * amount / eigenvalue;
                self.tilt(own.z, other.z)[(own.axis, other.axis)] * force
            });
            by_force.sum()
        };
        freedoms
            .iter()
            .map(|own| own.rotary_inertia * tilt_of(own).powi(2))
            .sum()
    }

    /// The tilt of the section at one height for a unit force at another, in radians for each N.
    fn tilt(&self, a: f64, b: f64) -> Matrix2<f64> {
        let above = self.integrals_above(a.max(b));
        let of_holder = spring_compliance(self.holder.tilt) * (self.stickout - b);
        above.first_moment - above.bending * b + Matrix2::identity() * of_holder
    }

    fn integrals_above(&self, z: f64) -> &Integrals {
        let segment = (z / self.stickout * SEGMENTS as f64).round() as usize;
        &self.integrals[segment.min(SEGMENTS)]
    }

    /// Lumps the beam into point masses, each free to move along x and y.
    fn freedoms(&self, inertia: impl Fn(f64) -> LineInertia) -> Vec<Freedom> {
        let length = self.stickout / MASSES as f64;
        let mut freedoms = Vec::new();
        for i in 0..MASSES {
            let z = (i as f64 + 0.5) * length;
            let LineInertia { mass, rotary } = inertia(z);
            freedoms.extend([0, 1].map(|axis| Freedom {
                z,
                axis,
                root_mass: (mass * length * TONNES_PER_KG).sqrt(),
                rotary_inertia: rotary * length * TONNES_PER_KG,
            }));
        }
        freedoms
    }
}

/// What a millimetre of the beam's length resists acceleration with.
pub struct LineInertia {
    /// In kg.
    pub mass: f64,
    /// About a line across the axis, in kg·mm².
    pub rotary: f64,
}

/// The movement of one point mass along one axis.
struct Freedom {
    z: f64,
    axis: usize,
    /// The square root of the mass in tonnes.
    root_mass: f64,
    /// In tonne·mm².
    rotary_inertia: f64,
}

/// A holder's spring that is not given is rigid.
fn spring_compliance(stiffness: Option<f64>) -> f64 {
    stiffness.map_or(0.0, |stiffness| 1.0 / stiffness)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A beam with no shear in a rigid holder, from its E I by height.
    fn euler_beam(stickout: f64, rigidity: impl Fn(f64) -> Matrix2<f64> + Sync) -> Beam {
        let beam = Beam::new(stickout, Holder::default(), |z| {
            rigidity(z).try_inverse().map(Compliance::without_shear)
        });
        beam.unwrap()
    }

    #[test]
    fn a_uniform_bar_rings_as_the_closed_form_says() {
        // The roots of cos x cosh x = −1, each for two directions.
        const ROOTS: [f64; 4] = [1.875_104, 1.875_104, 4.694_091, 4.694_091];
        let rigidity = 3e8;
        let line_mass = 1e-3;
        let length = 50.0_f64;
        let modes = euler_beam(length, |_| Matrix2::identity() * rigidity).modes(|_| LineInertia {
            mass: line_mass,
            rotary: 0.0,
        });

        let stiffness = ROOTS[0].powi(4) / 4.0 * rigidity / length.powi(3);
        assert!((modes.lowest.stiffness / stiffness - 1.0).abs() < 2e-3);

        for (found, root) in modes.frequencies.into_iter().zip(ROOTS) {
            let exact = root.powi(2) / TAU * (1e3 * rigidity / line_mass / length.powi(4)).sqrt();
            assert!((found / exact - 1.0).abs() < 3e-3, "{found}, not {exact}");
        }
    }

    /// Rayleigh's correction for a cantilever's first mode is 1 / √(1 + 4.648 (r / L)²), where r is the
    /// section's radius of gyration.
    #[test]
    fn the_sections_tilting_lowers_the_frequency_as_rayleigh_found() {
        let beam = euler_beam(20.0, |_| Matrix2::identity() * 3e8);
        let first = |rotary: f64| {
            beam.modes(|_| LineInertia { mass: 1e-3, rotary })
                .frequencies[0]
        };

        let exact = 1.0 / f64::sqrt(1.0 + 4.648 * 6.25 / 400.0);
        assert!((first(6.25e-3) / first(0.0) / exact - 1.0).abs() < 2e-4);
    }

    #[test]
    fn shear_and_the_holder_add_their_give() {
        let holder = Holder {
            radial: Some(2e5),
            tilt: Some(4e7),
        };
        let shear_alone = Compliance {
            bending: Matrix2::zeros(),
            shear: 1e-7,
        };
        let beam = Beam::new(50.0, holder, |_| Some(shear_alone)).unwrap();

        let exact = 1.0 / 2e5 + 50.0 * 50.0 / 4e7 + 50.0 * 1e-7;
        assert!((beam.influence(0.0, 0.0).m11 - exact).abs() < 1e-15);
    }

    /// Wang's thesis, table 3.2: flute length 20, 300 N, 250 GPa.
    #[test]
    fn thesis_table_3_2() {
        // The stick-out, the second moments of the flutes and of the shank, and µm at the tip.
        let rows = [
            // Four flutes.
            (30.0, 67.1, 201.1, 85.51),
            (30.0, 78.8, 201.1, 78.42),
            (30.0, 90.5, 201.1, 73.17),
            (30.0, 102.2, 201.1, 69.12),
            (30.0, 113.9, 201.1, 65.90),
            (30.0, 125.6, 201.1, 63.28),
            // Two flutes.
            (30.0, 73.5, 201.1, 81.33),
            (30.0, 80.9, 201.1, 77.35),
            (30.0, 88.4, 201.1, 73.99),
            (30.0, 95.9, 201.1, 71.14),
            (30.0, 103.6, 201.1, 68.69),
            (30.0, 111.3, 201.1, 66.56),
            // By radius.
            (30.0, 306.6, 490.9, 25.92),
            (30.0, 635.7, 1017.9, 12.50),
            (30.0, 1177.7, 1885.7, 6.75),
            (30.0, 2009.1, 3217.0, 3.96),
            (30.0, 3218.2, 5153.0, 2.47),
            // By stick-out.
            (50.0, 3218.2, 5153.0, 10.08),
            (60.0, 3218.2, 5153.0, 17.14),
            (70.0, 3218.2, 5153.0, 27.00),
            (80.0, 3218.2, 5153.0, 40.12),
        ];

        for (stickout, fluted, shank, published) in rows {
            let beam = euler_beam(stickout, |z| {
                let second_moment = if z < 20.0 { fluted } else { shank };
                Matrix2::identity() * 250e3 * second_moment
            });
            let found = 300e3 * beam.influence(0.0, 0.0).m11;
            let tolerance = 0.005 + 1e-3 * published;
            assert!(
                (found - published).abs() < tolerance,
                "{found}, not {published}"
            );
        }
    }

    #[test]
    fn a_load_part_way_up_follows_the_closed_form() {
        let beam = euler_beam(40.0, |_| Matrix2::new(2e7, 0.0, 0.0, 5e7));
        let from_clamp: f64 = 40.0 - 12.0;
        let exact = from_clamp.powi(2) * (3.0 * 40.0 - from_clamp) / 6.0;

        let influence = beam.influence(0.0, 12.0);
        assert!((influence.m11 * 2e7 / exact - 1.0).abs() < 1e-6);
        assert!((influence.m22 * 5e7 / exact - 1.0).abs() < 1e-6);
    }
}
