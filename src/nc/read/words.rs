//! One line of NC text as words and comments.
//!
//! The gcode crate finds where each word starts. It is not shown the comments or Sinumerik's own
//! forms, which differ by dialect. It also holds numbers as f32, which loses a micrometre, so each
//! number is read again from the text.

use gcode::Code;

use crate::machine::Dialect;

/// The longest line, in bytes. No straight move needs so many, and a control may cut a longer line
/// short.
const LONGEST_LINE: usize = 255;
/// No word of a real program has a number as large as this.
const LARGEST_NUMBER: f64 = 1e6;

const UNREADABLE: &str = "the line is not a row of letters with numbers";

/// A letter and its number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Word {
    /// In upper case.
    pub letter: char,
    pub value: f64,
    /// The number was written with a decimal point.
    pub has_point: bool,
}

/// The way that a wrapped axis turns to its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WayRound {
    Rising,
    Falling,
    Shortest,
}

#[derive(Debug, Default)]
pub struct Line {
    pub words: Vec<Word>,
    /// In lower case.
    pub comments: Vec<String>,
    /// From a Sinumerik's ACP, ACN or DC.
    pub way_round: Option<WayRound>,
    /// The line has a Sinumerik's RTLION, which makes rapid moves straight.
    pub straightens_rapids: bool,
    /// The line is a lone percent sign, which marks the start or the end of the tape.
    pub marks_tape: bool,
    /// The line names the program, with an O word or a Sinumerik's header.
    pub names_program: bool,
}

impl Line {
    /// `Err` says what cannot be read.
    pub fn parse(text: &str, dialect: Dialect) -> Result<Self, String> {
        if text.len() > LONGEST_LINE {
            return Err(format!("the line is over {LONGEST_LINE} characters"));
        }

        let mut line = Self::default();
        let mut code = packed(&line.take_comments(text, dialect)?);
        if dialect == Dialect::Sinumerik {
            code = line.take_sinumerik_forms(code);
        }

        if code.starts_with('N') && text.trim_start().starts_with('(') {
            return Err("a block's number must come first on its line".into());
        }

        line.marks_tape = code == "%" && line.comments.is_empty();
        line.names_program = is_program_name(&code, dialect);
        if !line.marks_tape && !line.names_program {
            line.words = words(&code)?;
        }
        Ok(line)
    }

    /// Keeps the comments, and returns the rest. A semicolon opens one that runs to the end of the
    /// line. Brackets hold one too, except on a Sinumerik.
    fn take_comments(&mut self, text: &str, dialect: Dialect) -> Result<String, String> {
        let openers: &[char] = match dialect {
            Dialect::Sinumerik => &[';'],
            Dialect::LinuxCnc | Dialect::Fanuc => &[';', '('],
        };

        let mut code = String::new();
        let mut rest = text;
        while let Some(at) = rest.find(openers) {
            code += &rest[..at];
            if splits_number(&code, &rest[at..]) {
                return Err("a comment stands inside a word".into());
            }
            let (comment, after) = split_comment(&rest[at..], dialect)?;
            self.comments.push(comment.trim().to_lowercase());
            rest = after;
        }
        Ok(code + rest)
    }

    /// Keeps the way round, and returns plain words: `A=ACP(10)` becomes `A10`, and `X=1` `X1`.
    /// The tolerance for blending becomes a P word, as LinuxCNC has it.
    fn take_sinumerik_forms(&mut self, mut code: String) -> String {
        let forms = [
            ("=ACP(", WayRound::Rising),
            ("=ACN(", WayRound::Falling),
            ("=DC(", WayRound::Shortest),
        ];
        for (opening, way_round) in forms {
            if code.contains(opening) {
                code = code.replacen(opening, "", 1).replacen(')', "", 1);
                self.way_round = Some(way_round);
            }
        }
        self.straightens_rapids = code.contains("RTLION");
        code.replacen("RTLION", "", 1)
            .replace("CTOL=", "P")
            .replace('=', "")
    }
}

/// Whether a packed line is `O1234`, or a Sinumerik's `%_N_NAME_MPF`.
fn is_program_name(code: &str, dialect: Dialect) -> bool {
    let is_all = |text: &str, fits: fn(char) -> bool| !text.is_empty() && text.chars().all(fits);
    let number = code.strip_prefix('O');
    let name = code
        .strip_prefix("%_N_")
        .and_then(|rest| rest.strip_suffix("_MPF"));

    number.is_some_and(|number| is_all(number, |c| c.is_ascii_digit()))
        || (dialect == Dialect::Sinumerik
            && name.is_some_and(|name| is_all(name, |c| c.is_ascii_alphanumeric() || c == '_')))
}

/// For text that starts with a comment's opening mark: the comment, and what follows it.
fn split_comment(text: &str, dialect: Dialect) -> Result<(&str, &str), String> {
    let inside = &text[1..];

    if text.starts_with(';') {
        if dialect == Dialect::Fanuc && !inside.trim().is_empty() {
            return Err("on a Fanuc a semicolon ends the block, and opens no comment".into());
        }
        return Ok((inside, ""));
    }

    let (comment, after) = inside.split_once(')').ok_or("a comment is not closed")?;
    if comment.contains('(') {
        return Err("a comment holds another".into());
    }
    Ok((comment, after))
}

/// Whether the comment that `rest` starts with is followed by more of the word that `code` ends with.
fn splits_number(code: &str, rest: &str) -> bool {
    let after = rest
        .strip_prefix('(')
        .and_then(|inside| inside.split_once(')'));
    let goes_on = |(_, after): (&str, &str)| {
        after
            .trim_start()
            .starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
    };
    !code.trim().is_empty() && after.is_some_and(goes_on)
}

/// The text in upper case, with no spaces. A control heeds neither case nor spaces.
fn packed(text: &str) -> String {
    text.to_ascii_uppercase().replace(char::is_whitespace, "")
}

/// The words of a text that has no comments. Every character must belong to one.
pub fn words(text: &str) -> Result<Vec<Word>, String> {
    let code = packed(text);
    let is_stray = |c: &char| !(c.is_ascii_alphanumeric() || "+-.".contains(*c));
    if let Some(stray) = code.chars().find(is_stray) {
        return Err(format!("{stray:?} is not part of a straight-move program"));
    }

    // A block's number moves nothing.
    let code = match code.strip_prefix('N') {
        Some(numbered) if numbered.starts_with(|c: char| c.is_ascii_digit()) => {
            numbered.trim_start_matches(|c: char| c.is_ascii_digit())
        }
        _ => &code,
    };

    // Each word runs to the start of the next, and the first must start the line.
    let mut bounds = word_starts(code).ok_or(UNREADABLE)?;
    bounds.push(code.len());
    if bounds[0] != 0 {
        return Err(UNREADABLE.into());
    }

    let mut words = Vec::new();
    for ends in bounds.windows(2) {
        let word = code.get(ends[0]..ends[1]).and_then(Word::parse);
        words.push(word.ok_or(UNREADABLE)?);
    }
    Ok(words)
}

/// Where the gcode crate finds words to start, in rising order.
fn word_starts(code: &str) -> Option<Vec<usize>> {
    let mut starts = Vec::new();
    for block in gcode::parse(code).ok()?.blocks {
        starts.extend(block.word_addresses.iter().map(|word| word.span.start));
        for command in &block.codes {
            let (span, arguments) = match command {
                Code::General(command) => (command.span, &command.args),
                Code::Miscellaneous(command) => (command.span, &command.args),
                Code::ToolChange(command) => (command.span, &command.args),
                _ => return None,
            };
            starts.push(span.start);
            starts.extend(arguments.iter().map(|argument| argument.span.start));
        }
    }

    starts.sort_unstable();
    Some(starts)
}

impl Word {
    fn parse(text: &str) -> Option<Self> {
        let (letter, digits) = text.split_at_checked(1)?;
        // Rust would take "1E3" or "INF" for a number, but a control would not.
        if digits.contains(char::is_alphabetic) {
            return None;
        }

        let word = Self {
            letter: letter.chars().next()?,
            value: digits.parse().ok()?,
            has_point: digits.contains('.'),
        };
        (word.value.abs() < LARGEST_NUMBER).then_some(word)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn letters_and_values(line: &Line) -> Vec<(char, f64)> {
        let words = line.words.iter();
        words.map(|word| (word.letter, word.value)).collect()
    }

    #[test]
    fn numbers_keep_every_digit() {
        let text = "n10 g1 a12345.6789 X-.5 (Operation: flute) F2.";
        let line = Line::parse(text, Dialect::LinuxCnc).unwrap();

        let wanted = [('G', 1.0), ('A', 12345.6789), ('X', -0.5), ('F', 2.0)];
        assert_eq!(letters_and_values(&line), wanted);
        assert_eq!(line.comments, ["operation: flute"]);
    }

    #[test]
    fn a_sinumerik_gives_its_way_round() {
        let line = Line::parse("G1 X=2 A=ACN(10.5) ; Mine", Dialect::Sinumerik).unwrap();

        let wanted = [('G', 1.0), ('X', 2.0), ('A', 10.5)];
        assert_eq!(letters_and_values(&line), wanted);
        assert_eq!(line.way_round, Some(WayRound::Falling));
        assert_eq!(line.comments, ["mine"]);
    }

    #[test]
    fn nothing_is_passed_over() {
        let unreadable = [
            "G1 X#1",
            "/G1 X1",
            "G1 X",
            "G1 X1.2.3",
            "G1 X1 (a (b))",
            "G1 X1 (a",
            "12 G1",
            "G1 A=DC(10)",
            "G1 X1 ä",
        ];
        for text in unreadable {
            assert!(Line::parse(text, Dialect::LinuxCnc).is_err(), "{text}");
        }

        // A block number in mid-line must be refused here, or be kept for the block to refuse.
        if let Ok(line) = Line::parse("G1 X1 N5 Y2", Dialect::LinuxCnc) {
            assert!(letters_and_values(&line).contains(&('N', 5.0)));
        }
    }
}
