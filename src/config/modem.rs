//! The keys of the bit-true modem, which `receiver.sync=fixed` turns on, and of the streams that test it.

use serde::{Deserialize, Serialize};

use super::{Arithmetic, Settings, within};
use crate::error::{Result, refuse};

/// The synchroniser takes a guess's verdict once so many guesses are without one.
pub(crate) const GUESSES_IN_FLIGHT: usize = 5;
const USUAL_CARRIER_RANGE: usize = 4;
/// Fewer samples of cyclic prefix in a frame do not stand out of noise.
const LEAST_PREFIX_SAMPLES: usize = 32;
/// Bounds the synchroniser's buffer.
const MOST_WAITING_SAMPLES: usize = 1 << 22;

/// The `stream` section. Each burst draws its own offsets and level, on top of those of `channel`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StreamConfig {
    /// OFDM symbols of silence between two frames. With none, all frames are one burst.
    pub gap: f64,
    /// In a simulation, the frames before the one that counts.
    pub earlier_frames: u64,
    /// The largest CFO, in subcarrier spacings to either side.
    pub carrier_offset: f64,
    /// The largest sample clock offset, to either side.
    pub clock_offset_ppm: f64,
    /// From the lowest gain on signal and noise to the highest.
    pub level_range_db: f64,
    /// Relative to unit power. It is the same throughout a stream.
    pub dc_offset_db: Option<f64>,
}

impl Default for StreamConfig {
    fn default() -> Self {
        Self {
            gap: 2.0,
            earlier_frames: 1,
            carrier_offset: 4.0,
            clock_offset_ppm: 40.0,
            level_range_db: 30.0,
            dc_offset_db: Some(-10.0),
        }
    }
}

impl Settings {
    /// Whether it has the synchroniser and the transmitter as blocks.
    pub fn has_modem(&self) -> bool {
        self.receiver.sync == Arithmetic::Fixed
    }

    /// Only null subcarriers show an integer CFO.
    pub fn carrier_range(&self) -> usize {
        let usual = if self.has_null_subcarriers() { USUAL_CARRIER_RANGE } else { 0 };
        self.receiver.carrier_range.unwrap_or(usual)
    }

    /// By default, a search can try each symbol at once.
    pub fn sync_guesses(&self) -> usize {
        // The others in flight follow the right guess before its verdict counts, and one stays in reserve.
        let enough = self.link.symbols + GUESSES_IN_FLIGHT;
        self.receiver.sync_guesses.unwrap_or(enough.min(MOST_WAITING_SAMPLES / self.link.frame_samples()))
    }

    fn has_null_subcarriers(&self) -> bool {
        self.link.used_subcarriers() < self.link.fft_size
    }

    /// The synchroniser gives no σ², so the front end follows it, unless the user has set that key.
    pub(super) fn follow_the_synchroniser(&mut self, before: &Self, is_given: impl Fn(&str) -> bool) {
        if self.has_modem() && !before.has_modem() && !is_given("front_end") {
            self.receiver.front_end = Arithmetic::Fixed;
        }
    }

    pub(super) fn validate_modem(&self) -> Result<()> {
        let Self { link, receiver, stream, .. } = self;
        within("stream.gap", stream.gap, 0.0..=1000.0)?;
        within("stream.earlier_frames", stream.earlier_frames, 0..=100)?;
        within("stream.carrier_offset", stream.carrier_offset, 0.0..=link.fft_size as f64 / 2.0)?;
        within("stream.clock_offset_ppm", stream.clock_offset_ppm, 0.0..=500.0)?;
        within("stream.level_range_db", stream.level_range_db, 0.0..=120.0)?;
        within("stream.dc_offset_db", stream.dc_offset_db.unwrap_or(0.0), -120.0..=60.0)?;
        within("receiver.carrier_range", self.carrier_range(), 0..=link.fft_size / 2 - 1)?;
        within(
            "receiver.sync_guesses",
            self.sync_guesses(),
            2..=MOST_WAITING_SAMPLES / link.frame_samples(),
        )?;
        if !self.has_modem() {
            return Ok(());
        }
        let needs = [
            (self.has_packets(), "the CRC to reject a wrong guess; set link.framing=packet, or give --link"),
            (self.has_level(), "the datapath to find σ²; set receiver.front_end=fixed"),
            (
                receiver.tracking.is_on(),
                "the datapath to follow what is left of the CFO; set receiver.tracking=phase",
            ),
            (receiver.delay_span.is_some(), "room for its timing error; set receiver.delay_span"),
            (link.symbols >= 2, "two OFDM symbols in a frame; raise link.symbols"),
            (
                link.prefix * link.symbols >= LEAST_PREFIX_SAMPLES,
                "32 samples of cyclic prefix in a frame; raise link.prefix or link.symbols",
            ),
            (
                self.carrier_range() == 0 || self.has_null_subcarriers(),
                "null subcarriers to find an integer CFO; set link.used_subcarriers, or receiver.carrier_range=0",
            ),
            (!self.hardware.frame_marker, "no frame marker; set hardware.frame_marker=false"),
        ];
        if let Some((_, need)) = needs.iter().find(|(is_met, _)| !is_met) {
            refuse!("receiver.sync is fixed, which needs {need}");
        }
        Ok(())
    }

    /// Whether each warning applies, and its text.
    pub(super) fn modem_warnings(&self) -> Vec<(bool, String)> {
        let Self { receiver, stream, .. } = self;
        let has_own_keys = receiver.carrier_range.is_some()
            || receiver.sync_guesses.is_some()
            || *stream != StreamConfig::default();
        let largest_cfo = stream.carrier_offset + self.channel.carrier_offset.abs();
        vec![
            (
                !self.has_modem() && has_own_keys,
                "without receiver.sync=fixed, receiver.carrier_range and receiver.sync_guesses have no effect, and \
                 stream has one only on `transmit --bursts`"
                    .to_owned(),
            ),
            (
                self.has_modem() && largest_cfo > self.carrier_range() as f64 + 0.5,
                format!(
                    "simulated streams have a CFO of up to {largest_cfo} subcarriers, which the synchroniser does not \
                     try; lower stream.carrier_offset, or with null subcarriers raise receiver.carrier_range"
                ),
            ),
        ]
    }
}
