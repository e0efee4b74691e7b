//! `blindrx decode`

use std::path::PathBuf;

use serde::Serialize;
use serde_json::json;

use super::options::{Common, parse_snr};
use super::output::{ResultFolder, note, print, warn};
use super::recording_options::RecordingOptions;
use super::run_options::EngineOptions;
use crate::config::{Init, within};
use crate::error::{Error, Result};
use crate::experiment::decode::decode;
use crate::files::{bit_string, pretty_json};
use crate::link::{Frame, snr_db_of};
use crate::receiver::{Decoded, Model, Phase};
use crate::report::{self, Document};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Aligned frames: SigMF (either file, or their stem), raw, .npy or text
    file: PathBuf,
    #[command(flatten)]
    recording: RecordingOptions,
    /// The SNR (Es/N0) in dB [default: estimated for each frame]
    #[arg(long, value_name = "DB", value_parser = parse_snr, allow_hyphen_values = true)]
    snr: Option<f64>,
    /// The receiver's arithmetic
    #[arg(long, default_value = "fixed")]
    model: Model,
    #[command(flatten)]
    engine: EngineOptions,
    /// Exit 1 unless every frame is locked
    #[arg(long)]
    require_lock: bool,
    /// Plot one frame's channel and equalised constellation into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The frame to plot
    #[arg(long, value_name = "I", default_value_t = 0, requires = "out")]
    plot_frame: u64,
}

#[derive(Serialize)]
struct FrameReport {
    index: u64,
    locked: bool,
    lock_score: f64,
    #[serde(flatten)]
    phase: Phase,
    /// As the datapath was told it.
    snr_db: f64,
    gain: f64,
    bits: String,
}

impl FrameReport {
    fn new(index: u64, frame: &Frame, gain: f64, decoded: &Decoded) -> Self {
        let Decoded { locked, lock_score, .. } = *decoded;
        let (phase, snr_db) = (decoded.phase.unwrap_or_default(), snr_db_of(frame.noise_variance));
        Self { index, locked, lock_score, phase, snr_db, gain, bits: bit_string(&decoded.bits) }
    }

    fn line(&self, json: bool) -> String {
        match (json, self.locked) {
            (true, _) => format!("{}\n    {}", if self.index > 0 { "," } else { "" }, json!(self)),
            (false, true) => format!("{}\n", self.bits),
            (false, false) => format!("# frame {}: not locked\n", self.index),
        }
    }
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    let (mut recording, levels) = args.recording.open(&args.file, &settings, args.snr)?;
    let total = recording.frames;
    within("--plot-frame", args.plot_frame, 0..=total - 1)?;
    let folder = ResultFolder::claim(args.out.as_deref(), "decode.json", &report::decode::FILES)?;
    let session = args.engine.begin(total)?;

    // The frames are printed as they come, so the document is left open for them.
    let summary =
        json!({"model": args.model, "frame_count": total, "partial_frame_samples": recording.left_over});
    if common.json {
        let opening = pretty_json(&Document::new("decode", &settings, &summary));
        print(&format!("{},\n  \"frames\": [", opening.strip_suffix("\n}\n").unwrap_or(&opening)))?;
    }
    let (mut index, mut locked, mut plotted) = (0, 0, None);
    decode(&settings, &mut recording, (levels, args.model), session.context(), |frame, gain, decoded| {
        let report = FrameReport::new(index, frame, gain, decoded);
        print(&report.line(common.json))?;
        if args.out.is_some() && index == args.plot_frame {
            plotted = Some((report, report::decode::artifacts(&settings, index, frame, decoded)));
        }
        (index, locked) = (index + 1, locked + u64::from(decoded.locked));
        Ok(())
    })?;
    session.end(|| print(if common.json { "\n  ]\n}\n" } else { "" }))?;
    if let Some((report, artifacts)) = plotted {
        folder.fill(&Document::new("decode-plot", &settings, json!({"frame": report})), || artifacts)?;
    }

    if locked == total {
        note(&format!("{total} frame(s), all locked"));
        return Ok(());
    }
    if settings.receiver.init == Init::Paper {
        note(report::simulate::TRY_THE_WALK);
    }
    let message = format!(
        "{} of {total} frame(s) are not locked, and their bits are not data; check --offset, any --gain or --snr, the code, the interleaver, \
         receiver.taps, and that I and Q are not swapped",
        total - locked
    );
    if args.require_lock {
        return Err(Error::Check(message));
    }
    warn(&message);
    Ok(())
}
