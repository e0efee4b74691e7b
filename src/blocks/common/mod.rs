//! What all blocks share. [`BlockSpec`] is what each one declares.

mod axis;
pub(crate) mod bounds;
mod bus;
mod constants;
pub(crate) mod cost;
mod field;
mod frame;
mod inputs;
mod legal;
mod packets;
pub(crate) mod patterns;
mod port;
mod schedule;
mod spec;
mod step_counts;
mod trace;
mod words;

pub(crate) use axis::Axis;
pub(crate) use bus::{BusLayout, Lane, bus_width, lanes_from_the_top};
pub(crate) use constants::{Parameter, Rom, Value};
pub use field::Field;
pub(crate) use field::{hex_header, hex_lines, word_width};
pub use frame::{Decoded, Phase};
pub(crate) use frame::{FinalLlrs, Received, Watcher, check_samples};
pub(crate) use inputs::{Inputs, RunInputs};
pub(crate) use legal::InputRange;
pub(crate) use packets::{Packets, Ports};
pub use port::{Direction, Port};
pub use schedule::Algorithm;
pub(crate) use schedule::{Schedule, Stages, Start};
pub(crate) use spec::{BlockSpec, Runner};
pub(crate) use step_counts::StepCounts;
pub(crate) use trace::{Context, Trace};
pub(crate) use words::find_port;
pub use words::{Streams, Words};
