//! Waveforms, pipes, and the layouts of a bus. hdl-tb/tests/test_waveforms.py has the simulators' own files.

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::Stdio;

use serde_json::Value;

use crate::workspace::{SMALL, Workspace};

const DIFF: &str = "diff set --port demod.spectrum";

/// A set of 192 words, each of two 12-bit fields.
fn with_set() -> (Workspace, Vec<Vec<i64>>) {
    let work = Workspace::new();
    work.ok(&format!("vectors {SMALL} --blocks demod --out set"));
    let words = work.words("set", "demod.spectrum");
    (work, words)
}

#[track_caller]
fn diff(work: &Workspace, arguments: &str, code: i32) -> Value {
    serde_json::from_str(&work.run(&format!("{DIFF} {arguments} --json"), code).0).unwrap()
}

fn packed(word: &[i64]) -> i64 {
    (word[0] & 0xfff) << 12 | word[1] & 0xfff
}

fn lines(words: &[Vec<i64>], line: impl Fn(usize, &[i64]) -> String) -> String {
    words.iter().enumerate().map(|(index, word)| line(index, word) + "\n").collect()
}

/// One clock cycle: the reset, valid and ready, and the data.
type Cycle = ([char; 3], i64);

const RESET: Cycle = (['0', '1', '1'], 0);

fn moving(words: &[Vec<i64>]) -> Vec<Cycle> {
    let with_stalls = |word: &Vec<i64>| {
        [(['1', '0', '1'], 1), (['1', '1', '0'], packed(word)), (['1', '1', '1'], packed(word))]
    };
    words.iter().flat_map(with_stalls).collect()
}

/// Each cycle's values change at a rising edge, as a register's do. `more` declares other signals.
fn vcd(cycles: &[Cycle], more: &str) -> String {
    let mut text = format!(
        "$timescale 1ps $end $scope module tb $end $var wire 1 c aclk $end $var wire 1 n aresetn $end
        $var wire 1 v m_axis_tvalid $end $var wire 1 r m_axis_tready $end $var wire 24 d m_axis_tdata [23:0] $end
        {more} $scope module dut $end $var wire 24 d m_axis_tdata [23:0] $end $upscope $end $upscope $end
        $enddefinitions $end\n"
    );
    for (cycle, ([reset, valid, ready], data)) in cycles.iter().chain([&RESET]).enumerate() {
        let time = 10_000 * cycle;
        writeln!(text, "#{time}\n{reset}n\n{valid}v\n1c\n{ready}r\nb{data:b} d\n#{}\n0c", time + 5000)
            .unwrap();
    }
    text
}

#[test]
fn a_waveform_is_sampled_before_each_edge_and_a_wrong_bit_has_its_time() {
    let (work, mut words) = with_set();
    let input =
        "$var wire 24 a s_axis_tdata $end $var wire 1 b s_axis_tvalid $end $var wire 1 e s_axis_tready $end";
    work.write("wave.vcd", vcd(&[vec![RESET], moving(&words)].concat(), input));
    assert_eq!(diff(&work, "wave.vcd --whole", 0)["dump_words"], 192);
    assert_eq!(
        diff(
            &work,
            "wave.vcd --columns dut/m_axis_tdata --valid m_axis_tvalid --clock aclk --reset !aresetn",
            1
        )["dump_words"],
        384
    );

    words[100][1] ^= 4;
    work.write("wave.vcd", vcd(&[vec![RESET], moving(&words)].concat(), ""));
    let result = diff(&work, "wave.vcd", 1);
    let first = &result["first_mismatch"];
    assert_eq!(
        (&result["mismatches"], &first["word"], &first["dump_time"]),
        (&1.into(), &100.into(), &"3040 ns".into())
    );
}

#[test]
fn after_a_reset_the_words_go_on_or_begin_again() {
    let (work, words) = with_set();
    let write = |parts: &[&[Vec<i64>]]| {
        let cycles: Vec<_> = parts.iter().flat_map(|part| [vec![RESET], moving(part)].concat()).collect();
        work.write("wave.vcd", vcd(&cycles, ""));
    };
    write(&[&words[..50], &words, &words[..70]]);
    diff(&work, "wave.vcd --whole", 0);
    write(&[&words[..64], &words[64..]]);
    diff(&work, "wave.vcd --whole", 0);
    write(&[&words[..128], &words[..128]]);
    assert_eq!(diff(&work, "wave.vcd --whole", 1)["dump_words"], 128);
    write(&[&words, &words[1..]]);
    diff(&work, "wave.vcd", 1);
}

#[test]
fn a_waveform_that_is_in_doubt_fails_or_is_refused() {
    let (work, words) = with_set();
    let cycles = moving(&words);
    let with_unknown_valid = [&cycles[..30], &[(['1', 'x', '1'], 0)], &cycles[30..]].concat();
    work.write("wave.vcd", vcd(&with_unknown_valid, ""));
    assert_eq!(diff(&work, "wave.vcd", 1)["unknown_handshake_time"], "310 ns");

    let whole = vcd(&cycles, "");
    for (text, complaint) in [
        (
            vcd(&cycles, "$var wire 24 a m_other_tdata $end"),
            "more than one data bus for demod.spectrum; choose with --columns",
        ),
        (vcd(&cycles, "$var wire 1 a clk $end"), "choose with --clock"),
        (whole.replace("tvalid", "enable"), "name it with --valid"),
        (whole.replace("1v", "0v"), "holds no word"),
        (whole.replace("wire 24 d m_axis_tdata [23:0]", "wire 20 d m_axis_tdata"), "has 20 bits"),
        (whole.replacen("b1 d", "b7 d", 1), "not a whole VCD"),
        (whole[..100].to_owned(), "not a whole VCD"),
    ] {
        work.write("wave.vcd", text);
        let (_, said) = work.run(&format!("{DIFF} wave.vcd"), 2);
        assert!(said.starts_with("error: wave.vcd: ") && said.contains(complaint), "{said}");
    }
}

#[test]
fn a_pipe_may_hold_a_table_or_a_waveform() {
    let (work, words) = with_set();
    for text in [lines(&words, |_, word| format!("{:06x}", packed(word))), vcd(&moving(&words), "")] {
        for name in ["-", "/dev/stdin"].into_iter().filter(|&name| cfg!(unix) || name == "-") {
            let mut command = work.command(&format!("{DIFF} {name} --whole"));
            let mut child =
                command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
            child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
            assert!(child.wait().unwrap().success(), "{name}");
        }
    }
}

#[test]
fn padded_lanes_are_seen_but_their_order_must_be_given() {
    let (work, words) = with_set();
    let lanes = |top: i64, bottom: i64| format!("{:04x}{:04x}", top & 0xffff, bottom & 0xffff);
    work.write("padded.hex", lines(&words, |_, word| lanes(word[0], word[1])));
    work.write("amd.hex", lines(&words, |_, word| lanes(word[1], word[0])));
    diff(&work, "padded.hex --whole", 0);
    diff(&work, "amd.hex --layout amd --whole", 0);
    diff(&work, "padded.hex --layout amd", 1);
    assert!(diff(&work, "amd.hex", 1)["patterns"][0]["text"].as_str().unwrap().contains("--layout amd"));

    work.write("amd.hex", lines(&words, |index, word| lanes(word[1] ^ i64::from(index == 9) << 13, word[0])));
    work.says(&format!("{DIFF} amd.hex --layout amd"), 2, &["line 10", "does not fit 32 bits"]);
}

#[test]
fn simulators_own_tables_are_read() {
    let (work, words) = with_set();
    let fixed_point = |value: i64| format!("{:03b}.{:09b}", value >> 9 & 7, value & 0x1ff);
    let addressed = |index: usize, word: &[i64]| match index % 4 {
        0 => format!("\n@{:x} {:06x}", 0x40 + index, packed(word)),
        _ => format!(" {:06x}", packed(word)),
    };
    // The outputs change a delta after the clock.
    let listed = |index: usize, word: &[i64]| {
        let (time, data) = (10 * index, format!("24'h{:06x}", packed(word)));
        format!(
            "{time:5}  +1    1       St1 {data}\n{:5}  +0    0       St1 {data}\n{:5}  +0    1       St1 {data}",
            time + 5,
            time + 10
        )
    };
    let heading = "   ns    /tb/clk         /tb/m_tdata\n    delta   /tb/m_tvalid\n";
    for text in [
        lines(&words, |_, word| format!("{} {}", fixed_point(word[0]), fixed_point(word[1]))),
        words.iter().enumerate().map(|(index, word)| addressed(index, word)).collect(),
        heading.to_owned() + &lines(&words, listed),
    ] {
        work.write("dump.txt", &text);
        assert_eq!(diff(&work, "dump.txt --whole", 0)["dump_words"], 192, "{text}");
    }
    work.write("dump.txt", lines(&words, |_, _| "0000.00000001 0000.00000001".into()));
    work.says(&format!("{DIFF} dump.txt"), 2, &["does not have the bits of re signed<12,3>"]);
}
