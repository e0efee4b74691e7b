//! Kernels that stand in for steps of the scalar float model. They equal it but for rounding.

mod checks;
mod decoder;
mod estimator;
mod four_states;
mod gray_qpsk;
mod projection;
mod segments;
mod unrolled;
mod walk;

pub(crate) use checks::CheckKernels;
pub(crate) use decoder::MaxLogDecoder;
pub(crate) use estimator::EstimatorKernels;
pub(crate) use projection::Columns;
pub(crate) use segments::SegmentSearch;
