"""The pipeline of pipeline.c in SciPy, one frame at a time. Prints the nanoseconds a frame."""
import timeit

import numpy as np
from scipy.signal import butter, sosfilt

SECTIONS = butter(2, [11, 28], "band", fs=250, output="sos")
RANDOM = np.random.default_rng(1)
FILTERS, FRAMES = RANDOM.normal(size=(6, 8)), RANDOM.normal(size=(100, 8, 1))


def run() -> None:
    state, power = np.zeros((2, 8, 2)), np.zeros((6, 1))
    for frame in FRAMES:
        band, state = sosfilt(SECTIONS, frame, zi=state)
        power += (FILTERS @ band) ** 2


if __name__ == "__main__":
    print(1e9 * np.median(timeit.repeat(run, number=1, repeat=200)) / len(FRAMES))
