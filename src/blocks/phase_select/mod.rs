//! Phase selection.

pub(crate) mod bittrue;
pub(crate) mod decision;
pub(crate) mod float;
pub(crate) mod segments;
