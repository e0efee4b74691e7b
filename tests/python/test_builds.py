"""What only shows from outside the process: build profiles and memory."""

import subprocess
import sys

import pytest

# A child's peak starts at its parent's size, so a bare interpreter stands between pytest and it.
MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def peak_megabytes(*command):
    peak = subprocess.check_output([sys.executable, "-S", "-c", MEASURE, *command])
    return int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


@pytest.mark.parametrize("command", ["simulate --out .", "compare", "vectors --out ."])
def test_debug_and_release_give_the_same_bytes(debug, release, command, tmp_path):
    outputs = []
    for threads, program in enumerate([debug, release], start=1):
        folder = tmp_path / str(threads)
        folder.mkdir()
        flags = f"{command} --snr 1,14 --frames 5 --json --threads {threads}".split()
        stdout = subprocess.run([program, *flags], cwd=folder, capture_output=True, check=True).stdout
        outputs.append((stdout, {file.name: file.read_bytes() for file in folder.iterdir()}))
    assert outputs[0] == outputs[1]


def test_memory_does_not_grow_with_the_frames(release):
    command = [release, "simulate", "--snr", "6", "--threads", "2"]
    default, tenfold = peak_megabytes(*command), peak_megabytes(*command, "--frames", "5000")
    assert tenfold < min(100, default + 5)


def test_recordings_are_streamed(release, tmp_path):
    """The file is larger than the memory allowed."""
    subprocess.run(
        [release, "transmit", "--frames", "3000", "--snr", "20", "--out", tmp_path / "a"], check=True
    )
    assert peak_megabytes(release, "decode", tmp_path / "a", "--json", "--threads", "2") < 50
