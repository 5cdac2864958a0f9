//! One cross-section of the ground body, traced as closed outlines.
//!
//! From a seed in the material, the search walks straight out to the surface. The tracer then
//! follows the edges between the section's plane and each patch that it cuts, until they close.
//!
//! A plane that holds a whole edge of the body has no clear outline, and one a hair away has. So a
//! slice may be traced at a slightly different height from the one asked for, and then says so.

use std::f64::consts::TAU;

use super::attempts::{Attempts, Lost};
use super::body::Body;
use super::corner::Corner;
use super::graph::Graph;
use super::inertia::Inertia;
use super::patch::{Patch, Source};
use super::repeat::Repeat;
use super::tolerances::Settings;
use crate::numeric::spline::Spline;
use crate::numeric::{Reading, V2, V3, encloses, polar, root_between, spaced};

/// A plane within this many corner sizes of a joint of the blank is confused with that joint.
const NEAR_JOINT: f64 = 4.0;
/// A slice is moved by multiples of this many corner sizes. At twice [`NEAR_JOINT`], one move
/// clears the joint from either side.
const MOVE: f64 = 8.0;

// Lengths as shares of the tool's radius.

/// How closely the outlines hold their nodes. The area's relative error is of the same order.
const OUTLINE_FIT: f64 = 2e-6;
/// A seed must be this far from every sweep, so that it is clearly inside one piece.
const SEED_DEPTH: f64 = 1e-3;
/// The chord error of the polygons that say whether a seed's piece is already traced. It must be
/// less than [`SEED_DEPTH`].
const POLYGON_FIT: f64 = 3e-4;
/// The core's seed is this far from the axis, so that "straight out" has a direction.
const CORE_SEED_RADIUS: f64 = 1e-3;
/// The circles on which seeds for other pieces lie. A piece that holds no seed is missed.
const SEED_CIRCLES: [f64; 4] = [0.3, 0.6, 0.8, 0.95];
/// The shortest step on the way out to the surface. Without it, the walk would never get there.
const SHORTEST_STEP_OUT: f64 = 0.02;
/// Depths on that way are exact up to this, and only bounded beyond, which is quicker.
const EXACT_DEPTH: f64 = 0.3;

/// The angle of the core's seed, in radians. It is no simple fraction of a turn, so that the way
/// out is unlikely to meet a corner.
const CORE_SEED_ANGLE: f64 = 0.7;
/// One seed every six degrees.
const SEEDS_PER_CIRCLE: usize = 60;
/// Enough of the shortest steps to cross forty radii.
const MOST_STEPS_OUT: usize = 2000;
/// How closely the way out finds the surface, in mm. The point must not count as ground away.
const ON_SURFACE: f64 = 1e-11;
/// A length in mm that no chord reaches, so that only the tolerance divides an outline.
const ANY_CHORD: f64 = 1e3;

/// A cross-section with its outlines.
#[derive(Clone, Debug)]
pub struct Slice {
    /// Its `z` is the height at which the slice was really traced.
    pub inertia: Inertia,
    /// Each closed outline as its arcs in order, with the material on the left.
    pub outlines: Vec<Vec<Spline>>,
    /// The corners of the outlines, which are points of the body's edges.
    pub edge_points: Vec<EdgePoint>,
    /// `None` if the first attempt succeeded, at the height that was asked for.
    pub moved: Option<MovedSlice>,
    /// The patches at every node, which must all repeat if the slice is to.
    patches: Vec<Patch>,
}

/// A slice that was traced at another height than was asked for, or by a later attempt.
#[derive(Clone, Debug)]
pub struct MovedSlice {
    /// The height that was asked for, in mm.
    pub asked_z: f64,
    /// The height that was traced, in mm.
    pub z: f64,
    /// If the first attempt succeeded, the slice was moved off a joint of the blank.
    pub attempts: Attempts,
}

/// A point where an edge of the body passes through a slice.
#[derive(Clone, Copy, Debug)]
pub struct EdgePoint {
    pub point: V3,
    /// The patches that meet in that edge.
    pub patches: [Patch; 2],
}

/// Which pieces of a cross-section to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pieces {
    /// Only the piece round the axis.
    Core,
    /// Also pieces that stand apart from it, as the end teeth do near the tip. This is slower.
    All,
}

impl Slice {
    /// The cross-section at height `z`, or as near to it as one can be traced. If every attempt
    /// fails, the error is that of the last.
    pub fn near(body: &Body, z: f64, pieces: Pieces) -> Result<Self, Lost> {
        let outcome = Attempts::until_success(|settings, failed| {
            let height = height_to_trace(body, z, settings, failed);
            Self::trace(body, height, pieces, settings)
        });
        let (mut slice, attempts) = match outcome {
            Ok(success) => success,
            Err(mut failures) => return Err(failures.remove(failures.len() - 1)),
        };

        if slice.inertia.z != z || !attempts.failures.is_empty() {
            slice.moved = Some(MovedSlice {
                asked_z: z,
                z: slice.inertia.z,
                attempts,
            });
        }
        Ok(slice)
    }

    /// The outlines as closed polygons whose chords are within `tolerance` mm.
    pub fn polygons(&self, tolerance: f64) -> Vec<Vec<V2>> {
        polygons(&self.outlines, tolerance)
    }

    /// The slice so many `waves` up, which is at the height `z`. `None` if it may differ there.
    pub(super) fn repeated(&self, repeat: &Repeat, waves: usize, z: f64) -> Option<Self> {
        if self.moved.is_some() {
            return None;
        }

        let mut copy = self.clone();
        for _ in 0..waves {
            copy.carry_up(repeat)?;
        }
        copy.inertia = Inertia::within(z, copy.outlines.iter().flatten());
        Some(copy)
    }

    /// Moves all but the inertia up by one wave.
    fn carry_up(&mut self, repeat: &Repeat) -> Option<()> {
        for patch in &mut self.patches {
            *patch = repeat.patch(*patch)?;
        }
        for knot in self
            .outlines
            .iter_mut()
            .flatten()
            .flat_map(|arc| &mut arc.knots)
        {
            knot.point = repeat.point(knot.point)?;
            knot.rate = repeat.direction(knot.rate);
        }
        for EdgePoint { point, patches } in &mut self.edge_points {
            *point = repeat.point(*point)?;
            *patches = [repeat.patch(patches[0])?, repeat.patch(patches[1])?];
        }
        Some(())
    }

    /// One attempt, at exactly the height `z`.
    fn trace(body: &Body, z: f64, pieces: Pieces, settings: Settings) -> Result<Self, Lost> {
        let mut graph = Graph::of_section(body, z, settings);
        let mut outlines = Vec::new();
        let mut traced: Vec<Vec<V2>> = Vec::new();

        for seed in seeds(body, z, pieces) {
            let known = traced.iter().any(|polygon| encloses(polygon, seed.xy()));
            if known || !is_well_inside(body, seed) {
                continue;
            }

            let on_surface =
                surface_beyond(body, seed).ok_or(Lost::new(seed, "no surface is found"))?;
            graph.grow_from(on_surface)?;
            outlines = fit_outlines(&graph, OUTLINE_FIT * body.size_at(z))?;
            traced = polygons(&outlines, POLYGON_FIT * body.radius);
        }

        let nodes = graph.edges().flat_map(|edge| &edge.nodes);
        Ok(Self {
            patches: nodes.flat_map(|node| node.patches).collect(),
            inertia: Inertia::within(z, outlines.iter().flatten()),
            outlines,
            edge_points: graph.corners.iter().filter_map(EdgePoint::at).collect(),
            moved: None,
        })
    }
}

impl EdgePoint {
    /// `None` at a corner that no edge of the slice leaves.
    fn at(corner: &Corner) -> Option<Self> {
        let mut beside_edges = corner
            .departures
            .iter()
            .flat_map(|departure| [departure.sides.left, departure.sides.right])
            .map(|place| corner.patches[place])
            .filter(|patch| !patch.is_level());
        Some(Self {
            point: corner.point,
            patches: [beside_edges.next()?, beside_edges.next()?],
        })
    }
}

/// The height for one attempt at the slice at `z`, after so many have `failed`.
///
/// It makes one move for each failure, and one more if `z` is at a joint of the blank. It moves
/// toward the middle of the tool, so as to stay within it. The greatest move is 0.02 mm.
fn height_to_trace(body: &Body, z: f64, settings: Settings, failed: usize) -> f64 {
    let mut elements = body.sweep(Source::Blank).outline.elements.iter();
    let at_joint =
        elements.any(|element| (element.ends[0].x - z).abs() < NEAR_JOINT * settings.corner_size);
    let moves = failed + usize::from(at_joint);
    let distance = MOVE * settings.corner_size * moves as f64;

    let [tip, end] = body.blank.z_range();
    let moved = if z > (tip + end) / 2.0 {
        z - distance
    } else {
        z + distance
    };
    moved.clamp(tip, end)
}

/// Points that may lie in a piece of the section.
fn seeds(body: &Body, z: f64, pieces: Pieces) -> Vec<V3> {
    let mut seeds = vec![polar(CORE_SEED_RADIUS * body.radius, CORE_SEED_ANGLE, z)];
    if pieces == Pieces::All {
        for share in SEED_CIRCLES {
            let angles = spaced(0.0, TAU, SEEDS_PER_CIRCLE).skip(1);
            seeds.extend(angles.map(|angle| polar(share * body.radius, angle, z)));
        }
    }
    seeds
}

fn is_well_inside(body: &Body, seed: V3) -> bool {
    let depth = SEED_DEPTH * body.radius;
    seed.xy().norm() < body.blank.radius_at(seed.z)
        && body.index.distance(seed, depth, depth) >= depth
}

/// The first point of the surface, straight out from the axis through a point inside.
fn surface_beyond(body: &Body, inside: V3) -> Option<V3> {
    let outward = inside.xy().normalize().push(0.0);
    let depth_at =
        |way: f64| body.depth(inside + outward * way, EXACT_DEPTH * body.size_at(inside.z));

    // No surface is nearer to a point than its depth, so a step of that length is safe.
    let mut last = Reading {
        x: 0.0,
        value: depth_at(0.0),
    };
    for _ in 0..MOST_STEPS_OUT {
        let way = last.x + last.value.max(SHORTEST_STEP_OUT * body.size_at(inside.z));
        let next = Reading {
            x: way,
            value: depth_at(way),
        };
        if next.value <= 0.0 {
            let found = root_between(last, next, ON_SURFACE, depth_at)?;
            return Some(inside + outward * found);
        }
        last = next;
    }
    None
}

/// Each closed outline of a section's graph, as splines within `tolerance` mm of the nodes.
fn fit_outlines(graph: &Graph, tolerance: f64) -> Result<Vec<Vec<Spline>>, Lost> {
    let mut outlines = Vec::new();
    for steps in graph.loops()? {
        let arcs = steps
            .into_iter()
            .map(|step| graph.edge_of(step).spline(step.direction, tolerance));
        outlines.push(arcs.collect());
    }
    Ok(outlines)
}

fn polygons(outlines: &[Vec<Spline>], tolerance: f64) -> Vec<Vec<V2>> {
    let mut polygons = Vec::new();
    for arcs in outlines {
        let mut polygon = Vec::new();
        for arc in arcs {
            // Each arc starts where the one before it ends.
            let places = arc.divide(tolerance, ANY_CHORD);
            polygon.extend(places[1..].iter().map(|&s| arc.point(s).xy()));
        }
        polygons.push(polygon);
    }
    polygons
}
