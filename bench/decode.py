"""Times `wirebench decode` beside tshark, and against ten times its own input.

Times are the processor's, for the whole process.
"""

import math
import os
import random
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from traffic import as_log, rtu_frames, verdict

RUNS = 3
TURNS = 7
MEGABYTE = 1_000_000


def run(*command: str | Path) -> tuple[float, bytes]:
    """Its time and its output."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{command} failed")
    return usage.ru_utime + usage.ru_stime, output


def time_of_lines(count: int, word: bytes, *command: str | Path) -> float:
    """The time of a command that must print `count` lines with `word`."""
    seconds, output = run(*command)
    if sum(word in line for line in output.splitlines()) != count:
        sys.exit(f"{command} did not print exactly the frames")
    return seconds


def beside_tshark(command: str, file: Path, frames: list[bytes]) -> None:
    stream, packets = b"".join(frames), file.with_suffix(".pcapng")
    file.write_bytes(stream)
    packets.write_bytes(run(command, "decode", file, "--format=pcapng")[1])
    rows = (stream[start : start + 16].hex(" ") for start in range(0, len(stream), 16))
    unsplit = {
        "unbroken hex": stream.hex().encode(),
        "spaced hex on one line": stream.hex(" ").encode(),
        "spaced hex, 16 bytes a line": "\n".join(rows).encode(),
    }
    texts = {**unsplit, "a log with times": as_log(frames)}
    # In turns, since the machine's speed drifts.
    peer, ours = math.inf, dict.fromkeys(texts, math.inf)
    for _ in range(TURNS):
        tshark = ("tshark", "-n", "-r", packets)
        peer = min(peer, time_of_lines(len(frames), b"Read Holding Registers", *tshark))
        for title, text in texts.items():
            file.write_bytes(text)
            seconds = time_of_lines(len(frames), b"-", command, "decode", file)
            ours[title] = min(ours[title], seconds)

    print(f"{len(frames)} Modbus RTU frames, printing a line each; unsplit, the target is 10 x")
    print(f"  {'tshark, from pcapng':44}{peer:6.2f} s")
    for title, seconds in ours.items():
        ratio = peer / seconds
        remark = verdict(ratio >= 10) if title in unsplit else ""
        print(f"  {'wirebench, from ' + title:44}{seconds:6.2f} s {ratio:5.1f} x {remark}")


def growth(command: str, file: Path, title: str, protocol: str, capture: bytes) -> None:
    times = []
    for size in (MEGABYTE, 10 * MEGABYTE):
        file.write_bytes((capture * (size // len(capture) + 1))[:size])
        flags = ("--format=summary", "--read=raw", f"--protocol={protocol}")
        times.append(min(run(command, "decode", file, *flags)[0] for _ in range(RUNS)))
    small, large = times
    print(f"  {title:32}{small:6.2f} s {large:6.2f} s {large / small:5.1f} x")


def main(command: str, file: Path) -> None:
    frames = rtu_frames()
    beside_tshark(command, file, frames)
    print("1 MB and 10 MB of raw bytes; the target is about 10 x at most")
    growth(command, file, "Modbus RTU, clean", "modbus-rtu", b"".join(frames))
    growth(command, file, "Modbus RTU, noise", "modbus-rtu", random.Random(2).randbytes(MEGABYTE))
    growth(command, file, "Modbus RTU, all false starts", "modbus-rtu", b"\x01\x41")
    growth(command, file, "AB485, all false starts", "ab485", b"\xaa\x55\x72\xff\xfd")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder, "capture"))
