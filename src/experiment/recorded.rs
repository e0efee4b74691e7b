//! Gives each frame of a recording its truth, so that an experiment can run on it.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::tally::differing_bits;
use crate::blocks::common::{Decoded, Received};
use crate::config::Settings;
use crate::error::{At, Result, refuse};
use crate::link::{FrameStore, RecordedFrames};
use crate::recording::read_payloads;

/// A payload file that fits none of this many locked frames is another recording's.
const MOST_STRANGERS: u64 = 32;
/// Enough of a frame's first bits to find its payload among all others.
const SEARCHED_BITS: usize = 256;
/// A stated SNR stands if it is within this of the measured one.
const SNR_TOLERANCE_DB: f64 = 0.5;

/// What errors are counted against.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "truth", rename_all = "kebab-case")]
pub(crate) enum Reference {
    Payload {
        payload_file: PathBuf,
    },
    /// The float model's bits, in the frames that it locks.
    FloatModel,
    /// For an experiment that counts no errors.
    None,
}

/// What a result file says of the recording.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub file: PathBuf,
    pub frames: u64,
    /// Frames that have no truth.
    pub left_out: u64,
    pub snr_db: f64,
    #[serde(flatten)]
    pub reference: Reference,
    /// Of the frames and their truth, so that no shard or resumed run mixes two recordings.
    pub sha256: String,
}

impl Origin {
    /// What was measured, for whoever reads the results.
    pub fn statement(&self) -> String {
        let Self { frames, left_out, snr_db, .. } = self;
        let truth = match &self.reference {
            Reference::Payload { payload_file } => {
                format!(" Errors are counted against {}.", payload_file.display())
            }
            Reference::FloatModel => {
                " There is no payload file, so errors are counted against the bits that the float model \
                decodes. For that model to make errors too, each frame's noise is rotated against its signal."
                    .into()
            }
            Reference::None => String::new(),
        };
        let rest = match (left_out, &self.reference) {
            (0, _) => String::new(),
            (_, Reference::FloatModel) => {
                format!(" {left_out} frame(s) that it did not lock are left out; --payload brings them in.")
            }
            _ => format!(" {left_out} frame(s) that fit no payload are left out."),
        };
        let mse = match self.reference {
            Reference::None => "",
            _ => " The MSE is against an estimate from the same samples, so it leaves out their noise.",
        };
        format!(
            "Measured on {frames} frame(s) of {}, recorded at {snr_db} dB.{truth}{rest}{mse}",
            self.file.display()
        )
    }
}

/// Takes a recording's frames in order, with the float model's result for each.
pub(crate) struct Intake {
    reference: Reference,
    payloads: Vec<Vec<u8>>,
    /// The payload that should come next.
    next: usize,
    /// Whether the payloads were seen to begin again.
    repeats: bool,
    store: FrameStore,
    digest: Sha256,
    left_out: u64,
    /// Frames whose bits are like a payload's, and locked ones whose bits are like none.
    matches: u64,
    strangers: u64,
    pub locked: u64,
}

impl Intake {
    pub fn new(settings: &Settings, reference: Reference) -> Result<Self> {
        let payloads = match &reference {
            Reference::Payload { payload_file } => read_payloads(payload_file, &settings.link)?.frames,
            Reference::FloatModel | Reference::None => Vec::new(),
        };
        let store = FrameStore::new(settings).at(&std::env::temp_dir())?;
        Ok(Self {
            reference,
            payloads,
            next: 0,
            repeats: false,
            store,
            digest: Sha256::new(),
            left_out: 0,
            matches: 0,
            strangers: 0,
            locked: 0,
        })
    }

    pub fn frames(&self) -> u64 {
        self.store.frames()
    }

    pub fn seen(&self) -> u64 {
        self.frames() + self.left_out
    }

    /// `frames_on` is how many frame lengths it lies after the one before.
    pub fn take(&mut self, frame: &Received, decoded: &Decoded, frames_on: usize) -> Result<()> {
        self.locked += u64::from(decoded.locked);
        let payload = match self.reference {
            Reference::Payload { .. } => {
                self.find_payload(decoded, frames_on)?.map(|row| &self.payloads[row])
            }
            Reference::FloatModel => decoded.locked.then_some(&decoded.bits),
            Reference::None => Some(&decoded.bits),
        };
        let Some(payload) = payload else {
            self.left_out += 1;
            return Ok(());
        };
        self.digest.update(bytemuck::cast_slice(&frame.samples));
        self.digest.update(frame.noise_variance.to_le_bytes());
        self.digest.update(payload);
        self.store.push(frame, payload).at(&std::env::temp_dir())
    }

    /// A transmitter may have begun before the recording, and may repeat its payloads. A frame that was not
    /// decoded has the payload that its place calls for, if the frames before it show which that is.
    fn find_payload(&mut self, decoded: &Decoded, frames_on: usize) -> Result<Option<usize>> {
        let place = self.next + frames_on.saturating_sub(1);
        let expected = place % self.payloads.len();
        let distance = |row: usize, bits: usize| {
            differing_bits(&self.payloads[row], &decoded.bits[..bits.min(decoded.bits.len())])
        };
        let is_alike = |&row: &usize| 4 * distance(row, usize::MAX) < decoded.bits.len() as u64;
        let nearest = || (0..self.payloads.len()).min_by_key(|&row| distance(row, SEARCHED_BITS));
        let is_exact = distance(expected, SEARCHED_BITS) == 0;
        let rival = if is_exact || !decoded.locked { None } else { nearest() };
        let found =
            [expected].into_iter().chain(rival).min_by_key(|&row| distance(row, usize::MAX)).filter(is_alike);

        let is_stranger = found.is_none() && decoded.locked;
        self.matches += u64::from(found.is_some());
        self.strangers += u64::from(is_stranger);
        if self.strangers >= MOST_STRANGERS {
            self.require_matches()?;
        }
        let is_past_the_end = place >= self.payloads.len();
        self.repeats |= is_past_the_end && found.is_some();
        self.next = found.unwrap_or(place) + 1;
        let is_placed = self.matches > 0 && (self.repeats || !is_past_the_end);
        Ok(found.or((is_placed && !is_stranger).then_some(expected)))
    }

    fn require_matches(&self) -> Result<()> {
        match &self.reference {
            Reference::Payload { payload_file } if self.strangers >= self.matches => refuse!(
                "{}: has the bits of only {} of {} frame(s); give --payload the file that was sent, or `none`",
                payload_file.display(),
                self.matches,
                self.seen().max(self.matches + self.strangers)
            ),
            _ => Ok(()),
        }
    }

    /// Needs a locked frame. With a payload file, the frames of `seed` are as they were recorded.
    pub fn finish(
        self,
        file: &Path,
        stated_snr_db: Option<f64>,
        seed: u64,
    ) -> Result<(RecordedFrames, Origin)> {
        self.require_matches()?;
        let unrotated_seed = (self.reference != Reference::FloatModel).then_some(seed);
        let measured = self.store.snr_db();
        let origin = Origin {
            file: file.to_owned(),
            frames: self.store.frames(),
            left_out: self.left_out,
            snr_db: stated_snr_db
                .filter(|stated| (stated - measured).abs() <= SNR_TOLERANCE_DB)
                .unwrap_or(measured),
            reference: self.reference,
            sha256: hex::encode(self.digest.finalize()),
        };
        Ok((self.store.finish(origin.snr_db, unrotated_seed), origin))
    }
}
