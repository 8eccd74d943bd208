#!/bin/sh
# Add Resurs to this user's menu, and open .resurs files with it.
# Usage: install.sh [the resurs executable; in the frozen folder, its own by default]
set -eu

here=$(dirname "$(realpath "$0")")
program=$(realpath -m "${1:-$here/../resurs}")
data=${XDG_DATA_HOME:-$HOME/.local/share}
icon=$here/resurs.svg
[ -f "$icon" ] || icon=$here/../../resources/resurs_resources/resurs.svg
if [ ! -f "$program" ] || [ ! -x "$program" ]; then
    echo "There is no program at $program. Give the path of the resurs executable." >&2
    exit 2
fi

install -D -m 644 "$icon" "$data/icons/hicolor/scalable/apps/resurs.svg"
install -D -m 644 "$here/resurs.xml" "$data/mime/packages/resurs.xml"
mkdir -p "$data/applications"
# An Exec line is unescaped twice: as a string, then as a quoted argument.
quoted=$(printf %s "$program" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
{
    grep -v '^Exec=' "$here/resurs.desktop"
    printf 'Exec="%s" %%f\n' "$quoted"
} >"$data/applications/resurs.desktop"

if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then
    update-desktop-database "$data/applications"
fi
echo "Resurs is in the applications menu."
