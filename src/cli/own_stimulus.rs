//! `blindrx vectors --input`

use std::path::Path;

use super::table_options::note_reading;
use crate::blocks::common::{Streams, Words};
use crate::chains::block::{Block, BlockKind};
use crate::config::Settings;
use crate::error::{Result, quoted, refuse};
use crate::vectors::stimulus::Feed;
use crate::vectors::{Driven, DumpFile, DumpLayout, Recipe, Stimulus};

/// `inputs` are the user's `BLOCK.PORT=FILE`, and `blocks` those that the set is to hold.
pub(super) fn read(
    settings: &Settings,
    inputs: &[String],
    blocks: &[BlockKind],
    layout: &DumpLayout,
) -> Result<(Recipe, Feed<'static>)> {
    let named = inputs.iter().map(|text| parse(text)).collect::<Result<Vec<_>>>()?;
    let kind = named[0].0;
    if let Some((other, ..)) = named.iter().find(|(other, ..)| *other != kind) {
        refuse!("--input names both {} and {}; write a set for each block", kind.name(), other.name());
    }
    let block = Block::of(settings, kind.require_in(settings)?);
    let mut streams = Streams(Vec::new());
    for (_, port, path) in named {
        let port = block.port(port)?;
        let (values, reading) = DumpFile::open(path)?.read_stimulus(port, layout)?;
        note_reading(path, &reading);
        streams.0.push(Words::new(port.clone(), values));
    }
    let runs = block
        .count_runs(&streams.as_inputs())
        .map_err(|error| error.within(format!("--input {}", inputs.join(" "))))?;

    for other in blocks {
        other.require_in(settings)?;
    }
    // The receiver's inputs reach every block.
    let is_wanted = |other: &BlockKind| {
        *other == kind
            || blocks.contains(other)
            || (blocks.is_empty() && kind == BlockKind::RECEIVER && other.is_in_receiver())
    };
    let blocks = BlockKind::of(settings).filter(is_wanted).collect();
    let driven = Some(Driven { block: kind, runs });
    Ok((Recipe { driven, ..Recipe::new(Stimulus::Input, blocks) }, Feed::Words(vec![(kind, streams)])))
}

fn parse(text: &str) -> Result<(BlockKind, &str, &Path)> {
    let Some(((block, port), file)) =
        text.split_once('=').and_then(|(name, file)| Some((name.split_once('.')?, file)))
    else {
        refuse!("--input is {}; write BLOCK.PORT=FILE, such as bcjr.llr=llrs.hex", quoted(text));
    };
    Ok((BlockKind::named(block)?, port, Path::new(file)))
}
