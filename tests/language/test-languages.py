"""Does one review in English and one in German, and compares all that programs read of them."""

import functools
import json
import os
import re
import shlex
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fork_server
import tap

CLI = os.path.abspath(sys.argv[1])
SCRATCH = tempfile.TemporaryDirectory()
LOCALES = {"en": "C.UTF-8", "de": "de_DE.UTF-8"}
POOL = ThreadPoolExecutor(len(LOCALES))

# Gives notes, a rejection and a decimal.
MESSY = """timestamp,site,subject,form,item,type,old_value,new_value,user
13/01/2024 10:00,201,201-001,VS,TEMP,ITEM_VALUE_ENTERED,,36.6,crc.201
never,201,201-001,VS,TEMP,ITEM_VALUE_MODIFIED,36.6,37.1,crc.201
14/01/2024 10:00,201,201-001,VS,TEMP,ITEM_VALUE_MODIFIED,37.1,37.2,crc.201,one,too many
15/01/2024 10:00,201,201-001,VS,TEMP,ITEM_VALUE_MODIFIED,37.1,37.3,crc.201
"""
UNKNOWN = "Stamp,Person,Deed,Colour\n2024-01-13 10:00,crc,frobbed,red\n"
VERSION = '<MetaDataVersion OID="{0}" Name="{0}"><FormDef OID="F" Name="{0}"/></MetaDataVersion>'
DESIGN = f"""<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3"><Study OID="S">
{VERSION.format("A")}{VERSION.format("B")}</Study></ODM>"""

# Each with its exit status. FOUND and OWN stand for a built-in and a saved check's finding.
REVIEW = [
    (0, "sample demo"),
    (0, "import case demo"),
    (3, "import case messy.csv design.xml"),
    (3, "import unblinded messy.csv"),  # A blinded reader is not shown a file's notes.
    (0, "reread case messy.csv --timezone Europe/Berlin"),
    (0, "import case unknown.csv --snapshot mistake"),
    (0, "withdraw case mistake --reason Mistake"),
    (0, "plan case draft"),
    (0, "plan case draft --accept all"),
    (0, "save-check case --name Deleted --type ITEM_VALUE_DELETED"),
    (0, "save-check case --name Spare --type USER_LOGOUT --per site"),
    (0, "retire-check case study-spare --reason Unused"),
    (0, "raise case EVENT --summary Odd"),
    (0, "identity new ada --name Ada"),
    (0, "decide case FOUND OWN --as ada --decision issue --comment Wrong"),
    (0, "review-checks case --as ada --comment Fine"),
    (0, "sign-off case --as ada --comment Done"),
    (0, "seal case --as ada --output seal.zip"),
    (0, "enrol case --as ada --role administrator --verified Myself"),
    (1, "save-check case --name Refused --type USER_LOGIN"),
]

LISTINGS = [
    "info case",
    "fitness case",
    "events case --subject 201-001",
    "events case --count-by weekday",
    "dataset case DM",
    "history case --subject 204-002",
    "state case --subject 204-002",
    "diff case --from 2024-06-01",
    "diff-dataset case RE 'RE (2)'",
    "diff-dataset case 'RE (2)' --trail",
    "diff-design case A B",
    "plan case show",
    "plan case history",
    "checks case",
    "coverage case",
    "findings case",
    "overview case",
    "overview case --chart hours",
    "overview case --chart status-by-site",
    "scorecard case",
    "patterns case",
    "ranking case",
    "conflicts case",
    "reports",
    "accounts case",
    "policy case",
    "decisions case",
    "sign-offs case",
]

OTHER_OUTPUTS = [
    "findings case --format csv",
    "scorecard case --format csv",
    "patterns case --tests --format csv",
    "scorecard case --output OUT.xlsx",
    "mapping unknown.csv",
    "plan case export",
    "timeline case --output OUT.csv",
    "export case --site 204 --output OUT.xml",
    "export case --site 204 --output OUT.sqlite",
    "export case --site 204 --at 2024-06-30 --output OUT.xlsx",
]

# These print only for people. What they log is an id, a key or the user's own words.
FOR_PEOPLE = """account unblind action approve acknowledge merge cite rejoin restore verify selftest"""


def run(language, home, command):
    folder = Path(SCRATCH.name, home)
    environment = {name: os.environ[name] for name in ("PATH", "LOCPATH") if name in os.environ}
    environment.update(HOME=str(folder), LANGUAGE=language, LC_ALL=LOCALES[language])
    result = fork_server.run([CLI, *shlex.split(command)], folder, environment, "seven lamps on a quay\n")
    result.stdout, result.stderr = result.stdout.encode(), result.stderr.encode()
    return result


def unzip(path, prefix):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if prefix in name}


def read(language, home, command):
    """What a command writes, but for the time at which a file was made and its random id."""
    file = Path(SCRATCH.name, home, language + Path(command).suffix)
    result = run(language, home, command.replace("OUT", language))
    assert result.returncode == 0, f"{command}: {result.stderr.decode()}"
    if "OUT" not in command:
        return result.stdout
    if file.suffix == ".xlsx":
        return unzip(file, "xl/")
    if file.suffix in (".xml", ".sqlite"):
        return re.sub(rb' FileOID="[^"]*"', b"", without_now(file.read_bytes()))
    return file.read_bytes()


def without_now(data):
    """The sample study ends in 2025."""
    return re.sub(rb"20(2[6-9]|[3-9]\d)-?\d\d-?\d\d[T ][\d:.]+", b"NOW", data)


def without_chance(data):
    """Two cases differ in their times, keys, and the hashes over those."""
    data = re.sub(rb'("key": ?")[^"]*|\t[\w+/]{86}==', rb"\1", without_now(data))
    data = re.sub(rb"\b([0-9a-fA-F]{4}[ -]){3,}[0-9a-fA-F]{4}\b", b"FINGERPRINT", data)
    return re.sub(rb"\bf?[0-9a-f]{16,}\b|/(en|de)/", b"CHANCE", data)


def first_id(language, command):
    return json.loads(read(language, language, command + " --format json"))[0]["id"]


def review(language):
    folder = Path(SCRATCH.name, language)
    folder.mkdir()
    for name, text in ("messy.csv", MESSY), ("unknown.csv", UNKNOWN), ("design.xml", DESIGN):
        (folder / name).write_text(text)
    lookups = {
        "EVENT": "events case --limit 1",
        "FOUND": "findings case --check excessive-changes",
        "OWN": "findings case --check study-deleted",
    }
    said = b""
    for status, command in REVIEW:
        command = re.sub("|".join(lookups), lambda m: first_id(language, lookups[m[0]]), command)
        result = run(language, language, command)
        assert result.returncode == status, f"{command}: {result.stderr.decode()}"
        said += result.stdout + result.stderr
    return said.decode(), b"".join(path.read_bytes() for path in folder.glob("case/log/*"))


def in_both(function):
    return tuple(POOL.map(function, LOCALES))


@functools.cache
def reviews():
    return in_both(review)


def assert_same(english, german, what):
    assert english, f"{what} is empty"
    for one, other in zip(repr(english).split("\\n"), repr(german).split("\\n")):
        assert one == other, f"{what}:\n{one[:3000]}\n{other[:3000]}"
    assert english == german, what


def test_german_is_active():
    said = reviews()[1][0]
    assert "Feststellungen in der Akte" in said, said
    assert "Datumsangaben wurden mit dem Tag zuerst gelesen" in said, said
    assert "Erst nach der Anmeldung" in said, said
    table = read("de", "de", "findings case --check excessive-changes").decode()
    assert re.search(r"Mittelwert von 0,\d\d", table), table
    assert "üblicher Name für" in said, said


def test_log_is_the_same():
    english, german = (without_chance(log) for _, log in reviews())
    assert b"against a mean of 0." in german and b"Sign in to" in german
    assert_same(english, german, "the log")


def test_sample_and_seal_are_the_same():
    def gather(language):
        folder = Path(SCRATCH.name, language)
        sealed = unzip(folder / "seal.zip", "")
        return [path.read_bytes() for path in sorted(folder.glob("demo/*"))] + [
            sorted(without_chance(text).splitlines())
            for name, text in sealed.items()
            if name.endswith(("README.txt", "decisions.txt", "findings.json", "plan.ini"))
        ]

    reviews()
    assert_same(*in_both(gather), "the sample and the seal")


def test_german_case_is_the_same_in_english():
    def gather(home):
        findings = json.loads(read("en", home, "findings case --format json"))
        # The id of a finding raised by hand comes from its log entry.
        built = [row for row in findings if row["summary"] != "Odd"]
        tap.assert_equal([row["decision"] for row in built].count("issue"), 2)
        return [without_now(json.dumps(built).encode())] + [
            without_now(read("en", home, command + " --format json"))
            for command in ("info case", "events case")
        ]

    reviews()
    assert_same(*in_both(gather), "the case")
    tap.assert_equal(run("en", "de", "verify case").returncode, 0)


def test_output_is_the_same():
    reviews()
    kinds = json.loads(read("en", "de", "reports --format json"))
    reports = [
        f"report case {kind['kind']} --site 204 --output OUT.csv"
        for kind in kinds
        if "csv" in kind["formats"]
    ]
    for command in [listing + " --format json" for listing in LISTINGS] + OTHER_OUTPUTS + reports:
        assert_same(*in_both(lambda language: read(language, "de", command)), command)


def test_listed_log_is_the_same():
    reviews()
    for command in "log case --format csv", "log case --trail --as ada --format csv":
        # Each reading adds its own entries.
        english, german = (read(language, "de", command) for language in LOCALES)
        assert_same(english, german[: len(english)], command)
    for language in LOCALES:
        read(language, "de", "export-log unblinded --as ada --output OUT.tglog")
    exported = [Path(SCRATCH.name, "de", language + ".tglog").read_bytes() for language in LOCALES]
    headers = (re.sub(rb"\d+", b"", without_chance(text.splitlines()[0])) for text in exported)
    assert_same(*headers, "export-log")


def test_every_command_is_covered():
    reviews()
    listed = re.findall(r"^  ([a-z-]+) +[A-Z]", run("en", "en", "--help").stdout.decode(), re.M)
    tried = [command for _, command in REVIEW] + LISTINGS + OTHER_OUTPUTS
    covered = {command.split()[0] for command in tried} | {"report", "log", "export-log"}
    assert len(listed) > 40
    tap.assert_equal(set(listed) - covered - set(FOR_PEOPLE.split()), set())


tap.run("languages", globals())
