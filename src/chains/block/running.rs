//! A block that keeps its state from call to call.

use super::{Block, record};
use crate::blocks::common::{Context, Direction, Inputs, Runner, Streams};
use crate::error::Result;

/// A [`Block`] after a reset, which takes its inputs piece by piece. For the synchroniser, whose ports
/// [stream](crate::Port::streams), the pieces may have any length, and how they are cut changes no word.
///
/// ```
/// use blindrx::{Block, Config};
///
/// let config = Config::from_link("packet-64")?.with(&["receiver.sync=fixed"])?;
/// let mut synchroniser = Block::new(&config, "synchroniser")?.start();
/// let silence = [0; 2 * 500];
/// assert!(synchroniser.push(&[("adc", &silence)])?["guess"].is_empty());
/// # Ok::<(), blindrx::Error>(())
/// ```
#[non_exhaustive]
pub struct RunningBlock {
    block: Block,
    runner: Runner,
    context: Context,
}

impl Block {
    /// The block as it is after a reset.
    pub fn start(&self) -> RunningBlock {
        let mut context = self.context();
        let runner = self.kind.runner(&self.settings, &mut context.quantizer);
        RunningBlock { block: self.clone(), runner, context }
    }
}

impl RunningBlock {
    /// The outputs that these further inputs bring, and the words of the block's probes.
    ///
    /// # Errors
    /// As for [`Block::run`]. None of the words is then taken.
    pub fn push(&mut self, inputs: &[(&str, &[i64])]) -> Result<Streams> {
        let ports = &self.block.ports;
        let outputs = ports.iter().filter(|port| port.direction() != Direction::Input).cloned();
        Ok(record(&mut self.runner, &Inputs::check(ports, inputs)?, outputs, &mut self.context))
    }
}
