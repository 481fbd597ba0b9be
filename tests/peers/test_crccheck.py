"""Every CRC of the catalogue equals crccheck's on random data, under each of its names."""

import os
import random
import subprocess
import zlib
from pathlib import Path

import pytest
from crccheck.crc import ALLCRCCLASSES

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target"))
# The catalogue calls this one X-CRC-12.
RENAMED = {"CRC-12-X": "X-CRC-12"}


def wirebench(*arguments, data=b""):
    command = [TARGET / "debug" / "wirebench", "checksum", *arguments]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout.decode()


def test_both_have_the_same_crcs():
    ours = {line.split()[0] for line in wirebench("--list").splitlines() if "poly=" in line}
    assert ours == {crc._names[0] for crc in ALLCRCCLASSES}


@pytest.mark.parametrize("crc", ALLCRCCLASSES, ids=lambda crc: crc._names[0])
def test_crc(crc):
    rng = random.Random(crc._names[0])
    digits = (crc.width() + 3) // 4
    for name in crc._names:
        # Short input is computed bit by bit, and long input by table.
        for length in (0, rng.randrange(1, 128), rng.randrange(128, 3000)):
            data = rng.randbytes(length)
            assert wirebench(RENAMED.get(name, name), data=data) == f"{crc.calc(data):0{digits}X}\n"


def test_adler_32_over_several_of_its_blocks():
    data = random.Random(0).randbytes(3_000_001)
    assert wirebench("adler-32", data=data) == f"{zlib.adler32(data):08X}\n"
