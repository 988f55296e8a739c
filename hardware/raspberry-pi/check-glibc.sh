#!/bin/sh
# Fails if a program or library needs a newer glibc than Raspberry Pi OS Bookworm has. NativeAOT links against the builder's.
set -eu

bookworm=36
for file in "$@"; do
    [ -f "$file" ] || { echo "error: there is no file '$file'." >&2; exit 2; }
    # The names of the symbol versions that a file needs are plain text in its string table.
    needed=$(LC_ALL=C grep -aoE 'GLIBC_2\.[0-9]+' "$file" | cut -d . -f 2 | sort -n | tail -n 1)
    if [ "${needed:-0}" -gt $bookworm ]; then
        echo "error: $file needs glibc 2.$needed, and Bookworm has 2.$bookworm." \
            "Build on Debian 12, or with 'bundle.sh --single-file'." >&2
        exit 2
    fi
done
