//! The progress bar.

use std::time::{Duration, Instant};

use dixon::Progress;
use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};

const WIDTH: usize = 16;

/// One line on standard error, if that is a terminal.
pub(crate) struct Bar {
    line: ProgressBar,
    /// When the current series of steps was first seen, and how it stood then.
    first: Option<(Instant, Progress)>,
}

impl Bar {
    pub(crate) fn new(elapsed: Duration) -> Self {
        let style = ProgressStyle::with_template("{spinner:.cyan} {elapsed:>3} {wide_msg}");
        let line = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        Self { line: line.with_elapsed(elapsed), first: None }
    }

    pub(crate) fn show(&mut self, progress: &Progress) {
        let mut parts = vec![progress.stage.to_owned()];
        if let Some((done, total)) = progress.steps.filter(|steps| steps.1 > 0) {
            let filled = WIDTH * done.min(total) as usize / total as usize;
            parts[0] += &format!(" {}{}", "█".repeat(filled), "░".repeat(WIDTH - filled));
            parts.extend(
                self.time_left(progress).map(|left| format!("{:#} left", HumanDuration(left))),
            );
        }
        let counts = [(progress.probes, "probes"), (progress.terms, "terms")];
        parts.extend(
            counts
                .iter()
                .filter(|count| count.0 > 0)
                .map(|(count, what)| format!("{} {what}", HumanCount(*count))),
        );
        self.line.set_message(parts.join(" · "));
        self.line.tick();
    }

    /// The time left in this stage, at the pace of its steps so far.
    fn time_left(&mut self, now: &Progress) -> Option<Duration> {
        let (done, total) = now.steps?;
        self.first.take_if(|(_, first)| {
            first.stage != now.stage
                || first.steps.is_none_or(|steps| steps.0 > done || steps.1 != total)
        });
        let (since, first) = self.first.get_or_insert_with(|| (Instant::now(), now.clone()));
        let pace = since.elapsed().as_secs_f64() / (done - first.steps?.0) as f64;
        Duration::try_from_secs_f64(pace * total.saturating_sub(done) as f64).ok()
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.line.finish_and_clear();
    }
}
