"""Checks that a cover set catches each planted fault that its config can express."""

from collections.abc import Callable
from typing import Any

from blindrx_tb.model import write_vectors
from blindrx_tb.project import BUILD
from blindrx_tb.vector_set import VectorSet

from .faults import FAULTS, Fault

Config = dict[str, Any]

# No set of golden/ has any of these formats, nor the defaults.
FORMATS = {
    "adc": (11, 3),
    "twiddle": (9, 2),
    "fft": (13, 4),
    "spectrum": (10, 3),
    "inv_noise": (11, 8),
    "weight": (13, 9),
    "posterior": (7, 4),
    "soft": (7, 2),
    "sum": (11, 4),
    "update": (10, 3),
    "basis": (9, 2),
    "tap": (11, 2),
    "channel": (11, 3),
    "llr": (7, 5),
    "extrinsic": (7, 6),
}
SHORT_LINK = {"subcarriers": 32, "symbols": 4}


def _config(
    rounding: str, overflow: str, link: Config, receiver: Config, **formats: tuple[int, int]
) -> Config:
    return {
        "link": link,
        "receiver": receiver,
        "formats": {
            signal: {"width": width, "int_bits": int_bits, "rounding": rounding, "overflow": overflow}
            for signal, (width, int_bits) in (FORMATS | formats).items()
        },
    }


# One mode for all signals, so that the demodulator shows any fault in it.
CONFIGS = {
    "full-size": _config("half-up", "saturate", {}, {}),
    "half-even": _config("half-even", "wrap", SHORT_LINK, {"phase_threshold": 1}, posterior=(12, 4)),
    "half-away": _config("half-away", "symmetric", SHORT_LINK | {"generators": ["15", "17"]}, {"taps": 5}),
    "toward-zero": _config(
        "toward-zero", "saturate", SHORT_LINK | {"generators": ["3", "7"]}, {}, extrinsic=(13, 11)
    ),
}


def _has_mode(mode: str) -> Callable[[Config], bool]:
    return lambda config: mode in config["formats"]["fft"].values()


def _has_fine_posterior(config: Config) -> bool:
    posterior = config["formats"]["posterior"]
    return bool(posterior["width"] - posterior["int_bits"] > 6)


# A fault that is not here can be expressed by every config.
NEEDS: dict[str, Callable[[Config], bool]] = {
    "floor for half-up": _has_mode("half-up"),
    "half-up for half-even": _has_mode("half-even"),
    "half-up for half-away": _has_mode("half-away"),
    "toward-zero misses small rests": _has_mode("toward-zero"),
    "dropped saturation": _has_mode("saturate"),
    "saturation for wrap": _has_mode("wrap"),
    "symmetric keeps the most negative word": _has_mode("symmetric"),
    "negating the most negative H wraps": _has_mode("saturate"),
    "table index floored": _has_fine_posterior,
    "a certain bit is quantised": lambda config: config["link"]["generators"] == ["3", "7"],
    "tied evidence takes the later candidate": lambda config: config["receiver"]["phase_threshold"] == 1,
    "an unresolved phase still derotates": lambda config: config["receiver"]["phase_threshold"] > 1,
}
NOT_ARITHMETIC = ("a FIFO overfills", "buffers are not reset")


def cover_set(name: str) -> VectorSet:
    return write_vectors(BUILD / "audit" / name, CONFIGS[name], "--stimulus", "cover", "--require-cover")


def expressible_faults(vectors: VectorSet) -> list[Fault]:
    arithmetic = [fault for fault in FAULTS if fault.name not in NOT_ARITHMETIC]
    return [fault for fault in arithmetic if fault.name not in NEEDS or NEEDS[fault.name](vectors.config)]
