"""An AB485 master or slave, written from the protocol's description alone.

The slave has id 5, and 64 KiB in which each byte starts as the sum of the two bytes of its
address. It reports each request, and {"get": ADDRESS, "count": n} answers {"data": ...}.

The master takes {"read": ADDRESS, "count": n}, {"write": ADDRESS, "data": ...} or {"raw": ...},
each with "id" and "timeout". It answers with the reply, or {"timeout": true}.
"""

import time
from dataclasses import dataclass

from peer import BAUD_RATE, Json, Line, command_line, report, serve, take, to_hex

ID = 5
START, END, READ, WRITE = 0xAA, 0x55, 0x72, 0x77
REPLY_DELAY = 10 / BAUD_RATE


@dataclass
class Layout:
    whole: bool
    width: int

    def encode(self, inner: bytes) -> bytes:
        bcc = sum(inner) + (START + END if self.whole else 0)
        return bytes([START, *inner, END]) + self.number(bcc % 256**self.width)

    def number(self, value: int) -> bytes:
        return value.to_bytes(self.width, "big")

    def count(self, frame: bytes) -> int:
        return int.from_bytes(take(frame, 3 + self.width)[3:], "big")

    def after_count(self, frame: bytes) -> bytes:
        return frame[3 + self.width : -1 - self.width]

    def match_request(self, data: bytes) -> bytes | None:
        if data[0] != START or take(data, 3)[2] not in (READ, WRITE):
            return None
        return self._match(data, self.width + 2 + (self.count(data) if data[2] == WRITE else 0))

    def match_answer(self, data: bytes) -> bytes | None:
        if data[0] != START or take(data, 3)[2] not in (READ, WRITE):
            return None
        return self._match(data, self.width + self.count(data) if data[2] == READ else 0)

    def _match(self, data: bytes, after_command: int) -> bytes | None:
        end = 3 + after_command
        frame = take(data, end + 1 + self.width)
        return frame if frame == self.encode(frame[1:end]) else None


class Slave:
    def __init__(self, port: str, layout: Layout) -> None:
        self.line = Line(port, layout.match_request)
        self.layout = layout
        self.memory = bytearray((high + low) % 256 for high in range(256) for low in range(256))

    def listen(self) -> None:
        if not (frame := self.line.receive()):
            return
        count, rest = self.layout.count(frame), self.layout.after_count(frame)
        address, data = int.from_bytes(rest[:2], "big"), rest[2:]
        request = {"id": frame[1], "address": address, "count": count}
        report(request | ({"kind": "write", "data": to_hex(data)} if data else {"kind": "read"}))
        if frame[1] != ID or not 0 < count <= len(self.memory) - address:
            return
        reply = frame[1:3]
        if data:
            self.memory[address : address + count] = data
        else:
            reply += self.layout.number(count) + self.memory[address : address + count]
        time.sleep(REPLY_DELAY)
        self.line.send(self.layout.encode(reply))

    def answer(self, question: Json) -> Json:
        return {"data": to_hex(bytes(self.memory[question["get"] :][: question["count"]]))}


class Master:
    def __init__(self, port: str, layout: Layout) -> None:
        self.line = Line(port, layout.match_answer)
        self.layout = layout

    def listen(self) -> None:
        if frame := self.line.receive():
            report(self.decode(frame))

    def answer(self, question: Json) -> Json:
        self.line.send(self.encode(question))
        frame = self.line.receive(question.get("timeout", 2))
        return self.decode(frame) if frame else {"timeout": True}

    def encode(self, question: Json) -> bytes:
        if "raw" in question:
            return bytes.fromhex(question["raw"])
        if "read" in question:
            command, address, count, data = READ, question["read"], question["count"], b""
        else:
            data = bytes.fromhex(question["data"])
            command, address, count = WRITE, question["write"], len(data)
        head = bytes([question.get("id", ID), command]) + self.layout.number(count)
        return self.layout.encode(head + address.to_bytes(2, "big") + data)

    def decode(self, frame: bytes) -> Json:
        if frame[2] == WRITE:
            return {"kind": "write-answer", "id": frame[1]}
        data = self.layout.after_count(frame)
        return {"kind": "read-answer", "id": frame[1], "data": to_hex(data)}


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("role", choices=["master", "slave"])
    parser.add_argument("--bcc", choices=["inner", "whole"], default="inner")
    parser.add_argument("--width", type=int, choices=[1, 2], default=1)
    options = parser.parse_args()
    layout = Layout(options.bcc == "whole", options.width)
    node = Master(options.port, layout) if options.role == "master" else Slave(options.port, layout)
    serve(node.answer, node.listen)


if __name__ == "__main__":
    main()
