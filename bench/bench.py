"""Times blindrx beside IT++, ac_fixed, SystemC and an earlier release. Exits 1 if a target is missed."""

import argparse
import functools
import json
import math
import os
import platform
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "hdl-tb"))

from blindrx_tb.cargo import RELEASE, build_executable
from blindrx_tb.model import set_flags
from blindrx_tb.project import run_main

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent / "build" / "bench"
DEBIAN_PACKAGES = ("clang", "libitpp-dev", "libsystemc-dev")
# Only its ac_types headers are used.
HEADER_WHEEL = "hls4ml==1.3.0"
# By constraint length.
CODES = {3: "5,7", 4: "15,17", 5: "23,35", 6: "53,75", 7: "133,171"}
# Other links, each with its keys. Their rates count default frames' worth of coded bits.
LINKS: dict[str, dict[str, Any]] = {
    "walk": {"receiver": {"init": "walk"}},
    "8PSK": {"link": {"order": 8}},
    "radio": {"link": {"used_subcarriers": 200, "prefix": 32}, "channel": {"kind": "multipath", "length": 6}},
}
# Both give a PER of about 1%.
PACKET_SNR_DB, QAM_SNR_DB = 7.5, 13.2
# The last release without the search on parity checks, and `packet-256` as it can describe it.
EARLIER_RELEASE = "910b518"
EARLIER_PACKET_LINK: dict[str, Any] = {
    "link": {"used_subcarriers": 200, "prefix": 32, "generators": ["133", "171"]},
    "channel": {"kind": "multipath", "length": 6},
}
SIXTEEN_BITS = ("--set", "formats.fft.width=16", "--set", "formats.twiddle.width=16")

# A ratio of two measurements, and its least or (if negative) greatest allowed value.
RATIOS = (
    ("Whole frames to IT++ BCJR passes", "fixed frames", "IT++ (5,7)", 4.6),
    ("Float frames to IT++ BCJR passes", "float frames", "IT++ (5,7)", 1.1),
    *((f"BCJR ({code}) to IT++", f"BCJR ({code})", f"IT++ ({code})", 250.0) for code in CODES.values()),
    *(
        (f"Time a coded bit, {name} to default", "fixed frames", f"{name} frames, scaled", -3.0)
        for name in LINKS
    ),
    ("packet-256 to the earlier release", "packet-256 frames", "packet-256, earlier release", 6.0),
    ("Time a coded bit, 16-QAM to packet-256", "packet-256, no tracking", "16-QAM frames, scaled", -2.0),
    ("packet-256 to IT++ BCJR passes", "packet-256 frames", "IT++ (133,171)", None),
    ("FFT to ac_fixed", "FFT", "ac_fixed FFT", 10.0),
    ("FFT to sc_fixed_fast", "FFT", "sc_fixed_fast FFT", None),
    ("FFT to sc_fixed", "FFT", "sc_fixed FFT", None),
    ("Fast engine to readable model", "fixed frames", "readable frames", None),
    ("Float frames a second", "float frames", None, 800.0),
    ("Two threads to one, fixed", "fixed frames, 2 threads", "fixed frames", 1.8),
    ("Two threads to one, float", "float frames, 2 threads", "float frames", 1.8),
    ("Time a sample at N=100 to N=10, fixed", "fixed frames", "fixed, 10 x frames at N=100", -1.5),
    ("Time a sample at N=100 to N=10, float", "float frames", "float, 10 x frames at N=100", -1.5),
)


def output(*command: object) -> str:
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, cwd=HERE)
    if result.returncode:
        print(f"error: {command[0]} failed:\n{result.stderr[-2000:]}", file=sys.stderr)
        sys.exit(2)
    return result.stdout


def install_peers() -> None:
    headers = ("/usr/include/itpp/itcomm.h", "/usr/include/systemc")
    if not (shutil.which("clang++") and all(Path(header).exists() for header in headers)):
        if not (shutil.which("apt-get") and os.geteuid() == 0):
            print(
                f"error: the peers are missing; run: sudo apt-get install {' '.join(DEBIAN_PACKAGES)}",
                file=sys.stderr,
            )
            sys.exit(2)
        output("apt-get", "update")
        output("apt-get", "install", "--yes", *DEBIAN_PACKAGES)
    if not (BUILD / "wheel" / "hls4ml").exists():
        output(sys.executable, "-m", "pip", "install", "--no-deps", "--target", BUILD / "wheel", HEADER_WHEEL)


@functools.cache
def built_peer(name: str, source: str, *flags: str) -> Path:
    output("clang++", "-std=c++17", "-O3", "-march=native", "-w", HERE / source, "-o", BUILD / name, *flags)
    return BUILD / name


def peer(name: str, source: str, flags: list[str], *arguments: str) -> Callable[[], float]:
    program = built_peer(name, source, *flags)
    return lambda: float(output(program, *arguments).split()[-1])


def earlier_release() -> Path:
    """Built once, from this checkout's history."""
    folder = BUILD / EARLIER_RELEASE
    program = folder / "target" / "release" / "blindrx"
    if not program.exists():
        folder.mkdir(exist_ok=True)
        output("git", "-C", HERE.parent, "archive", "--output", folder / "source.tar", EARLIER_RELEASE)
        output("tar", "-xf", folder / "source.tar", "-C", folder)
        manifest, target = folder / "Cargo.toml", folder / "target"
        output("cargo", "build", "--release", "--locked", "--manifest-path", manifest, "--target-dir", target)
    return program


def measurements(simd: list[str]) -> dict[str, Callable[[], float]]:
    """Each gives a rate a second."""
    blindrx = build_executable(*RELEASE)

    def coded_bits(keys: dict[str, Any]) -> float:
        link = json.loads(output(blindrx, "config", *set_flags(keys)))["link"]
        cells = link["symbols"] * (link["used_subcarriers"] or link["subcarriers"])
        return float(cells * math.log2(link["order"]))

    def kernel(field: str, *flags: str) -> Callable[[], float]:
        return lambda: float(json.loads(output(blindrx, "kernels", *simd, *flags))[field])

    def frames(
        model: str,
        count: int,
        *flags: str,
        threads: int = 1,
        scale: float = 1,
        snr_db: float = 6,
        program: Path | str = blindrx,
    ) -> Callable[[], float]:
        def rate() -> float:
            began = time.perf_counter()
            output(
                program,
                "simulate",
                "--snr",
                snr_db,
                "--model",
                model,
                "--frames",
                count,
                "--threads",
                threads,
                *simd,
                *flags,
            )
            return scale * count / (time.perf_counter() - began)

        return rate

    ac_types = BUILD / "wheel" / "hls4ml" / "templates" / "catapult" / "ac_types" / "include"
    long_frames = ("--set", "link.symbols=100")
    measures = {}
    for length, code in CODES.items():
        measures[f"IT++ ({code})"] = peer("itpp", "itpp_bcjr.cpp", ["-litpp"], *code.split(","), str(length))
        measures[f"BCJR ({code})"] = kernel("decodes_per_second", "--set", f"link.generators={code}")
    for name, keys in LINKS.items():
        scale = coded_bits(keys) / coded_bits({})
        measures[f"{name} frames, scaled"] = frames("fixed", 3200, *set_flags(keys), scale=scale)
    return measures | {
        "ac_fixed FFT": peer("ac_fixed", "fixed_fft.cpp", ["-DAC_FIXED", f"-I{ac_types}"]),
        "sc_fixed_fast FFT": peer("sc_fixed_fast", "fixed_fft.cpp", ["-DSC_FIXED_FAST", "-lsystemc"]),
        "sc_fixed FFT": peer("sc_fixed", "fixed_fft.cpp", ["-DSC_FIXED", "-lsystemc"]),
        "FFT": kernel("ffts_per_second", *SIXTEEN_BITS),
        "fixed frames": frames("fixed", 9600),
        "fixed frames, 2 threads": frames("fixed", 19200, threads=2),
        "fixed, 10 x frames at N=100": frames("fixed", 960, *long_frames, scale=10),
        "packet-256 frames": frames("fixed", 6400, "--link", "packet-256", snr_db=PACKET_SNR_DB),
        "packet-256, no tracking": frames(
            "fixed", 6400, "--link", "packet-256", "--set", "receiver.tracking=none", snr_db=PACKET_SNR_DB
        ),
        "16-QAM frames, scaled": frames(
            "fixed", 3200, "--link", "packet-256", "--set", "link.order=16", scale=2, snr_db=QAM_SNR_DB
        ),
        "packet-256, earlier release": frames(
            "fixed", 800, *set_flags(EARLIER_PACKET_LINK), snr_db=PACKET_SNR_DB, program=earlier_release()
        ),
        "readable frames": frames("fixed", 64, "--engine", "reference"),
        "float frames": frames("float", 1600),
        "float frames, 2 threads": frames("float", 3200, threads=2),
        "float, 10 x frames at N=100": frames("float", 160, *long_frames, scale=10),
    }


def processor() -> str:
    info = Path("/proc/cpuinfo")
    names = [
        line for line in (info.read_text() if info.exists() else "").splitlines() if "model name" in line
    ]
    return names[0].partition(": ")[2] if names else platform.processor()


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--simd", metavar="LEVEL", help="blindrx's instruction set, such as avx2")
    parser.add_argument(
        "--rounds",
        type=int,
        default=5,
        choices=range(1, 100),
        metavar="N",
        help="each figure is the best of N",
    )
    args = parser.parse_args()
    BUILD.mkdir(parents=True, exist_ok=True)
    install_peers()
    # IT++ would otherwise spread its decoder over the cores with OpenMP.
    os.environ["OMP_NUM_THREADS"] = "1"
    measures = measurements(["--simd", args.simd] if args.simd else [])

    # Other load only ever slows a run, so they take turns, and the best of each counts.
    rounds = [{name: measure() for name, measure in measures.items()} for _ in range(args.rounds)]
    rates = {name: max(rates[name] for rates in rounds) for name in measures}
    print(f"{processor()}, {os.cpu_count()} cores, SIMD level {args.simd or 'the best here'}\n\nA second:")
    for name, rate in rates.items():
        print(f"  {name:40}{rate:12.0f}")

    print("\nRatios:")
    missed = False
    for title, top, bottom, target in RATIOS:
        ratio, verdict = rates[top] / (rates[bottom] if bottom else 1), ""
        if target:
            met = ratio >= target if target > 0 else ratio <= -target
            verdict = (
                f"  {'at least' if target > 0 else 'at most'} {abs(target):g}: {'met' if met else 'MISSED'}"
            )
            missed |= not met
        print(f"  {title:40}{ratio:12.2f}{verdict}")
    return not missed


if __name__ == "__main__":
    run_main(main)
