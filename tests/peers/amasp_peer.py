"""An AMASP master or slave, written from the protocol's description alone.

A packet is {"kind", "eca", "device"} with a "payload" or a "code"; each one that is not an
answer to a question is reported.

The slave is device 00F. It answers a payload with its reverse, and FAIL with error 42 hex.
{"interrupt": CODE} raises an interrupt, once, and answers with the acknowledgement.

The master takes {"request": PAYLOAD} and answers with the reply. It acknowledges interrupts, but
for the next n after {"ignore": n}.

Both kinds of sending take "device", "eca" and "timeout", and may answer {"timeout": true}.
"""

import re
import time
from functools import reduce
from operator import xor

from peer import Json, Line, command_line, report, serve, take, to_hex

DEVICE = 0x00F
DONE, FAILED = 0x00, 0x42
MARKS = {"request": b"?", "response": b"#", "interrupt": b"!", "error": b"~"}
KINDS = {mark: kind for kind, mark in MARKS.items()}
HEADER = re.compile(rb"!(?:[?#][0-5][0-9A-F]{3}(?!000)([0-9A-F]{3})|[!~][0-5][0-9A-F]{5})")


def fletcher16(data: bytes) -> int:
    low = high = 0
    for byte in data:
        low = (low + byte) % 255
        high = (high + low) % 255
    return high << 8 | low


def crc16(data: bytes) -> int:
    crc = 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return crc


def seal(body: bytes, eca: int) -> bytes:
    checks = [0, reduce(xor, body), sum(body), -sum(body), fletcher16(body), crc16(body)]
    return body + b"%04X\r\n" % (checks[eca] & 0xFFFF)


def encode(kind: str, eca: int, device: int, content: bytes | int) -> bytes:
    rest = b"%02X" % content if isinstance(content, int) else b"%03X" % len(content) + content
    return seal(b"!%b%X%03X%b" % (MARKS[kind], eca, device, rest), eca)


def match(data: bytes) -> bytes | None:
    if data[:1] != b"!" or not (header := HEADER.match(take(data, 9))):
        return None
    frame = take(data, header.end() + int(header[1] or b"0", 16) + 6)
    return frame if frame == seal(frame[:-6], int(frame[2:3])) else None


def decode(frame: bytes) -> Json:
    packet = {"kind": KINDS[frame[1:2]], "eca": int(frame[2:3]), "device": int(frame[3:6], 16)}
    if packet["kind"] in ("request", "response"):
        return packet | {"payload": to_hex(frame[9:-6])}
    return packet | {"code": int(frame[6:8], 16)}


class Node:
    def __init__(self, port: str) -> None:
        self.line = Line(port, match)

    def react(self, packet: Json) -> None:
        raise NotImplementedError

    def listen(self) -> None:
        if frame := self.line.receive():
            self.react(decode(frame))

    def reply(self, packet: Json, kind: str, content: bytes | int) -> None:
        self.line.send(encode(kind, packet["eca"], packet["device"], content))

    def exchange(self, kind: str, content: bytes | int, question: Json) -> Json:
        device = question.get("device", DEVICE)
        self.line.send(encode(kind, question.get("eca", 5), device, content))
        deadline = time.monotonic() + question.get("timeout", 2)
        while frame := self.line.receive(deadline - time.monotonic()):
            packet = decode(frame)
            if packet["kind"] in ("response", "error") and packet["device"] == device:
                return packet
            self.react(packet)
        return {"timeout": True}


class Slave(Node):
    def react(self, packet: Json) -> None:
        report(packet)
        if packet["kind"] == "request" and packet["device"] == DEVICE:
            payload = bytes.fromhex(packet["payload"])
            if payload == b"FAIL":
                self.reply(packet, "error", FAILED)
            else:
                self.reply(packet, "response", payload[::-1])

    def answer(self, question: Json) -> Json:
        return self.exchange("interrupt", question["interrupt"], question)


class Master(Node):
    to_ignore = 0

    def react(self, packet: Json) -> None:
        if packet["kind"] != "interrupt":
            report(packet)
            return
        report(packet | {"acknowledged": not self.to_ignore})
        if self.to_ignore:
            self.to_ignore -= 1
        else:
            self.reply(packet, "error", DONE)

    def answer(self, question: Json) -> Json:
        if "ignore" in question:
            self.to_ignore = question["ignore"]
            return {}
        return self.exchange("request", bytes.fromhex(question["request"]), question)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("role", choices=["master", "slave"])
    options = parser.parse_args()
    node = Master(options.port) if options.role == "master" else Slave(options.port)
    serve(node.answer, node.listen)


if __name__ == "__main__":
    main()
