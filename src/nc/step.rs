//! The steps that a program is made of.

use crate::machine::{Position, Turning};
use crate::plan::Surface;

/// One thing that the machine does, in no dialect.
#[derive(Clone, Debug)]
pub enum Step {
    /// Lets the control run one block into the next, within this many mm of their corner.
    Blend { tolerance: f64 },
    /// Has the control follow every corner exactly again.
    StopBlending,
    /// Stops the spindle, and changes the wheel or the pack.
    Mount { tool_number: usize },
    /// The operator sets the axes that the control does not move.
    HandSet(Position),
    /// Brings the spindle to the speed of the wheel that is named, with the coolant on.
    Run {
        wheel: String,
        rpm: f64,
        turning: Turning,
    },
    /// Names the pass that follows, which counts from 1. It moves nothing.
    Operation {
        surface: Surface,
        pass: usize,
        passes: usize,
    },
    /// A rapid move of one axis, from wherever the machine stands.
    Withdraw { axis: usize, to: f64 },
    /// A straight move of all the axes. The rotary value counts on past 360°, even on a machine
    /// that wraps it. A rapid move has no `minutes`.
    Move { to: Position, minutes: Option<f64> },
}
