"""Times `wirebench identify` beside delsum, each as a whole process on the same frames.

wirebench is given the frames and nothing else. delsum answers narrower questions, so each case
says what it is told. The frames come from crccheck, and both answers are checked.
"""

import random
import resource
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from crccheck import crc as crccheck  # type: ignore[import-untyped]

FRAMES = 8
RUNS = 31
HEADER, TRAILER = b"\xaa\x55", b"\x0d"
# The starts, and the inclusive ends of the check, that wirebench tries.
STARTS, ENDS = "0:16", "-9:-1"
# A small part of what wirebench tries for an unknown CRC, likeliest first.
GUESSES = [(start, -end, width) for end in (1, 2) for start in (0, 1, 2) for width in (8, 16, 32)]

Command = list[str]


class Crc(NamedTuple):
    width: int
    poly: int
    init: int
    refin: bool
    refout: bool
    xorout: int

    def model(self) -> str:
        """As delsum writes it."""
        values = f"poly={self.poly:#x} init={self.init:#x} xorout={self.xorout:#x}"
        reflection = f"refin={self.refin} refout={self.refout}".lower()
        return f"crc width={self.width} {values} {reflection}"


def named(crc: Any) -> Crc:
    reflection = crc.reflect_input(), crc.reflect_output()
    return Crc(crc.width(), crc.poly(), crc.initvalue(), *reflection, crc.xor_output())


@dataclass
class Case:
    title: str
    crc: Crc
    lengths: range
    # The catalogue's name for the CRC, if it has one.
    name: str | None = None
    header: bytes = HEADER

    def frames(self) -> list[bytes]:
        rng = random.Random(1)
        frames = []
        for _ in range(FRAMES):
            data = rng.randbytes(rng.choice(self.lengths))
            check = crccheck.Crc(*self.crc).calc(data).to_bytes(self.crc.width // 8, "big")
            frames.append(self.header + data + check + TRAILER)
        return frames


SHORT, LONG = range(6, 24), range(200, 250)
CASES = [
    Case("CRC-16/MODBUS, 6 to 23 bytes", named(crccheck.Crc16Modbus), SHORT, "CRC-16/MODBUS"),
    Case("CRC-32, 200 to 249 bytes", named(crccheck.Crc32IsoHdlc), LONG, "CRC-32/ISO-HDLC"),
    Case("CRC-16/TELEDISK, 6 to 23 bytes", named(crccheck.Crc16Teledisk), SHORT, "CRC-16/TELEDISK"),
    Case("CRC-8/WCDMA, 6 to 23 bytes", named(crccheck.Crc8Wcdma), SHORT, "CRC-8/WCDMA"),
    # So long a header is unlikely, and takes wirebench through all of its layouts.
    Case("CRC-16/ARC, 12-byte header", named(crccheck.Crc16Arc), SHORT, "CRC-16/ARC", HEADER * 6),
    Case("unknown CRC-16, 6 to 23 bytes", Crc(16, 0x2F15, 0x1D0F, True, True, 0x5A5A), SHORT),
    Case("unknown CRC-32, 200 to 249 bytes", Crc(32, 0x741B8CD7, 0x1234, False, False, 1), LONG),
]


def output(command: Command) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def median_time(job: Callable[[], bool]) -> float:
    """Milliseconds of processor time, which load disturbs least. `job` says if it succeeded."""
    times = []
    for _ in range(RUNS):
        start = processor_time()
        is_right = job()
        times.append(processor_time() - start)
        if not is_right:
            sys.exit("the check was not found")
    return 1000 * statistics.median(times)


def time_until_found(commands: list[Command], answer: str) -> float:
    return median_time(lambda: any(answer in output(command) for command in commands))


def questions_for_delsum(case: Case, folder: Path) -> dict[str, list[Command]]:
    files = []
    for index, frame in enumerate(case.frames()):
        files.append(str(folder / f"frame-{index}"))
        Path(files[-1]).write_bytes(frame)

    if case.name:
        models = folder / "models"
        whole_bytes = [named(crc) for crc in crccheck.ALLCRCCLASSES if crc.width() % 8 == 0]
        models.write_text("\n".join(crc.model() for crc in whole_bytes))
        part = ["delsum", "part", "-t", f"-M{models}", f"-S{STARTS}", f"-E{ENDS}", *files]
        return {f"part, {len(whole_bytes)} CRCs, told the byte order": [part]}

    def reverse(start: int, end: int, width: int) -> Command:
        return ["delsum", "reverse", "-t", f"-mcrc width={width}", f"-S{start}", f"-E{end}", *files]

    told = reverse(len(case.header), -1 - len(TRAILER), case.crc.width)
    return {
        "reverse, run for each guess of width and range": [reverse(*it) for it in GUESSES],
        "reverse, told width and range (an easier question)": [told],
    }


def compare(command: str, case: Case, folder: Path) -> None:
    listing = folder / "frames.txt"
    listing.write_text("\n".join(frame.hex(" ") for frame in case.frames()))
    poly = case.crc.poly
    answer = case.name or f"poly=0x{poly:0{case.crc.width // 4}X}"
    ours = time_until_found([[command, "identify", str(listing)]], answer)
    print(f"{case.title}\n  {'wirebench identify, told nothing':60}{ours:7.1f} ms")
    for title, commands in questions_for_delsum(case, folder).items():
        peer = time_until_found(commands, f"poly={poly:#x}")
        print(f"  {'delsum ' + title:60}{peer:7.1f} ms  {peer / ours:5.1f} x")


def main(command: str) -> None:
    print(f"Identifying the check of {FRAMES} frames with a header and a trailer, median of {RUNS}")
    with TemporaryDirectory() as folder:
        for case in CASES:
            compare(command, case, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1])
