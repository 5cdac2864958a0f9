//! The simplified solid with flat faces, which no mesher can turn into inverted elements.
//!
//! On a curved face, a quadratic element has its middle nodes moved onto the surface. An element
//! with two sides on one smooth surface is then flat at two corners, and inverted as often as not.
//! Gmsh leaves about one such in 100,000, however clean the solid is. On a flat face no node moves.
//!
//! Each edge is divided into chords, and each face is filled with [`triangles`]. The corners are
//! then shifted so that the facets stand as much outside the true surface as inside ([`balance`]).

mod balance;
mod crossing;
mod triangles;

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Faces;
use super::layout::{Divided, Layout, Source};
use super::scale::Scale;
use super::wireframe::Wireframe;
use crate::ground::{DirectedEdge, Direction, Lost};
use crate::numeric::spline::Spline;
use crate::numeric::{V3, sides, spaced};
use crate::solid::fitted_edge::FittedEdge;
use crate::solid::measure::Measures;
use crate::solid::placement::Frame;
use crate::solid::role::FaceRole;
use crate::solid::surface::Surface;
use triangles::Patchwork;

/// One flat face.
struct Facet {
    role: FaceRole,
    /// The places of its corners, anticlockwise from outside; then those of any holes.
    rings: Vec<Vec<usize>>,
    /// How far the true surface stands outside it on average, in mm.
    shortfall: f64,
}

/// `curves` has a place for each edge of the wireframe.
pub fn faces(
    frame: &Wireframe,
    curves: Vec<Option<Spline>>,
    sources: &[Source],
    scale: Scale,
) -> Result<Faces, Lost> {
    let points = curves
        .par_iter()
        .map(|curve| curve.as_ref().map_or(Vec::new(), |own| chords(own, scale)));
    let divided = Divided {
        frame,
        points: points.collect(),
    };
    let layouts = divided.lay_out(sources, scale)?;
    // The clamped face is flat already, and stays whole.
    let fill = |layout| Some(layout).filter(|own: &&Layout| !own.source.role.is_clamp());
    let patchworks: Vec<Option<Result<Patchwork, Lost>>> = layouts
        .par_iter()
        .map(|layout| fill(layout).map(|own| Patchwork::of(own, scale)))
        .collect();

    let mut corners = SharedCorners::of(&divided);
    let mut facets = Vec::new();
    let mut moved = Vec::new();
    for (layout, patchwork) in layouts.iter().zip(patchworks) {
        let rings = corners.rings_of(layout);
        let role = layout.source.role;
        if let Some(patchwork) = patchwork.transpose()? {
            facets.extend(corners.facets_of(role, rings, &patchwork));
            moved.extend(patchwork.farthest_from_exact());
        } else {
            let shortfall = 0.0;
            facets.push(Facet {
                role,
                rings,
                shortfall,
            });
        }
    }

    let mut corners = corners.points;
    balance::shift(&mut corners, &facets, scale.chord_error());
    let triangles = facets
        .iter()
        .filter_map(|facet| facet.rings[0][..].try_into().ok());
    if let Some(point) = crossing::find(&corners, triangles) {
        return Err(Lost::new(point, "two facets cross"));
    }
    Ok(joined(corners, &facets, moved))
}

/// The ends of the chords along an edge. It is not divided into any that are too short.
fn chords(curve: &Spline, scale: Scale) -> Vec<V3> {
    /// The edges keep to this share of the chord error, so that a narrow land does not zigzag.
    const SHARE_OF_ERROR: f64 = 0.5;

    let [start, end] = curve.range();
    let steps = ((end - start) / scale.spacing()).ceil() as usize;
    let step = (end - start) / steps as f64;

    // How many chords are wanted from the start to the end of each step.
    let mut tallies = vec![0.0];
    for index in 0..steps {
        let here = curve.evaluate(start + (index as f64 + 0.5) * step);
        let for_bend = (8.0 * SHARE_OF_ERROR * scale.chord_error() / here.bend.norm()).sqrt();
        let chord = for_bend
            .min(scale.longest_side(here.point))
            .max(scale.shortest_side());
        tallies.push(tallies[index] + step / chord);
    }

    let most = ((end - start) / scale.shortest_side()).floor().max(1.0);
    let count = tallies[steps].ceil().min(most) as usize;
    let point_at = |tally: f64| {
        let after = tallies.partition_point(|&own| own < tally).clamp(1, steps);
        let share = (tally - tallies[after - 1]) / (tallies[after] - tallies[after - 1]);
        curve.point(start + (after as f64 - 1.0 + share) * step)
    };
    spaced(0.0, tallies[steps], count).map(point_at).collect()
}

/// The corners of all the facets.
struct SharedCorners {
    points: Vec<V3>,
    /// For each edge of the wireframe, the places of its points from start to end.
    chains: Vec<Vec<usize>>,
}

impl SharedCorners {
    fn of(divided: &Divided) -> Self {
        let corners = divided.frame.corners();
        let mut points = corners.points.clone();
        let mut chains = vec![Vec::new(); divided.points.len()];
        for half in divided
            .frame
            .halves()
            .into_iter()
            .filter(|half| half.is_forward())
        {
            let own = &divided.points[half.edge()];
            let first_inner = points.len();
            points.extend(&own[1..own.len() - 1]);

            let chain = &mut chains[half.edge()];
            chain.extend(corners.left_by(half));
            chain.extend(first_inner..points.len());
            chain.extend(corners.left_by(half.twin()));
        }
        Self { points, chains }
    }

    /// The places of a face's pins, boundary by boundary.
    fn rings_of(&self, layout: &Layout) -> Vec<Vec<usize>> {
        let mut rings = Vec::new();
        for boundary in &layout.boundaries {
            let mut ring = Vec::new();
            for half in &boundary.halves {
                let mut chain = self.chains[half.edge()].clone();
                if !half.is_forward() {
                    chain.reverse();
                }
                ring.extend(&chain[..chain.len() - 1]);
            }
            rings.push(ring);
        }
        rings
    }

    /// Adds a face's inner points.
    fn facets_of(
        &mut self,
        role: FaceRole,
        rings: Vec<Vec<usize>>,
        patchwork: &Patchwork,
    ) -> Vec<Facet> {
        let mut places: Vec<usize> = rings.concat();
        for inner in &patchwork.points[places.len()..] {
            places.push(self.points.len());
            self.points.push(inner.point);
        }
        let triangles = patchwork.triangles.iter();
        triangles
            .map(|&triangle| Facet {
                role,
                rings: vec![triangle.map(|own| places[own]).to_vec()],
                shortfall: patchwork.shortfall(triangle),
            })
            .collect()
    }
}

impl Facet {
    /// Its outward normal, as long as twice its area.
    fn double_area(&self, corners: &[V3]) -> V3 {
        let first = corners[self.rings[0][0]];
        let all_sides = self.rings.iter().flat_map(|ring| sides(ring));
        all_sides
            .map(|(a, b)| (corners[a] - first).cross(&(corners[b] - first)))
            .sum()
    }
}

/// Gives the facets their planes, and the straight edges that they share.
fn joined(corners: Vec<V3>, facets: &[Facet], moved: Vec<V3>) -> Faces {
    let mut edges = Vec::new();
    let mut known = BTreeMap::new();
    let mut step = |(from, to): (usize, usize)| {
        if let Some(edge) = known.remove(&(to, from)) {
            let direction = Direction::Backward;
            return DirectedEdge { edge, direction };
        }
        let edge = edges.len();
        known.insert((from, to), edge);
        let spline = Spline::straight(corners[from], corners[to]);
        edges.push(Some(FittedEdge { from, to, spline }));
        let direction = Direction::Forward;
        DirectedEdge { edge, direction }
    };

    let mut loops = Vec::new();
    let mut surfaces = Vec::new();
    let mut measures = Vec::new();
    for facet in facets {
        loops.push(
            facet
                .rings
                .iter()
                .map(|ring| sides(ring).map(&mut step).collect())
                .collect(),
        );

        let [origin, second] = [0, 1].map(|i| corners[facet.rings[0][i]]);
        surfaces.push(Surface::Plane(Frame {
            origin,
            axis: facet.double_area(&corners).normalize(),
            reference: (second - origin).normalize(),
        }));
        let all_sides = facet.rings.iter().flat_map(|ring| sides(ring));
        let fan = all_sides.map(|(a, b)| [origin, corners[a], corners[b]]);
        measures.push(Measures::of_flat_face(fan));
    }

    Faces {
        corners,
        edges,
        loops,
        surfaces,
        roles: facets.iter().map(|facet| facet.role).collect(),
        measures: measures.into_iter().sum(),
        gap: 0.0,
        moved,
    }
}
