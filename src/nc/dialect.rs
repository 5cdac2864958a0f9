//! The blocks and words that differ from one control to another.

use crate::machine::{ALONG, Dialect, Machine, ROTARY};

/// The decimals of an F word.
const FEED_DECIMALS: usize = 3;
/// The greatest F word, which keeps to four whole digits. A block that would be quicker is slowed.
const GREATEST_FEED: f64 = 9999.0;
/// So no feed block takes fewer minutes than this.
pub const SHORTEST_BLOCK: f64 = 1.0 / GREATEST_FEED;

/// The decimals of a tolerance for blending, which resolve the least one in inches.
const TOLERANCE_DECIMALS: usize = 6;
/// The decimals of a dwell in seconds.
const DWELL_DECIMALS: usize = 2;
/// A comment takes this many characters of its text, so that its line stays well within the 255
/// that can be read back.
const LONGEST_COMMENT: usize = 100;

/// The lines before a program's first comment. Only a Fanuc must have a number.
pub fn heading(machine: &Machine) -> Vec<String> {
    match (machine.dialect, machine.shop.program_number) {
        (Dialect::Fanuc, number) => vec!["%".into(), format!("O{:04}", number.unwrap_or(1))],
        (Dialect::Sinumerik, Some(number)) => vec![format!("%_N_{number}_MPF")],
        (Dialect::LinuxCnc, Some(number)) => vec![comment(machine, "program", &number.to_string())],
        (_, None) => Vec::new(),
    }
}

pub fn ending(machine: &Machine) -> Vec<String> {
    let mut lines = vec!["M30".into()];
    lines.extend((machine.dialect == Dialect::Fanuc).then(|| "%".into()));
    lines
}

/// The units, the XY plane, no compensation, the work offset, no blending and absolute values.
pub fn modes(machine: &Machine) -> Vec<String> {
    let zero = machine.shop.work_offset;
    let units = if machine.inch { "G20" } else { "G21" };
    let rest = format!("G17 G40 G49 G{zero} G61 G80 G90");

    match machine.dialect {
        Dialect::LinuxCnc => vec![format!("{units} {rest}")],
        // A Fanuc wants its units in a block of their own, before the work offset.
        Dialect::Fanuc => vec![units.into(), rest],
        Dialect::Sinumerik => {
            let units = if machine.inch { "G700" } else { "G710" };
            vec![format!("{units} G17 G40 G{zero} G60 G90"), "RTLION".into()]
        }
    }
}

/// A Fanuc's cutting mode takes no tolerance. On LinuxCNC, Q0 keeps the control from merging blocks
/// that are nearly in line, which it would otherwise do within P.
pub fn blend(machine: &Machine, tolerance_mm: f64) -> String {
    let tolerance = number(tolerance_mm / machine.unit(ALONG), TOLERANCE_DECIMALS);
    match machine.dialect {
        Dialect::LinuxCnc => format!("G64 P{tolerance} Q0"),
        Dialect::Fanuc => "G64".into(),
        Dialect::Sinumerik => format!("G642 CTOL={tolerance}"),
    }
}

pub fn stop_blending(machine: &Machine) -> &'static str {
    match machine.dialect {
        Dialect::LinuxCnc | Dialect::Fanuc => "G61",
        Dialect::Sinumerik => "G60",
    }
}

pub fn dwell(machine: &Machine, seconds: f64) -> String {
    let letter = match machine.dialect {
        Dialect::LinuxCnc => 'P',
        Dialect::Fanuc => 'X',
        Dialect::Sinumerik => 'F',
    };
    format!("G4 {letter}{}", number(seconds, DWELL_DECIMALS))
}

/// The word for a value of an axis, in mm or degrees, as it stands.
pub fn plain_word(machine: &Machine, axis: usize, value: f64) -> String {
    let digits = number(value / machine.unit(axis), machine.decimals(axis));
    format!("{}{digits}", machine.axes[axis].letter)
}

/// A wrapped axis takes its place within one turn, and each dialect has its own way to say which
/// way round.
pub fn wrapped_word(machine: &Machine, value: f64, falls: bool) -> String {
    let letter = machine.axes[ROTARY].letter;

    // Rounding may carry the place up to 360°, which must be written as 0.
    let place = machine.rounded_value(ROTARY, value.rem_euclid(360.0)) % 360.0;
    let place = number(place, machine.decimals(ROTARY));

    match machine.dialect {
        Dialect::LinuxCnc if falls => format!("{letter}-{place}"),
        Dialect::LinuxCnc | Dialect::Fanuc => format!("{letter}{place}"),
        Dialect::Sinumerik if falls => format!("{letter}=ACN({place})"),
        Dialect::Sinumerik => format!("{letter}=ACP({place})"),
    }
}

/// The F word of a block in inverse time. It is rounded down, so that no block runs faster than planned.
pub fn feed_word(minutes: f64) -> String {
    let scale = 10_f64.powi(FEED_DECIMALS as i32);
    let feed = (scale / minutes).floor() / scale;
    format!("F{}", number(feed.min(GREATEST_FEED), FEED_DECIMALS))
}

/// The label comes first, so that no user's text can open a comment and become a command.
pub fn comment(machine: &Machine, label: &str, text: &str) -> String {
    let text = harmless(text);
    match machine.dialect {
        Dialect::LinuxCnc => format!("({label}: {text})"),
        // In ISO tape code a colon starts a program.
        Dialect::Fanuc => format!("({label}= {text})").to_uppercase(),
        Dialect::Sinumerik => format!("; {label}: {text}"),
    }
}

/// A user's text, with only the characters that mean nothing to any control inside a comment.
fn harmless(text: &str) -> String {
    let short: String = text.chars().take(LONGEST_COMMENT).collect();
    let words: Vec<&str> = short
        .split(|c: char| !(c.is_ascii_alphanumeric() || ".,-+".contains(c)))
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ")
}

/// A number with no needless zeros. It always has a point, as without one a Fanuc counts in its
/// least increment.
fn number(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = text.trim_end_matches('0');
    if text.ends_with('.') {
        format!("{text}0")
    } else {
        text.into()
    }
}
