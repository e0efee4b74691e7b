//! How many more bit errors one receiver makes than another on the same frames.
//!
//! Frames that both decode add small differences, whose sum is nearly normal. A frame that either
//! fails can add a thousand errors at once, and there may be only a few such frames, or none yet.
//! Those are counted apart in each direction, and get the skewed interval of a rare event.

use serde::{Deserialize, Serialize};

use super::statistics::{Estimate, Z};
use super::tally::Errors;

/// The sum of some differences, and of their squares.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
struct Sums {
    errors: i64,
    squares: u64,
}

impl Sums {
    fn add(&mut self, difference: i64) {
        self.errors += difference;
        self.squares += difference.unsigned_abs().pow(2);
    }

    fn merge(&mut self, other: Self) {
        self.errors += other.errors;
        self.squares += other.squares;
    }

    /// The score interval of a Poisson count, for events of unequal size. With no event seen, it
    /// leaves room for 3.8 of `failure_errors` each.
    fn of_rare_events(self, scale: f64, failure_errors: f64) -> Estimate {
        let total = scale * self.errors as f64;
        let variance = scale * self.squares as f64;
        let typical = self.squares as f64 / self.errors.max(1) as f64;
        let shift = |size: f64| Z * Z * size / 2.0;
        let reach = |size: f64| (Z * Z * variance + shift(size) * shift(size)).sqrt();
        let largest = typical.max(failure_errors);
        let low = total + shift(typical) - reach(typical);
        let high = total + shift(largest) + reach(largest);
        Estimate { value: total, interval: [low, high] }
    }
}

/// Integers only, so that shards add up to exactly the single run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Excess {
    /// Over the frames that neither receiver failed.
    sound: Sums,
    /// Over the other frames: where the first receiver made more errors, and where it made fewer.
    more: Sums,
    fewer: Sums,
}

impl Excess {
    pub fn add(&mut self, first: Errors, second: Errors) {
        let difference = i64::from(first.count) - i64::from(second.count);
        if !first.failed && !second.failed {
            self.sound.add(difference);
        } else if difference > 0 {
            self.more.add(difference);
        } else {
            self.fewer.add(-difference);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.sound.merge(other.sound);
        self.more.merge(other.more);
        self.fewer.merge(other.fewer);
    }

    /// In frames that neither failed, had there been `scale` times as many frames.
    pub fn in_sound_frames(&self, scale: f64) -> Estimate {
        // One unseen error keeps the interval open where the receivers agreed on every frame.
        let variance = scale * self.sound.squares as f64 + 1.0;
        Estimate::around(scale * self.sound.errors as f64, Z * variance.sqrt())
    }

    /// In the other frames. `failure_errors` is what a failed frame that was not seen would hold.
    pub fn in_failed_frames(&self, scale: f64, failure_errors: f64) -> Estimate {
        self.more.of_rare_events(scale, failure_errors) - self.fewer.of_rare_events(scale, failure_errors)
    }
}
