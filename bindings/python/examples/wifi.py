"""Decodes the DATA fields of an IEEE 802.11a capture without their pilots or the preamble's channel estimate.

The preamble only tells where a DATA field begins, and its rate and length. This is evidence for the blind
receiver, and no Wi-Fi receiver. A capture is interleaved 16-bit I and Q at 20 MS/s.
"""

import argparse
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import blindrx
import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.complex128]

FFT, PREFIX, SYMBOL = 64, 16, 80
CARRIERS = [k for k in range(-26, 27) if abs(k) not in (0, 7, 21)]
# The long training symbol, from subcarrier -26 to 26.
TRAINING = np.array(
    ["-0+".index(sign) - 1 for sign in "++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++"]
)
# The SIGNAL field's first four bits give the constellation and the code rate.
RATES = {
    "1101": (2, "1/2"),
    "1111": (2, "3/4"),
    "0101": (4, "1/2"),
    "0111": (4, "3/4"),
    "1001": (16, "1/2"),
    "1011": (16, "3/4"),
    "0001": (64, "2/3"),
    "0011": (64, "3/4"),
}
SERVICE_BITS, TAIL_BITS = 16, 6

# One setting for every packet. The span suits a cable or a small room.
RECEIVER = {"tracking": "phase", "search": "checks", "delay_span": 4, "segments": 4}
# Starting early puts the strongest path in the middle of that span.
EARLY = 2


@dataclass
class DataField:
    first_sample: int
    order: int
    code_rate: str
    length: int

    @property
    def symbols(self) -> int:
        kept, sent = map(int, self.code_rate.split("/"))
        bits_in_a_symbol = len(CARRIERS) * int(np.log2(self.order)) * kept // sent
        return -(-(SERVICE_BITS + 8 * self.length + TAIL_BITS) // bits_in_a_symbol)


def link(order: int, code_rate: str, symbols: int, *, terminated: bool) -> dict[str, Any]:
    """The interleaver's table has the coded bit that each sent bit is."""
    bits = int(np.log2(order))
    count, group = len(CARRIERS) * bits, max(bits // 2, 1)
    coded = np.arange(count)
    spread = count // 16 * (coded % 16) + coded // 16
    sent = group * (spread // group) + (spread + count - 16 * spread // count) % group
    # blindrx's QPSK takes a cell's two bits in the other order.
    table = np.argsort(sent ^ 1 if order == 4 else sent)
    return {
        "subcarriers": FFT,
        "prefix": PREFIX,
        "carriers": CARRIERS,
        "generators": ["133", "171"],
        "order": order,
        "code_rate": code_rate,
        "symbols": symbols,
        "terminated": terminated,
        "interleaver_table": (table + count * np.arange(symbols)[:, None]).ravel(),
    }


def without_cfo(samples: Samples, early: NDArray[np.int_]) -> Samples:
    """Each sample at `early` comes again one FFT later."""
    step = np.angle(np.vdot(samples[early], samples[early + FFT])) / FFT
    return np.asarray(samples * np.exp(-1j * step * np.arange(len(samples))))


def training_starts(capture: Samples) -> Iterator[int]:
    """Where two long training symbols follow each other."""
    bins = np.zeros(FFT)
    bins[np.arange(-26, 27)] = TRAINING
    symbol = np.fft.ifft(bins)
    energy = np.convolve(abs(capture) ** 2, np.ones(FFT), "valid") * np.vdot(symbol, symbol).real
    likeness = abs(np.correlate(capture, symbol)) / np.sqrt(energy + 1e-9)
    both = np.minimum(likeness[:-FFT], likeness[FFT:])
    for start in np.flatnonzero(both > 0.6):
        if both[start] == both[max(start - SYMBOL, 0) : start + SYMBOL].max():
            yield int(start)


def data_fields(capture: Samples) -> Iterator[DataField]:
    """Reads each SIGNAL field, with the training symbols' channel."""
    config = blindrx.Config({"link": link(2, "1/2", 1, terminated=True)})
    receiver = blindrx.Receiver(config, model="float", algorithm="known-channel")
    for start in training_starts(capture):
        end = start + 2 * FFT + SYMBOL
        if end > len(capture):
            return
        preamble = without_cfo(capture[start:end], np.arange(FFT))
        channel = np.fft.fft(preamble[:FFT], norm="ortho")[CARRIERS] * TRAINING[np.add(CARRIERS, 26)]
        # Here a 1 is sent as +1, and in blindrx as -1.
        decoded = receiver.decode(preamble[2 * FFT :], 1.0, channel=-channel)
        bits = "".join(map(str, decoded.bits.ravel()))
        if bits[:4] in RATES and bits.count("1") % 2 == 0:
            field = DataField(end, *RATES[bits[:4]], length=int(bits[5:17][::-1], 2))
            if field.length > 4 and end + field.symbols * SYMBOL <= len(capture):
                yield field


def field_samples(capture: Samples, field: DataField) -> Samples:
    """Only the DATA field's own samples go into its decode."""
    samples = capture[field.first_sample - EARLY :][: field.symbols * SYMBOL]
    prefixes = np.arange(2 * EARLY, PREFIX) + SYMBOL * np.arange(field.symbols)[:, None]
    return without_cfo(samples, prefixes.ravel())


def field_keys(field: DataField) -> dict[str, Any]:
    return {"link": link(field.order, field.code_rate, field.symbols, terminated=False), "receiver": RECEIVER}


def packet_of(bits: NDArray[np.uint8], field: DataField) -> bytes | None:
    """The packet, if it passes its CRC."""
    # The first seven bits were zeros, so they show the scrambler's sequence.
    sequence = list(bits[:7])
    while len(sequence) < len(bits):
        sequence.append(sequence[-7] ^ sequence[-4])
    packet = np.packbits((bits ^ sequence)[SERVICE_BITS:], bitorder="little")[: field.length].tobytes()
    return packet if zlib.crc32(packet[:-4]).to_bytes(4, "little") == packet[-4:] else None


def decode(capture: Samples, field: DataField, model: Literal["fixed", "float"]) -> bytes | None:
    receiver = blindrx.Receiver(blindrx.Config(field_keys(field)), model=model)
    return packet_of(receiver.decode(field_samples(capture, field)).bits.ravel(), field)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("capture", type=Path)
    parser.add_argument("--model", choices=["fixed", "float"], default="fixed")
    arguments = parser.parse_args()
    try:
        capture = np.fromfile(arguments.capture, ("<i2", 2)) @ np.array([1, 1j])
    except OSError as error:
        parser.error(str(error))
    if len(capture) < 5 * SYMBOL:
        parser.error(f"{arguments.capture} has {len(capture)} samples, too few for a packet")

    print("first_data_sample,order,code_rate,bytes,symbols,crc_ok,packet")
    for field in data_fields(capture):
        packet = decode(capture, field, arguments.model)
        size = field.first_sample, field.order, field.code_rate, field.length, field.symbols
        print(*size, int(packet is not None), packet.hex() if packet else "", sep=",")


if __name__ == "__main__":
    main()
