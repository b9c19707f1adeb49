#!/bin/sh
# Put this bundle in the user's application menu, and have it open .lacuna files.
set -eu
here=$(dirname "$(readlink -f "$0")")
data=${XDG_DATA_HOME:-$HOME/.local/share}
install -Dm644 "$here/icon.png" "$data/icons/hicolor/256x256/apps/lacuna.png"
install -Dm644 "$here/lacuna-project.xml" "$data/mime/packages/lacuna-project.xml"
mkdir -p "$data/applications"
{
    grep -v '^Exec=' "$here/lacuna.desktop"
    printf 'Exec="%s/lacuna" %%f\n' "$here"
} >"$data/applications/lacuna.desktop"
if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "Lacuna is in the application menu."
