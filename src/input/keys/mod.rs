//! The table of keys: everything that a TOML file may say, as plain data.
//!
//! Each [`Key`] has its name, its kind with its unit and range, its default and a line of help.
//! They are stated here and nowhere else. The readers ask for a key by name and get its limits and
//! its default from here, and the JSON Schema and the tables in `docs/files.md` are made from the
//! same entries. A limit or a default that depends on another key is worked out by the reader, and
//! the entry says so in words.
//!
//! To add a key, add its entry to a [`Section`], read it in `input::design`, and run
//! `UPDATE_DOCS=1 cargo test --lib keys` to write its row in the docs.

pub mod choices;
mod design;
mod grinding;
mod machine;
mod milling;
mod serration;
#[cfg(test)]
mod tests;
mod tool;
mod wheel;

pub use design::DESIGN;
pub use machine::MACHINE;
pub use milling::{MATERIAL_FILE, MODE, MOST_MODES, USUAL_BAND};
pub use wheel::{OUTLINE_POINT, WHEEL};

use crate::units::LengthUnit;

/// The keys of one kind of TOML table.
#[derive(Debug)]
pub struct Section {
    /// What the docs and the schema call it.
    pub title: &'static str,
    pub keys: &'static [Key],
}

/// One thing that a table may say.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    pub name: &'static str,
    pub kind: Kind,
    pub absent: Absent,
    /// One or two sentences, in Markdown.
    pub help: &'static str,
}

/// The values that a key may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Number(Range),
    Whole(Count),
    /// A list of numbers, or one number that stands for all of them.
    Numbers(Range),
    /// A list of two numbers.
    Pair(Range),
    /// A list of points, each a list of two numbers.
    Points(Count, Range),
    /// A list of points, each a table of this section or a list of its first two keys.
    Outline(Count, &'static Section),
    Flag,
    /// Free text, a library name or a path.
    Text,
    /// A list of free texts.
    Texts,
    /// One of these words, in any case.
    Choice(&'static [&'static str]),
    /// The name of a variant, which brings more keys into the table.
    Variant(&'static [Variant]),
    Table(&'static Section),
    /// At most so many tables, as `[[key]]` writes them.
    Tables(usize, &'static Section),
    ChoiceOrTable(&'static [&'static str], &'static Section),
    TextOrTable(&'static Section),
}

/// What it means that a key is left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Absent {
    /// It is an error.
    Required,
    /// It is an error in the case that the words describe, such as "for grinding".
    Needed(&'static str),
    /// The design does without it.
    Optional,
    /// The default is worked out from other keys, as the words describe.
    Derived(&'static str),
    /// The default is this number. A length is in mm, whatever the file's units.
    Number(f64),
    Pair([f64; 2]),
    Flag(bool),
    Choice(&'static str),
}

/// A serration's profile or a wheel's shape, with the keys that only it takes.
#[derive(Debug, PartialEq)]
pub struct Variant {
    pub name: &'static str,
    pub keys: &'static [Key],
}

/// The least and the greatest value of a number. Both are allowed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub min: f64,
    pub max: f64,
    pub unit: Unit,
}

/// The least and the greatest value of a whole number, or length of a list. Both are allowed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    pub least: usize,
    pub most: usize,
}

/// The unit of a range, with its symbol.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// A unit that holds millimetres, which are inches in a file whose `units` say so.
    Length(&'static str),
    /// A unit that is the same in every file. A pure number's symbol is empty.
    Fixed(&'static str),
}

/// Every TOML file may say which version of its format it is in.
pub const FORMAT: Key = Key {
    name: "format",
    kind: Kind::Number(unitless(1.0, 1e6)),
    absent: Absent::Number(1.0),
    help: "The version of the file's format. Only format 1 can be read.",
};

/// The `units` at the top of a file.
const FILE_UNITS: Key = Key {
    name: "units",
    kind: Kind::Choice(&choices::names(&LengthUnit::NAMES)),
    absent: Absent::Choice("mm"),
    help: "The unit of every length in the file.",
};

const fn mm(min: f64, max: f64) -> Range {
    Range {
        min,
        max,
        unit: Unit::Length("mm"),
    }
}

const fn mm_a_minute(min: f64, max: f64) -> Range {
    Range {
        min,
        max,
        unit: Unit::Length("mm/min"),
    }
}

const fn fixed(min: f64, max: f64, symbol: &'static str) -> Range {
    Range {
        min,
        max,
        unit: Unit::Fixed(symbol),
    }
}

const fn degrees(min: f64, max: f64) -> Range {
    fixed(min, max, "degrees")
}

const fn unitless(min: f64, max: f64) -> Range {
    fixed(min, max, "")
}

const fn count(least: usize, most: usize) -> Count {
    Count { least, most }
}

impl Section {
    /// The key of this name, apart from those of variants.
    ///
    /// # Panics
    /// If there is none. Names come from the readers' code, and never from a user's file.
    pub fn key(&self, name: &str) -> &'static Key {
        let found = self.keys.iter().find(|key| key.name == name);
        found.unwrap_or_else(|| panic!("`{name}` is not among the keys of {}", self.title))
    }

    /// This section and every section within it, each once.
    pub fn with_descendants(&'static self) -> Vec<&'static Section> {
        let variant_keys = self
            .keys
            .iter()
            .flat_map(Key::variants)
            .flat_map(|variant| variant.keys);
        let children = self
            .keys
            .iter()
            .chain(variant_keys)
            .filter_map(Key::section);

        let mut sections = vec![self];
        for section in children.flat_map(Section::with_descendants) {
            if !sections.contains(&section) {
                sections.push(section);
            }
        }
        sections
    }
}

/// Sections are told apart by their titles.
impl PartialEq for Section {
    fn eq(&self, other: &Self) -> bool {
        self.title == other.title
    }
}

impl Key {
    /// The range of the key's numbers.
    ///
    /// # Panics
    /// If its kind has none, which is a mistake in a reader's code.
    pub fn range(&self) -> Range {
        match self.kind {
            Kind::Number(range)
            | Kind::Numbers(range)
            | Kind::Pair(range)
            | Kind::Points(_, range) => range,
            _ => panic!("`{}` has no range", self.name),
        }
    }

    /// The limits of a whole number, or of the length of a list.
    ///
    /// # Panics
    /// If its kind has none, which is a mistake in a reader's code.
    pub fn count(&self) -> Count {
        match self.kind {
            Kind::Whole(count) | Kind::Points(count, _) | Kind::Outline(count, _) => count,
            Kind::Tables(most, _) => count(0, most),
            _ => panic!("`{}` has no count", self.name),
        }
    }

    /// The section of the tables that the key may hold.
    pub fn section(&self) -> Option<&'static Section> {
        match self.kind {
            Kind::Table(section)
            | Kind::Tables(_, section)
            | Kind::Outline(_, section)
            | Kind::ChoiceOrTable(_, section)
            | Kind::TextOrTable(section) => Some(section),
            _ => None,
        }
    }

    /// The variants that the key chooses between, if it is such a key.
    pub fn variants(&self) -> &'static [Variant] {
        match self.kind {
            Kind::Variant(variants) => variants,
            _ => &[],
        }
    }

    /// The words that the key chooses between, if it is such a key.
    pub fn words(&self) -> Vec<&'static str> {
        match self.kind {
            Kind::Choice(words) | Kind::ChoiceOrTable(words, _) => words.to_vec(),
            _ => self.variants().iter().map(|variant| variant.name).collect(),
        }
    }
}

impl Range {
    pub fn contains(self, number: f64) -> bool {
        (self.min..=self.max).contains(&number)
    }

    pub fn middle(self) -> f64 {
        (self.min + self.max) / 2.0
    }

    /// Whether the number is typed in the file's `units`.
    pub fn is_length(self) -> bool {
        matches!(self.unit, Unit::Length(_))
    }
}

impl Count {
    pub fn contains(self, count: usize) -> bool {
        (self.least..=self.most).contains(&count)
    }
}

impl std::fmt::Display for Range {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} to {}",
            number_words(self.min),
            number_words(self.max)
        )?;
        match self.unit {
            Unit::Fixed("") => Ok(()),
            Unit::Length(symbol) | Unit::Fixed(symbol) => write!(f, " {symbol}"),
        }
    }
}

impl std::fmt::Display for Count {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} to {}", self.least, self.most)
    }
}

/// A number for people to read, with an exponent where its zeros would be hard to count.
fn number_words(number: f64) -> String {
    const LONGEST_PLAIN: usize = 7;

    let plain = number.to_string();
    if plain.len() > LONGEST_PLAIN {
        format!("{number:e}")
    } else {
        plain
    }
}
