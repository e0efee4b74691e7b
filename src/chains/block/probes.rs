//! Finds the probes that a user names.

use super::BlockKind;
use crate::blocks::common::{Direction, Port};
use crate::config::Settings;
use crate::error::{Result, quoted, refuse};

/// The probes of `blocks` that `names` select, in signal order.
///
/// A name is a probe's, a signal's, a block's, or `all`. A signal that is on a port needs no probe.
pub(crate) fn probes_named(
    settings: &Settings,
    blocks: &[BlockKind],
    names: &[impl AsRef<str>],
) -> Result<Vec<Port>> {
    let ports: Vec<_> = blocks.iter().flat_map(|block| block.declared_ports(settings)).collect();
    let probes = ports.iter().filter(|port| port.direction() == Direction::Probe);
    let names = || names.iter().map(AsRef::as_ref);
    if let Some(unknown) = names().find(|name| !ports.iter().any(|port| selects(name, port))) {
        let known: Vec<_> = probes.map(Port::full_name).collect();
        if known.is_empty() {
            refuse!("there is no probe {}: every signal of these blocks is on a port", quoted(unknown));
        }
        refuse!(
            "there is no probe {} here; use all, a signal, a block, or one of {}",
            quoted(unknown),
            known.join(", ")
        );
    }
    Ok(probes.filter(|port| names().any(|name| selects(name, port))).cloned().collect())
}

fn selects(name: &str, port: &Port) -> bool {
    let carries_it =
        port.fields().iter().any(|field| field.signal.is_some_and(|signal| signal.name() == name));
    name == "all" || name == port.block() || port.is_called(name) || carries_it
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::chains::block::Block;
    use crate::config::{Config, random_settings};
    use crate::link::Transmitter;

    #[test]
    fn every_signal_is_on_a_port_or_a_probe_whose_words_are_whole_and_in_range() {
        for seed in 0..40 {
            let config = Config(random_settings(seed, 64));
            let inputs = Transmitter::new(&config).frame(seed, 0, 9.0).unwrap().input_words(&config).unwrap();
            let receiver = Block::new(&config, "receiver").unwrap();
            let trace = receiver.with_probes(&["all"]).unwrap().trace(&inputs.as_inputs()).unwrap();

            let decodes = trace["bcjr.bits"].len() / config.sizes().payload_bits;
            let mut signals = BTreeSet::new();
            for words in trace.iter() {
                let port = words.port();
                assert_eq!(
                    words.len(),
                    port.packets_after(decodes) * port.packet_words(),
                    "{seed} {}",
                    port.full_name()
                );
                port.check(words.values()).unwrap();
                signals.extend(port.fields().iter().filter_map(|field| field.signal));
            }
            assert!(signals.into_iter().eq(config.0.signals()), "{seed}");
            let plain = receiver.trace(&inputs.as_inputs()).unwrap();
            assert!(trace.iter().filter(|words| !words.port().is_optional).eq(plain.iter()), "{seed}");
        }
    }

    #[test]
    fn a_name_is_a_probe_a_signal_or_a_block() {
        let settings = Settings::default();
        let blocks: Vec<_> = BlockKind::of(&settings).collect();
        let named = |name| {
            probes_named(&settings, &blocks, &[name])
                .map(|found| found.iter().map(Port::full_name).collect::<Vec<_>>().join(" "))
        };
        assert_eq!(named("update").unwrap(), "estimator.update");
        assert_eq!(named("metric").unwrap(), "phase_select.alpha bcjr.alpha bcjr.beta");
        assert_eq!(named("bcjr").unwrap(), "bcjr.alpha bcjr.beta");
        assert_eq!(named("llr").unwrap(), "");
        assert!(named("walk_tap").unwrap_err().to_string().contains("demod.stage8, estimator.start"));
    }
}
