"""The Modbus RTU traffic on which decode.py and frames.py measure."""

import random

from pymodbus.framer import FramerRTU
from pymodbus.pdu import DecodePDU
from pymodbus.pdu.register_message import ReadHoldingRegistersRequest, ReadHoldingRegistersResponse

FRAMES = 200_000


def rtu_frames(count: int = FRAMES) -> list[bytes]:
    """Requests for 1 to 10 registers of nine devices, each followed by its reply."""
    framer, rng = FramerRTU(DecodePDU(False)), random.Random(1)
    made = []
    for _ in range(count // 2):
        device, address, quantity = rng.randint(1, 9), rng.randrange(1000), rng.randint(1, 10)
        values = [rng.randrange(0x10000) for _ in range(quantity)]
        request = ReadHoldingRegistersRequest(dev_id=device, address=address, count=quantity)
        reply = ReadHoldingRegistersResponse(dev_id=device, registers=values)
        made += [framer.buildFrame(request), framer.buildFrame(reply)]
    return made


def as_log(frames: list[bytes]) -> bytes:
    """A line for each frame, with its time and direction."""
    lines = []
    for index, frame in enumerate(frames):
        minutes, millis = divmod(17 * index, 60_000)
        time = f"{minutes // 60:02}:{minutes % 60:02}:{millis / 1000:06.3f}"
        lines.append(f"{time} {'RX' if index % 2 else 'TX'}: {frame.hex(' ').upper()}\n")
    return "".join(lines).encode()


def verdict(is_met: bool) -> str:
    return "met" if is_met else "MISSED"
