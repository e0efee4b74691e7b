//! Choices that are allowed but likely to hurt.

use super::{ChannelConfig, ChannelKind, Gain, Init, ReceiverConfig, Search, Settings};
use crate::air::Constellation;
use crate::number::Signal;

/// Whether a warning applies, and its text.
type Candidate = (bool, String);

impl Settings {
    pub fn warnings(&self) -> Vec<String> {
        let candidates = [
            self.level_warnings(),
            self.delay_warnings(),
            self.unused_key_warnings(),
            self.decoder_warnings(),
            self.qam_warnings(),
            self.modem_warnings(),
        ];
        candidates.into_iter().flatten().filter_map(|(applies, text)| applies.then_some(text)).collect()
    }

    fn qam_warnings(&self) -> Vec<Candidate> {
        let needed = self.link.bits_per_symbol() as i32 + 2;
        vec![
            (
                self.is_qam() && self.formats[Signal::Soft].frac_bits() < needed,
                format!(
                    "formats.soft has fewer than {needed} fraction bits, which spoils QAM's noise estimate; widen it, \
                     since a preset or a printed PSK config has it too narrow"
                ),
            ),
            (
                self.is_qam() && self.link.symbols < 3,
                "a subcarrier has too few QAM cells to show its channel, so frames are lost at any SNR; raise \
                 link.symbols, or make receiver.delay_span as short as the channel allows"
                    .to_owned(),
            ),
        ]
    }

    fn level_warnings(&self) -> Vec<Candidate> {
        let Self { channel, receiver, formats, .. } = self;
        let has_no_agc = receiver.gain == Gain::Fixed;
        // A unit signal needs 3 integer bits, and each bit more holds another 6 dB.
        let int_bits = [Signal::Adc, Signal::Fft, Signal::Bin].map(|signal| formats[signal].int_bits);
        let headroom_db = 6.0 * f64::from(int_bits.into_iter().min().unwrap_or(0) - 3);
        // It also needs 7 fraction bits, and a gain with two bits to spare.
        let spare_bits = (formats[Signal::Adc].frac_bits() - 7).min(formats[Signal::Gain].int_bits - 2);
        let footroom_db = 6.0 * f64::from(spare_bits);
        vec![
            (
                has_no_agc && !self.has_level() && channel.gain_db.abs() > 3.0,
                "channel.gain_db moves the signal away from unit power, which the formats assume; \
                 set receiver.gain=auto"
                    .to_owned(),
            ),
            (
                has_no_agc && self.has_level() && channel.gain_db > headroom_db.max(3.0),
                "channel.gain_db overdrives the stages before the fixed-point front end; \
                 give formats.adc, formats.fft, formats.bin and formats.power more int_bits"
                    .to_owned(),
            ),
            (
                has_no_agc && self.has_level() && -channel.gain_db > footroom_db.max(3.0),
                "channel.gain_db leaves the signal too weak for the fixed-point front end; give formats.adc, \
                 formats.fft, formats.bin and formats.power more width, and formats.gain more int_bits"
                    .to_owned(),
            ),
            (
                self.has_level() && formats[Signal::Adc].int_bits <= 3,
                "formats.adc has no room above unit power, so receiver.front_end=fixed can only raise a weak \
                 signal; give formats.adc and formats.fft more int_bits"
                    .to_owned(),
            ),
            (
                self.has_level() && receiver.noise_error_db != 0.0,
                "receiver.noise_error_db has no effect, since receiver.front_end=fixed finds σ² itself"
                    .to_owned(),
            ),
        ]
    }

    fn delay_warnings(&self) -> Vec<Candidate> {
        let Self { link, channel, receiver, .. } = self;
        let delay = channel.longest_delay();
        let taps = delay.ceil() as usize + 1;
        let is_fractional = channel.kind == ChannelKind::Multipath && delay > 0.0;
        let beyond_the_prefix = (
            taps - 1 > link.prefix,
            format!(
                "the channel's {taps} taps are longer than the cyclic prefix of {} allows, so OFDM symbols interfere; \
                 set link.prefix to {} or more",
                link.prefix,
                taps - 1
            ),
        );
        let beyond_the_estimator = match receiver.delay_span {
            Some(span) => (
                delay > span,
                format!(
                    "the channel's delays reach {delay} samples but the receiver allows {span}; \
                     set receiver.delay_span={delay} or more"
                ),
            ),
            None if is_fractional => (
                true,
                format!(
                    "the channel's paths fall between samples, which receiver.taps cannot follow; \
                     set receiver.delay_span={delay} or more"
                ),
            ),
            None => (
                taps > receiver.taps,
                format!(
                    "the channel has {taps} taps but the receiver estimates {}; set receiver.taps={taps}",
                    receiver.taps
                ),
            ),
        };
        let poor_init = (
            receiver.delay_span.is_some() && receiver.init == Init::Paper,
            "with a span of delays, the paper's initialisation misconverges on most channels; set receiver.init=walk"
                .to_owned(),
        );
        vec![beyond_the_prefix, beyond_the_estimator, poor_init]
    }

    fn unused_key_warnings(&self) -> Vec<Candidate> {
        let Self { channel, receiver, .. } = self;
        let unset = ChannelConfig::default();
        let kind = if channel.kind == ChannelKind::Rayleigh { "Rayleigh" } else { "multipath" };
        vec![
            (
                channel.kind == ChannelKind::Fixed
                    && channel.length != unset.length
                    && channel.length != channel.taps.len(),
                "channel.length has no effect on a fixed channel; set channel.kind=rayleigh".to_owned(),
            ),
            (
                channel.kind != ChannelKind::Fixed && channel.taps != unset.taps,
                format!("channel.taps has no effect on a {kind} channel; set channel.length"),
            ),
            (
                channel.kind != ChannelKind::Multipath && channel.delay_spread != unset.delay_spread,
                "channel.delay_spread has no effect on this channel; set channel.kind=multipath".to_owned(),
            ),
            (
                receiver.delay_span.is_some() && receiver.taps != ReceiverConfig::default().taps,
                "receiver.taps has no effect, since receiver.delay_span replaces it; set that".to_owned(),
            ),
        ]
    }

    fn decoder_warnings(&self) -> Vec<Candidate> {
        let code = self.link.code;
        let half_turn_inverts = Constellation::new(&self.link).modulation.half_turn_inverts_every_bit();
        let lossless = self.lossless_metric();
        vec![
            (
                half_turn_inverts && code.is_transparent() && self.receiver.search == Search::Trellis,
                format!(
                    "the code {code} is transparent: only a frame's ends tell 0 from 180 degrees, so phase selection \
                     often fails at low SNR; set receiver.search=checks, or use a generator of even weight, or QPSK with link.labelling=natural"
                ),
            ),
            (
                code.is_catastrophic(),
                format!(
                    "the code {code} is catastrophic: a few channel errors can cause unbounded bit errors"
                ),
            ),
            (
                self.formats[Signal::Metric].frac_bits() < lossless.frac_bits(),
                format!(
                    "formats.metric has fewer fraction bits than formats.llr, so the decoder rounds its input; \
                     width {} with int_bits {} loses nothing",
                    lossless.width, lossless.int_bits
                ),
            ),
        ]
    }
}
