//! Results as files, and as text for people.
//!
//! Summaries and the words of pages are rendered from the types in [`crate::results`], so they
//! cannot differ from the JSON. Tables and drawings need more than those hold, such as every step
//! of a turn, and are made from the stages' own types.

pub mod cam;
pub mod drawing;
pub mod dxf;
pub mod fea;
mod folder;
mod lengths;
pub mod machine_sheet;
mod marks;
pub mod page;
pub mod plot;
mod polyline;
pub mod sheet;
pub mod simulation;
pub mod stability;
pub mod summary;
pub mod sweep;
pub mod tables;
pub mod tap_test;

pub use folder::{Files, write_folder};

/// An entry of [`Files`].
pub fn file(name: &str, content: impl Into<Vec<u8>>) -> (String, Option<Vec<u8>>) {
    optional_file(name, Some(content))
}

/// An entry of [`Files`] that this run may not have. Then an earlier run's file is removed.
pub fn optional_file(name: &str, content: Option<impl Into<Vec<u8>>>) -> (String, Option<Vec<u8>>) {
    (name.into(), content.map(Into::into))
}
