//! Milling, which sees only the cutting edges.

mod edges;
mod forces;
mod scan;
mod survey;

pub use edges::Edges;
pub use forces::Forces;
pub use scan::Scan;
pub use survey::Survey;
