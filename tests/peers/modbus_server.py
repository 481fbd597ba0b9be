"""pymodbus's serial server, unmodified. At address a, device d starts with:

coils     on if a % 3 == 0        holding   1000 * d + a
discrete  on if a % 5 < 2         input     30000 + 1000 * d + a

{"get": TABLE, "address": 0, "count": 1, "device": 1} and {"set": TABLE, "address": 0,
"values": [...], "device": 1} both answer {"values": [...]}. Each request that pymodbus
understands is reported as {"device": 1, "function": 3}.

pymodbus rounds the tables of bits up to 208 items. Over RTU it looks for a frame inside one whose
function it does not know, and so may lose the frames that follow.
"""

import asyncio

from peer import BAUD_RATE, Json, command_line, report, serve
from pymodbus import FramerType, ModbusDeviceIdentification
from pymodbus.pdu import ModbusPDU
from pymodbus.server import ModbusSerialServer
from pymodbus.simulator import DataType, SimData, SimDevice

ADDRESSES = range(200)
# pymodbus names a table by a function that uses it.
TABLES = {"coils": 1, "discrete": 2, "holding": 3, "input": 4}
IDENTITY = {
    "VendorName": "Example Works",
    "ProductCode": "EW-200",
    "MajorMinorRevision": "1.2",
    "VendorUrl": "https://example.com",
    "ProductName": "Test server",
    "ModelName": "Model T",
}


def make_device(device: int) -> SimDevice:
    def bits(values: list[bool]) -> list[SimData]:
        return [SimData(0, values=values, datatype=DataType.BITS)]

    def registers(first: int) -> list[SimData]:
        values = [(first + address) % 65536 for address in ADDRESSES]
        return [SimData(0, values=values, datatype=DataType.REGISTERS)]

    coils = bits([address % 3 == 0 for address in ADDRESSES])
    discrete = bits([address % 5 < 2 for address in ADDRESSES])
    return SimDevice(
        device, (coils, discrete, registers(1000 * device), registers(30000 + 1000 * device))
    )


def report_request(sending: bool, pdu: ModbusPDU) -> ModbusPDU:
    if not sending:
        report({"device": pdu.dev_id, "function": pdu.function_code})
    return pdu


async def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("framing", choices=["rtu", "ascii"])
    parser.add_argument("--ids", default="1")
    options = parser.parse_args()
    ids = [int(device) for device in options.ids.split(",")]

    def mute_other_devices(sending: bool, frame: bytes) -> bytes:
        """Whatever needs no table, pymodbus answers even for a device that it does not have."""
        if not sending:
            return frame
        device = frame[0] if options.framing == "rtu" else int(frame[1:3], 16)
        return frame if device in ids else b""

    server = ModbusSerialServer(
        [make_device(device) for device in ids],
        port=options.port,
        baudrate=BAUD_RATE,
        framer=FramerType(options.framing),
        identity=ModbusDeviceIdentification(info_name=IDENTITY),  # type: ignore[no-untyped-call]
        broadcast_enable=True,
        ignore_missing_devices=True,
        trace_packet=mute_other_devices,
        trace_pdu=report_request,
    )

    async def answer(question: Json) -> Json:
        table = TABLES[question.get("get") or question["set"]]
        place = (question.get("device", ids[0]), table, question["address"])
        count = question.get("count", 1)
        if "set" in question:
            await server.async_setValues(*place, question["values"])
            count = len(question["values"])
        return {"values": [int(value) for value in await server.async_getValues(*place, count)]}

    await server.serve_forever(background=True)
    await asyncio.to_thread(
        serve,
        lambda question: asyncio.run_coroutine_threadsafe(answer(question), server.loop).result(),
    )
    await server.shutdown()  # type: ignore[no-untyped-call]


if __name__ == "__main__":
    asyncio.run(main())
