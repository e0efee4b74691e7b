//! The lock verdict.

pub(crate) mod bittrue;
pub(crate) mod fit;
pub(crate) mod float;
