"""A pymodbus server with a first-order process and a PID behind it, in real time.

It shares no code with Ferrule. Usage: pymodbus_plant.py PORT GAIN TAU THETA
"""
import collections
import math
import random
import sys
import threading
import time

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server import StartTcpServer

COILS, REGISTERS = 1, 3
SETPOINT, PV, KP, TI, TD, OUTPUT, MODE, MANUAL_OUTPUT = 0, 1, 10, 11, 12, 15, 17, 18
STEP_SECONDS = 0.02
STEPS_PER_SAMPLE = 5
REST_OUTPUT, REST_PV = 4000, 5000

port = int(sys.argv[1])
gain, tau, theta = map(float, sys.argv[2:5])
memory = ModbusSlaveContext(
    co=ModbusSequentialDataBlock(0, [False] * 64),
    hr=ModbusSequentialDataBlock(0, [0] * 128),
)


def word(address):
    return memory.getValues(REGISTERS, address, 1)[0]


def set_word(address, value):
    memory.setValues(REGISTERS, address, [round(value) & 0xFFFF])


def pid_change(errors, direct):
    ts = STEP_SECONDS * STEPS_PER_SAMPLE
    kp = word(KP) / 100 * (-1 if direct else 1)
    td = 0 if word(MODE) == 4 else word(TD) / 10
    now, last, before = errors
    return kp * (now - last + ts / (word(TI) / 10) * now + td / ts * (now - 2 * last + before))


def run_plant():
    pipe = collections.deque([REST_OUTPUT] * round(theta / STEP_SECONDS))
    errors = [0, 0, 0]
    level = output = REST_OUTPUT
    noise = random.Random(1)
    start = time.monotonic()
    for step in range(10**9):
        set_word(PV, REST_PV + gain * (level - REST_OUTPUT) + noise.gauss(0, 2))
        if step % STEPS_PER_SAMPLE == 0:
            enabled, direct, manual = memory.getValues(COILS, 0, 3)
            errors = [word(SETPOINT) - word(PV)] + errors[:2]
            if enabled:
                wanted = word(MANUAL_OUTPUT) if manual else output + pid_change(errors, direct)
                output = min(10000, max(0, wanted))
                set_word(OUTPUT, output)
        pipe.append(output)
        level += (pipe.popleft() - level) * (1 - math.exp(-STEP_SECONDS / tau))
        time.sleep(max(0, start + (step + 1) * STEP_SECONDS - time.monotonic()))


for address, value in {SETPOINT: REST_PV, KP: 20, TI: 300, OUTPUT: REST_OUTPUT, MODE: 1}.items():
    set_word(address, value)
# The cooling loop starts in manual with the wrong action, which Ferrule has to find out.
set_word(MANUAL_OUTPUT, REST_OUTPUT if gain < 0 else 123)
memory.setValues(COILS, 0, [True, False, gain < 0])

threading.Thread(target=run_plant, daemon=True).start()
StartTcpServer(context=ModbusServerContext(slaves=memory, single=True), address=("127.0.0.1", port))
