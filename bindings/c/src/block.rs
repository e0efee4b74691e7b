//! A block, with a queue of values at each port.

use std::collections::VecDeque;
use std::ffi::{CString, c_char};

use blindrx::{Block, Direction, Port, RunningBlock};

use crate::boundary::{Failure, Out, Result, borrow, borrow_mut, c_string, guarded, text};
use crate::config::ConfigHandle;

/// One block of the bit-true receiver, with a queue at each input and output.
pub struct BlockHandle {
    pub(crate) block: Block,
    /// The state of a block whose ports stream, once it has run.
    pub(crate) running: Option<RunningBlock>,
    /// A probe has one only once it has been asked for.
    pub(crate) queues: Vec<Queue>,
}

pub(crate) struct Queue {
    pub port: Port,
    /// These live as long as the handle, so C may keep pointers to them.
    pub name: CString,
    pub field_names: Vec<CString>,
    /// Each word's fields in turn.
    pub values: VecDeque<i64>,
}

impl Queue {
    fn new(port: &Port) -> Self {
        let field_names = port.fields().iter().map(|field| c_string(field.name())).collect();
        let name = if port.direction() == Direction::Probe { port.full_name() } else { port.name().into() };
        Self { port: port.clone(), name: c_string(&name), field_names, values: VecDeque::new() }
    }

    pub fn is_input(&self) -> bool {
        self.port.direction() == Direction::Input
    }

    pub fn run_words(&self) -> usize {
        self.port.packets_per_run() * self.port.packet_words()
    }
}

impl BlockHandle {
    pub(crate) fn place_of(&self, name: &str) -> Result<usize> {
        let port = self.block.port(name)?;
        let place = self.queues.iter().position(|queue| queue.port == *port);
        place.ok_or_else(|| {
            Failure::input(format!(
                "{} is a probe inside the block; call blindrx_block_add_probes for it first",
                port.full_name()
            ))
        })
    }
}

/// Makes a block: "demod", "estimator", "demapper", "deinterleaver", "phase_select", "bcjr", "interleaver",
/// or the whole "receiver". Some configs also have "level", "lock", "deframer", "transmitter" or "synchroniser".
/// The synchroniser takes any number of words at a time, and keeps its state until a reset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_new(
    config: *const ConfigHandle,
    name: *const c_char,
    block: *mut *mut BlockHandle,
) -> i32 {
    guarded(|| {
        let (config, name, out) =
            unsafe { (borrow(config, "config")?, text(name, "name")?, Out::new(block, "block")?) };
        let block = Block::new(&config.0, name)?;
        let queues = block
            .ports()
            .iter()
            .filter(|port| port.direction() != Direction::Probe)
            .map(Queue::new)
            .collect();
        out.set(Box::into_raw(Box::new(BlockHandle { block, running: None, queues })));
        Ok(())
    })
}

/// Makes probes readable as outputs, under their full names, from the next run on. `name` is a probe's, such
/// as "estimator.update", a signal's, a block's, or "all".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_add_probes(block: *mut BlockHandle, name: *const c_char) -> i32 {
    guarded(|| {
        let (handle, name) = unsafe { (borrow_mut(block, "block")?, text(name, "name")?) };
        if handle.running.is_some() {
            return Err(Failure::input(
                "this stream has begun; add its probes first, or after a reset".into(),
            ));
        }
        for probe in handle.block.probes(&[name])? {
            if handle.queues.iter().all(|queue| queue.port != probe) {
                handle.queues.push(Queue::new(&probe));
            }
        }
        handle.block = handle.block.with_probes(&[name])?;
        Ok(())
    })
}

/// Frees a block, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_free(block: *mut BlockHandle) {
    if !block.is_null() {
        drop(unsafe { Box::from_raw(block) });
    }
}
