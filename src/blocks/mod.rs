//! The blocks, a folder each.

pub(crate) mod bcjr;
pub(crate) mod common;
pub(crate) mod demapper;
pub(crate) mod demod;
pub(crate) mod estimator;
pub(crate) mod level;
pub(crate) mod lock;
pub(crate) mod phase_select;
