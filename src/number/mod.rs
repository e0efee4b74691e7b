//! Fixed-point numbers whose formats are chosen at run time.

mod bits;
mod complex_vector;
mod exponential;
mod format;
mod interval;
mod logarithm;
mod mistake;
mod overflow_counts;
mod probes;
mod quantizer;
mod range;
mod shape;
mod signal;
mod traced;
mod watch;
mod word;

pub(crate) use bits::sign_extend;
pub(crate) use complex_vector::{COMPLEX_LANES, ComplexVector};
pub(crate) use exponential::{LARGEST_EXPONENT, MANTISSA_BITS, ROUNDER, decay, log_sum, soft_bit};
pub use format::{Format, Overflow, Rounding};
pub(crate) use interval::Interval;
pub(crate) use logarithm::Logarithm;
pub(crate) use mistake::{Change, Fault, Mistake, Tie};
pub(crate) use overflow_counts::OverflowCounts;
pub(crate) use probes::Probes;
pub(crate) use quantizer::Quantizer;
pub(crate) use range::Range;
pub(crate) use shape::Shape;
pub(crate) use signal::{BySignal, Formats, Presence, Signal, Stage};
pub(crate) use traced::Traced;
pub(crate) use watch::Watch;
pub(crate) use word::{
    ComplexWide, ComplexWord, Wide, Word, magnitude, mean_power, mean_squared_error, phasor, phasors,
    product, product_conj, scale, to_complex64, total, unit_root, widen,
};

#[cfg(test)]
mod tests;
