//! The receiver: one schedule over a floating-point and a bit-true datapath.

mod batch;
mod bittrue;
mod datapath;
mod dc_offset;
mod engine;
mod float;
mod front_end;
mod single;
mod spec;
mod spurs;
mod timing;

pub use crate::blocks::common::Decoded;
pub use batch::BatchReceiver;
pub(crate) use bittrue::BitTrueDatapath;
pub(crate) use datapath::Datapath;
pub(crate) use dc_offset::stands_out_of_the_data;
pub(crate) use engine::{Engine, EngineChoice};
pub(crate) use front_end::{Conditioning, Disturbances, FrontEnd, Levels, estimate_variance};
pub use single::{Model, Receiver};
pub(crate) use spec::Spec;
pub(crate) use spurs::{Spectrum, Spur};
pub(crate) use timing::frame_cycles;

#[cfg(test)]
mod tests {
    mod float_kernels;
    mod moving;
    mod snapshots;
    mod whole;
}
