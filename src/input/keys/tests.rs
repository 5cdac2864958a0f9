//! Holds the docs and the reader to the table of keys.

use super::{Absent, DESIGN, Key, Kind, Section, Variant, number_words};
use crate::design::Design;
use crate::design::serration::{Family, Sizes};

const DOCS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/files.md");
const TABLE_HEAD: &str = "| Key | Values | Default | Meaning |\n|---|---|---|---|\n";

fn quoted(words: &[&str]) -> String {
    let words: Vec<String> = words.iter().map(|word| format!("`\"{word}\"`")).collect();
    words.join(", ")
}

fn values_cell(key: &Key) -> String {
    match key.kind {
        Kind::Number(range) => range.to_string(),
        Kind::Whole(count) => format!("{count}, whole"),
        Kind::Numbers(range) => format!("{range}, or a list of such"),
        Kind::Pair(range) => format!("two of {range}"),
        Kind::Points(count, range) => format!("{count} points, of {range}"),
        Kind::Outline(count, _) => format!("{count} points"),
        Kind::Flag => "`true`, `false`".into(),
        Kind::Text => "text".into(),
        Kind::Texts => "a list of texts".into(),
        Kind::Choice(_) | Kind::Variant(_) => quoted(&key.words()),
        Kind::Table(_) => "a table".into(),
        Kind::Tables(most, _) => format!("up to {most} tables"),
        Kind::ChoiceOrTable(words, _) => format!("{}, or a table", quoted(words)),
        Kind::TextOrTable(_) => "text, or a table".into(),
    }
}

fn default_cell(key: &Key) -> String {
    match key.absent {
        Absent::Required => "*required*".into(),
        Absent::Needed(case) => format!("*needed {case}*"),
        Absent::Optional => "none".into(),
        Absent::Derived(words) => words.into(),
        Absent::Number(number) => number_words(number),
        Absent::Pair(pair) => format!("`[{}]`", pair.map(number_words).join(", ")),
        Absent::Flag(flag) => format!("`{flag}`"),
        Absent::Choice(word) => quoted(&[word]),
    }
}

fn row(key: &Key, note: &str) -> String {
    let Key { name, help, .. } = key;
    format!(
        "| `{name}` | {} | {} | {help}{note} |\n",
        values_cell(key),
        default_cell(key)
    )
}

fn variants_of(section: &Section) -> Vec<&'static Variant> {
    section.keys.iter().flat_map(Key::variants).collect()
}

/// Which variants take a key, in the shorter of two ways.
fn variants_note(key: &Key, variants: &[&Variant]) -> String {
    let mut with = Vec::new();
    let mut without = Vec::new();
    for variant in variants {
        if variant.keys.contains(key) {
            with.push(variant.name);
        } else {
            without.push(variant.name);
        }
    }

    if with.len() <= without.len() {
        format!(" For {}.", quoted(&with))
    } else {
        format!(" For all but {}.", quoted(&without))
    }
}

/// A section's table in Markdown: its own keys, and then those of its variants.
fn markdown_table(section: &Section) -> String {
    let mut table = String::from(TABLE_HEAD);
    for key in section.keys {
        table += &row(key, "");
    }

    let variants = variants_of(section);
    for key in variants.iter().flat_map(|variant| variant.keys) {
        let row = row(key, &variants_note(key, &variants));
        if !table.contains(&row) {
            table += &row;
        }
    }
    table
}

/// The docs with each table of keys made anew, from the section that its heading names.
fn with_fresh_tables(docs: &str) -> String {
    let mut undocumented = DESIGN.with_descendants();
    let mut fresh = String::new();
    let mut heading = String::new();

    let mut lines = docs.lines().peekable();
    while let Some(line) = lines.next() {
        if let Some(title) = line.strip_prefix("### ") {
            heading = title.replace('`', "");
        }
        if line.starts_with("| Key |") {
            let index = undocumented
                .iter()
                .position(|section| section.title == heading);
            let index = index.unwrap_or_else(|| panic!("a design has no table {heading}"));
            fresh += &markdown_table(undocumented.remove(index));
            while lines.next_if(|line| line.starts_with('|')).is_some() {}
        } else {
            fresh += &format!("{line}\n");
        }
    }

    let titles: Vec<&str> = undocumented.iter().map(|section| section.title).collect();
    assert!(
        titles.is_empty(),
        "the docs have no table of keys for {titles:?}"
    );
    fresh
}

#[test]
fn the_docs_list_every_key_and_no_other() {
    let docs = std::fs::read_to_string(DOCS).unwrap();
    let fresh = with_fresh_tables(&docs);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(DOCS, fresh).unwrap();
        return;
    }

    for (written, wanted) in docs.lines().zip(fresh.lines()) {
        assert_eq!(
            written, wanted,
            "set UPDATE_DOCS=1 to rewrite docs/files.md"
        );
    }
    assert_eq!(docs.lines().count(), fresh.lines().count());
}

/// The error of a design in which `key` has a value of no kind, in a table that holds `context`.
fn error_for(section: &Section, context: &str, key: &Key) -> String {
    let entries = format!("{context}{} = [[[]]]", key.name);
    let text = match section.title {
        "The top of the file" => entries,
        "Wheel tables" => format!("[grinding.flute_wheel]\n{entries}"),
        "Points of a wheel's outline" => {
            format!(
                "[grinding.flute_wheel]\nshape = 'outline'\noutline = [{{ {entries} }}, [9, 9]]"
            )
        }
        header => format!("{header}\n{entries}"),
    };
    Design::parse(&text, "trial.toml").unwrap_err().to_string()
}

#[track_caller]
fn assert_is_judged(section: &Section, context: &str, key: &Key) {
    let error = error_for(section, context, key);
    let complaints = ["cannot be", "is not a list", "make no wave"];
    let is_judged = complaints
        .iter()
        .any(|words| error.contains(&format!("{}` {words}", key.name)));
    assert!(
        is_judged,
        "`{}` in {} is not read:\n{error}",
        key.name, section.title
    );
}

#[test]
fn the_reader_judges_every_key_in_the_table() {
    for section in DESIGN.with_descendants() {
        let chooser = section.keys.iter().find(|key| !key.variants().is_empty());
        let Some(chooser) = chooser else {
            for key in section.keys {
                let needs_response = key.help.starts_with("With `response`");
                let context = if needs_response {
                    "response = 'tap.csv'\n"
                } else {
                    ""
                };
                assert_is_judged(section, context, key);
            }
            continue;
        };

        assert_is_judged(section, "", chooser);
        for variant in chooser.variants() {
            let context = format!("{} = '{}'\n", chooser.name, variant.name);
            for key in section
                .keys
                .iter()
                .chain(variant.keys)
                .filter(|&key| key != chooser)
            {
                assert_is_judged(section, &context, key);
            }
        }
    }
}

#[test]
fn every_default_is_a_value_that_its_key_allows() {
    let files = [&DESIGN, &super::MACHINE, &super::MATERIAL_FILE];
    for section in files.into_iter().flat_map(Section::with_descendants) {
        let variant_keys = variants_of(section)
            .into_iter()
            .flat_map(|variant| variant.keys);
        for key in section.keys.iter().chain(variant_keys) {
            let is_allowed = match (key.absent, key.kind) {
                (Absent::Number(number), Kind::Whole(count)) => count.contains(number as usize),
                (Absent::Number(number), _) => key.range().contains(number),
                (Absent::Pair(pair), _) => pair.iter().all(|&number| key.range().contains(number)),
                (Absent::Choice(word), _) => key.words().contains(&word),
                (Absent::Flag(_), kind) => kind == Kind::Flag,
                _ => true,
            };
            assert!(is_allowed, "`{}` in {}", key.name, section.title);
        }
    }
}

#[test]
fn each_profile_has_the_keys_of_its_family() {
    let variants = variants_of(&super::serration::SERRATION);
    let wave = Sizes::from([("wavelength", 2.0), ("amplitude", 0.3)]);
    assert_eq!(
        variants.len(),
        Family::NAMES.len() + 1,
        "only the NURBS has no family"
    );

    for (variant, (name, family)) in variants.iter().zip(Family::NAMES) {
        let mut wanted = vec!["amplitude"];
        wanted.extend(family.defaults(&wave).into_iter().map(|(name, _)| name));
        let listed: Vec<&str> = variant.keys.iter().map(|key| key.name).collect();

        assert_eq!(variant.name, name);
        assert_eq!(listed, wanted, "{name}");
    }
}
