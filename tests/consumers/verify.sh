#!/usr/bin/env bash
# './build.sh verify': uses what we ship as a user would, in a temporary folder outside the checkout.
# With no arguments it runs every step. Steps named without 'pack' use the packages that are in artifacts/packages.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
packages=$root/artifacts/packages
steps="pack console examples release mlnet service tool clone reference aot aot-tool arm64 arm64-tests wine"
# Each release, and its commit.
releases="1.0.0:ffdc853 1.1.0:874d822"
data=$root/bench/data
arm64_libraries=/usr/aarch64-linux-gnu
release=(--configuration Release --nologo --verbosity quiet)

fail() {
    echo "verify: $1" >&2
    exit 1
}

require_tools() {
    case $1 in
        aot*) command -v clang > /dev/null || command -v gcc > /dev/null || fail "NativeAOT needs clang or gcc." ;;
        wine)
            if ! command -v wine > /dev/null || ! command -v curl > /dev/null; then
                fail "'wine' needs the Debian packages wine, wine64 and curl."
            fi
            ;;
        release) command -v curl > /dev/null || fail "'release' needs curl." ;;
        pack | tool) command -v unzip > /dev/null || fail "'$1' needs unzip." ;;
        arm64*)
            if ! command -v qemu-aarch64 > /dev/null || [ ! -e $arm64_libraries/lib/libstdc++.so.6 ]; then
                fail "'$1' needs the Debian packages qemu-user, libc6-arm64-cross and libstdc++6-arm64-cross."
            fi
            ;;
    esac
}

enabled_sources() {
    DOTNET_CLI_UI_LANGUAGE=en dotnet nuget list source | sed -nE 's/^ *[0-9]+\. +(.*) \[Enabled\]$/\1/p'
}

# Our packages come only from artifacts/packages and go into a cache of their own, so no earlier build can stand in for
# them. The user's cache is one more source for all others, which saves downloading them again.
write_nuget_config() {
    local source cache
    cache=$(dotnet nuget locals global-packages --list --force-english-output | sed 's/^[^:]*: //')
    mkdir -p "$cache"
    {
        echo "<configuration><packageSources>"
        echo "<add key='packed' value='$packages'/><add key='cached' value='$cache'/>"
        echo "</packageSources><packageSourceMapping>"
        echo "<packageSource key='packed'><package pattern='FastKernelCore*'/></packageSource>"
        { echo cached; enabled_sources; } | while read -r source; do
            echo "<packageSource key='$source'><package pattern='*'/></packageSource>"
        done
        echo "</packageSourceMapping></configuration>"
    } > nuget.config.new
    mv nuget.config.new nuget.config
}

# publish APP OUTPUT [ARGS]: builds a consumer on the packages. Any warning is an error.
publish() {
    local app=$1 output=$2
    shift 2
    rm -rf "apps/$app/bin" "apps/$app/obj"
    NUGET_PACKAGES=$work/cache dotnet publish "apps/$app" "${release[@]}" "-p:FkcVersion=$version" \
        --output "$output" "$@"
}

# run_app NAME PATTERN COMMAND...: keeps the predictions as NAME.txt, and checks what the app says that it ran on.
run_app() {
    local name=$1 pattern=$2
    shift 2
    "$@" > "$name.txt" 2> "$name.log" || fail "$name failed: $(cat "$name.log")"
    echo "$name: $(cat "$name.log")"
    grep -qE "$pattern" "$name.log" || fail "$name should have said '$pattern'."
}

# The predictions that all other builds must give: the JIT's, on the native package.
reference() {
    [ ! -f jit.txt ] || return 0
    publish ConsoleApp jit -p:FkcNative=linux-x64
    run_app jit "LAPACKE on OpenBLAS.*$work/jit" dotnet jit/ConsoleApp.dll
}

compare() {
    reference
    same_numbers jit.txt "$1"
}

# same_numbers FILE NAME [TOLERANCE]: NAME.txt holds the numbers of FILE, one a line.
same_numbers() {
    paste "$1" "$2.txt" | tr -d '\r' | LC_ALL=C awk -v name="$2" -v tolerance="${3:-1e-9}" '
        NF != 2 || $1 == "" || /[^-+.0-9E\t]/ { broken = 1 }
        { change = $1 > $2 ? $1 - $2 : $2 - $1; if (change > largest) largest = change }
        END {
            printf "%s: %d values within %.1e\n", name, NR, largest
            exit broken || NR == 0 || largest > tolerance + 0
        }' || fail "$2 does not give the predictions of $1."
}

# numbers COMMAND...: the cells of the CSV that a command prints, one a line.
numbers() {
    "$@" | tail -n +2 | tr , '\n'
}

# json_above FIELD MINIMUM: checks a number in the JSON on standard input.
json_above() {
    local value
    value=$(sed -nE "s/.*\"$1\": *([0-9.]+).*/\\1/p")
    echo "$1: $value"
    LC_ALL=C awk -v value="$value" -v minimum="$2" 'BEGIN { exit !(value + 0 > minimum + 0) }'
}

# main_job FKC: the default fit on numbers, and on text, gaps and dates; and a method that needs LAPACK.
main_job() {
    "$1" info | grep "LAPACKE on OpenBLAS" || fail "$1 does not run on OpenBLAS."
    "$1" train "$data/digits.train.csv" --task classify --effort quick -o digits.fkc > /dev/null
    "$1" predict digits.fkc "$data/digits.test.csv" -o predictions.csv
    [ "$(wc -l < predictions.csv)" -eq "$(wc -l < "$data/digits.test.csv")" ] || fail "$1 did not predict every row."
    "$1" evaluate digits.fkc "$data/digits.test.csv" --json | json_above accuracy 0.95 || fail "$1 fits digits badly."

    "$1" train "$data/cars.train.csv" --effort quick --report cars.html -o cars.fkc > /dev/null
    "$1" evaluate cars.fkc "$data/cars.test.csv" --json | json_above r2 0.85 || fail "$1 fits cars badly."
    "$1" predict cars.fkc "$data/cars.test.csv" --interval 0.9 --explain --reasons 1 -o predictions.csv
    grep -q '^prediction,lower,upper,base,.*effect_registered,.*reason_1' predictions.csv || fail "$1 gives no reasons."
    "$1" export cars.fkc -o cars.c > /dev/null
    "$1" export cars.fkc -o cars.onnx --columns > /dev/null

    "$1" reduce "$data/digits.test.csv" --method kpca --components 2 -o kpca.fkc > /dev/null
}

# With W^X on, the runtime can crash under QEMU in code that it has just generated.
emulate() {
    DOTNET_EnableWriteXorExecute=0 qemu-aarch64 -L $arm64_libraries "$@"
}

step_pack() {
    local package loose
    "$root/build.sh" pack
    for package in "$packages"/*.nupkg; do
        loose=$(unzip -p "$package" '*.nuspec' | grep '<dependency id="FastKernelCore' |
            grep -vF "version=\"[$version]\"" || true)
        [ -z "$loose" ] || fail "$package takes other versions than its own: $loose"
        unzip -p "$package" README.md > readme.md
        grep -q '^# FastKernelCore' readme.md || fail "$package has no README."
        ! grep -E '\]\([^):]*\)' readme.md || fail "the README of $package links to local files."
    done
    unzip -p "$packages/FastKernelCore.$version.nupkg" '*.nuspec' | grep '<dependency id="FastKernelCore.Interop'
}

step_console() {
    local solver=()
    if { /sbin/ldconfig -p || true; } | grep libopenblas > /dev/null; then
        echo "This system has an OpenBLAS, so FKC_OPENBLAS=none stands in for its absence."
        solver=(FKC_OPENBLAS=none)
    fi
    publish ConsoleApp managed
    run_app managed "managed: " env ${solver[@]+"${solver[@]}"} dotnet managed/ConsoleApp.dll
    compare managed
}

step_examples() {
    publish Examples examples
    dotnet examples/Examples.dll
}

# Builds a release's fkc and its programs, with today's Released among them, in the folder of its name.
build_release() {
    local name=$1 commit=$2 project
    mkdir "$name"
    git -C "$root" archive "$commit" | tar -x -C "$name"
    cp -R "$root/tests/consumers/Released" "$name/tests/consumers"
    for project in src/FastKernelCore.Cli tests/consumers/{Examples,ScoringService,Released}; do
        dotnet build "$name/$project" "${release[@]}" -p:RunAnalyzers=false > build.log || fail "$(cat build.log)"
    done
}

# upgrade NAME APP: puts an app as that release compiled it beside today's libraries, in NAME/APP.
upgrade() {
    cp -R "today/$2" "$1/$2"
    cp "$1/artifacts/bin/$2/release/$2.dll" "$1/$2"
}

old_fkc() {
    dotnet "$1/artifacts/bin/FastKernelCore.Cli/release/fkc.dll" "${@:2}"
}

# same_answers NAME VERB MODEL ARGS...: today's fkc gives the numbers of that release's, from a model of that release.
same_answers() {
    local name=$1 verb=$2 model=$3
    shift 3
    numbers old_fkc "$name" "$verb" "$name/$model.fkc" "$@" > expected.txt
    numbers "$root/artifacts/fkc" "$verb" "$name/$model.fkc" "$@" > "$name/$model.txt"
    same_numbers expected.txt "$name/$model"
}

# A release's models and statistics open with the same answers. Today's solver may round in another order.
check_files_of() {
    local name=$1 model probabilities=() interval=()
    local released=$name/artifacts/bin/Released/release/Released.dll
    if [ "$name" != 1.0.0 ]; then
        probabilities=(--probabilities)
        interval=(--interval 0.9)
    fi
    old_fkc "$name" train digits.csv --task classify --centers 40 -o "$name/classes.fkc" > /dev/null
    old_fkc "$name" train digits.csv --task regress --centers 40 -o "$name/numbers.fkc" > /dev/null
    old_fkc "$name" train cars.csv --centers 20 -o "$name/cars.fkc" > /dev/null
    old_fkc "$name" reduce digits.csv --components 3 -o "$name/components.fkc" > /dev/null
    same_answers "$name" predict classes "$data/digits.test.csv" --scores "${probabilities[@]}"
    same_answers "$name" predict numbers "$data/digits.test.csv" "${interval[@]}"
    same_answers "$name" predict cars "$data/cars.test.csv"
    same_answers "$name" transform components "$data/digits.test.csv" --residual

    for model in classes numbers; do
        dotnet "$released" sum "$name/$model.fkc" "$data/digits.train.csv" sums.fkc
        dotnet "$released" solve sums.fkc "$data/digits.test.csv" > expected.txt
        dotnet "$name/Released/Released.dll" solve sums.fkc "$data/digits.test.csv" > "$name/$model-sums.txt"
        same_numbers expected.txt "$name/$model-sums" 1e-6
    done
}

# A release's programs, on today's libraries, load models from today's default fit and give fkc's answers.
check_programs_of() {
    local name=$1 url label
    local released=$name/Released/Released.dll
    (cd "$name/Examples" && dotnet Examples.dll)

    dotnet "$released" score today/price.fkc "$data/cars.test.csv" > "$name/price.txt"
    same_numbers today/price.txt "$name/price"
    dotnet "$released" score today/make.fkc "$data/cars.test.csv" > "$name/make.txt"
    same_numbers today/make.txt "$name/make"
    dotnet "$released" sum today/price.fkc cars.csv sums.fkc
    dotnet "$released" solve sums.fkc "$data/cars.test.csv" > /dev/null

    # Those releases left dates out, so a client of theirs sends none.
    dotnet "$name/ScoringService/ScoringService.dll" --model "$work/today/make.fkc" --urls http://127.0.0.1:0 \
        > "$name/service.log" &
    service=$!
    url=$(address_in "$name/service.log")
    echo '{"fuel": "diesel", "km": 27600, "power": 140, "history": null, "price": 32010}' > request.json
    label=$("$root/artifacts/fkc" predict today/make.fkc request.json 2> /dev/null | tail -n 1)
    serves "$label" @request.json || fail "the service of $name does not answer '$label', as fkc does."
    kill "$service"
    service=
}

# The two promises, for each release.
step_release() {
    local entry name app fkc=$root/artifacts/fkc
    "$root/build.sh" > /dev/null
    head -n 301 "$data/digits.train.csv" > digits.csv
    head -n 301 "$data/cars.train.csv" > cars.csv
    for app in Examples ScoringService Released; do publish $app today/$app; done
    "$fkc" train cars.csv -o today/price.fkc > /dev/null
    "$fkc" train cars.csv --target make --effort quick -o today/make.fkc > /dev/null
    numbers "$fkc" predict today/price.fkc "$data/cars.test.csv" > today/price.txt
    "$fkc" predict today/make.fkc "$data/cars.test.csv" --scores | numbers cut -d , -f 2- > today/make.txt

    for entry in $releases; do
        name=${entry%:*}
        echo "-- $name"
        build_release "$name" "${entry#*:}"
        for app in Examples ScoringService Released; do upgrade "$name" $app; done
        check_files_of "$name"
        check_programs_of "$name"
    done
}

step_service() {
    publish ScoringService service
    publish Tutorial tutorial
}

step_mlnet() {
    publish MLNetApp mlnet
    dotnet mlnet/MLNetApp.dll train . > trained.txt
    dotnet mlnet/MLNetApp.dll score . | diff trained.txt - || fail "the saved ML.NET pipeline gives other answers."
    grep '^outer ' trained.txt || fail "the ML.NET pipeline does not find the outer ring."
}

uses_widest_vectors() {
    local bits=128
    if grep -qw avx2 /proc/cpuinfo; then bits=256; fi
    if grep -qw avx512vl /proc/cpuinfo; then bits=512; fi
    "$1" info | grep -E "^vector bits +$bits$" || fail "$1 should have chosen $bits-bit vectors."
}

# The mean time of fkc predict on ten rows, after main_job.
time_start() {
    local start runs=50
    head -11 "$data/digits.test.csv" > ten.csv
    start=$(date +%s%N)
    for _ in $(seq $runs); do "$1" predict digits.fkc ten.csv > /dev/null; done
    echo "$1 predicts ten rows in $((($(date +%s%N) - start) / runs / 1000)) microseconds"
}

# Only a program that runs on .NET's host writes that host's trace.
needs_runtime() {
    rm -f host.log
    DOTNET_HOST_TRACE=1 DOTNET_HOST_TRACEFILE=host.log "$@" info > /dev/null
    [ -s host.log ]
}

step_tool() {
    NUGET_PACKAGES=$work/cache dotnet tool install FastKernelCore.Cli --version "$version" --tool-path tool
    ! needs_runtime tool/fkc || fail "the installed tool was not compiled ahead of time."
    uses_widest_vectors tool/fkc
    main_job tool/fkc
    time_start tool/fkc

    mkdir old-system
    printf '#!/bin/sh\necho glibc 2.17\n' > old-system/getconf
    chmod +x old-system/getconf
    needs_runtime env "PATH=$work/old-system:$PATH" tool/fkc || fail "an old glibc should get the portable build."

    unzip -q "$packages/FastKernelCore.Cli.any.$version.nupkg" -d any
    printf '#!/bin/sh\nexec dotnet "%s" "$@"\n' "$work"/any/tools/*/any/fkc.dll > portable
    chmod +x portable
    main_job ./portable
    time_start ./portable
}

step_clone() {
    git clone --quiet "$root" clone
    clone/build.sh
    main_job clone/artifacts/fkc
}

# A repository with build rules of its own, the last commit as a submodule, and an app in its default configuration.
step_reference() {
    git init --quiet host
    git -C host -c protocol.file.allow=always submodule --quiet add "$root" external/FastKernelCore
    echo '<Project><PropertyGroup><LangVersion>7.3</LangVersion></PropertyGroup></Project>' > host/Directory.Build.props
    cat > host/Directory.Build.targets << 'END'
<Project>
  <Target Name="HostRule" BeforeTargets="Build">
    <Error Condition="'$(MSBuildProjectName)' != 'App'" Text="The host's rules reached $(MSBuildProjectName)." />
  </Target>
</Project>
END
    dotnet new console --output host/App --langVersion latest --no-restore > /dev/null
    cp apps/ConsoleApp/Program.cs host/App
    dotnet add host/App reference host/external/FastKernelCore/src/FastKernelCore > /dev/null
    dotnet build host/App --nologo --verbosity quiet -p:InvariantGlobalization=true --output host/out
    run_app referenced "managed|OpenBLAS" dotnet host/out/App.dll
    compare referenced
}

step_aot() {
    local target name bits flag run
    for target in :128:sse2 x86-64-v3:256:avx2 x86-64-v4:512:avx512vl; do
        IFS=: read -r name bits flag <<< "$target"
        if ! grep -qw "$flag" /proc/cpuinfo; then
            echo "Left out: $name, which this CPU cannot run."
            continue
        fi
        publish ConsoleApp "aot-$bits" -p:PublishAot=true -p:TrimmerSingleWarn=false -p:FkcNative=linux-x64 \
            "-p:IlcInstructionSet=$name"
        run_app "aot-$bits" "^$bits bits.*OpenBLAS.*$work/aot-$bits" "aot-$bits/ConsoleApp"
        compare "aot-$bits"
        # Threads race to bind the imports once in a process, so a fault there shows only in some runs.
        for run in $(seq 20); do
            "aot-$bits/ConsoleApp" > /dev/null 2>&1 || fail "aot-$bits failed in run $run."
        done
    done
}

step_aot_tool() {
    "$root/build.sh" publish linux-x64 --aot
    cp -R "$root/artifacts/publish/linux-x64-aot" aot-tool
    ln -s aot-tool/fkc fkc-link
    uses_widest_vectors ./fkc-link
    main_job ./fkc-link
}

step_arm64() {
    publish ConsoleApp arm64 --runtime linux-arm64 --self-contained -p:FkcNative=linux-arm64
    run_app arm64 "^128 bits.*OpenBLAS.*$work/arm64" emulate arm64/ConsoleApp
    compare arm64
}

step_arm64_tests() {
    dotnet publish "$root/tests/consumers/TestRunner" "${release[@]}" --runtime linux-arm64 --self-contained \
        --output runner
    DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1 FKC_EXPECTED_VECTOR_BITS=128 emulate runner/TestRunner Simd
}

# wait_for WHAT COMMAND...: for up to a minute.
wait_for() {
    local what=$1 try
    shift
    for try in $(seq 600); do
        if "$@"; then return; fi
        sleep 0.1
    done
    fail "$what did not happen in $try tries."
}

# address_in LOG: waits for a service to start, and prints where it listens.
address_in() {
    wait_for "The service's start" grep -qs "Now listening on" "$1"
    grep -oE 'http://127\.0\.0\.1:[0-9]+' "$1" | head -1
}

# serves LABEL [JSON]: whether the service at $url gives that label to a record, by default x = 1.
serves() {
    local record=${2:-'{"x": 1}'}
    curl --silent --noproxy '*' --json "$record" "$url/predict" | grep -q "\"label\":\"$1\""
}

# The service polls without a pause, so saves keep finding the file open.
swap_under_wine() {
    local url name
    for name in old new; do
        printf 'x,kind\n1,%s\n1.1,%s\n5,other\n5.1,other\n' $name $name > $name.csv
        wine fkc/fkc.exe train $name.csv --sigma 1 --cost 10 --centers 4 -o $name.fkc > /dev/null
    done
    cp old.fkc served.fkc
    wine windows-service/ScoringService.exe --model served.fkc --poll 00:00:00.001 --urls http://127.0.0.1:0 \
        > service.log &
    url=$(address_in service.log)
    serves old || fail "the service does not give the first model's label."
    wine windows/ConsoleApp.exe served.fkc old.fkc new.fkc || fail "saving beside the service failed."
    wait_for "The swap by Save" serves new
    wine fkc/fkc.exe train old.csv --sigma 1 --cost 10 --centers 4 -o served.fkc > /dev/null
    wait_for "The swap by fkc train" serves old
    ! grep -A 2 '^fail' service.log || fail "the service refused a file."
    echo "wine: the service loaded $(grep -c 'FastKernelCore.Hosting\[1\]' service.log) models, and refused none"
}

step_wine() {
    local windows=(--runtime win-x64 --self-contained)
    export WINEPREFIX=$work/wine WINEDEBUG=-all
    "$root/build.sh" publish win-x64
    "$root/build.sh" > /dev/null
    cp -R "$root/artifacts/publish/win-x64" fkc
    publish ConsoleApp windows "${windows[@]}"
    # Under Wine 8 the runtime fails as it frees a dynamic method, which ASP.NET Core makes unless it is told not to.
    publish ScoringService windows-service "${windows[@]}" -p:DynamicCodeSupport=false
    wineboot --init 2> /dev/null

    run_app windows "managed: " wine windows/ConsoleApp.exe
    compare windows

    # Each system trains, and the other one predicts.
    cp "$data/digits.train.csv" "$data/digits.test.csv" .
    local train=(train digits.train.csv --task regress --sigma 8 --cost 10 --centers 200 --select random)
    wine fkc/fkc.exe "${train[@]}" -o windows.fkc > /dev/null
    "$root/artifacts/fkc" "${train[@]}" -o linux.fkc > /dev/null
    "$root/artifacts/fkc" predict windows.fkc digits.test.csv | tail -n +2 > on-linux.txt
    wine fkc/fkc.exe predict linux.fkc digits.test.csv | tail -n +2 > fkc.exe.txt
    same_numbers on-linux.txt fkc.exe

    swap_under_wine
    wineserver --kill
}

clean_up() {
    [ -z "$service" ] || kill "$service" || true
    [ ! -d "$work/wine" ] || WINEPREFIX=$work/wine wineserver --kill || true
    rm -rf "$work"
}

require_packages() {
    [ -f "$packages/FastKernelCore.$version.nupkg" ] || fail "there are no packages yet. Run the step 'pack' first."
}

[ "$(uname -sm)" = "Linux x86_64" ] || fail "these checks run on linux-x64 only."
read -r -a chosen <<< "${*:-$steps}"
for step in "${chosen[@]}"; do
    case " $steps " in
        *" $step "*) require_tools "$step" ;;
        *) fail "there is no step '$step'. The steps are: $steps." ;;
    esac
done

unset FKC_OPENBLAS LD_LIBRARY_PATH
version=$(sed -nE 's|.*<Version>(.*)</Version>.*|\1|p' "$root/Directory.Build.props")
work=$(mktemp -d)
# The process of a service that a step has started.
service=
trap clean_up EXIT
cd "$work"
cp -R "$root/tests/consumers" apps
write_nuget_config

for step in "${chosen[@]}"; do
    printf '\n== %s\n' "$step"
    case $step in
        pack | clone | aot-tool | arm64-tests) ;;
        *) require_packages ;;
    esac
    case $step in
        pack) step_pack ;;
        console) step_console ;;
        examples) step_examples ;;
        release) step_release ;;
        mlnet) step_mlnet ;;
        service) step_service ;;
        tool) step_tool ;;
        clone) step_clone ;;
        reference) step_reference ;;
        aot) step_aot ;;
        aot-tool) step_aot_tool ;;
        arm64) step_arm64 ;;
        arm64-tests) step_arm64_tests ;;
        wine) step_wine ;;
    esac
done
printf '\nVerified: %s\n' "${chosen[*]}"
