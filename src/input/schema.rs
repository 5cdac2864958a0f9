//! A JSON Schema for design files, made from the table of keys, for editors to check and complete.
//!
//! It knows each key's name, kind and range. It does not know the limits that one key puts on
//! another, so a file that passes it may still be refused by the reader.

use serde_json::{Map, Value, json};

use super::keys::{Absent, Count, DESIGN, Key, Kind, Range, Section, Variant};
use crate::units::MM_PER_INCH;

/// A length in quotes: a decimal, or a fraction such as `3/8`, `1 1/2` or `1-1/2`.
const QUOTED_LENGTH: &str = r"^ *([-+]?([0-9]+\.?[0-9]*|\.[0-9]+)|([0-9]+[ -] *)?[0-9]+/[0-9]+) *$";

/// The JSON Schema (draft 7) of a design file, which TOML editors such as Taplo read.
pub fn design_schema() -> String {
    let mut definitions = Map::new();
    for section in DESIGN.with_descendants() {
        if *section != DESIGN {
            definitions.insert(definition_name(section), section_schema(section));
        }
    }

    let mut schema = section_schema(&DESIGN);
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!("Flutesmith design");
    schema["definitions"] = definitions.into();
    format!("{schema:#}")
}

/// A section's title in a form that may stand in a URI, such as `cut-coefficients`.
fn definition_name(section: &Section) -> String {
    let title = section.title.to_lowercase().replace('\'', "");
    title.trim_matches(['[', ']']).replace(['.', ' '], "-")
}

fn reference(section: &Section) -> Value {
    json!({ "$ref": format!("#/definitions/{}", definition_name(section)) })
}

fn section_schema(section: &Section) -> Value {
    let mut properties = Map::new();
    let mut rules = Vec::new();
    for key in section.keys {
        properties.insert(key.name.into(), key_schema(key));

        // An editor completes the keys under `properties`, so every variant's keys go there too.
        for variant in key.variants() {
            rules.push(variant_rule(section, key, variant));
            for key in variant.keys {
                properties
                    .entry(key.name)
                    .or_insert_with(|| key_schema(key));
            }
        }
    }

    let mut schema = json!({
        "type": "object",
        "properties": properties,
        "required": required_names(section.keys),
        "additionalProperties": false,
    });
    if !rules.is_empty() {
        schema["allOf"] = rules.into();
    }
    schema
}

/// A table that chooses this variant must have the keys that it requires, and none of another's.
fn variant_rule(section: &Section, chooser: &Key, variant: &Variant) -> Value {
    let allowed: Vec<&str> = section
        .keys
        .iter()
        .chain(variant.keys)
        .map(|key| key.name)
        .collect();
    json!({
        "if": {
            "properties": { chooser.name: choice_schema(&[variant.name]) },
            "required": [chooser.name],
        },
        "then": {
            "propertyNames": { "enum": allowed },
            "required": required_names(variant.keys),
        },
    })
}

fn required_names(keys: &[Key]) -> Vec<&'static str> {
    let required = keys.iter().filter(|key| key.absent == Absent::Required);
    required.map(|key| key.name).collect()
}

fn key_schema(key: &Key) -> Value {
    let mut schema = value_schema(key);
    schema["description"] = description(key).into();

    // An editor would put a length's default, which is in mm, into a file of inches too.
    let is_length = matches!(key.kind, Kind::Number(range) if range.is_length());
    match key.absent {
        Absent::Number(number) if !is_length => schema["default"] = number_value(number),
        Absent::Pair(pair) => schema["default"] = pair.map(number_value).into_iter().collect(),
        Absent::Flag(flag) => schema["default"] = flag.into(),
        Absent::Choice(word) => schema["default"] = word.into(),
        _ => {}
    }
    schema
}

/// What an editor shows beside a key: its help, its range and its default.
fn description(key: &Key) -> String {
    let range = match key.kind {
        Kind::Number(range) | Kind::Numbers(range) | Kind::Pair(range) => format!(" From {range}."),
        Kind::Whole(count) => format!(" From {count}."),
        _ => String::new(),
    };
    let absent = match key.absent {
        Absent::Needed(case) => format!(" Needed {case}."),
        Absent::Derived(words) => format!(" Default: {words}."),
        Absent::Number(number) => format!(" Default: {number}."),
        _ => String::new(),
    };
    format!("{}{range}{absent}", key.help)
}

fn value_schema(key: &Key) -> Value {
    match key.kind {
        Kind::Number(range) => number_schema(range),
        Kind::Whole(Count { least, most }) => {
            json!({ "type": "integer", "minimum": least, "maximum": most })
        }
        Kind::Numbers(range) => {
            let list = json!({ "type": "array", "items": number_schema(range) });
            either(number_schema(range), list)
        }
        Kind::Pair(range) => pair_schema(range, range),
        Kind::Points(count, range) => list_schema(count, pair_schema(range, range)),
        Kind::Outline(count, point) => {
            let short_form = pair_schema(point.keys[0].range(), point.keys[1].range());
            list_schema(count, either(short_form, reference(point)))
        }
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Text => json!({ "type": "string" }),
        Kind::Texts => json!({ "type": ["string", "array"], "items": { "type": "string" } }),
        Kind::Choice(_) | Kind::Variant(_) => choice_schema(&key.words()),
        // Draft 7 ignores whatever stands beside a `$ref`, such as the description.
        Kind::Table(section) => json!({ "allOf": [reference(section)] }),
        Kind::Tables(_, section) => either(
            list_schema(key.count(), reference(section)),
            reference(section),
        ),
        Kind::ChoiceOrTable(words, section) => either(choice_schema(words), reference(section)),
        Kind::TextOrTable(section) => either(json!({ "type": "string" }), reference(section)),
    }
}

/// A length passes if it is in range as mm or as inches, since `units` stands elsewhere.
fn number_schema(range: Range) -> Value {
    if range.is_length() {
        json!({
            "type": ["number", "string"],
            "minimum": range.min.min(range.min / MM_PER_INCH),
            "maximum": range.max,
            "pattern": QUOTED_LENGTH,
        })
    } else {
        json!({ "type": "number", "minimum": range.min, "maximum": range.max })
    }
}

/// A number as one would type it, with no decimal point if it is whole.
fn number_value(number: f64) -> Value {
    if number.fract() == 0.0 {
        json!(number as i64)
    } else {
        json!(number)
    }
}

fn pair_schema(first: Range, second: Range) -> Value {
    let items = json!([number_schema(first), number_schema(second)]);
    list_schema(Count { least: 2, most: 2 }, items)
}

fn list_schema(count: Count, items: Value) -> Value {
    json!({ "type": "array", "items": items, "minItems": count.least, "maxItems": count.most })
}

/// The `enum` is what an editor offers. The pattern lets each word pass in any case, as `HSS`.
fn choice_schema(words: &[&str]) -> Value {
    let patterns: Vec<String> = words.iter().map(|word| in_any_case(word)).collect();
    let pattern = format!("^({})$", patterns.join("|"));
    either(
        json!({ "enum": words }),
        json!({ "type": "string", "pattern": pattern }),
    )
}

/// A pattern for a word of letters, digits and hyphens. JSON Schema has no flag to ignore case.
fn in_any_case(word: &str) -> String {
    let mut pattern = String::new();
    for c in word.chars() {
        if c.is_ascii_alphabetic() {
            pattern.extend(['[', c.to_ascii_lowercase(), c.to_ascii_uppercase(), ']']);
        } else {
            pattern.push(c);
        }
    }
    pattern
}

fn either(first: Value, second: Value) -> Value {
    json!({ "anyOf": [first, second] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_reference_leads_to_a_table_that_refuses_unknown_keys() {
        let text = design_schema();
        let schema: Value = serde_json::from_str(&text).unwrap();

        let references: Vec<&str> = text.split("\"$ref\": \"#").skip(1).collect();
        assert!(references.len() >= DESIGN.with_descendants().len() - 1);
        for reference in references {
            let (pointer, _) = reference.split_once('"').unwrap();
            let table = schema
                .pointer(pointer)
                .unwrap_or_else(|| panic!("{pointer}"));
            assert_eq!(table["additionalProperties"], false, "{pointer}");
        }
    }

    #[test]
    fn a_length_may_be_in_inches_and_an_angle_may_not() {
        let schema: Value = serde_json::from_str(&design_schema()).unwrap();
        let relief = &schema["definitions"]["relief"];

        assert_eq!(
            relief["required"],
            json!(["primary_angle", "primary_width"])
        );
        assert_eq!(relief["properties"]["primary_angle"]["minimum"], 1.0);
        let least_width = relief["properties"]["primary_width"]["minimum"]
            .as_f64()
            .unwrap();
        assert!((least_width * 25.4 - 0.005).abs() < 1e-12);
    }
}
