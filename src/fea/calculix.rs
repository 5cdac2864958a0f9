//! The results that CalculiX writes, in its `.frd` format.
//!
//! The file is in fixed columns, and a minus sign may be all that parts two numbers. A line that
//! starts ` -4` names a block of results, and each ` -1` line in it has one node's values.

use nalgebra::{Matrix3, SVector};

use crate::numeric::V3;

/// Where a line's node number starts and ends. Its values follow, each in this many columns.
const NODE_COLUMNS: std::ops::Range<usize> = 3..13;
const VALUE_WIDTH: usize = 12;
/// The columns of a block's heading that hold its time, or a mode's frequency.
const TIME_COLUMNS: std::ops::Range<usize> = 12..24;

/// The components xx, yy, zz, xy, yz and zx, in N/mm².
pub type Stress = SVector<f64, 6>;

/// What one static step gives at each node.
pub struct Deformed {
    /// In mm.
    pub displacements: Vec<V3>,
    pub stresses: Vec<Stress>,
}

/// One natural mode.
pub struct Mode {
    /// In Hz.
    pub frequency: f64,
    pub shape: Vec<V3>,
}

pub struct Solved {
    pub cases: Vec<Deformed>,
    /// In rising order of frequency.
    pub modes: Vec<Mode>,
}

/// One quantity at every node.
struct Block<'a> {
    name: &'a str,
    time: f64,
    rows: Vec<&'a str>,
}

/// The results of so many static steps, and of the modes after them. `None` if any is missing.
pub fn read(text: &str, nodes: usize, cases: usize) -> Option<Solved> {
    let blocks = blocks(text)?;
    let named = |name: &'static str| blocks.iter().filter(move |block| block.name == name);

    let mut solved = Solved {
        cases: Vec::new(),
        modes: Vec::new(),
    };
    for (moved, stressed) in named("DISP").zip(named("STRESS")).take(cases) {
        solved.cases.push(Deformed {
            displacements: moved.values(nodes)?,
            stresses: stressed.values(nodes)?,
        });
    }
    for block in named("DISP").skip(cases) {
        solved.modes.push(Mode {
            frequency: block.time,
            shape: block.values(nodes)?,
        });
    }
    (solved.cases.len() == cases && solved.modes.len() >= 2).then_some(solved)
}

fn blocks(text: &str) -> Option<Vec<Block<'_>>> {
    let mut blocks: Vec<Block> = Vec::new();
    let mut time = 0.0;
    for line in text.lines() {
        if line.starts_with("  100C") {
            time = number(line.get(TIME_COLUMNS)?)?;
        } else if let Some(heading) = line.strip_prefix(" -4") {
            let name = heading.split_whitespace().next()?;
            let rows = Vec::new();
            blocks.push(Block { name, time, rows });
        } else if let (true, Some(block)) = (line.starts_with(" -1"), blocks.last_mut()) {
            block.rows.push(line);
        }
    }
    Some(blocks)
}

impl Block<'_> {
    fn values<const N: usize>(&self, nodes: usize) -> Option<Vec<SVector<f64, N>>> {
        let mut values = vec![SVector::<f64, N>::zeros(); nodes];
        for row in &self.rows {
            let node: usize = row.get(NODE_COLUMNS)?.trim().parse().ok()?;
            let own = values.get_mut(node.checked_sub(1)?)?;
            let texts = row.get(NODE_COLUMNS.end..)?;
            // Some builds for Windows write a third digit in each exponent.
            let width = (texts.trim_end().len() / N).max(VALUE_WIDTH);
            for (index, value) in own.iter_mut().enumerate() {
                *value = number(texts.get(index * width..(index + 1) * width)?)?;
            }
        }
        (!self.rows.is_empty()).then_some(values)
    }
}

fn number(text: &str) -> Option<f64> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

/// The greatest principal stress. Carbide breaks in tension, so this is the one that counts.
pub fn greatest_principal(stress: &Stress) -> f64 {
    let [xx, yy, zz, xy, yz, zx] = (*stress).into();
    Matrix3::new(xx, xy, zx, xy, yy, yz, zx, yz, zz)
        .symmetric_eigenvalues()
        .max()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two nodes, laid out as CalculiX 2.20 does: one static step, and two modes.
    const RESULTS: &str = "    1C
    2C                             2                                     1
 -1         1 0.00000E+00 0.00000E+00 1.00000E+00
 -3
  100CL  101 1.000000000           2                     0    1           1
 -4  DISP        4    1
 -5  D1          1    2    1    0
 -1         1 1.50000E-05-2.00000E-06-3.00000E-07
 -1         2 0.00000E+00 0.00000E+00 0.00000E+00
 -3
  100CL  101 1.000000000           2                     0    1           1
 -4  STRESS      6    1
 -1         2-1.00000E+01-1.00000E+01-5.00000E+01 3.00000E+01 0.00000E+00 0.00000E+00
 -3
  100CL  102 7790.936240           2                     2    2MODAL      1
 -4  DISP        4    1
 -1         1 1.00000E+02 0.00000E+00 0.00000E+00
 -3
  100CL  103 7791.120000           2                     2    3MODAL      1
 -4  DISP        4    1
 -1         1 0.00000E+00 1.00000E+02 0.00000E+00
 -3
";

    #[test]
    fn numbers_that_only_a_minus_sign_parts_are_read() {
        let solved = read(RESULTS, 2, 1).unwrap();
        assert_eq!(
            solved.cases[0].displacements[0],
            V3::new(1.5e-5, -2e-6, -3e-7)
        );
        assert!((greatest_principal(&solved.cases[0].stresses[1]) - 20.0).abs() < 1e-9);
        assert_eq!(solved.modes[0].frequency, 7790.93624);

        let with_long_exponents = RESULTS.replace("E+0", "E+00").replace("E-0", "E-00");
        let solved = read(&with_long_exponents.replace('\n', "\r\n"), 2, 1).unwrap();
        assert_eq!(solved.cases[0].displacements[0].z, -3e-7);
    }

    #[test]
    fn results_that_are_cut_short_or_spoiled_are_no_results() {
        let last_value = RESULTS.rfind("E+00").unwrap();
        for length in (0..last_value).filter(|length| *length < last_value - 8) {
            assert!(read(&RESULTS[..length], 2, 1).is_none(), "{length}");
        }
        assert!(read(&RESULTS.replace(" 1.50000E-05", "         NaN"), 2, 1).is_none());
        assert!(read(RESULTS, 1, 1).is_none());
    }
}
