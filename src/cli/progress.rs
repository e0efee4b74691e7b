//! A bar on a terminal; elsewhere a line now and then, for logs.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use super::output::note;
use crate::experiment::Progress;

const FIRST_LINE_SECONDS: u64 = 1;
const SECONDS_BETWEEN_LINES: u64 = 10;

pub(super) struct Meter {
    bar: ProgressBar,
    /// What is counted, where the total is not known.
    open_count: Option<&'static str>,
    next_line_at: AtomicU64,
    notices: Mutex<BTreeSet<String>>,
}

impl Meter {
    pub fn new(frames: u64) -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} frames, {eta} left {msg}");
        Self::of(ProgressBar::new(frames).with_style(style.expect("the template is valid")), None)
    }

    /// For work whose end is not known, such as the runs of a search or the frames of a stream.
    pub fn open_ended(what: &'static str) -> Self {
        let style = ProgressStyle::with_template(&format!("{{spinner}} {{pos}} {what} {{msg}}"));
        Self::of(ProgressBar::new(0).with_style(style.expect("the template is valid")), Some(what))
    }

    /// Prints notices, but no progress.
    pub fn silent() -> Self {
        let meter = Self::of(ProgressBar::hidden(), None);
        meter.next_line_at.store(u64::MAX, Ordering::Relaxed);
        meter
    }

    fn of(bar: ProgressBar, open_count: Option<&'static str>) -> Self {
        Self { bar, open_count, next_line_at: AtomicU64::new(FIRST_LINE_SECONDS), notices: Mutex::default() }
    }
}

impl Progress for Meter {
    fn stage(&self, name: &str, frames_left: u64) {
        self.bar.set_length(self.bar.position() + frames_left);
        self.bar.set_message(format!("({name})"));
    }

    fn notice(&self, text: &str) {
        if self.notices.lock().is_ok_and(|mut said| said.insert(text.to_owned())) {
            self.bar.suspend(|| note(&format!("note: {text}")));
        }
    }

    fn advance(&self, frames: u64) {
        let bar = &self.bar;
        bar.inc(frames);
        // A search can outrun its guess.
        if bar.length() < Some(bar.position()) {
            bar.set_length(bar.position() + bar.position() / 20);
        }
        let seconds = bar.elapsed().as_secs();
        if bar.is_hidden() && seconds >= self.next_line_at.load(Ordering::Relaxed) {
            self.next_line_at.store(seconds + SECONDS_BETWEEN_LINES, Ordering::Relaxed);
            let (done, total, left) = (bar.position(), bar.length().unwrap_or(0), HumanDuration(bar.eta()));
            let state = match self.open_count {
                None => format!("{done}/{total} frames, about {left} left"),
                Some(what) => format!("{done} {what}"),
            };
            note(format!("{state} {}", bar.message()).trim_end());
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
