# Sourced by the scripts. `use_venv test hdl` installs those files of requirements/ into .venv,
# once, and puts .venv first on PATH.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# need COMMAND "HOW TO GET IT"
need() {
  command -v "$1" >/dev/null || { echo "error: $1 is missing: $2" >&2; exit 2; }
}

# GHDL and Icarus have no Python packages. Root on Debian or Ubuntu gets them installed; anyone else is told what to do.
# Any arguments name further such packages.
use_simulators() {
  local missing=() package
  for package in ghdl iverilog "$@"; do
    command -v "$package" >/dev/null || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID == 0)) && command -v apt-get >/dev/null; then
    echo "Installing ${missing[*]} with apt-get" >&2
    apt-get update -qq >&2 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}" >&2 && return 0
  fi
  echo "error: the tests need ${missing[*]} on PATH; on Debian or Ubuntu, run: sudo apt-get install ${missing[*]}" >&2
  exit 2
}

use_venv() {
  local venv=$ROOT/.venv name stamp
  if ! "$venv/bin/python" -m pip --version >/dev/null 2>&1; then
    need python3 "install Python 3.11 or later"
    python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
      { echo "error: python3 is older than 3.11; put a newer one first on PATH" >&2; exit 2; }
    python3 -m venv --clear "$venv" ||
      { echo "error: cannot create $venv; on Debian, install python3-venv" >&2; exit 2; }
  fi
  for name in "$@"; do
    stamp=$venv/installed-$name.txt
    if ! cmp -s "$ROOT/requirements/$name.txt" "$stamp"; then
      echo "Installing requirements/$name.txt into .venv" >&2
      "$venv/bin/python" -m pip install --quiet --requirement "$ROOT/requirements/$name.txt" >&2 ||
        { echo "error: could not install requirements/$name.txt; see pip's message above" >&2; exit 2; }
      cp "$ROOT/requirements/$name.txt" "$stamp"
    fi
  done
  # Only once, because any change to PATH makes cargo build the Python bindings again.
  [[ $PATH == "$venv/bin:"* ]] || export PATH=$venv/bin:$PATH
}

# run_module MODULE ARGUMENTS...
run_module() {
  PYTHONPATH=$ROOT/hdl-tb exec python -P -m "$@"
}
