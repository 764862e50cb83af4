"""The record tells the whole truth: of sign-offs, of signatures, and of lock-outs."""

import subprocess
import zipfile

import tap
from story import DAY, bare_story, clock
from tap import assert_equal

HEADER = "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"
ROWS = """\
2024-01-10 09:00:00,1,001,VS,PULSE,ITEM_VALUE_ENTERED,,60,,crc1
2024-01-11 09:00:00,1,001,VS,PULSE,ITEM_VALUE_MODIFIED,60,61,,crc1
2024-02-10 09:00:00,1,002,VS,PULSE,ITEM_VALUE_ENTERED,,70,,crc1
2024-02-11 09:00:00,1,002,VS,PULSE,ITEM_VALUE_MODIFIED,70,71,,crc1
"""
REVOKED = "not yet heard that this account was disabled or revoked"


def small_case(s):
    """Makes the case `small`, and returns its findings' ids."""
    (s.folder / "trail.csv").write_text(HEADER + ROWS)
    (s.folder / "extra.csv").write_text(HEADER + "2024-03-01 09:00:00,1,003,VS,PULSE,ITEM_VALUE_ENTERED,,80,,crc1\n")
    s.desk.run("import small trail.csv --timezone UTC")
    return [finding["id"] for finding in s.desk.list("findings small")]


def decide(computer, case, finding, who="dm", verdict="explained", comment="Seen", **options):
    command = f"decide {case} {finding} --as {who} --decision {verdict} --comment {comment}"
    return computer.say(command, **options)


def latest_sign_off(s, case="small"):
    return [row for row in s.desk.list(f"sign-offs {case}") if row["kind"] == "period"][-1]


def read_pdf(s, name):
    return " ".join(subprocess.check_output(["pdftotext", s.folder / name, "-"], text=True).split())


def seal(s):
    """The folder that the seal of `small` unpacks into."""
    s.desk.run("seal small --as dm --output sealed.zip")
    zipfile.ZipFile(s.folder / "sealed.zip").extractall(s.folder)
    return s.folder / "sealed"


@bare_story
def test_each_change_ends_a_sign_off(s):
    findings = small_case(s)
    decide(s.desk, "small", " ".join(findings))
    event = s.desk.list("events small")[0]["id"]
    (s.folder / "plan.ini").write_text("[study]\nname = Small\n")
    for change, said in [
        ("reread small --timezone Asia/Tokyo", "Time zone: Asia/Tokyo."),
        ("import small trail.csv --timezone Europe/Paris", "Files read again"),
        ("import small extra.csv", "Import of delivery-2"),
        ("withdraw small delivery-2 --reason Mistake", "Reason: Mistake. Files: extra.csv."),
        ("plan small set plan.ini", "Version 1 of the plan"),
        (f"raise small {event} --summary Odd", "Findings raised since: 1."),
        ("save-check small --name Pulses --item PULSE", "A check was saved"),
        (f"decide small {findings[0]} --decision issue --comment No", "decided again since: 1."),
    ]:
        s.desk.run("sign-off small --as dm --comment Done")
        assert_equal(latest_sign_off(s)["current"], "yes")
        s.desk.run(change + " --as dm")
        after = latest_sign_off(s)
        assert after["current"] == "no" and said in after["changes"], (change, after)
    warning = s.laptop.say("approve small --sign-off latest --as mon")
    assert "no longer current" in warning and "decided again" in warning


@bare_story
def test_what_a_sign_off_did_not_rest_on_leaves_it_current(s):
    findings = small_case(s)
    s.desk.run("review-checks small --as dm --comment Fine")
    s.desk.run("sign-off small --to 2024-01-31 --as dm --comment January")
    decide(s.desk, "small", " ".join(findings))
    s.desk.run(f"raise small {s.desk.list('events small')[-1]['id']} --summary February --as dm")
    s.desk.run("reread small --timezone Etc/GMT-1")
    assert_equal({row["current"] for row in s.desk.list("sign-offs small")}, {"no"})
    s.desk.run("reread small --timezone UTC")
    assert_equal({row["current"] for row in s.desk.list("sign-offs small")}, {"yes"})
    assert "no longer" not in s.laptop.say("approve small --sign-off latest --as mon")


@bare_story
def test_a_merged_decision_ends_a_sign_off(s):
    findings = small_case(s)
    decide(s.desk, "small", " ".join(findings))
    s.copy("small", "field")
    decide(s.laptop, "field", findings[0], "mon", "issue")
    s.desk.run("sign-off small --as dm --comment Done")
    s.laptop.run("export-log field --output visit.tglog")
    s.desk.run("merge small visit.tglog")
    assert_equal(
        latest_sign_off(s)["changes"],
        "Findings with a decision that was merged from another copy: 1.",
    )


@bare_story
def test_every_signature_of_a_revoked_key_is_flagged(s):
    finding = small_case(s)[0]
    s.desk.run("enrol small --as dm --role administrator --role data-manager --verified me")
    s.desk.run("enrol small mon.key --as dm --role data-manager --verified card")
    decide(s.desk, "small", finding)
    s.desk.run("sign-off small --as dm --comment Mine")
    s.copy("small", "lost")
    s.desk.run("account small revoke mon --as dm --reason Lost")
    for command in (f"approve lost {finding}", "approve lost --sign-off latest",
                    "review-checks lost broken-history --comment Fine", "sign-off lost --comment Hers"):
        s.laptop.run(command + " --as mon")
    s.laptop.run("export-log lost --as mon --output visit.tglog")
    s.desk.run("merge small visit.tglog --as dm")

    for entry in s.desk.list("log small --as dm"):
        assert_equal(REVOKED in entry["caution"], entry["name"] == "Site Monitor")
    assert REVOKED in s.desk.list("decisions small --list standing")[0]["caution"]
    mine, hers, check = s.desk.list("sign-offs small")
    assert not mine["caution"] and REVOKED in mine["approval_caution"]
    assert REVOKED in hers["caution"] and REVOKED in check["caution"]
    assert_equal(s.desk.say("verify small").count(REVOKED), 5)
    assert REVOKED in (seal(s) / "data/decisions.txt").read_text().split("== Decisions ==")[0]
    assert REVOKED in read_pdf(s, "sealed/data/review.pdf")


@bare_story
def test_a_wrong_clock_is_flagged_and_a_right_one_is_not(s):
    first, second = small_case(s)[:2]
    assert "clock" not in decide(s.desk, "small", first)
    assert "clock" in s.laptop.say(f"approve small {first} --as mon", **clock(-2000 * DAY))
    decide(s.laptop, "small", second, "mon", **clock(365 * DAY))
    s.desk.run(f"approve small {second} --as dm")
    cautions = {(row["finding"], row["step"]): row["caution"] for row in s.desk.list("decisions small")}
    assert cautions[first, "approved"].startswith("Dated before an entry of")
    assert cautions[second, "decided"].startswith("Dated in the future")
    assert_equal(cautions[second, "approved"], "")
    assert "Dated before an entry" in s.desk.say("verify small")


def fail_five_times(s, skew):
    for _ in range(5):
        s.desk.run("log small --as dm", statuses=(1,), typed="mistyped\n", **clock(skew))


def is_locked_out(s, skew):
    return "locked out" in s.desk.say("log small --as dm", statuses=(0, 1), **clock(skew))


@bare_story
def test_a_fast_clock_does_not_lengthen_a_lock_out(s):
    small_case(s)
    fail_five_times(s, 365 * DAY)
    assert is_locked_out(s, 365 * DAY) and is_locked_out(s, 0)
    assert not is_locked_out(s, 16 * 60)


@bare_story
def test_a_slow_clock_does_not_shorten_a_lock_out(s):
    small_case(s)
    fail_five_times(s, -365 * DAY)
    assert is_locked_out(s, -365 * DAY) and is_locked_out(s, 0)
    assert not is_locked_out(s, 16 * 60)


@bare_story
def test_setting_the_clock_back_is_no_way_round_a_lock_out(s):
    small_case(s)
    fail_five_times(s, 0)
    assert is_locked_out(s, -DAY) and is_locked_out(s, 0) and is_locked_out(s, -DAY + 600)
    assert not is_locked_out(s, -DAY + 20 * 60)


def change_the_record(s):
    """Leaves a reread, a withdrawal and a superseded decision in `small`."""
    finding = small_case(s)[0]
    decide(s.desk, "small", finding, comment="Hasty")
    decide(s.desk, "small", finding, comment="Considered")
    s.desk.run("reread small --timezone Asia/Tokyo")
    s.desk.run("import small extra.csv")
    s.desk.run("withdraw small delivery-2 --reason Zebra --as dm")
    return s.desk.run("verify small").split("key ")[1][:16]


def assert_tells_the_record(text, fingerprint):
    for words in ("Hasty", "Asia/Tokyo", "Withdrawal of delivery-2", "Zebra", "extra.csv", fingerprint):
        assert words in text, words


@bare_story
def test_the_report_and_the_seal_tell_what_was_taken_back(s):
    fingerprint = change_the_record(s)
    assert_tells_the_record((seal(s) / "data/decisions.txt").read_text(), fingerprint)
    assert_tells_the_record(read_pdf(s, "sealed/data/review.pdf"), fingerprint)


def assert_script_finds(sealed, file, change, words):
    path = sealed / file
    before = path.read_bytes() if path.exists() else None
    path.write_bytes(change(before))
    result = subprocess.run(["sh", sealed / "check.sh"], capture_output=True, text=True)
    assert result.returncode == 1 and words in result.stdout, (file, result)
    path.unlink() if before is None else path.write_bytes(before)


@bare_story
def test_the_script_checks_an_unpacked_seal(s):
    fingerprint = change_the_record(s)
    sealed = seal(s)
    said = subprocess.check_output(["sh", "check.sh"], cwd=sealed, text=True)
    assert "Every signature holds" in said and f"Key {fingerprint}" in said

    chain = next(sealed.glob("data/log/*")).relative_to(sealed)
    for file, change, words in [
        ("data/review.pdf", lambda old: old + b" ", "data/review.pdf was changed"),
        (chain, lambda old: old.replace(b"Hasty", b"Tasty"), ".log was changed"),
        ("data/more.txt", lambda old: b"", "data/more.txt was added"),
        ("manifest-sha256.txt", lambda old: old[old.index(b"\n") + 1 :], "sha256.txt was changed"),
        ("tagmanifest-sha256.txt", lambda old: old + b"\n", "signature is wrong"),
        ("tagmanifest-sha256.txt.minisig", lambda old: old.replace(b"Data", b"Beta"), "name or time"),
    ]:
        assert_script_finds(sealed, file, change, words)


tap.run("record", globals())
