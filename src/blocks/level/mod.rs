//! The fixed-point front end.

pub(crate) mod bittrue;
pub(crate) mod float;
pub(crate) mod shares;
