//! How stiff the tool is in its holder, and how it bends under a cut.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::design::{self, Cut, Cutter};
use crate::numeric::{V2, greatest};
use crate::stiffness::{self, Response};
use crate::units::MM_PER_MICRON;

/// The least stress that a safety factor is taken against, N/mm². It keeps the factor finite when
/// the cut loads nothing, as JSON has no infinity.
const LEAST_STRESS: f64 = 1e-3;

/// The stiffness of the ground tool in its holder. Directions are those of the tool frame.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stiffness {
    /// The name of the model that gives these figures.
    pub model: String,
    /// What the tool is made of.
    pub material: Material,
    /// How stiffly it is held.
    pub holder: Holder,
    /// From the tip to the holder's face, mm.
    pub stickout: f64,
    /// The tip's movement in x and in y, for a force at the tip in the same direction, mm/N.
    pub tip_compliance: [f64; 2],
    /// The tip's movement in x for a force in y, mm/N.
    pub cross_compliance: f64,
    /// As `tip_compliance`, by plain beam theory and in a rigid holder.
    pub beam_tip_compliance: [f64; 2],
    /// The tip's compliance in a rigid holder by each older rule that applies, mm/N.
    pub rule_tip_compliance: BTreeMap<String, f64>,
    /// The torque for each radian of twist at the tip, N·mm.
    pub torsional: f64,
    /// The lowest bending frequencies in rising order, Hz.
    pub frequencies: Vec<f64>,
}

/// The material of a tool.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Material {
    /// Young's modulus, GPa.
    pub modulus: f64,
    /// Poisson's ratio.
    pub poisson: f64,
    /// The density, kg/m³.
    pub density: f64,
    /// The breaking stress in bending, N/mm², if it is known.
    pub strength: Option<f64>,
}

/// The stiffness of a holder at its face. `None` is rigid.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Holder {
    /// Against a sideways force, N/mm.
    pub radial: Option<f64>,
    /// Against a bending moment, N·mm for each radian.
    pub tilt: Option<f64>,
}

/// How the tool bends over one turn of a cut.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Deflection {
    /// The tip's greatest movement, mm.
    pub peak_tip: f64,
    /// The greatest error that the bending leaves on the milled wall, mm.
    pub wall_error: f64,
    /// The wall error that the design allows, mm.
    pub form_tolerance: f64,
    /// The greatest axial depth up to which the wall keeps that tolerance, mm.
    pub deepest_cut: f64,
    /// The greatest stress in the tool.
    pub stress: Stress,
}

/// The greatest principal stress that a cut raises in the tool's body, as a mean over a patch whose
/// radius is a fiftieth of the diameter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stress {
    /// The stress, N/mm².
    pub peak: f64,
    /// Its height, mm.
    pub z: f64,
    /// The material's strength over that stress, if the strength is known.
    pub safety_factor: Option<f64>,
}

impl Stiffness {
    /// The stiffness at the tip in the softer of x and y, N/µm.
    pub fn least_tip_stiffness(&self) -> f64 {
        MM_PER_MICRON / greatest(self.tip_compliance)
    }

    pub(crate) fn of(cutter: &Cutter, stiffness: &stiffness::Stiffness) -> Self {
        // The beam is free at z = 0, so the influence of that height on itself is the tip's.
        let at_tip = stiffness.beam.influence(0.0, 0.0);
        let by_beam_theory = stiffness.plain.influence(0.0, 0.0);

        let mut by_rule = BTreeMap::new();
        for (name, beam) in &stiffness.rules {
            by_rule.insert(name.to_string(), beam.influence(0.0, 0.0).m11);
        }

        Self {
            model: "twisted section".into(),
            material: Material::of(cutter.material),
            holder: Holder::of(cutter.holder),
            stickout: stiffness.beam.stickout,
            tip_compliance: at_tip.diagonal().into(),
            cross_compliance: at_tip.m12,
            beam_tip_compliance: by_beam_theory.diagonal().into(),
            rule_tip_compliance: by_rule,
            torsional: stiffness.torsional,
            frequencies: stiffness.frequencies.to_vec(),
        }
    }
}

impl Deflection {
    pub(crate) fn of(cutter: &Cutter, cut: &Cut, response: &Response) -> Self {
        let peak = response.greatest_stress.stress;
        let z = response.greatest_stress.z;
        let strength = cutter.material.strength;

        Self {
            peak_tip: greatest(response.tips.iter().map(V2::norm)),
            wall_error: response.wall_error(),
            form_tolerance: cut.form_tolerance,
            deepest_cut: response.deepest_cut(cut.form_tolerance),
            stress: Stress {
                peak,
                z,
                safety_factor: strength.map(|strength| strength / peak.max(LEAST_STRESS)),
            },
        }
    }
}

impl Material {
    pub(crate) fn of(material: design::Material) -> Self {
        Self {
            modulus: material.modulus,
            poisson: material.poisson,
            density: material.density,
            strength: material.strength,
        }
    }
}

impl Holder {
    pub(crate) fn of(holder: design::Holder) -> Self {
        Self {
            radial: holder.radial,
            tilt: holder.tilt,
        }
    }
}
