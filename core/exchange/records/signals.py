"""Filters, means and integrals of evenly sampled signals."""

import numpy as np
from numpy.typing import NDArray

Signal = NDArray[np.float64]


def cfc_filter(values: Signal, rate: float, cfc: float) -> Signal:
    """SAE J211's filter of channel frequency class `cfc`: a two-pole Butterworth run forward and backward."""
    from scipy.signal import butter, sosfiltfilt

    sections = butter(2, 2.0775 * cfc, fs=rate, output="sos")
    # Mirrored ends keep the mean, where the default would pin the result to one noisy sample.
    padding = min(len(values) - 1, round(3 * rate / cfc))
    return np.asarray(sosfiltfilt(sections, values, padtype="even", padlen=padding), dtype=np.float64)


def integral(values: Signal, rate: float) -> Signal:
    """The running integral from zero, by trapezoids."""
    return np.concatenate(([0.0], np.cumsum(values[1:] + values[:-1]) / (2 * rate)))


def moving_mean(values: Signal, rate: float, window: float) -> Signal:
    """The mean over `window` seconds centered on each sample. The signal is zero outside the record."""
    total = integral(values, rate)
    index = np.arange(len(values), dtype=np.float64)
    half = window * rate / 2
    return np.asarray((np.interp(index + half, index, total) - np.interp(index - half, index, total)) / window)


def highest_mean(values: Signal, rate: float, window: float, after: float) -> float | None:
    """The maximum magnitude of the mean over a window wholly between the time `after` and the record's end."""
    time = np.arange(len(values)) / rate
    whole = (time >= after + window / 2) & (time <= time[-1] - window / 2)
    return float(np.abs(moving_mean(values, rate, window)[whole]).max()) if whole.any() else None


def first_reach(values: Signal, rate: float, level: float) -> float | None:
    """The time at which a signal that starts at zero first reaches `level` in magnitude."""
    sizes = np.abs(values)
    index = int(np.argmax(sizes >= level))
    if sizes[index] < level:
        return None
    return float(index - (sizes[index] - level) / (sizes[index] - sizes[index - 1])) / rate
