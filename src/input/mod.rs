//! Users' files, and the libraries that are built in.
//!
//! Every file is decoded by `text`, and is then read in one of two ways:
//!
//! - Designs, wheels, machines and materials are TOML. `keys` says what each may hold, and
//!   `document` reads it key by key.
//! - Measurements are tables, as spreadsheets and instruments write them, which `columns` reads.
//!
//! A reader goes on after a fault where it can, so that one error lists all of a file's faults.

mod columns;
mod design;
mod document;
mod faults;
mod keys;
mod library;
mod machine_file;
mod material_file;
mod modes_file;
mod packs;
mod points;
mod response;
mod scan_file;
mod schema;
mod shop;
mod text;
mod wheel_file;

pub use columns::{Columns, Layout};
pub use document::fraction;
pub use faults::together;
pub use keys::USUAL_BAND;
pub use keys::choices::{AXES, BODIES, CARBIDE, HIGH_SPEED_STEEL};
pub use library::{Shelf, find_machine};
pub use material_file::material_text;
pub use modes_file::{fitted, modes_text};
pub use points::Points;
pub use scan_file::read_scan;
pub use schema::design_schema;
pub use text::{beside, read_text};
pub use wheel_file::wheel_text;
