"""What the peers share: JSON lines to and from a test, and frames to and from a serial port.

A peer prints {"answer": "ready"} once its port is open, then one {"answer": ...} for each line it
reads, and {"heard": ...} whenever it has news. Bytes are uppercase hex. It ends with its input.
Ports are 8N1 whatever the protocol, as a pseudo-terminal may refuse anything else.
"""

import argparse
import json
import select
import sys
import time
from collections.abc import Callable
from typing import Any

import serial

Json = dict[str, Any]
BAUD_RATE = 19200
POLL_SECONDS = 0.005


def command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("port")
    return parser


def to_hex(data: bytes) -> str:
    return data.hex().upper()


def _print(message: Json) -> None:
    # One write, so that lines from two threads cannot mix.
    sys.stdout.write(json.dumps(message) + "\n")
    sys.stdout.flush()


def report(news: Json) -> None:
    _print({"heard": news})


def serve(answer: Callable[[Json], Json], listen: Callable[[], None] | None = None) -> None:
    """Answers each line of the input, and meanwhile keeps calling `listen`."""
    # Unbuffered, so that no line can wait where `select` does not see it.
    with open(sys.stdin.fileno(), "rb", buffering=0) as questions:
        _print({"answer": "ready"})
        while True:
            while listen and not select.select([questions], [], [], 0)[0]:
                listen()
            if not (question := questions.readline()):
                return
            _print({"answer": answer(json.loads(question))})


class Incomplete(Exception):
    """More bytes may yet make these a frame."""


def take(data: bytes, size: int) -> bytes:
    if len(data) < size:
        raise Incomplete
    return data[:size]


class Line:
    """A serial port that gives whole frames, and reports all other bytes as {"junk": ...}.

    `match` returns the valid frame that its bytes start with, or None, or raises Incomplete.
    A frame that stays incomplete for `patience` seconds of silence is given up.
    """

    def __init__(
        self, path: str, match: Callable[[bytes], bytes | None], patience: float = 0.5
    ) -> None:
        self._port = serial.Serial(path, BAUD_RATE, timeout=POLL_SECONDS)
        self._match = match
        self._patience = patience
        self._pending = b""
        self._last_arrival = 0.0

    def send(self, frame: bytes) -> None:
        self._port.write(frame)

    def receive(self, seconds: float = 0) -> bytes | None:
        deadline = time.monotonic() + seconds
        frame = self._next_frame(stale=False)
        while not frame:
            if arrived := self._port.read(self._port.in_waiting or 1):
                self._pending += arrived
                self._last_arrival = time.monotonic()
            silence = 0 if arrived else time.monotonic() - self._last_arrival
            frame = self._next_frame(stale=silence > self._patience)
            if time.monotonic() >= deadline:
                break
        return frame

    def _next_frame(self, stale: bool) -> bytes | None:
        junk, frame = b"", None
        while self._pending and not frame:
            try:
                frame = self._match(self._pending)
            except Incomplete:
                if not stale:
                    break
            if not frame:
                junk += self._pending[:1]
            self._pending = self._pending[len(frame) if frame else 1 :]
        if junk:
            report({"junk": to_hex(junk)})
        return frame
