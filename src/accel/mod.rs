//! SIMD kernels for both arithmetics.

pub(crate) mod butterflies;
pub(crate) mod fixed;
pub(crate) mod float;
pub(crate) mod hypotheses;
