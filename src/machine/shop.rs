//! What a shop puts into every program for its grinder.

/// The shop's own numbers, codes and blocks.
#[derive(Clone, Debug)]
pub struct Shop {
    pub program_number: Option<usize>,
    /// The number of the G code that selects work zero, from 54 to 59.
    pub work_offset: u32,
    /// The numbers of the M codes that switch the coolant.
    pub coolant_on: Vec<u32>,
    pub coolant_off: Vec<u32>,
    /// How long the program waits for the spindle to reach its speed, in seconds.
    pub spindle_wait: f64,
    /// How long a wheel change takes, in seconds.
    pub change_time: Option<f64>,
    /// Lines that are copied into a program as they stand, and are not checked.
    pub start_blocks: Vec<String>,
    pub change_blocks: Vec<String>,
    pub end_blocks: Vec<String>,
}

/// When a shop's own blocks run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    /// Before the first move.
    Start,
    /// After each M6.
    Change,
    /// After the last move.
    End,
}

impl Occasion {
    pub const ALL: [Self; 3] = [Self::Start, Self::Change, Self::End];

    /// Its word in the comment that announces the blocks, and in their key.
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Change => "change",
            Self::End => "end",
        }
    }
}

impl Shop {
    pub fn blocks(&self, occasion: Occasion) -> &[String] {
        match occasion {
            Occasion::Start => &self.start_blocks,
            Occasion::Change => &self.change_blocks,
            Occasion::End => &self.end_blocks,
        }
    }
}
