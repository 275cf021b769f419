"""Solves one set of simultaneous equations, again and again, by a damped Newton's method."""

from typing import Callable

import numpy as np

from .operations import Fault
from .structure import Loop

Residuals = Callable[[np.ndarray, np.ndarray], None]

# Sizes of steps, relative to the unknowns.
CONVERGED = 1e-10
NOISY = 1e-5


class _Inverse:
    """Of an equilibrated matrix. It also finds one solution of a singular system that has many."""

    def __init__(self, matrix: np.ndarray) -> None:
        self._rows = self._scales(matrix, axis=1)
        matrix = matrix * self._rows[:, None]
        self._columns = self._scales(matrix, axis=0)
        left, sizes, right = np.linalg.svd(matrix * self._columns)
        rank = np.count_nonzero(sizes > 1e-14)
        self._inverse = right[:rank].T / sizes[:rank] @ left[:, :rank].T
        self._unreachable = left[:, rank:].T

    @staticmethod
    def _scales(matrix: np.ndarray, axis: int) -> np.ndarray:
        largest = abs(matrix).max(axis=axis)
        return 1 / np.where(largest > 1e-300, largest, 1)

    def solve(self, values: np.ndarray) -> np.ndarray:
        return self._columns * (self._inverse @ (self._rows * values))

    def reaches(self, values: np.ndarray) -> bool:
        if not self._unreachable.size:
            return True
        scaled = self._rows * values
        return abs(self._unreachable @ scaled).max() <= 1e-9 * abs(scaled).max() + 1e-12


class Newton:
    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._nominals, self._least, self._greatest = np.array([unknown[1:] for unknown in loop.unknowns]).T
        self._first_guess: np.ndarray | None = None
        self._inverse: _Inverse | None = None  # It is kept from one solution to the next, while it serves.
        self._offset: np.ndarray | float = 0.0  # Taken from the residuals during continuation.

    def solve(self, guess: np.ndarray, function: Residuals, is_wide: bool) -> None:
        """Leaves the model at the solution. A wide search also looks far from the guess."""
        self._function = function
        self._fault: ArithmeticError | None = None
        self._has_evaluated = False
        guess = np.where(np.isfinite(guess), guess, 0.0)
        if self._first_guess is None:
            self._first_guess = guess
        is_linear = self._loop.is_linear
        self._keeps_bounds = not is_linear
        # A slope of zero at the guess, as of x*abs(x), is left by a nudge.
        if self._iterate(self._bounded(guess)) is not None or self._iterate_around(guess, 1e-6):
            return
        distances = (0, 1e-3, 0.1, -0.1, 1, -1, 10, -10, 1e3, -1e3) if is_wide and not is_linear else ()
        if any(self._iterate_around(self._first_guess, distance) for distance in distances):
            return
        self._keeps_bounds = False
        if not is_linear and (self._iterate(guess) is not None or self._continue_from(guess)):
            return
        self._evaluate(guess)
        if self._fault is not None and not self._has_evaluated:
            raise self._fault
        raise Fault("no solution was found for " + ", ".join(unknown.name for unknown in self._loop.unknowns[:5]))

    def _bounded(self, unknowns: np.ndarray) -> np.ndarray:
        return np.maximum(self._least, np.minimum(unknowns, self._greatest)) if self._keeps_bounds else unknowns

    def _evaluate(self, unknowns: np.ndarray) -> np.ndarray | None:
        residuals = np.empty(len(unknowns))
        try:
            self._function(unknowns, residuals)
        except ArithmeticError as fault:
            self._fault = fault
            return None
        self._has_evaluated = True
        # Anything larger would overflow in what follows.
        return residuals - self._offset if abs(residuals).max() < 1e150 else None

    def _differentiate(self, unknowns: np.ndarray, residuals: np.ndarray) -> _Inverse | None:
        """By differences, which for linear equations can be long, and so exact."""
        if self._loop.is_linear:
            steps = abs(unknowns) + self._nominals
        else:
            steps = 1e-7 * (abs(unknowns) + 0.01 * self._nominals)
        matrix = np.empty((len(unknowns), len(unknowns)))
        for column, step in enumerate(steps):
            moved = unknowns.copy()
            for moved[column] in (unknowns[column] + step, unknowns[column] - step):
                if (changed := self._evaluate(moved)) is not None:
                    break
            else:
                return None
            matrix[:, column] = (changed - residuals) / (moved[column] - unknowns[column])
        return _Inverse(matrix)

    def _iterate(self, unknowns: np.ndarray, most_iterations: int = 200) -> np.ndarray | None:
        residuals = self._evaluate(unknowns)
        if residuals is None or not residuals.any():
            return None if residuals is None else unknowns
        last_size = 0.0
        for _ in range(most_iterations):
            is_fresh = self._inverse is None
            inverse, self._inverse = self._inverse or self._differentiate(unknowns, residuals), None
            if inverse is None:
                return None
            scales = abs(unknowns) + 1e-4 * self._nominals
            step, is_consistent = inverse.solve(residuals), inverse.reaches(residuals)
            size = abs(step / scales).max()

            def try_step(share: float) -> tuple[np.ndarray, np.ndarray | None, float]:
                """The point, its residuals, and the size of the step that would follow."""
                point = self._bounded(unknowns - share * step)
                values = self._evaluate(point)
                return point, values, np.inf if values is None else abs(inverse.solve(values) / scales).max()

            trial, trial_residuals, following = try_step(share := 1.0)
            # A step can also be tiny because the slope is huge. Then the residuals stay.
            has_converged = is_consistent and following < CONVERGED and (
                following <= 0.1 * size or abs(trial_residuals).max() < 1e-10)
            if has_converged or (is_consistent and following < 0.01 * size and (size < 0.1 or self._loop.is_linear)):
                self._inverse = inverse
            elif not is_fresh:
                continue
            if not is_consistent and size < NOISY:
                return None
            while following == np.inf or (size >= NOISY and following > (1 - share / 4) * size):
                if (share := share / 3) < 1e-10:
                    return None
                trial, trial_residuals, following = try_step(share)
            unknowns, residuals = trial, trial_residuals
            is_down_to_noise = max(size, last_size, following) < NOISY and 0.9 * last_size <= size <= 3 * last_size
            if has_converged or (is_consistent and is_down_to_noise):
                return unknowns
            last_size = size
        return None

    def _iterate_around(self, centre: np.ndarray, distance: float) -> bool:
        # Unequal moves, since equal ones would keep a difference of two unknowns at zero.
        unevenness = 1 + 0.3 * np.sin(np.arange(len(centre)))
        guess = centre + distance * unevenness * np.maximum(abs(centre), self._nominals)
        return self._iterate(self._bounded(guess)) is not None

    def _continue_from(self, reached: np.ndarray) -> bool:
        """Lets the residuals at the guess fade away bit by bit."""
        first = self._evaluate(reached)
        left, stride = 1.0, 0.1
        for _ in range(200):
            if first is None or left == 0 or stride < 1e-6:
                break
            share = max(left - stride, 0.0)
            self._offset = share * first
            if (solution := self._iterate(reached, 25)) is None:
                stride /= 4
            else:
                reached, left, stride = solution, share, 2 * stride
        self._offset = 0.0
        return left == 0
