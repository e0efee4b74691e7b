//! A port's words from a waveform.

use super::signals::StreamSignals;
use super::{Dump, Reading, Request};
use crate::error::{Result, refuse};
use crate::files::waveform::{Bits, Waveform};
use crate::vectors::word::Bus;

/// Gives `each` the words between each two resets.
pub(super) fn read(request: &Request, each: &mut dyn FnMut(Dump)) -> Result<Reading> {
    let Request { file, port, layout, most_words } = *request;
    let mut waveform = Waveform::open(file.path())?;
    let all = waveform.signals();
    let stream = StreamSignals::find(&all, port, layout)?;
    let (buses, padded_to) = buses(request, &stream)?;
    let description = format!("{stream}{}", layout.describe_bus(padded_to));

    let timescale = waveform.timescale;
    let fresh = || Dump { timescale: Some(timescale), ..Dump::default() };
    let mut dump = fresh();
    let mut has_words = false;
    let mut finish = |dump: Dump| {
        if !dump.places.is_empty() {
            has_words = true;
            each(dump);
        }
    };
    let reset = stream.reset.as_ref();
    let sampled = [&stream.data[..], &stream.handshake, reset.map(|reset| reset.signal).as_slice()].concat();
    waveform.sample(stream.clock, &sampled, |time, values| {
        let (data, controls) = values.split_at(stream.data.len());
        let (handshake, level) = controls.split_at(stream.handshake.len());
        if reset.is_some_and(|reset| level[0][0] != Some(reset.is_active_low)) {
            finish(std::mem::replace(&mut dump, fresh()));
            return Ok(());
        }
        let moves = all_high(handshake);
        dump.handshakes.see(time, moves);
        if moves == Some(true) {
            for ((bus, bits), signal) in buses.iter().zip(data).zip(&stream.data) {
                if !bus.unpack(bits, false, &mut dump.values) {
                    refuse!(
                        "at {}: {} has padding that is neither zeros nor a sign; check the port and --layout",
                        timescale.time(time),
                        signal.path
                    );
                }
            }
            dump.end_word(time, port, most_words);
        }
        Ok(())
    })?;
    finish(dump);
    if !has_words {
        refuse!("holds no word: it was read as {description}. Name others with --valid, --clock or --reset");
    }
    Ok(Reading { description, warnings: Vec::new() })
}

/// What each data signal holds, and the unit of its fields' padding if its width shows one.
fn buses<'a>(request: &Request<'a>, stream: &StreamSignals) -> Result<(Vec<Bus<'a>>, Option<u32>)> {
    let Request { port, layout, .. } = *request;
    let buses = layout.buses(port, stream.data.len());
    if let Some((bus, signal)) =
        buses.iter().zip(&stream.data).find(|(bus, signal)| signal.width < bus.width())
    {
        refuse!(
            "{} has {} bits, but needs {} for {}; check the port, --columns and --layout",
            signal.path,
            signal.width,
            bus.width(),
            port.full_name()
        );
    }
    let width = stream.data[0].width;
    let is_too_wide = width > buses[0].width().next_multiple_of(8);
    let padded = layout.padded_buses(port, buses.len()).find(|(_, bus)| is_too_wide && bus.width() == width);
    Ok(padded.map_or((buses, None), |(unit, bus)| (vec![bus], Some(unit))))
}

/// `None` if none is low, but one is X or Z.
fn all_high(flags: &[Bits]) -> Option<bool> {
    if flags.iter().any(|flag| flag[0] == Some(false)) {
        return Some(false);
    }
    flags.iter().all(|flag| flag[0].is_some()).then_some(true)
}
