"""Writes a fitted SVC or NuSVC of scikit-learn as a LIBSVM model, for 'fkc import'.

It needs dense rows and integer classes.
"""
from sklearn.svm import SVC


def write_libsvm(svc: SVC, path: str) -> None:
    sign = -1 if len(svc.classes_) == 2 else 1  # scikit-learn turns two classes round
    kernel = "polynomial" if svc.kernel == "poly" else svc.kernel
    header = {
        "svm_type": ["c_svc"],
        "kernel_type": [kernel],
        "gamma": [svc._gamma],
        "degree": [svc.degree],
        "coef0": [svc.coef0],
        "nr_class": [len(svc.classes_)],
        "total_sv": [len(svc.support_)],
        "rho": -sign * svc.intercept_,
        "label": svc.classes_.astype(int),
        "nr_sv": svc.n_support_,
    }
    with open(path, "w") as file:
        for key, values in header.items():
            print(key, *values, file=file)
        print("SV", file=file)
        for weights, row in zip(sign * svc.dual_coef_.T, svc.support_vectors_):
            print(*weights, *(f"{j}:{value}" for j, value in enumerate(row, 1)), file=file)
