"""python-can as an SLCAN client: `sdo PORT` talks to node 1, and `log FILE` reads a candump log."""

import json
import sys
import time

import can

SDO_REQUEST, SDO_REPLY = 0x601, 0x581


def exchange(bus, request):
    bus.send(can.Message(arbitration_id=SDO_REQUEST, is_extended_id=False, data=request.ljust(8, b"\0")))
    deadline = time.monotonic() + 15
    while time.monotonic() < deadline:
        message = bus.recv(1)
        if message and message.arbitration_id == SDO_REPLY:
            return bytes(message.data)
    sys.exit("no reply")


def upload(bus, index, sub_index):
    reply = exchange(bus, b"\x40" + index.to_bytes(2, "little") + bytes([sub_index]))
    if reply[0] & 2:
        return reply[4 : 8 - (reply[0] >> 2 & 3)]
    value, toggle = b"", 0
    while True:
        reply = exchange(bus, bytes([0x60 | toggle]))
        value += reply[1 : 8 - (reply[0] >> 1 & 7)]
        toggle ^= 0x10
        if reply[0] & 1:
            return value


def talk(port):
    with can.Bus(interface="slcan", channel=port, bitrate=250000, sleep_after_open=0) as bus:
        vendor = int.from_bytes(upload(bus, 0x1018, 1), "little")
        name = upload(bus, 0x1008, 0).decode()
        upload(bus, 0x2002, 0)
        exchange(bus, b"\x2b\x02\x20\x00" + (75).to_bytes(2, "little"))
        limit = int.from_bytes(upload(bus, 0x2002, 0), "little")
    return {"1018:01": vendor, "1008:00": name, "2002:00": limit}


def read_log(path):
    return [[each.arbitration_id, each.is_remote_frame, each.data.hex()] for each in can.CanutilsLogReader(path)]


print(json.dumps({"sdo": talk, "log": read_log}[sys.argv[1]](sys.argv[2])))
