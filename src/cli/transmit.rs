//! `blindrx transmit`

use std::path::PathBuf;

use serde_json::json;

use super::options::{Common, FrameOptions, parse_snr};
use super::output::{note, show, warn};
use super::progress::Meter;
use crate::config::{Settings, within};
use crate::error::Result;
use crate::experiment::Progress;
use crate::experiment::evm::TransmitterQuality;
use crate::link::{Channel, Extent, FrameKey, Stream, Transmitter, payload_of};
use crate::number::{Quantizer, Signal};
use crate::recording::{RecordingWriter, SampleType, read_payloads};
use crate::report::Document;

const EXAMPLES: &str = "Examples:
  blindrx transmit --out demo --snr 15 --frames 4
  blindrx transmit --out air.ci16 --stream --frames 5 --skip 1000 --snr 15";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, next_help_heading = "Output")]
#[command(mut_arg("frames", |arg| arg.help("Frames to write [default: 2]")))]
pub(super) struct Args {
    /// The recording: a SigMF stem, or a name that ends in .cf32, .ci16, .ci8, .cu8, .npy or .csv. Its payload goes beside it
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// SigMF's sample type [default: cf32_le]
    #[arg(long, value_name = "TYPE")]
    format: Option<SampleType>,
    /// The SNR (Es/N0) in dB [default: no noise]
    #[arg(long, value_name = "DB", value_parser = parse_snr, allow_hyphen_values = true, help_heading = "Frames")]
    snr: Option<f64>,
    #[command(flatten)]
    frames: FrameOptions,
    /// Send these bits, a frame's 0s and 1s on each line or one bit to a line. With packet framing: any file's bytes, or a .packets file with a packet in hex on each line
    #[arg(long, value_name = "FILE", conflicts_with = "frames", help_heading = "Frames")]
    payload: Option<PathBuf>,
    /// Send all frames through one channel, with a continuous carrier phase and sample clock, as for `decode --sync`
    #[arg(long, help_heading = "Continuous stream")]
    stream: bool,
    /// Send the frames as the config's `stream` section says: with gaps, and each burst with its own channel, CFO and level
    #[arg(long, conflicts_with_all = ["stream", "skip", "lead"], help_heading = "Continuous stream")]
    bursts: bool,
    /// Begin the stream this many samples into the transmission
    #[arg(
        long,
        value_name = "SAMPLES",
        default_value_t = 0,
        requires = "stream",
        conflicts_with = "lead",
        help_heading = "Continuous stream"
    )]
    skip: u64,
    /// Put this many samples of noise alone before the stream's frames, and after them
    #[arg(
        long,
        value_name = "SAMPLES",
        default_value_t = 0,
        requires = "stream",
        help_heading = "Continuous stream"
    )]
    lead: u64,
    /// For SigMF's metadata only
    #[arg(long, value_name = "HZ", default_value_t = 2_048_000.0, help_heading = "Output")]
    sample_rate: f64,
    /// Replace existing files
    #[arg(long, help_heading = "Output")]
    force: bool,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    within("--sample-rate", args.sample_rate, 1.0..=1e12)?;
    let payloads = args.payload.as_deref().map(|path| read_payloads(path, &settings.link)).transpose()?;
    let padding = payloads.as_ref().map_or(0, |payloads| payloads.padding);
    if padding > 0 {
        note(&format!(
            "note: the last packet is filled with {padding} zero byte(s), which `decode` delivers too"
        ));
    }
    let payloads = payloads.map(|payloads| payloads.frames);
    let frames = args.frames.or(payloads.as_ref().map_or(2, |payloads| payloads.len() as u64));
    let key =
        FrameKey { seed: frames.seed, index: frames.first_frame, snr_db: args.snr.unwrap_or(f64::INFINITY) };
    let job = Job { settings: &settings, args, key, frames: frames.frames, payloads };
    let ((writer, samples), kind) = match args {
        Args { stream: true, .. } => (job.write_stream()?, "frame(s) through one channel"),
        Args { bursts: true, .. } => (job.write_bursts()?, "frame(s) in bursts"),
        _ => (job.write_frames()?, "aligned frame(s)"),
    };
    if writer.clipped * 1000 > samples {
        warn(&format!(
            "{} of {samples} samples were clipped to the integer type; lower channel.gain_db",
            writer.clipped
        ));
    }
    let noise = args.snr.map_or("no noise".into(), |snr_db| format!("SNR {snr_db} dB"));
    let description =
        format!("Simulated by blindrx: {} {kind}, seed {}, {noise}", frames.frames, frames.seed);
    let files: Vec<_> = writer
        .finish(&description, args.sample_rate)?
        .iter()
        .map(|path| path.display().to_string())
        .collect();
    let transmitter = TransmitterQuality::of(&settings);
    let mut body = json!({"seed": frames.seed, "first_frame": frames.first_frame, "frames": frames.frames, "snr_db": args.snr, "written": files});
    transmitter.inspect(|quality| body["transmitter"] = json!(quality));
    show(common.json, &Document::new("transmit", &settings, body), || {
        format!(
            "{}Wrote {}\n",
            transmitter.map(TransmitterQuality::text).unwrap_or_default(),
            files.join(", ")
        )
    })
}

struct Job<'a> {
    settings: &'a Settings,
    args: &'a Args,
    /// Of the first frame.
    key: FrameKey,
    frames: u64,
    payloads: Option<Vec<Vec<u8>>>,
}

/// Each way of writing gives the writer, and how many samples it has taken.
impl Job<'_> {
    fn write_frames(&self) -> Result<(RecordingWriter, u64)> {
        let samples = self.frames * self.settings.link.frame_samples() as u64;
        let mut writer = self.writer(samples)?;
        let mut transmitter = Transmitter::of(self.settings);
        let (mut frame, mut truth) = Default::default();
        let meter = Meter::new(self.frames);
        for place in 0..self.frames {
            let key = self.key.after(place);
            let payload = self.payloads.as_ref().map(|payloads| &payloads[place as usize][..]);
            transmitter.send(key, payload, &mut frame, &mut truth);
            writer.write_samples(&frame.samples)?;
            writer.write_payload(&truth.payload)?;
            meter.advance(1);
        }
        Ok((writer, samples))
    }

    fn write_stream(&self) -> Result<(RecordingWriter, u64)> {
        let Args { skip, lead, .. } = *self.args;
        within("--skip", skip, 0..=self.frames * self.settings.link.frame_samples() as u64 - 1)?;
        within("--lead", lead, 0..=1 << 32)?;
        let mut stream = Stream::new(self.settings, self.key, Extent { frames: self.frames, skip, lead });
        let mut writer = self.writer(stream.total_samples())?;
        let meter = Meter::new(self.frames);
        while let Some(piece) = stream.next_piece(self.payloads.as_deref()) {
            writer.write_samples(&piece.samples)?;
            if let Some(payload) = piece.payload {
                writer.write_payload(&payload)?;
                meter.advance(1);
            }
        }
        Ok((writer, stream.total_samples()))
    }

    /// With the modem, the samples are the ADC's words, which `decode --gain 1` takes as they are.
    fn write_bursts(&self) -> Result<(RecordingWriter, u64)> {
        let mut channel = Channel::of(self.settings, self.key, self.frames);
        let total = channel.total_samples();
        let (mut writer, meter) = (self.writer(total)?, Meter::new(self.frames));
        let mut adc = self.settings.has_modem().then(|| Quantizer::new(self.settings.formats));
        for place in 0..self.frames as usize {
            let given = self.payloads.as_ref().map(|payloads| payloads[place].clone());
            let payload = given.unwrap_or_else(|| payload_of(&self.settings.link, channel.next_key()));
            channel.modulator.map(&payload);
            let (mut samples, _) = channel.send_mapped();
            if let Some(adc) = &mut adc {
                adc.in_place(Signal::Adc, &mut samples);
            }
            writer.write_samples(&samples)?;
            writer.write_payload(&payload)?;
            meter.advance(1);
        }
        Ok((writer, total))
    }

    fn writer(&self, samples: u64) -> Result<RecordingWriter> {
        let Args { out, format, force, .. } = self.args;
        RecordingWriter::create(out, *format, self.settings.link.framing, samples, *force)
    }
}
