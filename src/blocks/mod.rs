//! The blocks. A folder holds all that is known of one, and declares it as a [`common::BlockSpec`].

pub(crate) mod bcjr;
pub(crate) mod common;
pub(crate) mod deframer;
pub(crate) mod deinterleaver;
pub(crate) mod demapper;
pub(crate) mod demod;
pub(crate) mod estimator;
pub(crate) mod interleaver;
pub(crate) mod level;
pub(crate) mod lock;
pub(crate) mod phase_select;
pub(crate) mod synchroniser;
pub(crate) mod transmitter;

/// In signal order.
pub(crate) const ALL: &[&dyn common::BlockSpec] = &[
    &transmitter::Spec,
    &synchroniser::Spec,
    &demod::Spec,
    &level::Spec,
    &estimator::Spec,
    &demapper::Spec,
    &deinterleaver::Spec,
    &phase_select::Spec,
    &bcjr::Spec,
    &deframer::Spec,
    &interleaver::Spec,
    &lock::Spec,
];
