//! Designs, grinds and analyses solid end mills.
//!
//! The tool is the blank less what the wheels sweep, and every output derives from that one model.
//! So the grinding program, the solid and the stiffness cannot disagree.
//!
//! Read a [`Design`], and hand it to one of the [`jobs`]. Each job gives a type from [`results`],
//! and a [`Report`] that holds its summary, its JSON and its files.
//!
//! ```
//! use flutesmith::{Design, Options, jobs};
//!
//! let design = Design::read("designs/thesis-6mm.toml")?;
//! let built = jobs::build(&design, &Options::default())?;
//!
//! assert!((built.result.setup.flutes[0].shape.rake - 5.0).abs() < 1e-3);
//! assert!(built.report.file("program.nc").is_some());
//! # Ok::<(), flutesmith::Error>(())
//! ```
//!
//! Where only the report is wanted, each job has a shorter form, such as [`Design::build`].
//!
//! To read the source, follow a design through it. `input` reads it, `setup` solves the fluting
//! poses, and `plan` lays out every motion, with the gashes in `plan::end`. `envelope` says what
//! one motion sweeps, `ground` traces the edges of what is left, and `solid` makes faces from those
//! edges. `nc` writes the program, and `inspect` measures what its text grinds.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

pub mod jobs;
pub mod results;

mod chatter;
mod design;
mod envelope;
mod error;
mod fea;
mod ground;
mod identify;
mod input;
mod inspect;
mod machine;
mod milling;
mod modal;
mod nc;
mod numeric;
mod output;
mod plan;
mod report;
mod scan;
mod setup;
mod solid;
mod stiffness;
mod units;
mod wheel;

pub use design::{Design, Lobes};
pub use envelope::Pose;
pub use error::{Error, ErrorKind};
pub use input::{Shelf, design_schema};
pub use jobs::reports::{fit_modes, fit_serration, identify, new_design, survey_scan, sweep};
pub use jobs::{
    Calibration, EdgeColumns, Fluting, Meshing, Options, ScanFrame, Simulation, Starter, TapTest,
};
pub use report::Report;
pub use setup::Measured;
pub use solid::AnalysisFaces;
pub use wheel::Wheel;
