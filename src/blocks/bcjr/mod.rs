//! The BCJR decoder.

pub(crate) mod bittrue;
pub(crate) mod float;

#[cfg(test)]
mod tests;
