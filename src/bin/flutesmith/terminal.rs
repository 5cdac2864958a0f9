//! Colour and progress, which appear only on a terminal.

use std::io::Write;
use std::time::Duration;

use anstyle::AnsiColor;
use indicatif::{ProgressBar, ProgressStyle};

/// A job that ends sooner shows no bar, which would only flicker.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);
/// The steps of the bar, which are more than a terminal has columns.
const PROGRESS_STEPS: u64 = 1000;

/// The words that are coloured where they open a line.
const HIGHLIGHTS: [(&str, AnsiColor); 5] = [
    ("error:", AnsiColor::Red),
    ("FAILED", AnsiColor::Red),
    ("warning:", AnsiColor::Yellow),
    ("  help:", AnsiColor::Cyan),
    ("passed:", AnsiColor::Green),
];

/// Runs a job with a bar on standard error. The job is given a function to call with the share of
/// it that is done.
pub fn with_progress<T>(job: impl FnOnce(&(dyn Fn(f64) + Sync)) -> T) -> T {
    with_stages(|progress| job(&|share| progress("", share)))
}

/// The same, for a job that also names what it is doing.
pub fn with_stages<T>(job: impl FnOnce(&(dyn Fn(&str, f64) + Sync)) -> T) -> T {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}% {msg}")
        .expect("the template is well formed");
    let bar = ProgressBar::new(PROGRESS_STEPS).with_style(style);

    let result = job(&|stage, share| {
        if bar.elapsed() > PROGRESS_DELAY {
            bar.set_message(stage.to_string());
            bar.set_position((PROGRESS_STEPS as f64 * share) as u64);
        }
    });
    bar.finish_and_clear();
    result
}

/// Writes to standard output.
pub fn print(text: &str) {
    write_highlighted(anstream::stdout(), text);
}

/// Writes to standard error.
pub fn print_error(text: &str) {
    write_highlighted(anstream::stderr(), text);
}

/// The colour is always written, as anstream drops any that its stream cannot show.
fn write_highlighted(mut stream: impl Write, text: &str) {
    let coloured: String = text.split_inclusive('\n').map(highlighted).collect();
    // A reader that has closed its pipe wants no more, so a failure here is no error.
    let _ = stream.write_all(coloured.as_bytes());
}

fn highlighted(line: &str) -> String {
    for (word, colour) in HIGHLIGHTS {
        if let Some(rest) = line.strip_prefix(word) {
            let style = colour.on_default().bold();
            return format!("{style}{word}{style:#}{rest}");
        }
    }
    line.into()
}
