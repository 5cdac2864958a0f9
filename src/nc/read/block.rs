//! The words of one line, sorted by what they are for.
//!
//! Nothing is passed over. A word that the replay does not understand might move the real machine,
//! so it is an error.

use std::mem::discriminant;

use super::codes::{GCode, MCode, PathMode};
use super::words::{Line, WayRound, Word};
use crate::machine::{AXIS_COUNT, Dialect, Machine};

/// One line's commands.
#[derive(Default)]
pub struct Block {
    pub g_codes: Vec<GCode>,
    pub m_codes: Vec<MCode>,
    /// The word for each axis that the line moves.
    pub targets: [Option<Word>; AXIS_COUNT],
    pub way_round: Option<WayRound>,
    pub feed: Option<Word>,
    pub rpm: Option<f64>,
    pub tool: Option<f64>,
    /// How far blending may leave a corner, in the program's unit.
    pub tolerance: Option<f64>,
    /// The line has a Sinumerik's D0.
    pub cancels_offset: bool,
}

impl Block {
    /// `Err` says what the machine would not take.
    pub fn of(line: &Line, machine: &Machine) -> Result<Self, String> {
        let words = &line.words;
        let mut block = Self {
            way_round: line.way_round,
            ..Self::default()
        };

        // G80 ends a canned cycle, and may share its line with the motion that follows.
        let starts_motion = values_of(words, 'G').any(|number| number == 0.0 || number == 1.0);
        let is_needless = |number: &f64| {
            *number == 80.0 && starts_motion && machine.dialect != Dialect::Sinumerik
        };
        let g_numbers = values_of(words, 'G').filter(|number| !is_needless(number));
        block.g_codes = one_of_each_group('G', g_numbers, |number| GCode::of(number, machine))?;
        block.m_codes = one_of_each_group('M', values_of(words, 'M'), |number| {
            MCode::of(number, machine)
        })?;

        let time = block.dwell_time(words, machine.dialect)?;
        for word in words.iter().filter(|word| !"GM".contains(word.letter)) {
            if values_of(words, word.letter).count() > 1 {
                return Err(format!("{} stands twice", word.letter));
            }
            if Some(word.letter) != time {
                block.take(*word, machine)?;
            }
        }
        Ok(block)
    }

    pub fn moves(&self) -> bool {
        self.targets.iter().any(Option::is_some)
    }

    /// Whether the line lets the control run one block into the next.
    pub fn blends(&self) -> bool {
        let is_blending = |code: &GCode| matches!(code, GCode::Path(PathMode::Blending { .. }));
        self.g_codes.iter().any(is_blending)
    }

    /// The letter of the word that says how long the line dwells, if it does.
    fn dwell_time(&self, words: &[Word], dialect: Dialect) -> Result<Option<char>, String> {
        if !self.g_codes.contains(&GCode::Dwell) {
            return Ok(None);
        }

        let (letters, wanted) = match dialect {
            Dialect::LinuxCnc => ("P", "P"),
            Dialect::Fanuc => ("XP", "X or P"),
            Dialect::Sinumerik => ("FS", "F or S"),
        };
        let time = words.iter().find(|word| letters.contains(word.letter));
        match time {
            None => Err(format!("on this control G4 takes its time as {wanted}")),
            Some(time) if time.value < 0.0 => Err("G4 has a negative time".into()),
            Some(time) if dialect == Dialect::Fanuc && time.letter == 'P' && time.has_point => {
                Err("on a Fanuc the P of G4 is in milliseconds, and takes no point".into())
            }
            Some(_) if dialect == Dialect::Sinumerik && words.len() > 2 => {
                Err("on a Sinumerik G4 needs a block of its own".into())
            }
            Some(time) => Ok(Some(time.letter)),
        }
    }

    /// Takes one word that is no code and no time.
    fn take(&mut self, word: Word, machine: &Machine) -> Result<(), String> {
        let Word { letter, value, .. } = word;
        let dialect = machine.dialect;
        let takes_tolerance = self.g_codes.contains(&GCode::Path(PathMode::Blending {
            takes_tolerance: true,
        }));

        if let Some(axis) = machine.axis_named(letter)
            && machine.is_controlled(axis)
            && !self.g_codes.contains(&GCode::Dwell)
        {
            self.targets[axis] = Some(word);
            return Ok(());
        }

        match letter {
            'F' if value >= 0.0 => self.feed = Some(word),
            'S' if value >= 0.0 => self.rpm = Some(value),
            'T' if value >= 0.0 => self.tool = Some(value),
            'P' if value > 0.0 && takes_tolerance => self.tolerance = Some(value),
            // With Q0 the control merges no blocks, as the replay does not.
            'Q' if value == 0.0 && dialect == Dialect::LinuxCnc && takes_tolerance => {}
            // D0 cancels the tool offset, and the replay has none. LinuxCNC takes a D only with G41.
            'D' if value == 0.0 && dialect != Dialect::LinuxCnc => self.cancels_offset = true,
            _ => {
                return Err(format!(
                    "{letter}{value} is not a word that this machine is known to take here"
                ));
            }
        }
        Ok(())
    }
}

/// The meanings of a line's G or M codes. Two of one group are an error, as a control refuses them
/// or heeds only one.
fn one_of_each_group<Code>(
    letter: char,
    numbers: impl Iterator<Item = f64>,
    meaning: impl Fn(f64) -> Result<Code, String>,
) -> Result<Vec<Code>, String> {
    let mut codes: Vec<(f64, Code)> = Vec::new();
    for number in numbers {
        let code = meaning(number)?;
        let mut earlier = codes.iter();
        if let Some((rival, _)) = earlier.find(|(_, own)| discriminant(own) == discriminant(&code))
        {
            return Err(format!(
                "{letter}{rival} and {letter}{number} are of one group, and cannot share a block"
            ));
        }
        codes.push((number, code));
    }
    Ok(codes.into_iter().map(|(_, code)| code).collect())
}

fn values_of(words: &[Word], letter: char) -> impl Iterator<Item = f64> {
    words
        .iter()
        .filter(move |word| word.letter == letter)
        .map(|word| word.value)
}
