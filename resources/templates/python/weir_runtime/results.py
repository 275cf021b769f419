"""A row at each multiple of the interval, and two (before, after) at an event that changes a column."""

import math
from typing import Callable

from .hybrid_system import HybridSystem
from .structure import Entry, Experiment, RunError, slack_at

RowSink = Callable[[float, list[float]], None]


class Results:
    def __init__(self, system: HybridSystem, experiment: Experiment, columns: list[Entry], sink: RowSink) -> None:
        self.is_complete = False
        self._system, self._experiment, self._columns, self._sink = system, experiment, columns, sink
        self._interval = experiment.interval or (experiment.stop - experiment.start) / 500
        self._passed = 0
        self._written: tuple[float, list[float]] = (-math.inf, [])
        self._before: list[float] = []

    def next(self) -> float:
        """The time of the next row on the grid."""
        if self.is_complete:
            return math.inf
        start, stop = self._experiment.start, self._experiment.stop
        time = start + self._passed * self._interval
        return time if self._passed == 0 or time < stop - 1e-6 * min(self._interval, stop - start) else stop

    def is_due(self) -> bool:
        return self.next() <= self._system.time + slack_at(self._system.time)

    def write(self) -> None:
        self._put(self._take_time(), self._read())

    def before_event(self) -> None:
        self._before = self._read()

    def after_event(self, is_last: bool) -> None:
        after = self._read()
        # A loop that is solved again gives its variables another rounding, which is no change.
        is_changed = any(abs(new - old) > (1e-10 * abs(old) + 1e-14 if column.place.kind is float else 0)
                         for column, old, new in zip(self._columns, self._before, after))
        is_wanted = self.is_due() or is_last
        time = self._take_time()
        if is_changed and time != self._written[0]:
            self._put(time, self._before)
        if is_changed or (is_wanted and time != self._written[0]):
            self._put(time, after)

    def _read(self) -> list[float]:
        values = [column.read(self._system.v) for column in self._columns]
        for column, value in zip(self._columns, values):
            if not math.isfinite(value):
                raise RunError(self._system.time, f"{column.name} is not a finite number")
        return values

    def _take_time(self) -> float:
        """The time on the grid if one is due, so that rounding does not show in the result."""
        time = self._system.time
        if self.is_due():
            time = self.next()
            self.is_complete = time == self._experiment.stop
            self._passed += 1
        return self._written[0] if time - self._written[0] <= slack_at(time) else time

    def _put(self, time: float, values: list[float]) -> None:
        if (time, values) != self._written:
            self._written = (time, values)
            self._sink(time, values)
