//! The job of solving the tool by finite elements, to set beside the fast model.
//!
//! [`solver`] takes the solid through Gmsh and CalculiX, and [`comparison`] gathers both sides' figures.

mod comparison;
mod solver;

use super::milling::Milled;
use super::{Options, Outcome};
use crate::design::{Cutter, Design, Holder};
use crate::error::Result;
use crate::fea::{Program, vtu::vtu};
use crate::milling::{EdgeForce, Edges};
use crate::numeric::V3;
use crate::output::{self, file};
use crate::results::Fea;
use crate::solid::{AnalysisFaces, analysis_step_text};
use crate::stiffness::Stiffness;
use comparison::Sides;
use solver::{STEP_FILE, Solver};

/// The usual size of the elements, and the least and the greatest, as shares of the diameter. Finer
/// meshes outgrow a workstation's memory, and coarser ones cannot follow a tooth.
const USUAL_SIZE: f64 = 0.1;
const SIZES: [f64; 2] = [0.02, 0.3];

/// How [`fea()`] meshes the tool. Start from `Meshing::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Meshing {
    /// The greatest size of an element at the tip, mm. The default is a tenth of the diameter.
    pub size: Option<f64>,
    /// The faces of the solid. The default is curved, so that a finer mesh nears the true shape.
    pub faces: AnalysisFaces,
}

impl Default for Meshing {
    fn default() -> Self {
        Self {
            size: None,
            faces: AnalysisFaces::Curved,
        }
    }
}

/// The forces of a cut at one step of the turn, in the tool frame.
struct WorstAngle {
    step: usize,
    forces: Vec<EdgeForce>,
}

/// Meshes the tool with Gmsh, solves it with CalculiX, and compares that with the fast model.
///
/// Both programs must be installed. The files are the solid, the deck, a `.vtu` and a page.
/// `progress` is told what is being done, and about what share of the job is.
pub fn fea(
    design: &Design,
    meshing: &Meshing,
    progress: &(dyn Fn(&str, f64) + Sync),
) -> Result<Outcome<Fea>> {
    let diameter = 2.0 * design.cutter()?.teeth.radius;
    let size = meshing.size.unwrap_or(USUAL_SIZE * diameter);
    super::options::check_length("--size", size, SIZES[0] * diameter, SIZES[1] * diameter)?;
    let [gmsh, calculix] = Program::both()?;

    progress("grinding", 0.0);
    let options = Options::default();
    let planned = design.planned(&options)?;
    let (body, sections) = planned.sections(None)?;
    let clamp = design.stickout(&planned.cutter, &body);
    let exact = planned.solid(&body, &sections, &options);

    let rigidly_held = Cutter {
        holder: Holder::default(),
        ..planned.cutter.clone()
    };
    let model = Stiffness::of(&rigidly_held, &body, &sections, clamp)?;
    let worst = design
        .milled()?
        .map(|milled| WorstAngle::of(design, &model, &milled));

    let solver = Solver::new(gmsh, calculix, progress)?;
    let mesh_with = |faces: AnalysisFaces| {
        let solid = planned.simplified(&exact, &body, clamp, faces)?;
        let sizes = solver::sizes(&planned.cutter, &body, &solid, &model, size);
        solver.mesh(analysis_step_text(&solid, &design.name), solid, &sizes)
    };
    let mut warnings = Vec::new();
    let meshed = match mesh_with(meshing.faces) {
        // Chords of two curved faces can cross in a narrow slot, which facets are checked not to do.
        Err(error) if meshing.faces == AnalysisFaces::Curved => {
            warnings.push(format!(
                "flat facets are meshed in place of curved faces, since {}",
                error.cause()
            ));
            mesh_with(AnalysisFaces::Flat).map_err(|_| error)?
        }
        meshed => meshed?,
    };
    let solution = solver.solve(&design.name, &planned.cutter, &meshed, worst.as_ref())?;

    progress("reading the results", 1.0);
    let sides = Sides {
        cutter: &planned.cutter,
        model: &model,
        worst: worst.as_ref(),
        meshed: &meshed,
        solution: &solution,
    };
    let outcome = Outcome::new(sides.compare(&design.name, size, warnings));
    let stresses = &solution.solved.cases[sides.stressed_case()].stresses;
    let page = output::page::fea(&planned.cutter, &outcome.result, &meshed.mesh, stresses);
    let files = vec![
        file("fea.html", page),
        file("fea.json", outcome.report.to_json() + "\n"),
        file("fea-stress.csv", output::fea::stress_table(&outcome.result)),
        file(
            "fea.vtu",
            vtu(&meshed.mesh, &solution.cases, &solution.solved),
        ),
        file("fea.inp", solution.deck),
        file("fea.geo", meshed.script),
        file(STEP_FILE, meshed.step),
    ];
    Ok(outcome.with_files(files))
}

impl WorstAngle {
    /// The angle at which the fast model finds the greatest stress.
    fn of(design: &Design, model: &Stiffness, milled: &Milled) -> Self {
        let step = model.greatest_stress(&milled.forces).step;
        let edges = Edges::of(&design.teeth, milled.cut.axial_depth);
        let forces = milled.forces.on_edges(&edges, &milled.cut, step);
        Self { step, forces }
    }

    fn total(&self) -> V3 {
        self.forces.iter().map(|own| own.force).sum()
    }
}
