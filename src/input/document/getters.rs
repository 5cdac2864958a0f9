//! A table's values by kind, each held to the range or the choices in the table of keys.
//!
//! A plain getter, such as `number`, falls back on the key's default. An `optional_` getter gives
//! `None` for a key that is left out, and leaves the default to its caller.

use std::path::PathBuf;

use super::file::File;
use super::table::Table;
use super::value::{Value, fraction};
use crate::input::keys::choices::meaning;
use crate::input::keys::{Absent, FORMAT, Range, Section, Variant};
use crate::input::text::beside;
use crate::numeric::V2;
use crate::units::LengthUnit;

/// The version of the files' format that this program reads.
const KNOWN_FORMAT: f64 = 1.0;

impl<'a> Table<'a> {
    /// The top table of a file, with the keys that every file has, `format` and `units`, read.
    pub fn root(file: &'a File<'a>, section: &'static Section) -> Self {
        let mut root = Self::unread(file, section);

        if let Some(value) = root.value_of(&FORMAT) {
            let format = root.checked_number(FORMAT.name, value, FORMAT.range());
            if format != KNOWN_FORMAT {
                let what = format!("is {format}, and this version reads format {KNOWN_FORMAT}");
                root.fault(FORMAT.name, what, "use a newer Flutesmith");
            }
        }

        root.read_units();
        file.places.borrow_mut().unit = root.unit;
        root
    }

    /// Lets the table's own `units` replace those that it has inherited.
    pub fn read_units(&mut self) {
        if let Some(unit) = self.optional_choice("units", &LengthUnit::NAMES) {
            self.unit = unit;
        }
    }

    /// A number, with lengths in mm. If it has no default, it must be given.
    pub fn number(&self, name: &str) -> f64 {
        if let Some(number) = self.optional_number(name) {
            return number;
        }

        let key = self.key(name);
        if let Absent::Number(default) = key.absent {
            return default;
        }
        self.require(name);
        key.range().middle()
    }

    pub fn optional_number(&self, name: &str) -> Option<f64> {
        let value = self.get(name)?;
        Some(self.checked_number(name, value, self.key(name).range()))
    }

    /// A value of the key `name` as a number. The stand-in for a faulty one is its range's middle.
    pub fn checked_number(&self, name: &str, value: &Value, range: Range) -> f64 {
        let typed = match value {
            Value::Number(number) => Some(*number),
            Value::Text(text) if range.is_length() => {
                text.trim().parse().ok().or_else(|| fraction(text))
            }
            Value::Text(text) => text.trim().parse().ok(),
            _ => None,
        };
        let scale = if range.is_length() {
            self.unit.in_mm()
        } else {
            1.0
        };

        match typed.map(|typed| typed * scale) {
            Some(number) if range.contains(number) => number,
            _ => {
                self.reject(
                    name,
                    value,
                    format!("give a number from {}", self.range_words(range)),
                );
                range.middle()
            }
        }
    }

    /// A range as it would be typed in this table.
    fn range_words(&self, range: Range) -> String {
        let Range { min, max, .. } = range;
        if !range.is_length() {
            return format!("{min} to {max}");
        }
        match self.unit {
            LengthUnit::Millimetre => format!("{min} to {}", self.unit.describe(max)),
            LengthUnit::Inch => {
                format!("{} to {}", self.unit.describe(min), self.unit.describe(max))
            }
        }
    }

    /// A whole number, if it is given and sound.
    pub fn optional_whole(&self, name: &str) -> Option<usize> {
        let value = self.get(name)?;
        let limits = self.key(name).count();

        if let Value::Number(number) = *value {
            let whole = number as usize;
            if whole as f64 == number && limits.contains(whole) {
                return Some(whole);
            }
        }
        self.reject(name, value, format!("give a whole number from {limits}"));
        None
    }

    /// A list of numbers, or one number that stands for all of them. With a `count`, the result has
    /// that length. It is `None` if the key is left out and has no default.
    pub fn numbers(&self, name: &str, count: Option<usize>) -> Option<Vec<f64>> {
        self.numbers_within(name, count, self.key(name).range())
    }

    /// As [`Self::numbers`], for a key whose range is narrowed by another key.
    pub fn numbers_within(
        &self,
        name: &str,
        count: Option<usize>,
        range: Range,
    ) -> Option<Vec<f64>> {
        let repeats = count.unwrap_or(1);
        let items = match (self.get(name), self.key(name).absent) {
            (Some(Value::List(items)), _) => items,
            (Some(single), _) => {
                return Some(vec![self.checked_number(name, single, range); repeats]);
            }
            (None, Absent::Number(default)) => return Some(vec![default; repeats]),
            (None, Absent::Pair(default)) => return Some(default.to_vec()),
            (None, _) => return None,
        };

        let mut numbers: Vec<f64> = items
            .iter()
            .map(|item| self.checked_number(name, item, range))
            .collect();
        if let Some(count) = count
            && count != items.len()
        {
            self.fault(
                name,
                format!("has {} values", items.len()),
                format!("give {count}"),
            );
            numbers.resize(count, range.max);
        }
        Some(numbers)
    }

    /// A list of two numbers. If it has no default, it must be given.
    pub fn pair(&self, name: &str) -> [f64; 2] {
        self.optional_pair(name).unwrap_or_else(|| {
            self.require(name);
            let Range { min, max, .. } = self.key(name).range();
            [min, max]
        })
    }

    /// A list of two numbers. It is `None` if the key is left out and has no default.
    pub fn optional_pair(&self, name: &str) -> Option<[f64; 2]> {
        self.numbers(name, Some(2))?.try_into().ok()
    }

    /// A list of `[a, b]`, of any length. It is `None` if the key is left out or is anything else,
    /// which the caller must report.
    pub fn points(&self, name: &str) -> Option<Vec<V2>> {
        let Value::List(items) = self.get(name)? else {
            return None;
        };
        let range = self.key(name).range();

        let mut points = Vec::new();
        for item in items {
            let [a, b] = item.as_pair()?;
            points.push(V2::new(
                self.checked_number(name, a, range),
                self.checked_number(name, b, range),
            ));
        }
        Some(points)
    }

    pub fn optional_text(&self, name: &str) -> Option<&'a str> {
        let value = self.get(name)?;
        if let Value::Text(text) = value {
            return Some(text);
        }
        self.reject(name, value, "give text, in quotes");
        None
    }

    /// A list of texts, or one text that is a list of one. It is empty if the key is left out.
    pub fn texts(&self, name: &str) -> Vec<&'a str> {
        let items = match self.get(name) {
            Some(Value::List(items)) => items.as_slice(),
            Some(single) => std::slice::from_ref(single),
            None => &[],
        };

        let mut texts = Vec::new();
        for item in items {
            match item {
                Value::Text(text) => texts.push(text.as_str()),
                _ => self.reject(name, item, "give text, in quotes"),
            }
        }
        texts
    }

    /// The path of a file or a folder that this file names.
    pub fn optional_path(&self, name: &str) -> Option<PathBuf> {
        Some(beside(self.file.folder, self.optional_text(name)?))
    }

    pub fn flag(&self, name: &str) -> bool {
        match self.get(name) {
            Some(Value::Flag(flag)) => return *flag,
            Some(other) => self.reject(name, other, "give true or false, without quotes"),
            None => {}
        }
        self.key(name).absent == Absent::Flag(true)
    }

    /// The meaning of the chosen word, or of the default. The stand-in for a key with no default is
    /// the first choice. `choices` is the list that the key's words were taken from.
    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> T {
        let default = match self.key(name).absent {
            Absent::Choice(word) => meaning(word, choices),
            _ => None,
        };
        let (_, first) = choices[0];
        self.optional_choice(name, choices)
            .or(default)
            .unwrap_or(first)
    }

    pub fn optional_choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Option<T> {
        meaning(self.chosen_word(name)?, choices)
    }

    /// Reads the key that chooses a variant, whose keys may then be asked for. It is `None` once a
    /// fault is noted.
    pub fn choose_variant(&mut self, name: &str) -> Option<&'static Variant> {
        self.require(name);
        let word = self.chosen_word(name);
        let variant = self
            .key(name)
            .variants()
            .iter()
            .find(|variant| Some(variant.name) == word);
        self.set_variant(variant);
        variant
    }

    /// The word that a key gives, as the table of keys spells it.
    fn chosen_word(&self, name: &str) -> Option<&'static str> {
        let value = self.get(name)?;
        let words = self.key(name).words();

        if let Value::Text(text) = value
            && let Some(word) = words
                .iter()
                .find(|word| word.eq_ignore_ascii_case(text.trim()))
        {
            return Some(word);
        }
        let quoted: Vec<String> = words.iter().map(|word| format!("\"{word}\"")).collect();
        self.reject(name, value, format!("give one of {}", quoted.join(", ")));
        None
    }
}
