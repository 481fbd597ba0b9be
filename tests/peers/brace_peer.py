"""A node of the brace protocol, written from its description alone.

{"to": ADDRESS, "data": ...} sends a frame, and answers {"sent": ...} with its bytes. Each frame
for this node is reported as {"from": ADDRESS, "data": ...}.
"""

from functools import reduce
from operator import xor

from peer import Json, Line, command_line, report, serve, take, to_hex

START, END = b":{", b"}"
OVERHEAD = 7
LONGEST_PAUSE = 0.1


class Node:
    def __init__(self, port: str, address: int, whole: bool) -> None:
        self.line = Line(port, self.match, LONGEST_PAUSE)
        self.address = address
        self.whole = whole

    def encode(self, destination: int, source: int, data: bytes) -> bytes:
        inner = bytes([destination, source, len(data) + OVERHEAD]) + data
        parity = reduce(xor, START + inner if self.whole else inner)
        return START + inner + bytes([parity]) + END

    def match(self, data: bytes) -> bytes | None:
        if not START.startswith(data[:2]) or (size := take(data, 5)[4]) <= OVERHEAD:
            return None
        frame = take(data, size)
        return frame if frame == self.encode(frame[2], frame[3], frame[5:-2]) else None

    def listen(self) -> None:
        if (frame := self.line.receive()) and frame[2] == self.address:
            report({"from": frame[3], "data": to_hex(frame[5:-2])})

    def answer(self, question: Json) -> Json:
        frame = self.encode(question["to"], self.address, bytes.fromhex(question["data"]))
        self.line.send(frame)
        return {"sent": to_hex(frame)}


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("address", type=lambda text: int(text, 0))
    parser.add_argument("--parity", choices=["inner", "whole"], default="inner")
    options = parser.parse_args()
    node = Node(options.port, options.address, options.parity == "whole")
    serve(node.answer, node.listen)


if __name__ == "__main__":
    main()
