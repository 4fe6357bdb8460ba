"""The REPL: at a prompt on a terminal, and entry by entry on piped input."""

import codecs
import io
import signal
import sys
from collections.abc import Iterator

from skeldsl.repl.entries import entries
from skeldsl.repl.workspace import Workspace


def main() -> int:
    if sys.stdin.isatty():
        from skeldsl.repl.prompt import converse

        converse()
        return 0
    return _piped()


def _piped() -> int:
    """Every entry is run. The exit status is that of the first that fails."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    workspace, status = Workspace(), 0
    for entry in entries(_lines()):
        reply = workspace.enter(entry)
        status = status or reply.status
        if reply.quit:
            break
    return status


def _lines() -> Iterator[str]:
    stream = io.BufferedReader(io.FileIO(sys.stdin.fileno(), closefd=False))
    utf16 = stream.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    yield from io.TextIOWrapper(stream, "utf-16" if utf16 else "utf-8-sig", errors="replace")
