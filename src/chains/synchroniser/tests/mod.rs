mod interference;
mod packets;
mod starts;

use super::*;
use crate::blocks::common::Algorithm;
use crate::chains::frame_finder::Synchroniser;
use crate::chains::receiver::{BatchReceiver, Model};
use crate::config::Config;
use crate::link::{Extent, FrameKey, Stream};
use crate::number::phasors;

const RADIO: &str = "link.subcarriers=64 link.used_subcarriers=52 link.prefix=16 channel.kind=multipath \
    channel.length=4 channel.delay_spread=3";

struct Sent {
    settings: Settings,
    samples: Vec<Complex64>,
    payloads: Vec<Vec<u8>>,
}

fn send(keys: &str, seed: u64, snr_db: f64, extent: Extent) -> Sent {
    send_payloads(keys, seed, snr_db, extent, None)
}

fn send_payloads(keys: &str, seed: u64, snr_db: f64, extent: Extent, given: Option<&[Vec<u8>]>) -> Sent {
    let settings = Settings::of(keys);
    let mut stream = Stream::new(&settings, FrameKey { seed, index: 0, snr_db }, extent);
    let (mut samples, mut payloads) = (Vec::new(), Vec::new());
    while let Some(piece) = stream.next_piece(given) {
        samples.extend(piece.samples);
        payloads.extend(piece.payload);
    }
    assert_eq!(samples.len() as u64, stream.total_samples());
    Sent { settings, samples, payloads }
}

fn frames(count: u64) -> Extent {
    Extent { frames: count, skip: 0, lead: 0 }
}

impl Sent {
    fn found(&self, piece: usize) -> Vec<AlignedFrame> {
        let mut synchroniser = Synchroniser::new(&Config(self.settings.clone())).unwrap();
        let mut frames: Vec<_> =
            self.samples.chunks(piece).flat_map(|piece| synchroniser.push(piece).unwrap()).collect();
        frames.extend(synchroniser.finish());
        frames
    }

    /// The payloads of the frames that lock.
    fn decoded(&self) -> Vec<Vec<u8>> {
        let samples: Vec<_> = self.found(1000).into_iter().flat_map(|frame| frame.samples).collect();
        let receiver =
            BatchReceiver::new(&Config(self.settings.clone()), Model::Fixed, Algorithm::PhaseAware);
        let decoded = receiver.decode_blind(&samples).unwrap();
        decoded.into_iter().filter(|frame| frame.locked).map(|frame| frame.bits).collect()
    }
}

#[test]
fn any_start_carrier_and_clock_are_found() {
    let links = [
        RADIO.to_owned(),
        format!("{RADIO} link.order=2"),
        format!("{RADIO} link.order=8"),
        format!("{RADIO} link.symbols=40"),
        format!("{RADIO} link.symbols=2"),
        format!("{RADIO} link.prefix=64 receiver.delay_span=6"),
        "link.subcarriers=64 receiver.init=walk".to_owned(),
    ];
    for (link, seed) in links.iter().flat_map(|link| (0..4).map(move |seed| (link, seed))) {
        let carrier = [-7.9, -0.5, 2.37, 8.0][seed as usize];
        let keys =
            format!("{link} channel.carrier_offset={carrier} channel.clock_offset_ppm={}", 6.0 * carrier);
        let sent = send(&keys, seed, 28.0, Extent { skip: 97 + 311 * seed, ..frames(10) });
        assert!(sent.decoded() == sent.payloads, "{keys}");
        assert!(sent.found(1000).iter().all(|frame| (frame.carrier_offset - carrier).abs() < 0.01), "{keys}");
    }
}

#[test]
fn the_data_on_subcarrier_0_is_not_taken_for_a_dc_offset() {
    for seed in 0..4 {
        let keys = "link.subcarriers=64 link.prefix=16 receiver.init=walk";
        let sent = send(keys, seed, 40.0, Extent { skip: 80, ..frames(8) });
        assert!(sent.decoded() == sent.payloads, "{seed}");
    }
}

#[test]
fn a_single_frame_is_found_wherever_it_lies_in_the_noise() {
    for lead in (0..12).map(|place| 150 * place) {
        let mut sent =
            send(&format!("{RADIO} channel.carrier_offset=-3.2"), lead, 22.0, Extent { lead, ..frames(1) });
        let offset = Complex64::new(0.6, -0.4);
        sent.samples.iter_mut().for_each(|sample| *sample += offset);
        assert!(sent.decoded() == sent.payloads, "{lead}");
        let [frame] = &sent.found(1000)[..] else { panic!("{lead}") };
        // The span is 6 samples, and the channel's 3 may lie anywhere in it.
        assert!(
            (-7..=1).contains(&(frame.first_sample as i64 - lead as i64)),
            "{lead}: {}",
            frame.first_sample
        );
        assert!((frame.dc_offset.unwrap() - offset).norm() < 0.15, "{lead}: {:?}", frame.dc_offset);
    }
}

#[test]
fn the_clock_is_followed_through_100_samples_of_drift() {
    for ppm in [-500, 500] {
        let sent = send(&format!("{RADIO} channel.clock_offset_ppm={ppm}"), 1, 25.0, frames(251));
        assert!(sent.decoded() == sent.payloads, "{ppm}");
        let last = sent.found(1000)[250].first_sample as i64;
        assert!((last - 250 * 800 - ppm / 5).abs() <= 4, "{last}");
    }
}

#[test]
fn a_gap_loses_only_the_frames_that_it_touches() {
    for (at, length) in [(1700, 1), (1650, 80), (2000, 333), (2390, 5), (2300, 900), (1600, 800), (2390, 790)]
    {
        let mut sent = send(&format!("{RADIO} channel.carrier_offset=1.3"), 2, 25.0, frames(7));
        sent.samples.drain(at..at + length);
        let decoded = sent.decoded();
        for (index, payload) in sent.payloads.iter().enumerate() {
            let is_touched = 800 * index < at + length && at < 800 * (index + 1) + 3;
            let times = decoded.iter().filter(|own| *own == payload).count();
            assert!(times == 1 || (is_touched && times == 0), "frame {index}, gap of {length} at {at}");
        }
    }
}

#[test]
fn the_papers_start_gets_its_first_path_on_the_first_tap() {
    for taps in ["[1]", "[1,0.5]", "[0.5,0.7,0.5]"] {
        let sent = send(&format!("channel.taps={taps}"), 2, 25.0, Extent { lead: 700, ..frames(3) });
        let starts: Vec<_> = sent.found(1000).iter().map(|frame| frame.first_sample).collect();
        assert_eq!(starts, [700, 3340, 5980], "{taps}");
        // The paper's start fails on some frames of the second channel, aligned or not.
        assert!(taps == "[1,0.5]" || sent.decoded() == sent.payloads, "{taps}");
    }
}

#[test]
fn a_frame_of_many_symbols_is_found() {
    let sent = send(&format!("{RADIO} link.symbols=300"), 1, 25.0, Extent { skip: 9001, ..frames(2) });
    assert!(sent.payloads.len() == 1 && sent.decoded() == sent.payloads);
}

#[test]
fn a_payload_that_is_mostly_zeros_is_found() {
    for keys in ["link.used_subcarriers=200 link.prefix=32 channel.kind=multipath", "receiver.init=walk"] {
        let mut payloads = send(keys, 6, 25.0, frames(2)).payloads;
        payloads.iter_mut().for_each(|payload| payload[400..].fill(0));
        let sent = send_payloads(keys, 6, 25.0, Extent { lead: 1000, ..frames(2) }, Some(&payloads));
        assert!(sent.decoded() == payloads, "{keys}");
    }
}

#[test]
fn a_spoilt_frame_is_still_given() {
    let mut sent = send(RADIO, 3, 25.0, frames(5));
    let other_code = send(&format!("{RADIO} link.interleaver_seed=9"), 3, 25.0, frames(5));
    sent.samples[1600..2400].copy_from_slice(&other_code.samples[1600..2400]);
    sent.payloads.remove(2);
    assert!(sent.found(1000).len() == 5 && sent.decoded() == sent.payloads);
}

#[test]
fn the_pieces_of_a_stream_change_nothing() {
    let sent =
        send(&format!("{RADIO} channel.carrier_offset=4.4"), 4, 8.0, Extent { lead: 9000, ..frames(12) });
    let whole = sent.found(usize::MAX);
    assert!(whole.len() == 12 && sent.found(1) == whole && sent.found(777) == whole);
}

#[test]
fn other_signals_give_no_frame() {
    let tone = phasors(0.0, 0.0371).take(40_000).collect();
    let noise = send(RADIO, 5, -50.0, frames(50)).samples;
    let other_size =
        send("link.subcarriers=128 link.used_subcarriers=104 link.prefix=32", 5, 30.0, frames(25)).samples;
    let other_code = send(&format!("{RADIO} link.generators=13,17"), 5, 30.0, frames(50)).samples;
    for samples in [
        vec![],
        vec![Complex64::ZERO; 40_000],
        vec![Complex64::ONE; 40_000],
        tone,
        noise,
        other_size,
        other_code,
    ] {
        assert_eq!(Sent { settings: Settings::of(RADIO), samples, payloads: Vec::new() }.found(5000), []);
    }
}

#[test]
fn bad_input_is_refused() {
    let error = Synchroniser::new(&Config(Settings::of("link.prefix=0"))).err().unwrap();
    assert!(error.to_string().contains("link.prefix"));
    let mut synchroniser = Synchroniser::new(&Config::default()).unwrap();
    synchroniser.push(&[Complex64::ZERO; 5]).unwrap();
    let error = synchroniser.push(&[Complex64::ZERO, Complex64::new(f64::NAN, 0.0)]).unwrap_err();
    assert!(error.to_string().contains("sample 6"));
}
