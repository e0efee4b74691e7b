//! What the reference RTL is made of, counted from a config.
//!
//! `scripts/maintain fit-cost` finds how many LUTs and flip-flops synthesis spends on each kind of bit.

mod design;
mod parts;

pub(crate) use design::{Design, FIFO_LATENCY, groups_of, index_bits};
pub(crate) use parts::{Area, Parts, Structure};
