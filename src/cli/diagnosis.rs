//! What `decode` and `vectors --from` tell the user about a recording's frames.

use num_complex::Complex64;

use super::output::{note, warn};
use crate::air::LinkConfig;
use crate::chains::receiver::{Disturbances, Levels, Spur};
use crate::chains::synchroniser::clues::Clues;
use crate::config::{Init, Settings};
use crate::experiment::found_frames::Ending;
use crate::recording::Description;
use crate::report::simulate::TRY_KALMAN_INIT;

/// Over a recording's frames so far.
#[derive(Default)]
pub(super) struct DisturbanceTotals {
    dc_frames: u64,
    dc_sum: Complex64,
    spur_frames: u64,
    strongest_spur: Option<Spur>,
}

impl DisturbanceTotals {
    pub fn add(&mut self, Disturbances { dc_offset, spurs }: &Disturbances) {
        self.dc_frames += u64::from(dc_offset.is_some());
        self.dc_sum += dc_offset.unwrap_or_default();
        self.spur_frames += u64::from(!spurs.is_empty());
        let all = spurs.iter().copied().chain(self.strongest_spur);
        self.strongest_spur = all.max_by(|a, b| a.level_dbc.total_cmp(&b.level_dbc));
    }
}

/// What the messages need to know of a recording. It is a copy, since reading may consume the recording.
#[derive(Clone)]
pub(super) struct Diagnosis {
    description: Description,
    is_synchronised: bool,
    removes_disturbances: bool,
    uses_papers_init: bool,
    /// The key that bounds the channel's delays.
    delay_key: &'static str,
    link: LinkConfig,
    /// With the modem, the largest integer CFO that it tries.
    carrier_range: Option<usize>,
    /// In Hz, where the file or the user says it.
    pub sample_rate: Option<f64>,
    /// The recording's samples for each of the link's.
    pub ratio: f64,
}

impl Diagnosis {
    /// For aligned frames.
    pub fn new(description: &Description, levels: Levels, settings: &Settings) -> Self {
        Self {
            is_synchronised: false,
            removes_disturbances: levels.gain.is_none(),
            ..Self::of_stream(description, None, settings)
        }
    }

    pub fn of_stream(description: &Description, sample_rate: Option<f64>, settings: &Settings) -> Self {
        let Settings { link, receiver, .. } = settings;
        Self {
            description: description.clone(),
            is_synchronised: true,
            removes_disturbances: true,
            uses_papers_init: receiver.init == Init::Paper,
            delay_key: if receiver.delay_span.is_some() { "receiver.delay_span" } else { "receiver.taps" },
            link: link.clone(),
            carrier_range: settings.has_modem().then(|| settings.carrier_range()),
            sample_rate,
            ratio: 1.0,
        }
    }

    pub fn report_disturbances(&self, totals: &DisturbanceTotals) {
        let DisturbanceTotals { dc_frames, dc_sum, spur_frames, strongest_spur } = *totals;
        if dc_frames > 0 {
            let mean = dc_sum / dc_frames as f64;
            let digits = (2.0 - libm::log10(mean.norm()).floor()).clamp(0.0, 12.0) as usize;
            let (i, q) = (mean.re, mean.im);
            self.report(&format!(
                "{dc_frames} frame(s) have a DC offset of about ({i:.digits$}, {q:.digits$})"
            ));
        }
        if let Some(Spur { frequency, level_dbc }) = strongest_spur {
            self.report(&format!(
                "{spur_frames} frame(s) have a spur, of up to {level_dbc:.0} dBc at {} from the carrier",
                self.frequency(frequency)
            ));
        }
    }

    fn report(&self, disturbance: &str) {
        if self.removes_disturbances {
            note(&format!("note: {disturbance}, which was removed"));
        } else {
            warn(&format!(
                "{disturbance}, which stays in because --gain is given; leave that out to remove it"
            ));
        }
    }

    /// In Hz, if the sample rate is known.
    pub fn hertz(&self, subcarriers: f64) -> Option<f64> {
        self.sample_rate.map(|rate| subcarriers * rate / self.ratio / self.link.fft_size as f64)
    }

    fn frequency(&self, subcarriers: f64) -> String {
        let hertz = self.hertz(subcarriers).map_or(String::new(), |hertz| format!(" ({hertz:+.0} Hz)"));
        format!("{subcarriers:+.1} subcarriers{hertz}")
    }

    /// Gives what is known of the cause as notes, and returns the complaint itself.
    pub fn explain_unlocked(&self, unlocked: u64, total: u64) -> String {
        if unlocked == total {
            self.note_the_reading("no frame locks");
        }
        if unlocked == total && !self.is_synchronised {
            note(
                "note: unless the frames are aligned and free of a carrier frequency offset (CFO), add --sync",
            );
        }
        if self.uses_papers_init {
            note(TRY_KALMAN_INIT);
        }
        if let Some(range) = self.carrier_range {
            note(&format!(
                "note: the modem follows a CFO of up to {range}.5 subcarriers; for more, give --centre or raise \
                 receiver.carrier_range. If every frame fails, try --swap-iq"
            ));
        }
        let key = self.delay_key;
        let remedy = match self.is_synchronised {
            true => format!("look for noise or lost samples there, and check any --gain or --snr and {key}"),
            false => format!(
                "check --offset, any --gain or --snr, the code, the interleaver and {key}, and try --swap-iq"
            ),
        };
        format!("{unlocked} of {total} frame(s) are not locked, and their bits are not data; {remedy}")
    }

    /// Like `explain_unlocked`, for a stream in which no frame was found.
    pub fn explain_none_found(&self, ending: &Ending) -> String {
        self.note_the_reading("no frame is found");
        let Description { name, .. } = &self.description;
        let frame = (self.link.frame_samples() as f64 * self.ratio) as u64;
        let cause = if ending.samples < frame {
            format!(
                "that is shorter than a frame of {frame}; check link.subcarriers, link.symbols and the sample type"
            )
        } else if ending.samples - ending.skipped < frame {
            format!("--offset leaves less than a frame of {frame}; lower it")
        } else {
            self.what_it_holds(ending.clues)
        };
        format!("{name}: no frame in {} samples: {cause}", ending.samples)
    }

    fn what_it_holds(&self, Clues { repeat, tone }: Clues) -> String {
        let size = self.link.fft_size;
        match (repeat, tone) {
            (Some(lag), _) if lag == size => {
                let carrier = match self.link.used {
                    None => "that the carrier is within 8 subcarriers",
                    Some(_) => "link.used_subcarriers",
                };
                format!(
                    "OFDM symbols of this size are there, but no whole frame of this code; check {carrier}, \
                     link.prefix, link.symbols, link.order, the code, the interleaver and {}, try --swap-iq, \
                     and look for interference in the band",
                    self.delay_key
                )
            }
            (Some(lag), _) if lag.is_multiple_of(self.link.symbol_samples()) => {
                self.explain_another_lag(lag) + "; or whole symbols repeat, so scramble the payload"
            }
            (Some(lag), _) => self.explain_another_lag(lag),
            (None, Some(frequency)) => format!(
                "most of the power is one tone or narrow signal, at {}; check the link's keys, the radio's \
                 frequency and sample rate, and that interference does not overload it",
                self.frequency(frequency)
            ),
            (None, None) => {
                "no cyclic prefix stands out; check link.subcarriers, link.prefix, the radio's frequency \
                 and sample rate, and that neither noise nor interference buries the signal"
                    .into()
            }
        }
    }

    fn explain_another_lag(&self, lag: usize) -> String {
        let size = self.link.fft_size;
        let ratio = self.ratio * lag as f64 / size as f64;
        let rates = self.sample_rate.map_or(String::new(), |rate| {
            format!(" ({:.3} MS/s, for a link at about {:.3} MS/s)", rate / 1e6, rate / ratio / 1e6)
        });
        let other_size =
            if lag.is_power_of_two() { format!("; or link.subcarriers is {lag}") } else { String::new() };
        let channels = match lag / size {
            count @ 2.. if lag.is_multiple_of(size) => {
                format!(
                    "; or the file holds {count} channels in turn, so pick one with --iq-channel 1/{count}"
                )
            }
            _ => String::new(),
        };
        let is_resampled_in_vain = self.ratio != 1.0 && (ratio - 1.0).abs() < 0.02;
        let need = if is_resampled_in_vain { "no --resample" } else { "--resample" };
        format!(
            "the samples repeat after {lag}, as a cyclic prefix of this link does after {size}. So the sample rate may \
             be {ratio:.3} times the link's{rates}, and need {need}{other_size}{channels}"
        )
    }

    fn note_the_reading(&self, finding: &str) {
        let Description { name, reading, suspicions, .. } = &self.description;
        note(&format!("note: {finding}. {name} was read as {reading}"));
        suspicions.iter().for_each(|suspicion| note(&format!("note: {suspicion}")));
    }
}
