//! The line that shows a solver at work.

use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

use crate::jobs::JobProgress;
use crate::support::wording::code;

const TEMPLATE: &str = "{spinner} {elapsed:>3} {prefix:<8} {bar:16} {wide_msg}";
/// The bar is full when the bound has met the best so far.
const STEPS: u64 = 1000;
const TICK: Duration = Duration::from_millis(100);

/// Shows the bound closing on the unallotted weight, the objective and the meters in turn. It is
/// hidden unless standard error is a terminal.
pub struct ProgressLine {
    bar: ProgressBar,
}

impl ProgressLine {
    pub fn new() -> Self {
        let mut bar = ProgressBar::new(STEPS);
        if let Ok(style) = ProgressStyle::with_template(TEMPLATE) {
            bar.set_style(style);
        }
        if !bar.is_hidden() {
            bar.enable_steady_tick(TICK);
        }
        bar = bar.with_prefix("starting");
        bar = bar.with_finish(ProgressFinish::AndClear);
        Self { bar }
    }

    pub fn show(&self, progress: JobProgress) {
        self.bar.set_prefix(code(&progress.stage));
        let Some(objective) = progress.objective else {
            self.bar.set_message("no allotment yet");
            return;
        };
        // The objective is that of the cities, which are settled by now.
        if let Some(meters) = progress.weighted_meters
            && let Some(bound) = progress.weighted_meters_bound
        {
            return self.draw_counts("weighted meters", meters, bound);
        }
        if let Some(weight) = progress.unallotted_weight
            && let Some(bound) = progress.unallotted_weight_bound
        {
            return self.draw_counts("unallotted weight", weight, bound);
        }
        let bound = progress.lower_bound;
        let words = format!("best {}, bound {}", objective.rounded(), bound.rounded());
        self.draw(bound.0 / objective.0, &words);
    }

    fn draw_counts(&self, measure: &str, best: u64, bound: u64) {
        let share = bound as f64 / best as f64;
        let (best, bound) = (HumanCount(best), HumanCount(bound));
        self.draw(share, &format!("{measure} {best}, bound {bound}"));
    }

    fn draw(&self, share: f64, words: &str) {
        self.bar.set_position((STEPS as f64 * share) as u64);
        self.bar.set_message(format!("{words}; Ctrl-C takes it"));
    }
}
