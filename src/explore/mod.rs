//! Word-length exploration: ranges, sweeps, a cost model and the search.

pub(crate) mod cost;
mod design;
pub(crate) mod optimize;
pub(crate) mod ranges;
mod structure;
pub(crate) mod sweep;
pub(crate) mod timing;
