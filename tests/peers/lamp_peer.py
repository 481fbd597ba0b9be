"""A lamp with a protocol that wirebench does not know.

A frame is A5 5A, the length of the type and data, a type, the data, and the CRC-16/CCITT-FALSE of
all after the start. {"frames": COUNT} answers {"log": ...} with that many frames of its traffic, and
with "send": true puts them on the line too. Type 16 sets its level: that is reported as
{"level": ...} and answered with type 17.
"""

import random
from binascii import crc_hqx

from peer import Json, Line, command_line, report, serve, take, to_hex

START = b"\xa5\x5a"
SET_LEVEL, LEVEL_IS = 0x10, 0x11


def encode(kind: int, data: bytes) -> bytes:
    inner = bytes([len(data) + 1, kind]) + data
    return START + inner + crc_hqx(inner, 0xFFFF).to_bytes(2, "big")


def match(data: bytes) -> bytes | None:
    if not START.startswith(data[:2]):
        return None
    frame = take(data, take(data, 3)[2] + 5)
    return frame if frame == encode(frame[3], frame[4:-2]) else None


class Lamp:
    def __init__(self, port: str) -> None:
        self.line = Line(port, match)
        self.random = random.Random(1)

    def listen(self) -> None:
        if (frame := self.line.receive()) and frame[3] == SET_LEVEL:
            report({"level": int.from_bytes(frame[4:-2], "big")})
            self.line.send(encode(LEVEL_IS, frame[4:-2]))

    def any_frame(self) -> bytes:
        kind = self.random.choice([1, 2, SET_LEVEL, LEVEL_IS])
        size = 2 if kind >= SET_LEVEL else self.random.randrange(1, 12)
        return encode(kind, self.random.randbytes(size))

    def answer(self, question: Json) -> Json:
        log = b"".join(self.any_frame() for _ in range(question["frames"]))
        if question.get("send"):
            self.line.send(log)
        return {"log": to_hex(log)}


def main() -> None:
    lamp = Lamp(command_line(__doc__).parse_args().port)
    serve(lamp.answer, lamp.listen)


if __name__ == "__main__":
    main()
