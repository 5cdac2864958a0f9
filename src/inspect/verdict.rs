//! An inspection in words: its worst rows, and the refusal of a program that fails.

use super::Inspection;
use super::row::{Item, Row};
use crate::error::{Error, ErrorKind, Place, Problem, Result};

/// A refusal quotes at most this many faults. One mistake often spoils every move after it.
const MOST_FAULTS_SHOWN: usize = 10;

/// A tolerance is shown to five decimals, since one that is widened has many more.
const SHOWN_STEPS: f64 = 1e5;

impl Inspection {
    /// For each size, the row of the tooth and the height that is farthest off.
    pub fn worst_rows(&self) -> Vec<&Row> {
        let mut worst: Vec<&Row> = Vec::new();
        for row in self.rows.iter().chain(&self.along) {
            match worst.iter_mut().find(|known| known.size == row.size) {
                Some(known) if row.tolerance_used() > known.tolerance_used() => *known = row,
                Some(_) => {}
                None => worst.push(row),
            }
        }
        worst
    }

    /// Refuses a program that has failed, and lists why. `text` is the program, `file` is its name,
    /// and `remedy` closes the list.
    pub(crate) fn require(&self, text: &str, file: &str, remedy: &str) -> Result<()> {
        if self.passed {
            return Ok(());
        }

        let mut problems = Vec::new();
        for fault in self.faults.iter().take(MOST_FAULTS_SHOWN) {
            let quoted = text.lines().nth(fault.line - 1).unwrap_or_default();
            problems.push(Problem {
                place: Some(Place::line(file, fault.line, quoted)),
                message: fault.message.clone(),
                remedy: String::new(),
            });
        }
        for row in self.worst_rows().into_iter().filter(|row| !row.passes()) {
            problems.push(Problem {
                place: None,
                message: self.describe_miss(row),
                remedy: String::new(),
            });
        }

        if let Some(last) = problems.last_mut() {
            last.remedy = remedy.into();
        }
        Err(Error::all(ErrorKind::Refused, problems).with_detail(self))
    }

    fn describe_miss(&self, row: &Row) -> String {
        let subject = match row.tooth {
            Some(tooth) => format!("{} of tooth {tooth}", row.item),
            None => row.item.into(),
        };
        let finding = match row.measured {
            Some(value) => format!("measures {value:.4}"),
            None => "cannot be found".into(),
        };

        let mut message = format!(
            "{subject} {finding}, and should be {:.4} ± {}",
            row.wanted,
            (row.tolerance * SHOWN_STEPS).round() / SHOWN_STEPS
        );
        if let Some(z) = row.z {
            message += &format!(", at z = {z:.2} mm");
        }
        if row.size == Item::Form {
            let [x, y, z] = self.worst_form_at;
            message += &format!(", at ({x:.3}, {y:.3}, {z:.3})");
        }
        message
    }
}
