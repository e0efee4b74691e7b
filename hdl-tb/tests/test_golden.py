"""The reference RTL equals the model."""

import re

import pytest
from blindrx_maintain import link_sets, soak
from blindrx_maintain.exported_benches import build_benches
from blindrx_maintain.speed import measure_cycles, timing_set
from blindrx_tb.model import blindrx, write_vectors
from blindrx_tb.plain import check_plain
from blindrx_tb.project import DESIGNS, GOLDEN, ROOT
from blindrx_tb.run import Options, check
from blindrx_tb.vector_set import VectorSet, golden_sets

RELEASED_CYCLES = 91_092


@pytest.mark.parametrize("vectors", golden_sets(), ids=lambda vectors: vectors.folder.name)
def test_committed_set(vectors):
    report = check(vectors, Options())
    assert not report.failures, "\n".join(report.failures.values())
    outputs = {
        block: sum(port.count for port in vectors.ports(block) if not port.is_input)
        for block in vectors.blocks
    }
    assert report.words == outputs
    assert not report.warnings


@pytest.mark.parametrize("name", link_sets.NAMES)
def test_link_set(name, tmp_path):
    vectors = link_sets.link_set(name, tmp_path / "set")
    benches = build_benches(vectors, tmp_path / "export", from_blocks=name in link_sets.FROM_BLOCKS)
    assert benches.words_passed(output := benches.run()), output


@pytest.mark.parametrize("manifest", sorted(ROOT.glob("tests/stored/v*/vectors/manifest.json")))
def test_set_of_an_earlier_release(manifest):
    vectors = VectorSet(manifest.parent)
    report = check(vectors, Options())
    assert not report.failures and report.words, report
    assert all(report.words[block] > 0 for block in vectors.blocks), report


@pytest.mark.parametrize("index", [3, 6])
def test_random_configuration(index):
    passed, text = soak.check_config(1, index)
    assert passed, text


def test_fresh_frames_in_real_time(tmp_path):
    vectors = write_vectors(tmp_path, {}, "--seed", 77, "--snr", "0:5:25", "--blocks", "receiver")
    passed, text = check_plain(vectors)
    assert passed and int(re.search(r"(\d+) cycles a frame", text)[1]) <= RELEASED_CYCLES, text
    # 80 MHz over 2.048 MS/s.
    for plusarg in ("+sample_cycles=39", "+stall=60"):
        passed, text = check_plain(vectors, [plusarg])
        assert passed, text


@pytest.mark.parametrize("config", ["walk", "qam16"])
def test_frames_in_flight_take_the_cycles_that_the_model_says(config, tmp_path):
    flags = (
        link_sets.config_flags(config)
        if config in link_sets.NAMES
        else ["--config", DESIGNS / f"{config}.json"]
    )
    vectors = timing_set(tmp_path / "set", *flags)
    modelled = blindrx("cost", "--config", vectors.folder / "manifest.json")["cycles_per_frame"]
    assert measure_cycles(vectors).frame == pytest.approx(modelled, rel=0.05)


def test_a_marker_realigns_and_a_zero_stands_for_the_lost_sample(tmp_path):
    """The plain bench drops the first frame's last sample, and compares that frame only if it is zero."""
    lines = (GOLDEN / "front-end" / "receiver.adc.hex").read_text().splitlines()
    lines[VectorSet(GOLDEN / "front-end").ports("receiver")[0].packet_words] = "0" * len(lines[1])
    (tmp_path / "adc.hex").write_text("\n".join(lines))
    flags = [
        "--config",
        GOLDEN / "front-end" / "manifest.json",
        "--input",
        f"receiver.adc={tmp_path / 'adc.hex'}",
    ]
    blindrx("vectors", "--out", tmp_path / "set", *flags)
    for plusargs in ([], ["+stall=50"]):
        passed, text = check_plain(VectorSet(tmp_path / "set"), plusargs)
        assert passed, text
