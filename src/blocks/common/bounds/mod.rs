//! Lists a block's possible mistakes, and proves of some that no input can expose them.
//!
//! Each block's `bounds` follows its `bittrue` with intervals in place of words. A bound that is too wide
//! costs a case that is never found. One that is too narrow is a false claim, which the tests of `cover` hunt.

mod inventory;
mod quantization;

pub(crate) use inventory::{Inventory, Obstacle, Reason};
pub(crate) use quantization::{Product, Quantization};
