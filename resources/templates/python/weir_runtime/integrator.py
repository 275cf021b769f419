"""Follows the states through time, one step of SciPy's Radau method after another."""

from typing import Any, Callable

import numpy as np

from .structure import Structure, slack_at

# Gives not a number where the derivatives cannot be computed.
Derivatives = Callable[[float, np.ndarray], np.ndarray]


class Integrator:
    def __init__(self, structure: Structure, derivatives: Derivatives, tolerance: float, longest_step: float) -> None:
        self._derivatives = derivatives
        self._nominals = np.array([state.nominal for state in structure.states])
        self._band = [min(width, len(structure.states) - 1) for width in structure.band]
        # The tolerance is meant for the result, to which the errors of many steps add up.
        self._tolerance = max(0.1 * tolerance, 1e-13)
        self._longest_step = longest_step
        self._first_step = 1e-4 * longest_step
        self.restart(0.0, self._nominals)

    def restart(self, time: float, states: np.ndarray) -> None:
        """Forgets the past, as after an event."""
        self.horizon = time  # The time up to which the states are known.
        self._reached = self._nearly_reached = self._last_tried = states
        self._solver: Any = None
        self._interpolant: Callable[[float], np.ndarray] | None = None

    def step(self, limit: float) -> bool:
        """Takes one step, not beyond the limit. Returns whether it could."""
        if not self._nominals.size:
            self.horizon = min(limit, self.horizon + max(self._longest_step, 4 * slack_at(self.horizon)))
            return True
        if limit - self.horizon <= 20 * slack_at(limit) + 1e-30 * self._longest_step:
            self.restart(limit, self._reached)
            return True
        from scipy.integrate import Radau  # It takes long to load, and a model without states does not need it.

        with np.errstate(all="ignore"):
            try:
                if self._solver is None or self._solver.t_bound != limit:
                    first_step = min(max(self._first_step, 20 * slack_at(limit)), limit - self.horizon)
                    self._solver = Radau(self._evaluate, self.horizon, self._reached, limit, self._longest_step,
                                         rtol=self._tolerance, atol=0.1 * self._tolerance * self._nominals,
                                         jac=self._jacobian, first_step=first_step)
                self._solver.step()
            except (ValueError, RuntimeError):  # A matrix is singular, or holds something that is not finite.
                return False
        if self._solver.status == "failed":
            return False
        self._first_step = max(0.1 * (self._solver.t - self.horizon), 1e-4 * self._longest_step)
        self.horizon, self._reached, self._nearly_reached = self._solver.t, self._solver.y, self._last_tried
        self._interpolant = self._solver.dense_output()
        return True

    def recover(self, first_step: float) -> None:
        """Prepares to try again with a tiny step, from a point at which the derivatives can be computed."""
        is_inside = np.isfinite(self._derivatives(self.horizon, self._reached)).all()
        self.restart(self.horizon, self._reached if is_inside else self._nearly_reached)
        self._first_step = first_step

    def states_at(self, time: float) -> np.ndarray:
        """At a time within the last step."""
        return self._reached if self._interpolant is None or time == self.horizon else self._interpolant(time)

    def _evaluate(self, time: float, states: np.ndarray) -> np.ndarray:
        slopes = self._derivatives(time, states)
        if np.isfinite(slopes).all():
            self._last_tried = states
        return slopes

    def _jacobian(self, time: float, states: np.ndarray) -> Any:
        """States that are a band's width apart are moved together, downwards if upwards leaves a function's domain."""
        from scipy.sparse import csc_matrix

        size, (lower, upper) = len(states), self._band
        width = min(lower + upper + 1, size)
        slopes = self._derivatives(time, states)
        steps = 3e-8 * np.maximum(abs(states), 0.01 * self._nominals)
        changes = np.empty((size, width))
        for group in range(width):
            for sign in (1, -1):
                moved = states.copy()
                moved[group::width] += sign * steps[group::width]
                changes[:, group] = sign * (self._derivatives(time, moved) - slopes)
                if np.isfinite(changes[:, group]).all():
                    break
        # Within the band, each row has one column of each group.
        rows = np.arange(size)[:, None].repeat(width, axis=1)
        columns = np.clip(rows - lower, 0, size - width) + np.arange(width)
        entries = np.nan_to_num(changes[rows, columns % width] / steps[columns], posinf=0, neginf=0)
        if width == size:
            return entries
        return csc_matrix((entries.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size))
