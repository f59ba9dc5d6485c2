"""Scores rows with a model file, using only NumPy and what docs/model-format.md says.

Usage: read_model.py MODEL ROWS.csv, where the rows are encoded features without a header.
Prints each row's class scores, targets or components.
"""
import itertools
import json
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def read(path: str) -> tuple[dict[str, str], dict[str, Array]]:
    content = Path(path).read_bytes()
    start = 8 + int.from_bytes(content[:8], "little")
    header = json.loads(content[8:start])
    fields = header.pop("__metadata__")
    arrays = {}
    for name, entry in header.items():
        begin, end = entry["data_offsets"]
        arrays[name] = np.frombuffer(content[start + begin:start + end], "<f8").reshape(entry["shape"])
    return fields, arrays


def mapped(arrays: dict[str, Array], rows: Array) -> Array:
    if "warp_columns" not in arrays:
        return (rows - arrays["scaling_mean"]) * arrays["scaling_factor"]
    ends = np.cumsum(arrays["warp_sizes"][0]).astype(int)[:-1]
    warps = zip(arrays["warp_columns"][0], np.split(arrays["warp_knots"][0], ends), np.split(arrays["warp_values"][0], ends))
    warped = np.column_stack([np.interp(rows[:, int(column)], knots, values) for column, knots, values in warps])
    return warped @ arrays["mix"] if "mix" in arrays else warped


def expansion(fields: dict[str, str], arrays: dict[str, Array], rows: Array) -> Array:
    kernel = json.loads(fields["kernel"])
    z = mapped(arrays, rows)
    if kernel["kind"] in ("Linear", "Polynomial"):
        values = (kernel["gamma"] * z @ arrays["centers"].T + kernel["offset"]) ** kernel["degree"]
    else:
        squared = np.array([((arrays["centers"] - row) ** 2).sum(axis=1) for row in z])
        s = kernel["gamma"] * (squared if kernel["kind"] == "Gaussian" else np.sqrt(squared))
        values = np.exp(-s) * {"Gaussian": 1, "Laplacian": 1, "Matern32": 1 + s, "Matern52": 1 + s + s * s / 3}[kernel["kind"]]
    return values @ arrays["coefficients"] + arrays["intercepts"]


def class_scores(coding: str, classes: int, outputs: Array) -> Array:
    if classes == 2:
        return np.hstack([-outputs, outputs])
    if coding == "OneVersusRest":
        return outputs
    if coding == "MinimumOutput":
        return outputs @ np.array([[1 if c >> bit & 1 else -1 for c in range(classes)] for bit in range(outputs.shape[1])])
    votes, margins = np.zeros((2, len(outputs), classes))
    for (first, second), output in zip(itertools.combinations(range(classes), 2), outputs.T):
        votes[:, first] += output <= 0
        votes[:, second] += output > 0
        margins[:, first] -= output
        margins[:, second] += output
    return votes + margins / (3 * (np.abs(margins) + 1))


def probabilities(path: str, rows: Array) -> Array:
    fields, arrays = read(path)
    classes, outputs = json.loads(fields["classes"]), expansion(fields, arrays, rows)
    count = len(classes["labels"])
    margins = outputs if count == 2 else class_scores(classes["coding"], count, outputs)
    if count > 2 and classes["coding"] == "OneVersusOne":
        margins = np.full_like(margins, np.inf)
        for (first, second), output in zip(itertools.combinations(range(count), 2), outputs.T):
            margins[:, first] = np.minimum(margins[:, first], -output)
            margins[:, second] = np.minimum(margins[:, second], output)
    pieces = itertools.pairwise([-np.inf, -0.85, -0.5, 0.5, 0.85, np.inf])
    logits = arrays["calibration_biases"] + sum(
        slope * (np.clip(margins, *piece) - np.clip(0, *piece)) for slope, piece in zip(arrays["calibration_slopes"][0], pieces))
    logits = np.hstack([np.zeros_like(logits), logits]) if count == 2 else logits
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def answers(path: str, rows: Array) -> Array:
    fields, arrays = read(path)
    outputs = expansion(fields, arrays, rows)
    if fields["kind"] == "classifier":
        classes = json.loads(fields["classes"])
        return class_scores(classes["coding"], len(classes["labels"]), outputs)
    form = json.loads(fields["projection"])["form"] if fields["kind"] == "projection" else "Plain"
    if form == "Ratio":
        return outputs[:, :-1] / outputs[:, -1:]
    return outputs[:, :-1] if form == "Orthonormal" else outputs


if __name__ == "__main__":
    np.savetxt(sys.stdout, answers(sys.argv[1], np.loadtxt(sys.argv[2], delimiter=",", ndmin=2)), "%.17g", ",")
