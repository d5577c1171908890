#!/bin/sh
# Puts Flexshop into this user's application menu and makes it open .flexshop files. With --remove, undoes that.
# It registers the program beside this script (the one-folder build), or else the one on the PATH.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/flexshop.desktop
mime=$data/mime/packages/flexshop.xml
icon=$data/icons/hicolor/scalable/apps/flexshop.svg

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$mime" "$icon"
else
    if [ -x "$here/flexshop" ]; then
        program=$here/flexshop picture=$here/flexshop.svg
    elif program=$(command -v flexshop); then
        picture=$here/../../resources/icons/flexshop.svg
    else
        echo "flexshop is not on the PATH. Install it, or activate its environment, first." >&2
        exit 1
    fi
    mkdir -p "$(dirname "$entry")" "$(dirname "$mime")" "$(dirname "$icon")"
    cp "$here/flexshop.xml" "$mime"
    cp "$picture" "$icon"
    # A desktop entry wants these characters escaped twice over.
    quoted=$(printf '%s' "$program" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/flexshop.desktop"; printf 'Exec="%s" %%f\n' "$quoted"; } > "$entry"
fi

if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
