"""Files that the sigmf package and NumPy write are read, and the other way round."""

import subprocess

import numpy as np
import pytest
import sigmf


@pytest.fixture
def blindrx(debug, tmp_path):
    return lambda command: subprocess.run(
        [debug, *command.split()], cwd=tmp_path, capture_output=True, text=True
    )


@pytest.fixture
def signal(blindrx, tmp_path):
    assert blindrx("transmit --snr 28 --out a.npy").returncode == 0
    samples = np.load(tmp_path / "a.npy")
    assert samples.dtype == np.complex64 and samples.shape == (5280,)
    return samples, (tmp_path / "a.npy.bits").read_text()


@pytest.mark.parametrize(
    ("datatype", "scale", "error"),
    [("cf32_le", 1, 0), ("cf64_be", 1, 1e-6), ("ci16_be", 4, 1e-4), ("cu8", 4, 0.05)],
)
def test_sigmf_validates_and_reads_what_transmit_writes(blindrx, signal, tmp_path, datatype, scale, error):
    assert blindrx(f"transmit --snr 28 --out b --format {datatype}").returncode == 0
    recording = sigmf.fromfile(tmp_path / "b.sigmf-meta")
    recording.validate()
    assert np.abs(scale * recording.read_samples() - signal[0]).max() <= error


def pairs(x):
    return np.column_stack([x.real, x.imag])


SAVERS = {
    "complex128.npy": lambda path, x: np.save(path, x.astype(">c16")),
    "column.npy": lambda path, x: np.save(path, x[:, None]),
    "frames.npy": lambda path, x: np.save(path, x.reshape(2, -1)),
    "pairs.npy": lambda path, x: np.save(path, (1000 * pairs(x)).astype("int16")),
    "pairs.txt": lambda path, x: np.savetxt(path, pairs(x), header="I Q"),
    "complex.txt": np.savetxt,
    "indexed.csv": lambda path, x: np.savetxt(
        path, np.column_stack([np.arange(x.size), pairs(x)]), delimiter=","
    ),
}


@pytest.mark.parametrize("name", SAVERS)
def test_what_numpy_saves_decodes(blindrx, signal, tmp_path, name):
    SAVERS[name](tmp_path / name, signal[0])
    assert blindrx(f"decode {name}").stdout == signal[1]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (np.real, "real-valued"),
        (lambda x: np.column_stack([x, x]), "multi-channel"),
        (lambda x: np.asfortranarray(pairs(x)), "all I before all Q"),
        (lambda x: x.astype(object), "complex64"),
    ],
)
def test_other_arrays_are_refused(blindrx, signal, tmp_path, change, cause):
    np.save(tmp_path / "b.npy", change(signal[0]))
    result = blindrx("decode b.npy")
    assert result.returncode == 2 and cause in result.stderr, result.stderr
