//! What each face of the tool is, and the name that an analyst would give it.

use std::fmt;

use super::boundary::BoundaryPoint;
use super::face::Face;
use crate::envelope::Phase;
use crate::ground::{Body, Half, Patch, Source};
use crate::plan::{Role, Surface};

/// A rake face reaches beyond this share of the tool's radius. The bottom of a flute also faces
/// forward, but lies deeper.
const RAKE_REACHES: f64 = 0.9;

/// There its normal is toward the cut by more than this cosine. A heel faces outward or backward.
const RAKE_FACES_FORWARD: f64 = 0.2;

/// A cylinder of the blank that ends within this of the far end, in mm, is the shank.
const AT_FAR_END: f64 = 1e-6;

/// What a face is. It is displayed as the face's name, such as `primary land 2` or `shank`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaceRole {
    /// What is left of the bar.
    Unground(BlankPart),
    /// What a wheel leaves as it moves.
    Ground(Surface),
    /// The part of a flute that the chip runs up, next to the cutting edge.
    Rake(Surface),
    /// The imprint of a wheel where its stroke starts or ends.
    RunOut(Surface),
}

/// A face of the blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlankPart {
    Tip,
    /// The bar's own surface along the flutes.
    Margin,
    /// A cylinder between the flutes and the cone.
    Neck,
    Cone,
    Shank,
    BackEnd,
    /// Where the solid for analysis is cut off at the holder.
    Clamp,
}

impl FaceRole {
    /// `operations` has the surface of each of the body's sweeps.
    pub(super) fn of(face: &Face, body: &Body, operations: &[Surface], left_cut: bool) -> Self {
        let Source::Sweep(index) = face.patch.source else {
            return Self::Unground(BlankPart::of(&face.patch, body));
        };
        let operation = operations[index];

        let mut boundary = face.boundary.iter();
        if matches!(face.patch.phase, Phase::Start | Phase::End) {
            Self::RunOut(operation)
        } else if operation.role == Role::Flute
            && boundary.any(|node| meets_the_chip(node, body.size_at(node.point.z), left_cut))
        {
            Self::Rake(operation)
        } else {
            Self::Ground(operation)
        }
    }

    pub fn is_clamp(self) -> bool {
        self == Self::Unground(BlankPart::Clamp)
    }

    /// Red, green and blue, by the operation that left the face.
    pub fn colour(self) -> [u8; 3] {
        let Some(operation) = self.operation() else {
            return [0xb9, 0xbe, 0xc4];
        };
        match operation.role {
            Role::Flute => [0x56, 0xa5, 0xdc],
            Role::PrimaryLand => [0xf0, 0xc9, 0x3c],
            Role::SecondaryLand => [0x35, 0xb4, 0x8b],
            Role::HeelLand => [0x8a, 0x9a, 0x5b],
            Role::Gash => [0xd5, 0x85, 0xb3],
            Role::EndPrimary => [0xe8, 0x70, 0x2a],
            Role::EndSecondary => [0x8d, 0x7b, 0xd6],
            Role::NosePrimary => [0xe3, 0xa7, 0x2f],
            Role::NoseSecondary => [0x2f, 0x9e, 0x9a],
            Role::EndHeel => [0xa5, 0x8f, 0x6f],
            Role::Serration => [0xc9, 0x48, 0x4d],
        }
    }

    /// The operation that left the face. `None` if it is unground.
    pub fn operation(self) -> Option<Surface> {
        match self {
            Self::Unground(_) => None,
            Self::Ground(surface) | Self::Rake(surface) | Self::RunOut(surface) => Some(surface),
        }
    }
}

impl fmt::Display for FaceRole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Unground(part) => f.write_str(part.name()),
            Self::Ground(surface) => surface.fmt(f),
            Self::Rake(surface) => write!(f, "rake {}", surface.tooth + 1),
            Self::RunOut(surface) => {
                write!(f, "{} run-out {}", surface.role.name(), surface.tooth + 1)
            }
        }
    }
}

/// Whether a point of a flute is near the periphery, and faces the way that the tool turns.
fn meets_the_chip(node: &BoundaryPoint, tool_radius: f64, left_cut: bool) -> bool {
    let hand = if left_cut { -1.0 } else { 1.0 };
    let arm = node.point.xy();
    arm.norm() > RAKE_REACHES * tool_radius
        && hand * arm.perp(&node.inward.xy()) > RAKE_FACES_FORWARD * arm.norm()
}

impl BlankPart {
    fn of(patch: &Patch, body: &Body) -> Self {
        let element = body.element(patch);
        let [_, far_end] = body.blank.z_range();

        // The z of the outward normal. The blank's flats and cylinders have it exactly.
        match element.mid_normal.x {
            -1.0 => Self::Tip,
            1.0 => Self::BackEnd,
            _ if patch.half == Half::Whole => Self::Margin,
            0.0 if element.ends[1].x < far_end - AT_FAR_END => Self::Neck,
            0.0 => Self::Shank,
            _ => Self::Cone,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Tip => "tip",
            Self::Margin => "margin",
            Self::Neck => "neck",
            Self::Cone => "cone",
            Self::Shank => "shank",
            Self::BackEnd => "back end",
            Self::Clamp => "clamp",
        }
    }
}
