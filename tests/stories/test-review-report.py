"""The review report sums up any case on its first page, and loses no finding after it."""

import random
import re
import subprocess

import tap
from story import bare_story, story

HEADER = "timestamp,site,subject,form,item,type,old_value,new_value,reason,user\n"
PARTS = "What was found", "What was done about it", "What could not be checked"


def read(s, options, computer=None):
    (computer or s.desk).run(f"report {options} --output out.pdf")
    text = subprocess.check_output(["pdftotext", "-layout", s.folder / "out.pdf", "-"], text=True)
    return [" ".join(page.split()) for page in text.split("\f")]


def read_review(s, case, options="", computer=None):
    """Returns the first page, which must hold the whole summary and nothing else, and the rest."""
    first, *rest = read(s, f"{case} review {options}", computer)
    assert re.search(".*".join(PARTS), first), first
    assert "About this report" not in first and "Audit Trail Review Trailglass" in rest[0]
    assert re.search(r"Trailglass \S+ About this report", rest[0]), rest[0]
    assert "fraud" not in " ".join([first, *rest]).lower()
    return first, " ".join(rest)


def assert_says(text, *phrases):
    for phrase in phrases:
        assert phrase in text, f"{phrase!r} is not in {text!r}"


def import_rows(s, rows):
    (s.folder / "trail.csv").write_text(HEADER + "".join(row + "\n" for row in rows))
    s.desk.run("import case trail.csv")


def change(site, subject, day=2):
    """With no reason, which is one finding."""
    field = f"{site},{subject},VS,PULSE"
    return [f"2024-03-01T09:00:00Z,{field},ITEM_VALUE_ENTERED,,60,,crc{site}",
            f"2024-03-{day:02}T09:00:00Z,{field},ITEM_VALUE_MODIFIED,60,70,,crc{site}"]


@story
def test_the_sample(s):
    findings = s.desk.list("findings office")
    n_episodes = len({finding["episode"] for finding in findings})
    first, rest = read_review(s, "office", "--paper letter")
    assert_says(first, "3 of the 10 sites need a close look: 204 Kraków, ", f"{n_episodes} episodes wait for a decision",
                f"there are {len(findings)} findings", "No episode has been decided yet.", "1 204 Kraków Red",
                "diary entries begin within three minutes", "Blinded items are masked", "History rewritten.", "Change after lock")
    assert_says(rest, "Diaries back to back · Site 210 Leeds", "Innocent explanations Subjects who live together",
                *(finding["id"] for finding in findings))
    assert rest.rindex("Episodes and decisions") < rest.rindex("Appendix A. Coverage") < rest.index("SHA-256")

    kinds = [int(row["count"]) for row in s.desk.list("fitness office") if row["topic"] == "kind"]
    assert_says(rest, f"All events {sum(kinds):,}")

    site = " ".join(read(s, "office site --site 210"))
    assert_says(site, "Diaries back to back · Site 210 Leeds", "Innocent explanations Subjects who live together")


@story
def test_a_reader_of_one_site(s):
    s.desk.run("enrol office --as dm --role administrator --role data-manager --verified me")
    s.desk.run("enrol office mon.key --as dm --role monitor --site 210 --verified card")
    first, rest = read_review(s, "office", "--as mon", s.laptop)
    assert_says(first, "The site 210 Leeds needs a close look.", "is not shown to this reader")
    assert_says(rest, "unlike its peers", "Innocent explanations")
    assert not re.search("Kraków|Tampa|% elsewhere", first + rest)


@bare_story
def test_what_was_done(s):
    import_rows(s, [row for subject in range(12) for row in change(1, f"1-{subject}", 2 + subject)] + change(2, "2-1"))
    ids = {site: [f["id"] for f in s.desk.list(f"findings case --site {site}")] for site in "12"}
    first, _ = read_review(s, "case")
    assert_says(first, "found 2 episodes, each one act or one habit: 2 of medium severity.", "there are 13 findings")

    s.desk.run(f"decide case {ids['1'][0]} --as dm --decision explained --comment Typo")
    s.desk.run(f"decide case {ids['2'][0]} --as dm --decision no-issue --comment Fine")
    first, rest = read_review(s, "case")
    assert_says(first, "1 episode has been decided: 1 found to be no issue.", "1 is decided in part")
    assert_says(rest, "11 findings – Open", "1 finding – Explained")

    s.desk.run(f"decide case {' '.join(ids['1'][1:])} --as dm --decision issue --comment Habit --owner dm --due 2020-01-31")
    s.desk.run("sign-off case --as dm --comment Seen")
    first, rest = read_review(s, "case")
    assert_says(first, "The review confirmed 1 issue.", "Everything that was found has been decided.",
                "There are overdue actions.", "Decisions were signed by Data Manager", "Actions are open on 1 episode.",
                "The review was signed off (The whole trail): ")
    assert "no longer current" not in first
    tap.assert_equal(rest.count("overdue"), 1)
    assert_says(rest, "Episodes: 2, of which 0 undecided.", "Decided 11 findings as “Issue”.", *ids["1"], *ids["2"])

    (s.folder / "more.csv").write_text(HEADER + "\n".join(change(2, "2-2")) + "\n")
    s.desk.run("import case more.csv")
    assert_says(read_review(s, "case")[0], "that sign-off is no longer current")


@bare_story
def test_nothing_found_is_not_all_clear(s):
    import_rows(s, change(1, "1-1")[:1])
    first, rest = read_review(s, "case")
    assert_says(first, "covers 1 event on 1 subject at 1 site, recorded on 2024-03-01.", "could be made found nothing",
                "this is a partial review", "There is nothing to decide.", "No one has signed this review off.")
    n_unmade = sum(check["status"] == "not-assessable" for check in s.desk.list("checks case"))
    assert_says(first, f"{n_unmade} of the ")
    tap.assert_equal(rest.count("Patterns need five sites"), 1)
    assert_says(read_review(s, "case", "--user nobody")[0], "No event is in this scope.")


@bare_story
def test_snapshot_data_only(s):
    draw = random.Random(1)
    rows = [f"{site}-{n},{site},SYSBP,{visit},V{visit},{draw.randint(9, 17) * 10 if site == 3 else draw.randint(90, 170)}"
            for site in range(1, 11) for n in range(6) for visit in range(5)]
    (s.folder / "advs.csv").write_text("USUBJID,SITEID,PARAMCD,AVISITN,AVISIT,AVAL\n" + "\n".join(rows) + "\n")
    s.desk.run("import case advs.csv")
    first, rest = read_review(s, "case")
    assert_says(first, "holds no audit trail", "60 subjects at 10 sites", "1 of the 10 sites needs a close look",
                "ends in 0 or 5 in 30 of 30 values")
    assert_says(rest, "Rounding · Site 3")


@bare_story
def test_many_sites_with_long_names(s):
    import_rows(s, [row for site in range(200) for row in change(site, f"{site}-1")])
    names = "".join(f"{site},{'University Hospital of a Long Name ' * 6}{site}\n" for site in range(200))
    (s.folder / "sites.csv").write_text("site,name,timezone\n" + names.replace("\n", ",UTC\n"))
    s.desk.run("import case sites.csv")
    assert_says(read_review(s, "case", "--paper letter")[0], "at 200 sites", "190 more sites.")


@bare_story
def test_a_question_that_ends_with_a_colon(s):
    import_rows(s, [row.replace("PULSE", "Pulse:") for row in change(1, "1-1")])
    assert_says(read_review(s, "case")[0], "VS › Pulse: changed from")


tap.run("stories/review-report", globals())
