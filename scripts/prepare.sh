# Shared by the scripts here: gets a checkout ready to run. Source it; do not run it.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
VENV=$ROOT/.venv
PDF_PACKAGES=(libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core)

# Installs the Debian packages that are missing, if it may; otherwise says how, and fails.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. If something fails, install your system's equivalent of: $*" >&2
    return 0
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo -n)
  if "${as_root[@]}" true 2>/dev/null; then
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
      apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null && return 0
  fi
  echo "Some system packages are missing. Install them with:" >&2
  echo "  sudo apt-get update && sudo apt-get install -y ${missing[*]}" >&2
  return 1
}

# Creates .venv and installs a requirements file into it, unless that was done already.
# Further arguments go to pip.
need_python() {
  local python=${PYTHON:-python3} stamp=$VENV/.installed-$1 wanted
  if ! "$VENV/bin/python" -c 'import pip' 2>/dev/null; then
    if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "Stillbook needs Python 3.11 or later. Set PYTHON if it is not python3." >&2
      return 1
    fi
    "$python" -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
    "$python" -m venv --clear "$VENV"
  fi
  wanted=$(cat "$ROOT"/requirements*.txt | cksum)
  if [[ $(cat "$stamp" 2>/dev/null) != "$wanted" ]]; then
    echo "Installing Python packages into .venv" >&2
    "$VENV/bin/python" -m pip install --quiet --disable-pip-version-check -r "$ROOT/$1" "${@:2}"
    echo "$wanted" >"$stamp"
  fi
}
