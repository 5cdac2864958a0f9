//! How much softer a twisted cross-section is than beam theory says: Saint-Venant's problem.
//!
//! The section is given a unit curvature, a unit shear force and a unit twist, and is let warp
//! under each. The load that it still carries gives its compliance. Every result is a factor on a
//! simple formula, so that it can be carried to sections nearby.

use nalgebra::{Matrix2, Vector2};

use super::mesh::Mesh;
use super::stress::RimStress;
use super::warping::{C, Problem, Rates, Strain, Stress, beam_strain, shear_modulus};
use crate::numeric::{V2, greatest};

/// The least twist that is solved, as the tangent of the helix angle: about 3°. Below it the
/// equations lose their digits, and so little twist changes no result by 0.3%.
const LEAST_HELIX: f64 = 0.05;
/// A section whose compliance differs between directions by less than this share is taken as
/// even. A ratio to so small a difference would show the mesh more than the section.
const LEAST_UNEVENNESS: f64 = 0.02;
/// The recovery length is divided by the share of extra compliance, which is 0 for a round bar.
/// It is held to at least this, so that the length stays finite.
const LEAST_EXTRA_COMPLIANCE: f64 = 0.01;

/// A direction that stands still in the tool frame, as seen from the turning section. Its real
/// part is the tool's x, and its imaginary part the tool's y.
const STILL: Vector2<C> = Vector2::new(C::new(1.0, 0.0), C::new(0.0, 1.0));

/// What a twisted section does, each as a multiple of a simple formula.
#[derive(Clone, Copy, Debug)]
pub struct Factors {
    /// The mean of the bending compliance over all directions, over beam theory's.
    pub bending: f64,
    /// The difference in bending compliance between directions, over beam theory's.
    pub directional: f64,
    /// The part of that difference which is turned 45° from beam theory's. It arises because a
    /// tooth has a front and a back.
    pub skew: f64,
    /// The length over which the warping recovers from a restraint, in mm.
    pub recovery: f64,
    /// The shear compliance over 1 / (G A).
    pub shear: f64,
    /// The torsional compliance over 1 / (G Iₚ).
    pub torsion: f64,
}

impl Factors {
    /// A round bar. Its shear coefficient is 6/7, as the same method gives for a circle.
    pub const ROUND: Self = Self {
        bending: 1.0,
        directional: 1.0,
        skew: 0.0,
        recovery: 0.0,
        shear: 7.0 / 6.0,
        torsion: 1.0,
    };

    /// The same section, with only a share of the compliance that its twist adds.
    pub fn partly_twisted(self, share: f64) -> Self {
        Self {
            bending: 1.0 + share * (self.bending - 1.0),
            directional: 1.0 + share * (self.directional - 1.0),
            ..self
        }
    }
}

/// A cross-section that has been solved.
pub struct SolvedSection {
    pub factors: Factors,
    /// At each end of the sides round its rim.
    pub rim: Vec<[RimStress; 2]>,
}

impl SolvedSection {
    /// Solves the section inside an outline, which is in mm about the tool's axis. `twist` is in
    /// radians a millimetre. Returns `None` if the section cannot be meshed or solved.
    pub fn of(outline: &[V2], twist: f64, poisson: f64) -> Option<Self> {
        let section = Section::new(outline, twist, poisson)?;
        let (bent, wrung) = rayon::join(|| section.bend(), || section.wring());
        let bent = bent?;
        let wrung = wrung?;

        if !(bent.mean + bent.recovery + bent.shear + wrung.compliance).is_finite() {
            return None;
        }
        let factors = Factors {
            bending: bent.mean,
            directional: bent.directional,
            skew: bent.skew,
            recovery: bent.recovery,
            shear: bent.shear,
            torsion: wrung.compliance,
        };

        let sides = section.mesh.rim.iter().zip(bent.on_rim).zip(wrung.on_rim);
        let rim = sides.map(|(((_, ends), bending), torsion)| {
            [0, 1].map(|end| RimStress {
                at: ends[end].at,
                bending: bending[end],
                torsion: torsion[end].map(|part| part.re),
            })
        });
        let rim = rim.collect();
        Some(Self { factors, rim })
    }
}

/// The part of a symmetric tensor that differs between directions.
pub fn deviator(tensor: Matrix2<f64>) -> Matrix2<f64> {
    (tensor + tensor.transpose() - Matrix2::identity() * tensor.trace()) / 2.0
}

/// A deviator turned by 45°.
pub fn skewed(deviator: Matrix2<f64>) -> Matrix2<f64> {
    Matrix2::new(0.0, -1.0, 1.0, 0.0) * deviator
}

/// How many times a tensor's deviator holds a pattern.
fn multiple_of(pattern: Matrix2<f64>, tensor: Matrix2<f64>) -> f64 {
    deviator(tensor).dot(&pattern) / pattern.norm_squared()
}

/// The [`Factors`] that come from bending the section.
struct Bending {
    mean: f64,
    directional: f64,
    skew: f64,
    recovery: f64,
    shear: f64,
    /// For a unit moment.
    on_rim: Vec<[Stress; 2]>,
}

/// The [`Factors`] that come from a torque.
struct Torsion {
    compliance: f64,
    /// For a unit torque of a right-hand cut.
    on_rim: Vec<[Stress; 2]>,
}

/// A meshed section, with what beam theory knows of it. Young's modulus is 1.
struct Section {
    mesh: Mesh,
    /// In radians a millimetre.
    twist: f64,
    poisson: f64,
    area: f64,
    centroid: V2,
    /// The polar second moment Iₚ about the centroid.
    polar_moment: f64,
    /// The curvature for a unit moment by beam theory: the inverse of the second moments.
    plain_compliance: Matrix2<f64>,
}

impl Section {
    fn new(outline: &[V2], twist: f64, poisson: f64) -> Option<Self> {
        let mesh = Mesh::of(outline)?;
        let radius = greatest(outline.iter().map(V2::norm));

        let mut area = 0.0;
        let mut first_moment = V2::zeros();
        for (_, point) in mesh.gauss_points() {
            area += point.weight;
            first_moment += point.at * point.weight;
        }
        let centroid = first_moment / area;

        let mut second_moments = Matrix2::zeros();
        for (_, point) in mesh.gauss_points() {
            let arm = point.at - centroid;
            second_moments += arm * arm.transpose() * point.weight;
        }

        Some(Self {
            mesh,
            twist: twist.abs().max(LEAST_HELIX / radius).copysign(twist),
            poisson,
            area,
            centroid,
            polar_moment: second_moments.trace(),
            plain_compliance: second_moments.try_inverse()?,
        })
    }

    fn problem(&self, wave: f64) -> Option<Problem<'_>> {
        let twist = self.twist;
        Problem::new(&self.mesh, Rates { twist, wave }, self.poisson)
    }

    /// The value at `at` of a field that is 0 at the centroid and has this gradient.
    fn linear_field(&self, gradient: Vector2<C>, at: V2) -> C {
        (at - self.centroid).map(C::from).dot(&gradient)
    }

    /// The strain of a unit curvature in a direction that stands still in the tool frame.
    fn bending_strain(&self, at: V2) -> Strain {
        beam_strain(self.linear_field(STILL, at), V2::zeros())
    }

    fn bend(&self) -> Option<Bending> {
        let problem = self.problem(self.twist)?;
        let relaxed = problem.relax(|at| self.bending_strain(at));
        // The work counts the x and the y direction together.
        let moment = problem.work(|at| self.bending_strain(at), &relaxed.stresses) / 2.0;

        // The warping tilts the section, and the tilt's change along z adds to the curvature.
        let plain = self.plain_compliance;
        let tilt = plain.map(C::from) * problem.axial_moment(&relaxed.warping, self.centroid);
        let tilt_rate = (tilt * C::i() + Vector2::new(-tilt.y, tilt.x)) * C::from(self.twist);
        let curvature = STILL + tilt_rate;
        let columns = [curvature.map(|c| c.re), curvature.map(|c| c.im)];
        let compliance = Matrix2::from_columns(&columns) / moment;

        let mean = compliance.trace() / plain.trace();
        let distortion = problem.distortion(&relaxed.warping, self.centroid, curvature)?;
        let for_unit_moment = |ends: &[Stress; 2]| ends.map(|stress| stress / C::from(moment));
        let mut bending = Bending {
            mean,
            directional: mean,
            skew: 0.0,
            recovery: self.recovery_length(mean, distortion),
            shear: self.shear_factor(&problem),
            on_rim: relaxed.on_rim.iter().map(for_unit_moment).collect(),
        };

        let unevenness = deviator(plain);
        if unevenness.norm() > LEAST_UNEVENNESS * plain.norm() {
            bending.directional = multiple_of(unevenness, compliance);
            bending.skew = multiple_of(skewed(unevenness), compliance);
        }
        Some(bending)
    }

    /// As in Vlasov's theory, this weighs the strain of a warping that changes along z against the
    /// energy that the warping releases.
    fn recovery_length(&self, bending_factor: f64, distortion: f64) -> f64 {
        let extra = (bending_factor - 1.0).max(LEAST_EXTRA_COMPLIANCE);
        bending_factor * (distortion * self.plain_compliance.trace() / 2.0 / extra).sqrt()
    }

    /// A shear force is balanced by the growth of the bending stress along the bar, which acts on
    /// the section as a load along z. The work of that load is the shear compliance.
    fn shear_factor(&self, problem: &Problem) -> f64 {
        let growth = self.plain_compliance.map(C::from) * STILL;
        let warping = problem.under_axial_load(|at| self.linear_field(growth, at));
        let moment = problem.axial_moment(&warping, self.centroid);
        let compliance = growth.dotc(&moment).re / 2.0;
        compliance * shear_modulus(self.poisson) * self.area
    }

    /// Applies a torque.
    fn wring(&self) -> Option<Torsion> {
        let problem = self.problem(0.0)?;
        let by_twist = problem.relax(unit_twist);
        let by_stretch = problem.relax(unit_stretch);

        // A twisted bar grows as it unwinds. The tool is free to, so it carries no axial force.
        let stretch = -problem.work(unit_stretch, &by_twist.stresses)
            / problem.work(unit_stretch, &by_stretch.stresses);
        let torque = problem.work(unit_twist, &by_twist.stresses)
            + stretch * problem.work(unit_twist, &by_stretch.stresses);

        // The cut turns the tip anticlockwise, so the twist falls toward the clamp.
        let for_unit_torque = |(twisted, stretched): (&[Stress; 2], &[Stress; 2])| {
            [0, 1].map(|end| (twisted[end] + stretched[end] * C::from(stretch)) / C::from(-torque))
        };
        Some(Torsion {
            compliance: shear_modulus(self.poisson) * self.polar_moment / torque,
            on_rim: by_twist
                .on_rim
                .iter()
                .zip(&by_stretch.on_rim)
                .map(for_unit_torque)
                .collect(),
        })
    }
}

fn unit_twist(at: V2) -> Strain {
    beam_strain(C::from(0.0), V2::new(-at.y, at.x))
}

fn unit_stretch(_at: V2) -> Strain {
    beam_strain(C::from(1.0), V2::zeros())
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::numeric::spaced;
    use crate::stiffness::stress::{StressTable, patch_means};

    fn ellipse(a: f64, b: f64) -> Vec<V2> {
        spaced(0.0, TAU, 720)
            .skip(1)
            .map(|angle| V2::new(a * angle.cos(), b * angle.sin()))
            .collect()
    }

    #[test]
    fn a_round_bar_is_the_same_at_any_twist() {
        for twist in [0.0, 0.1, -0.25] {
            let solved = SolvedSection::of(&ellipse(5.0, 5.0), twist, 0.24).unwrap();
            let found = solved.factors;
            assert!((found.bending - 1.0).abs() < 4e-3, "{found:?}");
            assert!((found.torsion - 1.0).abs() < 4e-3, "{found:?}");
            assert!((found.shear - 7.0 / 6.0).abs() < 0.01, "{found:?}");

            // The greatest principal stress of a round shaft is 2 (M + √(M² + T²)) / π r³.
            let table = StressTable::of(&patch_means(&solved.rim, 0.2));
            for (moment, torque) in [(1.0, 0.0), (0.0, 1.0), (3.0, 4.0)] {
                let exact = 4.0 * (moment + f64::hypot(moment, torque)) / (TAU * 125.0);
                let ratio = table.peak(0.4, moment, torque) / exact;
                assert!((ratio - 1.0).abs() < 0.04, "{ratio}");
            }
        }
    }

    #[test]
    fn a_straight_ellipse_follows_saint_venant() {
        let found = SolvedSection::of(&ellipse(5.0, 3.0), 0.0, 0.3)
            .unwrap()
            .factors;
        let torsion = (25.0_f64 + 9.0).powi(2) / (4.0 * 25.0 * 9.0);
        assert!((found.bending - 1.0).abs() < 5e-3, "{found:?}");
        assert!((found.directional - 1.0).abs() < 0.02, "{found:?}");
        assert!((found.torsion / torsion - 1.0).abs() < 0.01, "{found:?}");
    }
}
