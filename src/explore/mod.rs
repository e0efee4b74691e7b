//! Word-length exploration: ranges, sweeps, a cost model and the search.

pub(crate) mod cost;
pub(crate) mod optimize;
pub(crate) mod ranges;
pub(crate) mod sweep;
