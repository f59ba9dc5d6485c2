#!/usr/bin/env bash
# Prints the OpenBLAS that programs built in this checkout will use, after staging one if need be.
# Where there is none to be had, it prints nothing and explains: the managed fallback then serves.
set -euo pipefail

native=$(cd "$(dirname "$0")" && pwd)

# Ends the script with the first of the files that exists.
use() {
    local file
    for file in "$@"; do
        if [ -e "$file" ]; then
            echo "$file"
            exit 0
        fi
    done
}

if [ -n "${FKC_OPENBLAS:-}" ]; then
    [ "$FKC_OPENBLAS" != none ] || exit 0
    use "$FKC_OPENBLAS"
    echo "FKC_OPENBLAS is $FKC_OPENBLAS, which does not exist." >&2
    exit 1
fi

case $(uname -s) in
    Darwin)
        use {/opt/homebrew/opt/openblas,/usr/local/opt/openblas,/opt/local}/lib/libopenblas.dylib
        advice="run 'brew install openblas'"
        ;;
    MINGW* | MSYS* | CYGWIN*)
        IFS=: read -r -a folders <<< "$PATH"
        for folder in "${folders[@]}"; do
            use "$folder/libopenblas.dll" "$folder/openblas.dll"
        done
        advice="unpack an OpenBLAS release with 32-bit integers, and put its bin folder on the PATH"
        ;;
    *)
        rid=linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
        staged=${native%/*}/artifacts/native/$rid/libopenblas.so.0
        use "$staged" /usr/{lib64,lib,"lib/$(uname -m)-linux-gnu"}/libopenblas{p.so.0,.so.0,.so.3}
        if command -v apt-get > /dev/null && "$native/stage.sh" "$rid"; then
            use "$staged"
        fi
        advice="install it (apt: libopenblas0-pthread; dnf: openblas-threads; apk: openblas)"
        ;;
esac
echo "No OpenBLAS was found, so fits will solve in managed code." \
    "To get it, $advice; or set FKC_OPENBLAS to its path." >&2
