//! The EM channel estimator.

pub(crate) mod basis;
pub(crate) mod bittrue;
pub(crate) mod float;
pub(crate) mod kalman;
pub(crate) mod tables;
pub(crate) mod walk;
