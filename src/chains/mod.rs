//! Blocks wired by a schedule.

pub(crate) mod block;
pub(crate) mod frame_finder;
pub(crate) mod modem;
pub(crate) mod receiver;
pub(crate) mod synchroniser;
