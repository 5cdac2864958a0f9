//! The solid for CAE: the same tool, cut at its clamp, with no feature too small to mesh.
//!
//! It is made from the exact solid, with no more tracing.
//!
//! 1. **Sample the edges** ([`wireframe`], [`rim`]), and [`cut`] them off at the clamp.
//! 2. **Take out what is small** ([`simplify`]): short edges, narrow faces and thin points. Cutting
//!    edges and the clamped face stay where they are, and their neighbours come to them.
//! 3. **Draw the edges** ([`curves`]), and lay each face out ([`layout`]) over its exact surface,
//!    which is carried on past its rim ([`sheet`]).
//! 4. **Make the faces**, either [`flat`] or [`curved`].
//!
//! A move can make the edges of a face cross. All is then done again with another [`Scale`].

mod bands;
mod curved;
mod curves;
mod cut;
mod flat;
mod layout;
mod polyline;
mod rim;
mod scale;
mod sheet;
mod simplify;
mod wireframe;

use rayon::prelude::*;

use super::Solid;
use super::chart::Chart;
use super::fitted_edge::FittedEdge;
use super::measure::Measures;
use super::placement::Frame;
use super::role::{BlankPart, FaceRole};
use super::shell::{Shape, sew};
use super::surface::Surface;
use super::tolerances::FIT;
use crate::error::Error;
use crate::ground::{Body, DirectedEdge, Lost};
use crate::numeric::spline::Spline;
use crate::numeric::{V3, least};
use bands::Bands;
use layout::Source;
use scale::Scale;
use wireframe::{Half, Wireframe};

/// The least length of an edge, as a share of the diameter. Shorter edges give needles beside
/// elements of a tenth of the diameter, and a longer limit takes out lands that stiffen the tool.
const LEAST_LENGTH_SHARE: f64 = 0.02;
/// A feature that is to be kept may lower that share to this. Below it, the work grows too great.
const LEAST_KEPT_SHARE: f64 = 0.009;
/// No attempt goes below this share.
const LEAST_TRIED_SHARE: f64 = 0.002;
/// Each attempt multiplies that length by one of these.
const ATTEMPTS: [f64; 12] = [
    1.0, 0.9, 1.15, 0.8, 1.3, 1.6, 0.7, 2.0, 0.55, 0.4, 0.25, 0.1,
];

/// What the faces of `analysis.step` are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum AnalysisFaces {
    /// Many flat facets. A quadratic mesh of them has no inverted element.
    #[default]
    Flat,
    /// One curved face for each surface. A quadratic mesh of them may need a few elements mended.
    Curved,
}

/// What is asked of the solid for CAE.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// The height of the clamped face, in mm.
    pub clamp: f64,
    /// Features of this many mm or more are kept, unless they are far smaller than the tool.
    pub kept: f64,
    pub faces: AnalysisFaces,
}

/// The tool as it is handed to CAE.
pub struct AnalysisSolid {
    pub(super) shape: Shape,
    pub wanted: Wanted,
    /// In the order of the STEP file.
    pub face_roles: Vec<FaceRole>,
    pub measures: Measures,
    /// In mm.
    pub shortest_edge: f64,
    /// The farthest that a sampled point of either solid lies from the other, in mm.
    pub deviation: f64,
    /// The widest gap between an edge and its faces, in mm.
    pub uncertainty: f64,
    /// Points along its sharp inner corners, where stress gathers.
    pub grooves: Vec<V3>,
    /// Why any earlier attempts failed.
    pub failures: Vec<Lost>,
}

/// The parts of a solid before they are sewn. Each face has a place in three of the lists.
struct Faces {
    corners: Vec<V3>,
    edges: Vec<Option<FittedEdge>>,
    loops: Vec<Vec<Vec<DirectedEdge>>>,
    surfaces: Vec<Surface>,
    roles: Vec<FaceRole>,
    measures: Measures,
    /// The widest gap between an edge and its faces, in mm.
    gap: f64,
    /// The points at which the faces have left the exact surface most.
    moved: Vec<V3>,
}

impl AnalysisSolid {
    /// `exact` is the solid of `body`, and reaches at least to the clamp.
    pub fn of(exact: &Solid, body: &Body, wanted: Wanted) -> Result<Self, Error> {
        let diameter = 2.0 * body.radius;
        let mut failures = Vec::new();
        let usual = wanted
            .kept
            .clamp(LEAST_KEPT_SHARE * diameter, LEAST_LENGTH_SHARE * diameter);
        for factor in ATTEMPTS
            .into_iter()
            .filter(|own| own * usual >= LEAST_TRIED_SHARE * diameter)
        {
            let scale = Scale {
                least_length: factor * usual,
                diameter,
                fineness: factor.min(1.0 / factor),
            };
            match attempt(exact, body, wanted, scale) {
                Ok(solid) => return Ok(Self { failures, ..solid }),
                Err(lost) => failures.push(lost),
            }
        }
        Err(Error::refused(
            format!("the solid for analysis is missing: {}", failures[0]),
            "change the stick-out, or a nearby size, by a few hundredths",
        ))
    }
}

fn attempt(
    exact: &Solid,
    body: &Body,
    wanted: Wanted,
    scale: Scale,
) -> Result<AnalysisSolid, Lost> {
    let mut frame = Wireframe::of(exact, scale.spacing(), scale.fade());
    cut::cut(&mut frame, &exact.faces, wanted.clamp, scale.spacing())?;
    simplify::simplify(&mut frame, scale.sizes());

    let faces = faces_of(&frame, exact, wanted, scale)?;
    let of_faces = faces
        .moved
        .par_iter()
        .map(|&point| body.depth(point, scale.diameter).abs());
    let of_corners = corners_left_behind(exact, &frame, wanted.clamp, scale);

    let edges = frame.halves().into_iter().filter(|half| half.is_forward());
    Ok(AnalysisSolid {
        shape: sew(
            &faces.corners,
            &faces.edges,
            faces.loops.into_iter().zip(faces.surfaces),
        )?,
        wanted,
        face_roles: faces.roles,
        measures: faces.measures,
        shortest_edge: least(faces.edges.iter().flatten().map(FittedEdge::length)),
        deviation: of_faces.reduce(|| of_corners, f64::max),
        uncertainty: faces.gap + FIT,
        grooves: edges
            .flat_map(|half| frame.rim(half).groove_points())
            .collect(),
        failures: Vec::new(),
    })
}

fn faces_of(frame: &Wireframe, exact: &Solid, wanted: Wanted, scale: Scale) -> Result<Faces, Lost> {
    let curves: Vec<Option<Spline>> = (0..frame.edge_count())
        .into_par_iter()
        .map(Half::forward)
        .map(|half| {
            frame
                .has(half)
                .then(|| curves::curve_of(frame.rim(half), scale.least_length))
        })
        .collect();

    let origin = V3::z() * wanted.clamp;
    let (u, v) = (V3::x(), V3::y());
    let clamp = Source {
        chart: &Chart::Plane { origin, u, v },
        surface: &Surface::Plane(Frame {
            origin,
            axis: V3::z(),
            reference: u,
        }),
        role: FaceRole::Unground(BlankPart::Clamp),
    };
    let sewn = exact.shape.boundaries.iter().flat_map(|shell| &shell.faces);
    let exact_faces = exact.faces.iter().zip(sewn).zip(&exact.face_roles);
    let sources = exact_faces.map(|((face, sewn), &role)| Source {
        chart: &face.chart,
        surface: &sewn.surface,
        role,
    });
    let sources: Vec<Source> = sources.chain([clamp]).collect();

    match wanted.faces {
        AnalysisFaces::Flat => flat::faces(frame, curves, &sources, scale),
        AnalysisFaces::Curved => curved::faces(frame, curves, &sources, scale),
    }
}

/// The farthest that a corner of the exact solid below the clamp lies from the edges that are left.
fn corners_left_behind(exact: &Solid, frame: &Wireframe, clamp: f64, scale: Scale) -> f64 {
    let edges = frame.halves().into_iter().filter(|half| half.is_forward());
    let bands = Bands::of(frame, edges.collect(), scale.farthest_move());
    let gap_from = |corner: V3| {
        let shapes = bands.near(corner.z).map(|half| &frame.rim(half).shape);
        shapes.fold(scale.farthest_move(), |gap, shape| {
            shape
                .nearer_than(corner, gap)
                .map_or(gap, |nearest| nearest.gap)
        })
    };

    let edges = exact.edges.par_iter().flatten();
    let corners = edges.map(|edge| edge.spline.first_knot().point);
    corners
        .filter(|corner| corner.z < clamp)
        .map(gap_from)
        .reduce(|| 0.0, f64::max)
}
