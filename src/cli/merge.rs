//! `blindrx merge`

use std::path::PathBuf;

use super::options::Common;
use super::{simulate, sweep};
use crate::error::{Result, refuse};
use crate::experiment::shard::ShardSet;

const EXAMPLES: &str = "Example:
  blindrx merge shards --out results";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Every shard of one run, or the folder that holds them
    #[arg(required = true, value_name = "SHARD")]
    shards: Vec<PathBuf>,
    /// Write what the single run would have written to this folder
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: Option<PathBuf>,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    let shards = ShardSet::open(&args.shards)?;
    if common.is_config_given() && common.settings()? != shards.settings()? {
        refuse!(
            "the shards were run with another config than the one given; leave out --link, --config, --preset and --set"
        );
    }
    match shards.first.command.as_str() {
        "simulate" => simulate::merge(common.json, &shards, args.out.as_deref()),
        "sweep" => sweep::merge(common.json, &shards, args.out.as_deref()),
        other => {
            refuse!("the shards are of the command {other:?}, which this blindrx cannot merge; upgrade it")
        }
    }
}
