"""pymodbus's serial client, without retries.

{"call": METHOD, "args": {...}} calls that method of the client, and answers with the fields of
the response, or {"exception": CODE}, or {"timeout": true}. A call that expects no response, as
with "device_id": 0, answers {"sent": true}.
"""

from typing import Any

from peer import BAUD_RATE, Json, command_line, serve, to_hex
from pymodbus import FramerType
from pymodbus.client import ModbusSerialClient
from pymodbus.exceptions import ModbusIOException
from pymodbus.pdu.file_message import FileRecord

BOOKKEEPING = {"transaction_id", "retries", "exception_code"}


def to_json(value: Any) -> Any:
    if isinstance(value, bytes):
        return to_hex(value)
    if isinstance(value, FileRecord):
        return to_hex(value.record_data)
    if isinstance(value, list | tuple):
        return [to_json(item) for item in value]
    if isinstance(value, dict):
        # Only a device's identity is a dictionary, and it holds text.
        return {key: text.decode("latin-1") for key, text in value.items()}
    return value


def make_record(record: Json) -> FileRecord:
    """From {"file", "record"} and either "count" registers to read or "data" to write."""
    data = bytes.fromhex(record.get("data", ""))
    return FileRecord(record["file"], record["record"], data, 2 * record.get("count", 0))


def call(client: ModbusSerialClient, question: Json) -> Json:
    args = question.get("args", {})
    if "records" in args:
        args["records"] = [make_record(record) for record in args["records"]]
    if "msg" in args:
        args["msg"] = bytes.fromhex(args["msg"])
    args.setdefault("no_response_expected", args.get("device_id") == 0)
    try:
        response = getattr(client, question["call"])(**args)
    except ModbusIOException as error:
        if "No response received" not in str(error):
            raise
        return {"timeout": True}
    if response is None:
        return {"sent": True}
    if response.isError():
        return {"exception": response.exception_code}
    fields = vars(response)
    return {name: to_json(fields[name]) for name in fields if name not in BOOKKEEPING}


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("framing", choices=["rtu", "ascii"])
    parser.add_argument("--timeout", type=float, default=2, help="in seconds")
    options = parser.parse_args()
    client = ModbusSerialClient(
        options.port,
        framer=FramerType(options.framing),
        baudrate=BAUD_RATE,
        timeout=options.timeout,
        retries=0,
    )
    if not client.connect():
        raise SystemExit(f"cannot open {options.port}")
    serve(lambda question: call(client, question))


if __name__ == "__main__":
    main()
