"""Annotations that give each of a formula's arguments its dimension."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from copestone.core.units import dimensions as dim

Number = Annotated[float, dim.NUMBER]
Size = Annotated[float, dim.SIZE]
Length = Annotated[float, dim.LENGTH]
Coating = Annotated[float, dim.COATING]
Area = Annotated[float, dim.AREA]
AreaPerLength = Annotated[float, dim.AREA_PER_LENGTH]
VolumePerLength = Annotated[float, dim.VOLUME_PER_LENGTH]
Curvature = Annotated[float, dim.CURVATURE]
Force = Annotated[float, dim.FORCE]
WeightPerLength = Annotated[float, dim.WEIGHT_PER_LENGTH]
LineLoad = Annotated[float, dim.LINE_LOAD]
Tension = Annotated[float, dim.TENSION]
Moment = Annotated[float, dim.MOMENT]
Torque = Annotated[float, dim.TORQUE]
MomentPerLength = Annotated[float, dim.MOMENT_PER_LENGTH]
Stress = Annotated[float, dim.STRESS]
Pressure = Annotated[float, dim.PRESSURE]
BearingPressure = Annotated[float, dim.BEARING]
UnitWeight = Annotated[float, dim.UNIT_WEIGHT]
Angle = Annotated[float, dim.ANGLE]
Life = Annotated[float, dim.LIFE]
LossRate = Annotated[float, dim.LOSS_RATE]
SlowSpeed = Annotated[float, dim.SLOW_SPEED]
PricePerLength = Annotated[float, dim.PRICE_PER_LENGTH]
PricePerVolume = Annotated[float, dim.PRICE_PER_VOLUME]
PricePerWeight = Annotated[float, dim.PRICE_PER_WEIGHT]

# What a formula takes and gives when it runs on many values at once.
Array = NDArray[np.float64]

# The terms of a sum.
Numbers = Annotated[Sequence[float], dim.NUMBER, "each"]
Sizes = Annotated[Sequence[float], dim.SIZE, "each"]
Lengths = Annotated[Sequence[float], dim.LENGTH, "each"]
Areas = Annotated[Sequence[float], dim.AREA, "each"]
Stresses = Annotated[Sequence[float], dim.STRESS, "each"]
Pressures = Annotated[Sequence[float], dim.PRESSURE, "each"]
Tensions = Annotated[Sequence[float], dim.TENSION, "each"]
LineLoads = Annotated[Sequence[float], dim.LINE_LOAD, "each"]
