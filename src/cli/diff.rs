//! `blindrx diff`

use std::path::PathBuf;

use super::options::Common;
use super::output::show;
use super::table_options::{BusOptions, TableOptions, note_reading};
use crate::error::{Error, Result, refuse};
use crate::report::{self, Document};
use crate::vectors::diff::diff;
use crate::vectors::{DumpFile, VectorSet};

const EXAMPLES: &str = "Example:
  blindrx diff my-set --port demod.spectrum dump.txt";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A folder that `blindrx vectors` wrote
    #[arg(value_name = "SET")]
    set_folder: PathBuf,
    /// The words of one port, from a simulator or a logic analyser: text, VCD or FST. - is standard input
    dump: PathBuf,
    /// Which port that is, such as bcjr.extrinsic
    #[arg(long, value_name = "BLOCK.PORT", help_heading = "Comparison")]
    port: String,
    /// The set's word that the dump begins with, from 0 [default: where a shorter dump fits best]
    #[arg(long, value_name = "WORD", help_heading = "Comparison")]
    at: Option<usize>,
    /// Fail unless the dump has every word of the set
    #[arg(long, conflicts_with = "at", help_heading = "Comparison")]
    whole: bool,
    #[command(flatten)]
    table: TableOptions,
    #[command(flatten)]
    bus: BusOptions,
}

pub(super) fn run(common: &Common, args: &Args) -> Result<()> {
    if common.is_config_given() {
        refuse!("diff takes its config from the set's manifest; leave out --config, --preset and --set");
    }
    let set = VectorSet::open(&args.set_folder)?;
    let at = if args.whole { Some(0) } else { args.at };
    let (mut diff, reading) =
        diff(&set, &args.port, &DumpFile::open(&args.dump)?, &args.bus.layout(&args.table), at)?;
    note_reading(&args.dump, &reading);
    let are_equal = diff.ok;
    let text = report::diff::text(&diff, &args.dump);
    diff.ok &= !args.whole || diff.dump_words == diff.set_words;
    show(common.json, &Document::new("diff", &set.config().0, &diff), || text)?;
    if diff.ok {
        return Ok(());
    }
    let fault = if are_equal { "ends before" } else { "differs from" };
    Err(Error::Check(format!("{} {fault} {} of the set", args.dump.display(), diff.port)))
}
