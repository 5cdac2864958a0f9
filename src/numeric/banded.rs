//! Linear least squares for points in space, where each term joins only nearby unknowns.
//!
//! The normal equations are then a band, and Cholesky's method keeps within it. faer has no banded
//! solver, and these systems are too many and too small to pay for a sparse one's analysis.

use super::V3;

pub struct Banded {
    /// The most that the numbers of two unknowns in one term differ by.
    band: usize,
    /// Each row's entries from `band` left of the diagonal up to it.
    lower: Vec<f64>,
    loads: Vec<V3>,
}

impl Banded {
    pub fn zeros(unknowns: usize, band: usize) -> Self {
        Self {
            band,
            lower: vec![0.0; unknowns * (band + 1)],
            loads: vec![V3::zeros(); unknowns],
        }
    }

    fn place(&self, row: usize, column: usize) -> usize {
        (row + 1) * self.band + column
    }

    /// Adds `weight` |Σ factor · unknown − target|² to what is made least.
    pub fn add_square(&mut self, terms: &[(usize, f64)], target: V3, weight: f64) {
        for &(row, row_factor) in terms {
            self.loads[row] += target * (weight * row_factor);
            for &(column, factor) in terms.iter().filter(|(column, _)| *column <= row) {
                let place = self.place(row, column);
                self.lower[place] += weight * row_factor * factor;
            }
        }
    }

    /// `None` if the terms do not fix every unknown.
    pub fn solve(mut self) -> Option<Vec<V3>> {
        let mut values = std::mem::take(&mut self.loads);
        for row in 0..values.len() {
            let first = row.saturating_sub(self.band);
            for column in first..=row {
                let of_row = &self.lower[self.place(row, first)..self.place(row, column)];
                let of_column = &self.lower[self.place(column, first)..];
                let known: f64 = of_row.iter().zip(of_column).map(|(a, b)| a * b).sum();

                let place = self.place(row, column);
                let rest = self.lower[place] - known;
                if column < row {
                    self.lower[place] = rest / self.lower[self.place(column, column)];
                    let earlier = values[column];
                    values[row] -= earlier * self.lower[place];
                } else if rest > 0.0 {
                    self.lower[place] = rest.sqrt();
                    values[row] /= rest.sqrt();
                } else {
                    return None;
                }
            }
        }

        for row in (0..values.len()).rev() {
            let value = values[row] / self.lower[self.place(row, row)];
            values[row] = value;
            let first = row.saturating_sub(self.band);
            for (column, earlier) in (first..).zip(&mut values[first..row]) {
                *earlier -= value * self.lower[self.place(row, column)];
            }
        }
        Some(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_of_equal_springs_shares_its_stretch_evenly() {
        let mut chain = Banded::zeros(5, 2);
        let far_end = V3::new(6.0, -12.0, 18.0);
        chain.add_square(&[(0, 1.0)], V3::zeros(), 3.0);
        chain.add_square(&[(4, 1.0)], far_end, 3.0);
        for link in 0..4 {
            chain.add_square(&[(link, -1.0), (link + 1, 1.0)], V3::zeros(), 3.0);
        }

        for (index, found) in chain.solve().unwrap().into_iter().enumerate() {
            assert!((found - far_end * (index + 1) as f64 / 6.0).norm() < 1e-12);
        }
        assert!(Banded::zeros(2, 1).solve().is_none());
    }
}
