//! What a block's ports look like.

use std::ffi::c_char;

use crate::block::BlockHandle;
use crate::boundary::{Out, at, borrow, guarded, text};

/// How many inputs, outputs and added probes the block has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_port_count(block: *const BlockHandle, count: *mut i32) -> i32 {
    guarded(|| {
        let (block, count) = unsafe { (borrow(block, "block")?, Out::new(count, "count")?) };
        count.set(block.queues.len() as i32);
        Ok(())
    })
}

/// The name of one of them, counted from 0. The string lives as long as the block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_port_name(
    block: *const BlockHandle,
    index: i32,
    name: *mut *const c_char,
) -> i32 {
    guarded(|| {
        let (block, name) = unsafe { (borrow(block, "block")?, Out::new(name, "name")?) };
        name.set(at(&block.queues, index, "ports")?.name.as_ptr());
        Ok(())
    })
}

/// A port's direction, the fields of its word, and the words of one packet and of one run. A run is the
/// least that the block can be given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_port_info(
    block: *const BlockHandle,
    port: *const c_char,
    is_input: *mut i32,
    fields: *mut i32,
    packet_words: *mut i32,
    run_words: *mut i32,
) -> i32 {
    guarded(|| {
        let (block, port) = unsafe { (borrow(block, "block")?, text(port, "port")?) };
        let is_input = unsafe { Out::new(is_input, "is_input")? };
        let fields = unsafe { Out::new(fields, "fields")? };
        let packet_words = unsafe { Out::new(packet_words, "packet_words")? };
        let run_words = unsafe { Out::new(run_words, "run_words")? };
        let queue = &block.queues[block.place_of(port)?];
        is_input.set(queue.is_input().into());
        fields.set(queue.port.fields().len() as i32);
        packet_words.set(queue.port.packet_words() as i32);
        run_words.set(queue.run_words() as i32);
        Ok(())
    })
}

/// One field of a port's word; field 0 is in the top bits. Its value is its integer times 2^-frac_bits.
/// The name lives as long as the block.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_block_field_info(
    block: *const BlockHandle,
    port: *const c_char,
    index: i32,
    name: *mut *const c_char,
    width: *mut i32,
    frac_bits: *mut i32,
    is_signed: *mut i32,
) -> i32 {
    guarded(|| {
        let (block, port) = unsafe { (borrow(block, "block")?, text(port, "port")?) };
        let name = unsafe { Out::new(name, "name")? };
        let width = unsafe { Out::new(width, "width")? };
        let frac_bits = unsafe { Out::new(frac_bits, "frac_bits")? };
        let is_signed = unsafe { Out::new(is_signed, "is_signed")? };
        let queue = &block.queues[block.place_of(port)?];
        let field = at(queue.port.fields(), index, "fields")?;
        name.set(queue.field_names[index as usize].as_ptr());
        width.set(field.width());
        frac_bits.set(field.frac_bits());
        is_signed.set(field.is_signed().into());
        Ok(())
    })
}
