//! Two columns of numbers, as a spreadsheet or a measuring machine writes them.

use std::path::Path;

use super::columns::together;
use super::rows::{Row, number, rows};
use super::text::read_text;
use crate::error::{Error, Place, Result};
use crate::numeric::V2;

const MOST_POINTS: usize = 20_000;

/// Rows of x and y. Title rows before the first point, empty rows and `#` comments are passed over.
pub fn read_points(path: &Path) -> Result<Vec<V2>> {
    let (text, name) = (read_text(path, 4)?, path.display().to_string());
    let (mut points, mut swapped, mut problems) = (Vec::new(), false, Vec::new());
    for Row { number: line, text, cells } in rows(&text) {
        let numbers: Vec<f64> = cells.iter().filter_map(|cell| number(cell).filter(|x| x.abs() < 1e6)).collect();
        if let ([x, y], 2) = (&numbers[..], cells.len()) {
            points.push(if swapped { V2::new(*y, *x) } else { V2::new(*x, *y) });
        } else if points.is_empty() && numbers.len() < cells.len() && cells[0].parse::<f64>().is_err() {
            swapped = cells.len() == 2 && cells[0].starts_with(['y', 'Y']) && cells[1].starts_with(['x', 'X']);
        } else if problems.len() < 10 {
            let remedy = "give x and y in mm on each row; with decimal commas, part them by a semicolon or a tab";
            problems.push(Error::input("this row is not two numbers", remedy).at(Place::line(&name, line, text)));
        }
    }
    together(problems)?;
    if !(8..=MOST_POINTS).contains(&points.len()) {
        let remedy = format!("give 8 to {MOST_POINTS} rows of x and y");
        return Err(Error::input(format!("the file holds {} points", points.len()), remedy).at(Place::file(name)));
    }
    Ok(points)
}
