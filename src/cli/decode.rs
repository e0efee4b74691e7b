//! `blindrx decode`

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::diagnosis::Diagnosis;
use super::frame_report::{FrameReport, SyncReport, Totals};
use super::options::{Common, parse_snr};
use super::output::{ResultFolder, note, print, print_if_read, warn};
use super::progress::Meter;
use super::recording_options::{RecordingOptions, StreamReader};
use super::run_options::EngineOptions;
use super::table_options::TableOptions;
use crate::air::Framing;
use crate::blocks::common::Received;
use crate::chains::receiver::{Conditioning, Decoded, Model};
use crate::config::{Settings, within};
use crate::error::{At, Error, Result, refuse};
use crate::experiment::decode::decode;
use crate::experiment::decode_stream::decode_stream;
use crate::experiment::found_frames::{FoundFrame, Place};
use crate::files::{StagedFile, interrupt, pretty_json};
use crate::report::{self, Artifact, Document};

const EXAMPLES: &str = "Examples:
  blindrx decode capture.sigmf-meta --config link.json --sync
  blindrx decode ila.csv --columns probe0,probe1 --valid probe2 --out plots";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Aligned frames, or with --sync any stream: SigMF (either file, or their stem), raw, .npy or text
    file: PathBuf,
    #[command(flatten)]
    recording: RecordingOptions,
    #[command(flatten)]
    table: TableOptions,
    /// The SNR (Es/N0) in dB [default: estimated for each frame]
    #[arg(long, value_name = "DB", value_parser = parse_snr, allow_hyphen_values = true, help_heading = "Receiver")]
    snr: Option<f64>,
    /// With --sync, the recording's sample rate: to give the CFO in Hz, and for --resample and --centre [default: as the SigMF or WAV file says]
    #[arg(long, value_name = "HZ", requires = "sync", help_heading = "Synchronisation and gain")]
    sample_rate: Option<f64>,
    /// The receiver's arithmetic
    #[arg(long, default_value = "fixed", help_heading = "Receiver")]
    model: Model,
    #[command(flatten)]
    engine: EngineOptions,
    /// Exit 1 unless there are frames, and every one is locked
    #[arg(long, help_heading = "Output")]
    require_lock: bool,
    /// With packet framing, write the delivered packets' bytes to this new file. A lost packet leaves no trace in it
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    bytes: Option<PathBuf>,
    /// Plot one frame's channel and equalised constellation into this folder
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: Option<PathBuf>,
    /// The frame to plot
    #[arg(long, value_name = "I", default_value_t = 0, requires = "out", help_heading = "Output")]
    plot_frame: u64,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    let complaint = if args.recording.sync {
        run_on_stream(common, args, &settings)?
    } else {
        run_on_aligned_frames(common, args, &settings)?
    };
    match complaint {
        Some(complaint) if args.require_lock => return Err(Error::Check(complaint)),
        Some(complaint) => warn(&complaint),
        None => (),
    }
    Ok(())
}

/// Gives a complaint unless every frame is locked.
fn run_on_aligned_frames(common: &Common, args: &Args, settings: &Settings) -> Result<Option<String>> {
    let (mut recording, levels) = args.recording.open(&args.file, &args.table, settings, args.snr)?;
    let total = recording.frames;
    within("--plot-frame", args.plot_frame, 0..=total - 1)?;
    let session = args.engine.begin(total)?;
    let summary =
        json!({"model": args.model, "frame_count": total, "partial_frame_samples": recording.left_over});
    let mut printer = Printer::begin(common, args, settings, &summary)?;

    let each = |frame: &Received, conditioning: &Conditioning, decoded: &Decoded| {
        let flow = printer.add(frame, conditioning, None, decoded)?;
        Ok(if interrupt::has_come() { ControlFlow::Break(()) } else { flow })
    };
    decode(settings, &mut recording, (levels, args.model), session.context(), each)?;
    session.end(|| printer.end(&[]))?;
    if interrupt::has_come() && printer.totals.frames < total {
        return Err(printer.cut_short());
    }
    Ok(printer.plot()?.conclude(&Diagnosis::new(&recording.description, levels, settings)))
}

/// Gives a complaint unless there are frames, and every one is locked.
fn run_on_stream(common: &Common, args: &Args, settings: &Settings) -> Result<Option<String>> {
    within("--sample-rate", args.sample_rate.unwrap_or(1.0), 1.0..=1e12)?;
    // Without JSON, each frame has a line on stderr anyway.
    let session =
        args.engine.begin_with(if common.json { Meter::open_ended("frames") } else { Meter::silent() })?;
    let reader = StreamReader {
        snr_db: args.snr,
        sample_rate: args.sample_rate,
        model: args.model,
        simd: session.context().simd,
    };
    let (found, diagnosis) = args.recording.open_stream(&args.file, &args.table, settings, reader)?;
    let summary = json!({"model": args.model, "sample_rate": diagnosis.sample_rate});
    let mut printer = Printer::begin(common, args, settings, &summary)?;

    let each = |found: &FoundFrame, decoded: &Decoded| {
        let Place { first_sample, carrier_offset } = found.place;
        let carrier_offset_hz = diagnosis.hertz(carrier_offset);
        let sync = SyncReport { first_sample, carrier_offset, carrier_offset_hz, ambiguous: found.ambiguous };
        printer.add(&found.frame, &found.conditioning, Some(sync), decoded)
    };
    let Some(ending) = decode_stream(settings, found, args.model, session.context(), each)? else {
        return printer.plot().map(|_| None);
    };
    let frames = printer.totals.frames;
    session.end(|| printer.end(&[("frame_count", frames), ("samples", ending.samples)]))?;
    ending.warnings.iter().for_each(|warning| warn(warning));
    if ending.is_cut_short {
        return Err(printer.cut_short());
    }
    if frames == 0 {
        return Ok(Some(diagnosis.explain_none_found(&ending)));
    }
    Ok(printer.plot()?.conclude(&diagnosis))
}

fn file_for_bytes(path: &Path, settings: &Settings) -> Result<StagedFile> {
    if settings.link.framing != Framing::Packet {
        refuse!("--bytes needs packets, but this link carries bits; set link.framing=packet, or give --link");
    }
    if path.exists() {
        refuse!("{}: exists; give --bytes another name, or remove it", path.display());
    }
    StagedFile::remove_leftovers(path);
    StagedFile::create(path).at(path)
}

/// Prints the frames as they come, and keeps the one to plot.
struct Printer<'a> {
    args: &'a Args,
    settings: &'a Settings,
    json: bool,
    folder: ResultFolder,
    bytes_file: Option<StagedFile>,
    plotted: Option<(FrameReport, Vec<Artifact>)>,
    totals: Totals,
}

impl<'a> Printer<'a> {
    /// A JSON document is left open for the frames, so from here on an interrupt only ends the input.
    fn begin(common: &Common, args: &'a Args, settings: &'a Settings, summary: &Value) -> Result<Self> {
        let bytes_file = args.bytes.as_deref().map(|path| file_for_bytes(path, settings)).transpose()?;
        let folder = ResultFolder::claim(args.out.as_deref(), "decode.json", &report::decode::FILES)?;
        interrupt::await_it();
        if common.json {
            let opening = pretty_json(&Document::new("decode", settings, summary));
            print(&format!("{},\n  \"frames\": [", opening.strip_suffix("\n}\n").unwrap_or(&opening)))?;
        }
        Ok(Self {
            args,
            settings,
            json: common.json,
            folder,
            bytes_file,
            plotted: None,
            totals: Totals::default(),
        })
    }

    fn add(
        &mut self,
        frame: &Received,
        conditioning: &Conditioning,
        sync: Option<SyncReport>,
        decoded: &Decoded,
    ) -> Result<ControlFlow<()>> {
        let args = self.args;
        let report = FrameReport::new(self.totals.frames, frame, conditioning, sync, decoded, self.settings);
        self.totals.add(&report);
        if let (Some(file), Some(bytes)) = (&mut self.bytes_file, &decoded.packet) {
            file.write(bytes)?;
        }
        if let Some(remark) = report.remark().filter(|_| !self.json) {
            note(&remark);
        }
        let has_reader = print_if_read(&report.line(self.json))?;
        if args.out.is_some() && report.index == args.plot_frame {
            self.plotted =
                Some((report, report::decode::artifacts(self.settings, args.plot_frame, frame, decoded)));
        }
        // The exit code and the files are needed even if nobody reads the bits.
        let must_go_on =
            args.require_lock || args.bytes.is_some() || (args.out.is_some() && self.plotted.is_none());
        Ok(if has_reader || must_go_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    }

    /// Puts the bytes in place. Closes a JSON document, with the counts that were not known at its start.
    fn end(&mut self, counts: &[(&str, u64)]) -> Result<()> {
        StagedFile::finish_together(self.bytes_file.as_mut_slice())?;
        if !self.json {
            return Ok(());
        }
        let counts: String = counts.iter().map(|(name, count)| format!(",\n  \"{name}\": {count}")).collect();
        let interrupted = if interrupt::has_come() { ",\n  \"interrupted\": true" } else { "" };
        print(&format!("\n  ]{counts}{interrupted}\n}}\n"))
    }

    /// For a file whose end was not reached. The plots are still written if their frame was.
    fn cut_short(self) -> Error {
        let (file, frames) = (self.args.file.display(), self.totals.frames);
        let failure = self.plotted.is_some().then(|| self.plot().err()).flatten();
        failure
            .unwrap_or(Error::Check(format!("{file}: interrupted after {frames} frame(s), before its end")))
    }

    /// Writes the plots, if any were asked for.
    fn plot(self) -> Result<Totals> {
        let Self { args, settings, totals, .. } = self;
        match self.plotted {
            Some((report, artifacts)) => {
                self.folder
                    .fill(&Document::new("decode-plot", settings, json!({"frame": report})), || artifacts)?;
            }
            None if args.out.is_some() => {
                refuse!(
                    "--plot-frame is {}, but only {} frame(s) were found; use a lower one",
                    args.plot_frame,
                    totals.frames
                )
            }
            None => (),
        }
        Ok(totals)
    }
}
