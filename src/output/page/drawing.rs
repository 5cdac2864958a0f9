//! Drawings to scale: the cross-section with its sizes, the blank, the bar in the chuck, each
//! wheel's rim, the machine's axes and its packs.

mod axes;
mod blank;
mod chuck;
mod cross_section;
mod pack;
mod rim;

pub use axes::{machine, machine_in};
pub use blank::blank;
pub use chuck::side;
pub use cross_section::{detail, section};
pub use pack::{pack, pack_at_work, pack_in};
pub use rim::wheel;
