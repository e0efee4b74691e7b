//! Runs a block alone, on raw words.

mod kind;
mod probes;
mod running;

use crate::blocks::common::{
    Context, Direction, Inputs, Port, Received, Runner, Streams, Trace, Words, find_port,
};
use crate::config::{Config, Settings};
use crate::error::Result;
use crate::number::{Probes, Quantizer, Signal};
pub(crate) use kind::BlockKind;
pub(crate) use probes::probes_named;
pub use running::RunningBlock;

/// One block of the bit-true receiver, to be driven with your own words.
///
/// A word is given as its fields, each a plain integer. Nothing carries over from one run to the next.
///
/// ```
/// use blindrx::{Block, Config};
///
/// // 16 trellis steps, each a word of two LLRs.
/// let config = Config::default().with(&["link.subcarriers=16", "link.symbols=1"])?;
/// let bcjr = Block::new(&config, "bcjr")?;
/// let llr = bcjr.port("llr")?;
/// assert_eq!((llr.packet_words(), llr.fields()[0].range()), (16, -128..=127));
///
/// // The codeword of a single 1 is 11 01 11, and a negative LLR is a one.
/// let mut llrs = [40; 32];
/// llrs[..6].copy_from_slice(&[-40, -40, 40, -40, -40, -40]);
/// let outputs = bcjr.run(&[("llr", &llrs)])?;
/// assert_eq!(outputs["bits"].values()[..4], [1, 0, 0, 0]);
/// assert_eq!(outputs["extrinsic"].len(), 16);
/// # Ok::<(), blindrx::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Block {
    settings: Settings,
    kind: BlockKind,
    ports: Vec<Port>,
}

impl Block {
    /// The names of the blocks that every config has, in signal order. The last is `receiver`, which is all
    /// the others wired together.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::names_in(&Config::default())
    }

    /// The same with `level`, `lock`, `deframer`, `transmitter` and `synchroniser`, where `config` has them.
    /// The last two are not inside `receiver`.
    pub fn names_in(config: &Config) -> impl Iterator<Item = &'static str> + use<> {
        BlockKind::of(&config.0).map(|kind| kind.name()).collect::<Vec<_>>().into_iter()
    }

    /// The block of this name, with the sizes and formats of `config`.
    ///
    /// # Errors
    /// If the config has no such block.
    pub fn new(config: &Config, name: &str) -> Result<Self> {
        Ok(Self::of(&config.0, BlockKind::named(name)?.require_in(&config.0)?))
    }

    pub(crate) fn of(settings: &Settings, kind: BlockKind) -> Self {
        Self { settings: settings.clone(), kind, ports: kind.ports(settings) }
    }

    /// A copy that also has these [probes](Block::probes).
    ///
    /// ```
    /// use blindrx::{Block, Config, Transmitter};
    ///
    /// let config = Config::default().with(&["link.subcarriers=64"])?;
    /// let words = Transmitter::new(&config).frame(1, 0, 12.0)?.input_words(&config)?;
    ///
    /// let receiver = Block::new(&config, "receiver")?.with_probes(&["update"])?;
    /// let update = &receiver.trace(&words.as_inputs())?["estimator.update"];
    /// assert_eq!(update.port().coordinates(130), [("iteration", 2), ("subcarrier", 2)]);
    /// # Ok::<(), blindrx::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Block::probes`].
    pub fn with_probes(&self, names: &[&str]) -> Result<Self> {
        let mut probes = self.probes(names)?;
        probes.extend(self.ports.iter().cloned());
        let is_wanted = |port: &Port| probes.contains(port);
        let ports = self.parts().into_iter().flat_map(|part| part.declared_ports(&self.settings));
        Ok(Self { ports: ports.filter(is_wanted).collect(), ..self.clone() })
    }

    /// The probes that `names` select. Each is a probe's name, a signal's, a block's, or `all`. For `receiver`,
    /// they may be those of any block.
    ///
    /// # Errors
    /// If a name is none of those.
    pub fn probes(&self, names: &[&str]) -> Result<Vec<Port>> {
        probes_named(&self.settings, &self.parts(), names)
    }

    /// The blocks whose words pass inside it.
    fn parts(&self) -> Vec<BlockKind> {
        if self.kind == BlockKind::RECEIVER {
            BlockKind::of_receiver(&self.settings).collect()
        } else {
            vec![self.kind]
        }
    }

    /// One of [`Block::names_in`].
    pub fn name(&self) -> &'static str {
        self.kind.name()
    }

    /// Its inputs, probes and outputs.
    pub fn ports(&self) -> &[Port] {
        &self.ports
    }

    /// One of them by name.
    ///
    /// # Errors
    /// If there is no such port.
    pub fn port(&self, name: &str) -> Result<&Port> {
        Ok(&self.ports[find_port(self.ports.iter(), name)?])
    }

    /// The outputs for any whole number of [runs](Port::packets_per_run). Each input is a port's
    /// name, and its words' fields in turn.
    ///
    /// With packet framing, the estimator's run ends at the first 1 on its input `crc`. Each of its ports then
    /// has [fewer packets](Port::packets_after).
    ///
    /// # Errors
    /// If an input is unknown or missing, has a wrong length, or has a field out of range.
    pub fn run(&self, inputs: &[(&str, &[i64])]) -> Result<Streams> {
        let outputs = self.ports.iter().filter(|port| port.direction() == Direction::Output);
        Ok(self.record(inputs, outputs.cloned(), self.context())?.0)
    }

    /// Like [`Block::run`], but gives the inputs and probes too. For `receiver`, it gives every port of
    /// every block.
    ///
    /// ```
    /// use blindrx::{Block, Config, Transmitter};
    ///
    /// let config = Config::default().with(&["link.subcarriers=64"])?;
    /// let words = Transmitter::new(&config).frame(1, 0, 12.0)?.input_words(&config)?;
    /// let (adc, inv_noise) = (words["adc"].values(), words["inv_noise"].values());
    ///
    /// let trace = Block::new(&config, "receiver")?.trace(&[("adc", adc), ("inv_noise", inv_noise)])?;
    /// assert_eq!(trace["demod.spectrum"].values(), trace["estimator.spectrum"].values());
    /// assert_eq!(trace["phase_select.evidence"].len(), 4);
    /// # Ok::<(), blindrx::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Block::run`].
    pub fn trace(&self, inputs: &[(&str, &[i64])]) -> Result<Streams> {
        let ports = self.parts().into_iter().flat_map(|part| part.ports_with(&self.settings, &self.ports));
        Ok(self.record(inputs, ports, self.context())?.0)
    }

    /// The words of any `ports` that pass inside it.
    pub(crate) fn words_of(&self, ports: Vec<Port>, inputs: &Streams) -> Result<Streams> {
        Ok(self.record(&inputs.as_inputs(), ports, self.context())?.0)
    }

    /// How many runs these inputs make.
    pub(crate) fn count_runs(&self, inputs: &[(&str, &[i64])]) -> Result<usize> {
        Ok(Inputs::check(&self.ports, inputs)?.runs)
    }

    /// Those of each run, for the blocks whose runs can end early. Otherwise none.
    pub(crate) fn count_decodes(&self, inputs: &Streams) -> Result<Vec<usize>> {
        let inputs = inputs.as_inputs();
        if self.kind == BlockKind::RECEIVER && self.settings.has_packets() {
            return Ok(self.run(&inputs)?["verdict"].rows().map(|fields| fields[1] as usize).collect());
        }
        Ok(Inputs::check(&self.ports, &inputs)?.decodes)
    }

    /// The probes and outputs of a design that quantises as `quantizer` does, and the quantiser afterwards.
    pub(crate) fn run_with(
        &self,
        inputs: &[(&str, &[i64])],
        quantizer: Quantizer,
    ) -> Result<(Streams, Quantizer)> {
        let ports = self.ports.iter().filter(|port| port.direction() != Direction::Input);
        self.record(inputs, ports.cloned(), Context::new(quantizer))
    }

    fn context(&self) -> Context {
        Context::new(Quantizer::new(self.settings.formats))
    }

    pub(crate) fn record(
        &self,
        inputs: &[(&str, &[i64])],
        ports: impl IntoIterator<Item = Port>,
        mut context: Context,
    ) -> Result<(Streams, Quantizer)> {
        let inputs = Inputs::check(&self.ports, inputs)?;
        let mut runner = self.kind.runner(&self.settings, &mut context.quantizer);
        let streams = record(&mut runner, &inputs, ports, &mut context);
        Ok((streams, context.quantizer))
    }
}

fn record(
    runner: &mut Runner,
    inputs: &Inputs,
    ports: impl IntoIterator<Item = Port>,
    context: &mut Context,
) -> Streams {
    let mut streams = Streams::empty(ports);
    let optional = streams.iter().map(Words::port).filter(|port| port.is_optional);
    context.quantizer.probes = Probes::named(optional.map(Port::full_name));
    for run in inputs.each_run() {
        context.trace = Trace::recording();
        runner(&run, context);
        for words in &mut streams.0 {
            match context.quantizer.probes.take(&words.port().full_name()) {
                Some(values) => words.extend(&values),
                None => words.extend_from(&context.trace),
            }
        }
    }
    streams
}

/// A frame that has passed the front end, as the words on the receiver's inputs.
pub(crate) fn receiver_inputs(settings: &Settings, frame: &Received) -> Streams {
    let word = |signal, value| i64::from(settings.formats[signal].quantize_real(value).0);
    let parts = frame.samples.iter().flat_map(|sample| [sample.re, sample.im]);
    let adc = parts.map(|part| word(Signal::Adc, part)).collect();
    let inv_noise = vec![word(Signal::InvNoise, 2.0 / frame.noise_variance)];
    let inputs = BlockKind::RECEIVER.inputs(settings).into_iter();
    Streams(inputs.zip([adc, inv_noise]).map(|(port, values)| Words::new(port, values)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::random_settings;
    use crate::link::Transmitter;

    #[test]
    fn each_block_alone_repeats_what_it_does_in_the_receiver() {
        for config in (0..40).map(|seed| Config(random_settings(seed, 32))) {
            let words = Transmitter::new(&config).frame(1, 0, 9.0).unwrap().input_words(&config).unwrap();
            let whole = Block::of(&config.0, BlockKind::RECEIVER).trace(&words.as_inputs()).unwrap();
            let decodes = whole["bcjr.bits"].len() / config.sizes().payload_bits;
            for kind in BlockKind::of_receiver(&config.0) {
                let seen = |port: &Port| &whole[&port.full_name()];
                let inputs = Streams(kind.inputs(&config.0).iter().map(seen).cloned().collect());
                for alone in Block::of(&config.0, kind).trace(&inputs.as_inputs()).unwrap().iter() {
                    let port = alone.port();
                    assert_eq!(
                        alone.len(),
                        port.packets_after(decodes) * port.packet_words(),
                        "{}",
                        port.full_name()
                    );
                    assert!(alone == seen(port), "{}", port.full_name());
                }
            }
        }
    }
}
