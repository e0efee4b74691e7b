//! Packet framing, punctured rates, listed carriers and unterminated frames.

use serde_json::{Value, json};

use crate::workspace::{Workspace, number};

/// A short frame, since 64 states are slow.
const LINK: &str = "--link packet-64 --set link.symbols=8";
const PACKET_BYTES: usize = 47;

fn message(length: usize) -> Vec<u8> {
    (0..length).map(|k| (k * k / 3) as u8).collect()
}

fn bytes(work: &Workspace, name: &str) -> Vec<u8> {
    std::fs::read(work.path(name)).unwrap()
}

#[test]
fn a_file_comes_back_through_every_air_format() {
    let work = Workspace::new();
    let sent = message(300);
    work.write("sent.bin", &sent);
    let scattered = "--set link.carriers=[9,-9,8,-8,7,-7,6,-6,5,-5,4,-4,3,-3,2,-2,1,-1,0,10,11,-12,-13] \
                     --set link.symbols=21 --set link.order=2";
    for (index, keys) in [
        "",
        "--set link.code_rate=2/3",
        "--set link.code_rate=3/4 --set link.terminated=false",
        "--set link.code_rate=5/6 --set link.order=8 --set channel.length=1",
        scattered,
    ]
    .iter()
    .enumerate()
    {
        work.ok(&format!("transmit {LINK} {keys} --snr 30 --payload sent.bin --out air --force"));
        for model in ["float", "fixed"] {
            let options = format!("--model {model} --require-lock --bytes {model}{index}");
            assert_eq!(work.ok(&format!("decode air {LINK} {keys} {options}")), work.read("air.packets"));
            let received = bytes(&work, &format!("{model}{index}"));
            let (data, padding) = received.split_at(sent.len());
            assert!(data == sent && padding.iter().all(|&byte| byte == 0), "{keys}");
        }
    }
}

#[test]
fn a_lost_packet_is_reported_and_not_delivered() {
    let work = Workspace::new();
    let sent = message(3 * PACKET_BYTES);
    work.write("sent.bin", &sent);
    work.ok(&format!("transmit {LINK} --snr 25 --payload sent.bin --out air.cf32"));
    work.ok(&format!("transmit {LINK} --snr -3 --frames 1 --out weak.cf32"));
    let (mut samples, weak) = (bytes(&work, "air.cf32"), bytes(&work, "weak.cf32"));
    samples[weak.len()..2 * weak.len()].copy_from_slice(&weak);
    work.write("air.cf32", samples);

    let (lines, said) = work.run(&format!("decode air.cf32 {LINK} --bytes got.bin"), 0);
    assert!(said.contains("2 packet(s) delivered, 1 lost") && lines.contains("# frame 1: lost"), "{said}");
    assert_eq!(bytes(&work, "got.bin"), [&sent[..PACKET_BYTES], &sent[2 * PACKET_BYTES..]].concat());
    let frames = work.json(&format!("decode air.cf32 {LINK}"))["frames"].take();
    assert_eq!((&frames[1]["crc_ok"], &frames[1]["bytes"]), (&json!(false), &Value::Null));
    assert_eq!(frames[0]["bytes"], work.read("air.cf32.packets").lines().next().unwrap());
    work.run(&format!("decode air.cf32 {LINK} --require-lock"), 1);
}

#[test]
fn cells_fill_the_carriers_in_the_order_listed() {
    let work = Workspace::new();
    let link = "--set link.subcarriers=16 --set link.symbols=4 --set link.order=2";
    let recording = |carriers: &str, table: Vec<usize>| {
        let keys = format!("--set link.carriers={carriers} --set link.interleaver_table={}", json!(table));
        work.ok(&format!("transmit {link} {keys} --out air.cf32 --force"));
        bytes(&work, "air.cf32")
    };
    let in_order = recording("[-2,1,5]", (0..12).collect());
    assert_eq!(recording("[5,-2,1]", (0..12).map(|k| k / 3 * 3 + (k + 2) % 3).collect()), in_order);
    assert_ne!(recording("[5,-2,1]", (0..12).collect()), in_order);
}

#[test]
fn sizes_follow_the_rate_and_the_tail() {
    let sizes = |link, keys: &[&str]| blindrx::Config::from_link(link).unwrap().with(keys).unwrap().sizes();
    assert_eq!(sizes("packet-256", &[]).packet_bytes, Some(245));
    assert_eq!(sizes("packet-64", &["link.code_rate=3/4"]).payload_bits, 1560 - 6);
    assert_eq!(sizes("packet-64", &["link.code_rate=2/3", "link.terminated=false"]).payload_bits, 1386);
}

#[test]
fn the_receivers_keys_follow_a_changed_link() {
    let config = Workspace::new().json("config --link packet-64 --set link.prefix=8");
    assert_eq!(number(&config["receiver"]["delay_span"]), 3.0);
}

#[test]
fn a_punctured_link_has_vectors_and_can_be_explored_on_its_recording() {
    let (work, link) = (Workspace::new(), format!("{LINK} --set link.code_rate=2/3"));
    work.ok(&format!("vectors {link} --frames 1 --out set"));
    work.ok("vectors --check set");
    let llrs = work.words("set", "deinterleaver.coded");
    assert!(llrs[1][1] == 0 && llrs[3][1] == 0 && llrs[..4].iter().any(|step| step[1] != 0));

    work.ok(&format!("transmit {link} --snr 20 --frames 4 --out air"));
    let result = work.json(&format!("compare {link} --from air.sigmf-meta"));
    assert_eq!((&result["recording"]["truth"], &result["frames"]), (&json!("payload"), &json!(4)));
}

#[test]
fn bad_input_is_refused_with_its_remedy() {
    let work = Workspace::new();
    work.ok(&format!("transmit {LINK} --out air"));
    work.write("empty", "");
    work.write("short.packets", "# a comment\n00ff\n");
    for (command, words) in [
        ("config --set link.code_rate=7/8", &["link.code_rate", "3/4"][..]),
        ("config --set link.carriers=[1,2,1]", &["link.carriers[2] repeats 1"]),
        ("config --set link.carriers=[1,128]", &["link.carriers[1] is 128", "negative"]),
        ("config --link packet-64 --set link.symbols=1 --set link.order=2", &["a byte and its CRC"]),
        ("config --link packet-64 --set receiver.lock=fixed", &["the CRC is the verdict"]),
        ("transmit --link packet-64 --payload empty --out other", &["empty: holds no packet"]),
        ("transmit --link packet-64 --payload short.packets --out other", &["short.packets:2", "250 hex"]),
        (&format!("decode air {LINK} --bytes empty"), &["empty: exists"]),
        (&format!("decode air {LINK} --set link.framing=bits --bytes new"), &["--bytes needs packets"]),
        ("config --set link.order=16 --set link.labelling=natural", &["link.labelling", "use gray"]),
        ("config --set channel.doppler=0.01", &["channel.kind=multipath"]),
        ("config --set hardware.states=12", &["hardware.states is 12", "a power of two from 2 to 64"]),
        ("config --set hardware.checkpoint_steps=4", &["hardware.checkpoint_steps is 4", "from 8"]),
    ] {
        work.says(command, 2, words);
    }
}

#[test]
fn a_sweep_varies_the_channel_beside_the_formats() {
    let work = Workspace::new();
    let sweep = format!("sweep {LINK} --snr 9 --frames 64 --vary channel.phase_noise=0,0.2");
    let points = &work.json(&format!("{sweep} --vary llr.width=6,8 --out swept"))["points"];
    let per = |index: usize| number(&points[index]["per"]);
    assert_eq!(points[3]["set"].to_string(), r#"["channel.phase_noise=0.2","formats.llr.width=8"]"#);
    assert!(per(0) < 0.1 && per(1) < 0.1 && per(2) > 0.8 && per(3) > 0.8, "{points}");
    assert!(work.read("swept/sweep.svg").contains("PER"));
    work.says(&format!("{sweep} --each"), 2, &["--each", "one channel"]);
    work.says(&format!("{sweep} --vary channel.dopler=0,1"), 2, &["channel.doppler"]);
}

#[test]
fn a_known_channel_loses_no_packet_to_a_cfo() {
    let options = "--algorithm known-channel --set channel.carrier_offset=0.1 --snr 20 --frames 16";
    let result = Workspace::new().json(&format!("simulate {LINK} {options} --model fixed"));
    assert_eq!(number(&result["points"][0]["per"]), 0.0);
}
