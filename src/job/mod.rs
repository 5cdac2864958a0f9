//! The jobs that the library offers, each a walk through the stages.

mod build;
mod calibration;
mod chatter;
mod confirmation;
mod edge_fit;
mod fluting;
mod measurements;
mod milling;
mod refusal;
mod starter;
mod sweep;

pub use build::Options;
pub use calibration::{Calibration, identify};
pub use chatter::Simulation;
pub use edge_fit::{EdgeColumns, fit_serration};
pub use fluting::Fluting;
pub use measurements::{ScanFrame, TapTest, fit_modes, survey_scan};
pub use starter::{Starter, new_design};
pub use sweep::sweep;
