"""The same trail, exported again in another way, is not counted twice."""

import csv
import functools
import shutil
import sys
import tempfile
from datetime import datetime, timedelta, timezone
from pathlib import Path

import tap
from tap import assert_equal
from workstation import Workstation

COLUMNS = "timestamp site subject form item type old_value new_value reason user device".split()
ROWS = [
    dict(zip(COLUMNS, line.split(",")))
    for line in """\
2024-01-10T09:00:00Z,1,,,,LOGIN,,,,crc1,PC1
2024-01-10T09:01:00Z,1,001,VS,PULSE,ITEM_VALUE_ENTERED,,60,,crc1,PC1
2024-01-10T09:01:00Z,1,001,VS,PULSE,ITEM_VALUE_ENTERED,,60,,crc1,PC1
2024-01-10T09:01:00Z,1,001,VS,NOTE,ITEM_VALUE_ENTERED,,=Müller,,crc1,PC1
2024-01-11T09:00:00Z,1,001,VS,PULSE,ITEM_VALUE_MODIFIED,60,61,Typo,crc1,PC1
2024-01-12T09:00:00Z,1,002,VS,PULSE,ITEM_VALUE_ENTERED,,70,,crc1,PC1
2024-01-13T09:00:00Z,1,002,VS,PULSE,ITEM_VALUE_MODIFIED,70,71,,crc1,PC1""".split("\n")
]


def on_a_station(test):
    @functools.wraps(test)
    def run():
        with tempfile.TemporaryDirectory() as folder:
            test(Workstation(sys.argv[1], Path(folder)))

    return run


def write(station, name, rows, columns=None, encoding="utf-8", **dialect):
    with open(station.folder / name, "w", newline="", encoding=encoding) as file:
        writer = csv.DictWriter(file, columns or list(rows[0]), extrasaction="ignore", **dialect)
        writer.writeheader()
        writer.writerows(rows)
    return name


def with_fractions(rows):
    return [{**row, "timestamp": row["timestamp"].replace("Z", ".000Z")} for row in rows]


def in_tokyo(rows):
    zone = timezone(timedelta(hours=9))
    times = [datetime.fromisoformat(row["timestamp"].replace("Z", "+00:00")) for row in rows]
    return [{**row, "timestamp": time.astimezone(zone).isoformat()} for row, time in zip(rows, times)]


def assert_rebuilds_alike(station, case):
    commands = [f"events {case}", f"findings {case}"]
    before = [station.list(command) for command in commands], station.json(f"info {case}")
    (station.folder / case / "index.db").unlink()
    assert_equal(([station.list(command) for command in commands], station.json(f"info {case}")), before)


def list_rewritten(station, case):
    return [row["subject"] for row in station.list(f"findings {case} --check history-rewritten")]


@on_a_station
def test_each_way_of_writing_it(station):
    station.run(f"import case {write(station, 'first.csv', ROWS)}")
    events, findings = station.list("events case"), station.list("findings case")
    assert_equal(len(events), len(ROWS))
    files = [
        write(station, "fractions.csv", with_fractions(ROWS)),
        write(station, "tokyo.csv", in_tokyo(ROWS), COLUMNS[::-1], "utf-16", quoting=csv.QUOTE_ALL),
        write(station, "december.csv", [{**row, "exported_on": "2026-12-01"} for row in ROWS]),
        write(station, "dropped.csv", ROWS, [name for name in COLUMNS if name not in ("old_value", "reason")]),
        write(station, "newest-first.csv", with_fractions(ROWS)[::-1], delimiter=";"),
    ]
    for name in ("own.csv", "own.json", "own.xlsx", "own.xml"):
        station.run(f"export case --output {name}")
        files.append(name)
    for name in files:
        said = station.say(f"import case {name}")
        assert "New events: 0." in said and "Duplicates: 0." not in said, (name, said)
        assert "damaged" not in said, (name, said)
        assert name in ("newest-first.csv", "own.json", "own.xlsx") or "another way" in said, (name, said)
    assert_equal(station.list("events case"), events)
    assert_equal([row["id"] for row in station.list("findings case")], [row["id"] for row in findings])
    assert_rebuilds_alike(station, "case")


@on_a_station
def test_identical_rows_are_counted(station):
    station.run(f"import case {write(station, 'first.csv', ROWS)}")
    for name, rows, count in [
        ("same-layout.csv", ROWS + ROWS[1:2], 3),
        ("other-layout.csv", with_fractions(ROWS + 11 * ROWS[1:2]), 13),
        ("third-layout.csv", in_tokyo(ROWS + 12 * ROWS[1:2]), 14),
    ]:
        station.run(f"import case {write(station, name, rows)}")
        assert_equal(sum(row["new_value"] == "60" for row in station.list("events case")), count)
    assert_rebuilds_alike(station, "case")


@on_a_station
def test_earlier_files_are_not_read_again(station):
    station.run(f"import case {write(station, 'first.csv', ROWS[:5])}")
    station.run(f"import case {write(station, 'second.csv', in_tokyo(ROWS[:6]))}")
    evidence = list((station.folder / "case/evidence").iterdir())
    for path in evidence:
        path.rename(station.folder / path.name)
    said = station.say(f"import case {write(station, 'third.csv', in_tokyo(ROWS))}")
    assert "New events: 1." in said and "Duplicates: 6." in said and "another way" not in said, said
    for path in evidence:
        (station.folder / path.name).rename(path)
    station.run("verify case")
    assert_rebuilds_alike(station, "case")


@on_a_station
def test_a_difference_is_a_rewritten_history(station):
    first = [{**row, "audit_key": str(number), "exported_on": "May"} for number, row in enumerate(ROWS)]
    write(station, "first.csv", first)
    for column, text in [("new_value", "62"), ("user", "crc2"), ("reason", ""), ("device", ""), ("audit_key", "9")]:
        later = [{**row, "exported_on": "June"} for row in with_fractions(first)]
        later[4][column] = text
        station.run(f"import {column} first.csv")
        assert "New events: 1." in station.run(f"import {column} {write(station, 'later.csv', later)}")
        assert_equal(list_rewritten(station, column), ["001"])


@on_a_station
def test_what_only_the_repeat_says_is_noted(station):
    station.run(f"import case {write(station, 'first.csv', ROWS, COLUMNS[:-1])}")
    assert "also give device" in station.say(f"import case {write(station, 'later.csv', ROWS)}")
    station.run("withdraw case delivery-1 --reason Replaced")
    assert_equal([row["device"] for row in station.list("events case")], len(ROWS) * ["PC1"])


@on_a_station
def test_a_blinded_export_of_the_sample(station):
    station.run("sample lumen")
    station.run("import case lumen")
    findings = station.list("findings case")
    for name in ("own.csv", "own.xml"):
        station.run(f"export case --output {name}")
        assert "New events: 0." in station.run(f"import case {name}")
    assert_equal([row["id"] for row in station.list("findings case")], [row["id"] for row in findings])


@on_a_station
def test_a_released_case_keeps_what_was_signed(station):
    """The first release imported both files, and every finding was then decided and signed off."""
    shutil.copytree(Path(__file__).parents[1] / "stored/format-1-doubled", station.folder, dirs_exist_ok=True)
    with open(station.folder / "events.csv", newline="") as file:
        released = [row["id"] for row in csv.DictReader(file)]
    assert_equal([row["id"] for row in station.list("events case")], released)
    assert_equal(len(released), 2 * len(ROWS))
    assert_equal(len(station.list("findings case --status decided")), len(station.list("decisions case")))
    assert "counted them twice" in station.say("info case")
    assert "New events: 0." in station.run(f"import case {write(station, 'tokyo.csv', in_tokyo(ROWS))}")
    assert "Import of delivery-3" in station.list("sign-offs case")[0]["changes"]

    station.run("withdraw case delivery-2 --reason Doubled")
    assert "twice" not in station.say(f"import case {write(station, 'again.csv', with_fractions(ROWS))}")
    assert_equal(len(station.list("events case")), len(ROWS))


tap.run("repeats", globals())
