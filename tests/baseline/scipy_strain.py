"""The matched filter as one would write it in SciPy, and a file of noise in GWOSC's layout to try it on.

Usage: scipy_strain.py write FILE SECONDS, or scipy_strain.py filter FILE.
"""

import sys

import h5py
import numpy as np
from scipy import fft, signal

FILE_RATE_HZ, WORKING_RATE_HZ, STREAM_RATE_HZ = 16_384, 2048, 1024
BLOCK_SECONDS, LEAD_SECONDS, TRAIL_SECONDS = 32, 3, 2


def write(path: str, seconds: int) -> None:
    random = np.random.default_rng(1)
    with h5py.File(path, "w") as file:
        strain = file.create_dataset("strain/Strain", (seconds * FILE_RATE_HZ,), "f8", chunks=(1 << 15,), compression="gzip")
        strain.attrs.update(Xstart=1_200_000_000, Xspacing=1 / FILE_RATE_HZ)
        for start in range(0, len(strain), 1 << 20):
            strain[start : start + (1 << 20)] = 1e-21 * random.standard_normal(min(1 << 20, len(strain) - start))


def loudest_snr(path: str) -> float:
    """Decimates, and filters each block against the mean spectrum of the 160 s around it. Each segment is transformed once."""
    with h5py.File(path) as file:
        strain = signal.resample_poly(file["strain/Strain"][:], 1, FILE_RATE_HZ // WORKING_RATE_HZ)
    coarse_hz, centres, segments = signal.spectrogram(strain, WORKING_RATE_HZ, "hann", 4 * WORKING_RATE_HZ, 2 * WORKING_RATE_HZ)
    hz = np.arange(BLOCK_SECONDS * STREAM_RATE_HZ) / BLOCK_SECONDS
    template = np.where((hz >= 20) & (hz <= 512), np.maximum(hz, 1) ** (-7 / 6), 0)
    reach = (LEAD_SECONDS + TRAIL_SECONDS) * STREAM_RATE_HZ
    taper = np.roll(np.pad(signal.windows.tukey(reach, 0.4), (0, len(hz) - reach)), -LEAD_SECONDS * STREAM_RATE_HZ)

    loudest = 0.0
    for second in range(0, len(strain) // WORKING_RATE_HZ - BLOCK_SECONDS, BLOCK_SECONDS - LEAD_SECONDS - TRAIL_SECONDS):
        noise = np.interp(hz, coarse_hz, segments[:, (centres > second - 96) & (centres < second + 64)].mean(axis=1))
        kernel = fft.fft(taper * fft.ifft(template / noise))
        data = fft.rfft(strain[second * WORKING_RATE_HZ : (second + BLOCK_SECONDS) * WORKING_RATE_HZ])[:-1]
        snr = np.abs(fft.ifft(data * kernel.conj())) / np.sqrt(BLOCK_SECONDS * np.sum(np.abs(kernel) ** 2 * noise))
        loudest = max(loudest, BLOCK_SECONDS * snr[LEAD_SECONDS * STREAM_RATE_HZ : -TRAIL_SECONDS * STREAM_RATE_HZ].max())
    return loudest


if __name__ == "__main__":
    if sys.argv[1] == "write":
        write(sys.argv[2], int(sys.argv[3]))
    else:
        print(loudest_snr(sys.argv[2]))
