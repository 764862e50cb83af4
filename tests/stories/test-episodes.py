"""An episode is decided once, comes back with only its new part, and shows each reader their own."""

from datetime import date, timedelta

import tap
from story import bare_story

HEADER = "timestamp,site,subject,form,item,type,old_value,new_value,reason,user,role\n"
SIGN = "--as dm --decision explained --comment Seen"


def write_changes(s, name, site, days):
    """One user changes one field a day, with no reason."""
    lines = [HEADER]
    for day in days:
        field = f"{site},{site}-{day},VS,HR"
        lines.append(f"2024-01-{day:02}T09:00Z,{field},ITEM_VALUE_ENTERED,,70,,crc{site},CRC\n")
        lines.append(f"2024-01-{day:02}T{10 + len(site)}:00Z,{field},ITEM_VALUE_MODIFIED,70,71,,roamer,CRC\n")
    (s.folder / name).write_text("".join(lines))


def only_episode(s, options=""):
    [episode] = s.desk.list(f"findings case --episodes {options}")
    return episode


@bare_story
def test_a_habit_grows(s):
    write_changes(s, "first.csv", "A", range(1, 13))
    write_changes(s, "second.csv", "A", range(13, 16))
    s.desk.run("import case first.csv")
    habit = only_episode(s)
    findings = s.desk.list(f"findings case --episode {habit['episode']}")
    tap.assert_equal((habit["kind"], habit["findings"], habit["user"]), ("habit", "12", "roamer"))
    tap.assert_equal([f["episode"] for f in findings], [habit["episode"]] * 12)

    # What was decided by itself keeps its decision.
    s.desk.run(f"decide case {findings[0]['id']} --as dm --decision issue --comment Altered")
    s.desk.run(f"decide case {habit['episode']} {findings[1]['id']} {SIGN}")
    decisions = s.desk.list("decisions case")
    tap.assert_equal((len(decisions), len({d["entry"] for d in decisions})), (12, 2))
    tap.assert_equal([only_episode(s)[name] for name in ("status", "decision")], ["decided", "issue"])
    assert "--reason" in s.desk.say(f"decide case {habit['episode']} {SIGN}", statuses=(1,))
    assert "no episode" in s.desk.say(f"decide case e1{'0' * 16} {SIGN}", statuses=(1,))
    s.desk.run(f"action case {habit['episode']} --as dm --owner Site --comment Agreed")
    tap.assert_equal([d["owner"] for d in s.desk.list("decisions case --list open-actions")], ["Site"])

    s.desk.run("import case second.csv")
    grown = only_episode(s, "--status waiting")
    tap.assert_equal(
        [grown[name] for name in ("episode", "findings", "waiting", "new")], [habit["episode"], "15", "3", "3"]
    )
    assert grown["story"].startswith("It has grown by 3 findings since it was decided. On 15 of 15 ")
    s.desk.run(f"decide case {habit['episode']} {SIGN}")
    tap.assert_equal(len(s.desk.list("decisions case --list standing")), 15)
    tap.assert_equal([s.desk.json("info case")[name] for name in ("episodes", "episodes_waiting")], [1, 0])

    s.desk.run(f"decide case {habit['episode']} {SIGN} --reason Reconsidered")
    tap.assert_equal(only_episode(s)["decision"], "explained")
    s.desk.run("verify case")


@bare_story
def test_lapsed_findings_keep_apart(s):
    write_changes(s, "first.csv", "A", range(1, 13))
    s.desk.run("import case first.csv")
    before = only_episode(s)
    s.desk.run(f"decide case {before['episode']} {SIGN}")
    (s.folder / "plan.ini").write_text("[missing-reason]\noff = Reasons are kept on paper\n")
    s.desk.run("import case plan.ini")
    after = only_episode(s)
    tap.assert_equal((after["status"], after["kind"], after["findings"]), ("lapsed", "habit", "12"))
    tap.assert_equal(s.desk.json("info case")["episodes"], 0)


@bare_story
def test_a_reader_of_one_site(s):
    write_changes(s, "a.csv", "A", range(1, 12))
    write_changes(s, "b.csv", "Hidden", range(1, 20))
    s.desk.run("import case a.csv b.csv")
    s.desk.run("enrol case --as dm --role administrator --role data-manager --verified me")
    s.desk.run("enrol case mon.key --as dm --role monitor --site A --verified card")
    assert "Sites: Hidden (19), A (11)." in only_episode(s, "--as dm")["story"]
    [seen] = s.laptop.list("findings case --episodes --as mon")
    tap.assert_equal(seen["story"], "On 11 of 11 changed fields (100%), all in January 2024. Item: HR.")
    s.laptop.run(f"decide case {seen['episode']} --as mon --decision explained --comment Seen")
    tap.assert_equal(only_episode(s, "--as dm")["waiting"], "19")


@bare_story
def test_whose_habit_late_entry_is(s):
    """Each has 30 visits unless stated, and enters so many of them late."""
    staff = [("A", "slow", 30, 25), ("A", "prompt", 30, 1), ("B", "main", 30, 28), ("B", "deputy", 4, 4), ("C", "alone", 30, 12)]
    lines = ["timestamp,site,subject,visit,form,item,type,new_value,user,role\n"]
    for site, user, n_visits, n_late in staff:
        for visit in range(n_visits):
            day = date(2024, 1, 1) + timedelta(days=3 * visit)
            entered = day + timedelta(days=30 if visit < n_late else 1)
            lines.append(f"{entered}T10:00Z,{site},{user}-{visit},V1,SV,DATE,ITEM_VALUE_ENTERED,{day},{user},CRC\n")
    (s.folder / "audit.csv").write_text("".join(lines))
    (s.folder / "plan.ini").write_text("[items]\nvisit_date = SV.DATE\n")
    s.desk.run("import case audit.csv plan.ini")
    tap.assert_equal(
        {row["title"]: row["findings"] for row in s.desk.list("findings case --episodes --check late-entry")},
        {"Late entry · slow": "25", "Late entry · Subject prompt-0": "1", "Late entry · Site B": "32", "Late entry · alone": "12"},
    )


tap.run("stories/episodes", globals())
