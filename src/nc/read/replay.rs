//! What a program did when it was run.

use std::sync::Arc;

use serde::Serialize;

use crate::envelope::{Stroke, Sweep};
use crate::nc::tooling::Mount;
use crate::plan::Kind;

/// A program that has been run.
#[derive(Clone, Debug, Default)]
pub struct Replay {
    pub moves: Vec<Move>,
    /// What a control would do and must not.
    pub faults: Vec<Fault>,
    pub warnings: Vec<String>,
}

/// A line of the program that must not be run.
#[derive(Clone, Debug, Serialize)]
pub struct Fault {
    /// Counted from 1.
    pub line: usize,
    /// What the line would do.
    pub message: String,
}

/// One stroke of a wheel. A block that bends the wheel's path gives several.
#[derive(Clone, Debug)]
pub struct Move {
    /// The number of the block's line, counted from 1.
    pub line: usize,
    pub sweep: Sweep,
    /// The wheel that makes the sweep, with all that rides beside it.
    pub mount: Arc<Mount>,
    pub rapid: bool,
    /// The programmed time of a feed move, and 0 for a rapid.
    pub minutes: f64,
    /// The wheel stands here just before a wheel change, or is first placed here after one.
    pub changing: bool,
    /// From the last operation comment.
    pub kind: Option<Kind>,
}

impl Move {
    /// Every move of a program is even.
    pub fn stroke(&self) -> Stroke {
        self.sweep.motion.ends()
    }
}

impl Replay {
    /// Notes a fault, at the first line that has it.
    pub(super) fn fault(&mut self, line: usize, message: impl Into<String>) {
        let message = message.into();
        if !self.faults.iter().any(|known| known.message == message) {
            self.faults.push(Fault { line, message });
        }
    }

    /// Notes a warning, at the first line that earns it.
    pub(super) fn warn(&mut self, line: usize, message: &str) {
        if !self.warnings.iter().any(|known| known.ends_with(message)) {
            self.warnings.push(format!("line {line}: {message}"));
        }
    }
}
