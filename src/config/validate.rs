//! The limits of every key.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use super::{ChannelKind, Search, Settings};
use crate::air::Labelling;
use crate::error::{Result, input_error, refuse};
use crate::number::{Format, Signal};

const MAX_CELLS: usize = 1 << 18;
const MAX_TAPS: usize = 256;
pub(crate) const MAX_SEGMENTS: usize = 16;
pub(crate) const MAX_CHECKED_SEGMENTS: usize = 8;
/// The search on parity checks scores every one.
const MAX_HYPOTHESES: usize = 1 << 16;
const MAX_RETRIES: usize = 3;
/// Leaves room in the model's 64 integer bits for a product and a sum of 2^14 terms.
pub(crate) const MAX_INT_BITS: i32 = 24;
/// The likelihood ratio by which a locked frame's phase candidate beats every other.
pub(crate) const ROTATION_ODDS: f64 = 1000.0;

pub(crate) fn within<T: PartialOrd + Debug>(key: &str, value: T, range: RangeInclusive<T>) -> Result<()> {
    if !range.contains(&value) {
        // Debug gives a huge or tiny float an exponent, where Display gives it hundreds of digits.
        let show = |number: &T| format!("{number:?}").trim_end_matches(".0").to_owned();
        refuse!("{key} is {}; use {} to {}", show(&value), show(range.start()), show(range.end()));
    }
    Ok(())
}

impl Settings {
    pub fn validate(&self) -> Result<()> {
        self.validate_link()?;
        self.validate_channel()?;
        self.validate_receiver()?;
        self.validate_search()?;
        self.validate_modem()?;
        self.hardware.validate()?;
        for signal in Signal::ALL {
            let most = if signal == Signal::Metric { Format::MAX_WIDTH } else { MAX_INT_BITS };
            self.formats[signal].validate(most).map_err(|e| input_error!("formats.{}.{e}", signal.name()))?;
        }
        self.validate_metric()
    }

    fn validate_link(&self) -> Result<()> {
        let link = &self.link;
        let size = link.fft_size;
        if !size.is_power_of_two() || !(16..=4096).contains(&size) {
            refuse!("link.subcarriers is {size}; use a power of two from 16 to 4096");
        }
        if let Some(carriers) = &link.carriers {
            validate_carriers(carriers, size)?;
        } else if let Some(used) = link.used.filter(|used| used % 2 == 1 || !(2..=size - 2).contains(used)) {
            refuse!(
                "link.used_subcarriers is {used}; use an even number from 2 to {}, or null for all {size} subcarriers",
                size - 2
            );
        }
        within("link.symbols", link.symbols, 1..=MAX_CELLS / size)
            .map_err(|error| input_error!("{error} (a frame holds at most {MAX_CELLS} cells)"))?;
        within("link.prefix", link.prefix, 0..=size)?;
        if ![2, 4, 8, 16, 64].contains(&link.order) {
            refuse!("link.order is {}; use 2 (BPSK), 4 (QPSK), 8 (8PSK), or 16 or 64 (QAM)", link.order);
        }
        if self.is_qam() && link.labelling == Labelling::Natural {
            refuse!("link.labelling is natural, but link.order={} is QAM; use gray", link.order);
        }
        if link.trellis_steps() <= link.code.memory() {
            refuse!(
                "a frame has {} coded bits, which the tail of the code {} fills; raise link.used_subcarriers or link.symbols",
                link.transmitted_bits(),
                link.code
            );
        }
        if link.packet_bytes() == Some(0) {
            refuse!(
                "a frame has {} payload bits, but link.framing=packet needs 40 for a byte and its CRC; raise link.symbols",
                link.payload_bits()
            );
        }
        match &link.interleaver_table {
            Some(table) => validate_permutation(table, link.transmitted_bits()),
            None => Ok(()),
        }
    }

    fn validate_channel(&self) -> Result<()> {
        let most = MAX_TAPS.min(self.link.fft_size);
        within("channel.length", self.channel.length, 1..=most)?;
        within("the number of channel.taps", self.channel.taps.len(), 1..=most)?;
        let reach = self.link.fft_size as f64 / 2.0;
        within("channel.gain_db", self.channel.gain_db, -200.0..=200.0)?;
        within("channel.carrier_offset", self.channel.carrier_offset, -reach..=reach)?;
        within("channel.timing_offset", self.channel.timing_offset, -reach..=reach)?;
        within("channel.delay_spread", self.channel.delay_spread, 0.0..=reach)?;
        within("channel.clock_offset_ppm", self.channel.clock_offset_ppm, -500.0..=500.0)?;
        within("channel.clip_db", self.channel.clip_db.unwrap_or(0.0), -40.0..=40.0)?;
        within("channel.phase_noise", self.channel.phase_noise, 0.0..=1.0)?;
        within("channel.doppler", self.channel.doppler, 0.0..=1.0)?;
        if self.channel.doppler > 0.0 && self.channel.kind != ChannelKind::Multipath {
            refuse!(
                "channel.doppler is {}, but only paths fade; set channel.kind=multipath",
                self.channel.doppler
            );
        }
        let energy: f64 = self.channel.taps.iter().map(|tap| tap.0.norm_sqr()).sum();
        if self.channel.kind == ChannelKind::Fixed && !(1e-12..=1e12).contains(&energy) {
            refuse!("channel.taps has an energy of {energy:e}; scale the taps to an energy near 1");
        }
        Ok(())
    }

    fn validate_receiver(&self) -> Result<()> {
        let receiver = &self.receiver;
        within("receiver.taps", receiver.taps, 1..=MAX_TAPS.min(self.link.fft_size))?;
        if let Some(span) = receiver.delay_span {
            within("receiver.delay_span", span, 0.0..=self.link.fft_size as f64 / 2.0)?;
            if self.taps() > MAX_TAPS {
                refuse!(
                    "receiver.delay_span is {span}, which needs {} taps where {MAX_TAPS} is the most; use a shorter span",
                    self.taps()
                );
            }
        }
        within("receiver.segments", receiver.segments, 1..=MAX_SEGMENTS)?;
        within("receiver.walks", receiver.walks, 1..=256)?;
        within("receiver.noise_error_db", receiver.noise_error_db, -60.0..=60.0)?;
        within("receiver.initial_iterations", receiver.initial_iterations, 1..=200)?;
        within("receiver.turbo_iterations", receiver.turbo_iterations, 1..=16)?;
        within("receiver.em_per_turbo", receiver.em_per_turbo, 1..=50)?;
        if receiver.phase_threshold < 1.0 {
            refuse!(
                "receiver.phase_threshold is {}; it is a likelihood ratio, so use 1 or more",
                receiver.phase_threshold
            );
        }
        if self.has_lock() && self.has_packets() {
            refuse!("receiver.lock is fixed, but with link.framing=packet the CRC is the verdict; use float");
        }
        if self.has_lock() && receiver.phase_threshold < ROTATION_ODDS {
            refuse!(
                "receiver.phase_threshold is {}, but receiver.lock=fixed relies on a resolved phase; \
                 use {ROTATION_ODDS} or more",
                receiver.phase_threshold
            );
        }
        let stages = self.link.fft_size.ilog2() as usize;
        let shifts = receiver.fft_scaling.shifts(self.link.fft_size);
        if shifts.len() != stages || shifts.iter().any(|&shift| shift > 1) {
            refuse!("receiver.fft_scaling is {shifts:?}; give 0 or 1 for each of the {stages} stages");
        }
        Ok(())
    }

    fn validate_search(&self) -> Result<()> {
        let Self { link, receiver, .. } = self;
        let most = (MAX_HYPOTHESES.ilog(link.ambiguities()) as usize).min(MAX_CHECKED_SEGMENTS);
        if receiver.search == Search::Checks && receiver.segments > most {
            refuse!(
                "receiver.segments is {}, but receiver.search=checks takes at most {most} with link.order={}; \
                 use fewer, or receiver.search=trellis",
                receiver.segments,
                link.order
            );
        }
        within("receiver.retries", receiver.retries, 0..=MAX_RETRIES)?;
        if receiver.retries > 0 && !self.has_packets() {
            refuse!(
                "receiver.retries is {}, but only a failed CRC starts a retry; use 0, or link.framing=packet",
                receiver.retries
            );
        }
        Ok(())
    }

    fn validate_metric(&self) -> Result<()> {
        let (metric, llr, lossless) =
            (self.formats[Signal::Metric], self.formats[Signal::Llr], self.lossless_metric());
        let fault = if metric.int_bits < lossless.int_bits {
            "normalised state metrics would overflow"
        } else if metric.frac_bits() < lossless.frac_bits().min(0.max(1 - llr.int_bits)) {
            "its LSB would be so coarse as to erase the LLRs"
        } else {
            return Ok(());
        };
        refuse!(
            "formats.metric has width {} and int_bits {}: {fault}. With LLRs of <{},{}> and the code {}, \
             width {} with int_bits {} works",
            metric.width,
            metric.int_bits,
            llr.width,
            llr.int_bits,
            self.link.code,
            lossless.width,
            lossless.int_bits
        )
    }

    /// The narrowest metric format that loses nothing, as far as 32 bits allow.
    pub fn lossless_metric(&self) -> Format {
        let (llr, growth) = (self.formats[Signal::Llr], self.link.code.metric_growth());
        Format {
            width: llr.width.saturating_add(growth).clamp(Format::MIN_WIDTH, Format::MAX_WIDTH),
            int_bits: llr.int_bits.saturating_add(growth),
            ..self.formats[Signal::Metric]
        }
    }
}

fn validate_carriers(carriers: &[i32], fft_size: usize) -> Result<()> {
    within("the number of link.carriers", carriers.len(), 2..=fft_size)?;
    let edge = fft_size as i32 / 2;
    for (position, &carrier) in carriers.iter().enumerate() {
        within(&format!("link.carriers[{position}]"), carrier, -edge..=edge - 1)
            .map_err(|error| input_error!("{error} (subcarriers below the centre are negative)"))?;
        if carriers[..position].contains(&carrier) {
            refuse!("link.carriers[{position}] repeats {carrier}; each subcarrier may appear once");
        }
    }
    Ok(())
}

fn validate_permutation(table: &[u32], length: usize) -> Result<()> {
    let key = "link.interleaver_table";
    if table.len() != length {
        refuse!("{key} has {} entries; it needs one for each of the {length} transmitted bits", table.len());
    }
    let mut seen = vec![false; length];
    for (position, &index) in table.iter().enumerate() {
        match seen.get_mut(index as usize) {
            Some(seen @ false) => *seen = true,
            Some(true) => refuse!("{key}[{position}] repeats {index}; each index must appear once"),
            None => refuse!(
                "{key}[{position}] is {index}; indices run from 0 to {} (subtract 1 from a MATLAB table)",
                length - 1
            ),
        }
    }
    Ok(())
}
