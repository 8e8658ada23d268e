"""The functions that a formula may use, on floats. `Formula` swaps them to run on anything else."""

from math import atan, cos, exp, log10, pi, sin, sqrt, tan
from math import fsum as total
from math import log as ln

__all__ = ["atan", "cos", "exp", "greatest", "least", "ln", "log10", "pi", "sin", "sqrt", "tan", "total"]


# For two floats these are twice as quick as min and max.
def least(a: float, b: float) -> float:
    return b if b < a else a


def greatest(a: float, b: float) -> float:
    return b if b > a else a
