use crate::workspace::Workspace;

/// With so few cells the paper's start fails now and then, and these tests are about files.
const SMALL: &str = "--set link.subcarriers=32 --set link.symbols=6 --set receiver.init=walk";

#[test]
fn one_signal_gives_the_same_bits_in_every_format() {
    let work = Workspace::new();
    let types = "cf32_le cf32_be cf64_le cf64_be ci32_le ci32_be ci16_le ci16_be ci8 cu32_le cu16_be cu8";
    let mut names: Vec<_> =
        types.split(' ').map(|kind| (format!("{kind}.v1"), format!("--format {kind}"))).collect();
    names.extend(
        ["a.cf32", "a.ci16", "a.ci8", "a.cu8", "a.npy", "a.csv"].map(|name| (name.into(), String::new())),
    );
    for (name, flags) in names {
        work.ok(&format!("transmit {SMALL} --snr 28 --out {name} {flags}"));
        assert_eq!(work.ok(&format!("decode {SMALL} {name}")), work.read("cf32_le.v1.bits"), "{name}");
    }
    for name in ["ci8.v1.sigmf-meta", "ci8.v1.sigmf-data", "ci8.v1.sigmf-data --format ci8 --model float"] {
        assert_eq!(work.ok(&format!("decode {SMALL} {name}")), work.read("ci8.v1.bits"));
    }
}

#[test]
fn an_offset_is_skipped_and_a_partial_frame_is_reported() {
    let work = Workspace::new();
    work.ok(&format!("transmit {SMALL} --frames 40 --out a.ci16"));
    let whole = std::fs::read(work.path("a.ci16")).unwrap();
    work.write("b.ci16", [&[7; 4 * 13], &whole[..whole.len() - 41]].concat());
    let (bits, notes) = work.run(&format!("decode {SMALL} b.ci16 --offset 13"), 0);
    assert!(bits.lines().eq(work.read("a.ci16.bits").lines().take(39)));
    assert!(notes.contains("229 samples are a partial frame") && notes.contains("3 byte(s)"), "{notes}");
}

#[test]
fn unusable_recordings_name_their_cause() {
    let work = Workspace::new();
    work.ok("transmit --out a");
    let (meta, mut data) = (work.read("a.sigmf-meta"), std::fs::read(work.path("a.sigmf-data")).unwrap());
    for (old, new, cause) in [
        ("cf32_le", "rf32_le", "real-valued"),
        ("channels\": 1", "channels\": 2", "multi-channel"),
        ("cf32_le", "cf24", "cf24"),
    ] {
        work.write("a.sigmf-meta", meta.replace(old, new));
        work.says("decode a", 2, &["a.sigmf-meta", cause]);
    }
    work.write("a.sigmf-meta", &meta);
    data[0] ^= 1;
    work.write("a.sigmf-data", &data);
    work.says("decode a", 2, &["checksum"]);

    work.write("short.cf32", &data[..800]);
    work.says("decode short.cf32", 2, &["100 samples", "shorter than one frame"]);
    work.write("a.bin", &data);
    work.says("decode a.bin", 2, &["a.bin", "--format"]);
    data[8 * 3000..][..4].copy_from_slice(&f32::NAN.to_le_bytes());
    work.write("nan.cf32", &data);
    let (stdout, stderr) = work.run("decode nan.cf32 --json", 2);
    assert!(stdout.is_empty() && stderr.contains("sample 3000 is NaN"));
    work.says("decode absent.npy", 2, &["absent.npy"]);
}

#[test]
fn transmit_sends_a_users_payload_and_replaces_nothing_unasked() {
    let work = Workspace::new();
    let payload = format!("{}\n{}\n", "01".repeat(95), "1".repeat(190));
    work.write("p.txt", payload.replace('\n', "\r\n"));
    work.ok(&format!("transmit {SMALL} --payload p.txt --out a"));
    assert_eq!(work.ok(&format!("decode {SMALL} a --out plots --plot-frame 1")), payload);
    assert!(
        work.read("plots/channel.svg").contains("frame 1")
            && work.read("plots/constellation.svg").contains("<circle")
    );

    work.says("transmit --out a", 2, &["--force"]);
    work.says("transmit --out b --payload p.txt", 2, &["p.txt:1", "2558"]);
    assert_eq!(work.read("a.bits"), payload);
}

#[test]
fn a_capture_becomes_vectors_that_stand_alone() {
    let work = Workspace::new();
    work.ok(&format!("transmit {SMALL} --snr 25 --frames 3 --out a.ci16"));
    work.ok(&format!("vectors {SMALL} --from a.ci16 --only 2,0 --out set"));
    let bits: String = work.read("set/receiver.bits.hex").lines().skip(1).collect();
    assert_eq!(bits, work.read("a.ci16.bits").lines().step_by(2).collect::<String>());
    work.says(&format!("vectors {SMALL} --from a.ci16 --frames 4 --out set"), 2, &["no frame 3"]);

    // With a fixed gain, the file's own words reach the ADC.
    work.write("words.csv", "100,-3\n".repeat(240));
    work.ok(&format!("vectors {SMALL} --from words.csv --gain 0.001953125 --snr 10 --out words"));
    assert!(work.read("words/demod.adc.hex").ends_with("\n064ffd\n"));

    work.says(
        &format!("vectors {SMALL} --from words.csv --gain 1 --out loud"),
        0,
        &["240 words overflowed the ADC"],
    );
    work.ok("vectors --check loud");

    std::fs::remove_file(work.path("a.ci16")).unwrap();
    work.ok("vectors --check set");
    work.write("set/receiver.adc.hex", work.read("set/receiver.adc.hex").replacen('\n', "\n000001\n", 1));
    work.says("vectors --check set", 1, &["receiver.adc.hex"]);
}

#[test]
fn payloads_as_numpy_and_spreadsheets_save_them() {
    let work = Workspace::new();
    let payload = format!("{}\n{}\n", "01".repeat(95), "110".repeat(63) + "0");
    let as_floats = |separator: &str| {
        let row =
            |line: &str| line.chars().map(|bit| format!("{bit}.000000000000000000e+00")).collect::<Vec<_>>();
        payload.lines().map(|line| row(line).join(separator) + "\n").collect::<String>()
    };
    for text in
        [as_floats(" "), as_floats(","), as_floats("\n"), format!("# bits\r{}", payload.replace('\n', "\r"))]
    {
        work.write("p.txt", text);
        work.ok(&format!("transmit {SMALL} --payload p.txt --out a --force"));
        assert_eq!(work.read("a.bits"), payload);
    }
    let faults = [
        (format!("#DIV/0!,1,0\n{payload}"), ["p.txt:1", "#DIV/0!"]),
        (format!("{payload}#WERT!;1\n"), ["p.txt:3", "#WERT!"]),
        (payload.replacen("0101", "01O1", 1), ["'O'", "bit 3"]),
        (as_floats(" ").replacen("1.0", "0.5", 1), ["p.txt:1", "0.5"]),
        ("1\n".repeat(191), ["191 bit(s)", "190"]),
    ];
    for (text, words) in faults {
        work.write("p.txt", text);
        work.says(&format!("transmit {SMALL} --payload p.txt --out b"), 2, &words);
    }
}

#[test]
fn a_sets_adc_words_pass_through_in_every_form() {
    let work = Workspace::new();
    work.ok(&format!("vectors {SMALL} --snr 25 --out set"));
    let own = work.read("set/receiver.adc.hex");
    let parts = || own.lines().skip(1).map(|word| word.split_at(3));
    let code = |digits: &str| u16::from_str_radix(digits, 16).unwrap();
    work.write("lanes.txt", parts().map(|(i, q)| format!("0{q}0{i}\n")).collect::<String>());
    work.write(
        "held.csv",
        parts().map(|(i, q)| format!("0,0,0\n1,{:o},{:o}\n", code(q), code(i))).collect::<String>(),
    );
    let offset_binary =
        parts().flat_map(|(i, q)| [i, q]).flat_map(|digits| (code(digits) ^ 0x800).to_le_bytes());
    work.write("codes.cu16", offset_binary.collect::<Vec<_>>());
    for source in [
        "set/receiver.adc.hex",
        "lanes.txt --packing qi16 --word-bits 12",
        "held.csv --valid 1 --radix oct --word-bits 12 --swap-iq",
        "codes.cu16 --word-bits 12 --offset-binary",
    ] {
        work.ok(&format!("vectors {SMALL} --from {source} --gain 0.001953125 --out again"));
        assert_eq!(work.read("again/receiver.adc.hex"), own, "{source}");
    }
    work.says(
        &format!("decode {SMALL} lanes.txt --packing iq16 --word-bits 12"),
        0,
        &["was read as text from line 1", "16 bits of I above 16 of Q", "12-bit two's complement"],
    );
}
