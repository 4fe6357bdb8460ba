"""Rows are run in processes that can be killed, since nothing less stops FLINT.

A worker is a plain subprocess that lives for many rows, and speaks JSON Lines on its standard streams. It is no
child of `multiprocessing`, which the daemonic workers of Dask may not have, so one kind serves on every machine.
"""

import ctypes
import gc
import json
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from skeldsl.batch.job import Job, Runner
from skeldsl.errors import InputError, SelfCheckFailed

_START = "import gc; gc.disable(); from skeldsl.batch.worker import serve; serve()"
_PR_SET_PDEATHSIG = 1

_lock = threading.Lock()
_workers: dict[str, list["Worker"]] = {}  # for each run of the command that has rows on this machine


class Worker:
    def __init__(self, job: Job) -> None:
        self.busy = True
        self._job: Job | None = job
        # -P: a file in the user's folder must not stand in for a module. A session of its own keeps Ctrl-C away.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(self, row: dict[str, str], timeout: float | None) -> dict[str, Any]:
        if self._job is not None:  # starting up is not part of the first row's time
            self._send(asdict(self._job))
            self._job = None
            if self._receive() is None:
                raise InputError("a worker process could not start", "is skeldsl installed on every machine?")
        expired = threading.Event()
        timer = threading.Timer(timeout or 0, self._expire, [expired])
        if timeout:
            timer.start()
        start, printed = time.perf_counter(), []
        self._send(row)
        while isinstance(message := self._receive(), str):
            printed.append(message)
        timer.cancel()
        if timeout:
            timer.join()
        seconds = time.perf_counter() - start
        if message is None or expired.is_set():
            self.stop()
        if message is None and expired.is_set():
            message = {"status": "timeout"}
        elif message is None:
            code = self._process.returncode
            how = f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"
            message = {
                "status": SelfCheckFailed.status,
                "error": f"error: the worker {how}; it may have lacked memory\n",
            }
        return {"status": message["status"], "output": "".join(printed), **message, "seconds": round(seconds, 4)}

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()

    def _expire(self, expired: threading.Event) -> None:
        expired.set()
        self._process.kill()

    def _send(self, message: object) -> None:
        assert self._process.stdin is not None
        with suppress(OSError):  # a dead worker shows when its answer is read
            self._process.stdin.write(json.dumps(message).encode() + b"\n")
            self._process.stdin.flush()

    def _receive(self) -> Any:
        assert self._process.stdout is not None
        line = self._process.stdout.readline()
        return json.loads(line) if line.endswith(b"\n") else None


def run_row(run: str, job: Job, row: dict[str, str], timeout: float | None) -> dict[str, Any]:
    """The result of one row, from an idle worker of this run or else a new one."""
    with _lock:
        workers = _workers.setdefault(run, [])
        workers[:] = [worker for worker in workers if worker.busy or worker.alive]
        worker = next((worker for worker in workers if not worker.busy), None)
        if worker is None:
            workers.append(worker := Worker(job))
        worker.busy = True
    try:
        return worker.run(row, timeout)
    finally:
        worker.busy = False


def stop_workers(run: str) -> None:
    with _lock:
        for worker in _workers.pop(run, []):
            worker.stop()


def serve() -> None:
    """The worker's side: a job, and then rows. It answers a row with its printed text, and then with its result."""
    channel = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(2, 1)  # FLINT writes its own complaints to standard output

    def send(message: object) -> None:
        channel.write(json.dumps(message) + "\n")
        channel.flush()

    if sys.platform == "linux":  # this works inside FLINT too, where the thread below has to wait
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()
    with suppress(BrokenPipeError, json.JSONDecodeError):  # the command was killed
        runner = Runner(Job(**json.loads(sys.stdin.readline())))
        gc.freeze()  # what is loaded by now stays to the end
        gc.enable()
        send("ready")
        for line in sys.stdin:
            send(runner.run(json.loads(line), send))
    os._exit(0)


def _end_with_parent(parent: int) -> None:
    """After `kill -9` of the command, nobody else would stop a slow row."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)
