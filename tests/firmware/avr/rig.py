"""The hex file in simavr, on the bench that rig.c simulates."""
import functools
import json
import operator
import subprocess
import time
from types import SimpleNamespace

from program import BUILD


def line(body):
    return f"${body}*{functools.reduce(operator.xor, body.encode()):02X}\r\n"


class Rig:
    def __init__(self, **settings):
        command = [BUILD / "firmware" / "rig", BUILD / "firmware" / "cellkit-uno.hex"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.heard = ""
        self.set(**settings)

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        both_s = self.state().both_s
        self.process.communicate()
        assert both_s == 0, "the load and the charger were on together"

    def do(self, command):
        print(command, file=self.process.stdin, flush=True)
        # simavr prints remarks of its own.
        answer = next(text for text in self.process.stdout if text.startswith("{"))
        state = SimpleNamespace(**json.loads(answer))
        self.heard += state.sent
        return state

    def state(self):
        return self.do("state")

    def set(self, **settings):
        for name, value in settings.items():
            self.do(f"set {name} {value}")

    def is_off(self):
        state = self.state()
        return not state.load and not state.charger

    # In simulated time, with the test as the host.

    def run(self, seconds):
        return self.do(f"run {seconds}")

    def send(self, text):
        self.heard = ""
        self.do("send " + text.encode("latin-1").hex())
        self.run(0.1)
        return self.heard

    def ask(self, body):
        reply = self.send(line(body))
        assert reply == line(reply[1:-5])
        return reply[1:-5]

    def read(self):
        _, state, *numbers = self.ask("READ").split()
        return SimpleNamespace(state=state, **dict(zip(("mv", "ma", "uah", "supply_mv"), map(int, numbers))))

    def start(self, order):
        self.run(0.2)
        assert self.ask(order) == order
        return self.ask("ON")

    def follow(self, seconds):
        """Reads once a second until the test ends or the time is up."""
        for _ in range(seconds):
            self.run(0.9)
            reading = self.read()
            if reading.state not in ("charging", "discharging"):
                break
        return reading

    # In real time, with cellkit as the host.

    def plug(self):
        return self.do("plug").port

    def wait_for(self, condition, seconds=90):
        deadline = time.monotonic() + seconds
        while not condition(state := self.state()):
            assert time.monotonic() < deadline, f"still {state}"
            time.sleep(0.1)
        return state
