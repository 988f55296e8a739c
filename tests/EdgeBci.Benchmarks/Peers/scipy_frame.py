"""The pipeline of pipeline.c in SciPy, one frame at a time. Prints the nanoseconds a frame.

Each argument is a band: LOW_HZ,HIGH_HZ,FILTERS."""
import sys
import timeit

import numpy as np
from scipy.signal import butter, sosfilt

RANDOM = np.random.default_rng(1)
FRAMES = RANDOM.normal(size=(100, 8, 1))
BANDS = [(butter(2, [float(low), float(high)], "band", fs=250, output="sos"), RANDOM.normal(size=(int(filters), 8)))
         for low, high, filters in (band.split(",") for band in sys.argv[1:])]


def run() -> None:
    for sections, filters in BANDS:
        state, power = np.zeros((2, 8, 2)), np.zeros((len(filters), 1))
        for frame in FRAMES:
            band, state = sosfilt(sections, frame, zi=state)
            power += (filters @ band) ** 2


if __name__ == "__main__":
    print(1e9 * np.median(timeit.repeat(run, number=1, repeat=200)) / len(FRAMES))
