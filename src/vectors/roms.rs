//! Every block's ROMs, and their files.

use super::manifest::{FileEntry, Role};
pub(crate) use crate::blocks::common::Rom;
use crate::blocks::common::hex_header;
use crate::chains::block::BlockKind;
use crate::config::Settings;

/// Stored sets have them in this order. New ones follow.
const RELEASED_ORDER: &str =
    "twiddle basis walk_gain tanh exp reciprocal interleaver deinterleaver logarithm noise gain softplus";

/// Those that this config uses.
pub(crate) fn roms(settings: &Settings) -> Vec<Rom> {
    let mut roms: Vec<_> = BlockKind::of(settings).flat_map(|block| block.roms(settings)).collect();
    roms.retain(|rom| !rom.lines.is_empty());
    roms.sort_by_key(|rom| RELEASED_ORDER.split(' ').take_while(|&name| name != rom.name).count());
    roms
}

impl Rom {
    pub fn file(&self) -> (FileEntry, String) {
        let stem = format!("rom.{}", self.name);
        let entry = FileEntry::new(format!("{stem}.hex"), Role::Rom, self.name, &self.fields, self.depth());
        (entry, hex_header(&stem, &self.fields, self.depth()) + &self.lines)
    }
}
