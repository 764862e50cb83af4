"""A case whose columns are mapped meets other programs, a lost disk and too little memory."""

import functools
import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import tap
from tap import assert_equal
from workstation import Workstation

N_EVENTS = 40000  # Enough for the ids and times to be mapped.


def write_trail(station, name, numbers):
    rows = (f"2024-01-{n % 28 + 1:02}T09:{n % 60:02}:00Z,S{n // 50},I{n % 50},{n},u1\n" for n in numbers)
    (station.folder / name).write_text("timestamp,subject,item,new_value,user\n" + "".join(rows))
    return name


def on_a_case(test):
    @functools.wraps(test)
    def run():
        with tempfile.TemporaryDirectory() as folder:
            station = Workstation(sys.argv[1], Path(folder))
            station.run(f"import case {write_trail(station, 'first.csv', range(N_EVENTS))}")
            test(station)

    return run


def start(station, command, **options):
    environment = {name: value for name, value in os.environ.items() if "SAN_OPTIONS" in name}
    environment.update(HOME=str(station.home), XDG_DATA_HOME=str(station.home), LC_ALL="C.UTF-8")
    return subprocess.Popen(
        [station.cli, *command.split()], cwd=station.folder, env=environment, bufsize=0,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)


def list_events_across(station, mishap):
    """The listing fills its pipe and waits there, with the case open."""
    process = start(station, "events case --format csv --columns id,timestamp,new_value")
    first = process.stdout.read(1)
    mishap()
    rest, said = process.communicate()
    return process.returncode, (first + rest).decode().splitlines(), said.decode()


@on_a_case
def test_an_import_does_not_disturb_a_reader(station):
    later = write_trail(station, "later.csv", range(N_EVENTS, N_EVENTS + 400))
    before = list_events_across(station, lambda: None)
    assert_equal(len(before[1]), N_EVENTS + 1)
    assert_equal(list_events_across(station, lambda: station.run(f"import case {later}")), before)
    station.run("verify case")


@on_a_case
def test_columns_that_go_away(station):
    columns = station.folder / "case/index.db-columns"
    _, sound, _ = list_events_across(station, lambda: None)

    def overwrite():
        with open(columns, "r+b") as file:
            file.seek(300000)
            file.write(b"another program")

    status, lines, said = list_events_across(station, lambda: os.truncate(columns, 0))
    assert status == 1 and "cut short" in said, (status, said)
    assert_equal(lines[:-1], sound[: len(lines) - 1])
    assert "rebuilt" in station.say("info case")

    status, _, said = list_events_across(station, overwrite)
    assert status == 1 and "changed" in said, (status, said)
    status, lines, said = list_events_across(station, lambda: None)
    assert status == 0 and "rebuilt" in said, (status, said)
    assert_equal(lines, sound)


@on_a_case
def test_too_little_memory(station):
    if any(name in Path(station.cli).read_bytes() for name in (b"__asan_init", b"__tsan_init")):
        return  # A sanitizer cannot start under such a limit.

    def list_files():
        return sorted(path.name for path in station.folder.glob("*case/**/*"))

    later = write_trail(station, "later.csv", range(N_EVENTS, 6 * N_EVENTS))
    before = list_files()
    for megabytes in (8, 16, 24):
        for case in ("case", "new-case"):
            limit = functools.partial(resource.setrlimit, resource.RLIMIT_DATA, (megabytes << 20,) * 2)
            process = start(station, f"import {case} {later}", preexec_fn=limit)
            said = process.communicate()[1].decode()
            assert process.returncode == 1 and "memory" in said, (megabytes, process.returncode, said)
            assert_equal(list_files(), before)
    assert not (station.folder / "new-case").exists()


tap.run("mapped", globals())
