"""Scores rows with a model file, using only NumPy and what docs/model-format.md says.

Usage: read_model.py MODEL ROWS.csv [LEVEL], where the rows are encoded features without a header, and nan is a gap.
Prints each row's class scores, targets or components; or with a level, each target's quantile.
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


def curve(knots: Array, vectors: Array, values: Array) -> Array:
    place = np.interp(np.nan_to_num(values), knots, np.arange(len(knots)))
    below = np.floor(place).astype(int)
    fraction = (place - below)[:, None]
    between = (1 - fraction) * vectors[below] + fraction * vectors[below + 1]
    return np.where(np.isnan(values)[:, None], vectors[-1], between)


def levels(vectors: Array, places: Array) -> Array:
    shared = vectors[-2] + np.clip(places, 0, 1) @ (vectors[:-2] - vectors[-2])
    return np.where(np.isnan(places).any(axis=1, keepdims=True), vectors[-1], shared)


def column_sum(arrays: dict[str, Array], prefix: str, rows: Array) -> Array:
    counts = arrays["input_levels"][0].astype(int)
    firsts = np.cumsum([0, *np.maximum(counts, 1)])
    knots, vectors = arrays[f"{prefix}_knots"][0], arrays[f"{prefix}_vectors"]
    total = np.zeros((len(rows), vectors.shape[1]))
    for column, size, period, step in arrays[f"{prefix}_tables"]:
        first = firsts[int(column)]
        count = int(size)
        if counts[int(column)] > 0:
            total += levels(vectors[:count + 2], rows[:, first:first + count])
            vectors = vectors[count + 2:]
        else:
            values = np.floor(rows[:, first] % period / step) if period > 0 else rows[:, first]
            total += curve(knots[:count], vectors[:count + 1], values)
            knots = knots[count:]
            vectors = vectors[count + 1:]
    return total


def mapped(arrays: dict[str, Array], rows: Array) -> Array:
    if "column_tables" in arrays:
        return column_sum(arrays, "column", rows)
    if "warp_columns" not in arrays:
        return (rows - arrays["scaling_mean"]) * arrays["scaling_factor"]
    ends = np.cumsum(arrays["warp_sizes"][0]).astype(int)[:-1]
    all_knots = np.split(arrays["warp_knots"][0], ends)
    all_values = np.split(arrays["warp_values"][0], ends)
    warps = zip(arrays["warp_columns"][0], all_knots, all_values)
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
        factors = {"Gaussian": 1, "Laplacian": 1, "Matern32": 1 + s, "Matern52": 1 + s + s * s / 3}
        values = np.exp(-s) * factors[kernel["kind"]]
    outputs = values @ arrays["coefficients"] + arrays["intercepts"]
    if "slopes" in arrays:
        outputs += z @ arrays["slopes"]
    if "added_tables" in arrays:
        outputs += column_sum(arrays, "added", rows)
    return outputs


def class_scores(coding: str, classes: int, outputs: Array) -> Array:
    if classes == 2:
        return np.hstack([-outputs, outputs])
    if coding == "OneVersusRest":
        return outputs
    if coding == "MinimumOutput":
        codes = [[1 if c >> bit & 1 else -1 for c in range(classes)] for bit in range(outputs.shape[1])]
        return outputs @ np.array(codes)
    votes, margins = np.zeros((2, len(outputs), classes))
    for (first, second), output in zip(itertools.combinations(range(classes), 2), outputs.T):
        votes[:, first] += output <= 0
        votes[:, second] += output > 0
        margins[:, first] -= output
        margins[:, second] += output
    return votes + margins / (3 * (np.abs(margins) + 1))


def ordered_votes(ranks: Array, outputs: Array) -> Array:
    count = len(ranks)
    if count == 2:
        second_wins_draw = (outputs == 0) & (ranks[1] > ranks[0])
        return np.hstack([-outputs, np.where(second_wins_draw, np.nextafter(0, 1), outputs)])
    scores = np.tile((count - 1 - ranks) / (3 * count), (len(outputs), 1))
    for (first, second), output in zip(itertools.combinations(range(count), 2), outputs.T):
        second_wins = output >= 0 if ranks[second] > ranks[first] else output > 0
        scores[:, first] += ~second_wins
        scores[:, second] += second_wins
    return scores


def coupled(of_second: Array, ranks: Array) -> Array:
    """One row's class probabilities, from the probability of each pair's second class."""
    count = len(ranks)
    pairs = np.triu_indices(count, 1)
    losses = np.zeros((count, count))
    losses[pairs] = of_second
    losses.T[pairs] = 1 - of_second
    if count == 2:
        return losses.sum(axis=0)
    q = np.diag((losses ** 2).sum(axis=1)) - losses * losses.T
    p = np.full(count, 1 / count)
    for _ in range(max(100, count)):
        if np.abs(q @ p - p @ q @ p).max() < 0.005 / count:
            break
        for c in np.argsort(ranks):
            p[c] += (p @ q @ p - q[c] @ p) / q[c, c]
            p /= p.sum()
    return p


def probabilities(path: str, rows: Array) -> Array:
    fields, arrays = read(path)
    classes = json.loads(fields["classes"])
    outputs = expansion(fields, arrays, rows)
    count = len(classes["labels"])
    if "pair_sigmoids" in arrays:
        slopes, offsets = arrays["pair_sigmoids"]
        ranks = arrays["class_ranks"][0] if "class_ranks" in arrays else np.arange(count)
        of_second = np.clip(1 / (1 + np.exp(slopes * outputs + offsets)), 1e-7, 1 - 1e-7)
        return np.array([coupled(row, ranks) for row in of_second])
    if "density_marks" in arrays:
        inlier = np.clip((outputs >= arrays["density_marks"]).mean(axis=1, keepdims=True), 0.001, 0.999)
        return np.hstack([1 - inlier, inlier])
    margins = outputs if count == 2 else class_scores(classes["coding"], count, outputs)
    if count > 2 and classes["coding"] == "OneVersusOne":
        margins = np.full_like(margins, np.inf)
        for (first, second), output in zip(itertools.combinations(range(count), 2), outputs.T):
            margins[:, first] = np.minimum(margins[:, first], -output)
            margins[:, second] = np.minimum(margins[:, second], output)
    pieces = itertools.pairwise([-np.inf, -0.85, -0.5, 0.5, 0.85, np.inf])
    logits = arrays["calibration_biases"]
    for slope, (low, high) in zip(arrays["calibration_slopes"][0], pieces):
        logits = logits + slope * (np.clip(margins, low, high) - np.clip(0, low, high))
    if count == 2:
        logits = np.hstack([np.zeros_like(logits), logits])
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def answers(path: str, rows: Array) -> Array:
    fields, arrays = read(path)
    outputs = expansion(fields, arrays, rows)
    if "class_ranks" in arrays:
        return ordered_votes(arrays["class_ranks"][0], outputs)
    if fields["kind"] == "classifier":
        classes = json.loads(fields["classes"])
        return class_scores(classes["coding"], len(classes["labels"]), outputs)
    if "limits" in arrays:
        own = outputs[:, :arrays["limits"].shape[1]]
        return np.clip(np.exp(own) if fields["link"] == "log" else own, *arrays["limits"])
    form = json.loads(fields["projection"])["form"] if fields["kind"] == "projection" else "Plain"
    if form == "Ratio":
        return outputs[:, :-1] / outputs[:, -1:]
    return outputs[:, :-1] if form == "Orthonormal" else outputs


def quantiles(path: str, rows: Array, level: float) -> Array:
    fields, arrays = read(path)
    predictions = answers(path, rows)
    logs = expansion(fields, arrays, rows)[:, predictions.shape[1]:]
    spreads = np.exp(np.clip(logs, -4, 4)) if logs.shape[1] > 0 else 1
    grid = np.sin(np.pi * np.arange(129) / 256) ** 2
    errors = np.empty_like(predictions)
    for target, own in enumerate(predictions.T):
        at_level = [np.interp(level, grid, row) for row in arrays[f"quantile_errors_{target}"]]
        errors[:, target] = np.interp(own, arrays[f"quantile_predictions_{target}"][0], at_level)
    return np.maximum(predictions + spreads * errors, arrays["quantile_floors"])


if __name__ == "__main__":
    given = np.loadtxt(sys.argv[2], delimiter=",", ndmin=2)
    found = quantiles(sys.argv[1], given, float(sys.argv[3])) if len(sys.argv) > 3 else answers(sys.argv[1], given)
    np.savetxt(sys.stdout, found, "%.17g", ",")
