//! Filling one face with triangles.
//!
//! The face's boundary is laid out in its chart and given a constrained Delaunay triangulation.
//! Wherever a triangle strays too far from the surface, a point of the surface is added, until none
//! does. The chart is first stretched so that a good triangle is about equilateral in it, however
//! long and thin it is in space.

use std::collections::BTreeSet;

use spade::handles::{DirectedEdgeHandle, FixedVertexHandle};
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::chords::{Chords, Limits};
use crate::ground::DirectedEdge;
use crate::numeric::{V2, V3, sides};
use crate::solid::chart::Chart;
use crate::solid::face::Face;

/// A face that still strays after this many rounds of new points has failed. Each round about
/// halves the chords that stray, so a sound face needs far fewer.
const MOST_ROUNDS: usize = 40;

/// In one round, each cell of a grid takes at most one new point, or a fan of long triangles would
/// fill with them. This is the number of cells along a chord of the ideal length.
const CELLS_PER_CHORD: f64 = 1.5;

/// One face's triangles.
pub struct FaceMesh {
    /// The boundary's vertices, and then the inner ones.
    pub vertices: Vec<Vertex>,
    /// For each vertex of the boundary, its place among the points of the solid's edges.
    pub shared: Vec<usize>,
    /// Places in `vertices`, anticlockwise from outside.
    pub triangles: Vec<[usize; 3]>,
}

/// A point in a face's chart, and in space.
#[derive(Clone, Copy)]
pub struct Vertex {
    pub uv: V2,
    pub point: V3,
}

/// A face's triangulation while it is being refined.
struct Mesher<'a> {
    chart: &'a Chart,
    tolerance: f64,
    /// The stretch of u and of v that makes an ideal chord one unit long.
    scale: V2,
    /// Its vertices have the same places as in `vertices`.
    delaunay: ConstrainedDelaunayTriangulation<Point2<f64>>,
    vertices: Vec<Vertex>,
    /// See [`FaceMesh::shared`].
    shared: Vec<usize>,
    /// For each vertex of the boundary, the edges that it is on. They differ only at a corner.
    on_edges: Vec<[usize; 2]>,
    /// The chords of the boundary, each with the face on its left.
    boundary: Vec<(FixedVertexHandle, FixedVertexHandle)>,
}

impl FaceMesh {
    /// `None` if the boundary's chords cross or touch, or if the refinement does not end.
    pub fn of(face: &Face, chords: &Chords, limits: Limits) -> Option<Self> {
        let mut mesher = Mesher::new(&face.chart, limits);
        for steps in &face.loops {
            mesher.add_loop(steps, chords)?;
        }
        mesher.constrain_boundary()?;

        for _ in 0..MOST_ROUNDS {
            let triangles = mesher.triangles_inside()?;
            let wanted: Vec<V2> = triangles
                .iter()
                .filter_map(|triangle| mesher.place_to_split(triangle))
                .collect();

            if wanted.is_empty() {
                return Some(Self {
                    vertices: mesher.vertices,
                    shared: mesher.shared,
                    triangles,
                });
            }
            mesher.add_inner_points(wanted)?;
        }
        None
    }
}

impl<'a> Mesher<'a> {
    fn new(chart: &'a Chart, limits: Limits) -> Self {
        Self {
            chart,
            tolerance: limits.tolerance,
            scale: chart.chord_density(limits.tolerance, limits.longest),
            delaunay: ConstrainedDelaunayTriangulation::new(),
            vertices: Vec::new(),
            shared: Vec::new(),
            on_edges: Vec::new(),
            boundary: Vec::new(),
        }
    }

    /// Adds a vertex. `None` if one is there already.
    fn insert(&mut self, vertex: Vertex) -> Option<FixedVertexHandle> {
        let stretched = Point2::new(vertex.uv.x * self.scale.x, vertex.uv.y * self.scale.y);
        let handle = self
            .delaunay
            .insert(spade::mitigate_underflow(stretched))
            .ok()?;

        let is_new = handle.index() == self.vertices.len();
        self.vertices.push(vertex);
        is_new.then_some(handle)
    }

    /// Adds the points round one loop of the face.
    fn add_loop(&mut self, steps: &[DirectedEdge], chords: &Chords) -> Option<()> {
        let mut handles = Vec::new();
        for (step, next) in sides(steps) {
            // The first point of each edge is the last of the one before.
            let chain = chords.along(step);
            for (count, &place) in chain.iter().enumerate().skip(1) {
                let point = chords.points[place];
                let uv = self.chart.locate(point);
                handles.push(self.insert(Vertex { uv, point })?);

                let at_corner = count + 1 == chain.len();
                let other_edge = if at_corner { next.edge } else { step.edge };
                self.shared.push(place);
                self.on_edges.push([step.edge, other_edge]);
            }
        }
        self.boundary.extend(sides(&handles));
        Some(())
    }

    /// Makes each chord of the boundary a side of the triangulation. `None` if one crosses another,
    /// or passes through a vertex.
    fn constrain_boundary(&mut self) -> Option<()> {
        for &(from, to) in &self.boundary {
            if self.delaunay.try_add_constraint(from, to).len() != 1 {
                return None;
            }
        }
        Some(())
    }

    /// The triangles on the left of the boundary. `None` if the boundary does not fence them in.
    fn triangles_inside(&self) -> Option<Vec<[usize; 3]>> {
        let fence: Vec<_> = self
            .boundary
            .iter()
            .map(|&(from, to)| self.delaunay.get_edge_from_neighbors(from, to))
            .collect::<Option<_>>()?;
        fenced_triangles(&self.delaunay, &fence)
    }

    /// Where a triangle needs a new point, if it does: on a side, or else in its middle.
    fn place_to_split(&self, triangle: &[usize; 3]) -> Option<V2> {
        for (a, b) in sides(triangle) {
            // Two triangles share each inner side, and only one of them looks at it.
            if a < b && !self.is_on_boundary(a, b) {
                let middle = self.middle_of(&[a, b]);
                if self.strays(middle) || self.is_shortcut(a, b) {
                    return Some(middle.uv);
                }
            }
        }

        let middle = self.middle_of(triangle);
        self.strays(middle).then_some(middle.uv)
    }

    fn is_on_boundary(&self, a: usize, b: usize) -> bool {
        let [from, to] = [a, b].map(FixedVertexHandle::from_index);
        self.delaunay.exists_constraint(from, to)
    }

    /// Whether two vertices are on the same edge of the solid. The face on that edge's other side
    /// could join them too, and four triangles would then share one side.
    fn is_shortcut(&self, a: usize, b: usize) -> bool {
        match (self.on_edges.get(a), self.on_edges.get(b)) {
            (Some(of_a), Some(of_b)) => of_a.iter().any(|edge| of_b.contains(edge)),
            _ => false,
        }
    }

    /// The mean of some vertices. Its point is on their chord or triangle, not on the surface.
    fn middle_of(&self, places: &[usize]) -> Vertex {
        let mut uv = V2::zeros();
        let mut point = V3::zeros();
        for &place in places {
            uv += self.vertices[place].uv;
            point += self.vertices[place].point;
        }

        let count = places.len() as f64;
        Vertex {
            uv: uv / count,
            point: point / count,
        }
    }

    fn strays(&self, middle: Vertex) -> bool {
        self.chart.gap(middle.uv, middle.point) > self.tolerance
    }

    /// Adds points of the surface at these places, but only the first in each cell.
    fn add_inner_points(&mut self, wanted: Vec<V2>) -> Option<()> {
        let mut filled = BTreeSet::new();
        for uv in wanted {
            let in_cells = uv.component_mul(&self.scale) * CELLS_PER_CHORD;
            let cell = [in_cells.x.floor() as i64, in_cells.y.floor() as i64];
            if filled.insert(cell) {
                let point = self.chart.at(uv).point;
                self.insert(Vertex { uv, point })?;
            }
        }
        Some(())
    }
}

/// The triangles on the left of a closed fence of sides. `None` if it does not hold them in.
pub fn fenced_triangles(
    delaunay: &ConstrainedDelaunayTriangulation<Point2<f64>>,
    fence: &[DirectedEdgeHandle<Point2<f64>, (), CdtEdge<()>, ()>],
) -> Option<Vec<[usize; 3]>> {
    // Flood inward from the fence, never crossing it.
    let mut pending: Vec<_> = fence.iter().map(|chord| chord.face()).collect();
    let mut seen = vec![false; delaunay.num_all_faces()];
    let mut triangles = Vec::new();
    while let Some(triangle) = pending.pop() {
        if seen[triangle.index()] {
            continue;
        }
        seen[triangle.index()] = true;

        let triangle = triangle.as_inner()?;
        triangles.push(triangle.vertices().map(|vertex| vertex.index()));
        for side in triangle.adjacent_edges() {
            if !side.is_constraint_edge() {
                pending.push(side.rev().face());
            }
        }
    }

    let leaked = fence.iter().any(|chord| seen[chord.rev().face().index()]);
    (!leaked).then_some(triangles)
}
