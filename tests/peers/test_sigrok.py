"""sigrok's UART decoder reads the simulator's waveform, and finds what our own receivers do.

We read the files that sigrok saves of it, without being told their settings.
"""

import json
import os
import subprocess
from pathlib import Path

import pytest

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target"))
PARITIES = {"N": "none", "E": "even", "O": "odd"}


def simulate(scenario, form):
    command = [TARGET / "debug" / "wirebench", "simulate", "-", "--format", form]
    return subprocess.run(
        command, input=scenario, capture_output=True, check=True, text=True
    ).stdout


def sigrok(tmp_path, scenario, signal, baud, form, row="rx-data"):
    path = tmp_path / "bus.vcd"
    path.write_text(simulate(scenario, "vcd"))
    decoder = f"uart:rx={signal}:baudrate={baud}:data_bits={form[0]}:parity={PARITIES[form[1]]}"
    command = ["sigrok-cli", "-I", "vcd", "-i", path, "-P", decoder, "-A", f"uart={row}"]
    lines = subprocess.run(command, capture_output=True, check=True, text=True).stdout.splitlines()
    return [line.split(": ")[1] for line in lines]


def plant(protocol, baud, form, rest=""):
    return f"""
        protocol = "{protocol}"
        line = {{ baud = {baud}, format = "{form}" }}
        master.timeout = "20 ms"
        node = [{{ kind = "eeprom", values.a = 42 }}]
        request = [{{ read = "a" }}]
        {rest}
    """


@pytest.mark.parametrize(
    ("protocol", "baud", "form", "expected"),
    [
        ("modbus-rtu", 9600, "8E1", bytes.fromhex("010300000001840A 010302002A399B")),
        ("modbus-rtu", 115200, "8N2", bytes.fromhex("010300000001840A 010302002A399B")),
        ("modbus-ascii", 19200, "7O1", b":010300000001FB\r\n:010302002AD0\r\n"),
        ("ab485", 3_000_000, "8N1", bytes.fromhex("AA01720200005575 AA017202002A559F")),
    ],
)
def test_a_shared_wire(tmp_path, protocol, baud, form, expected):
    scenario = plant(protocol, baud, form)
    assert bytes.fromhex("".join(sigrok(tmp_path, scenario, "bus", baud, form))) == expected
    assert sigrok(tmp_path, scenario, "bus", baud, form, "rx-warnings:rx-parity-err") == []


def test_nine_bits_on_two_wires(tmp_path):
    scenario = plant("adroit", 38400, "9E1")
    assert sigrok(tmp_path, scenario, "master", 38400, "9E1") == ["141", "061"]
    assert sigrok(tmp_path, scenario, "slaves", 38400, "9E1") == ["081", "000", "02A", "0F0"]


def test_a_flipped_bit_is_a_parity_error(tmp_path):
    fault = 'fault = [{ kind = "flip", frame = 1, character = 2, bit = 2 }]'
    scenario = plant("modbus-rtu", 9600, "8E1", fault)
    assert sigrok(tmp_path, scenario, "bus", 9600, "8E1")[:3] == ["01", "07", "00"]
    assert sigrok(tmp_path, scenario, "bus", 9600, "8E1", "rx-parity-err") == ["Parity error"]


@pytest.mark.parametrize("baud", [4800, 7000, 11000, 14000, 23000])
def test_a_wrong_baud_rate_gives_both_the_same_garbage(tmp_path, baud):
    scenario = plant("modbus-ascii", 9600, "8N1", f"master.baud = {baud}")
    rows = [json.loads(line) for line in simulate(scenario, "jsonl").splitlines()]
    ours = "".join(row.get("stray") or row["frame"] for row in rows)
    assert ours != b":010300000001FB\r\n".hex().upper()
    assert "".join(sigrok(tmp_path, scenario, "bus", 9600, "8N1")) == ours


@pytest.mark.parametrize("saved_as", ["srzip", "vcd", None])
@pytest.mark.parametrize(
    ("protocol", "baud", "form", "signals"),
    [
        ("modbus-rtu", 9600, "8E1", ["bus"]),
        ("modbus-rtu", 115200, "8N2", ["bus"]),
        ("modbus-ascii", 19200, "7O1", ["bus"]),
        ("ab485", 3_000_000, "8N1", ["bus"]),
        ("adroit", 38400, "9E1", ["master", "slaves"]),
    ],
)
def test_we_read_a_recording_as_sigrok_does(tmp_path, protocol, baud, form, signals, saved_as):
    scenario = plant(protocol, baud, form)
    expected = [sigrok(tmp_path, scenario, signal, baud, form) for signal in signals]
    path = tmp_path / "bus.vcd"
    if saved_as:
        convert = ["sigrok-cli", "-I", "vcd", "-i", path, "-O", saved_as, "-o", tmp_path / "saved"]
        subprocess.run(convert, check=True)
        path = tmp_path / "saved"

    def decode(form):
        command = [TARGET / "debug" / "wirebench", "decode", path, "--format", form]
        return subprocess.run(command, capture_output=True, check=True, text=True).stdout

    assert f"{baud} {form} on channel" in decode("summary")
    found = {}
    for row in map(json.loads, decode("jsonl").splitlines()):
        assert (row["protocol"], row["ok"]) == (protocol, True)
        characters = row.get("characters") or bytes.fromhex(row["frame"]).hex(" ").upper()
        found.setdefault(row["dir"], []).extend(characters.split())
    assert list(found.values()) == expected
