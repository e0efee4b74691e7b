//! `transmit --stream`, `decode --sync` and `vectors --from --sync`

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::Value;

use crate::workspace::{Workspace, number};

const LINK: &str = "--set link.subcarriers=64 --set link.used_subcarriers=52 --set link.prefix=16";
const AIR: &str = "--set channel.kind=multipath --set channel.delay_spread=3 --set channel.carrier_offset=-2.4 \
    --set channel.clock_offset_ppm=30 --snr 25 --stream";

#[test]
fn a_stream_decodes_with_sync_and_plain_decode_suggests_it() {
    let work = Workspace::new();
    work.ok(&format!("transmit {LINK} {AIR} --frames 5 --skip 300 --sample-rate 1e6 --out air"));
    assert_eq!(work.read("air.bits").lines().count(), 4);
    for model in ["float", "fixed"] {
        let (bits, remarks) =
            work.run(&format!("decode air {LINK} --sync --require-lock --model {model}"), 0);
        assert_eq!(bits, work.read("air.bits"));
        assert!(remarks.contains("frame 3: from sample 289") && remarks.contains(" Hz)"), "{remarks}");
    }
    work.says(&format!("decode air {LINK} --require-lock"), 1, &["add --sync"]);

    let report = work.json(&format!("decode air {LINK} --sync --offset 1000"));
    assert!(report["frame_count"] == 3 && report["samples"] == 3701 && report["sample_rate"] == 1e6);
    let first = &report["frames"][0];
    assert!((number(&first["first_sample"]) - 1300.0).abs() <= 4.0);
    assert!((number(&first["carrier_offset"]) + 2.4).abs() < 0.005);
    assert!((number(&first["carrier_offset_hz"]) + 37_500.0).abs() < 80.0);
}

#[test]
fn frames_come_out_of_a_pipe_while_it_is_open() {
    let work = Workspace::new();
    work.ok(&format!("transmit {LINK} {AIR} --frames 3 --lead 2000 --out air.cu8"));
    let mut command = work.command(&format!("decode - {LINK} --sync --format cu8"));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    for piece in std::fs::read(work.path("air.cu8")).unwrap().chunks(333).chain([&[0][..]]) {
        input.write_all(piece).unwrap();
    }
    let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines().take(3);
    assert_eq!(lines.map(|line| line.unwrap() + "\n").collect::<String>(), work.read("air.cu8.bits"));

    drop(input);
    let output = child.wait_with_output().unwrap();
    let remarks = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && remarks.contains("standard input: it ends in 1 byte"), "{remarks}");
    assert!(!remarks.contains("Hz"));
}

#[test]
fn a_stream_without_a_frame_says_what_it_has() {
    let work = Workspace::new();
    work.ok(&format!("transmit {LINK} {AIR} --frames 4 --out air"));
    let other_code = format!("decode air {LINK} --set link.interleaver_seed=2 --sync");
    work.says(&format!("{other_code} --require-lock"), 1, &["no frame in 3201 samples", "the interleaver"]);
    assert_eq!(work.json(&other_code)["frames"], Value::Array(Vec::new()));
    work.says("decode air --sync --require-lock", 1, &["no frame", "link.subcarriers is 64"]);
    work.says(&format!("decode air {LINK} --sync --offset 9000"), 0, &["no frame", "--offset"]);
}

#[test]
fn the_hints_name_what_the_stream_holds_instead() {
    let work = Workspace::new();
    let hint = |name: &str| work.run(&format!("decode {name} {LINK} --sync --sample-rate 1.25e6"), 0).1;
    let tone = (0..9000).flat_map(|index| <[f32; 2]>::from((0.3 * index as f32).sin_cos()));
    work.write("tone.cf32", tone.flat_map(f32::to_le_bytes).collect::<Vec<_>>());
    work.ok(&format!("transmit {LINK} --stream --frames 50 --snr -50 --out noise"));
    work.write("short.cf32", &std::fs::read(work.path("tone.cf32")).unwrap()[..8 * 960]);
    assert!(hint("tone.cf32").contains("one tone") && hint("short.cf32").contains("one tone"));
    assert!(hint("noise").contains("no cyclic prefix"));
    for text in ["tone.cf32", "noise"].map(hint) {
        assert!(
            text.contains("sample rate") && text.contains("interference") && !text.contains("OFDM"),
            "{text}"
        );
    }

    // Every fourth sample twice is a crude way to 1.25 times the rate.
    work.ok(&format!("transmit {LINK} {AIR} --frames 20 --out air.cf32"));
    let bytes = std::fs::read(work.path("air.cf32")).unwrap();
    work.write(
        "fast.cf32",
        bytes.chunks_exact(32).flat_map(|four| [four, &four[24..]].concat()).collect::<Vec<_>>(),
    );
    assert!(
        hint("fast.cf32").contains("1.250 times the link's (1.250 MS/s, for a link at about 1.000 MS/s)")
    );
}

#[test]
fn an_ambiguous_start_is_not_locked() {
    let work = Workspace::new();
    // Without an interleaver, and with zeros at each symbol's end, any ten symbols are a codeword.
    work.write("order.txt", (0..1040).map(|bit| format!("{bit}\n")).collect::<String>());
    let bit =
        |place: u32| if place % 52 < 46 && (place * place / 5).count_ones() % 2 == 1 { '1' } else { '0' };
    work.write("sent.txt", ((0..518).map(bit).collect::<String>() + "\n").repeat(3));
    let link = format!("{LINK} --set link.interleaver_table=order.txt");
    work.ok(&format!(
        "transmit {link} --stream --set channel.taps=[1] --snr 25 --skip 300 --payload sent.txt --out air"
    ));
    let (bits, notes) = work.run(&format!("decode air {link} --sync --require-lock"), 1);
    assert!(bits.starts_with("# frame 0: not locked") && notes.contains("start is ambiguous"), "{notes}");
    let frames = work.json(&format!("decode air {link} --sync"))["frames"].take();
    assert!(
        frames.as_array().unwrap().iter().all(|frame| frame["ambiguous"] == true && frame["locked"] == false)
    );
    work.says(&format!("vectors {link} --from air --sync --out set"), 2, &["ambiguous", "--offset"]);
}

#[test]
fn bad_requests_are_refused() {
    let work = Workspace::new();
    work.ok(&format!("transmit {LINK} {AIR} --out air"));
    work.says("decode - --sync", 2, &["standard input", "--format"]);
    work.says("decode - --format cu8", 2, &["--sync"]);
    work.says("decode air --sync --set link.prefix=0", 2, &["link.prefix"]);
    work.says("decode air --sample-rate 1e6", 2, &["--sync"]);
    work.says(
        &format!("decode air {LINK} --sync --out plots --plot-frame 2"),
        2,
        &["--plot-frame", "2 frame(s)"],
    );
    work.says(
        &format!("vectors {LINK} --from air --sync --only 5 --out set"),
        2,
        &["2 frame(s)", "no frame 5"],
    );
    work.says("transmit --stream --skip 5280 --out late", 2, &["--skip", "5279"]);
    for used in ["51", "0", "256"] {
        work.says(
            &format!("config --set link.used_subcarriers={used}"),
            2,
            &["link.used_subcarriers", "254"],
        );
    }
    work.says("config --set receiver.delay_span=-1", 2, &["receiver.delay_span"]);
    work.says("config --set receiver.segments=17", 2, &["receiver.segments", "16"]);
}

#[test]
fn a_set_from_a_stream_keeps_its_frames() {
    let work = Workspace::new();
    work.ok(&format!("transmit {LINK} {AIR} --frames 3 --lead 700 --out air.ci16"));
    let manifest = work.json(&format!("vectors {LINK} --from air.ci16 --sync --only 2 --out set"));
    assert!((number(&manifest["frames"][0]["first_sample"]) - 2300.0).abs() <= 4.0);
    let bits: String = work.words("set", "receiver.bits").iter().map(|word| word[0].to_string()).collect();
    assert_eq!(Some(&bits[..]), work.read("air.ci16.bits").lines().nth(2));

    std::fs::remove_file(work.path("air.ci16")).unwrap();
    work.ok("vectors --check set");
    assert_eq!(work.words("set", "estimator.cuts"), work.words("set", "phase_select.cuts"));
}

#[test]
fn the_receivers_defaults_follow_the_link() {
    let work = Workspace::new();
    let receiver = |arguments: &str| {
        let keys = &work.json(&format!("config {arguments}"))["receiver"];
        format!("{} {} {}", keys["init"], keys["segments"], keys["delay_span"])
    };
    assert_eq!(receiver(""), "\"paper\" 1 null");
    assert_eq!(receiver(LINK), "\"walk\" 5 6.0");
    work.write("own.json", r#"{"receiver": {"segments": 1, "delay_span": 4}}"#);
    assert_eq!(receiver(&format!("--config own.json {LINK}")), "\"walk\" 1 4.0");
    work.write("radio.json", r#"{"link": {"used_subcarriers": 200}}"#);
    assert_eq!(receiver("--config radio.json --set link.prefix=32"), "\"walk\" 5 12.0");
}
