//! The blocks of blindrx for C, MATLAB and SystemVerilog. Only integers, strings and opaque handles cross
//! the boundary, so all three can call these functions as they are.

// The header states the one safety rule once, for every function.
#![allow(clippy::missing_safety_doc)]

mod block;
mod boundary;
mod channel;
mod config;
mod ports;
mod words;
