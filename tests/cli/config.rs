use serde_json::json;

use crate::workspace::Workspace;

#[test]
fn the_printed_config_reads_back_whole() {
    let work = Workspace::new();
    let printed = work.ok("config --set link.generators=[133,171] --set channel.taps=[1,[0,0.1]] --set formats.llr.rounding=floor");
    work.write("saved.json", &printed);
    assert_eq!(work.ok("config --config saved.json"), printed);
    assert_eq!(work.json("config --config saved.json")["link"]["generators"], json!(["133", "171"]));
}

#[test]
fn encodings_and_line_ends_read_the_same() {
    let work = Workspace::new();
    let text = "{\r\n\"link\": {\"order\": 8.0}\r\n}\r\n";
    let marked = format!("\u{feff}{text}");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let forms = [
        text.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ];
    for bytes in forms {
        work.write("c.json", bytes);
        assert_eq!(work.ok("config --config c.json"), work.ok("config --set link.order=8"));
    }
}

#[test]
fn a_misspelt_key_gets_the_nearest_right_one() {
    let work = Workspace::new();
    let cases = [
        ("link.subcariers", "link.subcarriers"),
        ("reciever.taps", "receiver"),
        ("formats.lrr.width", "formats.llr"),
        ("formats.adc.intbits", "formats.adc.int_bits"),
        ("subcarriers", "link.subcarriers"),
    ];
    for (wrong, right) in cases {
        work.says(&format!("config --set {wrong}=4"), 2, &[&format!("did you mean \"{right}\"")]);
    }
    for unlike in ["link.crc", "receiver.agc", "colour"] {
        let (_, message) = work.run(&format!("config --set {unlike}=16"), 2);
        assert!(!message.contains("did you mean") && message.contains("keys here are"), "{message}");
    }
    work.write("c.json", r#"{"link": {"prefx": 4}}"#);
    work.says("simulate --config c.json", 2, &["c.json", "link.prefx", "link.prefix"]);
}

#[test]
fn impossible_values_name_their_key() {
    let work = Workspace::new();
    let assignments = "link.subcarriers=100 link.subcarriers=8192 link.symbols=0 link.symbols=99999999999999 link.prefix=-1 \
        link.prefix=257 link.order=32 channel.phase_noise=-1 channel.doppler=0.1 receiver.tracking=gain link.order=4.5 link.labelling=grey link.generators=[5,8] link.generators=[561,753] \
        link.generators=[0,7] link.generators=[5,7,7] link=3 channel.taps=[] channel.taps=[0] channel.taps=[1e300] \
        channel.taps=[[1]] channel.length=0 receiver.taps=300 receiver.turbo_iterations=0 receiver.phase_threshold=0.5 \
        receiver.fft_scaling=[1,1] receiver.fft_scaling=half formats.adc.width=1 formats.adc.width=33 formats.llr.width=-2147483648 \
        formats.llr.int_bits=2147483647 formats.adc.int_bits=-40 formats.adc.rounding=up formats.adc.width=null version=2";
    for assignment in assignments.split_whitespace() {
        work.says(&format!("simulate --set {assignment}"), 2, &[assignment.split('=').next().unwrap()]);
    }
    for flag in [
        "--snr nan",
        "--snr 1e9",
        "--snr 0:0:5",
        "--frames 0",
        "--frames 1000000000000",
        "--threads 0",
        "--model double",
    ] {
        work.says(&format!("simulate {flag}"), 2, &[flag.split(' ').next().unwrap()]);
    }
}

#[test]
fn broken_files_are_named() {
    let work = Workspace::new();
    work.says("config --config absent.json", 2, &["absent.json"]);
    let cases: [(&[u8], &str); 5] = [
        (b"", "empty"),
        (b"{\n\"link\": ,}", "line 2"),
        (b"[]", "object"),
        (b"{\"link\":{},\"link\":{}}", "twice"),
        (b"{\xff}", "UTF-8"),
    ];
    for (bytes, cause) in cases {
        work.write("c.json", bytes);
        work.says("config --config c.json", 2, &["c.json", cause]);
    }
}

#[test]
fn the_metric_follows_the_llrs_until_it_is_set() {
    let work = Workspace::new();
    let metric = |keys: &str| {
        let format = work.json(&format!("config {keys}"))["formats"]["metric"].take();
        [format["width"].as_i64().unwrap(), format["int_bits"].as_i64().unwrap()]
    };
    assert_eq!(metric("--set formats.llr.width=12 --set formats.llr.int_bits=7"), [14, 9]);
    assert_eq!(metric("--set link.generators=133,171"), [12, 10]);
    assert_eq!(metric("--set formats.metric.width=16 --set formats.llr.width=9"), [16, 8]);
    for narrow in ["int_bits=7", "width=5"] {
        work.says(&format!("config --set formats.metric.{narrow}"), 2, &["width 10 with int_bits 8 works"]);
    }
}

#[test]
fn risky_choices_draw_a_warning() {
    let work = Workspace::new();
    work.says("config --set link.prefix=1", 0, &["warning", "longer than the cyclic prefix"]);
    work.says("config --set link.generators=133,171", 0, &["warning", "transparent"]);
    for safe in ["", "--set link.prefix=2", "--set link.generators=133,171 --set link.labelling=natural"] {
        assert_eq!(work.run(&format!("config {safe}"), 0).1, "");
    }
}

#[test]
fn the_fixed_front_end_keeps_its_headroom_or_says_that_it_has_none() {
    let (work, config) = (Workspace::new(), "config --set receiver.front_end=fixed");
    let formats = &work.json(&format!("{config} --set formats.adc.width=14"))["formats"];
    let size = |signal: &str| json!([formats[signal]["width"], formats[signal]["int_bits"]]);
    assert_eq!([size("adc"), size("fft")], [json!([14, 6]), json!([18, 7])]);

    work.says(&format!("{config} --preset balanced"), 0, &["warning", "no room above unit power"]);
    work.says(&format!("{config} --set channel.gain_db=25"), 0, &["warning", "overdrives"]);
    work.says(&format!("{config} --set channel.gain_db=-35"), 0, &["warning", "too weak"]);
    for level in [-15, 15] {
        assert_eq!(work.run(&format!("{config} --set channel.gain_db={level}"), 0).1, "");
    }
}

#[test]
fn a_users_interleaver_is_read_beside_its_config_and_used() {
    let work = Workspace::new();
    let lines = |range: std::ops::Range<u32>| range.rev().map(|i| format!("{i}\r\n")).collect::<String>();
    work.write("sub/c.json", r#"{"link": {"subcarriers": 16, "symbols": 1, "interleaver_table": "p.txt"}}"#);
    work.write("sub/p.txt", format!("# reversed\r\n{}", lines(0..32)));
    work.ok("vectors --config sub/c.json --out set");
    assert!(work.read("set/rom.interleaver.hex").contains("\n1f\n1e\n"));

    work.write("sub/p.txt", lines(1..33));
    work.says("config --config sub/c.json", 2, &["subtract 1"]);
    work.ok("vectors --check set");
    work.write("sub/p.txt", "0\n1\nx\n");
    work.says("config --config sub/c.json", 2, &["p.txt:3"]);
}

#[test]
fn only_a_newer_version_asks_for_an_upgrade() {
    let work = Workspace::new();
    work.write("c.json", r#"{"version": 1.0}"#);
    assert_eq!(work.ok("config --config c.json"), work.ok("config"));
    for (version, remedy) in [("2.0", "upgrade"), ("\"1\"", "write 1"), ("0", "write 1"), ("1.5", "write 1")]
    {
        work.write("c.json", format!(r#"{{"version": {version}}}"#));
        work.says("config --config c.json", 2, &["c.json", remedy]);
    }
}

#[test]
fn a_huge_value_is_not_echoed_whole() {
    let work = Workspace::new();
    let huge = "é".repeat(20_000);
    let is_short = |arguments: &str, words: [&str; 2]| {
        let (_, message) = work.run(arguments, 2);
        assert!(message.len() < 1000 && words.iter().all(|word| message.contains(word)), "{message}");
    };
    let cases = [
        (json!({"link": {"labelling": huge}}), ["link.labelling", "natural"]),
        (json!({"link": {"generators": huge}}), ["link.generators", "octal"]),
        (json!({"link": {"order": huge}}), ["link.order", "whole number"]),
        (json!({"link": huge}), ["link", "set one of those"]),
        (json!({"link": {&huge: 1}}), ["unknown key", "The keys here"]),
        (json!({"channel": {"taps": [huge]}}), ["channel.taps", "[re, im]"]),
        (json!({"receiver": {"fft_scaling": vec![1; 9000]}}), ["fft_scaling", "stages"]),
        (json!({"version": huge}), ["version", "write 1"]),
    ];
    for (config, words) in cases {
        work.write("c.json", config.to_string());
        is_short("config --config c.json", words);
    }
    work.write("p.txt", &huge);
    is_short("config --set link.interleaver_table=p.txt", ["p.txt:1", "not an index"]);
    is_short("transmit --out a --payload p.txt", ["p.txt:1", "0 or 1"]);
    is_short(&format!("simulate --snr {huge}"), ["invalid value", "not a number of dB"]);
}

#[test]
fn a_huge_list_is_refused_before_it_is_parsed() {
    let work = Workspace::new();
    let taps = format!(r#"{{"channel": {{"taps": [{}1]}}}}"#, "[0,1],".repeat(400_000));
    work.write("c.json", &taps);
    work.says("config --config c.json", 2, &["c.json", "channel.taps", "over 1048576 values"]);
    work.write("c.json", format!(r#"{{"format": "blindrx-simulate", "config": {taps}}}"#));
    work.says("config --config c.json", 2, &["config.channel.taps", "over 1048576 values"]);
    // The limit is on the config, not on the results around it.
    work.write("c.json", format!(r#"{{"format": "blindrx-simulate", "config": {{}}, "results": {taps}}}"#));
    assert_eq!(work.ok("config --config c.json"), work.ok("config"));

    work.write("p.txt", "0 ".repeat(1_100_000));
    work.says("config --set link.interleaver_table=p.txt", 2, &["p.txt", "over 1048576 indices"]);
}
