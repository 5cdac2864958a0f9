//! Users' files, and the libraries that are built in.

mod columns;
mod cut_table;
mod design_file;
mod library;
mod machine_file;
mod material_file;
mod modes_table;
mod overrides;
mod points;
mod response_file;
mod rows;
mod scan_file;
mod serration_table;
mod table;
mod text;
mod wheel_file;

pub use columns::{Columns, LENGTHS, Layout, POUND, together};
pub use library::Shelf;
pub use material_file::material_text;
pub use modes_table::{AXES, BODIES, USUAL_BAND, fitted, modes_text};
pub use points::read_points;
pub use scan_file::read_scan;
pub use table::fraction;
pub use text::{beside, read_text};
pub use wheel_file::wheel_text;
