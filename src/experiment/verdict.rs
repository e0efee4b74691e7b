//! Whether formats hold a budget at one SNR: they do, they do not, or the frames cannot tell.

use serde::Serialize;

use super::Frames;
use super::loss::PairedErrors;
use super::statistics::Estimate;
use crate::air::{Framing, LinkConfig};

/// In order of rising harm, so that the verdict on several SNRs is the largest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Holds,
    Unknown,
    Fails,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Unknown => "unknown",
            Self::Fails => "fails",
        }
    }

    /// By a 95% interval, whose ends may be infinite.
    fn within([low, high]: [f64; 2], bound: f64) -> Self {
        if high <= bound {
            Self::Holds
        } else if low > bound {
            Self::Fails
        } else {
            Self::Unknown
        }
    }
}

/// A verdict as a result file states it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(crate) struct Ruling {
    pub verdict: Verdict,
    /// For an unknown verdict: about how many frames would settle it, if the rates stay as they are.
    /// [`Frames::MAX`] stands for that many or more.
    pub frames_to_settle: Option<u64>,
}

/// What the bit-true model may lose against the float one.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Budget {
    /// Bounds the total loss.
    pub max_loss_db: f64,
    pub max_failure_rise: f64,
}

impl Budget {
    /// A packet link has no bound of its own on misconvergence, since the PER counts each such frame.
    pub fn usual_failure_rise(link: &LinkConfig) -> f64 {
        if link.framing == Framing::Packet { 1.0 } else { 0.003 }
    }

    pub fn rule(self, errors: &PairedErrors, link: &LinkConfig) -> Ruling {
        let as_if = |frames| {
            self.verdict(errors.total_loss_bounds_as_if(frames, link), errors.failure_rise_as_if(frames))
        };
        match as_if(errors.frames) {
            Verdict::Unknown if errors.has_totals() => Ruling::unknown(errors.frames, as_if),
            verdict => Ruling::settled(verdict),
        }
    }

    pub fn verdict(self, loss_bounds_db: [f64; 2], failure_rise: Estimate) -> Verdict {
        let loss = Verdict::within(loss_bounds_db, self.max_loss_db);
        loss.max(Verdict::within(failure_rise.interval, self.max_failure_rise))
    }
}

impl Ruling {
    /// A verdict that has no `frames_to_settle`.
    pub fn settled(verdict: Verdict) -> Self {
        Self { verdict, frames_to_settle: None }
    }

    /// `as_if(n)` is the verdict that n frames would give, at the rates seen in `frames`.
    pub fn unknown(mut frames: u64, as_if: impl Fn(u64) -> Verdict) -> Self {
        while frames < Frames::MAX && as_if(frames) == Verdict::Unknown {
            frames = next_round_number(frames);
        }
        Self { verdict: Verdict::Unknown, frames_to_settle: Some(frames) }
    }
}

/// The next number above `count` that has two significant digits.
fn next_round_number(count: u64) -> u64 {
    let step = 10u64.pow(count.max(10).ilog10() - 1);
    (count / step + 1) * step
}
