//! The one generator of random configs, for every property test and soak.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use super::{HardwareConfig, Overlay, Settings};
use crate::number::{Format, Overflow, Presence, Rounding, Signal};

/// Keeps a frame quick to simulate, in the RTL too.
const MOST_CELLS: usize = 400;

/// A valid config with a short frame. A third take gradient steps. `max_subcarriers` is at least 16.
pub(crate) fn random_settings(seed: u64, max_subcarriers: usize) -> Settings {
    match seed % 3 {
        2 => random_gradient_settings(seed, max_subcarriers),
        _ => random_still_psk_settings(seed, max_subcarriers),
    }
}

/// With `receiver.sync=fixed`.
pub(crate) fn random_modem_settings(seed: u64, max_subcarriers: usize) -> Settings {
    let mut draw = Draw(Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(16)));
    loop {
        let settings = random_gradient_settings(draw.0.random(), max_subcarriers);
        let has_nulls = settings.link.used_subcarriers() < settings.link.fft_size;
        let keys = json!({
            "link": {"framing": "packet", "prefix": draw.pick(&[3, 4, 7, 8, 16])},
            "stream": {"gap": draw.pick(&[0.0, 0.0, 1.3, 2.0]), "carrier_offset": draw.pick(&[0.4, 1.4]), "level_range_db": 6},
            "receiver": {
                "sync": "fixed",
                "front_end": "fixed",
                "lock": "float",
                "delay_span": settings.receiver.delay_span.unwrap_or(2.0),
                "carrier_range": if has_nulls { draw.pick(&[0, 1, 4, 7]) } else { 0 },
                "sync_guesses": draw.pick(&[Some(2), Some(3), None]),
            },
            "hardware": {"frame_marker": false, "lut_multiplier_bits": draw.pick(&[0, 4, 9])},
        });
        let Ok(mut settings) = Overlay::from_value(keys).and_then(|keys| settings.with([keys])) else {
            continue;
        };
        draw.change_formats(&mut settings, &[Presence::WithModem]);
        // With less, the synchroniser seldom finds a frame, and so shows nothing.
        let [adc, dac] = [Signal::Adc, Signal::Dac].map(|signal| settings.formats[signal]);
        if adc.frac_bits() >= 3 && adc.int_bits >= 2 && dac.frac_bits() >= 0 && settings.validate().is_ok() {
            return settings;
        }
    }
}

/// With QAM, tracking or both, and often a channel that moves.
pub(crate) fn random_gradient_settings(seed: u64, max_subcarriers: usize) -> Settings {
    let mut draw = Draw(Xoshiro256PlusPlus::seed_from_u64(seed.rotate_left(32)));
    loop {
        let settings = random_still_psk_settings(draw.0.random(), max_subcarriers);
        let order = draw.pick(&[settings.link.order, settings.link.order, 16, 64]);
        let fades = settings.channel.kind == super::ChannelKind::Multipath;
        let keys = json!({
            "link": {"order": order, "labelling": if order >= 16 { json!("gray") } else { json!(settings.link.labelling) }},
            "channel": {
                "carrier_offset": draw.pick(&[0.0, 0.0, 0.01, -0.06]),
                "phase_noise": draw.pick(&[0.0, 0.002, 0.03]),
                "doppler": if fades { draw.pick(&[0.0, 0.03]) } else { 0.0 },
            },
            "receiver": {"tracking": draw.pick(&["none", "phase", "phase", "channel", "channel"])},
        });
        let Ok(mut settings) = Overlay::from_value(keys).and_then(|keys| settings.with([keys])) else {
            continue;
        };
        draw.change_formats(&mut settings, &[Presence::WithGradient, Presence::WithQam]);
        if settings.takes_gradient_steps() && settings.validate().is_ok() {
            return settings;
        }
    }
}

/// Half of them have any air format and search.
pub(crate) fn random_still_psk_settings(seed: u64, max_subcarriers: usize) -> Settings {
    let settings = random_plain_settings(seed, max_subcarriers);
    let mut draw = Draw(Xoshiro256PlusPlus::seed_from_u64(!seed));
    let half = settings.link.fft_size as i32 / 2;
    let band: Vec<_> = (-half..half).collect();
    let count = draw.0.random_range(2..band.len());
    let carriers: Vec<_> = band.sample(&mut draw.0, count).collect();
    let link = json!({
        "code_rate": draw.pick(&["1/2", "2/3", "3/4", "5/6"]),
        "terminated": draw.0.random_bool(0.6),
        "framing": draw.pick(&["bits", "packet"]),
        "carriers": draw.0.random_bool(0.3).then_some(carriers),
    });
    let has_packets = link["framing"] == "packet";
    let receiver = json!({
        "search": draw.pick(&["trellis", "checks", "checks"]),
        "retries": if has_packets { draw.pick(&[0, 1, 2, 3, 3]) } else { 0 },
    });
    let changed = Overlay::from_value(json!({"link": link, "receiver": receiver}))
        .and_then(|keys| settings.with([keys]));
    changed.ok().filter(|_| draw.0.random_bool(0.5)).unwrap_or(settings)
}

/// With the paper's air format, and the search on the trellis.
fn random_plain_settings(seed: u64, max_subcarriers: usize) -> Settings {
    let mut draw = Draw(Xoshiro256PlusPlus::seed_from_u64(seed));
    loop {
        let overlay = Overlay::from_json(&draw.keys(max_subcarriers).to_string());
        let Ok(mut settings) = overlay.and_then(|overlay| Settings::default().with([overlay])) else {
            continue;
        };
        let plain = [Presence::Always, Presence::WithWalk, Presence::WithLevel, Presence::WithLock];
        draw.change_formats(&mut settings, &plain);
        if settings.validate().is_ok() {
            draw.fold(&mut settings.hardware);
            return settings;
        }
    }
}

struct Draw(Xoshiro256PlusPlus);

impl Draw {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.0).expect("there is a choice")
    }

    /// Every section but the formats.
    fn keys(&mut self, max_subcarriers: usize) -> Value {
        let segments: usize = self.pick(&[1, 1, 1, 1, 2, 3, 5]);
        let size: usize = self.pick(if segments > 1 { &[16, 32] } else { &[16, 16, 32, 32, 64, 128, 512] });
        let size = size.min(1 << max_subcarriers.ilog2());
        let used = self.0.random_bool(0.3).then(|| 2 * self.0.random_range(1..size / 2));
        let has_span = self.0.random_bool(if used.is_some() { 0.8 } else { 0.15 });
        let has_lock = self.0.random_bool(0.3);
        let memory = self.pick(&[1, 2, 2, 2, 3, 4, 5, 6]);
        let halvings: Vec<u8> = (0..size.ilog2()).map(|_| self.pick(&[0, 1])).collect();
        let scalings =
            [json!("alternate"), json!("alternate"), json!("every-stage"), json!("none"), json!(halvings)];
        json!({
            "link": {
                "subcarriers": size,
                "used_subcarriers": used,
                "symbols": self.0.random_range(1..=(MOST_CELLS / size / segments).clamp(2, 13)),
                "prefix": self.pick(&[0, 1, 2, 5, 16]),
                "order": self.pick(&[2, 4, 4, 8]),
                "labelling": self.pick(&["gray", "gray", "natural"]),
                "generators": self.generators(memory),
                "interleaver_seed": self.0.random::<u64>(),
            },
            "channel": {"kind": self.pick(&["fixed", "fixed", "rayleigh", "multipath"]), "delay_spread": 2},
            "receiver": {
                "taps": self.pick(&[1, 2, 3, 3, 4, 5, 7, 16]),
                "delay_span": has_span.then(|| f64::from(self.0.random_range(0..20)) / 4.0),
                "init": self.pick(&["paper", "walk"]),
                "walks": self.pick(&[1, 2, 3, 5, 8]),
                "segments": segments,
                "front_end": self.pick(&["float", "float", "fixed"]),
                "lock": if has_lock { "fixed" } else { "float" },
                "initial_iterations": self.pick(&[1, 2, 3, 3, 12]),
                "turbo_iterations": self.0.random_range(1..=4),
                "em_per_turbo": self.pick(&[1, 1, 2, 3, 5]),
                "phase_threshold": if has_lock { 1000 } else { self.pick(&[1, 5, 1000]) },
                "fft_scaling": self.pick(&scalings.each_ref()),
            },
            "hardware": {
                "lanes": self.pick(&[1, 2, 3, 4, 7]),
                "tap_lanes": self.pick(&[1, 1, 2, 3, 5]),
                // Many large trellises are slow to simulate.
                "trellises": self.pick(if memory > 2 { &[1, 2] } else { &[1, 1, 2, 4, 8, 16] }),
                "fft_units": self.pick(&[1, 1, 2, 3]),
                "frames": self.pick(&[1, 1, 2, 3, 4, 8]),
                "frame_marker": self.0.random_bool(0.3),
            },
        })
    }

    fn fold(&mut self, hardware: &mut HardwareConfig) {
        hardware.states = self.pick(&[2, 2, 4, 8, 16, 64, 64]);
        hardware.checkpoint_steps = self.pick(&[None, None, Some(8), Some(16), Some(64)]);
        hardware.shared_trellis = self.0.random_bool(0.4);
        hardware.shared_multipliers = self.0.random_bool(0.5);
        hardware.check_lanes = self.pick(&[1, 2, 4, 4, 16]);
    }

    /// Half of the codes tap both ends of the register, as good codes do.
    fn generators(&mut self, memory: u32) -> [String; 2] {
        let ends: u32 = self.pick(&[0, 1 << memory | 1]);
        [1 << memory, 1].map(|least| format!("{:o}", self.0.random_range(least..2 << memory) | ends))
    }

    fn change_formats(&mut self, settings: &mut Settings, kinds: &[Presence]) {
        let spread = self.pick(&[1, 1, 2, 2, 6]);
        // Some kernels have a copy of their own for the usual modes.
        let (roundings, overflows): (&[_], &[_]) = match self.0.random_bool(0.4) {
            true => (&[Rounding::Floor, Rounding::HalfUp], &[Overflow::Saturate, Overflow::Symmetric]),
            false => (&Rounding::ALL, &Overflow::ALL),
        };
        for signal in Signal::ALL.into_iter().filter(|signal| kinds.contains(&signal.presence())) {
            let lossless = settings.lossless_metric();
            let format = &mut settings.formats[signal];
            (format.rounding, format.overflow) = (self.pick(roundings), self.pick(overflows));
            if signal == Signal::Metric {
                format.int_bits = lossless.int_bits + self.pick(&[0, 0, 1]);
                format.width = lossless.width + self.0.random_range(-1..=2);
            } else if self.0.random_bool(0.7) {
                let width = format.width + self.0.random_range(-3 * spread..=2 * spread);
                format.width = width.clamp(Format::MIN_WIDTH, Format::MAX_WIDTH);
                format.int_bits += self.0.random_range(-spread..=spread + 1);
            }
            // These clip by design, and wrapping them leaves only noise. So they seldom wrap.
            let is_clipped = [Signal::Posterior, Signal::Llr, Signal::Extrinsic].contains(&signal);
            if is_clipped && format.overflow == Overflow::Wrap && self.0.random_bool(0.5) {
                format.overflow = Overflow::Saturate;
            }
        }
    }
}
