"""The operations of a model's equations that Python lacks, or that must fail outside their domains."""

import math

import numpy as np


class Fault(ArithmeticError):
    """The equations cannot be computed at the point in hand. The run tries others before it gives up."""


def checked_arithmetic() -> np.errstate:
    """An exponential may overflow, so that 1/(1 + exp(x)) is zero for a large x. All else raises."""
    return np.errstate(divide="raise", invalid="raise", over="ignore", under="ignore")


def integer(value: float) -> int:
    if not math.isfinite(value):
        raise Fault(f"{value} is no integer")
    return int(value)


def subscript(index: int, count: int) -> int:
    if not 1 <= index <= count:
        raise Fault(f"the index {index} is outside 1 to {count}")
    return int(index)


def compare(first: str, second: str) -> int:
    return (first > second) - (first < second)
