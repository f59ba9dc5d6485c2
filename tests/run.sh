#!/usr/bin/env bash
# The test runs of './build.sh test', on a solution that is already built.
# Each run asserts that it got the vectors and the solver that it is meant to test.
# The argument says which solver the first run must find: native or managed.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
core=$root/tests/FastKernelCore.Tests
log=$root/artifacts/tests.log
status=0

cpu_has() {
    { cat /proc/cpuinfo || sysctl -n machdep.cpu.leaf7_features; } 2> /dev/null | grep -iw "$1" > /dev/null
}

run() {
    printf '\n== %s\n' "$1"
    shift
    DOTNET_CLI_UI_LANGUAGE=en dotnet test "$@" --configuration Release --no-build --nologo | tee -a "$log" || status=1
}

run_at_width() {
    run "The core at $1 bits ($2)" "$core" --filter Category=Simd -e "FKC_EXPECTED_VECTOR_BITS=$1" -e "$2"
}

total() {
    sed -nE "s/^(Passed|Failed|Skipped)!.* $1: +([0-9]+),.*/\2/p" "$log" | awk '{ sum += $1 } END { print sum + 0 }'
}

widest=128
if cpu_has avx2; then widest=256; fi
if cpu_has avx512vl; then widest=512; fi

: > "$log"
# Without the preference, .NET keeps to 256 bits on the first CPUs that had AVX-512.
run "All tests, at $widest bits, with the $1 solver" "$root/FastKernelCore.sln" \
    -e "FKC_EXPECTED_LAPACK=$1" -e "FKC_EXPECTED_VECTOR_BITS=$widest" -e DOTNET_PreferredVectorBitWidth=512
if [ $widest -gt 256 ]; then run_at_width 256 DOTNET_EnableAVX512=0; fi
if [ $widest -gt 128 ]; then run_at_width 128 DOTNET_EnableAVX2=0; fi
run_at_width 0 DOTNET_EnableHWIntrinsic=0
run "The solvers without OpenBLAS" "$core" --filter Category=Solver -e FKC_EXPECTED_LAPACK=managed -e FKC_OPENBLAS=none

echo
mpirun=/usr/bin/mpirun.mpich
[ -x $mpirun ] || echo "The MPI tests were skipped: they need $mpirun, from the package mpich."
[ $status -eq 0 ] || echo "A test run failed or was cut short: see above, or artifacts/tests.log."
echo "$(total Passed) passed, $(total Failed) failed, $(total Skipped) skipped"
exit $status
