//! Floating-point kernels.

pub(crate) mod doubles;
pub(crate) mod four_states;
pub(crate) mod gray_qpsk;
pub(crate) mod math;
pub(crate) mod projection;
pub(crate) mod walk;
