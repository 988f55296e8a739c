#!/bin/sh
# Builds what is measured into artifacts/speed, and prints the table of docs/results.md. That page lists what it needs.
# Usage: table.sh PHYSIONET_DIR [PART...]
set -eu

root=$(cd "$(dirname "$0")/../.." && pwd)
out=$root/artifacts/speed
data=${1:?usage: $0 PHYSIONET_DIR [instructions frame device mne train methods evaluate]}
shift
parts=" ${*:-instructions device} "
export RunAnalyzers=false DOTNET_NOLOGO=1 MSBUILDTERMINALLOGGER=off

{
    rm -rf "$out/packages" "$out/tool"
    dotnet pack "$root/host/EdgeBci.Cli" -o "$out/packages" -v quiet
    dotnet tool install edgebci --tool-path "$out/tool" --source "$out/packages"
    dotnet build "$root/tests/EdgeBci.Benchmarks" -c Release -o "$out/benchmarks" -v quiet
    case $parts in *' instructions '*)
        dotnet build "$root/tests/EdgeBci.Portability.Tests" -v quiet
    esac
    case $parts in *' device '*)
        dotnet publish "$root/device/EdgeBci.Device.Linux" -p:PublishAot=true -o "$out/device" -v quiet
    esac
} >&2

exec "$out/benchmarks/EdgeBci.Benchmarks" table "$root" "$data" "$@"
