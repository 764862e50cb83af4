"""What copies did apart is combined, or else listed with a way to resolve it."""

import tap
from copies import copies
from tap import assert_equal

CLOSING = "--close --root-cause Worksheet --effectiveness Checked"


def part(s):
    """`adm` on the laptop is an administrator and data manager too, with a copy in `field`."""
    s.person(s.laptop, "adm", "Second Administrator")
    s.open_accounts()
    s.desk.run("enrol office adm.key --as dm --role administrator --role data-manager --verified card")
    s.copy("office", "field")


def exchange(s, *listings):
    """Merges both ways, asserts that the copies agree, and returns what the office was told."""
    s.desk.run("export-log office --as dm --output office.tglog")
    said = s.desk.say("merge office field --as dm")
    s.laptop.run("merge field office.tglog --as adm")
    for listing in ("conflicts {}", *listings):
        assert_equal(s.laptop.list(listing.format("field")), s.desk.list(listing.format("office")))
    return said


def standing(s, *columns, list="standing"):
    rows = s.desk.list(f"decisions office --as dm --list {list}")
    return sorted(tuple(row[column] for column in columns) for row in rows)


def act(s, computer, case, who, number, options):
    computer.run(f"action {case} {s.ids[number]} --as {who} --comment step {options}")


def accounts(s):
    return {row["id"]: row for row in s.desk.list("accounts office")}


@copies
def test_issues_that_differ_in_their_actions(s):
    part(s)
    s.decide(s.laptop, "field", "adm", 0, "a", "--decision issue --corrective Restore --due 2020-01-31")
    s.decide(s.desk, "office", "dm", 0, "b", "--decision issue --corrective Notify --due 2099-01-31")
    assert "conflict" in exchange(s, "decisions {}")
    assert_equal(s.conflicts(), [("decision", s.ids[0], "open")])
    assert_equal(standing(s, "corrective", list="overdue"), [("Restore",)])
    assert_equal(standing(s, "corrective", list="conflicts"), [("Notify",), ("Restore",)])

    s.decide(s.desk, "office", "dm", 0, "both", "--decision issue")
    [(corrective, due, state)] = standing(s, "corrective", "due", "state")
    assert_equal((sorted(corrective.split("; ")), due, state), (["Notify", "Restore"], "2020-01-31", "overdue"))
    assert_equal(s.conflicts(), [])


@copies
def test_issues_that_do_not_touch(s):
    part(s)
    s.decide(s.laptop, "field", "adm", 0, "a", "--decision issue --corrective Restore --due 2020-01-31")
    s.decide(s.desk, "office", "dm", 0, "b", "--decision issue --owner Site")
    exchange(s, "decisions {}")
    assert_equal(standing(s, "corrective", "owner", list="overdue"), [("Restore", "Site")])
    act(s, s.desk, "office", "dm", 0, f"--due 2021-01-31 {CLOSING}")
    assert_equal(standing(s, "state"), [("closed",), ("closed",)])
    assert_equal(s.conflicts(), [])


@copies
def test_concurrent_steps(s):
    for number in range(4):
        s.decide(s.desk, "office", "dm", number, "a", "--decision issue --corrective Restore")
    part(s)
    act(s, s.laptop, "field", "adm", 0, "--owner Site")
    act(s, s.desk, "office", "dm", 0, "--due 2099-01-31")
    act(s, s.laptop, "field", "adm", 1, "--due 2020-01-31")
    act(s, s.desk, "office", "dm", 1, "--due 2099-01-31")
    act(s, s.laptop, "field", "adm", 2, "--preventive Retrain")
    act(s, s.desk, "office", "dm", 2, CLOSING)
    s.decide(s.desk, "office", "dm", 3, "reworded", "--decision issue")
    act(s, s.laptop, "field", "adm", 3, "--corrective Replace")
    assert "New steps on decisions: 4." in exchange(s, "decisions {}")
    assert_equal(
        standing(s, "finding", "state", "owner", "due", "corrective", list="open-actions"),
        [
            (s.ids[0], "open", "Site", "2099-01-31", "Restore"),
            (s.ids[1], "conflict", "", "2020-01-31", "Restore"),
            (s.ids[2], "conflict", "", "", "Restore"),
            (s.ids[3], "open", "", "", "Replace"),
        ],
    )


@copies
def test_actions_on_what_was_explained_meanwhile(s):
    s.decide(s.desk, "office", "dm", 0, "a", "--decision follow-up")
    part(s)
    act(s, s.laptop, "field", "adm", 0, "--corrective Restore")
    s.decide(s.desk, "office", "dm", 0, "fine")
    exchange(s, "decisions {}")
    assert_equal(s.conflicts(), [("decision", s.ids[0], "open")])
    s.decide(s.desk, "office", "dm", 0, "still")
    assert_equal(s.conflicts(), [])


def replacing(*pairs):
    def edit(text):
        for old, new in pairs:
            assert old in text, text
            text = text.replace(old, new)
        return text

    return edit


def settings(s):
    return {row["key"]: row["value"] for row in s.desk.list("plan office show")}


@copies
def test_plan_edits_are_combined(s):
    part(s)
    s.edit_plan(s.desk, "office", "dm", replacing(("VS.PULSE", "VS.PULSE;AE.*"), ("WK4 = 42;4\n", "")))
    s.edit_plan(s.laptop, "field", "adm", replacing(("VS.PULSE", "DM.*"), ("70;4", "70;10")))
    said = exchange(s, "plan {} show")
    assert "[schedule] WK8" in said and "70;10" in said, said
    plan = settings(s)
    assert_equal((sorted(plan["critical"].split(";")), plan["WK8"]), (["AE.*", "DM.*"], "70;10"))
    assert "WK4" not in plan
    assert_equal(s.desk.list("plan office history")[-1]["origin"], "merged")
    assert_equal(s.conflicts(), [])
    s.desk.run("verify office")

    # Both go on from the merged plan, which no entry holds.
    s.edit_plan(s.desk, "office", "dm", replacing(("70;10", "70;12")))
    s.edit_plan(s.laptop, "field", "adm", replacing(("AE.*", "CM.*")))
    exchange(s, "plan {} show")
    plan = settings(s)
    assert_equal((sorted(plan["critical"].split(";")), plan["WK8"]), (["CM.*", "DM.*"], "70;12"))
    assert_equal(s.conflicts(), [])


@copies
def test_plan_edits_conflict(s):
    part(s)
    s.edit_plan(s.desk, "office", "dm", replacing(("70;4", "70;5"), ("42;4", "42;1")))
    s.edit_plan(s.laptop, "field", "adm", replacing(("70;4", "70;6")))
    said = exchange(s, "plan {} show")
    assert "70;5" in said and "70;6" in said and "plan CASE set" in said, said
    assert_equal(s.conflicts(), [("plan", "[schedule] WK8", "open")])
    assert "Applied as version 4." in s.edit_plan(s.desk, "office", "dm", replacing())
    assert_equal((s.conflicts(), settings(s)["WK4"]), ([], "42;1"))


@copies
def test_revocation_outranks_what_the_lost_key_did(s):
    part(s)
    s.desk.run("account office revoke adm --as dm --reason lost")
    s.laptop.run("account field disable dm --as adm --reason left")
    assert "no administrator" in s.desk.say("merge office field --as dm")
    assert_equal([accounts(s)[id]["state"] for id in ("dm", "adm")], ["active", "revoked"])
    assert_equal(s.conflicts(), [("account", "dm", "open")])

    # It does not come back when there is another administrator.
    s.desk.run("account office change mon --as dm --role administrator --reason deputy")
    assert_equal(accounts(s)["dm"]["state"], "active")
    s.desk.run("account office enable dm --as dm --reason stays")
    assert_equal(s.conflicts(), [])
    s.desk.run("verify office")


@copies
def test_administrators_revoke_each_other(s):
    s.person(s.laptop, "old", "Former Administrator")
    s.desk.run("enrol office --as dm --role administrator --role data-manager --verified me")
    s.desk.run("enrol office old.key --as dm --role administrator --verified card")
    s.desk.run("account office revoke old --as dm --reason lost")
    s.person(s.laptop, "adm", "Second Administrator")
    s.desk.run("enrol office adm.key --as dm --role administrator --verified card")
    s.copy("office", "field")
    s.laptop.run("account field disable dm --as adm --reason left")
    s.laptop.run("account field revoke dm --as adm --reason left")
    s.desk.run("account office revoke adm --as dm --reason lost")
    s.desk.run("merge office field --as dm")
    assert_equal([accounts(s)[id]["state"] for id in ("dm", "adm", "old")], ["active", "active", "revoked"])
    s.desk.run("account office revoke adm --as dm --reason confirmed")
    assert_equal([accounts(s)[id]["state"] for id in ("dm", "adm")], ["active", "revoked"])


@copies
def test_administrators_both_step_down(s):
    part(s)
    s.desk.run("account office change dm --as dm --role data-manager --reason enough")
    s.laptop.run("account field change adm --as adm --role data-manager --reason enough")
    exchange(s, "accounts {}")
    assert all("administrator" in accounts(s)[id]["roles"] for id in ("dm", "adm"))
    assert_equal(sorted(s.conflicts()), [("account", "adm", "open"), ("account", "dm", "open")])


@copies
def test_account_changes_are_combined(s):
    part(s)
    s.desk.run("account office change mon --as dm --role monitor --site 101 --reason moved")
    s.desk.run("policy office idle-minutes=5 --as dm")
    s.laptop.run("account field change mon --as adm --role inspector --reason promoted")
    s.laptop.run("policy field lockout-minutes=30 --as adm")
    said = exchange(s, "accounts {}", "policy {}")
    assert "Inspector · Site 101" in said and "lockout-minutes" in said, said
    assert_equal(s.conflicts(), [])


@copies
def test_account_changes_conflict(s):
    part(s)
    s.desk.run("account office change mon --as dm --role investigator --reason a")
    s.desk.run("policy office idle-minutes=5 --as dm")
    s.laptop.run("account field change mon --as adm --role inspector --reason b")
    s.laptop.run("policy field idle-minutes=6 --as adm")
    exchange(s, "accounts {}", "policy {}")
    assert_equal(sorted(s.conflicts()), [("account", "mon", "open"), ("policy", "idle-minutes", "open")])
    held = {row["rule"]: row["value"] for row in s.desk.list("policy office")}["idle-minutes"]
    s.desk.run(f"policy office idle-minutes={held} --as dm")
    s.desk.run("account office change mon --as dm --role monitor --reason settled")
    assert_equal(s.conflicts(), [])


@copies
def test_disabling_outranks_enabling(s):
    part(s)
    s.desk.run("account office disable mon --as dm --reason left")
    s.laptop.run("account field enable mon --as adm --reason lock-out")
    exchange(s, "accounts {}")
    assert_equal(accounts(s)["mon"]["state"], "disabled")


@copies
def test_only_an_administrator_lets_another_first_one_in(s):
    s.copy("office", "field")
    s.person(s.laptop, "eve", "Other Owner")
    s.laptop.run("enrol field --as eve --role administrator --verified me")
    s.open_accounts()
    assert "first administrator" in s.laptop.say("merge office field --as mon", statuses=(1,))
    assert "“eve” is now: Administrator" in s.desk.say("merge office field --as dm")


tap.run("stories/merges", globals())
