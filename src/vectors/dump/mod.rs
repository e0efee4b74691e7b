//! A port's words from a user's file: a simulator's or a logic analyser's dump, a waveform, or a stimulus.

mod digits;
mod signals;
mod table;
mod waveform;

use std::fmt::Display;
use std::path::Path;

use super::word::{Bus, Value};
use crate::blocks::common::{BusLayout, Port, lanes_from_the_top};
use crate::error::{Result, refuse};
use crate::files::Spooled;
use crate::files::table::{Radix, Valid};
use crate::files::waveform::{self as waveform_file, Timescale};

/// What the user says of the file.
#[derive(Debug, Clone, Default)]
pub(crate) struct DumpLayout {
    /// The one column or signal of whole words, or one for each field.
    pub columns: Vec<String>,
    pub radix: Option<Radix>,
    pub valid: Valid,
    pub bus: Option<BusLayout>,
    /// These two are for waveforms.
    pub clock: Option<String>,
    pub reset: Option<String>,
}

impl DumpLayout {
    /// What each of `count` columns holds: the whole word, or one field.
    fn buses<'a>(&self, port: &'a Port, count: usize) -> Vec<Bus<'a>> {
        match count {
            1 => vec![Bus::new(port.fields(), self.bus.unwrap_or_default())],
            _ => port.fields().chunks(1).map(|field| Bus::new(field, BusLayout::Packed)).collect(),
        }
    }

    /// Other ways in which one column may hold a word, unless the user has said how. None changes the
    /// fields' order, since that would hide RTL which swaps them.
    fn padded_buses<'a>(&self, port: &'a Port, count: usize) -> impl Iterator<Item = (u32, Bus<'a>)> {
        let may_be_padded = self.bus.is_none() && count == 1 && port.fields().len() > 1;
        let bus =
            |unit| (unit, Bus { fields: port.fields(), lanes: lanes_from_the_top(port.fields(), unit) });
        [8, 16, 32].into_iter().filter(move |_| may_be_padded).map(bus)
    }

    fn describe_bus(&self, padded_to: Option<u32>) -> String {
        match (self.bus, padded_to) {
            (_, Some(unit)) => format!(", with each field padded to a multiple of {unit} bits"),
            (Some(BusLayout::Amd), _) => ", in AMD's layout".into(),
            _ => String::new(),
        }
    }
}

/// What a file is wanted for.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// A number past a signed field's top is the field's bits, printed without a sign.
    Dump,
    /// Such a number is a mistake.
    Stimulus,
}

/// The words that moved from one reset to the next. A table has no resets.
#[derive(Default)]
pub(crate) struct Dump {
    /// Each word's fields in turn.
    pub values: Vec<Value>,
    /// The line of each word, or its time in a waveform.
    pub places: Vec<u64>,
    /// Words after those, which were only counted.
    pub unkept_words: usize,
    /// Only a waveform has one.
    pub timescale: Option<Timescale>,
    pub handshakes: Handshakes,
    /// The lines just above the data that name no column, the nearest first.
    strange_lines: Vec<u64>,
    nearest_is_like_a_word: bool,
}

impl Dump {
    /// The lines above the data that are more likely words than titles, if the data begins at the set's word
    /// `offset`. Simulators have many ways to print a word that nothing drives.
    pub fn unreadable_words(&self, offset: usize) -> &[u64] {
        let begins_the_set = offset <= self.strange_lines.len();
        let count = if begins_the_set { offset } else { usize::from(self.nearest_is_like_a_word) };
        &self.strange_lines[..count.min(self.strange_lines.len())]
    }

    /// Notes the word whose fields were just added to `values`, or drops it past `most_words`.
    fn end_word(&mut self, place: u64, port: &Port, most_words: usize) {
        if self.places.len() < most_words {
            self.places.push(place);
        } else {
            self.values.truncate(most_words * port.fields().len());
            self.unkept_words += 1;
        }
    }

    fn describe(&self, place: u64) -> impl Display {
        self.timescale.map_or_else(|| format!("line {place}"), |scale| format!("at {}", scale.time(place)))
    }

    /// For a stimulus, where every bit must be known.
    fn known_values(&self) -> Result<impl Iterator<Item = i64>> {
        if let Some(place) = self.handshakes.unknown_in_mid_stream {
            refuse!("{}: valid or ready is X or Z; make it 0 or 1", self.describe(place));
        }
        if let Some(index) = self.values.iter().position(Option::is_none) {
            let place = self.places[index * self.places.len() / self.values.len()];
            refuse!("{}: has X or Z, which the model cannot take; give every bit", self.describe(place));
        }
        Ok(self.values.iter().flatten().copied())
    }
}

/// Watches for a handshake that is X or Z. That is usual before reset, and where an analyser pads its capture.
#[derive(Default)]
pub(crate) struct Handshakes {
    /// The first such place after a word and before a known handshake. A word may have moved there.
    pub unknown_in_mid_stream: Option<u64>,
    unknown_since: Option<u64>,
    has_begun: bool,
}

impl Handshakes {
    /// `moves` is `None` if an X or a Z leaves it open whether a word moves.
    fn see(&mut self, place: u64, moves: Option<bool>) {
        match moves {
            Some(moves) => {
                self.has_begun |= moves;
                self.unknown_in_mid_stream = self.unknown_since;
            }
            None => self.unknown_since = self.unknown_since.or(self.has_begun.then_some(place)),
        }
    }
}

/// What the user should know of how a file was read.
pub(crate) struct Reading {
    /// In words that follow "it was read as".
    pub description: String,
    pub warnings: Vec<String>,
}

/// One port to read from a file.
struct Request<'a> {
    file: &'a Spooled,
    port: &'a Port,
    layout: &'a DumpLayout,
    most_words: usize,
}

/// A file or a pipe.
pub(crate) struct DumpFile(Spooled);

impl DumpFile {
    pub fn open(path: &Path) -> Result<Self> {
        Spooled::open(path).map(Self)
    }

    fn name(&self) -> &Path {
        self.0.name()
    }

    /// Gives `each` the words between each two resets, of which it keeps `most_words`.
    pub fn read(
        &self,
        port: &Port,
        layout: &DumpLayout,
        most_words: usize,
        each: &mut dyn FnMut(Dump),
    ) -> Result<Reading> {
        self.read_for(Purpose::Dump, &Request { file: &self.0, port, layout, most_words }, each)
    }

    /// Every word's fields in turn.
    pub fn read_stimulus(&self, port: &Port, layout: &DumpLayout) -> Result<(Vec<i64>, Reading)> {
        let request = Request { file: &self.0, port, layout, most_words: usize::MAX };
        let mut dumps = Vec::new();
        let reading = self.read_for(Purpose::Stimulus, &request, &mut |dump| dumps.push(dump))?;
        let mut values = Vec::new();
        for dump in &dumps {
            values.extend(dump.known_values().map_err(|error| error.within(self.name().display()))?);
        }
        Ok((values, reading))
    }

    fn read_for(&self, purpose: Purpose, request: &Request, each: &mut dyn FnMut(Dump)) -> Result<Reading> {
        let reading = if waveform_file::is_waveform(self.0.path())? {
            waveform::read(request, each)
        } else {
            table::read(request, purpose).map(|(dump, reading)| {
                each(dump);
                reading
            })
        };
        reading.map_err(|error| error.within(self.name().display()))
    }
}
