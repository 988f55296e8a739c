#!/bin/sh
# Installs the bundle that this script is in. Running it again upgrades, and keeps the model and the settings.
set -eu

fail() { echo "error: $1" >&2; exit 2; }

here=$(cd "$(dirname "$0")" && pwd)
board=${1:-}
login=${2:-${SUDO_USER:-}}
settings=/etc/edgebci/device.env

[ "$(id -u)" = 0 ] || fail "this needs root. Run: sudo sh $0 BOARD [LOGIN_USER]"
[ -f "$here/edgebci-device" ] || fail "there is no edgebci-device beside this script. Build the bundle with bundle.sh."
[ -n "$board" ] || [ -f "$settings" ] ||
    fail "name the board: pieeg8, pieeg16, ads1299-evm, cyton, cyton-daisy or a settings file."
[ -z "$login" ] || id "$login" >/dev/null 2>&1 || fail "there is no user '$login'. Name the user who logs in by ssh."
case $board in
    '' | pieeg8 | pieeg16 | ads1299-evm | cyton | cyton-daisy | cyton:?* | cyton-daisy:?* | sim) ;;
    *) [ -f "$board" ] || fail "'$board' is neither a board nor a settings file." ;;
esac
chmod +x "$here/edgebci-device"
if ! complaint=$("$here/edgebci-device" --version 2>&1); then
    case $complaint in
        *GLIBC_*) fail "this system's glibc is older than the builder's. Build with 'bundle.sh --single-file'. ($complaint)" ;;
        *) fail "the program does not run here. It needs a 64-bit system, Bookworm or later. ($complaint)" ;;
    esac
fi

id edgebci >/dev/null 2>&1 || useradd --system --user-group --no-create-home --shell /usr/sbin/nologin edgebci
for group in spi gpio dialout; do
    if getent group "$group" >/dev/null; then usermod --append --groups "$group" edgebci; fi
done
if [ -n "$login" ]; then usermod --append --groups edgebci "$login"; fi

install -d /opt/edgebci /etc/edgebci /usr/local/bin
install -m 755 "$here/edgebci-device" "$here"/*.so /opt/edgebci/
install -m 644 "$here/edgebci-device.service" /etc/systemd/system/
ln -sf /opt/edgebci/edgebci-device /usr/local/bin/edgebci-device

if [ -f "$board" ]; then
    cmp -s "$board" /etc/edgebci/board.json || install -m 644 "$board" /etc/edgebci/board.json
    board=/etc/edgebci/board.json
fi
if [ -n "$board" ]; then
    { echo "BOARD=$board"; grep -sv '^BOARD=' "$settings" || echo "OPTIONS="; } >"$settings.new"
    mv "$settings.new" "$settings"
fi

systemctl daemon-reload
systemctl enable edgebci-device
systemctl restart edgebci-device ||
    fail "the device did not start. 'journalctl -u edgebci-device -n 5' gives the cause and the fix."
echo "Installed. From the PC, run: edgebci check --device ssh://${login:-USER}@$(uname -n).local"
