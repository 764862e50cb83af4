"""Runs Trailglass and its peers by turns, and prints medians and ratios."""
import argparse
import glob
import os
import shutil
import statistics
import subprocess
import sys
import time

import inputs

DUCKDB = ["node", os.path.join(os.path.dirname(__file__), "duckdb.cjs")]
MILLION = 1_000_000
# Each peer, with a command that works if it is installed.
PEERS = {
    "sqlite3": ["sqlite3", "--version"],
    "DuckDB": ["node", "-e", "require('@duckdb/node-api')"],
    "fread": ["Rscript", "-e", "library(data.table)"],
    "xmllint": ["xmllint", "--version"],
}

import_seconds = {}  # By the study and the number of events.


def works(*command):
    return shutil.which(command[0]) and subprocess.run(command, capture_output=True).returncode == 0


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


def race(paths, peers):
    """Prints and gives our median, then prints each peer's and the ratio."""
    peers = {name: command for name, command in peers.items() if name in options.peers}
    results = {name: [] for name in ["Trailglass", *peers]}
    for _ in range(options.runs):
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
    return {
        "sqlite3": ["sqlite3", "peer.db", f".import --csv {trail} events"],
        "DuckDB": [*DUCKDB, "load", trail],
        "fread": ["Rscript", "-e", f"x <- data.table::fread('{trail}', nThread={os.cpu_count()})"],
    }


def time_reopening(reader):
    """The first run is shown apart, since it may work out what later ones find kept."""
    for command in "findings", "scorecard", "ranking":
        (first, first_peak), *later = (run(CLI, command, "case") for _ in range(1 + options.runs))
        print(f"  {command + ', ' + reader:<20}{statistics.median(run[0] for run in later):7.2f} s,"
              f" {max(run[1] for run in later) / 1e6:6.0f} MB;"
              f" the first time {first:.2f} s, {first_peak / 1e6:.0f} MB")


def time_record():
    for name, (ms, _) in read_timings(os.path.join(options.build, "benchmarks/time-record"), "case").items():
        print(f"  {name}: {ms:.1f} ms")


def time_delivery(name, path, first_seconds):
    seconds, peak = run(CLI, "import", "case", path)
    print(f"  A 1% delivery of {name}: {seconds:.2f} s, {peak / 1e6:.0f} MB;"
          f" {seconds / first_seconds:.2f}× the first import")


def time_csv(study, n_events):
    trail, delivery, plan = inputs.write_trail(CLI, study, n_events)
    size = os.path.getsize(trail)
    print(f"\nCSV of {inputs.STUDIES[study]}, {n_events:,} events, {size / 1e6:,.0f} MB")
    if n_events <= MILLION:
        print("  Unique: {:.1%} of values, {:.1%} of reasons".format(*inputs.measure_unique_shares(trail)))
    seconds = import_seconds[study, n_events] = race([trail, plan], list_csv_peers(trail))
    if tenth := import_seconds.get((study, n_events // 10)):
        print(f"  {seconds / tenth:.1f}× the time of a tenth of the events")
    index = sum(map(os.path.getsize, glob.glob("case/index.db*")))
    print(f"  Index: {index / 1e6:,.0f} MB, {index / size:.3f}× the CSV")
    time_reopening("plain")
    time_record()
    time_delivery("other subjects", delivery, seconds)
    earlier, later = inputs.split_by_time(trail)
    import_anew(earlier, plan)
    time_delivery("later events", later, seconds)
    os.remove(earlier)
    import_anew(trail, inputs.write_blinded_plan(plan))
    time_reopening("blinded")


def read_timings(*command):
    """From lines of a name, milliseconds and an answer, split by tabs."""
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    return {name: (float(ms), answer) for name, ms, answer in (line.split("\t") for line in lines)}


def time_queries():
    n_events = max(options.events)
    trail, _, plan = inputs.write_trail(CLI, "sample", n_events)
    import_anew(trail, plan)
    ours = read_timings(os.path.join(options.build, "benchmarks/time-queries"), "case")
    theirs = read_timings(*DUCKDB, "query", trail) if "DuckDB" in options.peers else {}
    print(f"\nQueries, {n_events:,} events")
    for name, (ms, answer) in ours.items():
        line = f"  {name:<28}{ms:8.2f} ms"
        if name in theirs:
            if theirs[name][1] != answer:
                sys.exit(f"{name}: we answer {answer}, and DuckDB {theirs[name][1]}")
            line += f"; DuckDB {theirs[name][0]:7.1f} ms; ours is {ms / theirs[name][0]:.2f}×"
        print(line)


def time_odm(study):
    plan = inputs.write_odm(CLI, study, "trail.xml", options.odm_bytes)
    print(f"\nODM of {inputs.STUDIES[study]}, {os.path.getsize('trail.xml') / 1e6:,.0f} MB")
    race(["trail.xml", plan], {"xmllint": ["xmllint", "--stream", "--noout", "trail.xml"]})
    time_record()
    clear("trail.xml")


def time_files():
    trail, _, plan = inputs.write_trail(CLI, "sample", MILLION)
    for n_files in (2_000, 20_000):
        inputs.write_small_files(trail, "files.zip", n_files, rows_each=20)
        print(f"\nOne ZIP of {n_files:,} CSV files, each of 20 events")
        print(f"  {race(['files.zip', plan], {}) / n_files * 1e3:.2f} ms for each file")


PARTS = {
    "csv": lambda: [time_csv(study, n) for study in options.studies for n in options.events],
    "queries": time_queries,
    "odm": lambda: [time_odm(study) for study in options.studies],
    "files": time_files,
}


def parse_size(text):
    """A whole number, which may end in k, M or G."""
    size = int(text[:-1]) * 1000 ** ("kMG".index(text[-1]) + 1) if text.endswith(tuple("kMG")) else int(text)
    if size < 1:
        raise ValueError(text)
    return size


def parse_options():
    def split(text):
        return [] if text == "none" else text.split(",")

    parser = argparse.ArgumentParser(prog="benchmarks/peers", description=__doc__)
    parser.add_argument("--build", required=True, help=argparse.SUPPRESS)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; by default all")
    parser.add_argument("--events", default="1M,10M", type=lambda text: list(map(parse_size, text.split(","))),
                        help="the sizes of the CSV files (%(default)s)")
    parser.add_argument("--odm-bytes", default="1G", type=parse_size, help="the size of the ODM files (%(default)s)")
    parser.add_argument("--studies", default=",".join(inputs.STUDIES), type=split, help="(%(default)s)")
    parser.add_argument("--peers", type=split, help=f"of {','.join(PEERS)}, or none; by default those installed")
    parser.add_argument("--runs", default=3, type=parse_size, help="the runs of each program (%(default)s)")
    parsed = parser.parse_intermixed_args()
    for given, known in (parsed.parts, PARTS), (parsed.studies, inputs.STUDIES), (parsed.peers or [], PEERS):
        for name in set(given) - known.keys():
            parser.error(f"{name} is not one of {', '.join(known)}")
    for name in parsed.peers or []:
        if not works(*PEERS[name]):
            parser.error(f"{name} is not installed")
    if parsed.peers is None:
        parsed.peers = [name for name, probe in PEERS.items() if works(*probe)]
    return parsed


sys.stdout.reconfigure(line_buffering=True)
options = parse_options()
CLI = os.path.join(options.build, "src/cli/trailglass-cli")
for part in options.parts or PARTS:
    PARTS[part]()
