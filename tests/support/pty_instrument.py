"""Instruments on pseudo-terminals, which the program reaches through the real libserialport."""
import os
import select
import subprocess
import threading
import time
import tty
from pathlib import Path

from program import BUILD, CELLKIT

# Pass it as `env` to program.run.
SERIAL_ENV = {"LD_PRELOAD": str(BUILD / "tests/preload/pty_serial.so")}


def start(*args, env=None, **options):
    """Starts the program without waiting for it."""
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen([CELLKIT, *map(str, args)], env={**os.environ, **SERIAL_ENV, **(env or {})},
                            text=True, **streams)


def wait_until(condition, timeout_s=60):
    deadline = time.monotonic() + timeout_s
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)


class PtyInstrument:
    """Override `receive` or `receive_line`, and `tick`; use in a `with` block and give the program `path`.

    The hooks run on the instrument's own thread. An exception in one is raised again when the block ends.
    """
    tick_s = 0.05

    def __init__(self, path="port"):
        self.path = Path(path).absolute()
        self.received = bytearray()
        self._pending = b""
        self._descriptors = None
        self._lock = threading.RLock()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._running = True
        self._failure = None

    def receive(self, data):
        """Acts on the first command in `data`; returns the bytes used, or 0 to wait for more."""
        line, ending, _ = data.partition(b"\n")
        if ending:
            self.receive_line(line.decode().rstrip("\r"))
        return len(line) + 1 if ending else 0

    def receive_line(self, line):
        pass

    def tick(self):
        pass

    def send(self, data):
        with self._lock:
            try:
                if self._descriptors:
                    os.write(self._descriptors[0], data.encode() if isinstance(data, str) else bytes(data))
            except BlockingIOError:
                pass  # Nobody is reading.

    def plug(self):
        with self._lock:
            self._descriptors = master, slave = os.openpty()
            tty.setraw(slave)
            os.set_blocking(master, False)
            self._pending = b""
            self.path.symlink_to(os.ttyname(slave))

    def unplug(self):
        with self._lock:
            if self._descriptors:
                self.path.unlink()
                for descriptor in self._descriptors:
                    os.close(descriptor)
            self._descriptors = None

    def _take_input(self):
        try:
            data = os.read(self._descriptors[0], 4096) if self._descriptors else b""
        except BlockingIOError:
            return
        self.received += data
        self._pending += data
        while self._pending and (used := self.receive(self._pending)):
            self._pending = self._pending[used:]

    def _serve(self):
        next_tick = time.monotonic() + self.tick_s
        try:
            while self._running:
                watch = select.poll()
                for master in (self._descriptors or ())[:1]:
                    watch.register(master, select.POLLIN)
                watch.poll(1000 * max(0, next_tick - time.monotonic()))
                with self._lock:
                    self._take_input()
                    if time.monotonic() >= next_tick:
                        next_tick = max(next_tick + self.tick_s, time.monotonic())
                        self.tick()
        except Exception as failure:
            self._failure = failure

    def __enter__(self):
        self.plug()
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._running = False
        self._thread.join()
        self.unplug()
        if self._failure:
            raise self._failure
