//! How the cross-section of a twisted bar warps under load, by finite elements.
//!
//! The bar is uniform in the frame that turns with its flutes. In that frame a torque is constant,
//! and a steady bending moment is a wave exp(i τ z), where τ is the twist. So one cross-section
//! stands for the whole bar, if its quantities are complex amplitudes of that wave.
//!
//! Beam theory imposes a strain on the section. Each point is then let move along x, y and z, with
//! the same wave, until the strain energy is least. That movement is the warping. Young's modulus
//! is 1 throughout, and lengths are in mm.

use nalgebra::{
    Complex, Matrix3, Matrix4, Matrix6, Matrix6x3, SMatrix, Vector2, Vector3, Vector4, Vector6,
};

use super::cholesky::{AXES, Cholesky};
use super::element::{GaussPoint, NODES, Shape};
use super::mesh::{Mesh, Triangle};
use crate::numeric::V2;

/// A complex amplitude.
pub type C = Complex<f64>;
/// The components xx, yy, zz, xy, xz and yz, with engineering shears.
pub type Strain = Vector6<C>;
/// The same components as [`Strain`].
pub type Stress = Vector6<C>;

/// Rigid motions cost no energy and carry no load, so a faint spring holds every unknown. This is
/// its stiffness as a share of the unknown's own. A weaker spring would be lost in rounding, and a
/// stronger one would resist the nearly rigid motions of a slightly twisted bar.
const HOLDING_SPRING: f64 = 1e-13;

const ZERO: C = C::new(0.0, 0.0);

/// The shear modulus, for a Young's modulus of 1.
pub fn shear_modulus(poisson: f64) -> f64 {
    0.5 / (1.0 + poisson)
}

/// Hooke's law for an isotropic material.
#[derive(Clone, Copy)]
struct Hooke {
    lame: f64,
    shear: f64,
}

impl Hooke {
    fn of(poisson: f64) -> Self {
        Self {
            lame: poisson / ((1.0 + poisson) * (1.0 - 2.0 * poisson)),
            shear: shear_modulus(poisson),
        }
    }

    fn stress(self, strain: &Strain) -> Stress {
        let pressure = (strain[0] + strain[1] + strain[2]) * self.lame;
        Stress::from_fn(|i, _| match i {
            0..3 => strain[i] * (2.0 * self.shear) + pressure,
            _ => strain[i] * self.shear,
        })
    }
}

/// The strain of a beam whose sections stay plane: a stretch along z, and shears xz and yz.
pub fn beam_strain(axial: C, shear: V2) -> Strain {
    Strain::new(ZERO, ZERO, axial, ZERO, shear.x.into(), shear.y.into())
}

/// How things change along the bar, in radians a millimetre.
#[derive(Clone, Copy)]
pub struct Rates {
    /// The rate at which the section turns.
    pub twist: f64,
    /// The wavenumber of the load, in the frame that turns with the section.
    pub wave: f64,
}

/// A node's movement strains a point in proportion to this many [`terms`] of its shape function.
const TERMS: usize = 4;

/// For each term, the strain from a unit movement along each axis.
type StrainPatterns = [Matrix6x3<C>; TERMS];

/// A shape function's rates along x, along y and round the axis, and its value.
fn terms(point: &GaussPoint, node: usize) -> Vector4<f64> {
    let Shape { value, gradient } = point.shapes[node];
    Vector4::new(gradient.x, gradient.y, gradient.perp(&point.at), value)
}

impl Rates {
    fn strain_patterns(self) -> StrainPatterns {
        let pattern = |dx: C, dy: C, dz: C, turn: C| {
            Matrix6x3::from_columns(&[
                Strain::new(dx, ZERO, ZERO, dy, dz, turn),
                Strain::new(ZERO, dy, ZERO, dx, -turn, dz),
                Strain::new(ZERO, ZERO, dz, ZERO, dx, dy),
            ])
        };
        let (one, twist) = (C::from(1.0), C::from(self.twist));
        [
            pattern(one, ZERO, ZERO, ZERO),
            pattern(ZERO, one, ZERO, ZERO),
            // Along z, the section turns past a fixed point.
            pattern(ZERO, ZERO, twist, ZERO),
            // Meanwhile the wave advances, and the x and y directions turn with the section.
            pattern(ZERO, ZERO, C::new(0.0, self.wave), twist),
        ]
    }
}

/// The movement of every node along x, y and z.
pub struct Warping(Vec<C>);

impl Warping {
    fn at(&self, triangle: &Triangle, point: &GaussPoint) -> Vector3<C> {
        Vector3::from_fn(|axis, _| {
            (0..NODES)
                .map(|node| self.0[AXES * triangle[node] + axis] * point.shapes[node].value)
                .sum()
        })
    }
}

/// A section that has warped to relieve an imposed strain.
pub struct Relaxed {
    pub warping: Warping,
    /// The stress that is left at each Gauss point.
    pub stresses: Vec<Stress>,
    /// The same at both ends of each side of the mesh's rim.
    pub on_rim: Vec<[Stress; 2]>,
}

/// The equations of one section at one wavenumber, factored and ready for any load.
pub struct Problem<'a> {
    mesh: &'a Mesh,
    strains: StrainPatterns,
    poisson: f64,
    stiffness: Cholesky<'a>,
}

impl<'a> Problem<'a> {
    /// Returns `None` if rounding leaves the stiffness matrix without a Cholesky factor.
    pub fn new(mesh: &'a Mesh, rates: Rates, poisson: f64) -> Option<Self> {
        // The stiffness between two nodes is a sum over each pair of their terms.
        let hooke = Hooke::of(poisson);
        let strains = rates.strain_patterns();
        let stresses = strains.map(|own| {
            Matrix6x3::from_columns(&[0, 1, 2].map(|axis| hooke.stress(&own.column(axis).into())))
        });
        let by_terms = stresses.map(|column| strains.map(|row| row.ad_mul(&column)));

        let mut matrix = mesh.pattern.zeros();
        for (triangle, points) in mesh.elements() {
            for (a, b) in (0..NODES).flat_map(|a| (a..NODES).map(move |b| (a, b))) {
                let product = |point: &GaussPoint| {
                    terms(point, a) * (terms(point, b) * point.weight).transpose()
                };
                let integrals: Matrix4<f64> = points.iter().map(product).sum();

                let mut block = Matrix3::<C>::zeros();
                for (part, &integral) in by_terms.as_flattened().iter().zip(&integrals) {
                    block.zip_apply(part, |sum, own| *sum += own * integral);
                }
                matrix.add(triangle[a], triangle[b], block);
            }
        }

        Some(Self {
            mesh,
            strains,
            poisson,
            stiffness: matrix.factor(HOLDING_SPRING)?,
        })
    }

    /// The warping under a load. At a Gauss point, `load` gives the force that goes with each of a
    /// node's terms, for a unit of area.
    fn solve(&self, load: impl Fn(V2) -> [Vector3<C>; TERMS]) -> Warping {
        let mut values = vec![ZERO; AXES * self.mesh.nodes.len()];
        for (triangle, point) in self.mesh.gauss_points() {
            let by_term = load(point.at);
            for (node, &number) in triangle.iter().enumerate() {
                for (force, term) in by_term.iter().zip(&terms(point, node)) {
                    for axis in 0..AXES {
                        values[AXES * number + axis] += force[axis] * (term * point.weight);
                    }
                }
            }
        }
        self.stiffness.solve(&mut values);
        Warping(values)
    }

    fn strain_at(&self, warping: &Warping, triangle: &Triangle, point: &GaussPoint) -> Strain {
        let of_term = |term: usize| {
            let moved = |axis: usize, _| {
                let nodes = triangle.iter().enumerate();
                nodes
                    .map(|(node, &number)| {
                        warping.0[AXES * number + axis] * terms(point, node)[term]
                    })
                    .sum()
            };
            self.strains[term] * Vector3::from_fn(moved)
        };
        (0..TERMS).map(of_term).sum()
    }

    /// The warping under a force along z, which is given at each place for a unit of volume.
    pub fn under_axial_load(&self, force: impl Fn(V2) -> C) -> Warping {
        let none = Vector3::zeros();
        self.solve(|at| [none, none, none, Vector3::new(ZERO, ZERO, force(at))])
    }

    /// Lets the section warp under a strain that is imposed at each place.
    pub fn relax(&self, imposed: impl Fn(V2) -> Strain) -> Relaxed {
        let hooke = Hooke::of(self.poisson);
        let warping = self.solve(|at| {
            let stress = hooke.stress(&imposed(at));
            self.strains.map(|pattern| -pattern.ad_mul(&stress))
        });

        let stress_at = |triangle: &Triangle, point: &GaussPoint| {
            hooke.stress(&(imposed(point.at) + self.strain_at(&warping, triangle, point)))
        };
        let inside = self.mesh.gauss_points();
        let on_rim = self.mesh.rim.iter();
        Relaxed {
            stresses: inside
                .map(|(triangle, point)| stress_at(triangle, point))
                .collect(),
            on_rim: on_rim
                .map(|(triangle, ends)| ends.each_ref().map(|end| stress_at(triangle, end)))
                .collect(),
            warping,
        }
    }

    /// The work that stresses do on a strain, over the section. For the strain of a unit curvature
    /// or twist, that is the moment or the torque which the stresses carry.
    pub fn work(&self, strain: impl Fn(V2) -> Strain, stresses: &[Stress]) -> f64 {
        self.mesh
            .gauss_points()
            .zip(stresses)
            .map(|((_, point), stress)| strain(point.at).dotc(stress).re * point.weight)
            .sum()
    }

    /// The first moment of the axial warping about a centre, ∫ p w_z dA.
    pub fn axial_moment(&self, warping: &Warping, centre: V2) -> Vector2<C> {
        let mut moment = Vector2::zeros();
        for (triangle, point) in self.mesh.gauss_points() {
            let arm = point.at - centre;
            moment += (arm * point.weight).map(C::from) * warping.at(triangle, point).z;
        }
        moment
    }

    /// How much the section distorts for a unit curvature: ∫ E |w_z|² + G |w_xy|² dA.
    ///
    /// Poisson's contraction, which any bent bar has, is taken out of the warping first. So is the
    /// rigid motion that fits it best, by least squares.
    pub fn distortion(&self, warping: &Warping, centre: V2, curvature: Vector2<C>) -> Option<f64> {
        let shear = shear_modulus(self.poisson);
        let moduli = Vector3::new(shear, shear, 1.0);

        let mut normal_matrix = Matrix6::<C>::zeros();
        let mut projections = Vector6::<C>::zeros();
        let mut total = 0.0;
        for (triangle, point) in self.mesh.gauss_points() {
            let arm = point.at - centre;
            let weights = moduli.map(|modulus| C::from((modulus * point.weight).sqrt()));
            let scale = Matrix3::from_diagonal(&weights);
            let rigid = scale * rigid_motions(arm);
            let contraction = contraction(arm, curvature, self.poisson);
            let movement = scale * (warping.at(triangle, point) + contraction);

            normal_matrix += rigid.ad_mul(&rigid);
            projections += rigid.ad_mul(&movement);
            total += movement.norm_squared();
        }

        let best_fit = normal_matrix.cholesky()?.solve(&projections);
        let rigid_part = projections.dotc(&best_fit).re;
        Some((total - rigid_part).max(0.0) / curvature.norm_squared())
    }
}

/// How a point moves under each of three translations and three rotations of the section.
fn rigid_motions(arm: V2) -> SMatrix<C, 3, 6> {
    let mut motions = SMatrix::<f64, 3, 6>::identity();
    motions
        .fixed_columns_mut::<3>(3)
        .copy_from(&arm.push(0.0).cross_matrix());
    motions.map(C::from)
}

/// The movement that undoes Poisson's contraction at a point of a bent bar.
fn contraction(arm: V2, curvature: Vector2<C>, poisson: f64) -> Vector3<C> {
    let p = arm.map(C::from);
    let in_plane = p * p.dot(&curvature) - curvature * C::from(arm.norm_squared() / 2.0);
    (in_plane * C::from(poisson)).push(ZERO)
}
