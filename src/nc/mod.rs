//! From a plan to machine moves and NC text, and from NC text back to moves.
//!
//! On the way out, `tooling` says what each T word mounts, and `seating` chooses among that for each
//! operation. `passes` divides an operation into passes, `load` finds the stock along those that are
//! even, `feeds` paces them, `blocks` cuts up those that are curved, and `rounding` suits them to a coarse control.
//! `order` puts the passes in order, and `stickout` finds how far the bar must stand out of the
//! chuck. `route` joins the passes with the clear ways that `rapids` finds, and `program` runs all of
//! these. The result is a list of [`Step`]s in no dialect, which `post`, the post-processor, writes
//! as text in the words of `dialect`.
//!
//! On the way back, `read` runs text as the control would. It sees nothing of the plan, so the
//! inspection judges what the machine would really do.

mod blocks;
mod dialect;
mod feeds;
mod load;
mod margins;
mod order;
mod pass;
mod passes;
mod post;
mod program;
mod proving;
mod rapids;
mod read;
mod rounding;
mod route;
mod seating;
mod step;
mod stickout;
mod tooling;
mod work;
mod workspace;

pub use margins::RAPID_PATH;
pub use post::post;
pub use program::Program;
pub use proving::{positive_way, proving_program};
pub use read::{Fault, Move, Replay, Setting};
pub use seating::{Trial, hardest_trial};
pub use step::Step;
pub use stickout::least_grip;
pub use tooling::{Mount, Tooling};
pub use workspace::Workspace;
