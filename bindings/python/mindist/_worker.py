"""Runs the library on a thread of its own, so that the main thread can take Ctrl-C and cancel it."""

from __future__ import annotations

import _thread
import threading
from collections.abc import Callable
from typing import Any


class Worker:
    """An exception in a callback or in the waiting thread cancels the library's work, and is raised once it returns."""

    def __init__(self, runs_callers_code: bool = False) -> None:
        self.runs_callers_code = runs_callers_code
        self.failure: BaseException | None = None
        self.is_running = False

    def guarded(self, callback: Callable[..., None]) -> Callable[..., int]:
        """A callback for the library, which returns nonzero after any failure."""

        def call(*arguments: Any) -> int:
            try:
                callback(*arguments)
            except BaseException as failure:  # noqa: BLE001
                self.failure = failure
            return int(self.failure is not None)

        return call

    def run(self, work: Callable[[], int]) -> int:
        """Returns the status that `work` returns."""
        statuses: list[int] = []
        # A bare lock is quicker than an Event, which shows in a loop over small codes.
        running = threading.Lock()
        running.acquire()
        self.is_running = True

        def target() -> None:
            try:
                statuses.append(work())
            except BaseException as failure:  # noqa: BLE001
                self.failure = failure
            finally:
                self.is_running = False
                running.release()

        try:
            # The caller's code may need a Thread, as logging does. A bare thread starts much sooner.
            if self.runs_callers_code:
                threading.Thread(target=target).start()
            else:
                _thread.start_new_thread(target, ())
            while not running.acquire(timeout=0.05):
                pass
        except BaseException as failure:  # noqa: BLE001
            self.failure = failure
            if not statuses:
                running.acquire(timeout=60)
        if self.failure is not None:
            raise self.failure
        return statuses[0]
