use std::path::{Path, PathBuf};

use blindrx::{Block, Config, Direction, Transmitter, VectorSet, Words};

/// Each set, and whether it is a cover set, whose blocks each have stimulus of their own.
fn committed_sets() -> Vec<(VectorSet, bool)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders =
        |parent: &str| std::fs::read_dir(root.join(parent)).unwrap().map(|entry| entry.unwrap().path());
    let open = |folder: PathBuf| {
        let manifest = std::fs::read_to_string(folder.join("manifest.json")).unwrap();
        (VectorSet::open(folder).unwrap(), manifest.contains("\"covered\""))
    };
    folders("golden")
        .chain(folders("tests/stored").map(|version| version.join("vectors")))
        .map(open)
        .collect()
}

fn inputs_of(set: &VectorSet, block: &Block) -> Vec<Words> {
    let inputs = block.ports().iter().filter(|port| port.direction() == Direction::Input);
    inputs.map(|port| set.words(&port.full_name()).unwrap()).collect()
}

fn small() -> Config {
    Config::default().with(&["link.subcarriers=16", "link.symbols=2"]).unwrap()
}

#[test]
fn every_block_reproduces_every_committed_set() {
    let mut blocks_run = 0;
    for (set, is_cover) in committed_sets() {
        for name in
            Block::names_in(set.config()).filter(|name| set.ports().iter().any(|port| port.block() == *name))
        {
            let block = Block::new(set.config(), name).unwrap();
            let inputs = inputs_of(&set, &block);
            let inputs: Vec<_> = inputs.iter().map(|words| (words.port().name(), words.values())).collect();
            let trace = block.trace(&inputs).unwrap();
            let stored = |words: &&Words| {
                set.ports().contains(words.port()) && (!is_cover || words.port().block() == name)
            };
            for words in trace.iter().filter(stored) {
                let port = words.port().full_name();
                assert!(
                    *words == set.words(&port).unwrap(),
                    "{port} through {name}, {}",
                    set.config().to_json()
                );
            }
            blocks_run += 1;
        }
    }
    assert!(blocks_run > 16 * 8);
}

#[test]
fn a_simulated_frame_gives_the_words_of_its_set() {
    let set = VectorSet::open(Path::new(env!("CARGO_MANIFEST_DIR")).join("golden/paper")).unwrap();
    let config = set.config();
    let words = Transmitter::new(config).frame(1, 1, 6.0).unwrap().input_words(config).unwrap();
    let outputs = Block::new(config, "receiver").unwrap().run(&words.as_inputs()).unwrap();
    assert_eq!(
        outputs.iter().map(|words| words.port().name()).collect::<Vec<_>>(),
        ["phase", "channel", "bits"]
    );
    assert!(words["adc"] == set.words("receiver.adc").unwrap());
    assert!(outputs["bits"] == set.words("receiver.bits").unwrap());
}

#[test]
fn packets_do_not_affect_each_other() {
    let bcjr = Block::new(&small(), "bcjr").unwrap();
    let llrs: Vec<i64> = (0..3 * 64).map(|k| k * k % 256 - 128).collect();
    let extrinsic = |llrs: &[i64]| bcjr.run(&[("llr", llrs)]).unwrap()["extrinsic"].values().to_vec();
    assert_eq!(extrinsic(&llrs), llrs.chunks(64).flat_map(extrinsic).collect::<Vec<_>>());
    assert!(extrinsic(&[]).is_empty());
}

#[test]
fn wrong_words_are_refused_by_name() {
    let refusal = |block: &str, inputs: &[(&str, &[i64])]| {
        Block::new(&small(), block).and_then(|block| block.run(inputs)).unwrap_err().to_string()
    };
    let mut too_large = [0; 64];
    too_large[13] = 128;
    let cases = [
        (refusal("viterbi", &[]), "demod, level, estimator"),
        (refusal("bcjr", &[]), "bcjr.llr is missing"),
        (refusal("bcjr", &[("lr", &[])]), "use one of bcjr.llr"),
        (refusal("bcjr", &[("bits", &[])]), "bcjr.bits is not an input"),
        (refusal("bcjr", &[("llr", &[]), ("bcjr.llr", &[])]), "given twice"),
        (refusal("bcjr", &[("llr", &[0; 63])]), "each word has 2 fields"),
        (refusal("bcjr", &[("llr", &[0; 62])]), "has 31 words; give whole packets of 32"),
        (refusal("bcjr", &[("llr", &too_large)]), "word 6: llr1 is 128; its 8 bits hold -128 to 127"),
        (refusal("phase_select", &[("llr", &[0; 64])]), "4 packets of 32"),
        (refusal("receiver", &[("adc", &[0; 96]), ("inv_noise", &[1, 1])]), "receiver.adc calls for 1"),
    ];
    for (message, expected) in cases {
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_wrong_payload_is_refused() {
    let mut transmitter = Transmitter::new(&small());
    let mut refusal =
        |payload: &[u8]| transmitter.frame_with_payload(1, 0, 9.0, payload).unwrap_err().to_string();
    assert!(refusal(&[0; 31]).contains("give 30") && refusal(&[2; 30]).contains("bit 0 is 2"));
}
