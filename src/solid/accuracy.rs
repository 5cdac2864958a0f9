//! The checks that a draft must pass, and the accuracy that they measure.
//!
//! They hold the fitted faces against the body's distance field, against their own edges, and
//! against the cross-sections. So a missed edge or a poor fit is refused, and is never exported.

use rayon::prelude::*;

use super::draft::Draft;
use super::face::Face;
use super::fitted_edge::FittedEdge;
use super::tolerances::{EXACT_DEPTH, FIT, UNCERTAINTIES, WORST_ALLOWED};
use crate::ground::{Body, Lost};
use crate::numeric::{V3, greatest_by, least, least_by};

/// The share by which the mesh's volume may differ from the sections', besides the mesh's own chord
/// error. It is ten times the usual error of the sections.
const VOLUME_ERROR: f64 = 2e-4;

/// How closely a draft follows the ground surface, in mm.
#[derive(Debug)]
pub struct Accuracy {
    /// See [`super::Solid::deviation`].
    pub deviation: f64,
    /// See [`super::Solid::uncertainty`].
    pub uncertainty: f64,
}

/// How far a point is from where it should be.
#[derive(Clone, Copy, Default)]
struct Miss {
    point: V3,
    /// In mm.
    distance: f64,
}

impl Accuracy {
    /// Measures a draft, or says why it is refused. `volume` is that of the cross-sections.
    pub fn check(
        body: &Body,
        draft: &Draft,
        volume: f64,
        mesh_tolerance: f64,
    ) -> Result<Self, Lost> {
        let stray = farthest_from_surface(body, draft);
        if stray.distance.is_nan() || stray.distance > WORST_ALLOWED {
            let why = "a face strays over a micrometre from the ground surface";
            return Err(Lost::new(stray.point, why));
        }

        let (mesh_volume, mesh_area) = draft.mesh.volume_and_area();
        if (mesh_volume - volume).abs() > mesh_area * mesh_tolerance + VOLUME_ERROR * mesh_volume {
            let why = "its volume is not that of the sections, with the origin";
            return Err(Lost::new(V3::zeros(), why));
        }

        let gap = widest_gap(draft);
        let worst = gap.distance.max(stray.distance);
        let Some(round) = UNCERTAINTIES.into_iter().find(|&round| round >= worst) else {
            let why = "an edge lies over a micrometre from its face";
            return Err(Lost::new(gap.point, why));
        };

        // A reader joins the ends of an edge that is shorter than the stated uncertainty.
        let shortest = least(draft.edges.iter().flatten().map(FittedEdge::length));
        let uncertainty = round.min(worst.max((worst + shortest) / 2.0));

        Ok(Self {
            deviation: stray.distance,
            uncertainty,
        })
    }
}

/// Of the samples of the faces and the edges, the one farthest from the ground surface.
fn farthest_from_surface(body: &Body, draft: &Draft) -> Miss {
    let of_faces = draft.samples.iter().map(|sample| Miss {
        point: sample.point,
        distance: sample.depth.abs(),
    });

    let edges = draft.edges.iter().flatten();
    let on_edges: Vec<V3> = edges.flat_map(FittedEdge::check_points).collect();
    let of_edges: Vec<Miss> = on_edges
        .into_par_iter()
        .map(|point| Miss {
            point,
            distance: body.depth(point, EXACT_DEPTH).abs(),
        })
        .collect();

    // With no sample at all, nothing is known, and the check fails.
    least_by(of_faces.chain(of_edges), |miss| -miss.distance).unwrap_or(Miss {
        point: V3::zeros(),
        distance: f64::NAN,
    })
}

/// Of the samples of the edges, the one farthest from the exported surface of a face beside it.
fn widest_gap(draft: &Draft) -> Miss {
    let faces = draft.faces.par_iter();
    let gaps: Vec<Miss> = faces.map(|face| widest_gap_round(face, draft)).collect();
    greatest_by(gaps, |gap| gap.distance).unwrap_or_default()
}

fn widest_gap_round(face: &Face, draft: &Draft) -> Miss {
    let mut widest = Miss::default();
    for edge in face.edges(&draft.edges) {
        for point in edge.check_points().chain([edge.spline.point(0.0)]) {
            // The exported surface follows the chart to within the fit.
            let distance = face.gap(point) + FIT;
            if distance > widest.distance {
                widest = Miss { point, distance };
            }
        }
    }
    widest
}
