#!/bin/sh
# Adds Curve Designer to your menu, makes it open .curves files, and links it into ~/.local/bin.
# The program stays in this folder: run this again after moving it. With --remove, undoes it all.
set -eu

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd -P)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/curvedesigner.desktop
icon=$data/icons/hicolor/scalable/apps/curvedesigner.svg
type=$data/mime/packages/curvedesigner.xml
link=$HOME/.local/bin/curvedesigner

# A command of that name which pip or pipx put there is left alone.
is_ours() { [ -L "$link" ] && grep -qsxF "X-Bundle=$(readlink "$link")" "$entry"; }

case "$*" in
"")
  if is_ours; then rm "$link"; fi
  mkdir -p "${entry%/*}" "${icon%/*}" "${type%/*}" "${link%/*}"
  cp "$here/share/curvedesigner.svg" "$icon"
  cp "$here/share/curvedesigner.xml" "$type"
  # A desktop entry escapes twice: once inside the quotes, and once as any string.
  quoted=$(printf '%s' "$here/curvedesigner" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
  {
    grep -v '^Exec=' "$here/share/curvedesigner.desktop"
    printf 'Exec="%s" %%f\nX-Bundle=%s\n' "$quoted" "$here/curvedesigner"
  } >"$entry"
  if [ -e "$link" ] || [ -L "$link" ]; then
    echo "$link exists already, and was left as it is."
  else
    ln -s "$here/curvedesigner" "$link"
  fi
  outcome="Curve Designer is in your menu. To take it out: $0 --remove"
  ;;
--remove)
  if is_ours; then rm "$link"; fi
  rm -f "$entry" "$icon" "$type"
  outcome="Curve Designer is out of your menu. You can now delete $here."
  ;;
*)
  echo "usage: $0 [--remove]" >&2
  exit 2
  ;;
esac

# A desktop that lacks these tools does not use their caches.
update-mime-database "$data/mime" >/dev/null 2>&1 || true
update-desktop-database "$data/applications" >/dev/null 2>&1 || true
touch -c "$data/icons/hicolor"
printf '%s\n' "$outcome"
