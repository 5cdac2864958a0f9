//! The groups that a DXF file is a list of. Each is a line with a code, which says what is meant,
//! and a line with a value.

use std::fmt::{self, Display, Write};

use crate::numeric::V2;
use crate::output::summary::rounded;

// The codes that mean the same in most records. The others are named where they are written.
pub const KIND: u16 = 0;
pub const TEXT: u16 = 1;
pub const NAME: u16 = 2;
pub const HANDLE: u16 = 5;
pub const LAYER: u16 = 8;
pub const POINT: u16 = 10;
pub const SECOND_POINT: u16 = 11;
pub const BULGE: u16 = 42;
pub const FLAGS: u16 = 70;
pub const CLASS: u16 = 100;
pub const OWNER: u16 = 330;

/// A nanometre, even in inches. It also keeps the middle of a long, flat arc within 0.01 µm.
const DECIMALS: u32 = 9;

/// The number that names a record within its file.
#[derive(Clone, Copy)]
pub struct Handle(pub u32);

impl Handle {
    /// The owner of a record that has none.
    pub const NONE: Self = Self(0);

    /// Gives this handle out, and moves on to the next.
    pub fn take(&mut self) -> Self {
        self.0 += 1;
        Self(self.0 - 1)
    }
}

impl Display for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:X}", self.0)
    }
}

#[derive(Default)]
pub struct Groups {
    pub text: String,
}

impl Groups {
    pub fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        writeln!(self.text, "{code}\n{value}").expect("a string takes any text");
        self
    }

    /// Groups whose small values never change.
    pub fn put_all(&mut self, groups: &[(u16, u8)]) -> &mut Self {
        for &(code, value) in groups {
            self.put(code, value);
        }
        self
    }

    pub fn real(&mut self, code: u16, value: f64) -> &mut Self {
        self.put(code, rounded(value, DECIMALS))
    }

    /// A point's y has the code of its x plus 10.
    pub fn flat_point(&mut self, code: u16, point: V2) -> &mut Self {
        self.real(code, point.x).real(code + 10, point.y)
    }

    /// A point in space, at z = 0.
    pub fn point(&mut self, code: u16, point: V2) -> &mut Self {
        self.flat_point(code, point).put(code + 20, 0)
    }

    pub fn record(&mut self, kind: &str, handle: Handle, owner: Handle) -> &mut Self {
        self.put(KIND, kind).put(HANDLE, handle).put(OWNER, owner)
    }

    pub fn append(&mut self, other: &Self) -> &mut Self {
        self.text += &other.text;
        self
    }
}

/// Any words as one line of ASCII that a reader shows, and does not obey.
pub fn encoded(words: &str) -> String {
    let mut text = String::new();
    for character in words.chars() {
        // Two percent signs start a code, and one before a bracket starts a field.
        if text.ends_with('%') && matches!(character, '%' | '<' | 'Ø' | '°') {
            text.push(' ');
        }
        match character {
            'Ø' => text += "%%c",
            '°' => text += "%%d",
            // A caret makes a control character of all but a space, and a backslash starts a code.
            '^' => text += "^ ",
            '\\' => text.push('/'),
            _ if character.is_control() => text.push(' '),
            ' '..='~' => text.push(character),
            ..='\u{ffff}' => text += &format!("\\U+{:04X}", u32::from(character)),
            _ => text.push('?'),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_in_a_text_are_broken_up() {
        assert_eq!(encoded("Ø6 35°"), "%%c6 35%%d");
        assert_eq!(encoded("%%u^J\n\\P%<ä🙂"), r"% %u^ J /P% <\U+00E4?");
    }
}
