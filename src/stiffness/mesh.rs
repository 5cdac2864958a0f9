//! A cross-section as six-node triangles.
//!
//! The outline is thinned to a polygon, and its inside is filled by a Delaunay triangulation. The
//! mesh can be coarse: every result is a ratio to beam theory on the same polygon, so the area that
//! the chords cut off hardly matters.

use std::collections::BTreeMap;

use spade::{
    AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation,
};

use super::cholesky::Pattern;
use super::element::{self, GaussPoint, NODES};
use crate::numeric::{V2, greatest, least_by, sides, spaced, thinned};

// These set the fineness of the mesh together. A finer one takes longer to solve, and a coarser one
// cannot follow the warping of a tooth, so that the section comes out too stiff.

/// How far the polygon may stray from the outline, as a share of the radius.
const CHORD_ERROR: f64 = 0.002;
/// Corners nearer than this share of the radius are merged, as each short side breeds triangles.
const SHORTEST_SIDE: f64 = 0.02;
/// Sides longer than this share of the radius are divided.
const LONGEST_SIDE: f64 = 0.35;
/// A corner that turns inward by more than this, in radians, is a groove. The pieces beside it are
/// this share of the radius long.
const GROOVE_TURN: f64 = 0.4;
const BESIDE_GROOVE: f64 = 0.03;
/// A side gets no such piece if that would be more than this share of it.
const MOST_OF_A_SIDE: f64 = 0.35;
/// The greatest area of a triangle, as a share of the radius squared.
const GREATEST_AREA: f64 = 0.06;
/// A triangle with a sharper corner than this, in degrees, is refined.
const SHARPEST_ANGLE: f64 = 15.0;
/// Refinement stops after adding this many vertices, which bounds the time that a section takes.
const MOST_ADDED_VERTICES: usize = 150;

/// The polygon starts at the outline's farthest point. Equal teeth tie for that, so the distance
/// is biased by this share, which is far above rounding and far below the depth of a flute.
const TIE_BIAS: f64 = 1e-4;
/// The direction of that bias, which is no axis of symmetry of a usual tool.
const TIE_DIRECTION: V2 = V2::new(0.8, 0.6);

type Delaunay = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// The numbers of a triangle's nodes, in the order of [`NODES`].
pub type Triangle = [usize; NODES];

/// Names a node by the two vertices that it lies midway between, the lower first. A corner names
/// its own vertex twice. Triangles that share a node give it the same key.
type NodeKey = [usize; 2];

pub struct Mesh {
    /// In mm from the tool's axis.
    pub nodes: Vec<V2>,
    pub triangles: Vec<Triangle>,
    /// The sides round the rim in order, each as its triangle and its two ends.
    pub rim: Vec<(Triangle, [GaussPoint; 2])>,
    pub pattern: Pattern,
    /// Those of each triangle.
    gauss_points: Vec<Vec<GaussPoint>>,
}

impl Mesh {
    /// Meshes the inside of a closed outline, in mm about the tool's axis. Returns `None` if the
    /// thinned outline crosses itself.
    pub fn of(outline: &[V2]) -> Option<Self> {
        let radius = greatest(outline.iter().map(V2::norm));
        let corners = coarse_polygon(outline, radius)?;
        let triangulation = rim_triangulation(&corners, radius)?;
        Self::from_triangles(&fill(triangulation, radius))
    }

    /// Adds a node in the middle of every side, and numbers all the nodes.
    fn from_triangles(plain_triangles: &[[Vertex; 3]]) -> Option<Self> {
        /// The two corners that each node lies midway between.
        const BETWEEN: [[usize; 2]; NODES] = [[0, 0], [1, 1], [2, 2], [0, 1], [1, 2], [2, 0]];

        let mut nodes = Vec::new();
        let mut numbers: BTreeMap<NodeKey, usize> = BTreeMap::new();
        let mut triangles = Vec::new();
        for corners in plain_triangles {
            let mut triangle = Triangle::default();
            for (node, ends) in triangle.iter_mut().zip(BETWEEN) {
                let [a, b] = ends.map(|corner| corners[corner]);
                let key = [a.index.min(b.index), a.index.max(b.index)];
                *node = *numbers.entry(key).or_insert_with(|| {
                    nodes.push((a.at + b.at) / 2.0);
                    nodes.len() - 1
                });
            }
            triangles.push(triangle);
        }

        let points_of =
            |corners: &[Vertex; 3]| element::gauss_points(corners.map(|own| own.at)).collect();
        Some(Self {
            rim: rim(&nodes, &triangles),
            pattern: Pattern::of(nodes.len(), &triangles)?,
            nodes,
            triangles,
            gauss_points: plain_triangles.iter().map(points_of).collect(),
        })
    }

    /// Each triangle with its Gauss points.
    pub fn elements(&self) -> impl Iterator<Item = (&Triangle, &[GaussPoint])> {
        self.triangles
            .iter()
            .zip(self.gauss_points.iter().map(Vec::as_slice))
    }

    /// Every Gauss point of the section with its triangle, always in the same order.
    pub fn gauss_points(&self) -> impl Iterator<Item = (&Triangle, &GaussPoint)> {
        let elements = self.elements();
        elements.flat_map(|(triangle, points)| points.iter().map(move |point| (triangle, point)))
    }
}

fn rim(nodes: &[V2], triangles: &[Triangle]) -> Vec<(Triangle, [GaussPoint; 2])> {
    let mut uses = vec![0; nodes.len()];
    for &middle in triangles.iter().flat_map(|triangle| &triangle[3..]) {
        uses[middle] += 1;
    }

    let mut by_start = BTreeMap::new();
    for triangle in triangles {
        for side in (0..3).filter(|side| uses[triangle[3 + side]] == 1) {
            by_start.insert(triangle[side], (triangle, side));
        }
    }

    let mut rim = Vec::new();
    let mut next = by_start.pop_first().map(|(_, first)| first);
    while let Some((triangle, side)) = next {
        let corners = [0, 1, 2].map(|corner| nodes[triangle[corner]]);
        let at_corner = |corner: usize| {
            let shares = std::array::from_fn(|own| f64::from(own == corner % 3));
            element::point_at(corners, shares, 0.0)
        };
        rim.push((*triangle, [side, side + 1].map(at_corner)));
        next = by_start.remove(&triangle[(side + 1) % 3]);
    }
    rim
}

/// A vertex of the triangulation.
#[derive(Clone, Copy)]
struct Vertex {
    index: usize,
    at: V2,
}

/// The corners of a polygon that follows the outline.
fn coarse_polygon(outline: &[V2], radius: f64) -> Option<Vec<V2>> {
    let start = least_by(0..outline.len(), |&i| {
        -outline[i].norm() - TIE_BIAS * outline[i].dot(&TIE_DIRECTION)
    })?;
    let ring = [&outline[start..], &outline[..=start]].concat();

    // Thinning needs two distinct ends, so the ring is thinned in halves.
    let middle = ring.len() / 2;
    let first_half = thinned(&ring[..=middle], CHORD_ERROR * radius);
    let second_half = thinned(&ring[middle..], CHORD_ERROR * radius);

    let mut corners = [&first_half[1..], &second_half[1..]].concat();
    corners.dedup_by(|next, kept| (*next - *kept).norm() < SHORTEST_SIDE * radius);
    Some(corners)
}

/// A triangulation that has the polygon's sides as edges, or `None` if they cross.
fn rim_triangulation(corners: &[V2], radius: f64) -> Option<Delaunay> {
    let mut triangulation = Delaunay::new();
    let mut rim = Vec::new();
    for (index, (from, to)) in sides(corners).enumerate() {
        let is_groove = [index, index + 1].map(|own| turn_at(corners, own) < -GROOVE_TURN);
        for share in division((to - from).norm() / radius, is_groove) {
            let at = from.lerp(&to, share);
            let point = spade::mitigate_underflow(Point2::new(at.x, at.y));
            rim.push(triangulation.insert(point).ok()?);
        }
    }

    for (from, to) in sides(&rim) {
        if triangulation.try_add_constraint(from, to).is_empty() {
            return None;
        }
    }
    Some(triangulation)
}

/// How far a polygon turns to the left at a corner, in radians.
fn turn_at(corners: &[V2], index: usize) -> f64 {
    let count = corners.len();
    let [before, here, after] = [count - 1, 0, 1].map(|step| corners[(index + step) % count]);
    (here - before)
        .perp(&(after - here))
        .atan2((here - before).dot(&(after - here)))
}

/// The shares of a side at which it is divided, with its end. Its length is in radii, and a piece
/// is short at an end that lies in a groove, where the stress changes quickly.
fn division(length: f64, is_groove: [bool; 2]) -> Vec<f64> {
    let short = BESIDE_GROOVE / length;
    let [start, end] = is_groove.map(|own| {
        if own && short < MOST_OF_A_SIDE {
            short
        } else {
            0.0
        }
    });
    let pieces = ((1.0 - start - end) * length / LONGEST_SIDE).ceil() as usize;

    let mut shares: Vec<f64> = spaced(start, 1.0 - end, pieces)
        .filter(|&share| share > 0.0)
        .collect();
    shares.extend((end > 0.0).then_some(1.0));
    shares
}

/// Refines the triangulation, and returns the triangles that lie inside its rim.
fn fill(mut triangulation: Delaunay, radius: f64) -> Vec<[Vertex; 3]> {
    let limits = RefinementParameters::new()
        .with_angle_limit(AngleLimit::from_deg(SHARPEST_ANGLE))
        .with_max_allowed_area(GREATEST_AREA * radius * radius)
        .with_max_additional_vertices(MOST_ADDED_VERTICES)
        .exclude_outer_faces(true);
    let outside = triangulation.refine(limits).excluded_faces;

    let mut triangles = Vec::new();
    for face in triangulation.inner_faces() {
        if !outside.contains(&face.fix()) {
            triangles.push(face.vertices().map(|vertex| Vertex {
                index: vertex.index(),
                at: V2::new(vertex.position().x, vertex.position().y),
            }));
        }
    }
    triangles
}
