"""Forks, Ctrl-C and huge batches, each in an interpreter of its own."""

import subprocess
import sys

import blindrx
import numpy as np
import pytest

PRELUDE = """
import multiprocessing, signal
import blindrx, numpy as np
config = blindrx.Config()
frames = blindrx.Transmitter(config).frames(40, 25)
receiver = blindrx.Receiver(config)
"""


def run(script):
    # The limit only keeps a hang from stopping the suite.
    result = subprocess.run(
        [sys.executable, "-c", PRELUDE + script], capture_output=True, text=True, timeout=300
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def test_a_forked_pool_decodes_after_its_parent_has():
    script = """
def is_right(_):
    return bool((receiver.decode(frames.samples).bits == frames.payload).all())
assert is_right(0)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(is_right, range(2)))
"""
    assert run(script) == "[True, True]"


@pytest.mark.parametrize(
    "call",
    [
        "blindrx.Transmitter(config).frames(30000, 6)",
        "blindrx.Receiver(config, 'float').decode(np.broadcast_to(frames.samples[0], (200000, 2640)))",
        "blindrx.Synchroniser(config).push(np.tile(frames.samples.ravel().astype('c8'), 100))",
        "block.run(**words)",
    ],
)
def test_ctrl_c_breaks_off_a_long_call(call):
    """The signal's handler runs inside the package only if the call has not yet ended."""
    script = f"""
block = blindrx.Block(config, "receiver")
words = {{name: np.tile(own, (20, 1)) for name, own in frames.input_words().items()}}
ticks = []
def tick(number, frame):
    ticks.append(frame.f_code.co_filename)
    if sum("blindrx" in name for name in ticks) == 4:
        raise KeyboardInterrupt
signal.signal(signal.SIGALRM, tick)
signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
try:
    {call}
except KeyboardInterrupt:
    signal.setitimer(signal.ITIMER_REAL, 0)
    print("interrupted")
"""
    assert run(script) == "interrupted"


def test_a_huge_batch_is_a_memory_error():
    transmitter = blindrx.Transmitter(blindrx.Config())
    with pytest.raises(MemoryError, match="fewer"):
        transmitter.frames(10**10, 6)
    with pytest.raises(MemoryError, match="fewer"):
        blindrx.Receiver(transmitter.config).decode(np.broadcast_to(1j, (10**10, 2640)))


def test_batches_change_neither_results_nor_complaints():
    config = blindrx.Config()
    frames = blindrx.Transmitter(config).frames(250, 25)
    assert (frames.samples[249] == blindrx.Transmitter(config).frames(1, 25, first_frame=249).samples).all()
    frames.samples[230, 5] = np.nan
    with pytest.raises(blindrx.InputError, match="frame 230: sample 5"):
        blindrx.Receiver(config).decode(frames.samples, frames.noise_variance)
    with pytest.raises(blindrx.InputError, match=f"sample {230 * 2640 + 5} "):
        blindrx.Synchroniser(config).push(frames.samples.ravel())
