# Sourced by the checks of recordings in the folder $inputs. BLINDRX names a binary to use instead of a release build.

if [[ ! -d $inputs ]]; then
  echo "Not checked: $inputs is not here."
  exit 0
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
checked=()

blindrx() {
  if [[ -n ${BLINDRX:-} ]]; then "$BLINDRX" "$@"; else cargo run --quiet --release -- "$@"; fi
}

fail() {
  echo "error: ${checked[-1]}: $1" >&2
  cat "$scratch/err" >&2
  exit 1
}

# run EXIT_CODE "SUBCOMMAND..." FILE OPTIONS...
run() {
  local code=0 subcommand
  read -ra subcommand <<<"$2"
  checked+=("$3")
  blindrx "${subcommand[@]}" "$inputs/$3" "${@:4}" >"$scratch/out" 2>"$scratch/err" || code=$?
  [[ $code == "$1" ]] || fail "the exit code is $code, not $1"
}

says() {
  grep -qF -- "$1" "$scratch/err" || fail "the messages lack \"$1\""
}

# prints FILE_OF_BITS
prints() {
  cmp -s "$1" "$scratch/out" || fail "the bits are not those sent"
}

# every_file_is_checked PATH...: but for payloads, and files that belong to another.
every_file_is_checked() {
  local path name
  for path in "$@"; do
    name=${path#"$inputs/"}
    case $name in README.md | *.bits | *.sigmf-data) continue ;; esac
    [[ " ${checked[*]} " == *" $name "* ]] || { echo "error: $name has no check in $0" >&2; exit 1; }
  done
}
