//! Milling, which sees only the cutting edges.

mod edges;
mod forces;
mod scan;
mod survey;
mod trace;

pub use edges::Edges;
pub use forces::Forces;
pub use scan::Scan;
pub use survey::{Survey, Winding};
