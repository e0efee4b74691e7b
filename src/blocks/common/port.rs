//! What a port is.

use super::axis::{Axis, coordinates};
use super::field::{Field, word_width};
use crate::error::{Result, refuse};

/// Which way a port's words go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Into the block.
    Input,
    /// Out of the block.
    Output,
    /// A signal inside the block, for finding where a mismatch begins. The RTL has no port for it.
    Probe,
}

/// One stream of a block: its word, and how many words make a packet.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    pub(crate) block: &'static str,
    pub(crate) name: &'static str,
    pub(crate) direction: Direction,
    /// A probe that is recorded only on request.
    pub(crate) is_optional: bool,
    pub(crate) fields: Vec<Field>,
    pub(crate) packet_words: usize,
    pub(crate) packets_per_run: usize,
    pub(crate) packets_per_frame: usize,
    /// Those of a frame that ends after 1 decode, after 2, and so on. Empty where no frame ends early.
    pub(crate) packets_by_decodes: Vec<usize>,
    pub(crate) run_is_a_frame: bool,
    /// What its packets are, if their number is not fixed.
    pub(crate) streams: Option<&'static str>,
    /// These span a run, or one packet of a port that streams.
    pub(crate) axes: Vec<Axis>,
}

impl Port {
    /// The block's name, such as `bcjr`.
    pub fn block(&self) -> &'static str {
        self.block
    }

    /// Such as `llr`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Such as `bcjr.llr`.
    pub fn full_name(&self) -> String {
        format!("{}.{}", self.block(), self.name)
    }

    /// Which way the words go.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// A word's fields, from its top bits down.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// Bits in a word.
    pub fn width(&self) -> u32 {
        word_width(&self.fields)
    }

    /// Words from one `tlast` to the next.
    pub fn packet_words(&self) -> usize {
        self.packet_words
    }

    /// Packets in a run, which is the least that a block can be given: one packet for most blocks, one
    /// for each rotation for `phase_select`, and a frame for `estimator`. With packet framing, the
    /// estimator's run [can be shorter](Port::packets_after).
    pub fn packets_per_run(&self) -> usize {
        self.packets_per_run
    }

    /// Packets that pass while the whole receiver decodes one frame. With packet framing, this is the most.
    pub fn packets_per_frame(&self) -> usize {
        self.packets_per_frame
    }

    /// The same for a frame that ends after so many [decodes](crate::Decoded::decodes), because the last of
    /// them passes its CRC.
    pub fn packets_after(&self, decodes: usize) -> usize {
        self.packets_by_decodes.get(decodes.wrapping_sub(1)).copied().unwrap_or(self.packets_per_frame)
    }

    /// Whether it carries any number of packets, as the synchroniser's ports do. All the words that such a block is
    /// given are one run. The three counts of packets above are then 1.
    pub fn streams(&self) -> bool {
        self.streams.is_some()
    }

    /// Where a word stands in its run, such as `[("iteration", 3), ("subcarrier", 17)]`. Words count from 0.
    pub fn coordinates(&self, word: usize) -> Vec<(&'static str, i64)> {
        if self.run_words() == 0 {
            return Vec::new();
        }
        let packet = self.streams.map(|name| (name, (word / self.packet_words) as i64));
        packet.into_iter().chain(coordinates(&self.axes, word)).collect()
    }

    /// Makes sure that `values` are whole words, with every field in its range.
    ///
    /// # Errors
    /// Naming the first word and field that is not.
    pub fn check(&self, values: &[i64]) -> Result<()> {
        let count = self.fields.len();
        if !values.len().is_multiple_of(count) {
            refuse!(
                "{} has {} values, but each word has {count} fields; give whole words",
                self.full_name(),
                values.len()
            );
        }
        for (place, (value, field)) in values.iter().zip(self.fields.iter().cycle()).enumerate() {
            let range = field.range();
            if !range.contains(value) {
                refuse!(
                    "{}, word {}: {} is {value}; its {} bits hold {} to {}",
                    self.full_name(),
                    place / count,
                    field.name,
                    field.width,
                    range.start(),
                    range.end()
                );
            }
        }
        Ok(())
    }

    pub(crate) fn run_words(&self) -> usize {
        self.packets_per_run * self.packet_words
    }

    /// In a run of a frame that ends after so many decodes.
    pub(crate) fn run_words_after(&self, decodes: usize) -> usize {
        if self.run_is_a_frame { self.packets_after(decodes) * self.packet_words } else { self.run_words() }
    }

    /// Whether it is the input that says where each run ends.
    pub(crate) fn ends_runs(&self) -> bool {
        self.name == "crc" && self.direction == Direction::Input
    }

    /// Counts every field of every word.
    pub(crate) fn run_values(&self) -> usize {
        self.run_words() * self.fields.len()
    }

    /// By its full name, or by its own alone.
    pub(crate) fn is_called(&self, name: &str) -> bool {
        match name.split_once('.') {
            Some((block, port)) => block == self.block() && port == self.name,
            None => name == self.name,
        }
    }
}
