//! Words in, a run, and words out. A word is its fields in turn, each an integer.

use std::ffi::c_char;

use blindrx::Direction;

use crate::block::{BlockHandle, Queue};
use crate::boundary::{Failure, Out, Result, borrow, borrow_mut, guarded, length, text};

/// Adds whole words to an input's queue. `count` is the number of values, which is words times fields.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_write(
    block: *mut BlockHandle,
    port: *const c_char,
    values: *const i64,
    count: i64,
) -> i32 {
    guarded(|| {
        let (block, port) = unsafe { (borrow_mut(block, "block")?, text(port, "port")?) };
        let count = length(values, count)?;
        let values = if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(values, count) } };
        let queue = block.queue_mut(port, true)?;
        queue.port.check(values)?;
        queue.values.extend(values);
        Ok(())
    })
}

/// Runs the block on all that was written, which must be the same whole number of runs on every input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_run(block: *mut BlockHandle) -> i32 {
    guarded(|| unsafe { borrow_mut(block, "block")? }.consume(|queue| queue.values.len()))
}

/// Runs the block on as many whole runs as have been written, and keeps the rest. For a live scoreboard.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_advance(block: *mut BlockHandle) -> i32 {
    guarded(|| {
        let block = unsafe { borrow_mut(block, "block")? };
        if block.streams() {
            return block.consume(|queue| queue.values.len());
        }
        loop {
            let decodes = block.decodes_of_the_next_run();
            let run_values = |queue: &Queue| {
                let packets =
                    decodes.map_or(queue.port.packets_per_run(), |own| queue.port.packets_after(own));
                packets * queue.port.packet_words() * queue.port.fields().len()
            };
            let inputs = block.queues.iter().filter(|queue| queue.is_input());
            match inputs.filter_map(|queue| queue.values.len().checked_div(run_values(queue))).min() {
                Some(1..) if decodes.is_some() => block.consume(run_values)?,
                Some(runs @ 1..) => return block.consume(|queue| runs * run_values(queue)),
                _ => return Ok(()),
            }
        }
    })
}

/// How many values wait in a port's queue.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_waiting(
    block: *const BlockHandle,
    port: *const c_char,
    count: *mut i64,
) -> i32 {
    guarded(|| {
        let (block, port, count) =
            unsafe { (borrow(block, "block")?, text(port, "port")?, Out::new(count, "count")?) };
        count.set(block.queues[block.place_of(port)?].values.len() as i64);
        Ok(())
    })
}

/// Takes whole words from an output's queue: exactly `count` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_read(
    block: *mut BlockHandle,
    port: *const c_char,
    values: *mut i64,
    count: i64,
) -> i32 {
    guarded(|| {
        let (block, port) = unsafe { (borrow_mut(block, "block")?, text(port, "port")?) };
        let count = length(values, count)?;
        let queue = block.queue_mut(port, false)?;
        let (waiting, fields) = (queue.values.len(), queue.port.fields().len());
        if count > waiting || !count.is_multiple_of(fields) {
            let port = queue.port.full_name();
            return Err(Failure::input(format!(
                "count is {count}, but {waiting} values wait at {port}, in words of {fields}"
            )));
        }
        for (place, value) in queue.values.drain(..count).enumerate() {
            unsafe { values.add(place).write(value) };
        }
        Ok(())
    })
}

/// Empties every queue, as a reset does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_reset(block: *mut BlockHandle) -> i32 {
    guarded(|| {
        let block = unsafe { borrow_mut(block, "block")? };
        block.queues.iter_mut().for_each(|queue| queue.values.clear());
        block.running = None;
        Ok(())
    })
}

impl BlockHandle {
    fn streams(&self) -> bool {
        self.queues[0].port.streams()
    }

    /// For the estimator, whose run ends at the first 1 on its input `crc`.
    fn decodes_of_the_next_run(&self) -> Option<usize> {
        let crc = self.queues.iter().find(|queue| queue.is_input() && queue.port.name() == "crc")?;
        let most = crc.port.packets_per_run();
        Some(crc.values.iter().take(most).position(|&flag| flag == 1).map_or(most, |place| place + 1))
    }

    fn queue_mut(&mut self, name: &str, wants_input: bool) -> Result<&mut Queue> {
        let place = self.place_of(name)?;
        let queue = &mut self.queues[place];
        if queue.is_input() != wants_input {
            let (is, call) = if wants_input { ("output", "read") } else { ("input", "write") };
            return Err(Failure::input(format!(
                "{} is an {is}; use blindrx_block_{call}",
                queue.port.full_name()
            )));
        }
        Ok(queue)
    }

    /// Runs the block on the first `count` values of each input.
    fn consume(&mut self, count: impl Fn(&Queue) -> usize) -> Result<()> {
        let has_probes = self.queues.iter().any(|queue| queue.port.direction() == Direction::Probe);
        if self.streams() && self.running.is_none() {
            self.running = Some(self.block.start());
        }
        let mut inputs = Vec::new();
        for queue in self.queues.iter_mut().filter(|queue| queue.is_input()) {
            let count = count(queue);
            inputs.push((queue.port.name(), &queue.values.make_contiguous()[..count]));
        }
        let outputs = match &mut self.running {
            Some(running) => running.push(&inputs)?,
            None if has_probes => self.block.trace(&inputs)?,
            None => self.block.run(&inputs)?,
        };
        for queue in &mut self.queues {
            if queue.is_input() {
                queue.values.drain(..count(queue));
            } else {
                queue.values.extend(outputs.get(&queue.port.full_name())?.values());
            }
        }
        Ok(())
    }
}
