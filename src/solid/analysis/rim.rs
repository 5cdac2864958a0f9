//! An edge while the solid is simplified, and where it goes when it is merged with another.

use nalgebra::Matrix3;

use super::polyline::{Place, Polyline};
use crate::numeric::spline::Spline;
use crate::numeric::{V2, V3};
use crate::plan::Role;
use crate::solid::chart::Chart;
use crate::solid::role::{BlankPart, FaceRole};

/// How strongly a merged point is drawn to the middle of its sources, beside the pull of one face.
/// Faces that meet at 30° or more then fix the point, and nearly parallel ones cannot send it far.
const PULL_TO_MIDDLE: f64 = 0.08;

/// Where an edge lies on one of the exact solid's faces.
#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub uv: V2,
    pub point: V3,
    /// A unit vector.
    pub outward: V3,
}

/// One point of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub point: V3,
    /// On the face to the left, and on that to the right. They part when a strip is taken out.
    pub anchors: [Anchor; 2],
}

/// Which of two edges stays in place when they are merged: the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Ordinary,
    Cutting,
    Clamp,
}

pub struct Rim {
    /// As the edge would run if its corners had not moved.
    pub samples: Vec<Sample>,
    /// One point for each sample, drawn aside near the ends so as to meet the corners.
    pub shape: Polyline,
    pub rank: Rank,
    /// The exact solid's curve, for as long as the samples are all of it.
    pub exact: Option<Spline>,
}

impl Anchor {
    pub fn on(chart: &Chart, uv: V2) -> Self {
        let here = chart.at(uv);
        Self {
            uv,
            point: here.point,
            outward: here.outward().normalize(),
        }
    }

    fn lerp(&self, other: &Self, share: f64) -> Self {
        Self {
            uv: self.uv.lerp(&other.uv, share),
            point: self.point.lerp(&other.point, share),
            outward: self.outward.lerp(&other.outward, share).normalize(),
        }
    }
}

impl Sample {
    /// The same point, to one who travels the other way.
    pub fn reversed(self) -> Self {
        let [left, right] = self.anchors;
        Self {
            anchors: [right, left],
            ..self
        }
    }

    pub fn between(samples: &[Self], Place { index, share }: Place) -> Self {
        let [from, to] = [samples[index], samples[index + 1]];
        Self {
            point: from.point.lerp(&to.point, share),
            anchors: [0, 1].map(|side| from.anchors[side].lerp(&to.anchors[side], share)),
        }
    }
}

impl Rank {
    /// An edge cuts if it is a ridge between a face that the chip runs up and a first land.
    pub fn of(roles: [FaceRole; 2], samples: &[Sample]) -> Self {
        let takes_chip = |role: FaceRole| match role {
            FaceRole::Rake(_) => true,
            FaceRole::Ground(surface) => surface.role == Role::Gash,
            _ => false,
        };
        let is_first_land = |role: FaceRole| match role {
            FaceRole::Unground(part) => part == BlankPart::Margin,
            FaceRole::Ground(surface) => matches!(
                surface.role,
                Role::PrimaryLand | Role::NosePrimary | Role::EndPrimary
            ),
            _ => false,
        };

        let middle = (samples.len() - 1) / 2;
        let [left, right] = samples[middle].anchors;
        let ahead = samples[middle + 1].point - samples[middle].point;
        let is_ridge = left.outward.cross(&right.outward).dot(&ahead) > 0.0;

        if is_ridge && roles.into_iter().any(takes_chip) && roles.into_iter().any(is_first_land) {
            Self::Cutting
        } else {
            Self::Ordinary
        }
    }
}

impl Rim {
    pub fn new(samples: Vec<Sample>, rank: Rank) -> Self {
        Self {
            shape: Polyline::new(samples.iter().map(|sample| sample.point).collect()),
            samples,
            rank,
            exact: None,
        }
    }

    /// Its points at which its faces meet in a sharp inner corner.
    pub fn groove_points(&self) -> impl Iterator<Item = V3> {
        /// Faces that turn by less than this, in radians, raise the stress little.
        const LEAST_TURN: f64 = 0.35;

        let chords = self.samples.iter().zip(self.shape.points.windows(2));
        chords.filter_map(|(sample, chord)| {
            let [left, right] = sample.anchors.map(|anchor| anchor.outward);
            let is_hollow = left.cross(&right).dot(&(chord[1] - chord[0])) < 0.0;
            (is_hollow && left.angle(&right) > LEAST_TURN).then_some(chord[0])
        })
    }

    /// Draws the two ends to these corners. Each shift fades out smoothly over `fade` mm or more.
    pub fn draw_to(&mut self, corners: [V3; 2], fade: f64) {
        /// A shift fades over at least this many times its size, which bounds the slope it adds.
        const FADE_PER_SHIFT: f64 = 4.0;

        let plain = Polyline::new(self.samples.iter().map(|sample| sample.point).collect());
        let length = plain.length().max(f64::MIN_POSITIVE);
        let faded = |shift: V3, distance: f64| {
            let fade = fade.max(FADE_PER_SHIFT * shift.norm());
            // On an edge shorter than the fade, the parabola turns into a straight line.
            let left = (1.0 - distance / fade.min(length)).max(0.0);
            shift * left * (1.0 - distance / fade)
        };

        let at_start = corners[0] - plain.start();
        let at_end = corners[1] - plain.end();
        let drawn = plain.points.iter().zip(&plain.distances);
        let drawn = drawn.map(|(point, &s)| point + faded(at_start, s) + faded(at_end, length - s));
        self.shape = Polyline::new(drawn.collect());
    }
}

/// The point that stands for several, each with the rank of its edge.
///
/// The highest ranks keep their place. Ordinary edges meet where their faces would if they ran on,
/// so that a wheel's corner radius gives way to a sharp corner.
pub fn merged_point(sources: &[(Rank, Sample)]) -> V3 {
    let highest = sources.iter().map(|(rank, _)| *rank).max();
    let leading = || sources.iter().filter(|(rank, _)| Some(*rank) == highest);
    let count = leading().count() as f64;
    let middle = leading().map(|(_, sample)| sample.point).sum::<V3>() / count;
    if highest != Some(Rank::Ordinary) {
        return middle;
    }

    // Least squares on the distances to the faces' tangent planes.
    let mut matrix = Matrix3::identity() * (PULL_TO_MIDDLE * count / 2.0);
    let mut pull = V3::zeros();
    for anchor in sources.iter().flat_map(|(_, sample)| sample.anchors) {
        matrix += anchor.outward * anchor.outward.transpose();
        pull += anchor.outward * anchor.outward.dot(&(anchor.point - middle));
    }
    middle + matrix.try_inverse().unwrap_or_default() * pull
}
