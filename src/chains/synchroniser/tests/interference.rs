//! Spurs and neighbouring channels.

use super::*;
use crate::number::phasor;

const WIDE: &str =
    "link.used_subcarriers=200 link.prefix=32 channel.kind=multipath channel.carrier_offset=1.7";

/// `frequency` is from the carrier. The link's own power is 200/256.
fn add_tone(sent: &mut Sent, frequency: f64, level_dbc: f64, phase: f64) {
    let amplitude = (200.0 / 256.0 * 10f64.powf(level_dbc / 10.0)).sqrt();
    let wave = phasors(phase, (frequency + 1.7) / 256.0);
    sent.samples.iter_mut().zip(wave).for_each(|(sample, tone)| *sample += tone * amplitude);
}

#[test]
fn a_tone_anywhere_is_cancelled_and_reported() {
    for (seed, (frequency, level_dbc)) in
        (0..).zip([(120.4, 0.0), (-103.0, 20.0), (0.0, -10.0), (27.4, -10.0), (-60.0, 10.0)])
    {
        let mut sent = send(WIDE, seed, 22.0, Extent { skip: 900, ..frames(4) });
        add_tone(&mut sent, frequency, level_dbc, 0.0);
        assert!(sent.decoded() == sent.payloads, "{frequency}");
        for frame in sent.found(5000) {
            let [spur] = frame.spurs[..] else { panic!("{frequency}: {:?}", frame.spurs) };
            assert!(
                (spur.frequency - frequency).abs() < 0.03 && (spur.level_dbc - level_dbc).abs() < 2.5,
                "{spur:?}"
            );
        }
    }
}

#[test]
fn a_neighbour_in_the_guard_band_does_not_blind_the_search() {
    // At the link's own density it hides an edge of the band, and far above that it drowns the prefixes.
    for (seed, (lowest, level_dbc)) in
        (0..).zip([(101.5, -10.0), (-128.0, -10.0), (106.0, 20.0), (-130.0, 20.0)])
    {
        let mut sent = send(WIDE, seed, 22.0, Extent { skip: 900, ..frames(4) });
        for line in 0..400 {
            let place = f64::from(line);
            add_tone(
                &mut sent,
                lowest + place * 0.06,
                level_dbc - 26.0,
                phasor(0.37 * place * place).re * 9.0,
            );
        }
        assert!(sent.decoded() == sent.payloads, "{lowest}");
    }
}

#[test]
fn a_clean_stream_has_no_spur_whatever_its_payload() {
    let links = [WIDE, RADIO, "channel.taps=[1]", &format!("{RADIO} link.symbols=60")];
    for (seed, keys) in (0..).zip(links) {
        let mut payloads = send(keys, seed, 30.0, frames(4)).payloads;
        payloads[1].fill(0);
        payloads[2].fill(1);
        let found = send_payloads(keys, seed, 30.0, frames(4), Some(&payloads)).found(5000);
        assert!(found.len() == 4 && found.iter().all(|frame| frame.spurs.is_empty()), "{keys}");
    }
}

#[test]
fn a_dc_offset_of_any_size_is_removed_on_the_papers_grid() {
    for offset in [0.05, 0.1, 0.15, 0.3] {
        let mut sent = send("channel.carrier_offset=2.3", 1, 25.0, frames(6));
        sent.samples.iter_mut().for_each(|sample| *sample += offset);
        assert!(sent.decoded() == sent.payloads, "{offset}");
    }
}
