//! Short summaries for the terminal, each rendered from a job's result.
//!
//! The parts of a result have lines of their own, so jobs that share a part describe it alike.

mod chatter;
mod coefficients;
mod design;
mod fea;
mod flute;
mod grinding;
mod loads;
mod machine;
mod measurements;

use crate::results::Margin;

/// A result, or a part of one, that can be told in a few lines.
pub trait Summary {
    fn lines(&self) -> Vec<String>;
}

/// A part that is absent has no lines.
impl<T: Summary> Summary for Option<T> {
    fn lines(&self) -> Vec<String> {
        self.as_ref().map_or_else(Vec::new, T::lines)
    }
}

/// A number rounded to three decimals, so that it prints with no trailing zeros.
pub fn short(value: f64) -> f64 {
    rounded(value, 3)
}

/// A number rounded to so many decimals, and never to a negative zero.
pub fn rounded(value: f64, decimals: u32) -> f64 {
    let scale = f64::from(10_u32.pow(decimals));
    (value * scale).round() / scale + 0.0
}

fn warning_lines(warnings: &[String]) -> Vec<String> {
    warnings
        .iter()
        .map(|warning| format!("warning: {warning}"))
        .collect()
}

/// The first line about any forces.
fn force_line([x, y, z]: [f64; 3], peak_resultant: f64) -> String {
    format!("  forces     mean {x:.1}, {y:.1}, {z:.1} N; peak resultant {peak_resultant:.1} N")
}

/// The margins of a clean set-up, with the angle to so many decimals.
fn margin_words(margin: &Margin, angle_decimals: usize) -> String {
    let mut words = format!(
        "flat face {:.angle_decimals$}°, trailing corner {:.3} mm",
        margin.face_angle, margin.trailing_corner
    );
    if let Some(gap) = margin.back_corner {
        words += &format!(", back corner {gap:.3} mm");
    }
    if let Some(gap) = margin.hub {
        words += &format!(", hub {gap:.3} mm");
    }
    words
}
