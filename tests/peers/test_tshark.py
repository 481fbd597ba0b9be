"""tshark dissects our export with no set-up, and we read what Wireshark's tools write."""

import json
import os
import subprocess
from pathlib import Path

import pytest

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target"))
WIREBENCH = TARGET / "debug" / "wirebench"
# A request and its reply for each public function, as PDUs.
EXCHANGES = [
    ("01 0300 0018", "01 03 CD6B05"),
    ("02 00C4 0016", "02 03 ACDB35"),
    ("03 006B 0002", "03 04 42F6 E979"),
    ("04 0008 0001", "84 02"),
    ("05 00AC FF00", "05 00AC FF00"),
    ("06 0001 0003", "06 0001 0003"),
    ("07", "07 6D"),
    ("08 000B 0000", "08 000B 0108"),
    ("0B", "0B FFFF 0108"),
    ("0C", "0C 08 0000 0108 0121 2000"),
    ("0F 0013 000A 02 CD01", "0F 0013 000A"),
    ("10 0001 0002 04 000A 0102", "10 0001 0002"),
    ("11", "11 02 07 FF"),
    ("14 07 06 0004 0001 0002", "14 06 05 06 0DFE 0020"),
    ("15 09 06 0004 0007 0001 06AF", "15 09 06 0004 0007 0001 06AF"),
    ("16 0004 00F2 0025", "16 0004 00F2 0025"),
    ("17 0003 0001 000E 0001 02 00FF", "17 02 00FE"),
    ("18 04DE", "18 0006 0002 01B8 1284"),
    ("2B 0E 04 00", "2B 0E 04 81 00 00 01 00 02 4869"),
]


def run(*command, stdin=b""):
    return subprocess.run(command, input=stdin, capture_output=True, check=True).stdout


def tshark(path, *fields):
    columns = [word for field in fields for word in ("-e", field)]
    lines = run("tshark", "-r", path, "-T", "fields", *columns).decode().splitlines()
    return [line.split("\t") for line in lines]


def rows(path):
    return [json.loads(it) for it in run(WIREBENCH, "decode", path, "-f", "jsonl").splitlines()]


def crc(body):
    register = 0xFFFF
    for byte in body:
        register ^= byte
        for _ in range(8):
            register = register >> 1 ^ (0xA001 if register & 1 else 0)
    return register.to_bytes(2, "little")


def frame(framing, transaction, pdu):
    body = bytes.fromhex("11" + pdu)
    if framing == "rtu":
        return body + crc(body)
    if framing == "ascii":
        return b":" + (body + bytes([-sum(body) % 256])).hex().upper().encode() + b"\r\n"
    return bytes([0, transaction, 0, 0, 0, len(body)]) + body


def frames(framing):
    return [frame(framing, at, pdu) for at, pair in enumerate(EXCHANGES) for pdu in pair]


def log(framing):
    lines = [
        f"{at / 8:.3f} {'RX' if at % 2 else 'TX'}: {it.hex(' ')}"
        for at, it in enumerate(frames(framing))
    ]
    return "\n".join(lines).encode()


def export(tmp_path, text):
    path = tmp_path / "export.pcapng"
    path.write_bytes(run(WIREBENCH, "decode", "--format", "pcapng", stdin=text))
    return path


@pytest.mark.parametrize("framing", ["rtu", "ascii", "tcp"])
def test_every_function_is_dissected_and_paired(tmp_path, framing):
    fields = ["mbtcp.unit_id", "modbus.func_code", "modbus.request_frame", "frame.time_relative"]
    more = ["frame.packet_flags_direction", "_ws.malformed", "modbus.regnum16"]
    packets = tshark(export(tmp_path, log(framing)), *fields, *more)
    assert len(packets) == 2 * len(EXCHANGES)
    for at, (unit, function, request, time, direction, malformed, _) in enumerate(packets):
        assert (unit, int(function), malformed) == ("17", int(EXCHANGES[at // 2][0][:2], 16), "")
        assert int(direction, 16) == (1 if at % 2 else 2)
        # tshark links no exception to its request.
        assert request == (str(at) if at % 2 and at != 7 else "")
        assert float(time) == at / 8
    assert packets[5][-1] == "107,108"


def test_broadcasts_damage_and_strays_are_there_too(tmp_path):
    text = b"00 06 00 01 00 03 99 DA\nFF\n01 03 00 6B 00 02 B5 D7\n01 03 04 42 F6 E9 78 80 0B"
    assert tshark(export(tmp_path, text), "modbus.func_code", "data.data") == [
        ["6", ""],
        ["", "ff"],
        ["3", ""],
        ["", "01030442f6e978800b"],
    ]


def test_a_filter_narrows_the_export(tmp_path):
    path = tmp_path / "refused.pcapng"
    path.write_bytes(run(WIREBENCH, "decode", "--filter=refused", "-fpcapng", stdin=log("rtu")))
    assert tshark(path, "modbus.func_code", "modbus.exception_code") == [["4", "2"]]


def test_our_export_survives_wiresharks_filter(tmp_path):
    saved = tmp_path / "saved.pcapng"
    run("tshark", "-r", export(tmp_path, log("rtu")), "-Y", "modbus.func_code == 3", "-w", saved)
    found = [(row["frame"], row["dir"], row["time"]) for row in rows(saved)]
    request, reply = (it.hex().upper() for it in frames("rtu")[4:6])
    assert found == [(request, "tx", 0), (reply, "rx", 0.125)]


@pytest.mark.parametrize("kind", ["pcap", "nsecpcap", "modpcap", "pcapng"])
@pytest.mark.parametrize(
    "headers",
    [["-4", "10.0.0.1,10.0.0.2"], ["-6", "fe80::1,fe80::2"], ["-4", "1.1.1.1,2.2.2.2", "-l101"]],
)
def test_we_find_what_tshark_finds_in_split_segments(tmp_path, kind, headers):
    # tshark can join a frame only once it has seen its header.
    halves = [(at, half) for at, it in enumerate(frames("tcp")) for half in (it[:8], it[8:])]
    dump = "".join(f"{'O' if at % 2 else 'I'}\n0000 {it.hex(' ')}\n" for at, it in halves if it)
    made, path = tmp_path / "made.pcapng", tmp_path / "capture"
    run("text2pcap", "-D", "-T", "50000,502", *headers, "-", made, stdin=dump.encode())
    run("editcap", "-F", kind, made, path)

    ours = rows(path)
    assert [bytes.fromhex(row["frame"]) for row in ours] == frames("tcp")
    theirs = [it for it in tshark(path, "mbtcp.trans_id", "tcp.dstport") if it[0]]
    assert [(int(row["frame"][:4], 16), row["dir"]) for row in ours] == [
        (int(transaction), "tx" if port == "502" else "rx") for transaction, port in theirs
    ]
