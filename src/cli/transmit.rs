//! `blindrx transmit`

use std::path::PathBuf;

use serde_json::json;

use super::options::{Common, FrameOptions, parse_snr};
use super::output::{show, warn};
use super::progress::Meter;
use crate::config::within;
use crate::error::Result;
use crate::experiment::Progress;
use crate::link::{FrameKey, Transmitter};
use crate::recording::{RecordingWriter, SampleType, read_payloads};
use crate::report::Document;

#[derive(clap::Args)]
#[command(mut_arg("frames", |arg| arg.help("Frames to write [default: 2]")))]
pub(super) struct Args {
    /// The recording: a SigMF stem, or a name that ends in .cf32, .ci16, .ci8, .cu8, .npy or .csv. Its payload goes beside it
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// SigMF's sample type [default: cf32_le]
    #[arg(long, value_name = "TYPE")]
    format: Option<SampleType>,
    /// The SNR (Es/N0) in dB [default: no noise]
    #[arg(long, value_name = "DB", value_parser = parse_snr, allow_hyphen_values = true)]
    snr: Option<f64>,
    #[command(flatten)]
    frames: FrameOptions,
    /// Send these bits, a frame's 0s and 1s on each line or one bit to a line, instead of random ones
    #[arg(long, value_name = "FILE", conflicts_with = "frames")]
    payload: Option<PathBuf>,
    /// For SigMF's metadata only
    #[arg(long, value_name = "HZ", default_value_t = 2_048_000.0)]
    sample_rate: f64,
    /// Replace existing files
    #[arg(long)]
    force: bool,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    within("--sample-rate", args.sample_rate, 1.0..=1e12)?;
    let payloads =
        args.payload.as_deref().map(|path| read_payloads(path, settings.link.payload_bits())).transpose()?;
    let frames = args.frames.or(payloads.as_ref().map_or(2, |payloads| payloads.len() as u64));
    let samples = frames.frames * settings.link.frame_samples() as u64;
    let mut writer = RecordingWriter::create(&args.out, args.format, samples, args.force)?;

    let mut transmitter = Transmitter::of(&settings);
    let (mut frame, mut truth) = Default::default();
    let meter = Meter::new(frames.frames);
    for (place, index) in frames.indices().enumerate() {
        let payload = payloads.as_ref().map(|payloads| &payloads[place][..]);
        let key = FrameKey { seed: frames.seed, index, snr_db: args.snr.unwrap_or(f64::INFINITY) };
        transmitter.send(key, payload, &mut frame, &mut truth);
        writer.write_frame(&frame.samples, &truth.payload)?;
        meter.advance(1);
    }
    drop(meter);
    if writer.clipped * 1000 > samples {
        warn(&format!(
            "{} of {samples} samples were clipped to the integer type; lower channel.gain_db",
            writer.clipped
        ));
    }
    let noise = args.snr.map_or("no noise".into(), |snr_db| format!("SNR {snr_db} dB"));
    let description =
        format!("Simulated by blindrx: {} aligned frame(s), seed {}, {noise}", frames.frames, frames.seed);
    let files: Vec<_> = writer
        .finish(&description, args.sample_rate)?
        .iter()
        .map(|path| path.display().to_string())
        .collect();
    let body = json!({"seed": frames.seed, "first_frame": frames.first_frame, "frames": frames.frames, "snr_db": args.snr, "written": files});
    show(common.json, &Document::new("transmit", &settings, body), || format!("Wrote {}\n", files.join(", ")))
}
