//! From a plan to machine moves and NC text, and from NC text back to moves.

mod passes;
mod post;
mod read;
mod route;
mod words;
mod workspace;

pub use post::post;
pub use read::{Move, Replay};
pub use route::{Program, least_grip};
pub use workspace::Workspace;

use crate::machine::Position;
use crate::plan::Kind;

/// One thing that the machine does, in no dialect.
#[derive(Clone, Debug)]
pub enum Step {
    Mount {
        tool_number: usize,
    },
    /// The operator sets the axes that the control does not move.
    HandSet(Position),
    /// Starts the spindle and the coolant.
    Run {
        rpm: f64,
    },
    Operation {
        kind: Kind,
        name: String,
    },
    /// A rapid move of one axis, from wherever the machine stands.
    Withdraw {
        axis: usize,
        to: f64,
    },
    /// The rotary axis is unwrapped here. A rapid move has no `minutes`.
    Move {
        to: Position,
        minutes: Option<f64>,
    },
}
