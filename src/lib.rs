//! A bit-true model of a pilot-free OFDM receiver, beside its floating-point ideal.
//!
//! A [`Config`] describes the link and every word length. A [`Transmitter`] simulates frames, and
//! a [`Receiver`] decodes them in either [`Model`].
//!
//! ```
//! use blindrx::{Algorithm, Config, Model, Receiver, Transmitter};
//!
//! let config = Config::default().with(&["formats.adc.width=8"])?;
//! let frame = Transmitter::new(&config).frame(1, 0, 25.0)?;
//!
//! let mut receiver = Receiver::new(&config, Model::Fixed, Algorithm::PhaseAware);
//! let decoded = receiver.decode(&frame.samples, frame.noise_variance)?;
//! assert_eq!(decoded.bits, frame.payload);
//! # Ok::<(), blindrx::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Drive one block with your own words | [`Block::run`] |
//! | See every port while a frame is decoded | [`Block::trace`] |
//! | Decode many frames fast | [`BatchReceiver`] |
//! | Find the frames in a radio's stream | [`Synchroniser`] |
//! | Send your own bits | [`Transmitter::frame_with_payload`] |
//! | Read sizes, formats and presets | [`Config::sizes`], [`Config::formats`], [`Config::with_preset`] |
//! | Read a set of golden vectors | [`VectorSet`] |

// Experiments and recordings are reached only through the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod accel;
mod air;
mod blocks;
mod chains;
#[cfg(feature = "cli")]
mod cli;
mod config;
mod cover;
mod error;
mod experiment;
mod explore;
mod export;
mod files;
mod link;
mod number;
mod recording;
#[cfg(feature = "cli")]
mod report;
mod simd;
mod vectors;

pub use blocks::common::{Algorithm, Direction, Field, Phase, Port, Streams, Words};
pub use chains::block::{Block, RunningBlock};
pub use chains::frame_finder::Synchroniser;
pub use chains::receiver::{BatchReceiver, Decoded, Model, Receiver};
pub use chains::synchroniser::AlignedFrame;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{run_command_line, run_command_line_on};
pub use config::{Config, Sizes};
pub use error::Error;
pub use link::{Channel, Frame, Transmitter};
pub use num_complex::Complex64;
pub use number::{Format, Overflow, Rounding};
pub use vectors::VectorSet;
