//! The simplified solid with curved faces: one for each that is left of the exact solid.

mod refit;

use rayon::prelude::*;

use super::Faces;
use super::layout::{Divided, Layout, Pin, Source};
use super::scale::Scale;
use super::wireframe::{Half, Wireframe};
use crate::ground::Lost;
use crate::numeric::spline::Spline;
use crate::numeric::{V3, greatest, spaced};
use crate::solid::chart::ChartPoint;
use crate::solid::fitted_edge::FittedEdge;
use crate::solid::measure::Measures;
use crate::solid::surface::Surface;
use refit::{Limits, refit};

/// An edge has at least this many pins, since a cubic could pass between fewer.
const FEWEST_PINS: usize = 4;

/// A face's surface, once it meets its edges.
struct Skin {
    surface: Surface,
    /// The widest gap between the surface and its edges, in mm.
    gap: f64,
    measures: Measures,
    /// Points of its edges that have left the exact surface.
    moved: Vec<V3>,
}

/// `curves` has a place for each edge of the wireframe.
pub fn faces(
    frame: &Wireframe,
    curves: Vec<Option<Spline>>,
    sources: &[Source],
    scale: Scale,
) -> Result<Faces, Lost> {
    let pins_along = |curve: &Spline| {
        let [start, end] = curve.range();
        let count = ((end - start) / scale.spacing()).ceil() as usize;
        spaced(start, end, count.max(FEWEST_PINS))
            .map(|s| curve.point(s))
            .collect()
    };
    let points = curves
        .iter()
        .map(|curve| curve.as_ref().map_or(Vec::new(), pins_along));
    let divided = Divided {
        frame,
        points: points.collect(),
    };
    let layouts = divided.lay_out(sources, scale)?;
    let skins: Vec<Result<Skin, Lost>> =
        layouts.par_iter().map(|own| Skin::of(own, scale)).collect();
    let skins: Vec<Skin> = skins.into_iter().collect::<Result<_, _>>()?;

    let corners = frame.corners();
    let edges = curves.into_iter().enumerate().map(|(edge, curve)| {
        let half = Half::forward(edge);
        Some(FittedEdge {
            from: corners.left_by(half)?,
            to: corners.left_by(half.twin())?,
            spline: curve?,
        })
    });
    let loops_of = |layout: &Layout| {
        let boundaries = layout.boundaries.iter();
        boundaries
            .map(|own| own.halves.iter().map(|half| half.step()).collect())
            .collect()
    };

    Ok(Faces {
        edges: edges.collect(),
        corners: corners.points,
        loops: layouts.iter().map(loops_of).collect(),
        roles: layouts.iter().map(|layout| layout.source.role).collect(),
        measures: skins.iter().map(|skin| skin.measures).sum(),
        gap: greatest(skins.iter().map(|skin| skin.gap)),
        moved: skins.iter().flat_map(|skin| skin.moved.clone()).collect(),
        surfaces: skins.into_iter().map(|skin| skin.surface).collect(),
    })
}

impl Skin {
    fn of(layout: &Layout, scale: Scale) -> Result<Self, Lost> {
        let Layout { source, sheet, .. } = layout;
        let pins: Vec<Pin> = layout
            .boundaries
            .iter()
            .flat_map(|own| own.pins.clone())
            .collect();
        let outlines = Vec::from_iter(layout.boundaries.iter().map(|own| own.outline()));
        let miss = |pin: &Pin| (sheet.at(pin.uv).point - pin.point).norm();
        let gap = greatest(pins.iter().map(miss));

        let is_clamp = source.role.is_clamp();
        let has_moved = |pin: &&Pin| !is_clamp && (sheet.is_flattened || miss(pin) > scale.gap());
        let moved = pins.iter().filter(has_moved).map(|pin| pin.point).collect();

        // A plane or a cone has no end, so it serves as it is if the edges still lie on it.
        let is_endless = !matches!(source.surface, Surface::Spline(_));
        if is_endless && (is_clamp || !sheet.is_flattened && gap < scale.gap()) {
            return Ok(Self {
                surface: source.surface.clone(),
                gap,
                measures: Measures::of_face(&outlines, |uv| sheet.at(uv)),
                moved,
            });
        }

        let limits = Limits {
            reach: scale.reach(),
            gap: scale.gap(),
        };
        let (net, gap) = refit(sheet, &pins, scale.spacing(), limits)
            .ok_or(Lost::new(pins[0].point, "no surface fits a face"))?;
        Ok(Self {
            surface: Surface::of_net(&net),
            gap,
            measures: Measures::of_face(&outlines, |uv| ChartPoint::of_net(&net, uv)),
            moved,
        })
    }
}
