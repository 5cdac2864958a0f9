//! The lines that are seen of a solid from one direction, found from its mesh.
//!
//! A side of a triangle is drawn if it lies between two faces, or on a silhouette, where the
//! surface turns away from the viewer. Those sides are joined into chains, and each chain is cut
//! where it goes behind the solid.

use std::collections::{BTreeMap, BTreeSet};

use super::occlusion::Occluders;
use crate::numeric::{V2, V3, border, spaced};
use crate::solid::{FaceRole, Solid};

/// Two faces of one wheel or of the bar meet smoothly if their triangles differ by less than this
/// in the mean, in degrees, and then no line is drawn. Triangles of one surface differ by up to 5°,
/// and the cone to the shank must still show its 15°.
const SMOOTH_DEGREES: f64 = 10.0;

// These are shares of the tool's radius.

/// A line is brought this far toward the viewer, so that its own triangles do not hide it.
const LIFT: f64 = 1e-3;
/// A line is looked at in steps of this length. A shorter hidden stretch may be missed.
const STEP: f64 = 0.04;
/// How closely the place is found at which a line goes out of sight.
const VANISHING_TOLERANCE: f64 = 1e-3;

/// No side takes more steps. The long sides of a micro tool's shank would take thousands.
const MOST_STEPS: usize = 12;

/// A triangle is seen edge on if its normal is within this of the picture's plane, in radians. It
/// covers nothing, and its depth would be all rounding.
const EDGE_ON: f64 = 1e-7;

/// The mesh of a solid, with what each view needs to know of its triangles' sides.
pub struct Wireframe {
    points: Vec<V3>,
    triangles: Vec<[usize; 3]>,
    /// The outward unit normal of each triangle.
    normals: Vec<V3>,
    sides: Vec<Side>,
}

/// The side that two triangles share.
struct Side {
    ends: [usize; 2],
    triangles: [usize; 2],
    /// Whether it is part of an edge of the solid that a drawing shows.
    is_edge: bool,
}

/// How the tool is looked at.
pub struct Sight {
    /// Turns a point or a normal into the view's frame: x to the right, y up, z to the viewer.
    pub project: fn(V3) -> V3,
    /// Only what starts below this height on the tool is drawn.
    pub below_z: f64,
    /// The radius of the tool, mm.
    pub radius: f64,
}

impl Wireframe {
    pub fn of(solid: &Solid) -> Self {
        let points = Vec::from_iter(solid.mesh.points().into_iter().map(V3::from));
        let corners = Vec::from_iter(solid.mesh.corners());
        let triangles = corners.as_chunks::<3>().0.to_vec();
        let normal = |triangle: &[usize; 3]| {
            let [a, b, c] = triangle.map(|corner| points[corner]);
            (b - a)
                .cross(&(c - a))
                .try_normalize(0.0)
                .unwrap_or_default()
        };

        let mut wireframe = Self {
            normals: triangles.iter().map(normal).collect(),
            sides: shared_sides(&triangles, points.len()),
            points,
            triangles,
        };
        wireframe.mark_edges(solid);
        wireframe
    }

    /// The greatest height of the mesh.
    pub fn top(&self) -> f64 {
        self.points.iter().fold(0.0, |top, point| point.z.max(top))
    }

    fn mark_edges(&mut self, solid: &Solid) {
        let sizes = solid.mesh.face_sizes.iter().enumerate();
        let faces = Vec::from_iter(sizes.flat_map(|(face, &size)| std::iter::repeat_n(face, size)));

        let mut borders: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
        for (index, side) in self.sides.iter().enumerate() {
            let [one, other] = side.triangles.map(|triangle| faces[triangle]);
            if one != other {
                let pair = [one.min(other), one.max(other)];
                borders.entry(pair).or_default().push(index);
            }
        }

        for (pair, sides) in borders {
            let [one, other] = pair.map(|face| solid.face_roles[face]);
            let is_one_surface = one == other
                || (!matches!(one, FaceRole::Unground(_)) && one.operation() == other.operation());
            let is_edge = !(is_one_surface && self.is_smooth(&sides));
            for index in sides {
                self.sides[index].is_edge = is_edge;
            }
        }
    }

    fn is_smooth(&self, border: &[usize]) -> bool {
        let excess = |&index: &usize| {
            let side = &self.sides[index];
            let [from, to] = side.ends.map(|end| self.points[end]);
            let [one, other] = side.triangles.map(|triangle| self.normals[triangle]);
            (to - from).norm() * (one.angle(&other).to_degrees() - SMOOTH_DEGREES)
        };
        border.iter().map(excess).sum::<f64>() < 0.0
    }

    /// The visible lines, in the view's x and y.
    pub fn seen(&self, sight: &Sight) -> Vec<Vec<V2>> {
        let points = Vec::from_iter(self.points.iter().copied().map(sight.project));
        let faces_viewer = |&normal: &V3| (sight.project)(normal).z > EDGE_ON;
        let is_front = Vec::from_iter(self.normals.iter().map(faces_viewer));
        let is_shown =
            |corners: &[usize]| corners.iter().any(|&i| self.points[i].z < sight.below_z);

        let lines = self.sides.iter().filter(|side| {
            let [one, other] = side.triangles.map(|triangle| is_front[triangle]);
            (one != other || (one && side.is_edge)) && is_shown(&side.ends)
        });
        let chains = chains(lines.map(|side| side.ends));

        let triangles = self.triangles.iter().zip(&is_front);
        let front = triangles.filter(|&(triangle, &is_front)| is_front && is_shown(triangle));
        let occluders = Occluders::new(&points, front.map(|(&own, _)| own).collect());

        let mut runs = Vec::new();
        for chain in chains {
            let chain = Vec::from_iter(chain.into_iter().map(|corner| points[corner]));
            runs.extend(visible_runs(&chain, &occluders, sight.radius));
        }
        runs
    }
}

/// Pairs the triangles of a closed mesh. Each side is run once from its lower end, and once back.
fn shared_sides(triangles: &[[usize; 3]], point_count: usize) -> Vec<Side> {
    const NONE: usize = usize::MAX;
    let runs = || {
        let numbered = triangles.iter().enumerate();
        numbered.flat_map(|(i, &[a, b, c])| [(i, a, b), (i, b, c), (i, c, a)])
    };

    // The sides from each point are a linked list, so that finding one takes only a few steps.
    let mut sides = Vec::new();
    let mut latest_from = vec![NONE; point_count];
    let mut earlier = Vec::new();
    for (triangle, from, to) in runs().filter(|(_, from, to)| from < to) {
        earlier.push(std::mem::replace(&mut latest_from[from], sides.len()));
        sides.push(Side {
            ends: [from, to],
            triangles: [triangle; 2],
            is_edge: false,
        });
    }

    for (triangle, from, to) in runs().filter(|(_, from, to)| from > to) {
        let mut index = latest_from[to];
        while index != NONE && sides[index].ends[1] != from {
            index = earlier[index];
        }
        if let Some(side) = sides.get_mut(index) {
            side.triangles[1] = triangle;
        }
    }
    sides
}

/// Joins lines, given by their ends, into chains that use each once.
fn chains(lines: impl Iterator<Item = [usize; 2]>) -> Vec<Vec<usize>> {
    let mut unused = BTreeSet::from_iter(lines.flat_map(|[a, b]| [[a, b], [b, a]]));
    let mut chains = Vec::new();
    while let Some(&[start, _]) = unused.first() {
        let mut chain = vec![start];
        // It grows from one end, and then from the other.
        for _ in 0..2 {
            let mut last = start;
            while let Some(&[_, next]) = unused.range([last, 0]..[last + 1, 0]).next() {
                unused.remove(&[last, next]);
                unused.remove(&[next, last]);
                chain.push(next);
                last = next;
            }
            chain.reverse();
        }
        chains.push(chain);
    }
    chains
}

/// The stretches of a chain that nothing hides.
fn visible_runs(chain: &[V3], occluders: &Occluders, radius: f64) -> Vec<Vec<V2>> {
    let is_seen = |point: V3| !occluders.hide(point + V3::z() * LIFT * radius);

    let mut runs = Vec::new();
    let mut was_seen = is_seen(chain[0]);
    let mut run = Vec::from_iter(was_seen.then(|| chain[0].xy()));
    for pair in chain.windows(2) {
        let at = |share: f64| pair[0].lerp(&pair[1], share);
        let length = (pair[1] - pair[0]).xy().norm();
        let steps = ((length / (STEP * radius)).ceil() as usize).clamp(1, MOST_STEPS);

        for (before, share) in spaced(0.0, 1.0, steps).zip(spaced(0.0, 1.0, steps).skip(1)) {
            if is_seen(at(share)) == was_seen {
                continue;
            }
            let (seen, hidden) = if was_seen {
                (before, share)
            } else {
                (share, before)
            };
            let tolerance = VANISHING_TOLERANCE * radius / length;
            run.push(at(border(seen, hidden, tolerance, |own| is_seen(at(own)))).xy());
            if was_seen {
                runs.push(std::mem::take(&mut run));
            }
            was_seen = !was_seen;
        }
        if was_seen {
            run.push(pair[1].xy());
        }
    }
    runs.extend(was_seen.then_some(run));
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_cut_where_it_passes_behind_a_triangle() {
        let points = [[1.0, -1.0, 1.0], [3.0, -1.0, 1.0], [2.0, 1.0, 1.0]].map(V3::from);
        let occluders = Occluders::new(&points, vec![[0, 1, 2]]);
        let runs = visible_runs(&[V3::zeros(), 4.0 * V3::x()], &occluders, 1.0);

        assert_eq!(runs.len(), 2);
        for (point, x) in runs.concat().into_iter().zip([0.0, 1.5, 2.5, 4.0]) {
            assert!((point.x - x).abs() <= VANISHING_TOLERANCE, "{point}");
        }
    }

    #[test]
    fn lines_join_into_one_chain_from_its_middle() {
        let chain = chains([[0, 2], [3, 1], [0, 1]].into_iter());
        assert_eq!(chain, [[2, 0, 1, 3]]);
    }
}
