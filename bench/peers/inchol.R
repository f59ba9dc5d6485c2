# Called by `./build.sh bench`: inchol.R versions | measure FOLDER FEATURES GAMMA RANK. It is slow, so it runs once.
arguments <- commandArgs(trailingOnly = TRUE)
if (arguments[1] == "versions") {
    cat(sprintf("R %s, kernlab %s\n", getRversion(), packageVersion("kernlab")))
    quit()
}

blas <- extSoftVersion()[["BLAS"]]
if (grepl("/blas/libblas|Rblas", blas)) {
    stop("R runs on the reference BLAS, which is no fair peer. Run native/stage.sh, or install OpenBLAS.")
}

suppressMessages(library(kernlab))
path <- file.path(arguments[2], "rows.f64")
rows <- matrix(readBin(path, "double", file.size(path) / 8), ncol = as.integer(arguments[3]), byrow = TRUE)
rank <- as.integer(arguments[5])

# kernlab's sigma is gamma. Its k(x, x) is 1 only up to rounding, which would then pick the first pivot among rows that
# all tie. So the diagonal gets an exact formula; the kernel rows still take kernlab's own fast path.
gamma <- as.numeric(arguments[4])
kernel <- new("rbfkernel", .Data = function(x, y) exp(-gamma * sum((x - y)^2)), kpar = list(sigma = gamma))
options(matprod = "blas")
seconds <- system.time(factor <- inchol(rows, kernel = kernel, tol = 1e-12, maxiter = rank))[["elapsed"]]
writeBin(as.double(pivots(factor)) - 1, file.path(arguments[2], "answer.f64"))
cat(sprintf('{"seconds": %.4f, "blas": "%s"}\n', seconds, basename(blas)))
