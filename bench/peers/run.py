"""Called by `./build.sh bench`.

run.py versions | export onnx_double|onnx_float FOLDER | measure PEER FOLDER THREADS
"""
import json
import platform
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np

import harness
from contestants import CONTESTANTS


def versions() -> None:
    packages = ", ".join(f"{name} {version(name)}" for name in ("scikit-learn", "numpy", "scipy", "pandas"))
    print(f"Python {platform.python_version()}, {packages}")


def export(name: str, folder: Path) -> None:
    import onnx_graph

    onnx_graph.export(harness.Problem(folder), name == "onnx_float", folder / "model.onnx")


def measure(name: str, folder: Path, threads: int) -> None:
    import sklearn

    sklearn.set_config(assume_finite=True)
    problem = harness.Problem(folder)
    forms = CONTESTANTS[name](problem, threads)
    blas = harness.tuned_blas()
    measured = ((harness.measure(form, problem.first_call_only), form) for form in forms)
    (seconds, peak, answer), form = min(measured, key=lambda pair: pair[0][0])
    np.ascontiguousarray(answer, dtype=np.float64).tofile(folder / "answer.f64")
    print(json.dumps({"seconds": seconds, "form": form.name, "peakBytes": peak, "blas": blas}))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["versions"]:
            versions()
        case ["export", name, folder]:
            export(name, Path(folder))
        case ["measure", name, folder, threads]:
            measure(name, Path(folder), int(threads))
        case _:
            sys.exit(__doc__)
