# Read by each benchmark. Sets $root and $cli, and moves to a scratch folder with its own state.
root=$(cd "$(dirname "$0")/.." && pwd)
cli=$root/build/src/cli/trailglass-cli

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export XDG_STATE_HOME="$scratch/state" XDG_DATA_HOME="$scratch/data"

# A trail with N findings: each field is entered, then changed with no reason. A subject has 20.
write_unexplained_changes () {
  awk -v n="$1" 'BEGIN {
    print "timestamp,site,subject,form,item,type,old_value,new_value,reason,user"
    for (i = 0; i < n; i++) {
      subject = int(i / 20); site = subject % 50
      place = sprintf("%d,S%05d,VS,ITEM%d", site, subject, i % 20)
      day = sprintf("2024-%02d-%02dT", 1 + subject % 12, 1 + subject % 28)
      printf "%s09:%02d:00Z,%s,ITEM_VALUE_ENTERED,,%d,,crc%d\n", day, i % 60, place, i, site
      printf "%s11:%02d:00Z,%s,ITEM_VALUE_MODIFIED,%d,%d,,crc%d\n", day, i % 60, place, i, i + 1, site
    }
  }'
}
