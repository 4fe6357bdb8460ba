"""A workspace whose computations can be stopped at any moment.

A signal does not interrupt FLINT, and FLINT's values cannot be sent to another process. So the workspace lives in
a process of its own, which forks a spare copy of itself before each entry. Ctrl-C simply kills the one that is
computing, and the spare, which has every binding from before the entry, takes over. A crash ends the same way.
"""

import os
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import NoReturn

from skeldsl.errors import SelfCheckFailed
from skeldsl.repl.workspace import Reply, Workspace


class Kernel:
    def __init__(self) -> None:
        self._connection, other_end = Pipe()
        self._first = self._process = os.fork()
        if self._process == 0:
            self._connection.close()
            _serve(other_end)
        other_end.close()

    def enter(self, text: str) -> Reply | None:
        """Run an entry. None says that it was interrupted."""
        interrupted = False

        def interrupt(*_: object) -> None:
            nonlocal interrupted
            interrupted = True
            with suppress(ProcessLookupError):
                os.kill(self._process, signal.SIGINT)

        previous = signal.signal(signal.SIGINT, interrupt)
        try:
            self._connection.send(text)
            self._process, reply = self._connection.recv()
        except (EOFError, OSError):
            raise SelfCheckFailed("the process that held the bindings has ended") from None
        finally:
            signal.signal(signal.SIGINT, previous)
        if reply is None and not interrupted:
            raise Crash("the computation crashed, perhaps for lack of memory; the bindings are kept")
        return reply

    def close(self) -> None:
        self._connection.close()
        os.waitpid(self._first, 0)


class Crash(SelfCheckFailed):
    pass


def _serve(connection: Connection) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        workspace = Workspace()
        while True:
            reply = _enter_with_spare(workspace, connection.recv())
            connection.send((os.getpid(), reply))
    finally:
        os._exit(0)  # never back into the prompt's code, whatever has happened


def _enter_with_spare(workspace: Workspace, text: str) -> Reply | None:
    sys.stdout.flush()
    watch, alive = os.pipe()
    spare = os.fork()
    if spare == 0:
        os.close(alive)
        os.read(watch, 1)  # returns when the other process is gone
        os.close(watch)
        return None
    os.close(watch)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    reply = workspace.enter(text)
    sys.stdout.flush()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.kill(spare, signal.SIGKILL)
    os.waitpid(spare, 0)
    os.close(alive)
    return reply


class InProcess:
    """For systems without `fork`, where Ctrl-C waits for the current step of FLINT to end."""

    def __init__(self) -> None:
        self._workspace = Workspace()

    def enter(self, text: str) -> Reply | None:
        try:
            return self._workspace.enter(text)
        except KeyboardInterrupt:
            return None

    def close(self) -> None:
        pass
