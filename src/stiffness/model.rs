//! The clamped tool as a beam, beside what plain beam theory and the older rules make of it.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use nalgebra::Matrix2;

use super::bar::{Bar, MPA_PER_GPA};
use super::beam::{Beam, BendingMode, Compliance, LineInertia};
use super::rules::{self, EQUIVALENT_DIAMETER};
use crate::design::{Cutter, Holder, Shaft};
use crate::envelope::Cone;
use crate::error::{Error, Result};
use crate::ground::{Body, Sections};

/// Densities are given in kg/m³, and used in kg/mm³.
const CUBIC_METRES_PER_CUBIC_MM: f64 = 1e-9;

pub struct Stiffness<'a> {
    /// The tool in its holder, with the true stiffness of its twisted sections.
    pub beam: Beam,
    /// The same tool in a rigid holder, by plain beam theory.
    pub plain: Beam,
    /// The same tool in a rigid holder, by each older rule that applies.
    pub rules: BTreeMap<&'static str, Beam>,
    /// The torque for a radian of twist at the tip, in N·mm.
    pub torsional: f64,
    /// The lowest two pairs of bending frequencies, in Hz.
    pub frequencies: [f64; 4],
    pub lowest_mode: BendingMode,
    pub(super) bar: Bar<'a>,
}

impl<'a> Stiffness<'a> {
    /// The ground tool, clamped `stickout` mm from its tip.
    pub fn of(
        cutter: &'a Cutter,
        body: &'a Body,
        sections: &'a Sections,
        stickout: f64,
    ) -> Result<Self> {
        let bar = Bar::solve(cutter, body, sections, stickout).ok_or_else(unsolved)?;
        let restraint = bar.restraint(stickout);
        let beam = Beam::new(stickout, cutter.holder, |z| bar.compliance(z, &restraint))
            .ok_or_else(unsolved)?;

        let density = cutter.material.density;
        let modes = beam.modes(|z| {
            line_inertia(
                sections.area_at(z),
                sections.tensor_at(z).trace() / 2.0,
                density,
            )
        });

        Ok(Self {
            beam,
            plain: simple_beam(stickout, |z| bar.plain_compliance(z))?,
            rules: beams_by_rule(cutter, body, bar.youngs_modulus(), stickout)?,
            torsional: bar.torsional_stiffness(stickout),
            frequencies: modes.frequencies,
            lowest_mode: modes.lowest,
            bar,
        })
    }
}

impl Stiffness<'_> {
    pub fn blank_radius_at(&self, z: f64) -> f64 {
        self.bar.body.blank.radius_at(z)
    }
}

fn unsolved() -> Error {
    Error::refused(
        "the stiffness of a cross-section cannot be solved",
        "change `core_radius` or `flute_angle` a little",
    )
}

/// From an area in mm², a second moment in mm⁴ and a density in kg/m³.
fn line_inertia(area: f64, second_moment: f64, density: f64) -> LineInertia {
    LineInertia {
        mass: area * density * CUBIC_METRES_PER_CUBIC_MM,
        rotary: second_moment * density * CUBIC_METRES_PER_CUBIC_MM,
    }
}

/// A beam with no shear in a rigid holder, from its bending compliance by height.
fn simple_beam(
    stickout: f64,
    bending: impl Fn(f64) -> Option<Matrix2<f64>> + Sync,
) -> Result<Beam> {
    let beam = Beam::new(stickout, Holder::default(), |z| {
        bending(z).map(Compliance::without_shear)
    });
    beam.ok_or_else(unsolved)
}

/// Each older rule gives the flutes one second moment, and takes the rest as the round blank.
fn beams_by_rule(
    cutter: &Cutter,
    body: &Body,
    youngs_modulus: f64,
    stickout: f64,
) -> Result<BTreeMap<&'static str, Beam>> {
    let radius = cutter.teeth.radius;
    let core = cutter.flutes[0].core_radius / radius;

    let mut beams = BTreeMap::new();
    for (name, fluted) in rules::second_moments(cutter.teeth.count(), core) {
        let beam = simple_beam(stickout, |z| {
            let second_moment = if z < cutter.flute_length {
                fluted * cutter.teeth.side().radius_at(z).powi(4)
            } else {
                PI / 4.0 * body.blank.radius_at(z).powi(4)
            };
            Some(Matrix2::identity() / (youngs_modulus * second_moment))
        })?;
        beams.insert(name, beam);
    }
    Ok(beams)
}

/// The lowest mode of a tool whose sections are not known, by the rule that its flutes bend as a
/// somewhat thinner cylinder.
pub fn plain_lowest_mode(
    shaft: &Shaft,
    side: Cone,
    flute_length: f64,
    stickout: f64,
) -> Option<BendingMode> {
    let shank_area = PI * shaft.shank_radius.powi(2);
    let area = |z: f64| {
        if z < flute_length {
            PI * (EQUIVALENT_DIAMETER * side.radius_at(z)).powi(2)
        } else {
            shank_area
        }
    };

    let youngs_modulus = MPA_PER_GPA * shaft.material.modulus;
    let beam = Beam::new(stickout, shaft.holder, |z| {
        // A circle's second moment is A² / 4π.
        let bending = 4.0 * PI / (youngs_modulus * area(z).powi(2));
        Some(Compliance::without_shear(Matrix2::identity() * bending))
    })?;

    let modes = beam.modes(|z| line_inertia(area(z), 0.0, shaft.material.density));
    Some(modes.lowest)
}
