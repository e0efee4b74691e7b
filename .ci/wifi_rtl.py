"""Takes real IEEE 802.11a packets through the RTL, from their samples to their CRC.

Each size of packet is another design, so this takes all packets of each constellation's shortest size.
"""

import argparse
import json
import sys
from pathlib import Path

import blindrx
import numpy as np
import wifi
from blindrx_maintain.exported_benches import build_benches
from blindrx_tb import model
from blindrx_tb.project import BUILD
from blindrx_tb.vector_set import VectorSet

FOLDER = BUILD / "wifi"
HARDWARE = (
    "receiver.front_end=fixed",
    "hardware.lanes=1",
    "hardware.states=8",
    "hardware.checkpoint_steps=32",
)
# The packets' level, as an AGC before the ADC would set it.
RMS = 0.5
LEAST_SHARE = 0.9

Found = list[tuple[wifi.DataField, wifi.Samples]]


def shortest_fields(captures: Path, order: int) -> Found:
    found = []
    for path in sorted(captures.glob("*.ci16")):
        capture = np.fromfile(path, ("<i2", 2)) @ np.array([1, 1j])
        fields = [field for field in wifi.data_fields(capture) if field.order == order]
        found += [(field, wifi.field_samples(capture, field)) for field in fields]
    size = min((field.symbols, field.code_rate) for field, _ in found)
    return [(field, samples) for field, samples in found if (field.symbols, field.code_rate) == size]


def vector_set(found: Found, folder: Path) -> VectorSet:
    folder.mkdir(parents=True, exist_ok=True)
    config, recording = folder / "config.json", folder / "fields.cf32"
    config.write_text(json.dumps(blindrx.Config(wifi.field_keys(found[0][0])).to_dict()))
    levelled = [RMS * samples / np.std(samples) for _, samples in found]
    np.concatenate(levelled).astype(np.complex64).tofile(recording)
    flags = ["--config", config, "--from", recording, "--frames", len(found), "--blocks", "receiver"]
    model.blindrx("vectors", "--out", folder / "set", *flags, *(f"--set={key}" for key in HARDWARE))
    return VectorSet(folder / "set")


def check(captures: Path, order: int) -> bool:
    found = shortest_fields(captures, order)
    vectors = vector_set(found, FOLDER / str(order))
    benches = build_benches(vectors, FOLDER / str(order) / "export")
    if not benches.words_passed(output := benches.run()):
        print(output)
        return False
    # The bench has found these to be the RTL's own bits.
    bits = np.loadtxt(vectors.folder / "receiver.bits.hex", np.uint8, comments="//").reshape(len(found), -1)
    passed = sum(wifi.packet_of(own, field) is not None for own, (field, _) in zip(bits, found, strict=True))
    print(f"Wi-Fi through the RTL, order {order}: {passed} of {len(found)} packets pass their CRC")
    return passed >= LEAST_SHARE * len(found)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("captures", type=Path)
    parser.add_argument("orders", type=int, nargs="+")
    args = parser.parse_args()
    sys.exit(0 if all([check(args.captures, order) for order in args.orders]) else 1)
