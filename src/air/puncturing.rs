//! Code rates above 1/2, which leave some of the encoder's bits out.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub(crate) enum CodeRate {
    #[default]
    #[serde(rename = "1/2")]
    Half,
    #[serde(rename = "2/3")]
    TwoThirds,
    #[serde(rename = "3/4")]
    ThreeQuarters,
    #[serde(rename = "5/6")]
    FiveSixths,
}

impl CodeRate {
    /// Which of A0 B0 A1 B1 … are sent, as in IEEE 802.11. It repeats.
    fn mask(self) -> &'static [u8] {
        match self {
            Self::Half => &[1, 1],
            Self::TwoThirds => &[1, 1, 1, 0],
            Self::ThreeQuarters => &[1, 1, 1, 0, 0, 1],
            Self::FiveSixths => &[1, 1, 1, 0, 0, 1, 1, 0, 0, 1],
        }
    }

    /// In trellis steps.
    pub fn period(self) -> usize {
        self.mask().len() / 2
    }

    /// The places in the codeword of the bits that its first `steps` send.
    pub fn kept_bits(self, steps: usize) -> impl Iterator<Item = usize> {
        (0..2 * steps).zip(self.mask().iter().cycle()).filter(|&(_, &kept)| kept == 1).map(|(place, _)| place)
    }

    /// The most trellis steps that send no more than `bits`.
    pub fn steps_within(self, bits: usize) -> usize {
        let period = self.period();
        let sent_by = |steps: usize| self.kept_bits(steps).count();
        let (periods, rest) = (bits / sent_by(period), bits % sent_by(period));
        periods * period + (1..period).take_while(|&steps| sent_by(steps) <= rest).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bit-stealing figures of IEEE 802.11, for its OFDM and HT PHYs.
    #[test]
    fn the_bits_sent_are_those_of_wifi() {
        let sent = |rate: CodeRate, steps| {
            let name = |place: usize| format!("{}{}", ["A", "B"][place % 2], place / 2);
            rate.kept_bits(steps).map(name).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(sent(CodeRate::TwoThirds, 6), "A0 B0 A1 A2 B2 A3 A4 B4 A5");
        assert_eq!(sent(CodeRate::ThreeQuarters, 9), "A0 B0 A1 B2 A3 B3 A4 B5 A6 B6 A7 B8");
        assert_eq!(sent(CodeRate::FiveSixths, 5), "A0 B0 A1 B2 A3 B4");
    }

    #[test]
    fn a_frame_has_the_most_steps_that_fit() {
        for rate in [CodeRate::Half, CodeRate::TwoThirds, CodeRate::ThreeQuarters, CodeRate::FiveSixths] {
            for bits in 0..40 {
                let steps = rate.steps_within(bits);
                assert!(rate.kept_bits(steps).count() <= bits && rate.kept_bits(steps + 1).count() > bits);
            }
        }
    }
}
