//! Golden vectors: stimulus and response for each block, with the parameters and ROMs.

mod check;
mod corners;
pub(crate) mod diff;
mod dump;
pub(crate) mod explain;
mod grade;
mod manifest;
mod moved;
pub(crate) mod package;
pub(crate) mod parameters;
mod review;
pub(crate) mod roms;
mod set;
mod spans;
pub(crate) mod stimulus;
pub(crate) mod stream;
mod word;
mod write;

use rayon::prelude::*;

use crate::blocks::common::{Algorithm, Port, Streams, Words};
use crate::chains::block::{Block, BlockKind, receiver_inputs};
use crate::chains::receiver::{Model, Receiver};
use crate::config::Settings;
use crate::error::Result;
use crate::experiment::Progress;
use crate::experiment::tally::differing_bits;
use crate::number::Signal;
pub(crate) use check::{Checked, check};
pub(crate) use corners::CORNERS;
pub(crate) use dump::{DumpFile, DumpLayout, Reading};
pub(crate) use grade::{Grade, grade};
pub(crate) use manifest::{Driven, Manifest, Recipe, Stimulus};
use manifest::{FileEntry, FrameEntry};
use package::Owner;
pub(crate) use review::Review;
pub use set::VectorSet;
use stimulus::{Excitation, Excitations, Feed};
pub(crate) use write::{claim, write};

const MANIFEST: &str = "manifest.json";

/// The files of a set, in signal order, ready to be written or compared.
struct Layout<'a> {
    settings: &'a Settings,
    ports: Vec<Port>,
    /// The manifest's entries, without checksums: the package, the ROMs, then the ports.
    entries: Vec<FileEntry>,
    /// All of the package and of each ROM, and each port's header.
    openings: Vec<String>,
}

impl<'a> Layout<'a> {
    fn new(settings: &'a Settings, recipe: &Recipe) -> Self {
        let roms = roms::roms(settings);
        let ports = recipe.ports(settings);

        let owner =
            Owner::Set { frames: recipe.frame_count(), has_large_constants: !recipe.large_roms_in_files };
        let mut files = vec![(FileEntry::package(), package::package(settings, &roms, owner))];
        files.extend(roms.iter().map(roms::Rom::file));
        files.extend(ports.iter().map(|port| FileEntry::of_port(port, recipe)));
        let (entries, openings) = files.into_iter().unzip();
        Self { settings, ports, entries, openings }
    }

    /// Runs the model, and hands each file's text to `sink` piece by piece, in whole lines.
    fn generate(
        &self,
        feed: Feed,
        progress: &dyn Progress,
        mut sink: impl FnMut(usize, &str) -> Result<()>,
    ) -> Result<(Vec<FrameEntry>, Review)> {
        for (file, opening) in self.openings.iter().enumerate() {
            sink(file, opening)?;
        }
        let first_port = self.entries.len() - self.ports.len();
        let mut port_sink = |port: usize, text: &str| sink(first_port + port, text);
        match feed {
            Feed::Frames(excitations) => self.generate_frames(excitations, progress, &mut port_sink),
            Feed::Words(feeds) => {
                for (block, inputs) in &feeds {
                    let is_own = |port: &Port| stimulus::driver_of(port, &feeds) == *block;
                    let (places, ports): (Vec<_>, Vec<_>) =
                        self.ports.iter().cloned().enumerate().filter(|(_, port)| is_own(port)).unzip();
                    let streams = Block::of(self.settings, *block).words_of(ports, inputs)?;
                    for (place, words) in places.into_iter().zip(streams.iter()) {
                        port_sink(place, &words.hex_lines())?;
                    }
                }
                Ok(Default::default())
            }
        }
    }

    fn generate_frames(
        &self,
        mut excitations: Excitations,
        progress: &dyn Progress,
        sink: &mut dyn FnMut(usize, &str) -> Result<()>,
    ) -> Result<(Vec<FrameEntry>, Review)> {
        let mut entries = Vec::new();
        let mut review = Review::default();
        loop {
            let group =
                excitations.by_ref().take(2 * rayon::current_num_threads()).collect::<Result<Vec<_>>>()?;
            if group.is_empty() {
                return Ok((entries, review));
            }
            review.disturbances.extend(group.iter().map(|excitation| excitation.disturbances.clone()));
            let rendered: Vec<_> = group.into_par_iter().map(|excitation| self.respond(excitation)).collect();
            for Response { entry, locked, texts } in rendered {
                review.unlocked.extend((!locked).then_some(entry.index));
                for (port, text) in texts.iter().enumerate() {
                    sink(port, text)?;
                }
                entries.push(entry);
                progress.advance(1);
            }
        }
    }

    fn respond(
        &self,
        Excitation { index, snr_db, corner, frame, payload, clipped, place, .. }: Excitation,
    ) -> Response {
        let mut receiver = Receiver::of(self.settings, Model::Fixed, Algorithm::PhaseAware);
        let (mut decoded, trace) = receiver.traced(&frame);
        receiver.judge_lock(&frame, &mut decoded);
        decoded.overflows[Signal::Adc] += clipped;
        let phase = decoded.phase.unwrap_or_default();
        let entry = FrameEntry {
            index,
            snr_db,
            corner: corner.map(str::to_owned),
            place,
            rotation: phase.rotation,
            resolved: phase.resolved,
            crc_ok: self.settings.has_packets().then_some(decoded.locked),
            bit_errors: payload.map(|payload| differing_bits(&payload, &decoded.bits)),
            overflows: decoded
                .overflows()
                .filter(|&(_, count)| count > 0)
                .map(|(name, count)| (name.to_owned(), count))
                .collect(),
        };
        let mut streams = Streams::empty(self.ports.iter().cloned());
        if self.ports.iter().any(|port| port.is_optional) {
            let receiver = Block::of(self.settings, BlockKind::RECEIVER);
            let words = receiver.words_of(self.ports.clone(), &receiver_inputs(self.settings, &frame));
            streams = words.expect("a frame gives one run of valid words");
        } else {
            streams.extend_from(&trace);
        }
        let texts = streams.iter().map(Words::hex_lines).collect();
        Response { entry, locked: decoded.locked, texts }
    }
}

/// The model's answer to one frame.
struct Response {
    entry: FrameEntry,
    locked: bool,
    /// Each port's words.
    texts: Vec<String>,
}
