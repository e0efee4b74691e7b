//! The links whose starts are found by decoding them.

use super::*;

const PACKETS: &str = "link.framing=packet link.generators=133,171 link.symbols=12 receiver.tracking=phase";

#[test]
fn every_air_format_is_found_on_a_channel_that_moves() {
    let links = [
        ("channel.phase_noise=0.004", 16.0),
        ("link.order=2 link.code_rate=3/4 link.terminated=false", 20.0),
        ("link.order=16 link.code_rate=3/4 channel.phase_noise=0.001", 28.0),
        ("link.order=64 link.code_rate=2/3 receiver.tracking=none", 34.0),
        ("receiver.tracking=channel channel.doppler=0.002", 26.0),
        ("link.carriers=[-9,-8,-7,-6,-4,-3,-2,-1,1,2,3,4,5,7,8,9,10,11,12,13,14,15]", 22.0),
        ("link.framing=bits link.generators=5,7 link.order=16 link.code_rate=2/3", 30.0),
    ];
    for ((link, snr_db), seed) in links.into_iter().flat_map(|link| (0..2).map(move |seed| (link, seed))) {
        let carrier = [-2.6, 1.3][seed as usize];
        let offsets = format!("channel.carrier_offset={carrier} channel.clock_offset_ppm={}", 12.0 * carrier);
        let sent = send(
            &format!("{RADIO} {PACKETS} {link} {offsets}"),
            seed,
            snr_db,
            Extent { skip: 97 + 311 * seed, ..frames(6) },
        );
        assert!(sent.decoded() == sent.payloads, "{link}, seed {seed}");
    }
}

#[test]
fn each_burst_is_given_once() {
    let burst = |seed: u64| {
        send(&format!("{RADIO} {PACKETS}"), seed, 18.0, Extent { lead: 70 + 97 * seed, ..frames(1) })
    };
    let mut all = burst(0);
    for next in (1..6).map(burst) {
        all.samples.extend(next.samples);
        all.payloads.extend(next.payloads);
    }
    assert!(all.decoded() == all.payloads);
    assert_eq!(all.found(1000).len(), 6);
}
