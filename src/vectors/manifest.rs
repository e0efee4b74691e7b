//! `manifest.json`: how a set was made, and what each file holds.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::MANIFEST;
use super::spans::Spans;
use crate::blocks::common::{Direction, Field, Port, StepCounts, hex_header, word_width};
use crate::chains::block::{BlockKind, probes_named};
use crate::config::{Overlay, Search, Settings, within};
use crate::error::{Result, input_error, refuse};
use crate::experiment::found_frames::Place;
use crate::files::{check_version, parse_json, read_text, typed};
use crate::link::check_snr;

const FORMAT: &str = "blindrx-vectors";
/// The newest. A set has the oldest version that can describe it, so that older tools still read it.
const VERSION: u32 = 6;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stimulus {
    /// Frames from the simulated link.
    Link,
    /// ADC patterns that reach the arithmetic's corners.
    Corners,
    /// Words for each block's own ports that expose every wrong mode, width and tie-break.
    Cover,
    #[cfg_attr(feature = "cli", value(skip))]
    Recording,
    /// The user's own words.
    #[cfg_attr(feature = "cli", value(skip))]
    Input,
    /// With the modem: a stream through the synchroniser, whose guesses are the receiver's frames.
    #[cfg_attr(feature = "cli", value(skip))]
    Stream,
}

/// With the config, all that is needed to make a set again.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Recipe {
    pub seed: u64,
    pub stimulus: Stimulus,
    /// Empty for a recording, whose frames each have their own.
    pub snr_db: Vec<f64>,
    /// Each SNR runs these frames.
    pub indices: Vec<u64>,
    pub blocks: Vec<BlockKind>,
    /// For the user's own stimulus, which stays in the set's input files.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub driven: Option<Driven>,
    /// For a cover set, each of the `blocks`. For a stream, the outermost ones. Their stimulus stays in the input files too.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub covered: Vec<Driven>,
    /// Whether the package leaves out ROMs that are too large to be constants. Writing the set decides it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub large_roms_in_files: bool,
    /// The full names of the optional probes that it holds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub probes: Vec<String>,
    /// With packet framing, how many decodes each frame takes, which sets its length on most ports.
    /// They are listed under the block that was given the frames. Writing the set finds them.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub decodes: BTreeMap<String, Vec<usize>>,
    /// The packets on each port that streams, by its full name. Writing the set finds them.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub stream_packets: BTreeMap<String, usize>,
}

/// A block that was given words on its own ports, and how many runs of it they make.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Driven {
    pub block: BlockKind,
    pub runs: usize,
}

impl Recipe {
    pub const MAX_FRAMES: usize = 10_000;
    const MAX_RUNS: usize = 1_000_000;

    /// With no frames and no words yet.
    pub fn new(stimulus: Stimulus, blocks: Vec<BlockKind>) -> Self {
        Self {
            seed: 0,
            stimulus,
            snr_db: Vec::new(),
            indices: Vec::new(),
            blocks,
            driven: None,
            covered: Vec::new(),
            large_roms_in_files: false,
            probes: Vec::new(),
            decodes: BTreeMap::new(),
            stream_packets: BTreeMap::new(),
        }
    }

    /// With the optional probes that `names` select.
    pub fn with_probes(self, settings: &Settings, names: &[String]) -> Result<Self> {
        let probes = probes_named(settings, &self.blocks, names)?;
        Ok(Self {
            probes: probes.iter().filter(|port| port.is_optional).map(Port::full_name).collect(),
            ..self
        })
    }

    /// Those that have a file, in signal order.
    pub fn ports(&self, settings: &Settings) -> Vec<Port> {
        let blocks = BlockKind::of(settings).filter(|block| self.blocks.contains(block));
        let is_held = |port: &Port| !port.is_optional || self.probes.contains(&port.full_name());
        blocks.flat_map(|block| block.declared_ports(settings)).filter(is_held).collect()
    }

    /// The blocks that were given words, where the others get theirs from the receiver.
    pub fn driven_blocks(&self) -> impl Iterator<Item = Driven> {
        self.driven.into_iter().chain(self.covered.iter().copied())
    }

    /// A run of a driven block counts as a frame. Of several such blocks the last does, which is the receiver.
    pub fn frame_count(&self) -> usize {
        if let Some(driven) = self.driven_blocks().last() {
            return driven.runs;
        }
        let snrs = if self.stimulus == Stimulus::Recording { 1 } else { self.snr_db.len() };
        snrs.saturating_mul(self.indices.len())
    }

    fn own_runs(&self, block: BlockKind) -> Option<usize> {
        self.driven_blocks().find(|driven| driven.block == block).map(|driven| driven.runs)
    }

    /// How many decodes each of a port's frames takes, unless their length is fixed.
    fn decodes_on(&self, port: &Port) -> Option<&Vec<usize>> {
        let owner = BlockKind::owning(port);
        let fed = if self.own_runs(owner).is_some() { owner } else { BlockKind::RECEIVER };
        self.decodes.get(fed.name())
    }

    /// The packets of each frame on a port. A run of a driven block counts as a frame.
    fn frame_packets(&self, port: &Port) -> impl Iterator<Item = usize> {
        let (own_runs, decodes) = (self.own_runs(BlockKind::owning(port)), self.decodes_on(port));
        let streamed = self.stream_packets.get(&port.full_name()).copied();
        (0..own_runs.unwrap_or(self.frame_count())).map(move |frame| match (decodes, own_runs) {
            (Some(decodes), _) => port.packets_after(decodes[frame]),
            (None, Some(_)) => streamed.unwrap_or(port.packets_per_run()),
            (None, None) => port.packets_per_frame(),
        })
    }

    /// How many of a port's packets the set holds.
    pub fn packets(&self, port: &Port) -> usize {
        self.frame_packets(port).sum()
    }

    /// Where each frame lies among a port's words.
    pub fn frames_on(&self, port: &Port) -> Spans {
        Spans::of(self.frame_packets(port).map(|packets| packets * port.packet_words()))
    }

    /// The same for each run of the port's own block.
    pub fn runs_on(&self, port: &Port) -> Spans {
        if port.run_is_a_frame {
            return self.frames_on(port);
        }
        Spans::of(std::iter::repeat_n(port.run_words(), self.packets(port) / port.packets_per_run()))
    }

    fn version(&self, settings: &Settings) -> u32 {
        match self.stimulus {
            _ if settings.has_modem() => 6,
            _ if settings.has_packets() || settings.receiver.search == Search::Checks => 5,
            _ if !self.probes.is_empty() => 4,
            _ if self.large_roms_in_files => 3,
            Stimulus::Link | Stimulus::Corners | Stimulus::Recording => 1,
            Stimulus::Input => 2,
            Stimulus::Cover | Stimulus::Stream => 3,
        }
    }

    pub fn validate(&self) -> Result<()> {
        for (name, decodes) in &self.decodes {
            let frames = self.own_runs(BlockKind::named(name)?).unwrap_or(self.frame_count());
            if decodes.len() != frames {
                refuse!(
                    "decodes.{name} has {} entries for {frames} frames; write the set again",
                    decodes.len()
                );
            }
        }
        if self.driven.is_some() != (self.stimulus == Stimulus::Input) {
            refuse!("`driven` goes with the stimulus \"input\", and with no other; write the set again");
        }
        let is_fed = |block: &BlockKind| block.is_in_receiver() || self.own_runs(*block).is_some();
        if let Some(block) = self.blocks.iter().find(|block| !is_fed(block)) {
            refuse!("the receiver's inputs say nothing of the {}; leave it out of --blocks", block.name());
        }
        if matches!(self.stimulus, Stimulus::Cover | Stimulus::Stream) || !self.covered.is_empty() {
            return self.validate_cover();
        }
        if let Some(Driven { block, runs }) = self.driven {
            if block != BlockKind::RECEIVER && self.blocks != [block] {
                refuse!("the inputs of {0} say nothing of other blocks; give --blocks {0}", block.name());
            }
            return within("the number of runs in a set", runs, 1..=Self::MAX_RUNS);
        }
        self.snr_db.iter().try_for_each(|&snr_db| check_snr(snr_db))?;
        within("the number of frames in a set", self.frame_count(), 1..=Self::MAX_FRAMES)
    }

    fn validate_cover(&self) -> Result<()> {
        let is_driven = |block: &&BlockKind| match self.stimulus {
            Stimulus::Stream => !block.is_in_receiver() || **block == BlockKind::RECEIVER,
            stimulus => stimulus == Stimulus::Cover,
        };
        let has_each_block =
            self.covered.iter().map(|driven| &driven.block).eq(self.blocks.iter().filter(is_driven));
        let has_frames = self
            .blocks
            .iter()
            .all(|block| self.own_runs(*block).or(self.own_runs(BlockKind::RECEIVER)).is_some());
        if self.covered.is_empty() || !has_each_block || !has_frames {
            refuse!(
                "`covered` goes with the stimulus \"cover\" or \"stream\", and lists the driven `blocks`; write the set again"
            );
        }
        self.covered
            .iter()
            .try_for_each(|own| within("the number of runs in a set", own.runs, 1..=Self::MAX_RUNS))
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct FrameEntry {
    pub index: u64,
    pub snr_db: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub corner: Option<String>,
    /// For a frame that `--sync` found.
    #[serde(flatten)]
    pub place: Option<Place>,
    pub rotation: usize,
    pub resolved: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crc_ok: Option<bool>,
    /// Against the payload sent, where there is one.
    pub bit_errors: Option<u64>,
    pub overflows: BTreeMap<String, u64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    Package,
    Rom,
    Input,
    Output,
    /// A signal inside a block, for debugging; no port carries it.
    Probe,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct FileEntry {
    pub name: String,
    pub role: Role,
    pub block: Option<BlockKind>,
    pub signal: Option<String>,
    /// Bits in a word.
    pub width: u32,
    /// From the top bits down.
    pub fields: Vec<Field>,
    /// Words in the file.
    pub count: usize,
    /// Words from one `tlast` to the next.
    pub packet_words: usize,
    /// Where frames differ in length: the words of one that takes 1 decode, 2 decodes, and so on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub words_by_decodes: Vec<usize>,
    pub sha256: String,
}

impl FileEntry {
    pub(super) fn package() -> Self {
        Self { signal: None, ..Self::new("blindrx_pkg.sv".into(), Role::Package, "", &[], 0) }
    }

    /// The entry of a port's file, and the file's header.
    pub(super) fn of_port(port: &Port, recipe: &Recipe) -> (Self, String) {
        let role = match port.direction() {
            Direction::Input => Role::Input,
            Direction::Output => Role::Output,
            Direction::Probe => Role::Probe,
        };
        let stem = port.full_name();
        let count = recipe.packets(port) * port.packet_words();
        let entry = Self::new(format!("{stem}.hex"), role, port.name(), port.fields(), count);
        let mut words_by_decodes: Vec<_> =
            port.packets_by_decodes.iter().map(|packets| packets * port.packet_words()).collect();
        if recipe.decodes_on(port).is_none() || words_by_decodes.first() == words_by_decodes.last() {
            words_by_decodes.clear();
        }
        let block = Some(BlockKind::owning(port));
        let entry = Self { block, packet_words: port.packet_words(), words_by_decodes, ..entry };
        (entry, hex_header(&stem, port.fields(), count))
    }

    pub(super) fn new(name: String, role: Role, signal: &str, fields: &[Field], count: usize) -> Self {
        Self {
            name,
            role,
            block: None,
            signal: Some(signal.to_owned()),
            width: word_width(fields),
            fields: fields.to_vec(),
            count,
            packet_words: count,
            words_by_decodes: Vec::new(),
            sha256: String::new(),
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Manifest {
    format: String,
    version: u32,
    #[serde(flatten)]
    pub recipe: Recipe,
    #[serde(skip_deserializing)]
    pub config: Settings,
    pub frames: Vec<FrameEntry>,
    pub files: Vec<FileEntry>,
}

impl Manifest {
    pub(super) fn new(
        config: Settings,
        recipe: Recipe,
        frames: Vec<FrameEntry>,
        files: Vec<FileEntry>,
    ) -> Self {
        Self { format: FORMAT.into(), version: recipe.version(&config), recipe, config, frames, files }
    }

    pub(super) fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(MANIFEST);
        if !path.is_file() {
            refuse!(
                "{}: holds no {MANIFEST}; give a folder that `blindrx vectors --out` wrote",
                folder.display()
            );
        }
        let text = read_text(&path)?;
        let parse = || {
            let mut document = parse_json(&text)
                .map_err(|error| input_error!("{error}; restore it, or write the set again"))?;
            if document["format"] != FORMAT {
                refuse!("format is {}, not {FORMAT:?}; this is not a vector set", document["format"]);
            }
            check_version(&document, VERSION)?;
            let config = Settings::default().with([Overlay::from_value(document["config"].take())?])?;
            let manifest = Self { config, ..typed(&document)? };
            manifest.recipe.validate()?;
            let most_decodes = StepCounts::of(&manifest.config).decodes;
            for &decodes in manifest.recipe.decodes.values().flatten() {
                within("an entry of `decodes`", decodes, 1..=most_decodes)?;
            }
            let driven = manifest.recipe.driven_blocks().map(|driven| driven.block);
            for block in driven.chain(manifest.recipe.blocks.iter().copied()) {
                block.require_in(&manifest.config)?;
            }
            probes_named(&manifest.config, &manifest.recipe.blocks, &manifest.recipe.probes)?;
            Ok(manifest)
        };
        parse().map_err(|error| error.within(path.display()))
    }
}
