//! `blindrx random-config`, which the soaks call. It is not part of the stable interface.

use super::output::print;
use crate::config::{random_modem_settings, random_settings};
use crate::error::Result;

const MODEM_EVERY: u32 = 5;

#[derive(clap::Args)]
pub(super) struct Args {
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// Prints a config's JSON on each line. A longer list starts with the shorter one
    #[arg(long, default_value_t = 1)]
    count: u32,
    #[arg(long, default_value_t = 512, value_parser = clap::value_parser!(u16).range(16..))]
    max_subcarriers: u16,
}

pub(super) fn run(&Args { seed, count, max_subcarriers }: &Args) -> Result<()> {
    (0..count).try_for_each(|index| {
        let draw =
            if index % MODEM_EVERY == MODEM_EVERY - 1 { random_modem_settings } else { random_settings };
        let settings = draw(u64::from(seed) << 32 | u64::from(index), max_subcarriers.into());
        print(&format!("{}\n", serde_json::json!(settings)))
    })
}
