//! The grinding program: its machine, its process, and what each operation costs.

use serde::Serialize;

use crate::design::{self, Cutter};
use crate::plan::{self, Plan};
use crate::{machine, nc};

/// The figures of `program.nc`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Program {
    /// The grinder's name.
    pub machine: String,
    /// Which part of the grinder swivels.
    pub kinematics: Kinematics,
    /// The language of its control.
    pub dialect: Dialect,
    /// The unit of the program's lengths. The results are in mm all the same.
    pub nc_units: NcUnits,
    /// The depths, feeds and speeds that the passes keep to.
    pub process: Process,
    /// From the finished tip to the chuck's face on the grinder, mm.
    pub stickout: f64,
    /// The least such distance that keeps the wheels clear of the chuck, mm.
    pub least_stickout: f64,
    /// The time of the whole program, minutes. It counts acceleration and wheel changes only if the
    /// machine's file gives them.
    pub minutes: f64,
    /// The operations, in the order of grinding.
    pub operations: Vec<Operation>,
}

/// Which part of a grinder turns to set the angle between wheel and tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kinematics {
    /// The wheel's spindle swivels.
    WheelSwivel,
    /// The workhead swivels, with the tool in it.
    WorkheadSwivel,
}

/// The language of a grinder's control.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// LinuxCNC.
    LinuxCnc,
    /// Fanuc.
    Fanuc,
    /// Siemens Sinumerik.
    Sinumerik,
}

/// The unit of a program's lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum NcUnits {
    /// Millimetres.
    Mm,
    /// Inches.
    Inch,
}

/// The limits of the grinding process.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Process {
    /// The greatest depth of a roughing pass, mm.
    pub depth_per_pass: f64,
    /// The depth of the finishing pass, mm.
    pub finish_depth: f64,
    /// The specific removal rate Q′w: mm³ a second for each mm of the wheel's width.
    pub removal_rate: f64,
    /// The wheel's surface speed, m/s.
    pub surface_speed: f64,
    /// The greatest feed, mm/min.
    pub max_feed: f64,
    /// The feed where the wheel is proven clear of the blank, mm/min.
    pub air_feed: f64,
}

/// The grinding of one surface of one tooth.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Operation {
    /// The surface and the tooth, such as `primary land 2`.
    pub name: String,
    /// The group of surfaces that it belongs to.
    pub kind: OperationKind,
    /// The [tool number](super::MountedWheel::tool_number) of its wheel.
    pub tool_number: usize,
    /// The name of its wheel.
    pub wheel: String,
    /// The number of passes, with the finishing one.
    pub passes: usize,
    /// Its time, with the moves that lead to it, minutes.
    pub minutes: f64,
    /// What it removes, mm³. This is sampled, and good to a few percent.
    pub volume: f64,
}

/// The groups of surfaces that operations grind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum OperationKind {
    /// A flute.
    Flute,
    /// A land behind a side edge.
    Relief,
    /// A gash, which opens a flute toward the centre of the end.
    Gash,
    /// A land behind an end edge.
    End,
    /// The waves of a serrated edge.
    Serration,
}

impl Program {
    /// `volumes` are what the plan's operations remove, in their order.
    pub(crate) fn of(cutter: &Cutter, plan: &Plan, program: &nc::Program, volumes: &[f64]) -> Self {
        let mut operations = Vec::new();
        for (index, operation) in plan.operations.iter().enumerate() {
            let cost = &program.costs[index];
            operations.push(Operation {
                name: operation.name(),
                kind: OperationKind::of(operation.role.kind()),
                tool_number: cost.mount.seat.tool_number,
                wheel: operation.wheel.name.clone(),
                passes: cost.passes,
                minutes: cost.minutes,
                volume: volumes[index],
            });
        }

        let machine = &cutter.grinding.machine;
        Self {
            machine: machine.name.clone(),
            kinematics: Kinematics::of(machine.kinematics),
            dialect: Dialect::of(machine.dialect),
            nc_units: if machine.inch {
                NcUnits::Inch
            } else {
                NcUnits::Mm
            },
            process: Process::of(cutter.grinding.process),
            stickout: program.stickout,
            least_stickout: program.least_stickout,
            minutes: program.minutes(),
            operations,
        }
    }
}

impl Kinematics {
    pub(crate) fn of(kinematics: machine::Kinematics) -> Self {
        match kinematics {
            machine::Kinematics::WheelSwivel => Self::WheelSwivel,
            machine::Kinematics::WorkheadSwivel => Self::WorkheadSwivel,
        }
    }
}

impl Dialect {
    pub(crate) fn of(dialect: machine::Dialect) -> Self {
        match dialect {
            machine::Dialect::LinuxCnc => Self::LinuxCnc,
            machine::Dialect::Fanuc => Self::Fanuc,
            machine::Dialect::Sinumerik => Self::Sinumerik,
        }
    }
}

impl Process {
    pub(crate) fn of(process: design::Process) -> Self {
        Self {
            depth_per_pass: process.depth_per_pass,
            finish_depth: process.finish_depth,
            removal_rate: process.removal_rate,
            surface_speed: process.surface_speed,
            max_feed: process.max_feed,
            air_feed: process.air_feed,
        }
    }
}

impl OperationKind {
    /// The word for it in the JSON, such as `relief`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flute => "flute",
            Self::Relief => "relief",
            Self::Gash => "gash",
            Self::End => "end",
            Self::Serration => "serration",
        }
    }

    pub(crate) fn of(kind: plan::Kind) -> Self {
        match kind {
            plan::Kind::Flute => Self::Flute,
            plan::Kind::Relief => Self::Relief,
            plan::Kind::Gash => Self::Gash,
            plan::Kind::End => Self::End,
            plan::Kind::Serration => Self::Serration,
        }
    }
}
