//! Blocks wired by a schedule.

pub(crate) mod block;
pub(crate) mod receiver;
pub(crate) mod synchroniser;
