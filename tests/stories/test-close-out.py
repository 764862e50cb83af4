"""From a full queue to a seal, and what later work does to each step."""

import subprocess
import zipfile

import tap
from story import bare_story
from tap import assert_equal

HEADER = "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"
ROWS = """\
2024-01-10 09:00:00,1,001,VS,PULSE,ITEM_VALUE_ENTERED,,60,,crc1
2024-01-11 09:00:00,1,001,VS,PULSE,ITEM_VALUE_MODIFIED,60,61,,crc1
2024-06-10 09:00:00,2,002,VS,PULSE,ITEM_VALUE_ENTERED,,70,,crc2
2024-06-11 09:00:00,2,002,VS,PULSE,ITEM_VALUE_MODIFIED,70,71,,crc2
"""


def small_case(s):
    """Returns the ids of January's finding and of June's."""
    (s.folder / "trail.csv").write_text(HEADER + ROWS)
    (s.folder / "extra.csv").write_text(HEADER + "2024-07-01 09:00:00,1,003,VS,PULSE,ITEM_VALUE_ENTERED,,80,,crc1\n")
    s.desk.run("import small trail.csv --timezone UTC")
    return [row["id"] for row in sorted(s.desk.list("findings small"), key=lambda row: row["subject"])]


def assert_steps(s, states, next_step, options=""):
    rows = s.desk.list(f"sign-offs small --list close-out {options}")
    assert_equal(" ".join(row["state"] for row in rows), states)
    assert_equal([row["step"] for row in rows if row["next"] == "yes"], [next_step] if next_step else [])
    return {row["step"]: row for row in rows}


def preview(s, kind, options=""):
    return [row for row in s.desk.list(f"sign-offs small --list preview {options}") if row["kind"] == kind]


@bare_story
def test_checks_that_are_off_are_counted_apart(s):
    (s.folder / "trail.csv").write_text(HEADER + ROWS)
    (s.folder / "plan.ini").write_text("[late-change]\noff = Not wanted\n")
    s.desk.run("import small trail.csv plan.ini --timezone UTC")
    unable = sum(row["status"] == "not-assessable" for row in s.desk.list("checks small"))
    summary = assert_steps(s, "to-do done to-do to-do to-do", "queue")["queue"]["summary"]
    assert summary.endswith(f" {unable} checks could not run. 1 check is off."), summary


@bare_story
def test_each_step_leads_to_the_next(s):
    january, june = small_case(s)
    assert_steps(s, "to-do done to-do to-do to-do", "queue")
    assert_equal(preview(s, "undecided", "--from 2025-01-01"), [])
    assert_equal(len(preview(s, "undecided", "--to 2024-01-31")), 1)
    unrun = [row["check"] for row in s.desk.list("checks small") if row["status"] in ("off", "not-assessable")]
    assert_equal([row["id"] for row in preview(s, "check-not-run")], unrun)

    said = s.desk.say(f"decide small {january} {june} --as dm --decision follow-up --comment Ask --due 2020-01-31")
    assert "2020-01-31, has already passed" in said
    assert_steps(s, "done overdue to-do to-do to-do", "actions")
    assert_equal([row["detail"] for row in preview(s, "open-action")], ["Follow up · 2 findings · Overdue since 2020-01-31"])

    s.desk.run("report small review --output early.pdf")
    s.desk.run("sign-off small --as dm --comment Done")
    steps = assert_steps(s, "done overdue done outdated to-do", "report")
    assert_equal(steps["report"]["changes"], "Sign-offs since: 1.")
    s.desk.run("report small review --site 1 --output part.pdf")
    assert_steps(s, "done overdue done outdated to-do", "report")
    s.desk.run("report small review --output review.pdf")
    s.desk.run("seal small --as dm --output seal.zip")
    assert_steps(s, "done overdue done done done", "actions")

    s.desk.run(f"action small {january} {june} --as dm --comment Answered --close")
    steps = assert_steps(s, "done done done outdated outdated", "report")
    assert_equal(steps["seal"]["changes"], "Actions updated, closed or reopened since: 1.")
    s.desk.run("import small extra.csv --timezone UTC")
    assert_steps(s, "done done outdated outdated outdated", "sign-off")
    changes = [row["title"] for row in preview(s, "change")]
    assert "extra.csv" in changes[0] and changes[1:] == ["Actions updated, closed or reopened since: 1."], changes


@bare_story
def test_reader_of_one_site(s):
    small_case(s)
    s.person(s.desk, "near", "Near Monitor")
    s.desk.run("enrol small --as dm --role administrator --role data-manager --verified me")
    s.desk.run("enrol small near.key --as dm --role monitor --site 1 --verified card")
    s.desk.run("report small review --as near --output theirs.pdf")
    steps = assert_steps(s, "to-do done not-shown not-shown not-shown", "queue", "--as near")
    assert steps["queue"]["summary"].startswith("1 episode waits for a decision."), steps
    assert_steps(s, "to-do done to-do to-do to-do", "queue", "--as dm")


@bare_story
def test_comment_of_several_lines(s):
    january, _ = small_case(s)
    comment = "First line\nSignature: second line"
    s.desk.run(f"decide small {january} --as dm --decision explained --comment '{comment}'")
    s.desk.run("seal small --as dm --output seal.zip")
    s.desk.run("report small review --output review.pdf")
    assert_equal(s.desk.list("decisions small")[0]["comment"], comment)
    log = s.desk.list("log small")
    told = next(row["description"] for row in log if row["type"] == "decision")
    assert told.startswith("Decided “") and told.endswith(f"” as “Explained”. Comment: {comment}."), told
    assert not [row for row in log if "{" in row["description"] or row["description"].startswith(row["type"])]
    assert "First line\nSignature: second line" in subprocess.check_output(["pdftotext", "-raw", s.folder / "review.pdf", "-"], text=True)
    assert "Explained: First line\n    | Signature: second line\n" in zipfile.ZipFile(s.folder / "seal.zip").read("seal/data/decisions.txt").decode()


tap.run("close-out", globals())
