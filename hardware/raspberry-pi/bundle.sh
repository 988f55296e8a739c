#!/bin/sh
# Builds all that a Pi needs into artifacts/raspberry-pi: the program, its unit file and the install script.
# NativeAOT needs Linux and an arm64 linker. --single-file needs only the .NET SDK, on any system.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
out=$root/artifacts/raspberry-pi

case ${1:-} in
    '')
        set -- -p:PublishAot=true
        if [ "$(uname -m)" != aarch64 ]; then set -- "$@" -p:ObjCopyName=aarch64-linux-gnu-objcopy; fi
        ;;
    --single-file) set -- -p:PublishSingleFile=true --self-contained ;;
    *) echo "usage: $0 [--single-file]" >&2; exit 2 ;;
esac

rm -rf "$out"
dotnet publish "$root/device/EdgeBci.Device.Linux" -r linux-arm64 -o "$out" --artifacts-path "$root/artifacts/arm64" "$@"
rm -f "$out"/*.pdb "$out"/*.dbg
sh "$here/check-glibc.sh" "$out/edgebci-device" "$out"/*.so
cp "$here/edgebci-device.service" "$here/install.sh" "$out"
echo "Copy artifacts/raspberry-pi to the Pi, and run 'sudo sh install.sh BOARD' in it."
