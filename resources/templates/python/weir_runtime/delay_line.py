"""The recent past of one signal."""

import bisect
import math


class DelayLine:
    def __init__(self) -> None:
        self._times: list[float] = []
        self._values: list[float] = []
        self._jumps: list[float] = []

    def record(self, time: float, value: float, longest: float) -> None:
        """A second value at one time is a jump. What is older than `longest` is forgotten."""
        if self._times and self._times[-1] == time:
            if math.isclose(value, self._values[-1], rel_tol=1e-9):
                return
            self._jumps.append(time)
        self._times.append(time)
        self._values.append(value)
        half = len(self._times) // 2
        if half > 8 and self._times[half + 3] < time - longest:
            del self._times[:half], self._values[:half]
            del self._jumps[:bisect.bisect_left(self._jumps, self._times[0])]

    def next_jump(self, time: float, delay: float) -> float:
        """When the first jump after `time` comes out."""
        index = bisect.bisect_right(self._jumps, time, key=lambda jump: jump + delay)
        return self._jumps[index] + delay if index < len(self._jumps) else math.inf

    def value_at(self, time: float, delay: float, last_event: float, present: float | None) -> float:
        """A jump counts as passed if it came out by `last_event`. `present` is the input now, if that is known."""
        if present is not None and delay <= 0:
            return present
        times, values = self._times, self._values
        search = bisect.bisect_right if time <= last_event else bisect.bisect_left
        right = search(times, time, key=lambda recorded: recorded + delay)
        if right == 0:
            return values[0]
        if right < len(times):
            return self._interpolate(right, time - delay)
        if present is None or time <= times[-1]:
            return values[-1]
        return values[-1] + (present - values[-1]) * (time - delay - times[-1]) / (time - times[-1])

    def _interpolate(self, right: int, time: float) -> float:
        """A cubic through the points on both sides, as far as they are not across a jump or crowded together."""
        times, values = self._times, self._values
        width = times[right] - times[right - 1]
        if width <= 0 or values[right] == values[right - 1]:
            return values[right - 1]
        first = right - 2 if right >= 2 and times[right - 1] - times[right - 2] > 0.02 * width else right - 1
        last = right + 1 if right + 1 < len(times) and times[right + 1] - times[right] > 0.02 * width else right
        points = range(first, last + 1)
        return sum(values[i] * math.prod((time - times[j]) / (times[i] - times[j]) for j in points if j != i)
                   for i in points)
