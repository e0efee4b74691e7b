//! What a receiver asks of its arithmetic.

use num_complex::Complex64;

use crate::blocks::common::{Decoded, FinalLlrs, Received, Stages, Trace};

/// A datapath that holds one frame at a time.
pub(crate) trait Datapath: Stages + Send + Sync {
    /// Demodulates a frame, and forgets the one before.
    fn load(&mut self, frame: &Received);
    fn channel(&self, estimate: &mut Vec<Complex64>);
    /// Fills in the bits, the packet, the phase and the counts.
    fn report(&self, decoded: &mut Decoded);
    /// After `report`.
    fn final_llrs(&mut self, llrs: &mut FinalLlrs);
    fn trace(&mut self) -> &mut Trace;
}
