//! What all blocks share.

mod field;
mod frame;
mod inputs;
mod port;
mod schedule;
mod trace;
mod words;

pub use field::Field;
pub(crate) use field::{hex_header, hex_lines, integers, word_width};
pub(crate) use frame::{Received, check_samples};
pub(crate) use inputs::{Inputs, RunInputs};
pub(crate) use port::BlockKind;
pub use port::{Direction, Port};
pub use schedule::Algorithm;
pub(crate) use schedule::{Schedule, Stages, StepCounts};
pub(crate) use trace::{Probe, Trace};
pub(crate) use words::find_port;
pub use words::{Streams, Words};
