//! All that the rest of the program knows of a block.
//!
//! Vectors, `diff`, cover sets, the cost model, the bindings and the benches follow from it.

use super::bounds::Inventory;
use super::cost::{Design, Parts};
use super::patterns::Patterns;
use super::{Context, Parameter, Ports, Rom, RunInputs, StepCounts, Streams};
use crate::config::Settings;
use crate::error::Result;
use crate::number::Quantizer;

/// Takes one run's inputs. The context's trace gets the words of every port.
/// A block whose ports stream goes on where the last call left it.
pub(crate) type Runner = Box<dyn FnMut(&RunInputs, &mut Context) + Send>;

pub(crate) trait BlockSpec: Sync {
    /// A block has this one name in the model, its vectors, its RTL and its bench.
    fn name(&self) -> &'static str;

    /// Where a config does not have the block, the assignment that would add it.
    fn missing_setting(&self, _settings: &Settings) -> Option<&'static str> {
        None
    }

    /// Whether the block `receiver` holds it.
    fn is_in_receiver(&self) -> bool {
        true
    }

    /// Declares its inputs, probes and outputs, in signal order.
    fn ports(&self, settings: &Settings, ports: &mut Ports);

    /// How often it runs while the receiver decodes a frame in these `steps`. `None` if a run is a whole frame.
    fn runs_per_frame(&self, _settings: &Settings, _steps: StepCounts) -> Option<usize> {
        None
    }

    /// The bit-true block alone. Its constants go through `quantizer`.
    fn runner(&self, settings: &Settings, quantizer: &mut Quantizer) -> Runner;

    /// Refuses a stream on which the RTL would wait for ever. `words` has all of the block's ports.
    fn check_stream(&self, _words: &Streams) -> Result<()> {
        Ok(())
    }

    fn roms(&self, _settings: &Settings) -> Vec<Rom> {
        Vec::new()
    }

    /// The constants that its RTL reads from the package of a set or an export.
    fn parameters(&self, _settings: &Settings) -> Vec<Parameter> {
        Vec::new()
    }

    /// Counts what its RTL is made of.
    fn cost(&self, design: &Design, parts: &mut Parts);

    /// Lists its quantisations and ties, with bounds on what reaches each.
    fn bounds(&self, _inventory: &mut Inventory) {}

    /// The runs that every cover set has, whether or not a mistake calls for them.
    fn first_runs(&self, patterns: &mut Patterns) -> Vec<Streams> {
        vec![patterns.simulated(6.0), patterns.uniform()]
    }

    /// Inputs that are likely to reach the corners of its arithmetic.
    fn random_run(&self, patterns: &mut Patterns) -> Streams {
        patterns.textures()
    }

    /// Adds to a cover set's `runs` after the search, whose finds are `found`. `room` is a soft limit on their number.
    fn last_runs(
        &self,
        _patterns: &mut Patterns,
        _found: &[&Streams],
        _runs: &mut Vec<Streams>,
        _room: usize,
    ) {
    }

    /// The model's work for one run, in visits to a cell. It bounds the search for a cover set.
    fn work(&self, settings: &Settings) -> usize {
        settings.link.codeword_bits()
    }

    /// The size that its files in a cover set should keep to.
    fn cover_bytes(&self) -> usize {
        250_000
    }
}
