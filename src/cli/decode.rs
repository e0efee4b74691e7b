//! `blindrx decode`

use std::ops::ControlFlow;
use std::path::PathBuf;

use num_complex::Complex64;
use serde::Serialize;
use serde_json::json;

use super::diagnosis::Diagnosis;
use super::options::{Common, parse_snr};
use super::output::{ResultFolder, note, print, print_if_heard, warn};
use super::recording_options::RecordingOptions;
use super::run_options::EngineOptions;
use super::table_options::TableOptions;
use crate::air::snr_db_of;
use crate::config::within;
use crate::error::{Error, Result};
use crate::experiment::decode::decode;
use crate::files::{bit_string, pretty_json};
use crate::receiver::{Conditioning, Decoded, Model, Phase, Received};
use crate::report::{self, Document};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Aligned frames: SigMF (either file, or their stem), raw, .npy or text
    file: PathBuf,
    #[command(flatten)]
    recording: RecordingOptions,
    #[command(flatten)]
    table: TableOptions,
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
    misfit_symbol: Option<usize>,
    /// Unknown without a lock, where the LLRs are confident nonsense.
    expected_bit_errors: Option<f64>,
    #[serde(flatten)]
    phase: Phase,
    /// As the datapath was told it.
    snr_db: f64,
    gain: f64,
    dc_offset: Option<Complex64>,
    bits: String,
}

impl FrameReport {
    fn new(index: u64, frame: &Received, conditioning: Conditioning, decoded: &Decoded) -> Self {
        Self {
            index,
            locked: decoded.locked,
            lock_score: decoded.lock_score,
            misfit_symbol: decoded.misfit_symbol,
            expected_bit_errors: decoded.locked.then_some(decoded.expected_bit_errors),
            phase: decoded.phase.unwrap_or_default(),
            snr_db: snr_db_of(frame.noise_variance),
            gain: conditioning.gain,
            dc_offset: conditioning.dc_offset,
            bits: bit_string(&decoded.bits),
        }
    }

    fn line(&self, json: bool) -> String {
        match (json, self.locked) {
            (true, _) => format!("{}\n    {}", if self.index > 0 { "," } else { "" }, json!(self)),
            (false, true) => format!("{}\n", self.bits),
            (false, false) => format!("# frame {}: not locked\n", self.index),
        }
    }
}

/// Over the frames so far.
#[derive(Default)]
struct Totals {
    frames: u64,
    locked: u64,
    expected_bit_errors: f64,
    /// Each frame and its symbol, for the first few.
    misfits: Vec<(u64, usize)>,
    dc_frames: u64,
    dc_sum: Complex64,
}

impl Totals {
    const NAMED_MISFITS: usize = 5;

    fn add(&mut self, report: &FrameReport) {
        self.frames += 1;
        self.locked += u64::from(report.locked);
        self.expected_bit_errors += report.expected_bit_errors.unwrap_or(0.0);
        if self.misfits.len() < Self::NAMED_MISFITS {
            self.misfits.extend(report.misfit_symbol.map(|symbol| (report.index, symbol)));
        }
        if let Some(offset) = report.dc_offset {
            self.dc_frames += 1;
            self.dc_sum += offset;
        }
    }

    /// Tells the user how it went. Gives a complaint unless every frame is locked.
    fn conclude(&self, diagnosis: &Diagnosis) -> Option<String> {
        let Self { frames, locked, expected_bit_errors, .. } = *self;
        diagnosis.report_dc_offset(self.dc_sum, self.dc_frames);
        for (frame, symbol) in &self.misfits {
            note(&format!(
                "note: frame {frame}: OFDM symbol {symbol} (from 0) does not fit the others; samples were lost or spoilt there"
            ));
        }
        if locked > 0 {
            let count = if locked == frames { "all".into() } else { locked.to_string() };
            note(&format!(
                "{frames} frame(s), {count} locked, in which {expected_bit_errors:.1} bit errors are expected"
            ));
        }
        (locked < frames).then(|| diagnosis.explain_unlocked(frames - locked, frames))
    }
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    let (mut recording, levels) = args.recording.open(&args.file, &args.table, &settings, args.snr)?;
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
    let mut totals = Totals::default();
    let mut plotted = None;
    decode(
        &settings,
        &mut recording,
        (levels, args.model),
        session.context(),
        |frame, conditioning, decoded| {
            let report = FrameReport::new(totals.frames, frame, conditioning, decoded);
            totals.add(&report);
            let is_heard = print_if_heard(&report.line(common.json))?;
            if args.out.is_some() && report.index == args.plot_frame {
                plotted =
                    Some((report, report::decode::artifacts(&settings, args.plot_frame, frame, decoded)));
            }
            // The exit code and the plots are owed even if nobody reads the bits.
            let is_owed = args.require_lock || (args.out.is_some() && plotted.is_none());
            Ok(if is_heard || is_owed { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        },
    )?;
    session.end(|| print(if common.json { "\n  ]\n}\n" } else { "" }))?;
    if let Some((report, artifacts)) = plotted {
        folder.fill(&Document::new("decode-plot", &settings, json!({"frame": report})), || artifacts)?;
    }

    match totals.conclude(&Diagnosis::new(&args.file, &recording, levels, &settings)) {
        Some(complaint) if args.require_lock => return Err(Error::Check(complaint)),
        Some(complaint) => warn(&complaint),
        None => (),
    }
    Ok(())
}
