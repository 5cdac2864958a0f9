//! A grinder: its axes, what its spindle carries, and how its control reads a program.
//!
//! Every machine is described against one reference machine. There the slides X, Y and Z carry the
//! wheel along the bar, across it and up; A turns the bar; and C swivels the wheel about the
//! vertical. A real machine may rename or reverse any axis, and may swivel about a pivot that lies
//! off the wheel.
//!
//! | Module | What it knows |
//! |---|---|
//! | `kinematics` | Where axis values put a wheel |
//! | `words` | Which values a program can hold |
//! | `timing` | How long a move takes |
//! | `pack` | The wheels on each arbor |
//! | `shop` | A shop's own codes and blocks |

mod kinematics;
mod pack;
mod shop;
mod timing;
mod words;

pub use pack::{NumberedWheel, Pack, PackPlace, Seat, Turning, USUAL_ARBOR_DIAMETER};
pub use shop::{Occasion, Shop};
pub use timing::SECONDS_PER_MINUTE;
pub use words::Resolution;

use crate::numeric::V2;

/// Three slides, and then two axes that turn.
pub const AXIS_COUNT: usize = 5;

/// The axes' values as the control sees them, in mm and degrees. Index it with [`ALONG`],
/// [`ACROSS`], [`UP`], [`ROTARY`] and [`SWIVEL`].
pub type Position = [f64; AXIS_COUNT];

/// The axes by their names on the reference machine.
pub const ROLES: [&str; AXIS_COUNT] = ["x", "y", "z", "a", "c"];
/// The slide that runs along the bar.
pub const ALONG: usize = 0;
/// The level slide that runs across the bar.
pub const ACROSS: usize = 1;
/// The vertical slide.
pub const UP: usize = 2;
/// The axis that turns the bar.
pub const ROTARY: usize = 3;
/// The axis that sets the angle between the spindle's axis and the bar's.
pub const SWIVEL: usize = 4;

/// Whether an axis moves in a line, and so has a length for its value.
pub fn is_slide(axis: usize) -> bool {
    axis < ROTARY
}

/// The position at a share of the way through a straight block.
pub fn between(from: Position, to: Position, share: f64) -> Position {
    std::array::from_fn(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// What the swivel axis carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kinematics {
    WheelSwivel,
    WorkheadSwivel,
}

/// The control that the NC text is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    LinuxCnc,
    Fanuc,
    Sinumerik,
}

/// The axes that a program moves. The operator sets the others by hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Controlled {
    AllFive,
    AllButSwivel,
    /// The wheel cannot lift, and comes and goes along the bar.
    AlongAndRotary,
}

/// Where the swivel's centre is measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PivotDatum {
    /// The spindle's nose for a wheel swivel, and the tool's tip for a workhead swivel.
    NoseOrTip,
    /// The chuck's face. [`Machine::holding`] carries it to the tip.
    Chuck,
}

#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// Its name in a program.
    pub letter: char,
    /// -1 where the axis counts against the reference machine's, and otherwise 1.
    pub sign: f64,
    /// The least and the greatest value, in mm or degrees.
    pub travel: [f64; 2],
    /// The top speed, in mm or degrees a minute.
    pub speed: f64,
    /// In mm or degrees a second squared.
    pub acceleration: Option<f64>,
}

/// A steady rest: a block under the bar, which is fixed to the workhead. Its sizes are in mm.
#[derive(Clone, Copy, Debug)]
pub struct Steady {
    /// How far its two faces stand ahead of the chuck's, the nearer first.
    pub from_chuck: [f64; 2],
    pub width: f64,
    /// The height of its top above the bar's axis.
    pub top: f64,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub name: String,
    pub kinematics: Kinematics,
    pub dialect: Dialect,
    /// The slides' words are in inches.
    pub inch: bool,
    /// `None` if the control is taken to resolve every digit that is written.
    pub resolution: Option<Resolution>,
    pub controlled: Controlled,
    pub axes: [Axis; AXIS_COUNT],
    /// The rotary axis counts from 0° to 360° and starts again, so its travel has no end.
    pub wrapped: bool,
    /// The swivel's centre, in mm along machine X and Y at C = 0.
    pub pivot: V2,
    pub pivot_datum: PivotDatum,

    /// Tool number n is `packs[n - 1]`. Without any, each wheel is mounted alone.
    pub packs: Vec<Pack>,
    /// From the spindle's nose to the nearer face of every wheel, in mm, if each has an arbor of its own.
    pub wheel_offset: Option<f64>,
    /// From the nose to each wheel's reference point by tool number, as older files give it.
    pub wheel_offsets: Vec<f64>,
    /// The way that a wheel turns, unless its pack says otherwise.
    pub turning: Turning,
    pub max_rpm: f64,

    /// The chuck's outline, in mm: x is the distance behind its face, and y the height above the
    /// shank.
    pub chuck: Vec<V2>,
    /// The outline of the spindle's housing, in mm: x is the distance behind the nose, and y the
    /// radius. It may be empty.
    pub housing: Vec<V2>,
    pub steady: Option<Steady>,
    /// The gap, in mm, that rapid moves keep from the blank, and all moves from the chuck.
    pub clearance: f64,

    pub shop: Shop,
    /// What is unsafe in the machine's file.
    pub warnings: Vec<String>,
}

impl Machine {
    /// The axis that has this letter in a program.
    pub fn axis_named(&self, letter: char) -> Option<usize> {
        self.axes.iter().position(|axis| axis.letter == letter)
    }

    /// The axes that the operator sets.
    pub fn hand_axes(&self) -> &'static [usize] {
        match self.controlled {
            Controlled::AllFive => &[],
            Controlled::AllButSwivel => &[SWIVEL],
            Controlled::AlongAndRotary => &[ACROSS, UP, SWIVEL],
        }
    }

    pub fn has_hand_axes(&self) -> bool {
        self.controlled != Controlled::AllFive
    }

    /// Whether a program moves this axis, and not the operator.
    pub fn is_controlled(&self, axis: usize) -> bool {
        !self.hand_axes().contains(&axis)
    }

    /// Whether a program can lift the wheel off the bar.
    pub fn can_lift(&self) -> bool {
        self.is_controlled(UP)
    }

    /// Whether this axis starts again at 360°.
    pub fn wraps(&self, axis: usize) -> bool {
        self.wrapped && axis == ROTARY
    }
}
