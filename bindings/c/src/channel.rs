//! The air between the transmitter's DAC words and the synchroniser's ADC words.

use std::collections::VecDeque;

use blindrx::{Block, Channel, Complex64, Format, Port};

use crate::boundary::{Failure, Out, borrow, borrow_mut, guarded, length};
use crate::config::ConfigHandle;

/// The model's channel, with a queue at each end.
pub struct ChannelHandle {
    channel: Channel,
    dac: Port,
    adc: Format,
    frames_left: usize,
    /// Of a frame that is not yet whole.
    sent: Vec<Complex64>,
    /// Each ADC word's two parts in turn.
    received: VecDeque<i64>,
}

/// Makes the channel of a config with receiver.sync=fixed, for a stream of so many frames. The SNR is in
/// thousandths of a dB. With the same seed, it is the channel of `blindrx transmit --bursts`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_channel_new(
    config: *const ConfigHandle,
    seed: i64,
    snr_millidb: i32,
    frames: i32,
    channel: *mut *mut ChannelHandle,
) -> i32 {
    guarded(|| {
        let (ConfigHandle(config), out) =
            unsafe { (borrow(config, "config")?, Out::new(channel, "channel")?) };
        let frames_left = usize::try_from(frames).unwrap_or(0);
        out.set(Box::into_raw(Box::new(ChannelHandle {
            dac: Block::new(config, "transmitter")?.port("dac")?.clone(),
            adc: config.format("adc")?,
            channel: Channel::new(config, seed as u64, f64::from(snr_millidb) / 1000.0, frames_left as u64)?,
            frames_left,
            sent: Vec::new(),
            received: VecDeque::new(),
        })));
        Ok(())
    })
}

/// Sends DAC words, each as its two parts. A frame's ADC words come once all of it has been written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_channel_write(
    channel: *mut ChannelHandle,
    values: *const i64,
    count: i64,
) -> i32 {
    guarded(|| {
        let (handle, count) = (unsafe { borrow_mut(channel, "channel")? }, length(values, count)?);
        let values = if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(values, count) } };
        handle.dac.check(values)?;
        let frame_samples = handle.dac.packet_words();
        if handle.sent.len() + count / 2 > handle.frames_left * frame_samples {
            return Err(Failure::input(
                "these words go beyond the channel's last frame; make it for more".into(),
            ));
        }
        let lsb = 0.5_f64.powi(handle.dac.fields()[0].frac_bits());
        for &[re, im] in values.as_chunks().0 {
            handle.sent.push(Complex64::new(re as f64, im as f64) * lsb);
            if handle.sent.len() == frame_samples {
                let samples = handle.channel.send(&std::mem::take(&mut handle.sent))?;
                let parts = samples.iter().flat_map(|sample| [sample.re, sample.im]);
                handle.received.extend(parts.map(|part| i64::from(handle.adc.quantize_real(part).0)));
                handle.frames_left -= 1;
            }
        }
        Ok(())
    })
}

/// How many values wait to be read, two for each ADC word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_channel_waiting(channel: *const ChannelHandle, count: *mut i64) -> i32 {
    guarded(|| {
        let (handle, count) = unsafe { (borrow(channel, "channel")?, Out::new(count, "count")?) };
        count.set(handle.received.len() as i64);
        Ok(())
    })
}

/// Takes whole ADC words: exactly `count` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_channel_read(
    channel: *mut ChannelHandle,
    values: *mut i64,
    count: i64,
) -> i32 {
    guarded(|| {
        let (handle, count) = (unsafe { borrow_mut(channel, "channel")? }, length(values, count)?);
        let waiting = handle.received.len();
        if count > waiting || count % 2 == 1 {
            return Err(Failure::input(format!(
                "count is {count}, but {waiting} values wait, in words of 2"
            )));
        }
        for (place, value) in handle.received.drain(..count).enumerate() {
            unsafe { values.add(place).write(value) };
        }
        Ok(())
    })
}

/// Frees a channel, or does nothing with null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn blindrx_channel_free(channel: *mut ChannelHandle) {
    if !channel.is_null() {
        drop(unsafe { Box::from_raw(channel) });
    }
}
