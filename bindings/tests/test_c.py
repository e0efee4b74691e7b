import os
import subprocess
from pathlib import Path

import pytest
from blindrx_tb.cargo import RELEASE, build, built_file
from blindrx_tb.project import ROOT
from blindrx_tb.vector_set import VectorSet

C = ROOT / "bindings" / "c"
HERE = Path(__file__).parent


def compile_c(source, folder, *flags):
    program = folder / source.stem
    strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", f"-I{C / 'include'}"]
    subprocess.run(["cc", *strict, source, *flags, "-o", program], check=True)
    return program


def checked_for_memory_errors(source, folder):
    """Runs a program under AddressSanitizer, which also reports leaks."""
    static = [built_file("libblindrx_c.a"), "-lm", "-lpthread", "-ldl"]
    result = subprocess.run(
        [compile_c(source, folder, "-fsanitize=address", *static)], capture_output=True, text=True
    )
    assert result.returncode == 0 and not result.stderr, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def replay(tmp_path_factory):
    folder = built_file("libblindrx_c.so").parent
    shared = [f"-L{folder}", f"-Wl,-rpath,{folder}", "-lblindrx_c"]
    return compile_c(HERE / "replay.c", tmp_path_factory.mktemp("c"), *shared)


def test_the_committed_header_is_the_generated_one():
    scripts = [message for message in build(*RELEASE) if message["reason"] == "build-script-executed"]
    (folder,) = [message["out_dir"] for message in scripts if "blindrx-c" in message["package_id"]]
    generated = (Path(folder) / "blindrx.h").read_text()
    committed = C / "include" / "blindrx.h"
    if os.environ.get("BLINDRX_UPDATE_HEADER"):
        committed.write_text(generated)
    assert committed.read_text() == generated, "run this test with BLINDRX_UPDATE_HEADER=1"


def test_every_block_reproduces_the_set(replay, committed_set):
    vectors = VectorSet(committed_set)
    assert vectors.blocks
    for block in vectors.blocks:
        words = sum(port.count for port in vectors.ports(block) if not port.is_input)
        assert subprocess.check_output([replay, committed_set, block], text=True) == f"{words} words equal\n"


@pytest.mark.parametrize("call", [[], ["advance"]])
def test_runs_may_end_early(replay, call):
    folder = ROOT / "tests" / "stored" / "v5" / "vectors"
    vectors = VectorSet(folder)
    for block in ["estimator", "phase_select", "deframer", "receiver"]:
        words = sum(port.count for port in vectors.ports(block) if not port.is_input)
        assert subprocess.check_output([replay, folder, block, *call], text=True) == f"{words} words equal\n"


def test_the_example_corrects_its_error(tmp_path):
    assert checked_for_memory_errors(C / "examples" / "decode.c", tmp_path) == "10110000000000\n"


def test_wrong_calls_give_codes_and_messages(tmp_path):
    assert checked_for_memory_errors(HERE / "misuse.c", tmp_path) == ""
