#!/bin/sh
# fkc, compiled ahead of time. That fixes the vector width, so this starts the widest executable that the CPU can run.
self=$0
[ ! -L "$self" ] || self=$(readlink -f "$self")
case $self in */*) folder=${self%/*} ;; *) folder=. ;; esac

# The tool's package also reaches Alpine, and systems with an older glibc than the executables need.
if [ -e "$folder/fkc.dll" ]; then
    read -r needed < "$folder/fkc.glibc"
    glibc=$(getconf GNU_LIBC_VERSION 2> /dev/null) || glibc=2.0
    minor=${glibc#*.}
    [ "${minor%%.*}" -ge "${needed#*.}" ] || exec "${DOTNET_ROOT:+$DOTNET_ROOT/}dotnet" "$folder/fkc.dll" "$@"
fi

flags=
if [ -r /proc/cpuinfo ]; then
    while read -r name _ flags && [ "$name" != flags ]; do :; done < /proc/cpuinfo
fi

has() {
    for flag; do
        case " $flags " in *" $flag "*) ;; *) return 1 ;; esac
    done
}

has avx2 bmi1 bmi2 f16c fma abm movbe || exec "$folder/fkc.128" "$@"
has avx512f avx512bw avx512cd avx512dq avx512vl || exec "$folder/fkc.256" "$@"
exec "$folder/fkc.512" "$@"
