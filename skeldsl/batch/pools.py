"""Where rows run: on this machine, or on a Dask cluster. Both give futures of `run_row`."""

import logging
import math
import os
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any

from skeldsl.batch.job import Job
from skeldsl.batch.worker import run_row, start_workers, stop_workers
from skeldsl.errors import InputError, SelfCheckFailed

_CONNECT_SECONDS = 10


class LocalPool:
    """Each thread only waits for its worker process."""

    def __init__(self, job: Job, jobs: int | None, timeout: float | None, rows: int) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self._job, self._timeout, self._run = job, timeout, uuid.uuid4().hex
        self._jobs = min(jobs or cores or 1, rows)
        start_workers(self._run, job, self._jobs)  # now, while there are no threads and they start quickest
        self._threads = ThreadPoolExecutor(self._jobs)

    def window(self) -> int:
        """How many rows may be under way: enough that no worker waits."""
        return 2 * self._jobs

    def submit(self, row: dict[str, str]) -> Any:
        return self._threads.submit(run_row, self._run, self._job, row, self._timeout)

    def result(self, future: Any) -> dict[str, Any]:
        return future.result()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        stop_workers(self._run)


class ClusterPool:
    """If a Dask worker is lost, the scheduler gives its rows to another."""

    def __init__(self, job: Job, jobs: int | None, timeout: float | None, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError("--scheduler needs Dask", "install it with `pip install 'dask[distributed]'`") from None
        if not os.environ.get("SKELDSL_DEBUG"):  # Dask logs tracebacks of the failures that we report ourselves
            logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            hint = "start one with `dask scheduler`, and give the address that it prints"
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}", hint) from None
        self._job, self._jobs, self._timeout, self._run = job, jobs, timeout, uuid.uuid4().hex
        self._threads, self._counted = 0, -math.inf

    @property
    def threads(self) -> int:
        """The size of the cluster, which may change during a run."""
        if time.monotonic() - self._counted > 2:
            try:
                self._threads, self._counted = sum(self._client.nthreads().values()), time.monotonic()
            except Exception as error:
                raise _lost(error) from None
        return self._threads

    def window(self) -> int:
        return self._jobs or 8 * max(1, self.threads)

    def submit(self, row: dict[str, str]) -> Any:
        # One opaque argument: Dask would search a dict or a list for the keys of other tasks.
        task = partial(run_row, self._run, self._job, row, self._timeout)
        try:
            return self._client.submit(task, key=f"skeldsl-{uuid.uuid4().hex}", pure=False)
        except Exception as error:
            raise _lost(error) from None

    def result(self, future: Any) -> dict[str, Any]:
        from asyncio import CancelledError

        from distributed import KilledWorker

        try:
            return future.result()
        except KilledWorker:
            message = "error: every Dask worker that took this row has died\n"
            return {"status": SelfCheckFailed.status, "output": "", "error": message}
        except InputError:
            raise
        except (Exception, CancelledError) as error:
            raise _lost(error) from None

    def close(self) -> None:
        with suppress(Exception):  # the cluster may be gone
            self._client.run(stop_workers, self._run, on_error="ignore", callback_timeout=_CONNECT_SECONDS)
        with suppress(Exception):
            self._client.close(timeout=_CONNECT_SECONDS)


def _lost(error: BaseException) -> InputError:
    return InputError(
        f"the cluster has failed: {type(error).__name__}: {error}",
        "every worker needs the same skeldsl, Dask and Python",
        "finished rows are kept, and the same command resumes",
    )
