//! How the clamp and the solid shank hinder the warping of the flutes.
//!
//! A twisted section is soft because it warps, and it needs some length to do so freely. Let c² be
//! the extra compliance of a free section, and ℓ its recovery length. The warping's amplitude g has
//! the least energy where g − ℓ² g″ = c, with g = 0 at the clamp and g′ = 0 at the tip. The extra
//! compliance that develops is then c g.

/// The steps along the stick-out. Each must be well below the recovery length, and the time grows
/// in proportion to their number.
const STEPS: usize = 1000;
/// Where the flutes run out, c falls to 0 before g does, so their ratio has no bound. It is held to
/// this, because it is applied at heights between those at which it was found.
const GREATEST_SHARE: f64 = 10.0;

pub struct Restraint {
    /// In mm.
    step: f64,
    /// The ratio g / c at the middle of each step.
    shares: Vec<f64>,
}

impl Restraint {
    /// `extra_compliance` gives c² at a height. The stick-out and the recovery length are in mm.
    pub fn of(stickout: f64, recovery: f64, extra_compliance: impl Fn(f64) -> f64) -> Self {
        let step = stickout / STEPS as f64;
        let free: Vec<f64> = (0..STEPS)
            .map(|i| extra_compliance((i as f64 + 0.5) * step).max(0.0).sqrt())
            .collect();
        let restrained = amplitudes(&free, (recovery / step).powi(2));

        let mut shares = vec![0.0; STEPS];
        for i in 0..STEPS {
            if free[i] > 0.0 {
                shares[i] = (restrained[i] / free[i]).min(GREATEST_SHARE);
            }
        }
        Self { step, shares }
    }

    /// The height of the clamp, in mm.
    pub fn stickout(&self) -> f64 {
        self.step * STEPS as f64
    }

    /// The share of a free section's extra compliance that develops at a height.
    pub fn developed_share(&self, z: f64) -> f64 {
        self.shares[((z / self.step) as usize).min(STEPS - 1)]
    }
}

/// Solves g − ℓ² g″ = c by central differences and Thomas's elimination. `free` is c from the tip
/// to the clamp, and `coupling` is (ℓ / step)².
fn amplitudes(free: &[f64], coupling: f64) -> Vec<f64> {
    let last = free.len() - 1;

    // Elimination leaves g[i] = amplitude[i] + carried[i] g[i + 1].
    let mut amplitude = vec![0.0; free.len()];
    let mut carried = vec![0.0; free.len()];
    // The tip is free, so g is the same just before the first node as at it.
    let mut carried_before = 1.0;
    let mut amplitude_before = 0.0;
    for i in 0..=last {
        // The clamp is half a step past the last node, so g changes sign across it.
        let clamped = if i == last { 1.0 } else { 0.0 };
        let pivot = 1.0 + coupling * (2.0 - carried_before + clamped);
        carried[i] = coupling / pivot;
        amplitude[i] = (free[i] + coupling * amplitude_before) / pivot;
        carried_before = carried[i];
        amplitude_before = amplitude[i];
    }

    for i in (0..last).rev() {
        amplitude[i] += carried[i] * amplitude[i + 1];
    }
    amplitude
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_uniform_bar_recovers_from_its_clamp_as_the_closed_form_says() {
        let restraint = Restraint::of(50.0, 4.0, |_| 0.3);
        for z in [0.025_f64, 30.025, 46.025, 49.975] {
            let exact = 1.0 - (z / 4.0).cosh() / f64::cosh(50.0 / 4.0);
            assert!((restraint.developed_share(z) - exact).abs() < 1e-4);
        }
    }
}
