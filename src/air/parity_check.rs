//! The parity checks of a code at any rate.

use super::{Code, CodeRate, LinkConfig};

/// Sets of sent bits whose XOR is 0 in every codeword. Each is the one before, moved on by a period.
#[derive(Debug, Clone)]
pub(crate) struct ParityChecks {
    /// The first check's places in the codeword, rising.
    pub bits: Vec<usize>,
    /// The coded bits in a period of the puncturing, sent or not.
    pub period: usize,
    /// How many lie wholly within the sent steps.
    pub count: usize,
}

impl ParityChecks {
    /// A check spans at most one period more than the code's memory, and a period is at most five steps.
    pub const MAX_SPAN: usize = 70;

    pub fn of(link: &LinkConfig) -> Self {
        let bits = shortest_check(link.code, link.code_rate);
        let period = 2 * link.code_rate.period();
        let room = (2 * link.sent_steps()).saturating_sub(bits[bits.len() - 1]);
        Self { bits, period, count: room.div_ceil(period) }
    }

    /// Each check's places in the codeword.
    pub fn each(&self) -> impl Iterator<Item = impl Iterator<Item = usize> + Clone> {
        (0..self.count).map(move |check| self.bits.iter().map(move |bit| check * self.period + bit))
    }
}

/// Each sent bit is an XOR of inputs. Gaussian elimination finds the first that is an XOR of earlier sent bits.
fn shortest_check(code: Code, rate: CodeRate) -> Vec<usize> {
    // A mask of inputs, and the mask of sent bits that add up to it.
    let mut rows: Vec<(u128, u128)> = Vec::new();
    for place in rate.kept_bits(ParityChecks::MAX_SPAN / 2) {
        let (mut inputs, mut sent) = ((code.generators[place % 2] as u128) << (place / 2), 1 << place);
        for &(row_inputs, row_sent) in &rows {
            if inputs >> row_inputs.ilog2() & 1 == 1 {
                (inputs, sent) = (inputs ^ row_inputs, sent ^ row_sent);
            }
        }
        if inputs == 0 {
            return (0..=place).filter(|bit| sent >> bit & 1 == 1).collect();
        }
        rows.push((inputs, sent));
    }
    unreachable!("each period sends one bit more than it takes in")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::air::SplitMix64;

    const RATES: [CodeRate; 4] =
        [CodeRate::Half, CodeRate::TwoThirds, CodeRate::ThreeQuarters, CodeRate::FiveSixths];

    fn link(generators: [usize; 2], code_rate: CodeRate) -> LinkConfig {
        LinkConfig { fft_size: 32, symbols: 3, code: Code { generators }, code_rate, ..LinkConfig::default() }
    }

    #[test]
    fn the_code_of_ieee_802_11_has_the_known_weights() {
        let weights = RATES.map(|rate| ParityChecks::of(&link([0o133, 0o171], rate)).bits.len());
        assert_eq!(weights[..3], [10, 12, 18]);
    }

    #[test]
    fn every_code_at_every_rate_passes_its_checks_on_sent_bits() {
        let mut random = SplitMix64(1);
        let codes = (1..128).flat_map(|a| (1..128).map(move |b| [a, b])).filter(|&[a, b]| a | b > 1);
        for (generators, rate) in codes.flat_map(|code| RATES.map(|rate| (code, rate))) {
            let link = LinkConfig { terminated: random.next().is_multiple_of(2), ..link(generators, rate) };
            let payload: Vec<_> = (0..link.payload_bits()).map(|_| (random.next() % 2) as u8).collect();
            let coded = link.code.encode(&payload);
            let mut is_sent = vec![false; coded.len()];
            rate.kept_bits(link.sent_steps()).for_each(|bit| is_sent[bit] = true);

            let checks = ParityChecks::of(&link);
            assert!(checks.count > 0);
            for check in checks.each() {
                assert!(check.clone().all(|bit| is_sent[bit]), "{generators:?} {rate:?}");
                assert_eq!(check.fold(0, |sum, bit| sum ^ coded[bit]), 0, "{generators:?} {rate:?}");
            }
        }
    }
}
