#!/bin/sh
# Builds the firmware, or the conformance program, and flashes it with the nanoFramework interpreter. See ../esp32.md.
set -eu

[ $# -ge 1 ] || { echo "usage: $0 PORT [TARGET [firmware|conformance]]" >&2; exit 2; }
port=$1
target=${2:-ESP32_REV0}
case ${3:-firmware} in
    firmware) folder=EdgeBci.Device.Nano name=EdgeBci.Device.Nano ;;
    conformance) folder=EdgeBci.Conformance/Nano name=EdgeBci.Conformance ;;
    *) echo "error: the program is 'firmware' or 'conformance', not '$3'." >&2; exit 2 ;;
esac
for tool in nuget msbuild nanoff; do
    command -v "$tool" >/dev/null || { echo "error: $tool is not on PATH. hardware/esp32.md says how to get it." >&2; exit 2; }
done

cd "$(dirname "$0")/../../device/$folder"
nuget restore packages.config -PackagesDirectory packages
msbuild "$name.nfproj" -p:Configuration=Release
nanoff --target "$target" --serialport "$port" --update
nanoff --target "$target" --serialport "$port" --deploy --image "bin/Release/$name.bin"
