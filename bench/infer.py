"""Times `wirebench infer` on 64 KiB, beside `wirebench decode` of the same bytes.

The decoder is handed the definition that inference has to find, so it shows the least that a pass
over the bytes costs. The frames' checks come from crccheck, and every answer is checked.
"""

import random
import statistics
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from crccheck import checksum, crc  # type: ignore[import-untyped]
from identify import processor_time

SIZE = 64 << 10
RUNS = 7
UNKNOWN_CRC = crc.Crc(16, 0x2F15, 0x1D0F, True, True, 0x5A5A)

Frame = Callable[[random.Random], bytes]


def counted(check: Callable[[bytes], bytes], lengths: range) -> Frame:
    def frame(rng: random.Random) -> bytes:
        data = rng.randbytes(rng.choice(lengths))
        body = bytes([len(data)]) + data
        return b"\xaa\x55" + body + check(body)

    return frame


def sentence(rng: random.Random) -> bytes:
    body = f"PWR,{rng.uniform(0, 250):.1f},{rng.randrange(5000)}".encode()
    return b"$%s*%02X\r\n" % (body, checksum.ChecksumXor8.calc(body))


SHORT, LONG = range(4, 24), range(200, 250)
# Each with something that its definition must say.
CASES: list[tuple[str, Frame, str]] = [
    ("CRC-16/MODBUS, 4 to 23 bytes", counted(crc.Crc16Modbus.calcbytes, SHORT), "CRC-16/MODBUS"),
    ("CRC-32, 200 to 249 bytes", counted(crc.Crc32IsoHdlc.calcbytes, LONG), "CRC-32/ISO-HDLC"),
    ("sentences with an XOR", sentence, "XOR-8"),
    ("unknown CRC-16", counted(UNKNOWN_CRC.calcbytes, SHORT), "poly=0x2F15"),
    ("no check", counted(lambda _: b"", SHORT), "No check was found"),
]


def stream(frame: Frame) -> bytes:
    rng, made = random.Random(1), bytearray()
    while len(made) < SIZE:
        made += frame(rng)
    return bytes(made)


def timed(command: list[str | Path], status: int) -> tuple[float, str]:
    """The median milliseconds of processor time, and what it printed."""
    times = []
    for _ in range(RUNS):
        start = processor_time()
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        times.append(processor_time() - start)
        if result.returncode != status:
            sys.exit(f"{command} ended with {result.returncode}: {result.stderr}")
    return 1000 * statistics.median(times), result.stdout


def compare(command: str, folder: Path) -> None:
    capture, definition = folder / "capture.bin", folder / "device.toml"
    decode: list[str | Path] = [command, "decode", capture, "--format", "summary"]
    for title, frame, expected in CASES:
        capture.write_bytes(stream(frame))
        ours, inferred = timed([command, "infer", capture], 0)
        if expected not in inferred:
            sys.exit(f"{title}: the format was not found")
        definition.write_text(inferred)
        peer, _ = timed([*decode, "--protocol", definition], 0)
        print(f"  {title:32}{ours:8.1f} ms{peer:8.1f} ms")

    # There is no definition, so the decoder tries the built-in protocols.
    capture.write_bytes(random.Random(1).randbytes(SIZE))
    (ours, _), (peer, _) = timed([command, "infer", capture], 1), timed(decode, 1)
    print(f"  {'noise':32}{ours:8.1f} ms{peer:8.1f} ms")


def main(command: str) -> None:
    print(f"{f'Inferring 64 KiB, median of {RUNS}':34}{'infer':>11}{'decode':>11}")
    with TemporaryDirectory() as folder:
        compare(command, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1])
