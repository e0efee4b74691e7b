//! `blindrx vectors`

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde_json::json;

use super::options::{Common, FrameOptions, Snrs, parse_snrs};
use super::output::show;
use super::progress::Meter;
use crate::config::within;
use crate::error::{Error, Result, refuse};
use crate::report::Document;
use crate::vectors::{self, Block, CORNERS, Recipe, Stimulus};

#[derive(clap::Args)]
#[command(mut_arg("frames", |arg| arg.help("Frames at each SNR [default: 1, or one of each corner]")))]
pub(super) struct Args {
    /// Write a set to this folder
    #[arg(long, value_name = "DIR", required_unless_present = "check")]
    out: Option<PathBuf>,
    /// Recompute the set in this folder from its manifest, and compare every line
    #[arg(long, value_name = "DIR", conflicts_with_all = ["out", "snr", "FrameOptions", "only", "stimulus", "blocks"])]
    check: Option<PathBuf>,
    /// SNRs (Es/N0) in dB; each runs the same frame indices
    #[arg(long, value_name = "DB", default_value = "12", value_parser = parse_snrs, allow_hyphen_values = true)]
    snr: Snrs,
    #[command(flatten)]
    frames: FrameOptions,
    /// Exactly these frame indices, such as the failed frames that `simulate` named
    #[arg(long, value_name = "I,J", value_delimiter = ',', conflicts_with_all = ["frames", "first_frame"])]
    only: Vec<u64>,
    /// What the ADC sees
    #[arg(long, default_value = "link")]
    stimulus: Stimulus,
    /// Only these blocks' ports [default: all]
    #[arg(long, value_delimiter = ',')]
    blocks: Vec<Block>,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    match (&args.out, &args.check) {
        (Some(folder), _) => write(common, args, folder),
        (None, Some(folder)) => check(common, folder),
        (None, None) => refuse!("give --out DIR or --check DIR"),
    }
}

fn write(common: &Common, args: &Args, folder: &Path) -> Result<()> {
    let settings = common.settings()?;
    let frames = args.frames.or(if args.stimulus == Stimulus::Corners { CORNERS.len() as u64 } else { 1 });
    within("--frames", frames.frames, 1..=Recipe::MAX_FRAMES as u64)?;
    let wanted = |block: &Block| args.blocks.is_empty() || args.blocks.contains(block);
    let recipe = Recipe {
        seed: frames.seed,
        stimulus: args.stimulus,
        snr_db: args.snr.0.clone(),
        indices: if args.only.is_empty() { frames.indices().collect() } else { args.only.clone() },
        blocks: Block::value_variants().iter().copied().filter(wanted).collect(),
    };
    let manifest = vectors::write(folder, &settings, &recipe, &Meter::new(recipe.frame_count() as u64))?;
    let (frames, files) = (manifest.frames.len(), manifest.files.len() + 1);
    show(common.json, &manifest, || {
        format!("Wrote {files} files for {frames} frame(s) to {}\n", folder.display())
    })
}

fn check(common: &Common, folder: &Path) -> Result<()> {
    if common.names_a_config() {
        refuse!("--check takes its config from the set's manifest; leave out --config, --preset and --set");
    }
    let (manifest, differences) = vectors::check(folder)?;
    let body =
        json!({"ok": differences.is_empty(), "files": manifest.files.len(), "differences": differences});
    show(common.json, &Document::new("check", &manifest.config, body), || match differences.len() {
        0 => format!("{}: all {} files equal the model\n", folder.display(), manifest.files.len()),
        count => format!("{}: {count} file(s) differ from the model\n", folder.display()),
    })?;
    match differences.first() {
        None => Ok(()),
        Some(first) => Err(Error::Check(format!(
            "{}:{}: the model gives {}, but line {} has {}",
            first.file, first.line, first.expected, first.line, first.found
        ))),
    }
}
