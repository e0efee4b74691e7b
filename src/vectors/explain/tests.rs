//! The faults that no config can plant. tests/cli/explain.rs has the others.

use std::collections::BTreeSet;
use std::path::Path;

use super::*;
use crate::blocks::common::Direction;
use crate::chains::block::{Block, BlockKind};
use crate::cover;
use crate::number::{Change, Fault, Mistake, Quantizer, Signal, Watch};
use crate::vectors::DumpLayout;
use crate::vectors::diff::diff;

fn golden(name: &str) -> VectorSet {
    VectorSet::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("golden").join(name)).unwrap()
}

/// Of the first output that shows the fault, if one does.
fn explanations(set: &VectorSet, block: BlockKind, fault: Fault) -> Option<Vec<Explanation>> {
    let settings = &set.config().0;
    let quantizer = Quantizer::faulty(settings.formats, fault);
    let (faulty, _) =
        Block::of(settings, block).run_with(&set.inputs(block).unwrap().as_inputs(), quantizer).unwrap();
    let mut outputs = faulty.iter().filter(|words| words.port().direction() == Direction::Output);
    let wrong = outputs.find(|words| **words != set.words(&words.port().full_name()).unwrap())?;

    let dump = tempfile::Builder::new().suffix(".hex").tempfile().unwrap();
    std::fs::write(&dump, wrong.to_hex()).unwrap();
    let (diff, _) =
        diff(set, &wrong.port().full_name(), dump.path(), &DumpLayout::default(), Some(0)).unwrap();
    Some(explain(set, &[&diff], Duration::ZERO).unwrap().explanations)
}

#[test]
fn a_reversed_tie_is_named() {
    let mut named = BTreeSet::new();
    for set in ["cover", "estimate-ties", "long-search"].map(golden) {
        for &block in set.recipe.blocks.iter().filter(|&&block| block != BlockKind::RECEIVER) {
            for mistake in cover::mistakes(&set.config().0, block) {
                let Mistake::Reversed(tie) = mistake else { continue };
                let found = if named.contains(&tie) {
                    None
                } else {
                    explanations(&set, block, Fault::everywhere(mistake))
                };
                let Some(found) = found else { continue };
                let is_the_tie = |own: &Explanation| own.set.is_none() && own.changes[0].contains(tie.name());
                assert!(found.iter().any(is_the_tie), "{tie:?}: {found:?}");
                named.insert(tie);
            }
        }
    }
    assert!(named.len() >= 7, "{named:?}");
}

#[test]
fn a_mistake_in_one_of_a_signals_places_is_named_with_that_place() {
    let (set, block) = (golden("8psk"), BlockKind::named("estimator").unwrap());
    let settings = &set.config().0;
    let watch = Watch::new(vec![Mistake::Format(Signal::Soft, Change::NoLastBit)], BTreeSet::new());
    let watched = Quantizer::watched(settings.formats, watch);
    let (_, watched) =
        Block::of(settings, block).run_with(&set.inputs(block).unwrap().as_inputs(), watched).unwrap();

    let mut named_with_their_place = 0;
    for fault in watched.watch.unwrap().effects().into_keys() {
        let Some(found) = explanations(&set, block, fault) else { continue };
        let call = fault.place.unwrap().call;
        let place = format!("one fraction bit fewer, in just one place: {}:{}", call.file(), call.line());
        // Where the other places do not show, the fault is named as if it were in all.
        assert!(!found.is_empty(), "{fault:?}");
        named_with_their_place += found.iter().filter(|own| own.changes[0].contains(&place)).count();
    }
    assert!(named_with_their_place > 0);
}
