use serde_json::Value;

use crate::workspace::{SMALL, Workspace};

const PORT: &str = "demod.spectrum";

/// A set whose spectrum, of two 8-bit fields, saturates now and then.
fn with_set() -> (Workspace, Vec<Vec<i64>>) {
    let work = Workspace::new();
    work.ok(&format!("vectors {SMALL} --frames 2 --set formats.spectrum.width=8 --set formats.spectrum.int_bits=1 --out set"));
    let words = work.words("set", PORT);
    (work, words)
}

#[track_caller]
fn diff(work: &Workspace, arguments: &str, code: i32) -> Value {
    serde_json::from_str(&work.run(&format!("diff set --port {PORT} {arguments} --json"), code).0).unwrap()
}

fn packed(word: &[i64]) -> i64 {
    (word[0] & 0xff) << 8 | word[1] & 0xff
}

#[test]
fn every_notation_of_the_right_words_passes() {
    let (work, words) = with_set();
    type Form = fn(&[i64]) -> String;
    let forms: [(&str, Form); 12] = [
        ("", |word| format!("{:04x}", packed(word))),
        ("", |word| format!("{:04X}", packed(word))),
        ("", |word| format!("0x{:X}", packed(word))),
        ("", |word| format!("{:016b}", packed(word))),
        ("", |word| format!("{}", packed(word))),
        ("", |word| format!("{},{}", word[0], word[1])),
        ("", |word| format!("{} {}", word[0] & 0xff, word[1] & 0xff)),
        ("@0\n", |word| format!("{:04x} // a comment", packed(word))),
        ("", |word| format!("16'sh{:x}", packed(word))),
        ("", |word| format!("x\"{:04X}\"", packed(word))),
        ("q;i\n", |word| format!("{};{}", word[1], word[0])),
        ("", |word| format!("{:02x} {:02x}", word[0] & 0xff, word[1] & 0xff)),
    ];
    for (header, form) in forms {
        work.write(
            "dump.txt",
            header.to_owned() + &words.iter().map(|word| form(word) + "\r\n").collect::<String>(),
        );
        assert_eq!(diff(&work, "dump.txt --whole", 0)["dump_words"], 384, "{}", form(&words[0]));
    }
    work.ok("diff set --port estimator.symbol set/estimator.symbol.hex");
}

#[test]
fn an_analysers_partial_capture_is_gated_and_placed() {
    let (work, words) = with_set();
    let mut text =
        "Sample in Buffer,Sample in Window,TRIGGER,dut/m_tdata[15:0],dut/m_tvalid,dut/m_tready,dut/m_tlast\n\
        Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,HEX,HEX\n"
            .to_owned();
    for (k, word) in words[200..260].iter().enumerate() {
        for (place, (data, valid, ready)) in
            [(0xdead, 0, 1), (packed(word), 1, 0), (packed(word), 1, 1)].into_iter().enumerate()
        {
            text += &format!("{0},{0},0,{data:04x},{valid},{ready},0\n", 3 * k + place);
        }
    }
    work.write("ila.csv", text);
    let found = diff(&work, "ila.csv", 0);
    assert!(found["offset"] == 200 && found["dump_words"] == 60);
    assert!(work.ok(&format!("diff set --port {PORT} ila.csv")).contains("words 200 to 259 of 384"));
    diff(&work, "ila.csv --whole", 1);
    diff(&work, "ila.csv --at 199", 1);
}

#[test]
fn the_first_mismatch_is_named_by_place_and_field() {
    let (work, mut words) = with_set();
    let expected = words[200][1];
    words[200][1] ^= 0x10;
    work.write_words("dump.txt", &words[150..]);
    let found = diff(&work, "dump.txt", 1);
    let first = &found["first_mismatch"];
    assert_eq!([&found["mismatches"], &first["word"], &first["frame"], &first["index"]], [1, 200, 1, 8]);
    assert_eq!(
        [&first["dump_line"], &first["set_line"], &first["fields"][1]["expected"]],
        [51, 202, expected]
    );
    assert_eq!(found["patterns"].as_array().unwrap().len(), 0);
}

#[test]
fn each_common_bug_has_its_pattern_in_whole_and_in_partial_dumps() {
    let (work, words) = with_set();
    let each =
        |change: fn(&[i64]) -> [i64; 2]| words.iter().map(|word| change(word).to_vec()).collect::<Vec<_>>();
    let cases = [
        ("last-place", each(|word| [(word[0] - 1).max(-128), (word[1] - (word[0] & 1)).max(-128)])),
        ("swapped", each(|word| [word[1], word[0]])),
        ("saturated", each(|word| [word[0], word[1]].map(|part| if part == 127 { -100 } else { part }))),
        ("saturated", each(|word| [word[0], word[1]].map(|part| part.max(-127)))),
        ("shifted", [&words[..=140], &words[140..383]].concat()),
        ("shifted", [&words[..140], &words[141..], &words[..1]].concat()),
    ];
    for (kind, dump) in cases {
        for part in [0..384, 40..300] {
            work.write_words("dump.txt", &dump[part.clone()]);
            let found = diff(&work, "dump.txt", 1);
            assert!(found["patterns"][0]["kind"] == kind && found["offset"] == part.start, "{kind}: {found}");
        }
    }
    work.write_words("late.txt", &[&[vec![0, 0]], &words[..383]].concat());
    assert!(
        work.run(&format!("diff set --port {PORT} late.txt"), 1).0.contains("shifted by 1 word(s), late")
    );
}

#[test]
fn unknown_bits_and_extra_words_never_pass() {
    let (work, words) = with_set();
    let lines: Vec<_> = words.iter().map(|word| format!("{:04x}\n", packed(word))).collect();
    work.write(
        "x.txt",
        ["xxxx\n".to_owned(), format!("{}Zz\n", &lines[1][..2])].concat() + &lines[2..].concat(),
    );
    let found = diff(&work, "x.txt", 1);
    assert!(found["mismatches"] == 2 && found["patterns"][0]["kind"] == "unknown-bits");
    assert!(found["first_mismatch"]["fields"][0]["actual"].is_null());

    work.write("long.txt", lines.concat() + &lines[0]);
    assert_eq!(diff(&work, "long.txt", 1)["extra_words"], 1);
}

#[test]
fn what_cannot_be_read_or_placed_is_refused() {
    let (work, words) = with_set();
    work.write("empty.txt", "");
    work.write("either.txt", "1234\n5678\n");
    work.write("wide.txt", "1ab234\n5cd678\n");
    work.write("three.txt", "a,b,c\n1,-2,3\n4,-5,6\n");
    work.write_words("one.txt", &words[100..101]);
    let cases = [
        ("empty.txt", "empty.txt"),
        ("either.txt", "--radix"),
        ("wide.txt", "16 bits"),
        ("three.txt", "--columns"),
        ("one.txt", "--at"),
    ];
    for (file, word) in cases {
        work.says(&format!("diff set --port {PORT} {file}"), 2, &[word]);
    }
    work.says("diff set --port demod.out one.txt", 2, &["demod.spectrum"]);
    work.says("diff set --port llr one.txt", 2, &["several ports", "bcjr.llr"]);
}

#[test]
fn a_first_row_is_never_taken_for_a_name() {
    let (work, words) = with_set();
    type Form = fn(&[i64]) -> String;
    let hex: Form = |word| format!("{:04x}\n", packed(word));
    let forms: [(&str, Form); 15] = [
        ("HiZ\n", hex),
        ("x\"----\"\n", hex),
        ("w\n", hex),
        ("tdata\n?\n", hex),
        ("re im\n- -\n", |word| format!("{} {}\n", word[0], word[1])),
        ("----\n", hex),
        ("-\n", hex),
        ("tdata\n----\n", hex),
        ("WWWW\n", hex),
        ("a-?1\n", hex),
        ("nan\n", |word| format!("{}\n", packed(word))),
        ("HHHHHHHHLLLLLLLL\n", |word| format!("{:016b}\n", packed(word))),
        ("x\n", |word| format!("{}\n", packed(word))),
        ("X,z\n", |word| format!("{},{}\n", word[0], word[1])),
        ("ff\n", |word| format!("{:04x}\n", packed(word))),
    ];
    for (first, form) in forms {
        work.write(
            "dump.txt",
            first.to_owned() + &words[1..].iter().map(|word| form(word)).collect::<String>(),
        );
        let found = diff(&work, "dump.txt", 1);
        assert!(found["mismatches"] == 1 && found["first_mismatch"]["word"] == 0, "{first}");
    }
}

#[test]
fn a_rule_under_a_name_is_no_word() {
    let (work, words) = with_set();
    let rows: String = words.iter().map(|word| format!("{:04x}\n", packed(word))).collect();
    for heading in
        ["2026-01-05\nspectrum\n--------", "data\n----", "------\ntdata\n------", "run 1 - spectrum"]
    {
        work.write("dump.txt", format!("{heading}\n{rows}"));
        diff(&work, "dump.txt --whole", 0);
    }

    // A capture may begin anywhere, under a heading or with a word that nothing drives.
    for (heading, first, code) in
        [("tdata", 1, 0), ("mine", 9, 0), ("--------", 9, 0), ("----", 9, 1), ("mine", 1, 1)]
    {
        work.write("dump.txt", format!("{heading}\n{}", &rows[5 * first..]));
        diff(&work, "dump.txt", code);
        diff(&work, &format!("dump.txt --at {first}"), 0);
    }
}

#[test]
fn an_unknown_handshake_fails_only_in_mid_stream() {
    let (work, words) = with_set();
    let rows: Vec<_> = words.iter().map(|word| format!("1,1,{:04x}\n", packed(word))).collect();
    for unknown in ["x,1,1234\n", "1,U,1234\n", "-,1,1234\n"] {
        work.write(
            "ends.csv",
            format!("tvalid,tready,tdata\n{}{}{unknown}", unknown.replace('-', "z"), rows.concat()),
        );
        diff(&work, "ends.csv --whole", 0);
        work.write(
            "mid.csv",
            format!("tvalid,tready,tdata\n{}{unknown}{}", rows[..9].concat(), rows[9..].concat()),
        );
        assert_eq!(diff(&work, "mid.csv", 1)["unknown_handshake_line"], 11);
    }
}

#[test]
fn only_the_rows_that_count_decide_the_radix() {
    let (work, words) = with_set();
    for idle in ["0,xxxx\n", "0,0\n"] {
        let rows: String = words.iter().map(|word| format!("1,{:x}\n", packed(word))).collect();
        work.write("dump.csv", format!("valid,data\n{}{rows}", idle.repeat(600)));
        diff(&work, "dump.csv --whole", 0);
    }
}

#[test]
fn a_signed_dump_of_a_word_that_begins_unsigned_is_read() {
    let (work, _) = with_set();
    let signed = |word: &Vec<i64>| format!("{}\n", word[1] - 4 * word[0]);
    work.write("dump.txt", work.words("set", "receiver.phase").iter().map(signed).collect::<String>());
    assert!(work.read("dump.txt").contains('-'));
    work.ok("diff set --port receiver.phase dump.txt --whole");
}
