#!/bin/sh
# Builds the firmware, or the conformance program, and flashes it with the nanoFramework interpreter. See ../esp32.md.
set -eu

[ $# -ge 1 ] || { echo "usage: $0 PORT [TARGET [firmware|library|conformance]]" >&2; exit 2; }
port=$1
target=${2:-ESP32_REV0}
program=${3:-firmware}
case $program in
    firmware | library) folder=EdgeBci.Device.Nano name=EdgeBci.Device.Nano ;;
    conformance) folder=EdgeBci.Conformance/Nano name=EdgeBci.Conformance ;;
    *) echo "error: the program is 'firmware', 'library' or 'conformance', not '$3'." >&2; exit 2 ;;
esac
for tool in nuget msbuild nanoff; do
    command -v "$tool" >/dev/null || { echo "error: $tool is not on PATH. hardware/esp32.md says how to get it." >&2; exit 2; }
done

# Visual Studio puts the project system where MSBuild looks. The VS Code extension keeps it in a folder of its own.
set -- -p:Configuration=Release
[ "$program" != library ] || set -- "$@" -p:NativeLibrary=true
if [ -n "${NANO_PROJECT_SYSTEM:-}" ]; then
    [ -f "$NANO_PROJECT_SYSTEM/NFProjectSystem.props" ] ||
        { echo "error: NANO_PROJECT_SYSTEM must name the folder that holds NFProjectSystem.props." >&2; exit 2; }
    # In Git Bash, only 'pwd -W' gives a path that MSBuild understands.
    set -- "$@" "-p:NanoFrameworkProjectSystemPath=$(CDPATH='' cd "$NANO_PROJECT_SYSTEM" && { pwd -W 2>/dev/null || pwd; })/"
fi

cd "$(dirname "$0")/../../device/$folder"
nuget restore packages.config -PackagesDirectory packages
msbuild "$name.nfproj" "$@"
# The stock interpreter would replace the one that has the native library.
[ "$program" = library ] || nanoff --target "$target" --serialport "$port" --update
nanoff --target "$target" --serialport "$port" --deploy --image "bin/Release/$name.bin"
