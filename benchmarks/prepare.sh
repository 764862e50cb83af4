# Read by each benchmark. Sets $root and $cli, and moves to a scratch folder with its own state.
root=$(cd "$(dirname "$0")/.." && pwd)
cli=$root/build/src/cli/trailglass-cli

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export XDG_STATE_HOME="$scratch/state" XDG_DATA_HOME="$scratch/data"
