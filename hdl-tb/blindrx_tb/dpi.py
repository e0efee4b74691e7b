"""Checks the reference RTL against the C model on constrained-random words, through DPI-C."""

import argparse
import functools
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import modem, verilator
from .blocks import checked_blocks, config_blocks
from .cargo import built_file
from .model import blindrx
from .project import BENCH_SIZES, GOLDEN, MODEM_BENCH, ROOT, RTL, InputError, read_json, rtl_sources, run_main
from .vector_set import Port, VectorSet

DPI = ROOT / "bindings" / "c" / "dpi"
PACKAGE = DPI / "blindrx_dpi_pkg.sv"
RANDOM_BENCH = [DPI / "random" / f"blindrx_random_{part}.sv" for part in ("pkg", "source", "sink", "tb")]


def random_blocks() -> list[str]:
    """Random words hold no frame for the synchroniser to find."""
    return [block for block in checked_blocks() if block != "synchroniser"]


def build_with_model(
    top: str, generated: dict[str, bytes], sources: Sequence[Path], optimise: str = "-O1"
) -> Path:
    """Builds a simulation that imports the DPI-C package."""
    folder = built_file("libblindrx_c.so").parent
    flags = ["--main", *verilator.ASSERTION_FLAGS, "-LDFLAGS", f"-Wl,-rpath,{folder} -L{folder} -lblindrx_c"]
    classes = sorted(DPI.glob("*.svh"))
    return verilator.build(top, generated, [PACKAGE, *sources], flags, optimise, [DPI], classes)


@functools.cache
def _blocks_module(folder: Path) -> str:
    """Each block between random sources and sinks. The set may lack some, so the model gives the ports."""
    with tempfile.TemporaryDirectory(prefix="blindrx-") as name:
        blindrx("vectors", "--out", name, "--config", folder / "manifest.json", "--frames", 1, "--snr", 30)
        whole = VectorSet(Path(name))
    lines = ["module blindrx_random_blocks (input logic tick, input logic rst, input string chosen);"]
    for block in whole.blocks:
        if block in random_blocks():
            lines += [
                f"  if (1) begin : g_{block}",
                *(f"    {line}" for line in _block(whole, block)),
                "  end",
            ]
    return "\n".join([*lines, "endmodule", ""])


def _block(vectors: VectorSet, block: str) -> list[str]:
    ports = vectors.ports(block)
    lines = [f'wire clk = tick && chosen == "{block}";', *(line for port in ports for line in _far_end(port))]
    if block == "receiver" and vectors.has_frame_marker:
        lines += [
            "int sample = 0;",
            "logic m_bits_tuser;",
            "wire s_adc_tuser = sample == 0;",
            "always @(posedge clk)",
            f"  if (!rst && s_adc_tvalid && s_adc_tready) sample <= (sample + 1) % {ports[0].packet_words};",
        ]
    return [*lines, f"blindrx_{block} u_block (.*);"]


def _far_end(port: Port) -> list[str]:
    """The source of an input, or the sink of an output."""
    flags = ["tvalid", "tready"] if port.is_input else ["tlast", "tvalid", "tready"]
    connections = "".join(f", .{signal}({port.prefix}_{signal})" for signal in ["tdata", *flags])
    module = "blindrx_random_source" if port.is_input else "blindrx_random_sink"
    return [
        f"logic [{port.width - 1}:0] {port.prefix}_tdata;",
        *(f"logic {port.prefix}_{flag};" for flag in flags),
        f'{module} #(.PORT("{port.name}"), .WIDTH({port.width})) u_{port.name} (.clk, .rst{connections});',
    ]


def check_random(
    vectors: VectorSet, block: str, words: int, seed: int = 1, rtl: Path = RTL
) -> tuple[bool, str]:
    """Whether the block equals the model, and what the bench printed. Only the set's parameters are used."""
    generated = {
        "blindrx_pkg.sv": vectors.hdl_package(),
        "blocks.sv": _blocks_module(vectors.folder).encode(),
    }
    program = build_with_model(
        "blindrx_random_tb", generated, [*rtl_sources(rtl), BENCH_SIZES, *RANDOM_BENCH]
    )
    plusargs = [f"+config={vectors.folder / 'manifest.json'}", f"+block={block}", f"+words={words}"]
    result = subprocess.run(
        [program, *verilator.random_start(seed), *plusargs], capture_output=True, text=True
    )
    lines = [line for line in (result.stdout + result.stderr).splitlines() if not line.startswith("- ")]
    return result.returncode == 0 and f"PASS {block}:" in result.stdout, "\n".join(lines)


def check_loopback(vectors: VectorSet, plusargs: Sequence[str] = ()) -> tuple[bool, str]:
    """The set's packets go through the transmitter's RTL, the model's channel and the receiver's RTL."""
    generated = modem.generated_files(vectors)
    generated["blindrx_pkg.sv"] += b"`define BLINDRX_LIVE_CHANNEL\n"
    path = (vectors.folder / "manifest.json").resolve()
    manifest = read_json(path)
    if len(manifest["snr_db"]) != 1 or manifest["indices"] != list(range(len(manifest["indices"]))):
        raise InputError(
            f"{path}: the channel makes one simulated stream; write the set with one --snr, from frame 0"
        )
    sources = [*rtl_sources(), MODEM_BENCH]
    program = build_with_model(MODEM_BENCH.stem, generated, sources, modem.optimisation(vectors))
    channel = [
        f"+config={path}",
        f"+seed={manifest['seed']}",
        f"+snr_millidb={round(1000 * manifest['snr_db'][0])}",
    ]
    return modem.run_modem(program, vectors, [*channel, *plusargs])


def main() -> bool:
    parser = argparse.ArgumentParser(prog="scripts/dpi-test", description=__doc__)
    parser.add_argument(
        "--vectors", type=Path, default=GOLDEN / "paper", metavar="DIR", help="a set, for its config"
    )
    parser.add_argument(
        "--block", action="append", choices=random_blocks(), help="only this block; may be repeated"
    )
    parser.add_argument("--words", type=int, default=100_000, help="input words for each block")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--modem",
        nargs="*",
        metavar="+ARG",
        help="instead, loop the set's packets through the RTL and the model's channel",
    )
    args = parser.parse_args()
    vectors = VectorSet(args.vectors)
    if args.modem is not None:
        modem.check_plusargs(args.modem)
        passed, text = check_loopback(vectors, args.modem)
        print(text)
        return passed
    verdicts = []
    for block in args.block or [block for block in config_blocks(vectors) if block in random_blocks()]:
        passed, text = check_random(vectors, block, args.words, args.seed)
        print(text, flush=True)
        verdicts.append(passed)
    return all(verdicts)


if __name__ == "__main__":
    run_main(main)
