//! Options that several subcommands take.

use std::path::PathBuf;

use clap::value_parser;

use super::output::{note, warn};
use crate::config::{BuiltInLink, Overlay, Preset, Settings};
use crate::error::{Result, input_error};
use crate::experiment::Frames;
use crate::link::check_snr;

const MAX_SNR_POINTS: usize = 1000;

#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub(super) struct Common {
    /// A built-in link to start from, in place of the paper's. --config comes after
    #[arg(long, value_name = "NAME")]
    link: Option<BuiltInLink>,
    /// A JSON config, or a manifest or result file that carries one. Missing keys take the paper's values
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// A built-in set of formats, found by `optimize`. Its keys replace the config file's, and --set comes after
    ///
    /// The legacy presets compact, balanced and precise are kept for the vectors made with them. They hold no stated budget, and balanced loses more than 0.1 dB
    #[arg(long, value_name = "NAME")]
    preset: Option<Preset>,
    /// Override one key, such as formats.llr.width=6. May be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Print one JSON document instead of tables
    #[arg(long)]
    pub json: bool,
    /// Worker threads; results do not depend on it [default: all cores]
    #[arg(long, value_name = "T", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Common {
    /// The resolved config. Its warnings go to stderr.
    pub fn settings(&self) -> Result<Settings> {
        let file = self.config.as_deref().map(Overlay::from_file).transpose()?;
        let settings = Settings::default().with(
            (self.link.map(BuiltInLink::overlay).transpose()?.into_iter())
                .chain(file)
                .chain(self.preset.map(Preset::overlay).transpose()?)
                .chain([Overlay::from_assignments(&self.set)?]),
        )?;
        settings.warnings().iter().for_each(|warning| warn(warning));
        Ok(settings)
    }

    /// For a command that measures a loss against the float model with the config's own schedule.
    pub fn note_a_preset_schedule(&self) {
        if let Some(preset) = self.preset.filter(|preset| preset.sets_the_schedule()) {
            note(&format!(
                "The float model gets the short schedule of {} too, so the loss leaves out what that schedule costs. \
                 To include it, use `compare --float-schedule` with a config that has receiver.init=walk.",
                preset.name()
            ));
        }
    }

    pub fn is_config_given(&self) -> bool {
        self.link.is_some() || self.config.is_some() || self.preset.is_some() || !self.set.is_empty()
    }

    pub fn start_threads(&self) -> Result<()> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into());
        builder
            .build_global()
            .map_err(|error| input_error!("cannot start the threads ({error}); lower --threads"))
    }
}

/// Which frames to run. Each subcommand has its own default count.
#[derive(clap::Args)]
#[command(next_help_heading = "Frames")]
pub(super) struct FrameOptions {
    /// Frames at each SNR
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..=Frames::MAX))]
    pub frames: Option<u64>,
    /// The random seed. It and a frame's index fix the frame's payload, channel and noise
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub seed: u64,
    /// Index of the first frame, to replay one whose channel estimate misconverged
    #[arg(long, value_name = "I", default_value_t = 0, value_parser = value_parser!(u64).range(..1 << 48))]
    pub first_frame: u64,
}

impl FrameOptions {
    pub fn are_frames_given(&self) -> bool {
        self.frames.is_some() || self.first_frame > 0
    }

    pub fn or(&self, default_frames: u64) -> Frames {
        Frames {
            seed: self.seed,
            first_frame: self.first_frame,
            frames: self.frames.unwrap_or(default_frames),
        }
    }
}

/// SNRs in dB, each once.
#[derive(Debug, Clone)]
pub(super) struct Snrs(pub Vec<f64>);

pub(super) fn parse_snr(text: &str) -> std::result::Result<f64, String> {
    let snr_db = text.trim().parse().map_err(|_| format!("{text:?} is not a number of dB"))?;
    check_snr(snr_db).map_err(|error| error.to_string())?;
    Ok(snr_db)
}

/// Reads `0,6,12`, where any item may be a range `first:step:last`.
pub(super) fn parse_snrs(text: &str) -> std::result::Result<Snrs, String> {
    let mut snrs = Vec::new();
    for item in text.split(',') {
        match item.split(':').map(parse_snr).collect::<std::result::Result<Vec<_>, _>>()?[..] {
            [single] => snrs.push(single),
            [first, step, last] if step > 0.0 && last >= first => {
                let count = ((last - first) / step + 1e-9).min(MAX_SNR_POINTS as f64) as usize;
                snrs.extend((0..=count).map(|i| ((first + i as f64 * step) * 1e9).round() / 1e9));
            }
            _ => return Err(format!("{item:?} is not a range; write first:step:last, such as 0:2:12")),
        }
        if snrs.len() > MAX_SNR_POINTS {
            return Err(format!("more than {MAX_SNR_POINTS} SNRs; use a larger step"));
        }
    }
    Ok(Snrs(distinct(&snrs)))
}

/// Removes duplicates, and keeps the order.
pub(super) fn distinct<T: Copy + PartialEq>(items: &[T]) -> Vec<T> {
    items
        .iter()
        .enumerate()
        .filter(|&(place, item)| !items[..place].contains(item))
        .map(|(_, &item)| item)
        .collect()
}
