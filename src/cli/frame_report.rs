//! What `decode` says of each frame, and of all of them.

use serde::Serialize;
use serde_json::json;

use super::diagnosis::{Diagnosis, DisturbanceTotals};
use super::output::note;
use crate::air::snr_db_of;
use crate::blocks::common::Phase;
use crate::blocks::common::Received;
use crate::chains::receiver::{Conditioning, Decoded, Disturbances};
use crate::config::Settings;
use crate::files::bit_string;

/// Where `--sync` found a frame.
#[derive(Debug, Clone, Copy, Serialize)]
pub(super) struct SyncReport {
    pub first_sample: u64,
    /// The CFO, in subcarrier spacings.
    pub carrier_offset: f64,
    pub carrier_offset_hz: Option<f64>,
    /// Whether another OFDM symbol fits the start of the frame equally well.
    pub ambiguous: bool,
}

impl SyncReport {
    fn describe(self) -> String {
        let hertz = self.carrier_offset_hz.map_or(String::new(), |hertz| format!(" ({hertz:+.0} Hz)"));
        format!("from sample {}, CFO {:+.3} subcarriers{hertz}", self.first_sample, self.carrier_offset)
    }
}

#[derive(Serialize)]
pub(super) struct FrameReport {
    pub index: u64,
    #[serde(flatten)]
    sync: Option<SyncReport>,
    locked: bool,
    /// Unknown with the modem, which goes by the CRC alone.
    lock_score: Option<f64>,
    misfit_symbol: Option<usize>,
    /// Unknown without a lock, where the LLRs are confident nonsense.
    expected_bit_errors: Option<f64>,
    #[serde(flatten)]
    phase: Phase,
    snr_db: f64,
    gain: f64,
    #[serde(flatten)]
    disturbances: Disturbances,
    bits: String,
    #[serde(flatten)]
    packet: Option<PacketReport>,
}

#[derive(Serialize)]
struct PacketReport {
    crc_ok: bool,
    /// In hex, without the CRC. `None` for a lost packet.
    bytes: Option<String>,
}

impl FrameReport {
    pub fn new(
        index: u64,
        frame: &Received,
        conditioning: &Conditioning,
        sync: Option<SyncReport>,
        decoded: &Decoded,
        settings: &Settings,
    ) -> Self {
        let (has_crc, was_judged) = (settings.has_packets(), sync.is_none() || !settings.has_modem());
        let locked = decoded.locked && !sync.is_some_and(|place| place.ambiguous);
        Self {
            index,
            sync,
            locked,
            lock_score: was_judged.then_some(decoded.lock_score),
            misfit_symbol: decoded.misfit_symbol,
            expected_bit_errors: (locked && was_judged).then_some(decoded.expected_bit_errors),
            phase: decoded.phase.unwrap_or_default(),
            snr_db: snr_db_of(
                decoded.noise_variance.unwrap_or(frame.noise_variance) / conditioning.amplitude.powi(2),
            ),
            gain: conditioning.gain,
            disturbances: conditioning.disturbances.clone(),
            bits: bit_string(&decoded.bits),
            packet: has_crc
                .then(|| PacketReport { crc_ok: locked, bytes: decoded.packet.as_ref().map(hex::encode) }),
        }
    }

    /// A line for stderr, if `--sync` found the frame.
    pub fn remark(&self) -> Option<String> {
        let verdict = match (self.locked, self.sync?.ambiguous) {
            (true, _) => "locked",
            (false, true) => "not locked: the start is ambiguous",
            (false, false) => "not locked",
        };
        let place = self.sync?.describe();
        Some(format!("frame {}: {place}, SNR {:.1} dB, {verdict}", self.index, self.snr_db))
    }

    pub fn line(&self, json: bool) -> String {
        match &self.packet {
            _ if json => format!("{}\n    {}", if self.index > 0 { "," } else { "" }, json!(self)),
            Some(PacketReport { bytes: Some(bytes), .. }) => format!("{bytes}\n"),
            Some(_) => format!("# frame {}: lost, since its CRC failed\n", self.index),
            None if self.locked => format!("{}\n", self.bits),
            None => format!("# frame {}: not locked\n", self.index),
        }
    }
}

/// Over the frames so far.
#[derive(Default)]
pub(super) struct Totals {
    pub frames: u64,
    locked: u64,
    has_packets: bool,
    expected_bit_errors: f64,
    /// Each frame and its symbol, for the first few.
    misfits: Vec<(u64, usize)>,
    ambiguous: u64,
    disturbances: DisturbanceTotals,
}

impl Totals {
    const NAMED_MISFITS: usize = 5;

    pub fn add(&mut self, report: &FrameReport) {
        self.frames += 1;
        self.has_packets |= report.packet.is_some();
        self.locked += u64::from(report.locked);
        self.expected_bit_errors += report.expected_bit_errors.unwrap_or(0.0);
        if self.misfits.len() < Self::NAMED_MISFITS {
            self.misfits.extend(report.misfit_symbol.map(|symbol| (report.index, symbol)));
        }
        self.ambiguous += u64::from(report.sync.is_some_and(|place| place.ambiguous));
        self.disturbances.add(&report.disturbances);
    }

    /// Tells the user how it went. Gives a complaint unless every frame is locked.
    pub fn conclude(&self, diagnosis: &Diagnosis) -> Option<String> {
        let Self { frames, locked, expected_bit_errors, .. } = *self;
        diagnosis.report_disturbances(&self.disturbances);
        for (frame, symbol) in &self.misfits {
            note(&format!(
                "note: frame {frame}: OFDM symbol {symbol} (from 0) does not fit the others; samples were lost or spoilt there, or the channel moved more than receiver.tracking follows"
            ));
        }
        if self.has_packets {
            note(&format!("{frames} frame(s): {locked} packet(s) delivered, {} lost", frames - locked));
        } else if locked > 0 {
            let count = if locked == frames { "all".into() } else { locked.to_string() };
            note(&format!(
                "{frames} frame(s), {count} locked, in which {expected_bit_errors:.1} bit errors are expected"
            ));
        }
        let ambiguous = (self.ambiguous > 0).then(|| {
            format!(
                "{} of {frames} frame(s) are not locked because their start is ambiguous: they would hold a codeword \
                 from another OFDM symbol too. Scramble the payload, interleave across symbols, or record more frames \
                 in a row",
                self.ambiguous
            )
        });
        let others = frames - locked - self.ambiguous;
        let unlocked = (others > 0).then(|| diagnosis.explain_unlocked(others, frames));
        [unlocked, ambiguous].into_iter().flatten().reduce(|first, second| format!("{first}. {second}"))
    }
}
