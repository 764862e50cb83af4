"""Imports each folder beside this file, and holds the result to its case.json.

right                 what the right result is, in words
files, flags, stdin   what to import, and how
events, datasets      the number of events; rows by dataset
rows                  each must match some event, on the columns that it gives
checks                status by check
says                  a pattern in the import's warnings or the case's notes
outputs               a command on the case, and a pattern that its output has, or lacks (`absent`)
refuses               the import must fail, with this pattern in its message
"""

import functools
import json
import re
import sys
import tempfile
from pathlib import Path

import tap
from tap import assert_equal
from workstation import Workstation


def assert_matches(pattern, text):
    assert re.search(pattern, text), f"/{pattern}/ is not in: {text}"


def check_output(station, case, output):
    command, *options = output["run"]
    options += [] if "--format" in options else ["--format", "json"]
    file = case.parent / "output"
    station.run([command, str(case), *options, "--output", str(file)])
    if output.get("absent"):
        assert not re.search(output["matches"], file.read_text()), file.read_text()
    else:
        assert_matches(output["matches"], file.read_text())


def check_case(folder):
    want = json.loads((folder / "case.json").read_text())
    with tempfile.TemporaryDirectory() as home:
        station, case = Workstation(sys.argv[1], folder, home), Path(home) / "case"
        said = station.say(
            ["import", str(case), *want["files"], *want.get("flags", [])],
            statuses=(1, 3) if "refuses" in want else (0,),
            typed=want.get("stdin", ""),
        )
        if "refuses" in want:
            return assert_matches(want["refuses"], said)

        info, events = station.json(f"info {case}"), station.json(f"events {case}")
        assert_matches(want.get("says", ""), said + json.dumps(info["notes"]))
        assert_equal(len(events), want.get("events", len(events)))
        for row in want.get("rows", []):
            assert any(
                all((event.get(name) or None) == (text or None) for name, text in row.items())
                for event in events
            ), f"no event has {row}"
        datasets = {dataset["name"]: dataset["rows"] for dataset in info["datasets"]}
        for name, rows in want.get("datasets", {}).items():
            assert_equal(datasets.get(name), rows)
        if "checks" in want:
            statuses = {row["check"]: row["status"] for row in station.json(f"checks {case}")}
            assert_equal({check: statuses.get(check) for check in want["checks"]}, want["checks"])
        for output in want.get("outputs", []):
            check_output(station, case, output)


tap.run(
    "cases",
    {
        "test_" + file.parent.name: functools.partial(check_case, file.parent)
        for file in sorted(Path(__file__).resolve().parent.glob("*/case.json"))
    },
)
