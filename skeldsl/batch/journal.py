"""The output of a batch, which is also its only record of what is done.

Each row is one line, written in one piece. A kill can tear only the last line, which the next run cuts off.
Every line carries the fingerprint of its script and rows, so that different jobs never mix in one file.
"""

import json
import os
import time
from collections import Counter
from pathlib import Path
from typing import Any

from skeldsl.errors import InputError

FORMAT = 1

_SYNC_SECONDS = 5


class Journal:
    def __init__(self, path: Path, fingerprint: str, rows: int) -> None:
        self.statuses: Counter[int | str] = Counter()
        self.first_error: tuple[int, str] | None = None  # the earliest row that has one, and its first line
        self._path, self._rows = path, rows
        self._head = {"format": FORMAT, "job": fingerprint}
        self._done = bytearray(rows // 8 + 1)
        self._synced = time.monotonic()
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a regular file", "a batch reads its output back in order to resume")
        try:
            self._file = path.open("a+b")
        except OSError as error:
            raise InputError(f"cannot write {path}: {error.strerror}") from None
        try:
            self._lock()
            self._resume()
        except BaseException:
            self._file.close()
            raise

    def __contains__(self, row: int) -> bool:
        return bool(self._done[row // 8] >> row % 8 & 1)

    def append(self, row: int, result: dict[str, Any]) -> None:
        line = json.dumps({**self._head, "row": row, **result}).encode() + b"\n"
        try:
            while line:
                line = line[os.write(self._file.fileno(), line) :]
            if time.monotonic() - self._synced > _SYNC_SECONDS:  # against a power cut; a kill needs none
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as error:
            hint = "finished rows are kept, and the same command resumes"
            raise InputError(f"cannot write {self._path}: {error.strerror}", hint) from None
        self._mark(row, result)

    def close(self) -> None:
        self._file.close()

    def _mark(self, row: int, result: dict[str, Any]) -> None:
        self._done[row // 8] |= 1 << row % 8
        self.statuses[result["status"]] += 1
        if "error" in result and (self.first_error is None or row < self.first_error[0]):
            self.first_error = row, str(result["error"]).partition("\n")[0]

    def _lock(self) -> None:
        if os.name != "posix":
            return
        import fcntl

        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another batch is writing to {self._path}", "wait for it, or stop it") from None
        except OSError:  # some network file systems have no locks
            pass

    def _resume(self) -> None:
        start = json.dumps(self._head).encode()[:-1]
        elsewhere = "give another output file, or remove this one to start again"
        self._file.seek(0)
        kept = 0
        for number, line in enumerate(self._file, 1):
            if not line.endswith(b"\n") and start.startswith(line.rstrip(b"\0")[: len(start)]):
                self._file.truncate(kept)
                return
            kept += len(line)
            if not line.strip():
                continue
            try:
                record = json.loads(line)
                if {key: record[key] for key in self._head} != self._head:
                    raise InputError(f"{self._path} is the output of a different script or different rows", elsewhere)
                if not 1 <= record["row"] <= self._rows or not line.endswith(b"\n"):
                    raise ValueError
                if record["row"] not in self:
                    self._mark(record["row"], record)
            except (ValueError, LookupError, TypeError):
                raise InputError(f"line {number} of {self._path} is not the output of a batch", elsewhere) from None
