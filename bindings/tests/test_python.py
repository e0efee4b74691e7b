import pickle
import runpy
import subprocess
import sys
import threading
import zlib

import blindrx
import numpy as np
import pytest
from blindrx_tb.project import ROOT
from blindrx_tb.run import Options, check
from blindrx_tb.vector_set import VectorSet as BenchSet

SMALL = blindrx.Config({"link": {"subcarriers": 16, "symbols": 2}})


def command(*arguments, **options):
    return subprocess.run(
        [sys.executable, "-m", "blindrx", *map(str, arguments)], capture_output=True, text=True, **options
    )


def test_every_block_reproduces_the_set(committed_set):
    vectors = blindrx.VectorSet(committed_set)
    # The bench reads the files with code of its own.
    files = BenchSet(committed_set)
    assert files.blocks
    for name in files.blocks:
        block = blindrx.Block(vectors.config, name)
        ports = files.ports(name)
        inputs = {port.name: block.port(port.name).unpack(port.read()[0]) for port in ports if port.is_input}
        outputs = block.run(**inputs)
        packed = {port: block.port(port).pack(words) for port, words in outputs.items()}
        assert packed == {port.name: port.read()[0] for port in ports if not port.is_input}
        np.testing.assert_equal(inputs, vectors.inputs(name))
        np.testing.assert_equal(outputs, vectors.outputs(name))


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"llr": np.zeros((31, 2), int)}, "31 words; give whole packets of 32"),
        ({"llr": np.zeros((2, 32), int)}, r"give \(words, 2\)"),
        ({"llr": np.zeros((32, 2))}, "float64"),
        ({"llr": [[0, 0], [0]]}, "ragged"),
        ({"llr": np.full((32, 2), 128)}, "word 0: llr0 is 128"),
        ({"llr": np.full((32, 2), 2**64 - 1, np.uint64)}, "18446744073709551615"),
        ({"llr": None}, "shape"),
        ({"lr": []}, "bcjr.llr"),
        ({"bits": [0]}, "not an input"),
        ({}, "missing"),
    ],
)
def test_wrong_words_are_refused(inputs, message):
    with pytest.raises(blindrx.InputError, match=message):
        blindrx.Block(SMALL, "bcjr").run(**inputs)


def test_any_integer_array_will_do():
    bcjr = blindrx.Block(SMALL, "bcjr")
    llrs = np.random.default_rng(1).integers(-128, 128, (64, 2))
    for same in (llrs.astype(np.int8), np.asfortranarray(llrs), llrs.astype(">i2"), llrs.tolist()):
        np.testing.assert_equal(bcjr.run(llr=same), bcjr.run(llr=llrs))


def test_configs():
    config = blindrx.Config({"channel": {"taps": np.array([0.8, 0.6j])}, "link": {"order": np.int64(8)}})
    assert config.to_dict()["channel"]["taps"] == [0.8, [0, 0.6]] and config.sizes.bits_per_cell == 3
    assert pickle.loads(pickle.dumps(config)) == config != SMALL
    assert config.with_preset("balanced").with_keys("formats.llr.width=7").formats["llr"].frac_bits == 3
    with pytest.raises(blindrx.InputError, match=r"link\.order"):
        blindrx.Config({"link": {"ordr": 8}})
    with pytest.raises(blindrx.InputError, match="balanced"):
        config.with_preset("tiny")
    with pytest.raises(FileNotFoundError, match=r"absent\.json"):
        blindrx.Config.from_file("absent.json")


def test_a_batch_has_the_errors_that_compare_counts():
    config = blindrx.Config({"link": {"subcarriers": 64}})
    frames = blindrx.Transmitter(config).frames(40, 6.0, seed=3)
    point = blindrx.compare(config, 6, frames=40, seed=3)["points"][0]
    for model in ("fixed", "float"):
        decoded = blindrx.Receiver(config, model).decode(frames.samples, frames.noise_variance)
        assert (decoded.bits != frames.payload).sum() == point[model]["bit_errors"] > 0
        assert decoded.locked is None
    with pytest.raises(blindrx.InputError, match="--frames"):
        blindrx.compare(config, frames=0)


def test_a_users_payload_is_decoded_blind():
    config = blindrx.Config({"receiver": {"init": "walk"}})
    payload = np.random.default_rng(2).integers(0, 2, (3, config.sizes.payload_bits))
    samples = blindrx.Transmitter(config).frames(3, 25, payload=payload).samples
    receiver = blindrx.Receiver(config, lock=True)
    decoded = receiver.decode(300 * samples.astype(np.complex64))
    assert decoded.locked.all() and (decoded.bits == payload).all()
    assert not receiver.decode(samples.conj()).locked.any()
    for wrong, message in [(samples.T, "shape"), (samples.real, "complex"), (samples[0, 1:], "whole frames")]:
        with pytest.raises(blindrx.InputError, match=message):
            receiver.decode(wrong)


def test_a_traced_frame_equals_its_vector_set(tmp_path):
    vectors = blindrx.write_vectors(tmp_path, SMALL, 9, frames=2)
    trace = blindrx.Block(SMALL, "receiver").trace(**blindrx.Transmitter(SMALL).frames(2, 9).input_words())
    np.testing.assert_equal(trace, {name: vectors[name] for name in vectors.ports})
    vectors.check()
    (tmp_path / "bcjr.bits.hex").write_text("0\n")
    with pytest.raises(blindrx.CheckError, match=r"bcjr\.bits\.hex:1"):
        vectors.check()


def test_other_threads_run_during_a_batch():
    config = blindrx.Config()
    frames = blindrx.Transmitter(config).frames(400, 6.0)
    receiver = blindrx.Receiver(config, "float")
    started, finished = threading.Event(), []

    def decode():
        started.set()
        finished.append(receiver.decode(frames.samples, frames.noise_variance))

    # With no timed switches, this thread runs again only when the other lets go of the interpreter.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=decode)
        thread.start()
        started.wait()
        ran_meanwhile = not finished
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert ran_meanwhile and finished


def test_the_scoreboard_passes_only_the_whole_right_answer():
    demapper = blindrx.Block(SMALL, "demapper")
    symbols = np.random.default_rng(3).integers(0, 4, (32, 5)) * [1, 500, 500, 300, 300]
    inputs = demapper.port("symbol").pack(symbols)
    outputs = demapper.port("llr").pack(demapper.run(symbol=symbols)["llr"])

    def play(inputs, outputs):
        scoreboard = blindrx.Scoreboard(demapper)
        # As a pipeline's do, these come before the run is whole.
        for word in outputs:
            scoreboard.check("llr", word)
        for word in inputs:
            scoreboard.put("symbol", word)
        scoreboard.finish()
        return scoreboard.checked

    assert play(inputs, outputs) == 32
    for word in (-1, 1 << 62, 1.7):
        with pytest.raises(blindrx.InputError, match="62-bit word"):
            blindrx.Scoreboard(demapper).put("symbol", word)
    for wrong, message in [
        ((inputs, [*outputs[:7], outputs[7] ^ 1, *outputs[8:]]), "word 7"),
        ((inputs, outputs[:-1]), "never came"),
        ((inputs, [*outputs, 0]), "too many"),
        ((inputs[:-1], []), "part of a run"),
        (([], []), "no word was compared"),
    ]:
        with pytest.raises(blindrx.CheckError, match=message):
            play(*wrong)


def test_the_scoreboard_follows_the_synchroniser_sample_by_sample():
    vectors = blindrx.VectorSet(ROOT / "tests" / "stored" / "v6" / "vectors")
    block = blindrx.Block(vectors.config, "synchroniser")
    scoreboard = blindrx.Scoreboard(block)
    for port, words in vectors.inputs("synchroniser").items():
        for word in block.port(port).pack(words):
            scoreboard.put(port, word)
    outputs = vectors.outputs("synchroniser")
    for port, words in outputs.items():
        for word in block.port(port).pack(words):
            scoreboard.check(port, word)
    scoreboard.finish()
    assert scoreboard.checked == sum(map(len, outputs.values())) > 1000


def test_the_cocotb_example_passes(tmp_path):
    example = ROOT / "bindings" / "python" / "examples" / "live_scoreboard.py"
    result = subprocess.run([sys.executable, example], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0 and "PASS=1" in result.stdout, result.stdout[-3000:] + result.stderr[-3000:]


def test_the_rtl_passes_a_set_of_the_users_own_words(tmp_path):
    np.savetxt(tmp_path / "llrs.txt", np.random.default_rng(4).integers(-128, 128, (3 * 4 * 32, 2)))
    link = ["--set", "link.subcarriers=16", "--set", "link.symbols=2"]
    result = command("vectors", *link, "--input", "phase_select.llr=llrs.txt", "--out", "set", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    report = check(BenchSet(tmp_path / "set"), Options())
    assert not report.failures and report.words == {"phase_select": 3 * (4 + 1)}


def test_the_command_keeps_its_exit_codes():
    assert [command(*words).returncode for words in (["--help"], ["config"], ["config", "--set", "a=1"])] == [
        0,
        0,
        2,
    ]


def test_the_synchroniser_finds_a_frame_in_a_stream():
    link = {"subcarriers": 64, "used_subcarriers": 52, "prefix": 16}
    config = blindrx.Config({"link": link, "channel": {"kind": "multipath", "carrier_offset": 3.3}})
    sent = blindrx.Transmitter(config).frames(1, 25)
    synchroniser = blindrx.Synchroniser(config)
    assert synchroniser.push(np.zeros(500, np.complex64)).samples.shape == (0, 800)
    with pytest.raises(blindrx.InputError, match="shape"):
        synchroniser.push(sent.samples)
    synchroniser.push(sent.samples[0])

    found = synchroniser.finish()
    assert abs(found.first_sample[0] - 500) <= 4 and abs(found.carrier_offset[0] - 3.3) < 0.01
    assert (blindrx.Receiver(config).decode(found.samples).bits == sent.payload).all()
    with pytest.raises(blindrx.InputError, match="finished"):
        synchroniser.finish()


def test_input_words_drive_a_receiver_with_the_fixed_point_front_end():
    config = blindrx.Config({"link": {"subcarriers": 64}, "receiver": {"front_end": "fixed", "init": "walk"}})
    frames = blindrx.Transmitter(config).frames(2, 25)
    words = frames.input_words()
    assert list(words) == ["adc"]
    assert (blindrx.Block(config, "receiver").run(**words)["bits"].ravel() == frames.payload.ravel()).all()


def test_probes_come_on_request_with_their_coordinates():
    vectors = blindrx.VectorSet(ROOT / "golden" / "low-snr")
    assert "estimator.update" in blindrx.Block(vectors.config, "receiver").probes()
    receiver = blindrx.Block(vectors.config, "receiver", probes="update")
    update = receiver.trace(**vectors.inputs("receiver"))["estimator.update"]
    assert np.array_equal(update, vectors["estimator.update"]) and update.any()
    assert receiver.coordinates("estimator.update", 17) == {"iteration": 1, "subcarrier": 1}


def test_packets_go_through_a_built_in_link():
    config = blindrx.Config.from_link("packet-64")
    packets = [bytes(range(125)), bytes(125)]
    assert config.sizes.packet_bytes == 125
    frames = blindrx.Transmitter(config).frames(2, 20.0, payload=[config.payload_of(own) for own in packets])
    decoded = blindrx.Receiver(config, lock=True).decode(frames.samples)
    assert [config.packet_of(bits) for bits in decoded.bits] == packets and decoded.locked.all()

    decoded.bits[0, 7] ^= 1
    assert config.packet_of(decoded.bits[0]) is None
    for misuse, complaint in [
        (lambda: config.payload_of(b"short"), "give 125"),
        (lambda: config.packet_of(decoded.bits), "give 1034"),
        (lambda: SMALL.payload_of(b"a"), "link.framing=packet"),
        (lambda: blindrx.Config.from_link("wifi"), "packet-256"),
    ]:
        with pytest.raises(blindrx.InputError, match=complaint):
            misuse()


def test_a_receiver_gives_packets_and_a_reference_takes_its_channel():
    config = blindrx.Config.from_link("packet-64")
    frames = blindrx.Transmitter(config).frames(3, 15.0)
    frames.samples[1] = 0
    sent = [config.packet_of(bits) for bits in frames.payload]
    blind = blindrx.Receiver(config).decode(frames.samples, frames.noise_variance)
    assert (blind.packets, blind.decodes.tolist()) == ([sent[0], None, sent[2]], [1, 6, 1])

    known = blindrx.Receiver(config, algorithm="known-channel")
    assert (
        known.decode(frames.samples, frames.noise_variance, channel=frames.channel).packets == blind.packets
    )
    for misuse, complaint in [
        (lambda: known.decode(frames.samples, 0.1), "must be given each frame's channel"),
        (lambda: known.decode(frames.samples, 0.1, channel=frames.channel[0]), r"give \(3, 52\)"),
        (lambda: known.decode(frames.samples, channel=frames.channel), "noise_variance"),
        (lambda: blindrx.Receiver(config).decode(frames.samples, 0.1, channel=frames.channel), "itself"),
    ]:
        with pytest.raises(blindrx.InputError, match=complaint):
            misuse()


def test_the_scoreboard_follows_runs_that_end_early():
    vectors = blindrx.VectorSet(ROOT / "tests" / "stored" / "v5" / "vectors")
    estimator = blindrx.Block(vectors.config, "estimator")
    scoreboard = blindrx.Scoreboard(estimator)
    for name, words in vectors.inputs("estimator").items():
        for word in estimator.port(name).pack(words):
            scoreboard.put(name, word)
    for name, words in vectors.outputs("estimator").items():
        for word in estimator.port(name).pack(words):
            scoreboard.check(name, word)
    scoreboard.finish()


def test_the_wifi_example_decodes_a_data_field_of_every_rate():
    wifi = runpy.run_path(str(ROOT / "bindings" / "python" / "examples" / "wifi.py"))
    random = np.random.default_rng(8)
    for order, code_rate in wifi["RATES"].values():
        body = random.bytes(300)
        packet = body + zlib.crc32(body).to_bytes(4, "little")
        field = wifi["DataField"](20, order, code_rate, len(packet))
        link = wifi["link"](order, code_rate, field.symbols, terminated=False)
        config = blindrx.Config({"link": link, "channel": {"taps": [1, 0.2j], "carrier_offset": 0.1}})

        bits = np.zeros(config.sizes.payload_bits, np.uint8)
        bits[16 : 16 + 8 * len(packet)] = np.unpackbits(np.frombuffer(packet, np.uint8), bitorder="little")
        sequence = [1, 0, 1, 1, 1, 0, 1]
        while len(sequence) < len(bits):
            sequence.append(sequence[-7] ^ sequence[-4])
        frame = blindrx.Transmitter(config).frames(1, 32, payload=bits ^ sequence).samples[0]
        assert wifi["decode"](np.pad(frame, 20), field, "fixed") == packet, (order, code_rate)
