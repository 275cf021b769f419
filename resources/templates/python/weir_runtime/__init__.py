"""Runs a model that Weir has exported."""

from .hybrid_system import HybridSystem
from .operations import Fault, compare, integer, subscript
from .simulation import Simulation
from .structure import RunError, UsageError

__all__ = ["Fault", "HybridSystem", "RunError", "Simulation", "UsageError", "compare", "integer", "subscript"]
