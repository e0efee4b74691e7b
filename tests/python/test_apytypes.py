"""Every rounding and overflow mode against APyTypes, on every word of many small formats."""

import itertools
import subprocess

import pytest
from apytypes import APyFixedArray, OverflowMode, QuantizationMode

ROUNDINGS = {
    "floor": QuantizationMode.TRN,
    "toward-zero": QuantizationMode.TRN_ZERO,
    "half-up": QuantizationMode.RND,
    "half-away": QuantizationMode.RND_INF,
    "half-even": QuantizationMode.RND_CONV,
}
FROM_WIDTH = 9


def expected(from_frac, width, int_bits, rounding, overflow):
    half = 1 << (FROM_WIDTH - 1)
    source = APyFixedArray([w % (2 * half) for w in range(-half, half)], bits=FROM_WIDTH, frac_bits=from_frac)
    mode = OverflowMode.WRAP if overflow == "wrap" else OverflowMode.SAT
    cast = source.cast(bits=width, int_bits=int_bits, quantization=ROUNDINGS[rounding], overflow=mode)
    words = [w - (w >> (width - 1) << width) for w in cast.to_bits()]
    # APyTypes has no symmetric mode: it is saturation without the most negative word.
    return [max(w, 1 - (1 << (width - 1))) for w in words] if overflow == "symmetric" else words


@pytest.mark.parametrize("overflow", ["wrap", "saturate", "symmetric"])
@pytest.mark.parametrize("rounding", ROUNDINGS)
def test_every_word(quantize_example, rounding, overflow):
    cases = list(itertools.product(range(10), range(2, 9), range(-2, 11)))
    request = "".join(f"{FROM_WIDTH} {f} {w} {i} {rounding} {overflow}\n" for f, w, i in cases)
    answer = subprocess.run([quantize_example], input=request, capture_output=True, text=True, check=True)
    for case, line in zip(cases, answer.stdout.splitlines(), strict=True):
        assert list(map(int, line.split())) == expected(*case, rounding, overflow), case
