//! The order of grinding.
//!
//! Operations go in the order of their roles, and tooth by tooth within a role. To save wheel
//! changes, the mounted wheel and then its pack first do all the work that they can. Two rules limit that:
//! everything waits for the flutes, and the reliefs of an end or a nose wait for the gashes that
//! clear their way.

use super::operation::{Kind, Operation, Role};
use crate::machine::Machine;
use crate::wheel::Wheel;

/// The operations, in the order in which they are ground.
pub fn for_grinding(mut waiting: Vec<Operation>, machine: &Machine) -> Vec<Operation> {
    waiting.sort_by_key(Operation::surface);

    let mut ordered: Vec<Operation> = Vec::new();
    while !waiting.is_empty() {
        let without_change = ordered.last().and_then(|Operation { wheel: mounted, .. }| {
            next_for(&waiting, |wheel| wheel.same_as(mounted))
                .or_else(|| next_for(&waiting, |wheel| machine.share_a_pack(wheel, mounted)))
        });

        // The roles are sorted so that the first in line never has to wait for another.
        ordered.push(waiting.remove(without_change.unwrap_or(0)));
    }
    ordered
}

/// The place in `waiting` of the first operation that a mounted wheel may do at once.
fn next_for(waiting: &[Operation], is_mounted: impl Fn(&Wheel) -> bool) -> Option<usize> {
    let flutes_left = waiting.iter().any(|other| other.role == Role::Flute);
    let gashes_left = waiting.iter().any(|other| other.role == Role::Gash);

    waiting.iter().position(|operation| {
        let may_start = match operation.role.kind() {
            Kind::Flute => true,
            Kind::End => !flutes_left && !gashes_left,
            Kind::Relief if operation.role.is_on_tip() => !flutes_left && !gashes_left,
            Kind::Relief | Kind::Gash | Kind::Serration => !flutes_left,
        };
        may_start && is_mounted(&operation.wheel)
    })
}

/// Each different wheel, in the order of first use.
pub fn wheels_used(operations: &[Operation]) -> Vec<Wheel> {
    let mut wheels: Vec<Wheel> = Vec::new();
    for operation in operations {
        if !wheels.iter().any(|wheel| wheel.same_as(&operation.wheel)) {
            wheels.push(operation.wheel.clone());
        }
    }
    wheels
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::tests::{cutter, flat_across, plain_wheel};

    #[test]
    fn a_mounted_wheel_does_all_that_need_not_wait() {
        let narrow = plain_wheel(4.0);
        let wide = plain_wheel(8.0);
        let jobs = [
            (Role::EndPrimary, 0, &narrow),
            (Role::PrimaryLand, 0, &narrow),
            (Role::Gash, 0, &wide),
            (Role::Flute, 1, &narrow),
            (Role::Flute, 0, &narrow),
        ];
        let operations = jobs.map(|(role, tooth, wheel)| Operation {
            role,
            tooth,
            ..flat_across(wheel, 10.0, 4.0)
        });

        let ordered = for_grinding(operations.into(), &cutter().grinding.machine);

        // The land jumps ahead of the gash, but the end relief must not.
        let names: Vec<String> = ordered.iter().map(Operation::name).collect();
        let expected = "flute 1, flute 2, primary land 1, gash 1, end primary 1";
        assert_eq!(names.join(", "), expected);

        let wheels = wheels_used(&ordered);
        assert_eq!(wheels.len(), 2);
        assert!(wheels[0].same_as(&narrow) && wheels[1].same_as(&wide));
    }
}
