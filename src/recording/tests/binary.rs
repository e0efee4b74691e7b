//! Raw samples and WAV.

use super::*;

#[test]
fn known_bytes() {
    let cases: [(&str, &[u8], f64); 6] = [
        ("ci16_be", &[0xff, 0x01], -255.0),
        ("ci16", &[0xff, 0x01], 511.0),
        ("ci8", &[0x80], -128.0),
        ("cu8", &[0], -127.5),
        ("cf32_be", &[0xbf, 0xc0, 0, 0], -1.5),
        ("cu32_le", &[0, 0, 0, 0x80], 0.5),
    ];
    for (name, bytes, value) in cases {
        assert_eq!(name.parse::<SampleType>().unwrap().decode(bytes), value);
    }
}

#[test]
fn a_wrong_sign_is_named_with_the_option_that_mends_it() {
    let words = words();
    let small: Vec<_> = words.iter().map(|word| word.map(|part| part / 16)).collect();
    let offset_binary = |bits| Coding { offset_binary: true, ..word_bits(bits) };
    let unsigned_text: String =
        words.iter().map(|[i, q]| format!("{},{}\n", i & 0xffff, q & 0xffff)).collect();
    let cases = [
        ("a.ci16", bytes_of(&words, 2, |word| word & 0xfff), "--word-bits 12", word_bits(12), &words),
        ("a.cu8", bytes_of(&small, 1, |word| word), "--format ci8", word_bits(8), &small),
        ("a.ci8", bytes_of(&small, 1, |word| word + 128), "--format cu8", offset_binary(8), &small),
        ("a.cu16", bytes_of(&words, 2, |word| word), "--format ci16", word_bits(12), &words),
        ("a.csv", unsigned_text.into_bytes(), "--word-bits 16", word_bits(16), &words),
    ];
    for (name, bytes, option, coding, expected) in cases {
        let warnings = read(name, &bytes, &Layout::default()).unwrap().warnings;
        assert!(warnings.contains(option), "{name}: {warnings}");
        let mended = read(name, &bytes, &coded(coding)).unwrap();
        assert_eq!((mended.samples, mended.warnings), (samples_of(expected), String::new()), "{name}");
    }

    let codes = bytes_of(&words, 2, |word| word + 2048);
    assert!(
        read("a.ci16", &codes, &Layout::default())
            .unwrap()
            .suspicions
            .contains("--word-bits 12 --offset-binary")
    );
    assert_eq!(read("a.ci16", &codes, &coded(offset_binary(12))).unwrap().samples, samples_of(&words));
    assert_refused(read("a.ci16", &codes, &coded(word_bits(10))), "is not a word of 10 bits");
    assert_refused(read("a.csv", "1.5,2\n", &coded(word_bits(10))), "sample 0: 1.5 is not a word");
}

#[test]
fn a_good_file_raises_no_diagnostic() {
    let words = words();
    let files = [
        ("a.ci16", bytes_of(&words, 2, |word| word)),
        ("loud.ci16", bytes_of(&words, 2, |word| (3 * word).clamp(-2048, 2047))),
        ("a.cu8", bytes_of(&words, 1, |word| word / 16 + 128)),
        ("quiet.cu8", bytes_of(&words, 1, |word| word / 400 + 128)),
    ];
    for (name, bytes) in files {
        let outcome = read(name, bytes, &Layout::default()).unwrap();
        assert_eq!(outcome.warnings + &outcome.suspicions, "", "{name}");
    }
}

#[test]
fn a_wrong_sign_is_found_after_a_long_silence() {
    let signal = bytes_of(&words(), 2, |word| word & 0xfff).repeat(500);
    let outcome = read_frames("a.ci16", [vec![0; 4 * 20_000], signal].concat(), &Layout::default(), 1000);
    assert!(outcome.unwrap().warnings.contains("--word-bits 12"));
}

#[test]
fn the_other_byte_order_is_suspected() {
    let bytes = bytes_of(&words(), 2, |word| (word as i16).swap_bytes().into());
    assert!(read("a.ci16", bytes, &Layout::default()).unwrap().suspicions.contains("--format ci16_be"));
}

#[test]
fn i_and_q_can_be_swapped() {
    let outcome = read("a.ci8", [1, 2, 3, 4], &coded(Coding { swap_iq: true, ..Coding::default() })).unwrap();
    assert_eq!(outcome.samples, samples_of(&[[2, 1], [4, 3]]));
    assert!(outcome.reading.contains("ci8") && outcome.reading.contains("swapped"));
}

pub(super) fn chunk(name: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &vec![0; body.len() % 2]].concat()
}

pub(super) fn format_chunk(code: u16, channels: u16, bytes: u16) -> Vec<u8> {
    [code, channels, 8000, 0, 0, 0, channels * bytes, 8 * bytes]
        .into_iter()
        .flat_map(u16::to_le_bytes)
        .collect()
}

/// With a chunk of odd length before the samples, and another after them.
pub(super) fn wav(format: &[u8], data: &[u8]) -> Vec<u8> {
    let chunks =
        [chunk(b"fmt ", format), chunk(b"auxi", b"odd"), chunk(b"data", data), chunk(b"LIST", b"INFO")];
    chunk(b"RIFF", &[&b"WAVE"[..], &chunks.concat()].concat())
}

#[test]
fn wav_of_every_sample_type() {
    let words = &[[75, -128], [127, -1], [0, 3]];
    let guid_tail = b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
    type Encode = fn(i64) -> i64;
    let types: [(u16, u16, Encode); 6] = [
        (1, 1, |word| word + 128),
        (1, 2, |word| word),
        (1, 3, |word| word),
        (1, 4, |word| word),
        (3, 4, |word| (word as f32).to_bits().into()),
        (3, 8, |word| (word as f64).to_bits() as i64),
    ];
    for (code, size, encode) in types {
        let extension = [22, 8 * size, 3, 0, code].map(u16::to_le_bytes);
        let extensible = [&format_chunk(0xfffe, 2, size), extension.as_flattened(), guid_tail].concat();
        for format in [format_chunk(code, 2, size), extensible] {
            let file = wav(&format, &bytes_of(words, size.into(), encode));
            // The second is known by its first bytes.
            for name in ["a.WAV", "a.iq"] {
                let outcome = read(name, &file, &Layout::default()).unwrap();
                assert_eq!(
                    (outcome.samples, outcome.warnings),
                    (samples_of(words), String::new()),
                    "{code} {size}"
                );
            }
        }
    }
}

#[test]
fn wav_that_is_unfinished_or_not_iq() {
    let data = bytes_of(&words(), 2, |word| word);
    let whole = wav(&format_chunk(1, 2, 2), &data);
    let start = whole.len() - 12 - data.len();
    let cut = read("a.wav", &whole[..start + 40], &Layout::default()).unwrap();
    assert_eq!(cut.samples, samples_of(&words()[..10]));
    assert!(cut.warnings.contains("promises 480 bytes"));
    for length in [0, u32::MAX] {
        let file = [&whole[..start - 4], &length.to_le_bytes(), &data].concat();
        let unfinished = read("a.wav", file, &Layout::default()).unwrap();
        assert_eq!(unfinished.samples, samples_of(&words()));
        assert!(unfinished.warnings.contains("no length"));
    }
    for (format, cause) in [
        (format_chunk(1, 1, 2), "real-valued"),
        (format_chunk(1, 3, 2), "3 channels"),
        (format_chunk(7, 2, 1), "format 7"),
    ] {
        assert_refused(read("a.wav", wav(&format, &data), &Layout::default()), cause);
    }
    assert!(read("a.ci16", &whole, &Layout::default()).unwrap().warnings.contains("--format wav"));
}
