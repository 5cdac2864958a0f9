//! The order in which the passes are ground.
//!
//! Each operation is finished before the next starts, but those that share a hand setting are kept
//! together. Where the wheel cannot lift, each depth is such a setting, so every tooth takes a pass
//! before the next depth is set.

use super::pass::Pass;
use super::work::Work;
use crate::machine::{Machine, Position};

/// One pass of one operation. Both count from 0.
#[derive(Clone, Copy)]
pub struct PassIndex {
    pub operation: usize,
    pub pass: usize,
}

/// Every pass in the order of grinding.
pub fn grinding_order(works: &[Work], machine: &Machine) -> Vec<PassIndex> {
    let mut order = Vec::new();
    for (operation, work) in works.iter().enumerate() {
        order.extend((0..work.passes.len()).map(|pass| PassIndex { operation, pass }));
    }

    if machine.has_hand_axes() {
        order.sort_by_cached_key(|index| {
            let depth = if machine.can_lift() { 0 } else { index.pass };
            (first_alike(works, machine, index.operation), depth)
        });
    }
    order
}

/// Whether the operator would set the machine alike for two rounded positions.
pub fn same_hand_setting(machine: &Machine, first: Position, second: Position) -> bool {
    machine
        .hand_axes()
        .iter()
        .all(|&axis| first[axis] == second[axis])
}

/// The first operation that has the same role, seat and hand setting as this one.
fn first_alike(works: &[Work], machine: &Machine, index: usize) -> usize {
    let own = &works[index];
    let own_position = finishing_position(machine, own);

    works[..index]
        .iter()
        .position(|other| {
            other.operation.role == own.operation.role
                && other.mount.seat == own.mount.seat
                && same_hand_setting(machine, finishing_position(machine, other), own_position)
        })
        .unwrap_or(index)
}

/// The axis words at the start of an operation's finishing pass.
fn finishing_position(machine: &Machine, work: &Work) -> Position {
    let finishing: &Pass = &work.passes[work.passes.len() - 1];
    machine.rounded(machine.position(finishing.start(), work.mount.seat))
}
