//! One grinding operation: the surface that it makes, its wheel, and the wheel's motion.

use std::f64::consts::PI;
use std::fmt;
use std::sync::Arc;

use crate::design::Duty;
use crate::envelope::{Motion, Station, Sweep};
use crate::numeric::{V3, turned};
use crate::wheel::Wheel;

/// What a ground surface does for its tooth. Surfaces are ground in this order, except where
/// another order saves a wheel change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    /// The groove ahead of a side edge, with the edge's rake face.
    Flute,
    /// The notch ahead of an end edge, with that edge's rake face.
    Gash,
    /// A third, steeper land, which clears what the secondary land leaves of the tooth's back.
    HeelLand,
    /// The land behind the primary one.
    SecondaryLand,
    /// The narrow land just behind a side edge.
    PrimaryLand,
    /// The land behind the primary one, round a nose.
    NoseSecondary,
    /// The narrow land just behind the edge of a nose.
    NosePrimary,
    /// One groove across a side edge.
    Serration,
    /// The flat behind the end's primary relief.
    EndSecondary,
    /// The narrow flat just behind an end edge.
    EndPrimary,
    /// A flat that takes down what would rub on an end or a nose.
    EndHeel,
}

/// A family of roles, as an NC program's operation comments name them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A flute.
    Flute,
    /// Any land on the side or round a nose, and any flat on a heel.
    Relief,
    /// A gash.
    Gash,
    /// Either relief on the end.
    End,
    /// A serration's groove.
    Serration,
}

/// One ground surface of one tooth. It displays as its name, such as "primary land 2".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Surface {
    pub role: Role,
    /// Counted from 0, although names count from 1.
    pub tooth: usize,
}

/// A wheel and its motion in the tool frame.
#[derive(Clone, Debug)]
pub struct Operation {
    /// The surface that it grinds.
    pub role: Role,
    /// The tooth that the surface belongs to, counted from 0.
    pub tooth: usize,
    pub wheel: Wheel,
    /// The finishing pass. In a finished plan an even stroke starts clear of the blank. A curved
    /// path starts with its contact ahead of the tip, and the wheel sinks to there along `lift`.
    pub motion: Motion,
    /// The way out of the cut: a unit vector in the wheel's own plane, before the station's turn.
    /// It is given halfway along the motion, and swivels with the wheel.
    /// A pass that is shifted this way removes nothing that the finishing pass leaves.
    pub lift: V3,
    /// The stock to remove, in mm along `lift`.
    pub depth: f64,
}

impl Role {
    pub fn kind(self) -> Kind {
        match self {
            Role::Flute => Kind::Flute,
            Role::Gash => Kind::Gash,
            Role::Serration => Kind::Serration,
            Role::HeelLand
            | Role::SecondaryLand
            | Role::PrimaryLand
            | Role::NoseSecondary
            | Role::NosePrimary
            | Role::EndHeel => Kind::Relief,
            Role::EndSecondary | Role::EndPrimary => Kind::End,
        }
    }

    /// What its wheel is chosen for. A serration's wheel is dressed or named, and never chosen.
    pub fn duty(self) -> Option<Duty> {
        match self {
            Role::Flute => Some(Duty::Flute),
            Role::Gash => Some(Duty::Gash),
            Role::Serration => None,
            Role::EndSecondary | Role::EndPrimary | Role::EndHeel => Some(Duty::End),
            Role::HeelLand
            | Role::SecondaryLand
            | Role::PrimaryLand
            | Role::NoseSecondary
            | Role::NosePrimary => Some(Duty::Relief),
        }
    }

    /// Whether it is one of the reliefs on a nose or on the heel of an end.
    pub fn is_on_tip(self) -> bool {
        matches!(
            self,
            Role::NoseSecondary | Role::NosePrimary | Role::EndHeel
        )
    }

    pub fn name(self) -> &'static str {
        match self {
            Role::Flute => "flute",
            Role::Gash => "gash",
            Role::Serration => "serration",
            Role::HeelLand => "heel",
            Role::SecondaryLand => "secondary land",
            Role::PrimaryLand => "primary land",
            Role::EndSecondary => "end secondary",
            Role::EndPrimary => "end primary",
            Role::NoseSecondary => "nose secondary",
            Role::NosePrimary => "nose primary",
            Role::EndHeel => "end heel",
        }
    }
}

impl Kind {
    /// Every kind.
    pub const ALL: [Kind; 5] = [
        Kind::Flute,
        Kind::Relief,
        Kind::Gash,
        Kind::End,
        Kind::Serration,
    ];

    /// The word for it in an operation comment.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Flute => "flute",
            Kind::Relief => "relief",
            Kind::Gash => "gash",
            Kind::End => "end",
            Kind::Serration => "serration",
        }
    }
}

impl fmt::Display for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.role.name(), self.tooth + 1)
    }
}

impl Operation {
    /// What it grinds, and on which tooth.
    pub fn surface(&self) -> Surface {
        Surface {
            role: self.role,
            tooth: self.tooth,
        }
    }

    /// Its name for people to read. Code that needs to know what it grinds asks [`Self::surface`].
    pub fn name(&self) -> String {
        self.surface().to_string()
    }

    /// Whether it follows a path round a nose.
    pub fn rounds_nose(&self) -> bool {
        let on_nose = matches!(
            self.role,
            Role::Gash | Role::NosePrimary | Role::NoseSecondary
        );
        on_nose && self.motion.even().is_none()
    }

    /// The space that the finishing pass sweeps.
    pub(super) fn sweep(&self) -> Sweep {
        Sweep::new(Arc::new(self.wheel.outline.clone()), self.motion.clone())
    }

    /// The same motion, with the bar turned so that the wheel's centre is above it.
    pub(super) fn upright(self) -> Self {
        if self.motion.at(0.5).at.y >= 0.0 {
            return self;
        }
        Self {
            motion: self.motion.map(Station::flipped),
            lift: turned(self.lift, PI),
            ..self
        }
    }

    /// The operation that grinds the mirror image, for the other hand of cut.
    pub(super) fn mirrored(self) -> Self {
        Self {
            motion: self.motion.map(Station::mirrored),
            lift: V3::new(-self.lift.x, self.lift.y, self.lift.z),
            ..self
        }
    }
}
