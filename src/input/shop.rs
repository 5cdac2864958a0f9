//! The keys of a machine file that hold a shop's own numbers, codes and blocks.

use super::document::Table;
use super::keys::choices::WORK_OFFSETS;
use crate::machine::Shop;

/// M8 and M9 switch flood coolant on most controls.
const FLOOD_ON: u32 = 8;
const COOLANT_OFF: u32 = 9;

/// These M codes end a program, or call or leave another, so none can be the coolant's.
const RESERVED_CODES: [f64; 4] = [17.0, 30.0, 98.0, 99.0];

/// The longest line that every control takes, in characters.
const LONGEST_BLOCK: usize = 250;

pub fn read_shop(table: &Table) -> Shop {
    let coolant_on = read_codes(table, "coolant_on", FLOOD_ON);
    let coolant_off = read_codes(table, "coolant_off", COOLANT_OFF);
    if let Some(both) = coolant_on.iter().find(|code| coolant_off.contains(code)) {
        let what = format!("and `coolant_off` both have M{both}");
        table.fault("coolant_on", what, "give each its own codes");
    }

    Shop {
        program_number: table.optional_whole("program_number"),
        work_offset: table.choice("work_offset", &WORK_OFFSETS),
        coolant_on,
        coolant_off,
        spindle_wait: table.number("spindle_wait"),
        change_time: table.optional_number("change_time"),
        start_blocks: read_blocks(table, "start_blocks"),
        change_blocks: read_blocks(table, "change_blocks"),
        end_blocks: read_blocks(table, "end_blocks"),
    }
}

fn read_codes(table: &Table, key: &str, usual: u32) -> Vec<u32> {
    let faults_before = table.file.fault_count();
    let Some(codes) = table.numbers(key, None) else {
        return vec![usual];
    };
    if table.file.fault_count() > faults_before {
        return Vec::new();
    }

    if codes.is_empty() {
        table.fault(
            key,
            "lists no code",
            format!("give such as [{usual}], or remove the key"),
        );
    }
    let is_unfit = |code: &&f64| code.fract() != 0.0 || RESERVED_CODES.contains(code);
    if let Some(code) = codes.iter().find(is_unfit) {
        let remedy = format!("give the numbers of the coolant's M codes, such as [{usual}]");
        table.fault(key, format!("cannot be M{code}"), remedy);
    }
    codes.into_iter().map(|code| code as u32).collect()
}

fn read_blocks(table: &Table, key: &str) -> Vec<String> {
    let blocks = table.texts(key);
    let is_one_line = |block: &str| {
        block.len() <= LONGEST_BLOCK && block.chars().all(|c| c == ' ' || c.is_ascii_graphic())
    };
    if let Some(index) = blocks.iter().position(|block| !is_one_line(block)) {
        let what = format!(
            "has a block, number {}, that is no line of NC text",
            index + 1
        );
        let remedy =
            format!("give each line as its own text, in up to {LONGEST_BLOCK} ASCII characters");
        table.fault(key, what, remedy);
    }
    blocks.into_iter().map(String::from).collect()
}
