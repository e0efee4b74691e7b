//! `blindrx decode`

use std::path::PathBuf;

use serde_json::json;

use super::options::{Common, parse_snr};
use super::output::{show, warn};
use crate::error::{Result, refuse};
use crate::link::noise_variance;
use crate::receiver::{Algorithm, Model, Receiver};
use crate::recording::Recording;
use crate::report::Document;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A SigMF recording of aligned frames at unit power
    file: PathBuf,
    /// The recording's SNR (Es/N0) in dB
    #[arg(long, value_name = "DB", value_parser = parse_snr, allow_hyphen_values = true)]
    snr: f64,
    /// The receiver's arithmetic
    #[arg(long, default_value = "fixed")]
    model: Model,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let settings = common.settings()?;
    let (mut recording, length) = (Recording::open(&args.file)?, settings.link.frame_samples());
    let mut receiver = Receiver::of(&settings, args.model, Algorithm::PhaseAware);
    let (mut frames, mut text) = (Vec::new(), String::new());
    let left_over = loop {
        let samples = recording.read(length)?;
        if samples.len() < length {
            break samples.len();
        }
        let decoded =
            receiver.decode(&samples, noise_variance(args.snr)).map_err(|e| e.within(args.file.display()))?;
        let bits: String = decoded.bits.iter().map(|&bit| char::from(b'0' + bit)).collect();
        text += &format!("{bits}\n");
        frames.push(json!({"bits": bits, "locked": decoded.phase.is_some_and(|phase| phase.resolved)}));
    };
    if frames.is_empty() {
        refuse!("{}: {left_over} samples are shorter than one frame of {length}", args.file.display());
    } else if left_over > 0 {
        warn(&format!("the last {left_over} samples are a partial frame, and were not decoded"));
    }
    show(common.json, &Document::new("decode", &settings, json!({"frames": frames})), || text)
}
