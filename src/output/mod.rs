//! Results as files and as text for people.

pub mod chatter;
pub mod dxf;
mod folder;
pub mod page;
pub mod plot;
pub mod report;
pub mod sheet;
pub mod summary;
pub mod sweep;
pub mod tables;

pub use folder::{Files, write_folder};
