//! The demapper.

pub(crate) mod bittrue;
pub(crate) mod float;
