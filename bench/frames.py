"""Times the decoder in Chromium beside pymodbus's framer and its native self, and weighs it."""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from pymodbus.framer import FramerRTU
from pymodbus.pdu import DecodePDU
from traffic import as_log, rtu_frames, verdict

RUNS = 3
BROWSER = ("node", "bench/frames.mjs")
NATIVE = ("target/release/examples/native",)
MANY = 5_000_000
# What a filter keeps for each row that matches.
FILTER_BYTES = 4


def pymodbus_time(frames: list[bytes]) -> float:
    """It cannot follow both sides of a bus, so it is handed each frame already split."""
    framers = FramerRTU(DecodePDU(True)), FramerRTU(DecodePDU(False))
    start = time.process_time()
    for index, frame in enumerate(frames):
        if framers[index % 2].handleFrame(frame, 0, 0)[1] is None:
            sys.exit(f"pymodbus rejected {frame.hex()}")
    return time.process_time() - start


def measure(frames: int, *command: str | Path) -> dict[str, float]:
    result: dict[str, float] = json.loads(subprocess.check_output(command))
    if result["frames"] != frames:
        sys.exit(f"{command} did not find exactly the frames")
    return result


def speed(file: Path, frames: list[bytes]) -> None:
    peer = min(pymodbus_time(frames) for _ in range(RUNS))
    print(f"{len(frames)} Modbus RTU frames; pymodbus, given each apart, takes {peer:.2f} s")
    print(f"  {'':28}Chromium   Native  Against pymodbus  Against native")
    stream = b"".join(frames)
    jobs = [
        ("split, checked and paired", "split", stream),
        ("also detected, from hex", "open", stream.hex().encode()),
    ]
    for title, job, content in jobs:
        file.write_bytes(content)
        ours, native = (measure(len(frames), *it, job, file)["seconds"] for it in (BROWSER, NATIVE))
        ratios = f"{peer / ours:15.1f} x {ours / native:13.2f} x"
        print(f"  {title:28}{ours * 1000:5.0f} ms {native * 1000:5.0f} ms {ratios}")
        if job == "split":
            targets = f"{'30: ' + verdict(peer >= 30 * ours):>17} {'2: ' + verdict(ours <= 2 * native):>15}"
            print(f"  {'  its targets':45} {targets}")


def memory(file: Path, frames: list[bytes]) -> None:
    print(
        f"{MANY} frames in Chromium: bytes a frame above its own, with a filter's; the target is 48"
    )
    stream, times = b"".join(frames), MANY // len(frames)
    forms = {"unbroken hex": stream.hex().encode(), "a log": as_log(frames)}
    for title, block in forms.items():
        file.write_bytes(block)
        result = measure(MANY, *BROWSER, "open", file, str(times))
        each = (result["memory"] - len(stream) * times) / MANY + FILTER_BYTES
        size = f"{title}, {len(block) * times / 1e6:.0f} MB"
        print(f"  {size:28}{result['seconds']:5.1f} s {each:5.1f} bytes {verdict(each <= 48)}")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        speed(Path(folder, "capture"), rtu_frames())
        memory(Path(folder, "capture"), rtu_frames(20_000))
