//! Choices that are allowed but likely to hurt.

use super::{ChannelConfig, ChannelKind, Gain, Settings};
use crate::air::Constellation;
use crate::number::Signal;

impl Settings {
    pub fn warnings(&self) -> Vec<String> {
        let Self { link, channel, receiver, formats, .. } = self;
        let (taps, code, unset) = (channel.tap_count(), link.code, ChannelConfig::default());
        let half_turn_inverts = Constellation::new(link).modulation.half_turn_inverts_every_bit();
        let candidates = [
            (
                channel.gain_db.abs() > 3.0 && receiver.gain == Gain::Fixed,
                "channel.gain_db moves the signal away from unit power, which the formats assume; \
                 set receiver.gain=auto"
                    .to_owned(),
            ),
            (
                taps - 1 > link.prefix,
                format!(
                    "the channel's {taps} taps are longer than the prefix of {} allows, so OFDM symbols interfere; \
                     set link.prefix to {} or more",
                    link.prefix,
                    taps - 1
                ),
            ),
            (
                taps > receiver.taps,
                format!(
                    "the channel has {taps} taps but the receiver estimates {}; set receiver.taps={taps}",
                    receiver.taps
                ),
            ),
            (
                channel.kind == ChannelKind::Fixed
                    && channel.length != unset.length
                    && channel.length != taps,
                "channel.length has no effect on a fixed channel; set channel.kind=rayleigh".to_owned(),
            ),
            (
                channel.kind == ChannelKind::Rayleigh && channel.taps != unset.taps,
                "channel.taps has no effect on a Rayleigh channel; set channel.length".to_owned(),
            ),
            (
                half_turn_inverts && code.is_transparent(),
                format!(
                    "the code {code} is transparent: only a frame's ends tell 0 from 180 degrees, so phase selection \
                     often fails at low SNR; use a generator of even weight, or QPSK with link.labelling=natural"
                ),
            ),
            (
                code.is_catastrophic(),
                format!(
                    "the code {code} is catastrophic: a few channel errors can cause unbounded bit errors"
                ),
            ),
            (
                formats[Signal::Metric].frac_bits() < self.lossless_metric().frac_bits(),
                format!(
                    "formats.metric has fewer fraction bits than formats.llr, so the decoder rounds its input; \
                     width {} with int_bits {} loses nothing",
                    self.lossless_metric().width,
                    self.lossless_metric().int_bits
                ),
            ),
        ];
        candidates.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect()
    }
}
