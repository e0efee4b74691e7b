//! A vector set on disk, for reading.

use std::path::{Path, PathBuf};

use super::MANIFEST;
use super::manifest::{Manifest, Recipe};
use super::word::Bus;
use crate::blocks::common::{BusLayout, Direction, Port, Streams, Words, find_port};
use crate::chains::block::{Block, BlockKind};
use crate::config::Config;
use crate::error::{Result, refuse};
use crate::files::table::{Notation, Radix};
use crate::files::{finish_interrupted_write, numbered_lines, read_long_text};

/// A folder that `blindrx vectors` wrote.
///
/// ```no_run
/// use blindrx::{Block, VectorSet};
///
/// let set = VectorSet::open("golden/paper")?;
/// let outputs = Block::new(set.config(), "bcjr")?.run(&[("llr", set.words("bcjr.llr")?.values())])?;
/// assert_eq!(outputs["bits"], set.words("bcjr.bits")?);
/// # Ok::<(), blindrx::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct VectorSet {
    pub(super) folder: PathBuf,
    config: Config,
    ports: Vec<Port>,
    pub(super) recipe: Recipe,
}

impl VectorSet {
    /// Reads the set's manifest.
    ///
    /// # Errors
    /// If the folder holds no vector set that this release can read.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        finish_interrupted_write(folder, MANIFEST)?;
        let Manifest { config, recipe, .. } = Manifest::read(folder)?;
        let ports = recipe.ports(&config);
        Ok(Self { folder: folder.to_owned(), config: Config(config), ports, recipe })
    }

    /// The config that it was made with.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The ports that it has words for, in signal order.
    pub fn ports(&self) -> &[Port] {
        &self.ports
    }

    /// The words of a port such as `bcjr.llr`. A probe that the set has no file for is computed from its block's inputs.
    ///
    /// # Errors
    /// If the set has no such port, or its file is damaged.
    pub fn words(&self, name: &str) -> Result<Words> {
        let port = self.port(name)?;
        if self.ports.contains(&port) {
            return self.read(&port);
        }
        let block = BlockKind::owning(&port);
        Ok(Block::of(&self.config.0, block).words_of(vec![port], &self.inputs(block)?)?.0.remove(0))
    }

    /// A port that has a file goes before a probe of the same name that has none.
    fn port(&self, name: &str) -> Result<Port> {
        let mut ports = self.ports.clone();
        if !ports.iter().any(|port| port.is_called(name)) {
            ports =
                self.recipe.blocks.iter().flat_map(|block| block.declared_ports(&self.config.0)).collect();
        }
        let place = find_port(ports.iter(), name).map_err(|error| error.within(self.folder.display()))?;
        Ok(ports.swap_remove(place))
    }

    fn read(&self, port: &Port) -> Result<Words> {
        let count = self.recipe.packets(port) * port.packet_words();
        let path = self.path(port);
        let bus = Bus::new(port.fields(), BusLayout::Packed);
        let mut values = Vec::new();
        for (number, line) in numbered_lines(&read_long_text(&path)?) {
            let word = line.split("//").next().unwrap_or_default().trim();
            if !word.is_empty() && bus.read_cell(word, Notation::Word(Radix::Hex), &mut values).is_err() {
                refuse!(
                    "{}:{number}: is not a {}-bit hex word; write the set again",
                    path.display(),
                    port.width()
                );
            }
        }
        let words = Words::new(port.clone(), values.into_iter().flatten().collect());
        if words.values().len() != count * port.fields().len() {
            refuse!(
                "{}: does not have the {count} whole words that the manifest lists; write the set again",
                path.display()
            );
        }
        Ok(words)
    }

    pub(super) fn inputs(&self, block: BlockKind) -> Result<Streams> {
        let ports = self
            .ports
            .iter()
            .filter(|port| BlockKind::owning(port) == block && port.direction() == Direction::Input);
        Ok(Streams(ports.map(|port| self.read(port)).collect::<Result<_>>()?))
    }

    pub(super) fn path(&self, port: &Port) -> PathBuf {
        self.folder.join(format!("{}.hex", port.full_name()))
    }
}
