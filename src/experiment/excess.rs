//! How many more bit errors one receiver makes than another on the same frames.
//!
//! Frames on which both channel estimates converge add small differences, whose sum is nearly normal. A frame
//! on which either misconverges can add a thousand errors at once, and a run may have few such frames, or
//! none. They are counted separately in each direction, with the skewed interval of a rare event.
//!
//! A frame is *lucky* if misconvergence favours the first receiver.

use std::ops::Add;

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

    fn repeated(self, times: f64) -> Total {
        Total { errors: times * self.errors as f64, variance: times * self.squares as f64 }
    }
}

/// An estimate of such a sum, over a different number of frames than were run.
#[derive(Debug, Clone, Copy)]
struct Total {
    errors: f64,
    variance: f64,
}

impl Total {
    /// The score interval of a Poisson count, for events of unequal size. With no event seen, it
    /// leaves room for 3.8 of the size `unseen`.
    fn of_rare_events(self, unseen: f64) -> Estimate {
        let Self { errors, variance } = self;
        let typical = if errors > 0.0 { variance / errors } else { 0.0 };
        let shift = |size: f64| Z * Z * size / 2.0;
        let reach = |size: f64| (Z * Z * variance + shift(size) * shift(size)).sqrt();
        let largest = typical.max(unseen);
        let low = errors + shift(typical) - reach(typical);
        let high = errors + shift(largest) + reach(largest);
        Estimate { value: errors, interval: [low, high] }
    }

    fn seen_in_one_of(self, frames: f64) -> Self {
        Self { variance: frames * self.variance, ..self }
    }
}

impl Add for Total {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { errors: self.errors + other.errors, variance: self.variance + other.variance }
    }
}

/// Integers only, so that shards add up to exactly the single run.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Excess {
    /// Over the frames on which both estimates converged.
    #[serde(rename = "sound")]
    converged: Sums,
    /// Over the other frames: where the first receiver made more errors, and where it made fewer.
    more: Sums,
    fewer: Sums,
}

impl Excess {
    pub fn add(&mut self, first: Errors, second: Errors) {
        let difference = i64::from(first.count) - i64::from(second.count);
        if !first.misconverged && !second.misconverged {
            self.converged.add(difference);
        } else if difference > 0 {
            self.more.add(difference);
        } else {
            self.fewer.add(-difference);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.converged.merge(other.converged);
        self.more.merge(other.more);
        self.fewer.merge(other.fewer);
    }

    /// The sum of the squared differences. For lost packets, it counts the frames on which the receivers differ.
    pub fn squares(&self) -> u64 {
        self.converged.squares + self.more.squares + self.fewer.squares
    }

    /// As if there had been no lucky frame.
    pub fn without_luck(self) -> Self {
        Self { fewer: Sums::default(), ..self }
    }

    /// Moves one lucky frame of typical size to `other`, and returns its error count.
    pub fn move_one_lucky_frame(&mut self, other: &mut Self) -> u64 {
        let errors = self.fewer.squares.checked_div(self.fewer.errors.unsigned_abs()).unwrap_or(0);
        self.fewer.errors -= errors as i64;
        self.fewer.squares -= errors * errors;
        other.fewer.add(errors as i64);
        errors
    }

    /// Scaled to a run that is `times` as long.
    pub fn repeated(&self, times: f64) -> ScaledExcess {
        ScaledExcess {
            converged: self.converged.repeated(times),
            more: self.more.repeated(times),
            fewer: self.fewer.repeated(times),
        }
    }

    /// With each frame standing for `weight` of them.
    pub fn weighted(&self, weight: f64) -> ScaledExcess {
        let repeated = self.repeated(weight);
        ScaledExcess { more: repeated.more.seen_in_one_of(weight), ..repeated.thinned(weight) }
    }
}

/// The errors that a misconverged frame would add or remove, if the run has seen none.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Unseen {
    pub more: f64,
    pub fewer: f64,
}

impl Unseen {
    pub fn either_way(errors: f64) -> Self {
        Self { more: errors, fewer: errors }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct ScaledExcess {
    converged: Total,
    more: Total,
    fewer: Total,
}

impl ScaledExcess {
    /// As if the second receiver had run one frame in `frames`, and those on which the first misconverged.
    pub fn thinned(self, frames: f64) -> Self {
        Self { converged: self.converged.seen_in_one_of(frames), ..self.with_luck_thinned(frames) }
    }

    /// As if lucky frames had been looked for in only one frame in `frames`.
    pub fn with_luck_thinned(self, frames: f64) -> Self {
        Self { fewer: self.fewer.seen_in_one_of(frames), ..self }
    }

    /// In the frames on which both estimates converged.
    pub fn in_converged_frames(self) -> Estimate {
        // One unseen error keeps the interval open where the receivers agreed on every frame.
        Estimate::around(self.converged.errors, Z * (self.converged.variance + 1.0).sqrt())
    }

    /// In the other frames.
    pub fn in_misconverged_frames(self, unseen: Unseen) -> Estimate {
        self.more.of_rare_events(unseen.more) - self.fewer.of_rare_events(unseen.fewer)
    }

    pub fn in_all_frames(self, unseen: Unseen) -> Estimate {
        self.in_converged_frames() + self.in_misconverged_frames(unseen)
    }
}

impl Add for ScaledExcess {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            converged: self.converged + other.converged,
            more: self.more + other.more,
            fewer: self.fewer + other.fewer,
        }
    }
}
