"""Writes the binary test files with the libraries that labs use, so that the readers meet writers other than their own.

Needs numpy, scipy, h5py and openpyxl. Every file holds made-up ramps: x = i / 4 and y = -i / 8 at 500 Hz.
"""

import zlib
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import scipy.io

HERE = Path(__file__).parent
i = np.arange(1, 9)
t, x, y = 2.0 * i, i / 4, -i / 8
pos = np.column_stack([t, x, y])
trials = np.array([x + 10 * k for k in range(3)])
trains = [np.array([0.1, 0.5]), np.array([]), np.array([0.3])]


def cells(items, shape):
    packed = np.empty(len(items), dtype=object)
    packed[:] = items
    return packed.reshape(shape, order="F")


def mat5():
    units = np.array([(train,) for train in trains], dtype=[("times", object)])
    variables = {
        "rec": {"pos": pos, "wide": pos.T, "name": "simulated"},
        "trials": trials,
        "many": np.array([x + k for k in range(10)]),
        "t": t,
        "condition": np.array([7, 7, 9], dtype=np.uint8),
        "spikes": cells(trains, (1, 3)),
        "grid": cells([*trains, np.array([0.7])], (2, 2)),
        "units": units,
        "cube": np.zeros((2, 2, 2)),
    }
    scipy.io.savemat(HERE / "v6.mat", variables)
    scipy.io.savemat(HERE / "v7.mat", variables, do_compression=True)


def mat73():
    def put(group, name, values, kind="double"):
        values = np.atleast_2d(values)
        dataset = group.create_dataset(name, data=values.T if values.size else np.uint64([0, 0]))
        dataset.attrs["MATLAB_class"] = np.bytes_(kind)
        if not values.size:
            dataset.attrs["MATLAB_empty"] = np.uint8(1)
        return dataset

    with h5py.File(HERE / "v73.mat", "w", userblock_size=512) as file:
        rec = file.create_group("rec")
        rec.attrs["MATLAB_class"] = np.bytes_("struct")
        put(rec, "pos", pos), put(rec, "wide", pos.T), put(file, "trials", trials), put(file, "t", t)
        refs = [put(file.require_group("#refs#"), name, train).ref for name, train in zip("abc", trains)]
        put(file, "spikes", np.array(refs, dtype=h5py.ref_dtype), "cell")
    with open(HERE / "v73.mat", "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def nwb():
    def typed(parent, name, kind):
        group = parent.create_group(name)
        group.attrs["neurodata_type"] = kind
        return group

    with h5py.File(HERE / "session.nwb", "w") as file:
        eyes = typed(file, "processing/behavior/EyeTracking", "EyeTracking")
        for name, first in ("left_eye", 0), ("right_eye", 1):
            series = typed(eyes, name, "SpatialSeries")
            data = series.create_dataset("data", data=np.int16(1000 * pos[first:, 1:]), compression="gzip", shuffle=True)
            data.attrs.update(conversion=np.float32(0.001), offset=float(first), unit="degrees")
            series["timestamps"] = t[first:] / 1000
        head = typed(typed(file, "processing/behavior/Position", "Position"), "head", "SpatialSeries")
        head.create_dataset("data", data=x).attrs["unit"] = "meters"
        head.create_dataset("starting_time", data=3.0).attrs["rate"] = np.float32(500)
        units = typed(file, "units", "Units")
        units["id"], units["spike_times"], units["spike_times_index"] = [4, 7, 9], np.concatenate(trains), np.uint8([2, 2, 3])
        units["obs_intervals"], units["obs_intervals_index"] = [[0, 0.2], [0.4, 1], [0, 1], [0, 2]], np.uint8([2, 3, 4])
        intervals = typed(file, "intervals/trials", "TimeIntervals")
        intervals["start_time"], intervals["stop_time"] = [0.0, 1.0], [0.5, 1.5]
    with h5py.File(HERE / "huge.nwb", "w") as file:
        typed(file, "eye", "SpatialSeries").create_dataset("data", shape=(10**11, 2), dtype="f8", chunks=(1000, 2))
        file["eye/loop"] = file["/"]
        packed = typed(file, "packed", "SpatialSeries").create_dataset("data", shape=(8,), dtype="f8", compression="gzip")
        packed.id.write_direct_chunk((0,), zlib.compress(bytes(10**6)))


def workbook():
    book = openpyxl.Workbook()
    book.active.title = "Gaze"
    for row in [["Simulated session"], [], ["Time [ms]", "X [deg]", "Y [deg]"], *pos.tolist()]:
        book.active.append(row)
    conditions = book.create_sheet("Conditions")
    for row in [["subject", "group", "age"], ["01", "a, b", 31.5], [2, "control", None]]:
        conditions.append(row)
    book.save(HERE / "book.xlsx")


def arrays():
    records = np.rec.fromarrays([[b"ab"] * 8, t.astype("i4"), x, y.astype("f4")], names="note,time,x,y")
    cube = np.array([pos, pos + [0, 10, 0]])
    np.savez_compressed(
        HERE / "arrays.npz", pos=pos, columns=np.asfortranarray(pos).astype(">f4"), records=records,
        cube=cube, fortran_cube=np.asfortranarray(cube), objects=np.array([{}], dtype=object),
    )
    np.save(HERE / "pos.npy", pos)
    with h5py.File(HERE / "arrays.h5", "w", libver="latest") as file:
        file["eye/pos"], file["records"], file["cube"] = pos, records, cube
        file["swapped"] = records.astype(records.dtype.newbyteorder())
        file.create_dataset("growing", data=pos, maxshape=(None, 3), chunks=(3, 1))
        file.create_dataset("roomy", data=pos, maxshape=(None, 4), chunks=(3, 1))
        layout = h5py.VirtualLayout(pos.shape, "f8")
        layout[:] = h5py.VirtualSource("elsewhere.h5", "pos", pos.shape)
        file.create_virtual_dataset("mapped", layout)
    with h5py.File(HERE / "marked.nwb", "w", libver="latest") as file:
        file.attrs["nwb_version"] = "2.7.0"
        eye = file.create_group("eye")
        eye["data"], eye["timestamps"] = pos[:, 1:], t / 1000
        eye["data"].attrs.update(conversion=np.int16(2), offset=np.int8(-5), unit="degrees")
        file["split/data"] = h5py.ExternalLink("elsewhere.h5", "pos")
        file["intervals/invalid_times/start_time"], file["intervals/invalid_times/stop_time"] = [0.005], [0.009]
        file["units/id"], file["units/spike_times"], file["units/spike_times_index"] = [1], [0, 0.007, 0.02], [3]


for write in mat5, mat73, nwb, workbook, arrays:
    write()
