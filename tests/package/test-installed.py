"""Does a whole review with the installed programs, and watches each for network sockets."""

import json
import re
import shlex
import subprocess
import sys
import time

import tap
from installation import HOME, run, start
from tap import assert_equal

TRACE = HOME / "sockets.log"
STRACE = ["strace", "-f", "-qq", "--seccomp-bpf", "-e", "trace=socket,io_uring_setup", "-o", TRACE]
PASSPHRASE = "quiet harbour lantern\n"

# In order, each building on those before.
REVIEW = """
    import case extra.csv --snapshot extra
    mapping extra.csv
    reread case extra.csv --timezone Europe/Berlin
    withdraw case extra --reason Mistake
    info case
    fitness case
    dataset case DM
    history case --subject 204-001
    state case --subject 204-001
    diff case --from lock --to end
    diff-dataset case RE --trail
    diff-design case
    plan case draft
    checks case
    coverage case
    overview case --chart hours --picture png --output hours.png
    scorecard case
    patterns case
    ranking case
    raise case {event} --summary Odd
    save-check case --name Doses --form EX
    retire-check case study-doses --reason Done
    timeline case --output timeline.svg
    export case --site 204 --output 204.xlsx
    reports
    report case site --site 204 --output site.pdf
    import other sample
    identity new one --name One
    identity new two --name Two
    decide case {finding} --as one --decision issue --comment Wrong
    action case {finding} --as one --owner Site --comment Agreed
    approve case {finding} --as two
    acknowledge case {finding} --as two
    review-checks case --as one --comment Fit
    sign-off case --as one --comment Done
    decisions case
    sign-offs case
    export-log case --as one --output visit.tglog
    cite other visit.tglog --as one
    seal case --as one --output seal.zip
    restore restored seal.zip
    merge restored visit.tglog
    conflicts restored
    rejoin restored
    enrol restored --as one --role administrator --role data-manager --verified Myself
    account restored change one --as one --role administrator --role monitor --reason Moved
    unblind restored one --as one --reason Locked
    policy restored
    accounts restored
    log restored
    verify seal.zip
    selftest --output selftest.pdf
"""

PAGES = {
    "2": "findings",
    "3": "scorecards",
    "0": "patterns",
    "4": "timeline",
    "5": "events",
    "6": "compare",
    "7": "decisions",
    "8": "sources",
    "9": "plan",
    "p": "reports",
}

commands_run = set()


def network_calls():
    calls = re.findall(r"(?:socket|io_uring_setup)\(.*", TRACE.read_text())
    return [call for call in calls if not call.startswith("socket(AF_UNIX")]


def cli(line):
    output = run(*STRACE, "trailglass-cli", *shlex.split(line), typed=PASSPHRASE)
    assert_equal((line, network_calls()), (line, []))
    commands_run.add(line.split()[0])
    return output


def test_a_socket_is_noticed():
    """In a child process too. The socket is never bound or connected."""
    script = "import socket; socket.socket(socket.AF_INET).close()"
    run(*STRACE, "sh", "-c", f"{sys.executable} -c '{script}' && true")
    assert_equal(len(network_calls()), 1)


def test_every_command_works_offline():
    (HOME / "extra.csv").write_text("timestamp,user,type\n2024-03-01 10:00,crc,LOGIN_SUCCESS\n")
    cli("sample sample")
    cli("import case sample")
    finding = json.loads(cli("findings case --check change-after-lock --format json"))[0]
    event = json.loads(cli("events case --site 204 --limit 1 --format json"))[0]
    for line in REVIEW.format(finding=finding["id"], event=event["id"]).strip().splitlines():
        cli(line)

    assert finding["summary"].split()[0] in run("pdftotext", "site.pdf", "-")
    assert "PASSED: all" in run("pdftotext", "selftest.pdf", "-")
    assert "Agreed" in run("unzip", "-p", "seal.zip", "*/decisions.txt")
    registry = {line.split()[0] for line in cli("--help").split("\n\n")[1].splitlines()}
    assert_equal(registry - commands_run, set())


def xdotool(*words):
    return start("xdotool", *words, stdout=subprocess.PIPE).communicate()[0].strip()


def find_window(title):
    return xdotool("search", "--limit", "1", "--onlyvisible", "--name", title)


def has_viewed(page):
    return any(f'"page":"{page}"' in log.read_text() for log in HOME.glob("other/log/*.log"))


def test_the_window_works_offline():
    assert (HOME / "other").exists(), "The commands did not make the case."
    program = start(*STRACE, "trailglass", "other", stdout=sys.stderr)

    def wait_for(condition):
        while not (outcome := condition()):
            assert program.poll() is None, "The program ended too soon."
            time.sleep(0.05)
        return outcome

    window = wait_for(lambda: find_window("LUMEN"))
    for key, page in PAGES.items():
        xdotool("windowfocus", "--sync", window, "key", f"ctrl+{key}")
        wait_for(lambda: has_viewed(page))
    xdotool("key", "F1")
    wait_for(lambda: find_window("Manual"))
    xdotool("windowfocus", "--sync", window, "key", "ctrl+q")
    assert_equal(program.wait(), 0)
    assert_equal(network_calls(), [])
    assert "socket(AF_UNIX" in TRACE.read_text()


tap.run("installed", globals())
