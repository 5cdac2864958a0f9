//! The boundary representation of the ground body, built face by face with no Boolean operation.
//!
//! # From the body to a STEP file
//!
//! 1. **Trace the edges** ([`net`]). The tracer starts at a corner of the shank's end, and follows
//!    every edge that is joined to it. The opening of [`crate::ground`] tells how one edge is
//!    traced, and defines its words. An edge that a cross-section has met, and that is still
//!    missing, starts a further net. The seam is moved if it crowds a corner ([`seam`]).
//! 2. **Fit the edges** ([`fitted_edge`]). Each chain of nodes becomes a cubic spline. An edge too
//!    short to mesh is shrunk to a point ([`stubs`]).
//! 3. **Make the faces** ([`face`]). The edges join into closed loops, each round one patch. A
//!    patch slides along itself under a screw motion ([`motion`]), so its surface is one profile
//!    carried by that motion ([`chart`]). The loop's own nodes give the profile.
//! 4. **Mesh and sample** ([`mesh`], [`draft`]). The mesh is the STL file, and it also spreads
//!    sample points over each face. A sample in the air shows that a wheel has broken through that
//!    face. The rim of that window is traced ([`window`]), and the faces are made again.
//! 5. **Check** ([`accuracy`]). Faces and edges must lie on the ground surface, edges must lie on
//!    their faces, and the volume must be that of the cross-sections.
//! 6. **Export.** Each edge and face takes its simplest exact form ([`curve`], [`surface`]). They
//!    are sewn into one shell ([`shell`]), named ([`role`]) and written ([`step`]).
//!
//! The solid for CAE is made from this one ([`analysis`]).
//!
//! If any step fails, all are tried again with the tracer's next [`Settings`] and another seam.
//! [`Solid::attempts`] records that.
//!
//! # Words
//!
//! | Word | Meaning |
//! |---|---|
//! | face | The part of one patch that lies within a loop of edges, less any holes. |
//! | chart | A face's surface as a map from two parameters (u, v) to space. |
//! | profile | The cross curve that a motion carries along to make a chart. |
//! | draft | The faces and the mesh from the edges found so far, before they are checked. |
//! | window | A hole in a face whose edges join no others, where a wheel has broken through. |
//! | stub | An edge about a micrometre long or less. |

mod accuracy;
mod analysis;
mod boundary;
mod chart;
mod contact_map;
mod curve;
mod draft;
mod envelope;
mod face;
mod fitted_edge;
mod measure;
mod mesh;
mod motion;
mod net;
mod offcuts;
mod placement;
mod role;
mod seam;
mod shell;
mod slivers;
mod step;
mod stubs;
mod surface;
#[cfg(test)]
mod tests;
mod tolerances;
mod window;

pub use analysis::{AnalysisFaces, AnalysisSolid, Wanted as WantedAnalysis};
pub use mesh::Mesh;
pub use role::FaceRole;
pub use step::{analysis_step_text, step_text};

use crate::error::Error;
use crate::ground::{Attempts, Body, Graph, Lost, Repeat, Sections, Settings};
use crate::numeric::{V3, least};
use crate::plan::Surface;
use accuracy::Accuracy;
use draft::Draft;
use face::Face;
use fitted_edge::FittedEdge;
use measure::Measures;
use shell::Shape;

/// The most windows that are sought in one attempt. Each costs a new draft. Any that are left fail
/// the check of the faces.
const MOST_WINDOWS: usize = 12;

/// Each attempt turns the seam on by this many radians, in case the seam was the trouble. It is no
/// simple fraction of a turn, so that the seam does not meet the same place on another tooth.
const SEAM_TURN: f64 = 0.77;

/// The ground tool as faces, edges and corners.
pub struct Solid {
    shape: Shape,
    faces: Vec<Face>,
    /// `None` for an edge that was taken out.
    edges: Vec<Option<FittedEdge>>,
    pub measures: Measures,
    /// What each face is, in the order of the STEP file and of [`Mesh::face_sizes`].
    pub face_roles: Vec<FaceRole>,
    pub mesh: Mesh,
    /// The farthest that a sampled point of a face or an edge lies from the ground surface, in mm.
    pub deviation: f64,
    /// The uncertainty that the file states, in mm. It is the widest gap between an edge and its
    /// faces, or the deviation if that is more, rounded up.
    pub uncertainty: f64,
    /// In mm.
    pub shortest_edge: f64,
    /// Points of the faces, to hold against a replay of the program.
    pub samples: Vec<V3>,
    /// Whether the wheels cut a piece of the bar loose, which is left out.
    pub has_offcut: bool,
    /// Which attempt built it, and why any earlier ones failed.
    pub attempts: Attempts,
}

/// What the builder is told besides the body.
pub struct Request<'a> {
    /// What each of the body's sweeps grinds.
    pub operations: Vec<Surface>,
    pub left_cut: bool,
    /// The same body's cross-sections.
    pub sections: &'a Sections,
    /// The chord error of the mesh, in mm.
    pub mesh_tolerance: f64,
}

/// The outcome of an attempt that has passed every check.
struct Checked {
    draft: Draft,
    accuracy: Accuracy,
    shape: Shape,
}

impl Solid {
    /// Builds and checks the solid. If every attempt fails, the error tells of the first.
    pub fn build(body: &Body, request: &Request) -> Result<Self, Error> {
        let outcome = Attempts::until_success(|settings, failed| {
            let seam = Body::USUAL_SEAM + SEAM_TURN * failed as f64;

            // A copy repeats any flaw of its original, so a failure is tried again without copies.
            let repeat = request.sections.repeat.as_ref();
            match attempt(body, request, settings, seam, repeat) {
                Err(_) if repeat.is_some() => attempt(body, request, settings, seam, None),
                outcome => outcome,
            }
        });
        let (checked, attempts) = outcome.map_err(|failures| missing(&failures[0]))?;
        let Checked {
            draft,
            accuracy,
            shape,
        } = checked;

        let face_roles: Vec<FaceRole> = draft
            .faces
            .iter()
            .map(|face| FaceRole::of(face, body, &request.operations, request.left_cut))
            .collect();
        Ok(Self {
            shape,
            face_roles,
            deviation: accuracy.deviation,
            uncertainty: accuracy.uncertainty,
            shortest_edge: least(draft.edges.iter().flatten().map(FittedEdge::length)),
            samples: draft.samples.iter().map(|sample| sample.point).collect(),
            has_offcut: draft.has_offcut,
            measures: Measures::of_faces(&draft.faces, &draft.edges, body.radius),
            mesh: draft.mesh,
            faces: draft.faces,
            edges: draft.edges,
            attempts,
        })
    }
}

fn missing(lost: &Lost) -> Error {
    Error::refused(
        format!("the solid is missing: {lost}"),
        "two surfaces just touch there; \
         a change of a few hundredths in a nearby size usually parts them",
    )
}

/// One attempt, with the seam at `seam` radians unless the edges show that to be a poor place.
fn attempt(
    body: &Body,
    request: &Request,
    settings: Settings,
    seam: f64,
    repeat: Option<&Repeat>,
) -> Result<Checked, Lost> {
    let body = body.with_seam(seam);
    let graph = net::trace_surface(&body, request.sections, settings, repeat)?;

    let Some(better) = seam::better_seam(&graph, seam) else {
        return finish(&body, graph, request);
    };
    let body = body.with_seam(better);
    let graph = net::trace_surface(&body, request.sections, settings, repeat)?;
    finish(&body, graph, request)
}

/// Makes the faces, opens any windows in them, checks them and sews them together.
fn finish(body: &Body, mut graph: Graph, request: &Request) -> Result<Checked, Lost> {
    let mut draft = Draft::of(body, &graph, request.mesh_tolerance)?;
    for _ in 0..MOST_WINDOWS {
        let Some(on_rim) = window::point_on_rim(body, &draft) else {
            break;
        };

        // A nick in an edge that is already traced leads to no new edge, and so to the same draft.
        let known = graph.edges.len();
        graph.grow_from(on_rim)?;
        if graph.edges.len() == known {
            break;
        }
        draft = Draft::of(body, &graph, request.mesh_tolerance)?;
    }

    let volume = request.sections.volume();
    let accuracy = Accuracy::check(body, &draft, volume, request.mesh_tolerance)?;
    let surfaces = std::mem::take(&mut draft.surfaces);
    let loops = draft.faces.iter().map(|face| face.loops.clone());
    let shape = shell::sew(&draft.corners, &draft.edges, loops.zip(surfaces))?;
    Ok(Checked {
        draft,
        accuracy,
        shape,
    })
}
