//! Cubic splines through given values, with continuous curvature: curves, and surfaces over a grid.
//!
//! The end conditions are "not-a-knot": the first two pieces are one cubic, and so are the last
//! two. That keeps the error of fourth order right up to the ends.

use nalgebra::SVector;

use super::{V2, V3};

/// The spline's slope at each of four or more rising knots.
pub fn slopes<const N: usize>(knots: &[f64], values: &[SVector<f64, N>]) -> Vec<SVector<f64, N>> {
    let last = knots.len() - 1;
    let width = |i: usize| knots[i + 1] - knots[i];
    let chord = |i: usize| (values[i + 1] - values[i]) / width(i);
    let end_row = |outer: usize, inner: usize| {
        let (near, far) = (width(outer), width(inner));
        let sum = chord(outer) * (far * (3.0 * near + 2.0 * far)) + chord(inner) * (near * near);
        sum / (near + far)
    };

    // Equal curvature on both sides of each knot gives a tridiagonal system. Eliminate downward.
    let mut above = vec![(width(0) + width(1)) / width(1)];
    let mut slopes = vec![end_row(0, 1) / width(1)];
    for i in 1..last {
        let (before, after) = (width(i - 1), width(i));
        let pivot = 2.0 * (before + after) - after * above[i - 1];
        let wanted = (chord(i - 1) * after + chord(i) * before) * 3.0;
        above.push(before / pivot);
        slopes.push((wanted - slopes[i - 1] * after) / pivot);
    }
    let below = width(last - 1) + width(last - 2);
    let pivot = width(last - 2) - below * above[last - 1];
    slopes.push((end_row(last - 1, last - 2) - slopes[last - 1] * below) / pivot);

    for i in (0..last).rev() {
        slopes[i] = slopes[i] - slopes[i + 1] * above[i];
    }
    slopes
}

/// The control points of the same spline as a B-spline: two more than there are knots.
fn controls(knots: &[f64], values: &[V3]) -> Vec<V3> {
    let slopes = slopes(knots, values);
    let last = knots.len() - 1;
    let mut controls = vec![values[0]];
    for i in 0..=last {
        let before = knots[i] - knots[i.saturating_sub(1)];
        let after = knots[(i + 1).min(last)] - knots[i];
        let mut control = values[i] + slopes[i] * ((after - before) / 3.0);
        if i < last {
            let chord = (values[i + 1] - values[i]) / after;
            control -= (3.0 * chord - 2.0 * slopes[i] - slopes[i + 1]) * (before / 3.0);
        }
        controls.push(control);
    }
    controls.push(values[last]);
    controls
}

/// The four B-splines that are not zero at some place.
struct Weights {
    first: usize,
    values: [f64; 4],
    rates: [f64; 4],
}

impl Weights {
    /// By Cox and de Boor's recurrence. The end pieces run on past the knots.
    fn at(knots: &[f64], x: f64) -> Self {
        let last = knots.len() - 1;
        let first = knots.partition_point(|&knot| knot < x).clamp(1, last) - 1;
        let mut values = [1.0, 0.0, 0.0, 0.0];
        let mut rates = [0.0; 4];
        for degree in 1..=3 {
            let lower = std::mem::take(&mut values);
            rates = [0.0; 4];
            for k in 0..degree {
                let start = knots[(first + k + 1).saturating_sub(degree)];
                let end = knots[(first + k + 1).min(last)];
                let share = lower[k] / (end - start);
                values[k] += share * (end - x);
                values[k + 1] += share * (x - start);
                rates[k] -= share * degree as f64;
                rates[k + 1] += share * degree as f64;
            }
        }
        Self {
            first,
            values,
            rates,
        }
    }
}

/// A bicubic B-spline surface.
#[derive(Clone, Debug)]
pub struct Net {
    /// The distinct knots. The first and the last count four times each.
    pub u_knots: Vec<f64>,
    pub v_knots: Vec<f64>,
    /// By u, and then by v.
    pub controls: Vec<Vec<V3>>,
}

impl Net {
    /// The surface through a point at each pair of knots. `points` is by u, and then by v.
    pub fn through(u_knots: &[f64], v_knots: &[f64], points: &[Vec<V3>]) -> Self {
        let rows: Vec<Vec<V3>> = points.iter().map(|row| controls(v_knots, row)).collect();
        let mut net = vec![Vec::new(); u_knots.len() + 2];
        for j in 0..v_knots.len() + 2 {
            let column: Vec<V3> = rows.iter().map(|row| row[j]).collect();
            for (row, control) in net.iter_mut().zip(controls(u_knots, &column)) {
                row.push(control);
            }
        }
        Self {
            u_knots: u_knots.to_vec(),
            v_knots: v_knots.to_vec(),
            controls: net,
        }
    }

    /// The control points that reach a place, each as its place by u and by v, and its weight.
    pub fn weights(&self, uv: V2) -> [(usize, usize, f64); 16] {
        let u = Weights::at(&self.u_knots, uv.x);
        let v = Weights::at(&self.v_knots, uv.y);
        std::array::from_fn(|index| {
            let (i, j) = (index / 4, index % 4);
            (u.first + i, v.first + j, u.values[i] * v.values[j])
        })
    }

    /// The point, and its rates in u and in v.
    pub fn at(&self, uv: V2) -> [V3; 3] {
        let u = Weights::at(&self.u_knots, uv.x);
        let v = Weights::at(&self.v_knots, uv.y);
        let [mut point, mut along_u, mut along_v] = [V3::zeros(); 3];
        for i in 0..4 {
            let row = &self.controls[u.first + i][v.first..v.first + 4];
            let blend = |weights: [f64; 4]| (0..4).map(|j| row[j] * weights[j]).sum::<V3>();
            let on_row = blend(v.values);
            point += on_row * u.values[i];
            along_u += on_row * u.rates[i];
            along_v += blend(v.rates) * u.values[i];
        }
        [point, along_u, along_v]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bicubic_polynomial_is_reproduced_on_uneven_knots_and_beyond_them() {
        let exact = |u: f64, v: f64| V3::new(u.powi(3) * v, u - 2.0 * v.powi(3), (u * v).powi(2));
        let u_knots = [0.0, 0.1, 0.5, 0.6, 1.3, 2.0];
        let v_knots = [-1.0, -0.2, 0.1, 1.0];
        let points = u_knots.map(|u| v_knots.map(|v| exact(u, v)).to_vec());
        let net = Net::through(&u_knots, &v_knots, &points);

        for (u, v) in [(0.05, -0.9), (0.55, 0.0), (1.9, 0.7), (2.2, -1.1)] {
            let [point, along_u, along_v] = net.at(V2::new(u, v));
            assert!((point - exact(u, v)).norm() < 1e-11);
            assert!((along_u - V3::new(3.0 * u * u * v, 1.0, 2.0 * u * v * v)).norm() < 1e-10);
            assert!((along_v - V3::new(u.powi(3), -6.0 * v * v, 2.0 * u * u * v)).norm() < 1e-10);
        }
    }
}
