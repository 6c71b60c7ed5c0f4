"""Writes the two made-up MAT 7.3 files here, laid out as MATLAB lays them out. Needs h5py."""
import h5py
import numpy as np


def save(name, fill):
    with h5py.File(name, "w", userblock_size=512) as file:
        fill(file)
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file, made up for a test".ljust(124) + b"\x00\x02IM")


def put(group, name, data, matlab_class="double", **options):
    if not options:
        compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        compact.set_layout(h5py.h5d.COMPACT)
        options = {"dcpl": compact}
    dataset = group.create_dataset(name, data=np.atleast_2d(data), **options)
    dataset.attrs["MATLAB_class"] = np.bytes_(matlab_class)
    return dataset


def samples(file):
    t = np.arange(200) / 100
    put(file, "time_s", t, chunks=(1, 64), compression="gzip")
    rig = file.create_group("rig")
    rig.attrs["MATLAB_class"] = np.bytes_("struct")
    put(rig, "pwm", np.round(100 * np.sin(4 * np.pi * t)).astype("i2"), "int16")
    speed = put(file.create_group("#refs#"), "b", 50 * np.sin(4 * np.pi * t - np.radians(40)), chunks=None)
    put(file, "speed", np.array([speed.ref], dtype=h5py.ref_dtype), "cell", chunks=None)


save("v73.mat", samples)
save("v73-table.mat", lambda file: put(file, "T", np.array([0xDD000000, 2, 1, 1, 1, 1], "u4"), "table"))
