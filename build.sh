#!/usr/bin/env bash
# Builds, tests and packs FastKernelCore into artifacts/. Written for bash 3.2 and Git Bash too.
# It never changes directory, so relative paths in arguments stay valid.
set -euo pipefail

# Git Bash's -W gives a path that Windows programs understand.
root=$(cd "$(dirname "$0")" && { pwd -W 2> /dev/null || pwd; })
artifacts=$root/artifacts
solution=$root/FastKernelCore.sln
cli=$root/src/FastKernelCore.Cli
runtimes="linux-x64 linux-arm64 linux-musl-x64 win-x64 win-arm64 osx-x64 osx-arm64"
release=(--configuration Release --nologo --verbosity quiet)
# What ships holds no path of the machine that built it, and fkc carries the staged OpenBLAS.
shipping=(-p:ContinuousIntegrationBuild=true "-p:CustomAfterMicrosoftCommonTargets=$root/native/Bundle.targets")

usage() {
    cat << END
Usage: ./build.sh [COMMAND]

  (none)                     build the command line as artifacts/fkc
  demo                       fit handwritten digits, then print accuracy and latency
  test                       run all tests, then the core at each vector width, then the solvers without OpenBLAS
  lint                       check formatting, analyzers, shell scripts and Python
  bench [ARGS]               run the benchmarks
  reproduce DATA_DIR [ARGS]  reproduce the papers' results
  fuzz MINUTES [SEED [FORMAT...]]
                             feed damaged files to the readers of data, models and statistics, on one core
  pack                       make the NuGet packages in artifacts/packages; on linux-x64, fkc compiled ahead of time
  publish RID                make a self-contained fkc in artifacts/publish/RID, for one of
                             $runtimes
  publish RID --aot          the same compiled ahead of time, in artifacts/publish/RID-aot; on Linux, for its own RID
  verify [STEP...]           try the packages, a fresh clone, NativeAOT, arm64 and Wine as a user would, on linux-x64
  help                       show this

FKC_OPENBLAS names the OpenBLAS to use, or is 'none' for managed code alone.
END
}

refuse() {
    echo "build.sh: $1 See './build.sh help'." >&2
    exit 2
}

need() {
    command -v "$1" > /dev/null && return
    echo "build.sh: $1 is not on the PATH. Install $2." >&2
    exit 1
}

# Builds a project or the solution, and leaves in $openblas the library that it will use, if any.
build() {
    openblas=$("$root/native/provide.sh")
    dotnet build "$1" "${release[@]}" >&2
}

write_launcher() {
    cat > "$artifacts/fkc.new" << 'END'
#!/bin/sh
self=$(readlink -f "$0" 2> /dev/null) || self=$0
exec dotnet "$(dirname "$self")/bin/FastKernelCore.Cli/release/fkc.dll" "$@"
END
    chmod +x "$artifacts/fkc.new"
    mv -f "$artifacts/fkc.new" "$artifacts/fkc"
}

build_fkc() {
    build "$cli"
    write_launcher
}

show_fkc() {
    printf '\n$ fkc %s\n' "${*//"$root"\//}"
    "$artifacts/fkc" "$@"
}

demo() {
    local model=$artifacts/digits.fkc
    build_fkc
    show_fkc train "$root/bench/data/digits.train.csv" --task classify -o "$model"
    show_fkc evaluate "$model" "$root/bench/data/digits.test.csv"
    show_fkc bench "$model"
}

run_tests() {
    build "$solution"
    write_launcher
    "$root/tests/run.sh" "$([ -n "$openblas" ] && echo native || echo managed)"
}

# Runs a checker on the checkout's files of one name pattern.
check_files() {
    local pattern=$1
    shift
    find "$root" \( -path "$artifacts" -o -name .git \) -prune -o -name "$pattern" -exec "$@" {} +
}

lint() {
    local width=120
    # This awk counts bytes, so the later bytes of each UTF-8 character are dropped first.
    # shellcheck disable=SC2016
    local refuse_long_lines=(env LC_ALL=C awk -v "width=$width" '
        { gsub(/[\200-\277]/, "") }
        length > width { print FILENAME ":" FNR ": over " width " columns"; failed = 1 }
        END { exit failed }')
    # The compiler and its analyzers do not run long enough to gain from profiling themselves.
    export DOTNET_TieredPGO=0
    need shellcheck ShellCheck
    need flake8 flake8
    shellcheck "$root/.ci/run"
    check_files '*.sh' shellcheck --external-sources --source-path=SCRIPTDIR
    check_files '*.py' flake8 --max-line-length $width
    check_files '*.cs' "${refuse_long_lines[@]}"
    check_files '*.sh' "${refuse_long_lines[@]}"
    # The build runs every analyzer, and treats its warnings as errors. That leaves only the layout to dotnet format.
    dotnet build "$solution" "${release[@]}"
    dotnet format "$solution" --verify-no-changes --no-restore --diagnostics IDE0055
    echo "Lint found nothing."
}

run_project() {
    local project=$root/$1
    shift
    build "$project"
    dotnet run --project "$project" --configuration Release --no-build -- "$@"
}

own_runtime() {
    DOTNET_CLI_UI_LANGUAGE=en dotnet --info | sed -n 's/^ *RID: *//p'
}

has_linker() {
    command -v clang > /dev/null || command -v gcc > /dev/null
}

pack() {
    local rid output=$artifacts/packages compiled=
    rm -rf "$output"
    for rid in linux-x64 linux-arm64; do
        if "$root/native/stage.sh" "$rid"; then
            dotnet pack "$root/native/FastKernelCore.Native" "${release[@]}" "-p:NativeRid=$rid" --output "$output"
        else
            echo "Left out: the native package for $rid, and OpenBLAS for $rid in the tool." >&2
        fi
    done
    if [ "$(own_runtime)" = linux-x64 ] && has_linker; then
        publish linux-x64 --aot
        compiled=$artifacts/publish/linux-x64-aot
    else
        echo "Left out: the tool compiled ahead of time, which needs linux-x64 and gcc or clang." >&2
    fi
    # The tool's packages take whatever lies in these folders.
    rm -rf "$artifacts/publish/FastKernelCore.Cli"
    dotnet pack "$solution" "${release[@]}" "${shipping[@]}" "-p:CompiledTool=$compiled" --output "$output"
    ls "$output"
}

# One executable for each vector width that the RID's processors may have.
compile_ahead() {
    local rid=$1 output=$2 target bits targets="128:"
    [ "$rid" = linux-arm64 ] || targets="128: 256:x86-64-v3 512:x86-64-v4"
    for target in $targets; do
        bits=${target%:*}
        echo "Compiling for $bits-bit vectors" >&2
        dotnet publish "$cli" "${release[@]}" "${shipping[@]}" --runtime "$rid" --output "$output" -p:PublishAot=true \
            "-p:IlcInstructionSet=${target#*:}" -p:CopyOutputSymbolsToPublishDirectory=false \
            "-p:NativeIntermediateOutputPath=$artifacts/obj/aot/$rid-$bits/" \
            "-p:NativeOutputPath=$artifacts/bin/aot/$rid-$bits/"
        [ "$targets" = "128:" ] || mv "$output/fkc" "$output/fkc.$bits"
    done
    rm -f "$output"/*.pdb "$output"/*.xml
    if [ ! -e "$output/fkc" ]; then
        install -m 755 "$root/native/launcher.sh" "$output/fkc"
        grep -aohE 'GLIBC_2\.[0-9]+' "$output"/fkc.[0-9]* | sort -V | tail -1 > "$output/fkc.glibc"
    fi
}

publish() {
    local rid=$1 folder=publish/$1${2:+-aot}
    case " $runtimes " in
        *" $rid "*) ;;
        *) refuse "'$rid' is not one of $runtimes." ;;
    esac
    if [ $# -eq 2 ]; then
        case $rid in linux-*) ;; *) refuse "--aot is for Linux." ;; esac
        [ "$rid" = "$(own_runtime)" ] || refuse "--aot compiles only for this machine's own runtime identifier."
        has_linker || need gcc "gcc or clang"
    fi
    case $rid in
        linux-x64 | linux-arm64) "$root/native/stage.sh" "$rid" || echo "Left out: OpenBLAS for $rid." >&2 ;;
        *) echo "No OpenBLAS is bundled for $rid; there, 'fkc info' says how to get it." >&2 ;;
    esac
    rm -rf "${artifacts:?}/$folder"
    if [ $# -eq 2 ]; then
        compile_ahead "$rid" "$artifacts/$folder"
    else
        dotnet publish "$cli" "${release[@]}" "${shipping[@]}" --runtime "$rid" --self-contained \
            --output "$artifacts/$folder"
    fi
    echo "Published artifacts/$folder"
}

command=${1:-build}
[ $# -eq 0 ] || shift
case $command in
    help | -h | --help) usage; exit ;;
    build | demo | test | lint | pack) [ $# -eq 0 ] || refuse "'$command' takes no arguments." ;;
    publish)
        [ $# -eq 1 ] || [ "$#${2:-}" = 2--aot ] || refuse "'publish' takes one runtime identifier, and perhaps --aot."
        ;;
    reproduce) [ $# -ge 1 ] || refuse "'reproduce' needs the folder with the data sets." ;;
    fuzz) [ $# -ge 1 ] || refuse "'fuzz' takes the minutes, then a seed and formats if you like." ;;
    bench | verify) ;;
    *) refuse "There is no command '$command'." ;;
esac
need dotnet "the .NET 10 SDK"

case $command in
    build) build_fkc; echo "Built artifacts/fkc" ;;
    demo) demo ;;
    test) run_tests ;;
    lint) lint ;;
    bench)
        # Every contestant gets the BLAS kernels that fit this CPU.
        unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
        run_project bench/FastKernelCore.Benchmarks "$@"
        ;;
    reproduce) run_project bench/FastKernelCore.Reproduce "$@" ;;
    fuzz) run_project tests/FastKernelCore.Fuzz.Tests "$artifacts/fuzz" "$@" ;;
    pack) pack ;;
    publish) publish "$@" ;;
    verify) "$root/tests/consumers/verify.sh" "$@" ;;
esac
