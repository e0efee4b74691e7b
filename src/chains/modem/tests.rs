use super::*;
use crate::air::packet;
use crate::blocks::synchroniser::Sizes;
use crate::chains::block::{Block, BlockKind};
use crate::config::{Config, random_modem_settings};
use crate::link::{Channel, Extent, FrameKey, Stream, payload_of};
use crate::number::{Presence, phasors};

/// Eight states and short frames are quick.
fn settings(keys: &str) -> Settings {
    let own = format!("receiver.sync=fixed link.symbols=8 link.generators=13,15 {keys}");
    Config::from_link("packet-64").unwrap().with(&own.split_whitespace().collect::<Vec<_>>()).unwrap().0
}

#[derive(Default)]
struct Sent {
    samples: Vec<Complex64>,
    packets: Vec<Vec<u8>>,
}

fn bursts(settings: &Settings, seed: u64, snr_db: f64, frames: u64) -> Sent {
    let (mut channel, mut sent) =
        (Channel::of(settings, FrameKey { seed, index: 0, snr_db }, frames), Sent::default());
    for _ in 0..frames {
        let payload = payload_of(&settings.link, channel.next_key());
        channel.modulator.map(&payload);
        sent.samples.extend(channel.send_mapped().0);
        sent.packets.extend(packet::unframe(&payload));
    }
    sent
}

fn stream(settings: &Settings, seed: u64, extent: Extent) -> Sent {
    let (mut stream, mut sent) =
        (Stream::new(settings, FrameKey { seed, index: 0, snr_db: 18.0 }, extent), Sent::default());
    while let Some(piece) = stream.next_piece(None) {
        sent.samples.extend(piece.samples);
        sent.packets.extend(piece.payload.and_then(|payload| packet::unframe(&payload)));
    }
    sent
}

fn deliveries(settings: &Settings, model: Model, samples: &[Complex64], piece: usize) -> Vec<Delivery> {
    let (mut receiver, mut all) =
        (StreamReceiver::new(settings, model, Some(crate::simd::level()), None), Vec::new());
    for piece in samples.chunks(piece) {
        receiver.push(piece).unwrap();
        all.extend(receiver.decode());
    }
    all.extend(receiver.end());
    all
}

fn packets(settings: &Settings, samples: &[Complex64]) -> Vec<Vec<u8>> {
    let all = deliveries(settings, Model::Fixed, samples, usize::MAX);
    all.into_iter().filter_map(|delivery| delivery.decoded.packet).collect()
}

fn attempts(settings: &Settings, samples: &mut [Complex64]) -> Vec<Attempt> {
    let mut modem = Modem::new(settings, Model::Fixed, Some(crate::simd::level()));
    modem.front.push(samples);
    modem.attempts()
}

#[test]
fn both_models_deliver_each_burst_once_whatever_the_gap() {
    for (seed, gap) in [(1, 0.0), (2, 1.0), (3, 2.0), (4, 2.5), (5, 30.0)] {
        let settings = settings(&format!("stream.gap={gap}"));
        let sent = bursts(&settings, seed, 18.0, 10);
        for model in [Model::Float, Model::Fixed] {
            let found = deliveries(&settings, model, &sent.samples, 5000);
            let found: Vec<_> =
                found.into_iter().map(|delivery| delivery.decoded.packet.unwrap_or_default()).collect();
            assert!(found == sent.packets, "{gap} {model:?}");
        }
    }
}

#[test]
fn a_stream_that_is_joined_in_the_middle_gives_every_whole_frame() {
    for (seed, skip) in [(1, 0), (2, 45), (3, 160), (4, 333), (5, 639)] {
        let settings = settings("channel.carrier_offset=-3.5 channel.clock_offset_ppm=200");
        let sent = stream(&settings, seed, Extent { frames: 14, skip, lead: 0 });
        assert!(packets(&settings, &sent.samples) == sent.packets, "{skip}");
    }
}

#[test]
fn with_two_guesses_the_search_ends_within_a_frame_for_each_symbol_and_again_after_lost_samples() {
    let settings = settings("receiver.sync_guesses=2");
    let mut sent = stream(&settings, 1, Extent { frames: 50, skip: 200, lead: 0 });
    sent.samples.drain(20 * 640..20 * 640 + 190);
    let found = packets(&settings, &sent.samples);
    assert!(found.iter().all(|packet| sent.packets.contains(packet)));
    for packet in sent.packets[8 + 5..19].iter().chain(&sent.packets[20 + 7 + 8 + 5..]) {
        assert!(found.contains(packet));
    }
}

#[test]
fn a_step_of_gain_costs_a_stream_at_most_the_frame_that_has_it() {
    for gain in [0.4, 2.5] {
        let settings = settings("receiver.sync_guesses=2");
        let mut sent = stream(&settings, 2, Extent { frames: 20, skip: 0, lead: 300 });
        sent.samples[10 * 640..].iter_mut().for_each(|sample| *sample *= gain);
        assert!(packets(&settings, &sent.samples).len() >= 19, "{gain}");
    }
}

#[test]
fn nothing_comes_of_interference_and_a_burst_right_after_it_does() {
    let other_link = settings("link.interleaver_seed=2 stream.gap=0 stream.level_range_db=0");
    let interferers = [
        bursts(&other_link, 1, 20.0, 12).samples[..8000].to_vec(),
        bursts(&other_link, 1, -50.0, 12).samples.iter().map(|noise| noise / 300.0).collect(),
        phasors(0.0, 0.11).take(8000).collect(),
        vec![Complex64::ONE; 8000],
    ];
    let settings = settings("receiver.sync_guesses=2 stream.level_range_db=0");
    for (seed, interferer) in (1..).zip(interferers) {
        let burst = bursts(&settings, seed, 18.0, 1);
        assert!(packets(&settings, &[interferer, burst.samples].concat()) == burst.packets, "{seed}");
    }
}

#[test]
fn no_signal_earns_more_guesses_than_the_credit_allows() {
    // Frames of half the length have an edge for every would-be frame.
    let hostile = settings("link.symbols=4 stream.gap=1 stream.carrier_offset=0 stream.level_range_db=0");
    let settings = settings("link.symbols=9 receiver.sync_guesses=3");
    let mut samples = bursts(&hostile, 1, 20.0, 60).samples;
    let starts: Vec<_> =
        attempts(&settings, &mut samples).iter().map(|attempt| attempt.guess.start as usize).collect();
    let Sizes { guess_cost, most_credit, .. } = Sizes::of(&settings);
    assert!(starts.len() * guess_cost > samples.len() / 2, "{}", starts.len());
    for (first, start) in starts.iter().enumerate() {
        for (count, later) in (1..).zip(&starts[first..]) {
            assert!(count * guess_cost <= most_credit + later - start);
        }
    }
}

#[test]
fn neither_the_pieces_nor_the_scale_of_a_recording_matter() {
    let settings = settings("");
    let sent = bursts(&settings, 6, 7.0, 12);
    let summary = |samples: &[Complex64], piece| -> Vec<_> {
        let all = deliveries(&settings, Model::Fixed, samples, piece).into_iter();
        all.map(|own| (own.first_sample, own.carrier_offset, own.frame.samples, own.decoded.bits)).collect()
    };
    let whole = summary(&sent.samples, usize::MAX);
    assert!(whole.len() >= 11 && summary(&sent.samples, 97) == whole);
    let tiny: Vec<_> = sent.samples.iter().map(|sample| sample * 0.5_f64.powi(40)).collect();
    assert!(summary(&tiny, 1000) == whole);
}

#[test]
fn the_block_alone_makes_the_guesses_of_the_modem_and_every_signal_has_a_probe() {
    let mut guesses = 0;
    for seed in 0..12 {
        let settings = random_modem_settings(seed, 32);
        let mut samples = bursts(&settings, seed, 25.0, 9).samples;
        let attempts = attempts(&settings, &mut samples);
        let step = settings.formats[Signal::Adc].step();
        let words = |samples: &[Complex64]| -> Vec<i64> {
            samples.iter().flat_map(|sample| [(sample.re / step) as i64, (sample.im / step) as i64]).collect()
        };
        let verdicts: Vec<_> = attempts.iter().map(|attempt| i64::from(attempt.decoded.locked)).collect();
        let frames: Vec<_> = attempts.iter().flat_map(|attempt| words(&attempt.frame.samples)).collect();
        guesses += attempts.len();

        let [synchroniser, transmitter] = [BlockKind::SYNCHRONISER, BlockKind::TRANSMITTER]
            .map(|kind| Block::of(&settings, kind).with_probes(&["all"]).unwrap());
        let (mut running, mut in_pieces) = (synchroniser.start(), Vec::new());
        let pieces = words(&samples);
        for (name, piece) in pieces.chunks(62).map(|piece| ("adc", piece)).chain([("verdict", &verdicts[..])])
        {
            in_pieces.extend_from_slice(running.push(&[(name, piece)]).unwrap()["frame"].values());
        }
        assert!(in_pieces == frames, "{seed}");

        let bytes = vec![1; settings.link.packet_bytes().unwrap()];
        let traces = [
            synchroniser.trace(&[("adc", &pieces), ("verdict", &verdicts)]).unwrap(),
            transmitter.trace(&[("bytes", &bytes)]).unwrap(),
        ];
        let mut unseen: Vec<_> =
            settings.signals().filter(|signal| signal.presence() == Presence::WithModem).collect();
        for words in traces.iter().flat_map(|trace| trace.iter()) {
            words.port().check(words.values()).unwrap();
            assert_eq!(words.len() % words.port().packet_words(), 0);
            unseen.retain(|&signal| words.port().fields().iter().all(|field| field.signal != Some(signal)));
        }
        assert_eq!(unseen, []);
    }
    assert!(guesses > 60, "{guesses}");
}
