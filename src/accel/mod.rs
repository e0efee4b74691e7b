//! SIMD kernels for both arithmetics.

pub(crate) mod butterflies;
mod check_scores;
pub(crate) mod fixed;
pub(crate) mod float;
pub(crate) mod hypotheses;
