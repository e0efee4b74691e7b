//! `--channel`: the channels on which a budget must hold.

use std::path::Path;

use serde_json::json;

use super::options::parse_snrs;
use super::output::warn;
use crate::config::{ChannelConfig, Overlay, Settings, within};
use crate::error::{Error, Result, input_error, quoted, refuse};
use crate::explore::optimize::Channel;

const MAX_CHANNELS: usize = 8;
const MAX_SNRS: usize = 32;

/// With no `texts`, the config's own.
pub(super) fn channels(settings: &Settings, texts: &[String], snr_db: &[f64]) -> Result<Vec<Channel>> {
    within("the number of SNRs", snr_db.len(), 1..=MAX_SNRS)?;
    within("the number of --channel options", texts.len(), 0..=MAX_CHANNELS)?;
    if texts.is_empty() {
        return Ok(vec![channel(settings, Channel::OWN, snr_db)?]);
    }
    let named = |text: &String| {
        channel(settings, text, snr_db).map_err(|error| error.within(format!("--channel {}", quoted(text))))
    };
    texts.iter().map(named).collect()
}

fn channel(settings: &Settings, text: &str, common_snr_db: &[f64]) -> Result<Channel> {
    // A file's name may have an @ of its own.
    let (name, snr_db) = match text.rsplit_once('@').filter(|_| !Path::new(text).is_file()) {
        Some((name, snrs)) => (name, parse_snrs(snrs).map_err(Error::Input)?.0),
        None => (text, common_snr_db.to_vec()),
    };
    within("the number of SNRs", snr_db.len(), 1..=MAX_SNRS)?;
    let on_channel = settings.with([overlay(name)?])?;
    let given = settings.warnings();
    for warning in on_channel.warnings().into_iter().filter(|warning| !given.contains(warning)) {
        warn(&format!("on the channel {}, {warning}", quoted(name)));
    }
    Ok(Channel { name: name.to_owned(), snr_db, config: on_channel.channel })
}

fn overlay(name: &str) -> Result<Overlay> {
    let paper = ChannelConfig::default();
    if let Some(taps) = name.strip_prefix("rayleigh:") {
        let Ok(length) = taps.parse::<u32>() else {
            refuse!("{} is not a number of taps; write rayleigh:3", quoted(taps));
        };
        return Overlay::from_value(json!({"channel": {"kind": "rayleigh", "length": length, "doppler": 0}}));
    }
    match name {
        Channel::OWN => Overlay::from_value(json!({})),
        "paper" => {
            Overlay::from_value(json!({"channel": {"kind": paper.kind, "taps": paper.taps, "doppler": 0}}))
        }
        _ if Path::new(name).exists() => {
            Overlay::from_file(Path::new(name))?.section("channel").ok_or_else(|| {
                input_error!("the file has no section \"channel\"; add one, as `blindrx config` prints it")
            })
        }
        _ => refuse!("there is no such channel or file; use config, paper, rayleigh:TAPS, or a JSON config"),
    }
}
