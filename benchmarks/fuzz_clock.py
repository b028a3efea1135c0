"""The CPU time of a campaign. Its workers end by being killed, so they are read while they run."""

import contextlib
import time

import psutil


class CpuClock:
    """Give it to `fuzz` as `on_progress`."""

    def __init__(self) -> None:
        self._start = time.process_time()
        self._by_process = dict[int, float]()

    def __call__(self, summary: object) -> None:
        for process in psutil.Process().children(recursive=True):
            with contextlib.suppress(psutil.Error):
                self._by_process[process.pid] = sum(process.cpu_times()[:2])

    @property
    def seconds(self) -> float:
        return time.process_time() - self._start + sum(self._by_process.values())
