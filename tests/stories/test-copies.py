"""After any ordinary mishap, every signed decision reaches the office's case."""

import hashlib
import re
import shutil
import zipfile

import tap
from copies import copies
from story import story
from tap import assert_equal

LITTER = [".DS_Store", "Thumbs.db", "desktop.ini"]
APPLE_DOUBLE = b"\0\5\26\7\0\2\0\0Mac OS X\n\0"


def work_two_days(s):
    """The laptop and its case are backed up between Monday's decision and Tuesday's."""
    s.copy("office", "field")
    s.decide(s.laptop, "field", "mon", 0, "monday")
    s.back_up("field", "home-laptop")
    s.decide(s.laptop, "field", "mon", 1, "tuesday")


def finish(s):
    s.decide(s.laptop, "field", "mon", 2, "wednesday")
    said = s.hand_in()
    assert_equal(s.comments(), ["monday", "tuesday", "wednesday"])
    s.desk.run("verify office")
    s.laptop.run("verify field")
    return said


@copies
def test_restored_computer_does_not_fork(s):
    work_two_days(s)
    s.hand_in()
    s.restore("field", "home-laptop")
    s.desk.run("export-log office --as dm --output office.tglog")
    s.laptop.run("merge field office.tglog")
    s.copy("office", "fresh")
    assert_equal(s.comments("fresh", s.laptop, "mon"), ["monday", "tuesday"])
    finish(s)
    assert_equal(s.conflicts(), [])


@story
def test_office_reads_what_a_blinded_colleague_handed_in(s):
    """The finding includes a blinded event among others, and the case has no accounts."""
    consent = s.findings["data-before-consent"]
    s.copy("office", "field")
    s.laptop.run(f"decide field {consent} --as mon --decision issue --comment Early")
    s.hand_in()
    assert_equal(s.desk.list("decisions office --as dm")[0]["comment"], "Early")
    assert_equal(s.desk.list("decisions office")[0]["comment"], "[blinded]")
    s.laptop.run("unblind office mon --as mon --reason locked")
    assert_equal(s.desk.list("decisions office --as dm")[0]["comment"], "[blinded]")


@copies
def test_restored_home(s):
    work_two_days(s)
    s.restore("home-laptop")
    finish(s)
    assert_equal(s.conflicts(), [])


@copies
def test_fork_stays_on_view(s):
    work_two_days(s)
    s.hand_in()
    s.restore_image("field", "home-laptop")
    assert "has forked" in finish(s)
    assert_equal([(kind, state) for kind, _, state in s.conflicts()], [("fork", "kept")])
    assert_equal(s.desk.say("verify office").count("Signed: 1."), 2)

    # A correction follows both branches, here and wherever the log goes.
    for number in (1, 2):
        s.decide(s.desk, "office", "dm", number, "corrected", "--decision no-issue")
    s.desk.run("seal office --as dm --output review.zip")
    s.laptop.run("merge field review.zip")
    s.decide(s.laptop, "field", "mon", 3, "thursday")
    s.hand_in()
    s.desk.run("restore again review.zip")
    for case, computer, who in [("field", s.laptop, "mon"), ("again", s.desk, "dm")]:
        assert_equal(s.conflicts(case, computer, who), s.conflicts())
    assert_equal(s.comments("field", s.laptop, "mon"), s.comments())


@copies
def test_restored_case(s):
    work_two_days(s)
    s.restore("field")
    assert "trailglass-cli rejoin" in s.laptop.say("decisions field", statuses=(1,))
    assert "Signed among them: 1." in s.laptop.run("rejoin field")
    finish(s)
    assert "rejoined a copy" in s.desk.say("verify office")
    assert "nothing to add" in s.laptop.run("rejoin field")


@copies
def test_stick_is_copied_over(s):
    work_two_days(s)
    shutil.rmtree(s.folder / "field")
    s.copy("office", "field")
    assert "trailglass-cli rejoin" in s.laptop.say("decisions field", statuses=(1,))
    s.laptop.run("rejoin field")
    finish(s)


@copies
def test_stick_is_filled_under_another_name(s):
    work_two_days(s)
    shutil.rmtree(s.folder / "field")
    s.copy("office", "new")
    assert "trailglass-cli rejoin" in s.laptop.say("decisions new")
    s.laptop.run("rejoin new")
    s.hand_in("new")
    assert_equal(s.comments(), ["monday", "tuesday"])


@copies
def test_rejoining_tells_what_is_lost(s):
    work_two_days(s)
    s.hand_in()
    s.restore("field")
    shutil.rmtree(next(s.laptop.home.rglob("spare")))
    assert "Merge a copy that has the rest" in s.laptop.run("rejoin field")
    assert "could not be recovered" in s.laptop.say("verify field")
    finish(s)
    assert_equal(s.conflicts(), [])


@copies
def test_rejoining_mends_no_tampering(s):
    s.decide(s.desk, "office", "dm", 0, "seen")
    chain = s.chains("office")[0]
    chain.write_text(chain.read_text().replace('"comment":"seen"', '"comment":"lost"'))
    assert "hash does not match" in s.desk.say("rejoin office", statuses=(1,))
    s.desk.run("verify office", statuses=(1,))


@copies
def test_rewritten_tail_stays_beside_the_original(s):
    s.decide(s.desk, "office", "dm", 0, "seen")
    s.desk.run("info office")
    chain = s.chains("office")[0]
    *lines, last = chain.read_text().splitlines()
    edited = last.split("\t")[0].replace('"info"', '"else"')
    lines.append(f"{edited}\t{hashlib.sha256(edited.encode()).hexdigest()}")
    chain.write_text("\n".join(lines) + "\n")
    assert "rewritten" in s.desk.say("verify office", statuses=(1,))
    s.desk.run("rejoin office")
    assert "has forked" in s.desk.say("verify office")
    assert last in "".join(file.read_text() for file in s.chains("office"))


@copies
def test_conflict_copies(s):
    s.decide(s.desk, "office", "dm", 0, "monday")
    chain = s.chains("office")[0]
    older = chain.read_bytes()
    s.decide(s.desk, "office", "dm", 1, "tuesday")
    newer = chain.read_bytes()
    names = [
        "{} (Mona's conflicted copy 2025-03-01).log",
        "{}-LAPTOP7.log",
        "{} (conflicted copy 2025-03-01 093000).log",
        "{}.sync-conflict-20250301-093000-ABCDEFG.log",
    ]
    for number, (name, own, other) in enumerate(
        zip(names, [newer, newer, older, None], [newer, older, newer, newer])
    ):
        case = f"synced{number}"
        s.copy("office", case)
        file = s.folder / case / "log" / chain.name
        file.write_bytes(own) if own else file.unlink()
        file.with_name(name.format(chain.stem)).write_bytes(other)
        s.decide(s.laptop, case, "mon", 2, "wednesday")
        assert_equal(s.comments(case, s.laptop, "mon"), ["monday", "tuesday", "wednesday"])
        s.laptop.run(f"verify {case}")

    # The owner of the chain goes on, whichever file the sync client kept.
    chain.write_bytes(older)
    chain.with_name(names[1].format(chain.stem)).write_bytes(newer)
    s.decide(s.desk, "office", "dm", 2, "wednesday")
    assert_equal(s.comments(), ["monday", "tuesday", "wednesday"])
    assert_equal(s.conflicts(), [])

    chain.with_name(names[0].format(chain.stem)).write_bytes(newer.replace(b"monday", b"sunday"))
    assert "conflicted copy" in s.desk.say("verify office", statuses=(1,))


@copies
def test_forked_conflict_copy(s):
    work_two_days(s)
    s.copy("field/log", "cloud")
    s.restore_image("field", "home-laptop")
    s.decide(s.laptop, "field", "mon", 3, "other")
    for file in (s.folder / "cloud").iterdir():
        shutil.copy(file, s.folder / "field/log" / f"{file.stem} (conflicted copy).log")
    assert "has forked" in s.laptop.say("verify field")
    s.hand_in()
    assert_equal(s.comments(), ["monday", "other", "tuesday"])


@copies
def test_litter(s):
    s.copy("office", "field")
    s.decide(s.laptop, "field", "mon", 0, "monday")
    (s.folder / "office/log/merged").mkdir()
    for top in (s.folder / "office", s.desk.home):
        for folder in [top, *(path for path in top.rglob("*") if path.is_dir())]:
            for name in LITTER + [f"._{path.name}" for path in folder.iterdir()]:
                (folder / name).write_bytes(APPLE_DOUBLE)
    s.hand_in()
    assert_equal(s.comments(), ["monday"])
    said = s.desk.say("verify office")
    assert "._" not in said and "Thumbs" not in said, said

    s.desk.run("seal office --as dm --output review.zip")
    with zipfile.ZipFile(s.folder / "review.zip", "a") as seal:
        for member in seal.namelist():
            folder, name = member.rsplit("/", 1)
            seal.writestr(f"__MACOSX/{folder}/._{name}", APPLE_DOUBLE)
            seal.writestr(f"{folder}/._{name}", APPLE_DOUBLE)
        for name in LITTER:
            seal.writestr(f"review/data/log/{name}", APPLE_DOUBLE)
    assert "Thumbs.db” was added after sealing" in s.desk.say("verify review.zip")
    s.laptop.run("restore again review.zip")
    assert_equal(s.comments("again", s.laptop, "mon"), ["monday"])


RECODINGS = [
    lambda text: text.replace("\n", "\r\n").encode(),
    lambda text: text.replace("\n", "\r").encode(),
    lambda text: (text + "\n").encode("utf-8-sig"),
    lambda text: text.replace("\n", "\r\n").encode("utf-16"),
]


@copies
def test_changed_line_ends(s):
    s.copy("office", "field")
    for number, recode in enumerate(RECODINGS):
        originals = {file: file.read_bytes() for file in s.chains("field")}
        for file, text in originals.items():
            if text.startswith(b"{") and b"\r" not in text:
                file.write_bytes(recode(text.decode()))
        assert "line ends" in s.laptop.say("verify field")
        s.decide(s.laptop, "field", "mon", number, f"day{number}")
        s.laptop.run("export-log field --as mon --output visit.tglog")
        visit = s.folder / "visit.tglog"
        visit.write_bytes(recode(visit.read_text()))
        s.desk.run("merge office visit.tglog")
    assert_equal(s.comments(), ["day0", "day1", "day2", "day3"])


def sign_with_two_keys(s):
    """The second key signs first, as someone who set their clock back would."""
    s.copy("office", "field")
    (s.folder / "dm.key").rename(s.folder / "desk.key")
    s.person(s.laptop, "dm", "Data Manager")
    s.decide(s.laptop, "field", "dm", 0, "laptop")
    s.decide(s.desk, "office", "dm", 1, "desk")


@copies
def test_one_id_on_two_computers(s):
    sign_with_two_keys(s)
    s.laptop.run("export-log field --as dm --output visit.tglog")
    assert "made twice" in s.desk.say("merge office visit.tglog")
    cautions = {row["comment"]: row["caution"] for row in s.desk.list("decisions office")}
    assert "another key" in cautions["laptop"] and cautions["desk"] == ""
    assert_equal(s.conflicts(), [("key", "dm", "open")])

    s.laptop.run("merge field office")
    s.decide(s.laptop, "field", "dm", 2, "later")
    enrol = "--as dm --role administrator --role data-manager --verified me"
    assert "another key" in s.laptop.say(f"enrol field {enrol}", statuses=(1,))
    s.desk.run(f"enrol office {enrol}")
    s.desk.run("merge office field --as dm")
    assert_equal(s.comments(), ["desk", "laptop", "later"])
    assert_equal(s.conflicts(), [("key", "dm", "kept")])
    assert "another key" in s.laptop.say("decisions office --as dm", statuses=(1,))


@copies
def test_namesake_gains_no_authority(s):
    sign_with_two_keys(s)
    s.laptop.run("enrol field --as dm --role administrator --role data-manager --verified me")
    s.laptop.run("enrol field mon.key --as dm --role administrator --verified me")
    s.laptop.run("unblind field dm --as dm --reason curious")
    s.laptop.run("account field revoke dm --as mon --reason takeover")
    s.desk.run("enrol office --as dm --role administrator --role data-manager --verified me")
    before = s.desk.list("accounts office")
    s.desk.run("merge office field --as dm")
    assert_equal([row for row in s.desk.list("accounts office") if row["roles"]], before)
    assert_equal(s.comments(), ["desk", "laptop"])
    s.laptop.run("policy office idle-minutes=1 --as dm", statuses=(1,))
    s.laptop.run("policy office idle-minutes=1 --as mon", statuses=(1,))
    s.desk.run("verify office")


@copies
def test_account_never_passes_to_another_key(s):
    """Here the namesake works in the copy that began the case."""
    s.copy("office", "field")
    s.person(s.laptop, "dm", "Data Manager")
    s.decide(s.desk, "office", "dm", 0, "desk")
    s.laptop.run("enrol field --as dm --role administrator --role data-manager --verified me")
    assert "trailglass-cli cite" in s.laptop.say("merge field office --as dm", statuses=(1,))
    s.laptop.run("cite field office --as dm")
    assert_equal(s.comments("field", s.laptop), ["desk"])


@copies
def test_enrolled_key_outranks_a_stray_one(s):
    s.copy("office", "field")
    s.decide(s.laptop, "field", "mon", 0, "stray")
    tower = s.computer("tower")
    s.person(tower, "mon", "Site Monitor")
    s.open_accounts()
    s.desk.run("merge office field --as dm")
    s.decide(tower, "office", "mon", 1, "enrolled")
    assert_equal(s.comments(), ["enrolled", "stray"])
    s.laptop.run("decisions office --as mon", statuses=(1,))
    s.desk.run("verify office")


@copies
def test_forgotten_passphrase(s):
    s.open_accounts()
    s.copy("office", "field")
    s.decide(s.laptop, "field", "mon", 0, "monday")
    said = s.laptop.say("export-log field --as mon --output a.tglog", (1,), typed="what was it\n")
    assert "merges the case’s folder" in said
    s.desk.run("merge office field --as dm")
    assert_equal(s.comments(), ["monday"])

    # If it is the only administrator's, a new case takes over the review.
    s.person(s.desk, "dm2", "Data Manager")
    s.desk.run("import successor trail")
    s.desk.run("enrol successor --as dm2 --role administrator --role data-manager --verified me")
    s.desk.run("cite successor office --as dm2")
    assert_equal(s.comments("successor", who="dm2"), ["monday"])


@copies
def test_folder_brings_its_evidence(s):
    s.copy("office", "field")
    header, row, *_ = (s.folder / "trail/audit.csv").read_text().splitlines()
    (s.folder / "more.csv").write_text(f"{header}\n{row.replace(',001,', ',009,')}\n")
    s.laptop.run("import field more.csv")
    assert "not held" not in s.desk.say("merge office field")
    assert_equal(s.desk.json("info office")["events"], 11)
    s.desk.run("verify office")


@copies
def test_drive_keeps_its_chain_wherever_it_is_mounted(s):
    def run(drive, command):
        folders = {"TRAILGLASS_DRIVE": str(s.folder.resolve() / drive), "XDG_STATE_HOME": str(s.folder / drive)}
        return s.desk.run(command, **folders)

    def decide(drive, number):
        run(drive, f"decide {drive}/case {s.ids[number]} --as dm --decision explained --comment Fine")
        return len(s.chains(f"{drive}/case"))

    def shift_marker(drive, seconds):
        (memory,) = (s.folder / drive).glob("trailglass/cases/*/*.ini")
        shift = lambda found: str(int(found[0]) + seconds * 10**9)
        memory.write_text(re.sub(r"(?<=marker=)\d+", shift, memory.read_text()))

    (s.folder / "e").mkdir()
    run("e", "import e/case trail")
    assert_equal(decide("e", 0), 1)
    (s.folder / "e").rename(s.folder / "f")
    assert_equal(decide("f", 1), 1)

    # FAT's times move with the computer's zone. Any other change means a backup.
    shift_marker("f", 19800)
    assert_equal(decide("f", 2), 1)
    shift_marker("f", 2)
    assert_equal(decide("f", 3), 2)
    run("f", "verify f/case")


tap.run("stories/copies", globals())
