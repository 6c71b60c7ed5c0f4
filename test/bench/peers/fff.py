"""The nearest-bin method on the files that split.awk lists."""
import sys

import numpy as np

for entry in open(sys.argv[1] + "/list"):
    path, frequency = entry.split()
    rows = np.loadtxt(path)
    left, right, command = np.fft.rfft(rows[:, 1:4], axis=0)[round(float(frequency) * len(rows) * 0.002)]
    response = np.array([left, right]) / command * 2 * np.pi / 1560
    print(frequency, *np.ravel([np.abs(response), -np.degrees(np.angle(response))], "F"))
