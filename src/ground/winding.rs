//! How the flutes wind along the tool, which the cross-sections must follow.

use crate::design::Teeth;
use crate::numeric::{greatest, spaced};

/// The steps of the table. Between two of them the twist is taken as even, which is only used to
/// blend sections that lie far closer together than the flutes turn.
const STEPS: usize = 128;

/// The flutes' mean turn by height, in the tool frame.
#[derive(Clone, Debug)]
pub struct Winding {
    pub flute_length: f64,
    /// The length along z of a serration's wave.
    pub period: Option<f64>,
    /// The waves that one stroke grinds. The tool repeats only after so many.
    pub ribs: usize,
    /// In radians, at even steps from the tip to the flute length.
    turns: Vec<f64>,
    /// The greatest size of any one flute's twist, in radians a millimetre.
    pub steepest: f64,
}

impl Winding {
    pub fn of(teeth: &Teeth, flute_length: f64) -> Self {
        let hand = if teeth.left_cut { -1.0 } else { 1.0 };
        let flutes = || 0..teeth.count();
        let mean_turn = |z: f64| {
            hand * flutes().map(|flute| teeth.turn_to(flute, z)).sum::<f64>() / teeth.count() as f64
        };
        let at_ends = |flute: usize| [0.0, flute_length].map(|z| teeth.twist_at(flute, z).abs());
        Self {
            flute_length,
            period: teeth.shortest_period(),
            ribs: 1,
            turns: spaced(0.0, flute_length, STEPS).map(mean_turn).collect(),
            steepest: greatest(flutes().flat_map(at_ends)),
        }
    }

    /// Smooth flutes of one twist.
    #[cfg(test)]
    pub fn steady(twist: f64, flute_length: f64) -> Self {
        let turns = spaced(0.0, twist * flute_length, STEPS).collect();
        Self {
            flute_length,
            period: None,
            ribs: 1,
            turns,
            steepest: twist.abs(),
        }
    }

    /// The turn from the tip to a height. Past the flutes it goes no farther.
    pub fn turn_to(&self, z: f64) -> f64 {
        let place = (z / self.flute_length).min(1.0) * STEPS as f64;
        let step = (place as usize).min(STEPS - 1);
        self.turns[step] + (self.turns[step + 1] - self.turns[step]) * (place - step as f64)
    }
}
