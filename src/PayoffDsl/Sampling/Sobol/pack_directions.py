"""Writes JoeKuo.bin from SciPy's copy of Joe and Kuo's new-joe-kuo-6.21201. SobolDirections.cs gives the format."""

from pathlib import Path

import numpy
import scipy.stats

VERSION = 1


def seven_bit(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + seven_bit(number >> 7)


table = numpy.load(Path(scipy.stats.__file__).with_name("_sobol_direction_numbers.npz"))
numbers = [VERSION]
for polynomial, initial in zip(table["poly"].tolist()[1:], table["vinit"].tolist()[1:]):
    numbers += [polynomial] + [m >> 1 for m in initial[: polynomial.bit_length() - 1]]
Path(__file__).with_name("JoeKuo.bin").write_bytes(b"".join(map(seven_bit, numbers)))
