#!/usr/bin/env bash
# Stages OpenBLAS, LAPACKE and what they need into artifacts/native/RID.
# It takes them from this system's apt sources, and needs no root.
set -euo pipefail

fail() {
    echo "native/stage.sh: $1" >&2
    exit 1
}

rid=${1:-}
packages=(libopenblas0-pthread liblapacke libtmglib3 libgfortran5)
libraries=(libopenblas.so.0 libblas.so.3 liblapack.so.3 liblapacke.so.3 libtmglib.so.3 libgfortran.so.5)
case $rid in
    linux-x64) architecture=amd64 packages+=(libquadmath0) libraries+=(libquadmath.so.0) ;;
    linux-arm64) architecture=arm64 ;;
    *) fail "name the runtime: linux-x64 or linux-arm64" ;;
esac

native=$(cd "$(dirname "$0")/.." && pwd)/artifacts/native
[ ! -f "$native/$rid/NOTICE.txt" ] || exit 0
command -v apt-get > /dev/null || fail "staging needs apt-get and dpkg, as on Debian or Ubuntu"

mkdir -p "$native"
work=$(mktemp -d "$native/staging.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir -p lists/partial cache staged

apt=(apt-get -qq -o "APT::Sandbox::User=$(id -un)")

# The system's package lists may be stale, missing or for another architecture, and only root can update them.
use_own_lists() {
    : > status
    apt+=(-o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work/cache"
        -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" -o Acquire::Languages=none)
    # One broken source must not stop us: the download says whether the lists will do.
    "${apt[@]}" update || true
}

download() {
    "${apt[@]}" download "$@"
}

notice() {
    local deb text glibc
    glibc=$(cat staged/lib* | LC_ALL=C grep -aoE 'GLIBC_2\.[0-9]+' | cut -d. -f2 | sort -n | tail -1)
    echo "OpenBLAS and LAPACKE for $rid. They need glibc 2.$glibc or newer, and libgcc_s."
    echo
    echo "The files are unchanged copies from these packages of $(sed -n 's/^PRETTY_NAME=//p' /etc/os-release),"
    echo "whose source code 'apt-get source SOURCE=VERSION' fetches there:"
    for deb in ./*.deb; do
        # shellcheck disable=SC2016 # dpkg-deb fills in these fields.
        dpkg-deb --show --showformat '  ${Package} ${Version} (source: ${source:Package}=${source:Version})\n' "$deb"
    done
    for text in root/usr/share/doc/{libopenblas0-pthread,liblapacke,libgfortran5}/copyright \
        /usr/share/common-licenses/{Apache-2.0,GPL-3,LGPL-2.1}; do
        printf '\n======== %s ========\n\n' "${text#*/share/}"
        cat "$text"
    done
}

echo "Staging OpenBLAS for $rid into artifacts/native/$rid" >&2
if [ "$architecture" != "$(dpkg --print-architecture)" ] || ! download "${packages[@]}" 2> /dev/null; then
    rm -f ./*.deb
    use_own_lists
    download "${packages[@]}" || fail "this system's apt sources did not deliver the $architecture packages"
fi
# The licence of GCC's libraries is in a package of its own.
download "$(dpkg-deb --field libgfortran5_*.deb Depends | grep -oE 'gcc-[0-9]+-base')"
for deb in ./*.deb; do
    dpkg-deb --extract "$deb" root
done
# A NuGet package cannot hold links, so each file gets the name by which the others ask for it.
for library in "${libraries[@]}"; do
    cp -L "$(find root -name "$library" -print -quit)" "staged/$library"
done
notice > NOTICE.txt
mv NOTICE.txt staged/
rm -rf "${native:?}/$rid"
mv staged "$native/$rid"
