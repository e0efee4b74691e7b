//! Streams in which a wrong start holds a codeword too.

use super::*;

const WIDE: &str = "link.used_subcarriers=200 link.prefix=32 channel.kind=multipath";

/// Sixteen columns within each OFDM symbol.
fn per_symbol_link(more: &str) -> String {
    let coded_bit = |sent: usize| sent / 400 * 400 + sent % 400 % 25 * 16 + sent % 400 / 25;
    let table: Vec<_> = (0..4000).map(|sent| coded_bit(sent).to_string()).collect();
    format!("{WIDE} link.interleaver_table=[{}] {more}", table.join(","))
}

#[test]
fn a_zero_padded_payload_is_cut_at_its_start_and_decodes() {
    for seed in 0..6 {
        let mut payloads = send(WIDE, seed, 30.0, frames(4)).payloads;
        payloads.iter_mut().for_each(|payload| payload[40..].fill(0));
        let sent =
            send_payloads(WIDE, seed, 30.0, Extent { skip: 100 + 450 * seed, ..frames(4) }, Some(&payloads));
        assert!(sent.decoded() == payloads[1..], "{seed}");
    }
}

#[test]
fn the_tails_tell_the_start_where_every_symbol_is_interleaved_alike() {
    for (code, seed) in ["5,7", "133,171"].into_iter().flat_map(|code| (0..3).map(move |seed| (code, seed))) {
        let keys = per_symbol_link(&format!("link.generators={code}"));
        let sent = send(&keys, seed, 25.0, Extent { skip: 700 + 900 * seed, ..frames(7) });
        assert!(sent.decoded() == sent.payloads, "{code} {seed}");
    }
}

#[test]
fn silence_on_both_sides_tells_the_start_of_a_single_frame() {
    for seed in 0..4 {
        let sent = send(&per_symbol_link(""), seed, 20.0, Extent { lead: 500 + 800 * seed, ..frames(1) });
        assert!(sent.decoded() == sent.payloads, "{seed}");
    }
}

#[test]
fn a_stream_without_a_whole_frame_locks_none() {
    for seed in 0..8 {
        let mut sent = send(&per_symbol_link(""), seed, 30.0, Extent { skip: 700, ..frames(2) });
        sent.samples.truncate(4000);
        assert!(sent.decoded().is_empty(), "{seed}");
    }
}

#[test]
fn a_start_that_nothing_tells_is_ambiguous_and_has_no_samples() {
    let mut payloads = send(WIDE, 1, 25.0, frames(13)).payloads;
    // Every symbol ends in zeros, so the encoder is in state 0 at each start.
    payloads.iter_mut().for_each(|payload| payload.chunks_mut(200).for_each(|symbol| symbol[190..].fill(0)));
    let sent =
        send_payloads(&per_symbol_link(""), 1, 25.0, Extent { skip: 300, ..frames(13) }, Some(&payloads));
    let found = sent.found(1000);
    assert!(found.len() > 5 && found.is_sorted_by_key(|frame| frame.first_sample));
    assert!(found.iter().all(|frame| frame.ambiguous && frame.samples.iter().all(|x| *x == Complex64::ZERO)));
}

#[test]
fn frames_of_zeros_keep_the_start_of_those_around_them() {
    let mut payloads = send(RADIO, 2, 25.0, frames(12)).payloads;
    [0, 1, 4, 5, 6, 7, 8, 9, 10].into_iter().for_each(|idle| payloads[idle].fill(0));
    let sent = send_payloads(RADIO, 2, 25.0, Extent { skip: 300, ..frames(12) }, Some(&payloads));
    assert!(sent.decoded() == payloads[1..]);
}

#[test]
fn a_gap_of_whole_symbols_is_noticed() {
    let mut payloads = send(WIDE, 3, 30.0, frames(6)).payloads;
    payloads.iter_mut().for_each(|payload| payload[100..].fill(0));
    let mut sent = send_payloads(WIDE, 3, 30.0, frames(6), Some(&payloads));
    sent.samples.drain(2 * 2880..2 * 2880 + 3 * 288);
    payloads.remove(2);
    let mut decoded = sent.decoded();
    decoded.retain(|payload| payloads.contains(payload) || payload[100..].contains(&1));
    assert!(decoded == payloads);
}

/// Nothing but zeros after so many bits.
fn padded(keys: &str, seed: u64, count: u64, data_bits: usize) -> Sent {
    let mut payloads = send(keys, seed, 25.0, frames(count)).payloads;
    payloads.iter_mut().for_each(|payload| payload.iter_mut().skip(data_bits).for_each(|bit| *bit = 0));
    send_payloads(keys, seed, 25.0, frames(count), Some(&payloads))
}

#[test]
fn bursts_that_are_whole_symbols_apart_lock_only_at_their_starts() {
    for (keys, data_bits) in [(per_symbol_link(""), 2000), (WIDE.to_owned(), 60)] {
        for (seed, gaps) in [(1, [1; 8]), (2, [0, 0, 1, 0, 0, 2, 0, 1])] {
            let mut sent = padded(&keys, seed, 8, data_bits);
            let burst =
                |(frame, gap): (&[Complex64], usize)| [frame, &vec![Complex64::ZERO; 288 * gap]].concat();
            sent.samples = sent.samples.chunks(2880).zip(gaps).flat_map(burst).collect();
            let decoded = sent.decoded();
            assert!(decoded.iter().all(|bits| sent.payloads.contains(bits)), "{data_bits} {seed}");
            assert!(decoded.len() >= 7 || gaps.contains(&0), "{data_bits} {seed}: {}", decoded.len());
        }
    }
}

#[test]
fn the_search_moves_on_after_samples_are_lost() {
    for seed in 0..10 {
        let mut sent = padded(WIDE, seed, 4, 200);
        let first = 3000 + 270 * seed as usize;
        sent.samples.drain(first..first + 2700 - 251 * seed as usize);
        assert!(sent.decoded().contains(&sent.payloads[0]), "{seed}");
    }
}
