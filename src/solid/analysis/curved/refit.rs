//! A surface that follows an exact face, but passes through edges that have moved.
//!
//! A B-spline is laid through the exact surface, and bent like a thin plate on a soft bed until it
//! meets the edges. The bed lets the bend die away within a short distance. Knots are added
//! wherever the edges are still missed.

use crate::numeric::banded::Banded;
use crate::numeric::cubic::Net;
use crate::numeric::{V2, V3, greatest, spaced};
use crate::solid::analysis::layout::Pin;
use crate::solid::analysis::sheet::Sheet;

/// The first knots are as far apart as chords with this error would be, as a share of the reach.
const FIRST_CHORD_ERROR: f64 = 0.1;
/// On a flat face they are this many reaches apart.
const WIDEST_SPAN: f64 = 8.0;
/// A cubic needs four knots each way.
const FEWEST_SPANS: usize = 3;
/// No span is halved to less than this share of the reach. Closer knots would follow a kink in an
/// edge with a ripple, which is worse for a mesh than the gap.
const NARROWEST_SPAN: f64 = 0.25;
/// The surface runs on past its edges by this share of the reach.
const OVERRUN: f64 = 0.1;
/// How much more a miss at an edge costs than the bending. The miss is then a part in a thousand
/// of the edge's shift.
const EDGE_WEIGHT: f64 = 1e3;

/// Both in mm.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The distance within which a bend mostly dies away.
    pub reach: f64,
    /// The gap at an edge that is small enough.
    pub gap: f64,
}

/// The surface, and the widest gap at a pin in mm. `pins` are `pin_spacing` mm apart.
pub fn refit(sheet: &Sheet, pins: &[Pin], pin_spacing: f64, limits: Limits) -> Option<(Net, f64)> {
    let on_sheet: Vec<V3> = pins.iter().map(|pin| sheet.at(pin.uv).point).collect();
    let scale = reaches_per_unit(sheet, pins, limits.reach);
    let mut knots = first_knots(sheet, pins, scale, limits.reach);

    loop {
        let row =
            |&u: &f64| Vec::from_iter(knots[1].iter().map(|&v| sheet.at(V2::new(u, v)).point));
        let mut net = Net::through(
            &knots[0],
            &knots[1],
            &Vec::from_iter(knots[0].iter().map(row)),
        );
        let laid: Vec<V3> = pins.iter().map(|pin| net.at(pin.uv)[0]).collect();
        bend(&mut net, pins, &laid, scale, pin_spacing / limits.reach)?;

        // Only the gap square to the surface parts it from an edge.
        let gap_at = |pin: &Pin| {
            let [point, along_u, along_v] = net.at(pin.uv);
            (point - pin.point)
                .dot(&along_u.cross(&along_v).normalize())
                .abs()
        };
        let gaps: Vec<f64> = pins.iter().map(gap_at).collect();
        let missed: Vec<V2> = (0..pins.len())
            .filter(|&i| gaps[i].max((laid[i] - on_sheet[i]).norm()) > limits.gap)
            .map(|i| pins[i].uv)
            .collect();

        let finer = [0, 1].map(|axis| halved(&knots[axis], &missed, axis, scale[axis]));
        if finer == knots {
            return Some((net, greatest(gaps)));
        }
        knots = finer;
    }
}

/// How many reaches a unit of u spans on average, and a unit of v.
fn reaches_per_unit(sheet: &Sheet, pins: &[Pin], reach: f64) -> V2 {
    let rates = pins.iter().map(|pin| sheet.at(pin.uv));
    let sum: V2 = rates
        .map(|here| V2::new(here.along_u.norm(), here.along_v.norm()))
        .sum();
    sum / (pins.len() as f64 * reach)
}

fn first_knots(sheet: &Sheet, pins: &[Pin], scale: V2, reach: f64) -> [Vec<f64>; 2] {
    let density = sheet.chord_density(FIRST_CHORD_ERROR * reach, WIDEST_SPAN * reach);

    [0, 1].map(|axis| {
        let overrun = OVERRUN / scale[axis];
        let low = -greatest(pins.iter().map(|pin| -pin.uv[axis])) - overrun;
        let high = greatest(pins.iter().map(|pin| pin.uv[axis])) + overrun;
        let spans = (high - low) * density[axis].min(scale[axis] / NARROWEST_SPAN);
        spaced(low, high, (spans.ceil() as usize).max(FEWEST_SPANS)).collect()
    })
}

/// The knots, with one more in the middle of each span that holds a missed place.
fn halved(knots: &[f64], missed: &[V2], axis: usize, scale: f64) -> Vec<f64> {
    let mut finer = vec![knots[0]];
    for span in knots.windows(2) {
        let is_wide = (span[1] - span[0]) * scale > 2.0 * NARROWEST_SPAN;
        if is_wide
            && missed
                .iter()
                .any(|uv| (span[0]..=span[1]).contains(&uv[axis]))
        {
            finer.push((span[0] + span[1]) / 2.0);
        }
        finer.push(span[1]);
    }
    finer
}

/// Shifts the control points so that the surface goes from `laid` to the pins with least energy.
/// Lengths on the surface are counted in reaches, which makes the bed as stiff as the plate.
fn bend(net: &mut Net, pins: &[Pin], laid: &[V3], scale: V2, pin_spacing: f64) -> Option<()> {
    let us = Stations::of(&net.u_knots, scale.x);
    let vs = Stations::of(&net.v_knots, scale.y);
    let (rows, columns) = (us.places.len(), vs.places.len());

    // The shorter way round is numbered first, which keeps the band narrow.
    let unknown = |i: usize, j: usize| {
        if rows < columns {
            j * rows + i
        } else {
            i * columns + j
        }
    };
    let mut system = Banded::zeros(rows * columns, 3 * rows.min(columns) + 3);

    for (pin, laid) in pins.iter().zip(laid) {
        let terms = net
            .weights(pin.uv)
            .map(|(i, j, weight)| (unknown(i, j), weight));
        system.add_square(&terms, pin.point - laid, EDGE_WEIGHT * pin_spacing);
    }

    for i in 0..rows {
        for j in 0..columns {
            let area = us.width(i) * vs.width(j);
            system.add_square(&[(unknown(i, j), 1.0)], V3::zeros(), area);
            if let Some(bend) = us.second_difference(i) {
                system.add_square(&bend.map(|(i, w)| (unknown(i, j), w)), V3::zeros(), area);
            }
            if let Some(bend) = vs.second_difference(j) {
                system.add_square(&bend.map(|(j, w)| (unknown(i, j), w)), V3::zeros(), area);
            }
            if i > 0 && j > 0 {
                let cell = us.step_to(i) * vs.step_to(j);
                let twist = [
                    (i, j, 1.0),
                    (i - 1, j, -1.0),
                    (i, j - 1, -1.0),
                    (i - 1, j - 1, 1.0),
                ];
                let twist = twist.map(|(i, j, sign)| (unknown(i, j), sign / cell));
                system.add_square(&twist, V3::zeros(), 2.0 * cell);
            }
        }
    }

    let shifts = system.solve()?;
    for (i, row) in net.controls.iter_mut().enumerate() {
        for (j, control) in row.iter_mut().enumerate() {
            *control += shifts[unknown(i, j)];
        }
    }
    Some(())
}

/// Where the control points stand along u or v, in reaches: Greville's abscissae.
struct Stations {
    places: Vec<f64>,
}

impl Stations {
    fn of(knots: &[f64], scale: f64) -> Self {
        let knot = |index: usize| knots[index.saturating_sub(2).min(knots.len() - 1)];
        let place = |i: usize| (knot(i) + knot(i + 1) + knot(i + 2)) / 3.0 * scale;
        Self {
            places: (0..knots.len() + 2).map(place).collect(),
        }
    }

    fn step_to(&self, index: usize) -> f64 {
        self.places[index] - self.places[index - 1]
    }

    /// The stretch that a control point stands for.
    fn width(&self, index: usize) -> f64 {
        let after = (index + 1).min(self.places.len() - 1);
        (self.places[after] - self.places[index.saturating_sub(1)]) / 2.0
    }

    /// The weights that give the second derivative at an inner control point.
    fn second_difference(&self, index: usize) -> Option<[(usize, f64); 3]> {
        if index == 0 || index + 1 == self.places.len() {
            return None;
        }
        let before = 1.0 / (self.step_to(index) * self.width(index));
        let after = 1.0 / (self.step_to(index + 1) * self.width(index));
        Some([
            (index - 1, before),
            (index, -before - after),
            (index + 1, after),
        ])
    }
}
