//! Taking out tiny three-sided faces that are too thin for another program to tell their sides apart.

use super::face::Face;
use super::fitted_edge::FittedEdge;
use super::tolerances::{FIT, STUB};
use crate::numeric::{V3, greatest_by};

/// A sliver is no longer than this, in mm, so that its sides are as good as straight.
const LONGEST: f64 = 5.0 * STUB;
/// It is thinner than this, in mm. A reader that joins points within a few times the fit finds that
/// the sides of such a face cross, and repairs it.
const THINNEST: f64 = 15.0 * FIT;

/// Gives each sliver to the face across its longest side, which takes the other two in its place.
pub fn dissolve_slivers(corners: &[V3], edges: &mut [Option<FittedEdge>], faces: &mut Vec<Face>) {
    for index in (0..faces.len()).rev() {
        let Some(place) = longest_side_of_sliver(&faces[index], corners, edges) else {
            continue;
        };
        let mut sides = faces[index].loops[0].clone();
        sides.rotate_left(place);
        let longest = sides.remove(0).edge;

        // A neighbour that has one of the other sides already would run along it both ways.
        let shares =
            |face: &Face, edge: usize| face.loops.iter().flatten().any(|step| step.edge == edge);
        let is_across = |other: &usize| *other != index && shares(&faces[*other], longest);
        let Some(neighbour) = (0..faces.len()).find(is_across) else {
            continue;
        };
        if sides
            .iter()
            .any(|side| shares(&faces[neighbour], side.edge))
        {
            continue;
        }

        // The neighbour runs the longest side the other way, as the other two do together.
        for steps in &mut faces[neighbour].loops {
            if let Some(at) = steps.iter().position(|step| step.edge == longest) {
                steps.splice(at..=at, sides.iter().copied());
            }
        }
        edges[longest] = None;
        faces.remove(index);
    }
}

/// The place in its loop of a face's longest side, if the face is a sliver.
fn longest_side_of_sliver(
    face: &Face,
    corners: &[V3],
    edges: &[Option<FittedEdge>],
) -> Option<usize> {
    let [steps] = &face.loops[..] else {
        return None;
    };
    let [first, second, third] = steps[..] else {
        return None;
    };
    let side = |edge: usize| edges[edge].as_ref();
    let sides = [side(first.edge)?, side(second.edge)?, side(third.edge)?];

    let longest = greatest_by(0..sides.len(), |&place| sides[place].length())?;
    let [one, other] = [sides[0], sides[1]].map(|side| corners[side.to] - corners[side.from]);
    let length = sides[longest].length();
    let thickness = one.cross(&other).norm() / length;
    (length < LONGEST && thickness < THINNEST).then_some(longest)
}
