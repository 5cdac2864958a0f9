//! The subcommands, one to a file.
//!
//! Each file has an `Args` struct, whose doc comments are the command's help, and a `run` function.
//! To add a command, write such a file, and give it a line in [`Command`] and in [`Command::run`].

mod build;
mod completions;
mod deflect;
mod fea;
mod fit_modes;
mod fit_serration;
mod flute;
mod forces;
mod form_wheel;
mod identify;
mod machine;
mod new;
mod scan;
mod schema;
mod simulate;
mod solve;
mod stability;
mod sweep;
mod verify;
mod wheels;

use crate::outcome::Outcome;

/// The help lists the commands in this order.
#[derive(clap::Subcommand)]
pub enum Command {
    // Designing and grinding a tool.
    New(new::Args),
    Build(build::Args),
    Solve(solve::Args),
    Verify(verify::Args),
    Deflect(deflect::Args),
    Fea(fea::Args),
    Sweep(sweep::Args),

    // Milling with it.
    Forces(forces::Args),
    Simulate(simulate::Args),
    Stability(stability::Args),
    Scan(scan::Args),
    FitModes(fit_modes::Args),

    // Jobs that need no design file.
    Flute(flute::Args),
    FormWheel(form_wheel::Args),
    FitSerration(fit_serration::Args),
    Wheels(wheels::Args),
    Machine(machine::Args),
    Identify(identify::Args),

    // Text for shells and editors.
    Completions(completions::Args),
    Schema(schema::Args),
}

impl Command {
    /// Runs the command. `describe_cli` gives the whole command line, for `completions`.
    pub fn run(self, describe_cli: fn() -> clap::Command) -> Outcome {
        match self {
            Self::New(args) => new::run(args),
            Self::Build(args) => build::run(args),
            Self::Solve(args) => solve::run(args),
            Self::Verify(args) => verify::run(args),
            Self::Deflect(args) => deflect::run(args),
            Self::Fea(args) => fea::run(args),
            Self::Sweep(args) => sweep::run(args),

            Self::Forces(args) => forces::run(args),
            Self::Simulate(args) => simulate::run(args),
            Self::Stability(args) => stability::run(args),
            Self::Scan(args) => scan::run(args),
            Self::FitModes(args) => fit_modes::run(args),

            Self::Flute(args) => flute::run(args),
            Self::FormWheel(args) => form_wheel::run(args),
            Self::FitSerration(args) => fit_serration::run(args),
            Self::Wheels(args) => wheels::run(args),
            Self::Machine(args) => machine::run(args),
            Self::Identify(args) => identify::run(args),

            Self::Completions(args) => completions::run(args, describe_cli()),
            Self::Schema(args) => schema::run(args),
        }
    }
}
