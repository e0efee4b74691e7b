"""Files that the sigmf package, NumPy and SciPy write are read, and the other way round."""

import shutil
import subprocess

import numpy as np
import pytest
import scipy.io
import scipy.io.wavfile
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


def wav(path, x):
    scipy.io.wavfile.write(path, 2_048_000, x)


def mat(path, x, compress=True):
    others = {"fs": 2.048e6, "note": "bench 7", "setup": {"gain": 20}, "taps": [0.5, 0.7j], "empty": []}
    scipy.io.savemat(path, {**others, "iq": x}, do_compression=compress)


SAVERS = {
    "complex128.npy": lambda path, x: np.save(path, x.astype(">c16")),
    "column.npy": lambda path, x: np.save(path, x[:, None]),
    "frames.npy": lambda path, x: np.save(path, x.reshape(2, -1)),
    "fortran_frames.npy": lambda path, x: np.save(path, np.asfortranarray(x.reshape(2, -1))),
    "stored.npz": lambda path, x: np.savez(path, fs=2.048e6, iq=x, bits=np.zeros(2 * len(x), "u1")),
    "deflated.npz": lambda path, x: np.savez_compressed(path, x),
    "pairs.npy": lambda path, x: np.save(path, (1000 * pairs(x)).astype("int16")),
    "int64.npy": lambda path, x: np.save(path, (1000 * pairs(x)).astype("int64")),
    "uint8.wav": lambda path, x: wav(path, (32 * pairs(x) + 128.5).astype("uint8")),
    "int16.wav": lambda path, x: wav(path, (1000 * pairs(x)).astype("int16")),
    "int32.wav": lambda path, x: wav(path, (1e8 * pairs(x)).astype("int32")),
    "float32.wav": lambda path, x: wav(path, pairs(x)),
    "float64.wav": lambda path, x: wav(path, pairs(x).astype("float64")),
    "v5.mat": lambda path, x: mat(path, x.astype("complex128"), compress=False),
    "v7.mat": mat,
    "frame_rows.mat": lambda path, x: mat(path, x.reshape(2, -1)),
    "frame_columns.mat": lambda path, x: mat(path, x.reshape(2, -1).T),
    "int32.mat": lambda path, x: mat(path, (1e8 * pairs(x)).astype("int32")),
    "pairs.txt": lambda path, x: np.savetxt(path, pairs(x), header="I Q"),
    "complex.txt": np.savetxt,
    "indexed.csv": lambda path, x: np.savetxt(
        path, np.column_stack([np.arange(x.size), pairs(x)]), delimiter=","
    ),
}


@pytest.mark.parametrize("name", SAVERS)
def test_what_numpy_and_scipy_save_decodes(blindrx, signal, tmp_path, name):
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


@pytest.mark.parametrize("dtype", ["float16", "uint64"])
def test_the_advice_on_a_refused_type_works(blindrx, signal, tmp_path, dtype):
    array = (100 * pairs(signal[0]) + (1000 if dtype == "uint64" else 0)).astype(dtype)
    np.save(tmp_path / "b.npy", array)
    assert ".astype(numpy.float32)" in blindrx("decode b.npy").stderr
    np.save(tmp_path / "b.npy", array.astype(np.float32))
    assert blindrx("decode b.npy").stdout == signal[1]


@pytest.mark.parametrize("shape", [(2, -1), (-1,)])
def test_a_payload_from_savetxt_is_sent(blindrx, signal, tmp_path, shape):
    bits = np.array([int(bit) for bit in signal[1] if bit in "01"])
    np.savetxt(tmp_path / "payload.txt", bits.reshape(shape))
    assert blindrx("transmit --payload payload.txt --out b").returncode == 0
    assert (tmp_path / "b.bits").read_text() == signal[1]


def test_a_channel_or_an_array_is_chosen_by_the_option_that_the_error_names(blindrx, signal, tmp_path):
    samples, bits = signal
    np.save(tmp_path / "b.npy", np.column_stack([samples[::-1], samples]))
    np.savez(tmp_path / "b.npz", other=samples[::-1], iq=samples)
    for name, option in [("b.npy", "--iq-channel 2"), ("b.npz", "--variable iq")]:
        assert option.split()[0] in blindrx(f"decode {name}").stderr
        assert blindrx(f"decode {name} {option}").stdout == bits


@pytest.mark.parametrize(
    ("extension", "kind"), [("sigmf", "tar"), ("sigmf.gz", "gztar"), ("sigmf.zip", "zip")]
)
def test_a_sigmf_archive_decodes_unless_it_is_damaged(blindrx, tmp_path, extension, kind):
    assert blindrx("transmit --snr 28 --out packed/air/air").returncode == 0
    archive = tmp_path / f"air.{extension}"
    shutil.move(shutil.make_archive(tmp_path / "made", kind, tmp_path / "packed"), archive)
    assert blindrx(f"decode {archive.name}").stdout == (tmp_path / "packed/air/air.bits").read_text()
    whole = archive.read_bytes()
    middle = len(whole) // 2
    for damaged in [whole[:middle], whole[:middle] + b"?!" + whole[middle + 2 :]]:
        archive.write_bytes(damaged)
        result = blindrx(f"decode {archive.name}")
        assert result.returncode == 2 and archive.name in result.stderr and not result.stdout, result.stderr
