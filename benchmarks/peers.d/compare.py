"""Runs Trailglass and its peers by turns, and prints medians and ratios.
Usage: compare.py BUILD_FOLDER PART..."""
import os
import shutil
import statistics
import subprocess
import sys
import time

import inputs

BUILD = sys.argv[1]
CLI = os.path.join(BUILD, "src/cli/trailglass-cli")
DUCKDB = ["node", os.path.join(os.path.dirname(__file__), "duckdb.cjs")]
MILLION = 1_000_000
N_RUNS = 3

import_seconds = {}  # By the number of events.


def works(*command):
    return shutil.which(command[0]) and subprocess.run(command, capture_output=True).returncode == 0


HAS_DUCKDB = works("node", "-e", "require('@duckdb/node-api')")
HAS_FREAD = works("Rscript", "-e", "library(data.table)")


def run(*command):
    """Gives the seconds elapsed and the peak resident bytes."""
    began = time.monotonic()
    process = subprocess.Popen(["time", "--format=%M", "--output=peak", *command],
                               stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    _, errors = process.communicate()
    seconds = time.monotonic() - began
    if process.returncode != 0:
        sys.exit(f"{' '.join(command)} failed: {errors.decode()}")
    with open("peak") as peak:
        return seconds, int(peak.read()) * 1024


def clear(path):
    subprocess.run(["rm", "-rf", path], check=True)
    os.sync()


def import_anew(*paths):
    clear("case")
    return run(CLI, "import", "case", *paths)


def race(paths, peers, n_runs=N_RUNS):
    """Prints and gives our median, then prints each peer's and the ratio."""
    results = {name: [] for name in ["Trailglass", *peers]}
    for _ in range(n_runs):
        results["Trailglass"].append(import_anew(*paths))
        for name, command in peers.items():
            results[name].append(run(*command))
            clear("peer.db")
    medians = {name: statistics.median(run[0] for run in runs) for name, runs in results.items()}
    for name, runs in results.items():
        ratio = f"; ours is {medians['Trailglass'] / medians[name]:.2f}×" if name in peers else ""
        print(f"  {name:<12}{medians[name]:7.2f} s, {max(run[1] for run in runs) / 1e6:6.0f} MB{ratio}")
    return medians["Trailglass"]


def list_csv_peers(trail):
    peers = {"sqlite3": ["sqlite3", "peer.db", f".import --csv {trail} events"]}
    if HAS_DUCKDB:
        peers["DuckDB"] = [*DUCKDB, "load", trail]
    if HAS_FREAD:
        peers["fread"] = ["Rscript", "-e", f"x <- data.table::fread('{trail}', nThread={os.cpu_count()})"]
    return peers


def time_csv(n_events, has_peers=True):
    trail, delivery, plan = inputs.write_trail(CLI, n_events)
    size = os.path.getsize(trail)
    print(f"\nCSV, {n_events:,} events, {size / 1e6:,.0f} MB")
    if has_peers:
        print("  Unique: {:.1%} of values, {:.1%} of reasons".format(*inputs.measure_unique_shares(trail)))
    seconds = import_seconds[n_events] = (
        race([trail, plan], list_csv_peers(trail)) if has_peers else race([trail, plan], {}, 1))
    if n_events // 10 in import_seconds:
        print(f"  {seconds / import_seconds[n_events // 10]:.1f}× the time of a tenth of the events")
    index = os.path.getsize("case/index.db") + os.path.getsize("case/index.db-columns")
    print(f"  Index: {index / 1e6:,.0f} MB, {index / size:.3f}× the CSV")
    added, peak = run(CLI, "import", "case", delivery)
    print(f"  A 1% delivery: {added:.2f} s, {peak / 1e6:.0f} MB; {added / seconds:.2f}× the first import")


def read_timings(*command):
    """From lines of a name, milliseconds and an answer, split by tabs."""
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    return {name: (float(ms), answer) for name, ms, answer in (line.split("\t") for line in lines)}


def time_queries():
    trail, _, plan = inputs.write_trail(CLI, 10 * MILLION)
    import_anew(trail, plan)
    ours = read_timings(os.path.join(BUILD, "benchmarks/time-queries"), "case")
    theirs = read_timings(*DUCKDB, "query", trail) if HAS_DUCKDB else {}
    print(f"\nQueries, {10 * MILLION:,} events")
    for name, (ms, answer) in ours.items():
        line = f"  {name:<28}{ms:8.2f} ms"
        if name in theirs:
            if theirs[name][1] != answer:
                sys.exit(f"{name}: we answer {answer}, and DuckDB {theirs[name][1]}")
            line += f"; DuckDB {theirs[name][0]:7.1f} ms; ours is {ms / theirs[name][0]:.2f}×"
        print(line)


def time_odm():
    trail, _, plan = inputs.write_trail(CLI, 10 * MILLION)
    inputs.write_odm(trail, "trail.xml", 1_000 * MILLION)
    print(f"\nODM, {os.path.getsize('trail.xml') / 1e6:,.0f} MB")
    race(["trail.xml", plan], {"xmllint": ["xmllint", "--stream", "--noout", "trail.xml"]})
    clear("trail.xml")


def time_files():
    trail, _, plan = inputs.write_trail(CLI, MILLION)
    for n_files in (2_000, 20_000):
        inputs.write_small_files(trail, "files.zip", n_files, rows_each=20)
        print(f"\nOne ZIP of {n_files:,} CSV files, each of 20 events")
        print(f"  {race(['files.zip', plan], {}) / n_files * 1e3:.2f} ms for each file")


PARTS = {
    "csv": lambda: (time_csv(MILLION), time_csv(10 * MILLION)),
    "queries": time_queries,
    "odm": time_odm,
    "files": time_files,
    "huge": lambda: time_csv(100 * MILLION, has_peers=False),
}

sys.stdout.reconfigure(line_buffering=True)
if not PARTS.keys() >= set(sys.argv[2:]):
    sys.exit(f"The parts are {', '.join(PARTS)}.")
for part in sys.argv[2:]:
    PARTS[part]()
