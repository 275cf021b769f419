"""Comparisons and roundings that hold their values between events."""

import numpy as np

from .structure import Crossing


class Crossings:
    """Each method takes a number, the operands and the value that is held, and gives the value that is held next.

    A narrow band of hysteresis keeps rounding noise at a threshold from raising events.
    """

    def __init__(self, crossings: list[Crossing]) -> None:
        self._crossings = crossings
        self.may_change = False
        self.hysteresis = 0.0  # Scales the band: 0 is none, and above 1 a value holds even at its threshold.
        self.margins = np.zeros(len(crossings))  # How far each was from changing when it was last computed.
        self.changing: Crossing | None = None  # One that would have changed since this was last cleared.

    def less(self, k: int, a: float, b: float, held: bool) -> bool:
        return bool(self._hold(k, a < b, held, b - a if held else a - b, max(abs(a), abs(b))))

    def less_equal(self, k: int, a: float, b: float, held: bool) -> bool:
        return bool(self._hold(k, a <= b, held, b - a if held else a - b, max(abs(a), abs(b))))

    def greater(self, k: int, a: float, b: float, held: bool) -> bool:
        return self.less(k, b, a, held)

    def greater_equal(self, k: int, a: float, b: float, held: bool) -> bool:
        return self.less_equal(k, b, a, held)

    def floor(self, k: int, x: float, held: float) -> float:
        return self._hold(k, np.floor(x), held, min(x - held, held + 1 - x), abs(x))

    def ceil(self, k: int, x: float, held: float) -> float:
        return self._hold(k, np.ceil(x), held, min(x - held + 1, held - x), abs(x))

    def truncate(self, k: int, x: float, held: float) -> float:
        return self._hold(k, np.trunc(x), held, min(x - held + (held <= 0), held + (held >= 0) - x), abs(x))

    def _hold(self, k: int, exact: float, held: float, distance: float, size: float) -> float:
        """`distance` is positive on the side of the threshold where the held value is the true one."""
        margin = self.margins[k] = distance + self.hysteresis * (1e-10 * self._crossings[k].scale + 1e-13 * size)
        if exact == held or not (margin < 0 or (distance == 0 and self.hysteresis <= 1)):
            return held
        self.changing = self._crossings[k]
        return exact if self.may_change else held


class ProbeSpacing:
    """How often the crossings must be looked at, so that none comes and goes unseen.

    It starts short and grows, so that it meets the period of a signal from below and cannot lock on to a multiple.
    """

    def __init__(self, span: float) -> None:
        self.value = self._shortest = 1e-7 * span
        self._longest = span / 500
        self._probes: list[tuple[float, np.ndarray]] = []
        self._peaks: np.ndarray | float = 0.0

    def forget_trend(self) -> None:
        self._probes = []

    def note(self, time: float, margins: np.ndarray) -> None:
        """Takes the margins at a probe that found no event."""
        if self._probes and time - self._probes[-1][0] < 0.2 * self._shortest:
            return
        if len(self._probes) == 2:
            (t0, m0), (t1, m1) = self._probes
            with np.errstate(all="ignore"):
                curvature = abs((margins - m1) / (time - t1) - (m1 - m0) / (t1 - t0)) / (time - t0)
                # Between two probes a margin may bend by as much as it has to spare, or by a small part of its swing.
                self._peaks = np.fmax(self._peaks, margins)
                room = np.maximum(margins, 0.01 * self._peaks) + 1e-6
                allowed = np.fmin.reduce(np.sqrt(room / curvature), initial=2 * self.value)
            self.value = min(max(allowed, self.value / 4, self._shortest), self._longest)
        self._probes = [*self._probes[-1:], (time, margins)]
