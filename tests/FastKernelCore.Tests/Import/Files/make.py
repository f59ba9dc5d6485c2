"""Makes the files in this folder from seeded rows, with LIBSVM's own tools and library (Debian: libsvm-tools).

Each NAME.csv has a line for each row of rows.csv: LIBSVM's answer, its decision values, and any probabilities.
"""
import ctypes
import ctypes.util
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
NODE = np.dtype([("index", "i4"), ("value", "f8")], align=True)
LIBSVM = ctypes.CDLL(ctypes.util.find_library("svm"))
LIBSVM.svm_load_model.restype = ctypes.c_void_p
LIBSVM.svm_predict_values.restype = LIBSVM.svm_predict_probability.restype = ctypes.c_double


def answers(path: str, rows: Array) -> Array:
    model = ctypes.c_void_p(LIBSVM.svm_load_model(path.encode()))
    classes = LIBSVM.svm_get_nr_class(model)
    calibrated = LIBSVM.svm_get_svm_type(model) < 2 and LIBSVM.svm_check_probability_model(model)
    lines = []
    for row in rows:
        nodes = np.array([*enumerate(row, 1), (-1, 0)], NODE)
        values, chances = np.zeros(classes * (classes - 1) // 2), np.zeros(classes if calibrated else 0)
        answer = LIBSVM.svm_predict_values(model, nodes.ctypes, values.ctypes)
        if calibrated:
            LIBSVM.svm_predict_probability(model, nodes.ctypes, chances.ctypes)
        lines.append([answer, *values, *chances])
    return np.array(lines)


def main() -> None:
    random, folder = np.random.default_rng(1), Path(__file__).parent
    rows, scored = random.normal(size=(40, 4)).round(2), (1.5 * random.normal(size=(30, 4))).round(2)
    rows[:, [1, 3]] = 0
    noisy = rows[:, 0] * rows[:, 2] + random.normal(size=40)
    four, two = np.resize([7, -2, 30, 4], 40), np.where(noisy > 0, 5, 2)
    np.savetxt(folder / "rows.csv", scored, "%g", ",")
    for name, options, targets in [
        ("four", "-c 10 -g 0.5 -b 1", four),
        ("four-linear", "-t 0 -b 1", four),
        ("two", "-s 1 -t 1 -d 2 -r 1 -b 1", two),
        ("two-reversed", "-b 1", 7 - two),
        ("one", "-s 2 -n 0.2", two),
        ("epsilon", "-s 3 -b 1", noisy),
        ("nu", "-s 4 -t 1", noisy),
    ]:
        with tempfile.NamedTemporaryFile("w") as data:
            data.writelines(f"{target} 1:{row[0]} 3:{row[2]}\n" for target, row in zip(targets, rows))
            data.flush()
            subprocess.run(["svm-train", "-q", *options.split(), data.name, folder / f"{name}.model"], check=True)
        np.savetxt(folder / f"{name}.csv", answers(str(folder / f"{name}.model"), scored), "%.13g", ",")


if __name__ == "__main__":
    main()
