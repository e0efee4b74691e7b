//! Which stage moved, when the model no longer gives a set's words.
//!
//! The first file that differs does not tell, since the decoder feeds back into the estimator. So each block
//! runs alone, on the inputs that the set has for it.

use std::fs::File;
use std::io::BufReader;

use serde::Serialize;

use super::{Manifest, VectorSet};
use crate::blocks::common::{Direction, Port, Words};
use crate::chains::block::{Block, BlockKind};
use crate::files::text_sha256;

#[derive(Debug, Clone, Serialize)]
pub(crate) struct MovedStage {
    pub block: BlockKind,
    /// The first of its ports and probes that differs.
    pub port: String,
}

/// `None` if the set's files have been edited, or if every block still gives its words.
pub(super) fn first_moved_stage(set: &VectorSet, manifest: &Manifest) -> Option<MovedStage> {
    let sha256 = |name: &str| text_sha256(BufReader::new(File::open(set.folder.join(name)).ok()?)).ok();
    if manifest.files.iter().any(|file| sha256(&file.name).as_ref() != Some(&file.sha256)) {
        return None;
    }
    let has_other_fields = |port: &Port| {
        let stored = manifest.files.iter().find(|file| file.name == format!("{}.hex", port.full_name()));
        stored.is_none_or(|file| file.fields != port.fields())
    };
    let moved_port = |block: BlockKind| {
        let own = set.ports().iter().filter(|port| BlockKind::owning(port) == block);
        let (inputs, results): (Vec<_>, Vec<_>) =
            own.cloned().partition(|port| port.direction() == Direction::Input);
        // An input of another format is the output of a block that moved.
        let stored_inputs = set.inputs(block).ok().filter(|_| !inputs.iter().any(has_other_fields));
        let fresh = Block::of(&set.config().0, block).words_of(results, &stored_inputs?).ok()?;
        let is_stored =
            |words: &Words| set.words(&words.port().full_name()).is_ok_and(|stored| stored == *words);
        let differing: Vec<_> =
            fresh.iter().filter(|words| has_other_fields(words.port()) || !is_stored(words)).collect();
        // EM is a loop too, so among its probes the earliest iteration decides.
        let in_the_loop =
            differing.iter().filter_map(|words| Some((first_wrong_iteration(set, words)?, words)));
        let moved = match first_wrong_iteration(set, differing.first()?) {
            Some(_) => in_the_loop.min_by_key(|&(iteration, _)| iteration)?.1,
            None => differing[0],
        };
        Some(MovedStage { block, port: moved.port().full_name() })
    };
    let first_input = set.ports().first().filter(|port| has_other_fields(port));
    let at_the_input =
        first_input.map(|port| MovedStage { block: BlockKind::owning(port), port: port.full_name() });
    at_the_input.or_else(|| {
        BlockKind::of(&set.config().0).filter(|block| set.recipe.blocks.contains(block)).find_map(moved_port)
    })
}

/// With the run that it is in. `None` for a port that has no iterations.
fn first_wrong_iteration(set: &VectorSet, fresh: &Words) -> Option<(usize, i64)> {
    let port = fresh.port();
    let stored = set.words(&port.full_name()).ok()?;
    let word = stored.rows().zip(fresh.rows()).position(|(stored, fresh)| stored != fresh)?;
    let (run, in_run) = set.recipe.runs_on(port).locate(word);
    let (_, iteration) = port.coordinates(in_run).into_iter().find(|&(axis, _)| axis == "iteration")?;
    Some((run, iteration))
}
