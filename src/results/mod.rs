//! What the jobs find, as plain types.
//!
//! Each function in [`jobs`](crate::jobs) gives one of these types. A result serialises to the very
//! object that its command prints with `--json`, and the summaries and pages are rendered from it.
//! A field has the name of its JSON key, and `None` is written as `null` unless the field says
//! otherwise. Fields are added over time, but none is renamed or removed.
//!
//! Lengths are in mm, forces in N and angles in degrees, whatever the units of the design's file.
//! Heights are measured along the tool's axis from its tip.
//!
//! These types are kept apart from those that the stages compute with, so that a stage can be
//! reworked without breaking a user's program. For the same reason they are made by private
//! functions, and not by `From`, whose implementations would be public.

mod body;
mod cam;
mod coefficients;
mod design;
mod fallbacks;
mod fea;
mod flute;
mod forces;
mod inspection;
mod machine;
mod modes;
mod program;
mod scan;
mod serration;
mod setup;
mod simulation;
mod stability;
mod stiffness;
mod sweep;
mod wheels;

pub use body::{AnalysisSolid, Body, BuiltSolid, MissingSolid, Section, Solid};
pub use cam::{Cam, CamFeature, CamFile, CamOmission};
pub use coefficients::{
    Coefficients, Condition, Effect, Evidence, Factorial, ForceTest, Identification, Regression,
};
pub use design::{Bending, Build, NewDesign, Solution, Verification};
pub use fallbacks::{Attempts, Fallbacks, MovedSlice, SliceByRays};
pub use fea::{Compared, Fea, FeaCut, FeaMesh, FeaStress, StressAtHeight};
pub use flute::{FluteShape, FormWheel, GroundFlute, Interference, InterferenceKind, Margin};
pub use forces::{CuttingForces, ForceFigures, Forces, NoseCut, Torque};
pub use inspection::{Inspection, InspectionRow, NosePoint, ProgramFault};
pub use machine::{MachineAxis, MachineCheck, Pack, PackedWheel};
pub use modes::{Axis, Mode, ModeFit, Structure};
pub use program::{Dialect, Kinematics, NcUnits, Operation, OperationKind, Process, Program};
pub use scan::{HelixHand, Scan, ScanSurvey, ScannedFlute, ScannedWave};
pub use serration::{ProfileFit, Serration, SerrationFit, TracingWheel};
pub use setup::{Candidate, Dressing, Flute, Method, Sensitivity, Setup};
pub use simulation::{Motion, SettledForces, SimulatedCut, Vibration};
pub use stability::{Bracket, DesignCut, Limit, OperatingPoint, Stability, StabilityMap};
pub use stiffness::{Deflection, Holder, Material, Stiffness, Stress};
pub use sweep::{Sweep, Trial, TrialFigures};
pub use wheels::{MountedWheel, ShelfWheel, WheelList};

/// The version of the JSON's layout, which every result holds as `format`.
pub const FORMAT: u32 = 1;
