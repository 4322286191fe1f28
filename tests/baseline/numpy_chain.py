"""The speed baseline: the paper's default run as one would write it in NumPy and Numba, on one core.

Usage: numpy_chain.py DAYS. Prints the counts and the seconds taken, without Numba's compilation, as JSON.
"""

import json
import sys
import time

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Samples = NDArray[np.float32]

RATE_HZ, SLICE, WINDOW = 1024, 2048, 32
CHUNK = 64 * SLICE
GATE_SIGMA, THRESHOLD_SNR = 3.2, 4.2
HALF_WIDTH_SAMPLES = 2.56


def population() -> tuple[Floats, Floats, Floats]:
    """Redshifts, their luminosity distances in Mpc, and the rate in Hz within each, for sf2 at 300 Gpc^-3 yr^-1."""
    z = np.expm1(np.linspace(0, np.log(101), 50_000))
    hubble_mpc, hubble_gyr, year_s = 299_792.458 / 70, 977.792 / 70, 31_557_600
    expansion = np.sqrt(0.3 * (1 + z) ** 3 + 0.7)
    step = np.gradient(z)
    comoving_mpc = hubble_mpc * np.cumsum(step / expansion)
    lookback_gyr = hubble_gyr * np.cumsum(step / expansion / (1 + z))
    births = np.interp(lookback_gyr + 1, lookback_gyr, expansion / (1 + z) ** 1.5 / (1 + 22 * np.exp(-3.4 * z)), right=0)
    shells_gpc3 = 4e-9 * np.pi * comoving_mpc**2 * hubble_mpc / expansion * step
    return z, (1 + z) * comoving_mpc, np.cumsum(300 / year_s * births / births[0] * shells_gpc3 / (1 + z))


def draw_pulses(random: np.random.Generator, samples: int) -> tuple[Floats, Floats, Floats]:
    """The peak sample, height and half-width of every merger, in time order."""
    z, distance_mpc, within_hz = population()
    count = random.poisson(within_hz[-1] * samples / RATE_HZ)
    index = np.searchsorted(within_hz, within_hz[-1] * random.random(count))
    cosine, phi, psi = random.uniform([[-1], [0], [0]], [[1], [2 * np.pi], [2 * np.pi]], (3, count))
    antenna = np.abs((1 + cosine**2) / 2 * np.cos(phi) * np.cos(psi) - cosine * np.sin(phi) * np.sin(psi))
    heights = 80 * 200 / (np.pi * HALF_WIDTH_SAMPLES**2) ** 0.25 * antenna / distance_mpc[index]
    return np.sort(samples * random.random(count)), heights, HALF_WIDTH_SAMPLES * (1 + z[index])


@numba.njit(fastmath=True)
def add_pulses(stream: Samples, start: int, peaks: Floats, heights: Floats, widths: Floats) -> None:
    for n in range(np.searchsorted(peaks, start - 256), np.searchsorted(peaks, start + len(stream) + 256)):
        centre = peaks[n] - start
        for i in range(max(0, int(centre - 6 * widths[n])), min(len(stream), int(centre + 6 * widths[n]) + 1)):
            stream[i] += heights[n] * np.exp(-(((i - centre) / widths[n]) ** 2) / 2)


@numba.njit(fastmath=True)
def search(stream: Samples, passed: NDArray[np.int64], start: int, last_window: int) -> tuple[int, int]:
    """Counts the triggers of the slices that passed the gate, and gives the start of the last one's window."""
    triggers = 0
    for first in passed * SLICE:
        part = stream[first : first + SLICE + WINDOW]
        running = loudest = np.float64(part[:WINDOW].sum())
        where = 0
        for i in range(SLICE - 1):
            running += np.float64(part[i + WINDOW]) - part[i]
            if running > loudest:
                loudest, where = running, i + 1
        if loudest > THRESHOLD_SNR * np.sqrt(WINDOW):
            triggers += start + first + where - last_window >= WINDOW
            last_window = start + first + where
    return triggers, last_window


def run(days: float) -> dict[str, float]:
    random = np.random.Generator(np.random.SFC64(1))
    samples = int(days * 86_400 * RATE_HZ)
    pulses = draw_pulses(random, samples)
    stream = np.zeros(WINDOW + CHUNK, np.float32)
    fresh, slices = stream[WINDOW:], stream[WINDOW // 2 : -WINDOW // 2].reshape(-1, SLICE)
    triggers, last_window = 0, -WINDOW
    for start in range(0, samples, CHUNK):
        stream[:WINDOW] = stream[CHUNK:]
        random.standard_normal(dtype=np.float32, out=fresh)
        add_pulses(fresh, start, *pulses)
        found, last_window = search(stream, np.flatnonzero(slices.max(axis=1) > GATE_SIGMA), start, last_window)
        triggers += found
    return {"injections": len(pulses[0]), "triggers": triggers}


if __name__ == "__main__":
    run(0.01)
    started = time.perf_counter()
    counts = run(float(sys.argv[1]))
    print(json.dumps({**counts, "seconds": time.perf_counter() - started}))
