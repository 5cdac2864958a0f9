//! Taking the solid through Gmsh and CalculiX, in a folder that is removed afterwards.

use std::fs;

use tempfile::TempDir;

use super::WorstAngle;
use crate::design::Cutter;
use crate::error::{Error, Result};
use crate::fea::calculix::{self, Solved};
use crate::fea::deck::{LoadCase, deck};
use crate::fea::gmsh::{self, FineStretch, Sizes};
use crate::fea::loads::NodalLoads;
use crate::fea::{Mesh, Program};
use crate::ground::Body;
use crate::numeric::V3;
use crate::solid::AnalysisSolid;
use crate::stiffness::Stiffness;

pub const STEP_FILE: &str = "fea.step";

/// The unit loads are spread over this many radii of the tip, whose own shear is then left out. End
/// teeth would bend on their own, so with them the loads must reach the solid material above.
const LOADED_RADII: f64 = 0.15;
const LOADED_RADII_WITH_END_TEETH: f64 = 0.6;
/// Elements at a notch are this share of the usual size.
const AT_NOTCH: f64 = 0.25;
/// So are those on this many of a serration's waves.
const FINE_WAVES: f64 = 2.0;
/// CalculiX's direct solver needs about 15 GB for this many nodes, and its time grows with their square.
const MOST_NODES: usize = 600_000;
/// About what share of the job is done once the mesh is.
const MESHED_SHARE: f64 = 0.1;

pub struct Solver<'a> {
    gmsh: Program,
    calculix: Program,
    folder: TempDir,
    progress: &'a (dyn Fn(&str, f64) + Sync),
}

pub struct Meshed {
    pub solid: AnalysisSolid,
    /// The text of its STEP file.
    pub step: String,
    pub script: String,
    pub mesh: Mesh,
    /// How many elements were inverted.
    pub straightened: usize,
}

pub struct Solution {
    pub deck: String,
    /// The unit loads along x and y, and then any cut.
    pub cases: Vec<LoadCase>,
    pub solved: Solved,
}

/// Elements of `size` mm at the tip, larger as the bar grows thicker, and smaller at its notches.
pub fn sizes(
    cutter: &Cutter,
    body: &Body,
    solid: &AnalysisSolid,
    model: &Stiffness,
    size: f64,
) -> Sizes {
    let size_at = |radius: f64| size * (radius / cutter.teeth.radius).max(1.0);
    let joints = body.blank.outline.iter().filter(|joint| joint.x > 0.0);

    let mut fine_stretches = Vec::new();
    for shoulder in model.shoulders() {
        fine_stretches.push(FineStretch {
            heights: [shoulder.z; 2],
            least_radius: shoulder.radius,
        });
    }

    // The moment is greatest at the last waves, and in the run-out.
    let top = cutter.flute_length;
    if let Some(serration) = &cutter.teeth.serration {
        fine_stretches.push(FineStretch {
            heights: [top - FINE_WAVES * serration.profile.wavelength, top],
            least_radius: cutter.teeth.side().radius_at(top) - serration.profile.amplitude,
        });
    }
    let in_run_out = solid
        .grooves
        .iter()
        .filter(|point| point.z > top - cutter.teeth.radius);

    Sizes {
        at_tip: size,
        by_height: joints.map(|joint| [joint.x, size_at(joint.y)]).collect(),
        fine: AT_NOTCH * size,
        fine_stretches,
        fine_points: in_run_out.copied().collect(),
    }
}

impl<'a> Solver<'a> {
    pub fn new(
        gmsh: Program,
        calculix: Program,
        progress: &'a (dyn Fn(&str, f64) + Sync),
    ) -> Result<Self> {
        Ok(Self {
            gmsh,
            calculix,
            folder: tempfile::Builder::new()
                .prefix("flutesmith-")
                .tempdir()
                .map_err(no_room)?,
            progress,
        })
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        fs::write(self.folder.path().join(name), text).map_err(no_room)
    }

    /// A file that is missing reads as empty, which no reader takes for a result.
    fn read(&self, name: &str) -> String {
        let bytes = fs::read(self.folder.path().join(name)).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into_owned()
    }

    pub fn mesh(&self, step: String, solid: AnalysisSolid, sizes: &Sizes) -> Result<Meshed> {
        let script = gmsh::script(STEP_FILE, sizes);
        self.write(STEP_FILE, &step)?;
        self.write("fea.geo", &script)?;
        self.write("fea.msh", "")?;

        let watch = || (self.progress)("meshing", MESHED_SHARE / 2.0);
        let printed = self.gmsh.run(
            self.folder.path(),
            &["fea.geo", "-3", "-o", "fea.msh"],
            watch,
        )?;
        let mut mesh =
            gmsh::read(&self.read("fea.msh")).ok_or_else(|| self.gmsh.failure(&printed))?;

        if mesh.nodes.len() > MOST_NODES {
            return Err(Error::refused(
                format!(
                    "the mesh has {} nodes, and at most {MOST_NODES} are solved",
                    mesh.nodes.len()
                ),
                "give a larger --size, or a shorter stick-out",
            ));
        }
        let straightened = mesh
            .straighten()
            .filter(|_| mesh.matches(&solid))
            .ok_or_else(|| {
                Error::refused(
                    "Gmsh's mesh is not a sound one of the solid",
                    "try another --size",
                )
            })?;
        Ok(Meshed {
            solid,
            step,
            script,
            mesh,
            straightened,
        })
    }

    pub fn solve(
        &self,
        name: &str,
        cutter: &Cutter,
        Meshed { solid, mesh, .. }: &Meshed,
        worst: Option<&WorstAngle>,
    ) -> Result<Solution> {
        let cases = load_cases(cutter, mesh, worst).ok_or_else(|| {
            Error::refused(
                "too few nodes lie at the tip to load it",
                "give a smaller --size",
            )
        })?;
        let deck = deck(name, mesh, &solid.face_roles, cutter.material, &cases);
        self.write("fea.inp", &deck)?;

        let steps = cases.len() + 1;
        let watch = || {
            // CalculiX holds back what it prints, but books each static step as it ends.
            let done = self
                .read("fea.sta")
                .lines()
                .filter(|line| line.trim_start().starts_with(char::is_numeric))
                .count();
            let stage = format!("solving step {} of {steps}", steps.min(done + 1));
            (self.progress)(
                &stage,
                MESHED_SHARE + (1.0 - MESHED_SHARE) * done as f64 / steps as f64,
            );
        };
        let printed = self
            .calculix
            .run(self.folder.path(), &["-i", "fea"], watch)?;

        // CalculiX may end well after an error, so only whole results count as success.
        let solved = calculix::read(&self.read("fea.frd"), mesh.nodes.len(), cases.len())
            .ok_or_else(|| self.calculix.failure(&printed))?;
        Ok(Solution {
            deck,
            cases,
            solved,
        })
    }
}

/// The height up to which the unit loads are spread, in mm.
pub fn loaded_height(cutter: &Cutter) -> f64 {
    let radii = match cutter.end {
        Some(_) => LOADED_RADII_WITH_END_TEETH,
        None => LOADED_RADII,
    };
    radii * cutter.teeth.radius
}

fn load_cases(cutter: &Cutter, mesh: &Mesh, worst: Option<&WorstAngle>) -> Option<Vec<LoadCase>> {
    let height = loaded_height(cutter);
    let mut cases = Vec::new();
    for (name, force) in [("UNIT_X", V3::x()), ("UNIT_Y", V3::y())] {
        let loads = NodalLoads::at_tip(mesh, height, force)?;
        cases.push(LoadCase { name, loads });
    }
    if let Some(worst) = worst.filter(|worst| !worst.forces.is_empty()) {
        let loads = NodalLoads::on_surface(mesh, &worst.forces);
        cases.push(LoadCase { name: "CUT", loads });
    }
    Some(cases)
}

fn no_room(cause: std::io::Error) -> Error {
    Error::input(
        format!("cannot write into the temporary folder: {cause}"),
        "make room there, or name another in TMPDIR",
    )
}
