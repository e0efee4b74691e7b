//! Files whose samples lie in several parts, or among other channels'.

use super::binary::{chunk, format_chunk, wav};
use super::*;

fn of_channel(channel: &str) -> Layout {
    Layout { channel: Some(channel.parse().unwrap()), ..Layout::default() }
}

pub(super) fn wav_of_many_chunks(data: &[u8]) -> Vec<u8> {
    let stamped = data.chunks(100).flat_map(|part| [chunk(b"kiwi", b"stamp"), chunk(b"data", part)].concat());
    chunk(b"RIFF", &[b"WAVE".to_vec(), chunk(b"fmt ", &format_chunk(1, 2, 2)), stamped.collect()].concat())
}

pub(super) fn big_endian_wav(words: &[[i64; 2]]) -> Vec<u8> {
    let chunk = |name: &[u8], body: &[u8]| [name, &(body.len() as u32).to_be_bytes(), body].concat();
    let format = [1, 2, 0, 8000, 0, 32000, 4, 16].map(u16::to_be_bytes);
    let data = bytes_of(words, 2, |word| (word as i16).swap_bytes().into());
    chunk(b"RIFX", &[&b"WAVE"[..], &chunk(b"fmt ", format.as_flattened()), &chunk(b"data", &data)].concat())
}

/// Of 16-bit samples, with four bytes of extras.
pub(super) fn gnu_radio_segment(data: &[u8], stated_bytes: usize, is_complex: bool) -> Vec<u8> {
    let entry = |key: &str, value: &[&[u8]]| {
        [&[9, 7, 2, 0, key.len() as u8], key.as_bytes(), &value.concat()].concat()
    };
    let long = |number: usize| (number as u64).to_be_bytes();
    let entries = [
        entry("strt", &[&[11], &long(153)]),
        entry("bytes", &[&[11], &long(stated_bytes)]),
        entry("rx_rate", &[&[4], &2e6f64.to_be_bytes()]),
        entry("rx_time", &[&[12, 0, 0, 0, 2, 11], &long(0), &[4], &long(0)]),
        entry("cplx", &[&[u8::from(!is_complex)]]),
        entry("type", &[&[3, 0, 0, 0, 1]]),
        entry("size", &[&[3, 0, 0, 0, 4]]),
        entry("version", &[&[3, 0, 0, 0, 0]]),
    ];
    [&entries.concat()[..], b"\x06more", data].concat()
}

#[test]
fn every_data_chunk_of_a_wav_is_read() {
    let file = wav_of_many_chunks(&bytes_of(&words(), 2, |word| word));
    let whole = read("a.wav", &file, &Layout::default()).unwrap();
    assert_eq!((whole.samples, whole.warnings), (samples_of(&words()), String::new()));

    let cut = read("a.wav", &file[..file.len() - 40], &Layout::default()).unwrap();
    assert!(cut.samples == samples_of(&words()[..110]) && cut.warnings.contains("promises 480 bytes"));
    let joined = read("a.wav", file.repeat(2), &Layout::default()).unwrap();
    assert!(joined.warnings.contains("in no chunk"), "{}", joined.warnings);
    let stale = read("a.wav", [&file[..], b"ABCDEFGHIJKL"].concat(), &Layout::default()).unwrap();
    assert!(stale.warnings.contains("last 12 bytes are in no chunk"), "{}", stale.warnings);
    let listed = [file, chunk(b"LIST", &[&b"wavl"[..], &chunk(b"data", &[0; 8])].concat())].concat();
    assert_refused(read("a.wav", listed, &Layout::default()), "wave list");
}

#[test]
fn a_big_endian_wav_is_read() {
    for name in ["a.wav", "a.iq"] {
        assert_eq!(
            read(name, big_endian_wav(&words()), &Layout::default()).unwrap().samples,
            samples_of(&words())
        );
    }
}

#[test]
fn gnu_radios_headers_are_left_out() {
    let data = bytes_of(&words(), 2, |word| word);
    let (first, second) = data.split_at(200);
    for stated in [second.len(), 0] {
        let file = [gnu_radio_segment(first, 200, true), gnu_radio_segment(second, stated, true)].concat();
        for name in ["a.cf32", "a.dat"] {
            assert_eq!(read(name, &file, &Layout::default()).unwrap().samples, samples_of(&words()));
        }
    }
    assert_refused(read("a.dat", gnu_radio_segment(first, 200, false), &Layout::default()), "real-valued");
    assert_refused(
        read("a.dat", gnu_radio_segment(first, 40, true), &Layout::default()),
        "header at byte 193",
    );
}

#[test]
fn one_of_several_channels_is_picked() {
    let (words, data) = (words(), bytes_of(&words(), 2, |word| word));
    let second_of =
        |count: usize| samples_of(&words.iter().copied().skip(1).step_by(count).collect::<Vec<_>>());
    assert_eq!(read("a.sc16q11", &data, &of_channel("2/3")).unwrap().samples, second_of(3));
    assert_refused(read("a.ci16", &data, &of_channel("2")), "--iq-channel 2/2");

    let two_pairs = wav(&format_chunk(1, 4, 2), &data);
    assert_eq!(read("a.wav", &two_pairs, &of_channel("2")).unwrap().samples, second_of(2));
    assert_refused(read("a.wav", &two_pairs, &Layout::default()), "--iq-channel 1");
    assert_refused(read("a.wav", &two_pairs, &of_channel("3")), "2 channel(s)");
    assert_refused(read("a.wav", &two_pairs, &of_channel("1/3")), "has 2 channels");
    assert!(["0", "3/2", "1/1", "x", "1/65"].iter().all(|text| text.parse::<Channel>().is_err()));
}
