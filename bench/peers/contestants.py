"""The Python peers.

Each gives the forms that may be its fastest. It imports only what it needs, since its memory is measured.
"""
from functools import partial
from typing import Any, Callable

import numpy as np
from threadpoolctl import ThreadpoolController

from harness import Array, Form, Problem


def kernel_ridge(problem: Problem, threads: int) -> list[Form]:
    from sklearn.kernel_ridge import KernelRidge

    model = KernelRidge(kernel="rbf", gamma=problem.gamma)
    model.X_fit_, model.dual_coef_ = problem.centers, problem.coefficients
    return [Form(lambda: model.predict(problem.rows))]


def rbf_kernel(problem: Problem, threads: int) -> list[Form]:
    from sklearn.metrics import pairwise

    pools = ThreadpoolController()

    def in_jobs() -> Any:
        with pools.limit(limits=1):
            return pairwise.pairwise_kernels(
                problem.rows, problem.centers, metric="rbf", gamma=problem.gamma, n_jobs=threads)

    plain = Form(lambda: pairwise.rbf_kernel(problem.rows, problem.centers, gamma=problem.gamma))
    return [plain, Form(in_jobs, name="n_jobs")] if threads > 1 else [plain]


def cholesky(problem: Problem, threads: int) -> list[Form]:
    rows = problem.rows
    factor = np.zeros((problem.outputs, len(rows)))

    def run() -> list[int]:
        norms = np.einsum("ij,ij->i", rows, rows)
        residuals = np.ones(len(rows))
        pivots = []
        for step, column in enumerate(factor):
            pivot = int(residuals.argmax())
            np.exp(problem.gamma * (rows @ (2 * rows[pivot]) - norms - norms[pivot]), out=column)
            column -= factor[:step, pivot].copy() @ factor[:step]
            column /= np.sqrt(residuals[pivot])
            residuals -= column * column
            pivots.append(pivot)
        return pivots

    return [Form(run)]


def on_nystroem(problem: Problem, make_ridge: Callable[[], Any]) -> list[Form]:
    """Ridge regression of the labels -1 and 1 on the Nystroem features of the given centers: the fixed-size LS-SVM."""
    from sklearn.kernel_approximation import Nystroem
    from sklearn.metrics import pairwise

    def run() -> tuple[Any, Any]:
        features = Nystroem(gamma=problem.gamma, n_components=len(problem.centers), random_state=0)
        features.fit(problem.centers)
        return features, make_ridge().fit(features.transform(problem.rows), problem.labels)

    def labels(fitted: tuple[Any, Any]) -> Array:
        features, ridge = fitted
        weights = features.normalization_.T @ ridge.coef_
        blocks = np.array_split(problem.test_rows, 1 + len(problem.test_rows) // 4096)
        scores = [pairwise.rbf_kernel(block, features.components_, gamma=problem.gamma) @ weights for block in blocks]
        signs: Array = np.where(np.concatenate(scores) + ridge.intercept_ > 0, 1.0, -1.0)
        return signs

    return [Form(run, labels)]


def nystroem_ridge(problem: Problem, threads: int) -> list[Form]:
    from sklearn.linear_model import Ridge

    return on_nystroem(problem, lambda: Ridge(alpha=1 / problem.cost, solver="cholesky", copy_X=False))


def nystroem_ridge_cv(problem: Problem, threads: int) -> list[Form]:
    from sklearn.linear_model import RidgeCV

    return on_nystroem(problem, lambda: RidgeCV(alphas=np.logspace(-6, 2, 17)))


def svc(problem: Problem, threads: int) -> list[Form]:
    from sklearn.svm import SVC

    model = SVC(C=problem.cost, gamma=problem.gamma, cache_size=2000)

    def labels(fitted: Any) -> Array:
        return np.asarray(fitted.predict(problem.test_rows))

    return [Form(lambda: model.fit(problem.rows, problem.labels), labels)]


def kernel_pca(problem: Problem, threads: int) -> list[Form]:
    """The dense solver is left out: its time grows with the cube of the rows."""
    from sklearn.decomposition import KernelPCA

    def run(solver: str) -> Any:
        model = KernelPCA(
            problem.outputs, kernel="rbf", gamma=problem.gamma, eigen_solver=solver, copy_X=False, random_state=0)
        return model.fit(problem.rows).eigenvalues_

    return [Form(partial(run, solver), name=solver) for solver in ("arpack", "randomized")]


def read_csv(problem: Problem, threads: int) -> list[Form]:
    import pandas

    def features(column):
        if pandas.api.types.is_numeric_dtype(column):
            return column.astype(float)
        return pandas.get_dummies(column, dtype=float).mask(column.isna())

    def rows(table):
        """Our rows, with a 0/1 column for each category and the mean for a gap. This is not timed."""
        wide = pandas.concat([features(table[name]) for name in table.columns[:-1]], axis=1, ignore_index=True)
        return np.asarray(wide.fillna(wide.mean()))

    return [Form(lambda: pandas.read_csv(problem.data_file), rows)]


CONTESTANTS: dict[str, Callable[[Problem, int], list[Form]]] = {
    contestant.__name__: contestant
    for contestant in (
        kernel_ridge, rbf_kernel, cholesky, nystroem_ridge, nystroem_ridge_cv, svc, kernel_pca, read_csv)
}
