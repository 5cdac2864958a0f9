//! Text as rows of cells, whatever parts them. Numbers come out with a decimal point and no grouping.

pub struct Row<'a> {
    pub number: usize,
    pub text: &'a str,
    pub cells: Vec<String>,
}

/// Every row that holds anything. A comment starts with `#` and a space, so that a spreadsheet's `#DIV/0!` is not taken for one.
pub fn rows(text: &str) -> impl Iterator<Item = Row<'_>> {
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !line.trim().trim_matches('"').to_lowercase().starts_with("sep="));
    let marks: Vec<char> =
        lines().take(2000).flat_map(|(_, line)| split(line)).filter_map(|cell| sure_decimal_mark(&cell)).collect();
    let decimal = marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first));
    let row = move |(number, text)| Row {
        number,
        text,
        cells: split(text).into_iter().map(|cell| plain_number(cell, decimal)).collect(),
    };
    lines().map(row).filter(|row| !row.cells.is_empty())
}

/// The cell as a finite number.
pub fn number(cell: &str) -> Option<f64> {
    cell.parse().ok().filter(|value: &f64| value.is_finite())
}

fn split(line: &str) -> Vec<String> {
    let line = line.split("# ").next().unwrap_or_default().replace('\u{2212}', "-");
    let bare: String = line.split('"').step_by(2).collect();
    // Numbers with decimal commas may be parted by spaces alone.
    let spaced = bare.trim().contains(' ')
        && !bare.contains(", ")
        && !bare.contains(" ,")
        && bare.split_whitespace().take(2).all(is_numeric);
    let separator =
        [';', '\t', '|', ','].into_iter().find(|&mark| bare.contains(mark) && !(mark == ',' && spaced)).unwrap_or(' ');
    let (mut cells, mut quoted) = (vec![String::new()], false);
    for c in line.chars() {
        let last = cells.len() - 1;
        match c {
            '"' => quoted = !quoted,
            // A unit in brackets stays with its name.
            '[' | '(' if separator == ' ' && cells[last].is_empty() && last > 0 => {
                cells.pop();
                cells[last - 1].push(c);
            }
            ' ' if separator == ' ' && cells[last].is_empty() => {}
            _ if c == separator && !quoted => cells.push(String::new()),
            _ => cells[last].push(c),
        }
    }
    let mut cells: Vec<String> = cells.iter().map(|cell| cell.trim().to_string()).skip_while(String::is_empty).collect();
    // Tabs are also used to line columns up.
    cells.retain(|cell| separator != '\t' || !cell.is_empty());
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

fn is_numeric(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && cell.chars().all(|c| c.is_ascii_digit() || "+-.,eE '\u{2019}".contains(c))
}

/// Whether a mark parts the digits in threes, as it does thousands.
fn grouped(digits: &str, mark: char) -> bool {
    let mut groups = digits.trim_start_matches(['-', '+']).split(mark);
    let all_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && all_digits(first) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && all_digits(group))
}

/// The mark in a number that can only be its decimal mark.
fn sure_decimal_mark(cell: &str) -> Option<char> {
    let mark = cell.chars().rev().find(|c| ".,".contains(*c)).filter(|_| is_numeric(cell))?;
    (!grouped(cell, mark) && cell.matches(mark).count() == 1).then_some(mark)
}

/// `decimal` is the mark that the rest of the file uses. Text that is no number is left as it is.
fn plain_number(cell: String, decimal: Option<char>) -> String {
    if !is_numeric(&cell) {
        return cell;
    }
    let only = || cell.chars().find(|c| ".,".contains(*c)).filter(|&mark| cell.matches(mark).count() == 1);
    let mark = sure_decimal_mark(&cell).or(decimal).or_else(only);
    let (whole, fraction) = mark.and_then(|mark| cell.rsplit_once(mark)).unwrap_or((&cell, ""));
    let grouping = [',', '.', ' ', '\'', '\u{2019}'].into_iter().find(|&mark| whole.contains(mark) && grouped(whole, mark));
    let whole: String = whole.chars().filter(|&c| Some(c) != grouping).collect();
    Some(if fraction.is_empty() { whole } else { format!("{whole}.{fraction}") })
        .filter(|plain| number(plain).is_some())
        .unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    fn read(text: &str) -> String {
        super::rows(text).map(|row| row.cells.join("_")).collect::<Vec<_>>().join("/")
    }

    #[test]
    fn marks_are_read_as_the_rest_of_the_file_uses_them() {
        assert_eq!(read("7.000;0,25\n1.234,5;1 234,5"), "7000_0.25/1234.5_1234.5");
        assert_eq!(read("\"7,000\",0.25\n\"1,234.5\",1.234"), "7000_0.25/1234.5_1.234");
        assert_eq!(read("sep=;\n;1,234;;2;;\n;;;"), "1.234__2");
        assert_eq!(read("f [Hz]  re\n 1,5  -2e-7 Real\n#DIV/0!,2\n# 1,2"), "f[Hz]_re/1.5_-2e-7_Real/#DIV/0!_2");
    }
}
