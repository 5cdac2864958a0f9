//! The benchmarks that `cargo bench` runs. docs/benchmarks.md gives the figures and their targets.

use argmin::core::{CostFunction, Executor};
use argmin::solver::neldermead::NelderMead;
use divan::Bencher;
use flutesmith::{Design, Fluting, Lobes, Options, Pose, Shelf, Wheel};

fn main() {
    divan::main();
    print_peak_memory();
}

/// Prints nothing on a system that has no `/proc`.
fn print_peak_memory() {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("peak memory: {}", peak.trim());
    }
}

fn sample(name: &str) -> Design {
    Design::read(format!("designs/{name}.toml")).expect("a design")
}

/// A flute to find the wheel's pose for, in mm and degrees.
#[derive(Clone, Copy)]
struct Target {
    diameter: f64,
    helix: f64,
    rake: f64,
    flute_angle: f64,
    core_radius: f64,
}

impl Target {
    const fn new(diameter: f64, helix: f64, rake: f64, flute_angle: f64, core_radius: f64) -> Self {
        Self {
            diameter,
            helix,
            rake,
            flute_angle,
            core_radius,
        }
    }

    fn fluting(self) -> Fluting {
        Fluting::new(self.diameter, self.helix).expect("a bar")
    }
}

/// The seven targets of the thesis's chapter 4.
const TARGETS: [Target; 7] = [
    Target::new(20.0, 45.0, 8.0, 75.0, 7.0),
    Target::new(20.0, 45.0, 8.0, 75.0, 6.0),
    Target::new(20.0, 45.0, 15.0, 80.0, 7.0),
    Target::new(20.0, 45.0, 15.0, 160.0, 7.0),
    Target::new(10.0, 38.0, 10.0, 80.0, 3.0),
    Target::new(10.0, 35.0, 5.0, 170.0, 3.5),
    Target::new(10.0, 38.0, -5.0, 50.0, 4.0),
];

/// The thesis's sharp cylinder.
fn thesis_wheel() -> Wheel {
    let folder = tempfile::tempdir().expect("a folder");
    let text = "shape = '1A1'\ndiameter = 150\nwidth = 30";
    std::fs::write(folder.path().join("thesis.toml"), text).expect("a file");

    let shelf = Shelf::new(Some(folder.path())).expect("a shelf");
    shelf.find("thesis").expect("a wheel")
}

/// Times a solver on the targets in turn, on one core.
fn each_target<T>(bencher: Bencher, solve: impl Fn(&Wheel, Target) -> T) {
    let wheel = thesis_wheel();
    let mut targets = TARGETS.into_iter().cycle();
    bencher.bench_local(|| solve(&wheel, targets.next().expect("a cycle has no end")));
}

#[divan::bench(sample_count = 700, sample_size = 1)]
fn five_axis_solve(bencher: Bencher) {
    each_target(bencher, |wheel, target| {
        target
            .fluting()
            .solve(wheel, target.rake, target.flute_angle, target.core_radius)
            .expect("a pose")
    });
}

/// The baseline stops when its squared miss is below this, which is 0.001° in one angle.
const BASELINE_GOAL: f64 = 1e-6;
/// Otherwise it gives up after this many steps.
const BASELINE_MOST_STEPS: u64 = 2000;
/// A millimetre of core counts as this many degrees, so the goal is 0.1 µm for the core.
const DEGREES_PER_MM: f64 = 10.0;
/// The squared miss of a pose that grinds no flute. It is above that of any pose that does.
const NO_FLUTE: f64 = 1e9;

/// How far the flute that a pose grinds is from a target.
struct SquaredMiss<'a> {
    fluting: Fluting,
    wheel: &'a Wheel,
    target: Target,
}

impl CostFunction for SquaredMiss<'_> {
    /// The pose's dx, dy and beta.
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, pose: &Vec<f64>) -> Result<f64, argmin::core::Error> {
        let pose = Pose::new(pose[0], pose[1], pose[2]);
        let Some([rake, flute_angle, core_radius]) = self.fluting.shape(self.wheel, pose) else {
            return Ok(NO_FLUTE);
        };
        Ok((rake - self.target.rake).powi(2)
            + (flute_angle - self.target.flute_angle).powi(2)
            + ((core_radius - self.target.core_radius) * DEGREES_PER_MM).powi(2))
    }
}

/// A pose in which the wheel reaches about to the core, and a step from it along each coordinate.
fn first_simplex(target: Target) -> Vec<Vec<f64>> {
    let dx = 5.0;
    let dy = 74.5 + target.core_radius;
    let beta = 44.0;
    vec![
        vec![dx + 3.0, dy, beta],
        vec![dx, dy - 0.5, beta],
        vec![dx, dy, beta + 2.0],
        vec![dx, dy, beta],
    ]
}

/// The thesis's method on the same envelope: one start, and no check of interference.
#[divan::bench(sample_count = 70, sample_size = 1)]
fn baseline_nelder_mead(bencher: Bencher) {
    each_target(bencher, |wheel, target| {
        let miss = SquaredMiss {
            fluting: target.fluting(),
            wheel,
            target,
        };
        let search = Executor::new(miss, NelderMead::new(first_simplex(target)))
            .configure(|state| state.max_iters(BASELINE_MOST_STEPS))
            .configure(|state| state.target_cost(BASELINE_GOAL));
        search.run().expect("a search").state.best_cost
    });
}

/// Chooses among all the wheels on the shelf.
#[divan::bench(args = ["general-10mm", "aluminium-8mm", "micro-1mm"], sample_count = 30)]
fn wheel_choice(bencher: Bencher, name: &str) {
    let design = sample(name);
    bencher.bench_local(|| design.solve(&Options::default()).expect("a set-up"));
}

/// Reads a design, and writes every output.
#[divan::bench(args = ["general-10mm", "taper-6mm", "ball-10mm", "rougher-16mm"], sample_count = 5)]
fn build(name: &str) {
    let folder = tempfile::tempdir().expect("a folder");
    let report = sample(name).build(&Options::default()).expect("a build");
    report.write(folder.path()).expect("the outputs");
}

/// The rougher at six times its flute length, to hold against `build`.
#[divan::bench(sample_count = 1)]
fn long_rougher() {
    let longer = [
        "tool.flute_length=192",
        "tool.overall_length=300",
        "cut.stickout=230",
    ]
    .map(String::from);
    let design = Design::read_with("designs/rougher-16mm.toml", &longer).expect("a design");

    let folder = tempfile::tempdir().expect("a folder");
    let report = design.build(&Options::default()).expect("a build");
    report.write(folder.path()).expect("the outputs");
}

/// The stiffness alone, of a tool whose cross-sections are known.
#[divan::bench(args = ["general-10mm", "ball-10mm", "taper-6mm", "rougher-16mm"], sample_count = 50)]
fn stiffness(bencher: Bencher, name: &str) {
    let step = flutesmith::jobs::stiffness_step(&sample(name)).expect("a ground tool");
    bencher.bench_local(|| step().expect("a stiffness"));
}

/// The time includes the choice of wheel, the plan and the sections that come before the stiffness.
///
/// With a flat end, this is the fourth tool of scripts/validate_fea.py, but for its land's width.
#[divan::bench(args = ["flat end", "end teeth"], sample_count = 30)]
fn deflect_general_10mm(bencher: Bencher, end: &str) {
    let mut text = std::fs::read_to_string("designs/general-10mm.toml").expect("a file");
    if end == "flat end" {
        let end_table = text.find("[end]").expect("an end")..text.find("[cut]").expect("a cut");
        text.replace_range(end_table, "");
    }

    let design = Design::parse(&text, "general-10mm").expect("a design");
    bencher.bench_local(|| design.deflect().expect("a stiffness"));
}

#[divan::bench(sample_count = 5)]
fn map_400_by_200() {
    let mut lobes = Lobes::default();
    lobes.speeds = Some([5000.0, 25_000.0]);
    lobes.speed_count = Some(400);
    lobes.depth_count = Some(200);
    lobes.max_depth = Some(10.0);

    let design = sample("milling/benchmark");
    design.stability(&lobes, &|_| ()).expect("a map");
}

#[divan::bench(sample_count = 3)]
fn lobes_of_rougher_with_16_modes() {
    let mut lobes = Lobes::default();
    lobes.speeds = Some([1000.0, 12_000.0]);
    lobes.speed_count = Some(200);
    lobes.depth_count = Some(0);

    let with_modes = ["modes.table=milling/flexure-modes.csv".into()];
    let design = Design::read_with("designs/rougher-16mm.toml", &with_modes).expect("a design");
    design.stability(&lobes, &|_| ()).expect("limits");
}
