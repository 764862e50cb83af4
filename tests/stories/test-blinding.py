"""Blinding outlasts every mishap, and a blinded monitor can still do her work."""

import hashlib
import re

import tap
from story import bare_story, story

MASK = "[blinded]"
BLINDING = "blinded = LB.IGE\n\n[blinding]\nroles = Monitor\n"
OUTLASTS = "Still blinded, though the plan in force does not say so"


def write(s, name, text):
    (s.folder / name).parent.mkdir(exist_ok=True)
    (s.folder / name).write_text(text)


def write_plan(s, name, old=BLINDING, new=""):
    text = (s.folder / "lumen/plan.ini").read_text()
    assert old in text
    write(s, name, text.replace(old, new))


def sees(s, item="IGE", case="office"):
    return s.laptop.list(f"events {case} --as mon --item {item} --limit 1")[0]["new_value"] != MASK


def sees_treatment(s):
    return "Placebo" in s.laptop.run("dataset office randomization --as mon")


def blinded_accounts(s):
    return [row["id"] for row in s.desk.list("accounts office") if row["blinded"] == "yes"]


def evidence(s, case, name):
    return s.folder / case / "evidence" / hashlib.sha256((s.folder / name).read_bytes()).hexdigest()


def decided(computer, who, case="office"):
    rows = computer.list(f"decisions {case} --as {who}")
    return {row["finding"]: row for row in rows if row["step"] == "decided" and row["state"] != "superseded"}


@story
def test_withdrawal_and_later_edits_keep_it(s):
    s.open_accounts()
    write(s, "second/letter.txt", "Replaces the first delivery.")
    s.desk.run("import office second lumen/lab-audit.xpt lumen/randomization.csv --as dm")
    s.desk.run("withdraw office delivery-1 --reason Replaced --as dm")
    assert not sees(s) and not sees_treatment(s)
    assert f"{OUTLASTS}: “LB.IGE”, the treatment, the role Monitor." in s.desk.say("info office")

    write(s, "edit.ini", "[late-change]\ndays = 60\n")
    s.desk.run("plan office set edit.ini --as dm")
    (s.folder / "office/index.db").unlink()
    evidence(s, "office", "lumen/plan.ini").unlink()
    assert not sees(s) and not sees_treatment(s)
    tap.assert_equal(blinded_accounts(s), ["mon"])


@story
def test_only_a_signature_ends_it(s):
    write_plan(s, "open.ini")
    assert OUTLASTS in s.desk.say("plan office set open.ini")
    s.open_accounts()
    assert not sees(s)

    said = s.desk.say("plan office set open.ini --as dm")
    assert "ends the blinding of “LB.IGE”, the treatment, the role Monitor" in said
    assert "every reader sees it in “dispensing”" in said
    assert sees(s) and sees_treatment(s)
    tap.assert_equal(blinded_accounts(s), [])


@story
def test_a_later_plan_or_a_slip_keeps_it(s):
    s.open_accounts()
    write_plan(s, "slip.ini", "LB.IGE", "LB.IEG")
    assert "may be mistyped" in s.desk.say("plan office set slip.ini --as dm")
    write_plan(s, "second/plan.ini", new="[blinding]\nopen_label = yes\n")
    assert OUTLASTS in s.desk.say("import office second --as dm")
    assert not sees(s) and not sees_treatment(s)

    s.desk.run("plan office set second/plan.ini --as dm")
    assert not sees(s) and sees_treatment(s)


@story
def test_a_signature_lifts_only_what_it_had_seen(s):
    s.open_accounts()
    s.copy("office", "field")
    write_plan(s, "more.ini", "LB.IGE", "LB.IGE;RE.FEV1")
    write_plan(s, "open.ini")
    s.desk.run("plan field set more.ini --as dm")
    s.desk.run("plan office set open.ini --as dm")
    s.hand_in()
    assert not sees(s, "FEV1") and not sees_treatment(s)


@story
def test_a_plan_that_is_not_held_blinds(s):
    s.open_accounts()
    s.copy("office", "field")
    write(s, "second/plan.ini.txt", "[items]\nblinded = ige fev1\n[blinding]\nroles = CRA\n")
    s.desk.run("import office second --as dm")
    assert "ige fev1" in s.desk.run("plan office export --as dm")
    assert sees(s, "FEV1", "field")

    s.desk.run("export-log office --as dm --output office.tglog")
    s.laptop.run("merge field office.tglog --as mon")
    assert not sees(s, "FEV1", "field")
    tap.assert_equal(blinded_accounts(s), ["mon"])


@story
def test_an_import_by_the_first_release(s):
    [chain] = (s.folder / "office/log").glob("*.log")
    first, last = chain.read_text().splitlines()
    entry, count = re.subn(r',"plan":"(\\.|[^"\\])*"', "", last.split("\t")[0])
    tap.assert_equal(count, 1)
    chain.write_text(f"{first}\n{entry}\t{hashlib.sha256(entry.encode()).hexdigest()}\n")
    s.laptop.run("import office lumen/lab-audit.xpt --snapshot second")
    s.laptop.run("withdraw office delivery-1 --reason Replaced --as mon")
    assert not sees(s) and OUTLASTS in s.laptop.say("info office")
    assert sees(s, "EOS")

    plan = evidence(s, "office", "lumen/plan.ini")
    plan.unlink()
    plan.write_text("[study]\nname = Altered\n")
    assert "“lumen/plan.ini” cannot be read" in s.laptop.say("info office")
    assert not sees(s) and not sees(s, "EOS")


@story
def test_plans_under_other_names(s):
    trail = "timestamp,subject,form,item,type,new_value\n2024-01-01T10:00:00Z,1,LB,EOS,ITEM_VALUE_ENTERED,7\n"
    plan = "[items]\nblinded = LB.EOS\n"
    for number, (files, value) in enumerate([
        ({"Plan (1).ini": plan}, MASK),
        ({"settings.cfg": "# Agreed\n" + plan}, MASK),
        ({"plan.ini": "[study]\nname = Kept\n", "z-blinding.txt": plan}, MASK),
        ({"letter.txt": "Last year's plan said:\n" + plan}, "7"),
    ]):
        for name, text in {"trail.csv": trail, **files}.items():
            write(s, f"in{number}/{name}", text)
        s.desk.run(f"import case{number} in{number}")
        tap.assert_equal(s.desk.list(f"events case{number}")[0]["new_value"], value)
    assert "Kept" in s.desk.run("plan case2 export")

    for name, text, problem in [
        ("plan.ini.txt", "[items]\nblindd = LB.EOS\n", "line 2"),
        ("plan.ini.rtf", "{\\rtf1 [items]}", "plain text"),
    ]:
        write(s, name, text)
        assert problem in s.desk.say(f"import office {name} lumen/plan.ini", statuses=(1,))


@story
def test_treatment_is_masked_and_still_checked(s):
    s.open_accounts()
    for table in "randomization", "dispensing":
        shown = s.laptop.list(f"dataset office {table} --as mon")
        true = s.desk.list(f"dataset office {table} --as dm")
        tap.assert_equal(sorted(row["subject"] for row in shown), sorted(row["subject"] for row in true))
        tap.assert_equal({cell for row in shown for cell in list(row.values())[1:]}, {MASK})
        assert "Placebo" in str(true)

    write_plan(s, "names.ini", "[forms]", "[treatment-mismatch]\nblinded = no\n[forms]")
    s.desk.run("plan office set names.ini --as dm")
    listing = "findings office --check treatment-mismatch --as "
    [true] = s.desk.list(listing + "dm")
    s.desk.run(f"decide office {true['id']} --as dm --decision issue --comment 'Got the other one'")
    [shown] = s.laptop.list(listing + "mon")
    tap.assert_equal((shown["id"], shown["status"]), (true["id"], "decided"))
    assert "Placebo" in true["summary"]
    for command in "findings", "decisions", "log", "checks":
        said = s.laptop.say(f"{command} office --as mon --format json")
        assert not re.search("Placebo|Active|the other one", said), command


TABLES = {
    "dm": "USUBJID,AGE,ARM,ARMCD,ACTARM,ACTARMCD,ACTARMUD\n1,kept,{0},{0},{0},{0},{0}",
    "ex": "USUBJID,EXSTDTC,EXTRT,EXDOSE,EXDOSU,EXLOT\n1,kept,{0},{0},{0},{0}",
    "ec": "USUBJID,ECOCCUR,ECTRT,ECDOSTXT\n1,kept,{0},{0}",
    "se": "USUBJID,EPOCH,ETCD,ELEMENT\n1,kept,{0},{0}",
    "adsl": "USUBJID,TRTSDT,TRT01P,TRT02AN,TRTSEQP,TR01PG1\n1,kept,{0},{0},{0},{0}",
    "adlb": "USUBJID,PARAMCD,AVAL,TRTP,TRTAN,X\n1,ALT,kept,{0},{0},Placebo {0}",
    "suppdm": "USUBJID,QNAM,QLABEL,QVAL\n1,RANDTRT,R,{0}\n1,G,Treatment Group,{0}\n1,SMOKER,S,kept",
    "vs": "USUBJID,VSTESTCD,VSLOC,VSORRES,Randomised Arm\n1,SYSBP,ARM,kept,{0}",
    "Randomisierung": "subject,Country,Gruppe,Charge\n1,kept,{0},{0}",
}
TRAIL = """timestamp,subject,form,item,type,new_value,Study Arm
2024-01-01T10:00:00Z,1,DM,IT.DM.ARMCD,ITEM_VALUE_ENTERED,{0},
2024-01-02T10:00:00Z,1,Randomisation,Group,ITEM_VALUE_ENTERED,{0},
2024-01-02T11:00:00Z,1,,,Subject randomised,{0},
2024-01-03T10:00:00Z,1,VS,HR,ITEM_VALUE_ENTERED,kept,{0}
"""


@story
def test_standard_variables(s):
    secret = "Zq7v5"
    for name, text in {**TABLES, "trail": TRAIL}.items():
        write(s, f"in/{name}.csv", text.format(secret) + "\n")

    def read(case):
        listings = [f"dataset {case} {name}" for name in TABLES] + [f"events {case}"]
        return [s.desk.run(listing + " --format json") for listing in listings]

    assert "The treatment is not blinded" in s.desk.say("import bare in")
    assert all(secret in shown for shown in read("bare"))

    write(s, "in/plan.ini", "[blinding]\nroles = Monitor\n")
    assert "not blinded" not in s.desk.say("import blind in")
    for shown in read("blind"):
        assert secret not in shown and "kept" in shown, shown
    tap.assert_equal(s.desk.list(f"events blind --search {secret}"), [])

    write(s, "in/plan.ini", "[items]\nblinded = HR\n[blinding]\nopen_label = yes\n")
    assert "not blinded" not in s.desk.say("import open in")
    assert all(secret in shown for shown in read("open"))


@story
def test_accounts_say_who_is_blinded(s):
    s.open_accounts()
    s.person(s.desk, "inv", "Site Investigator")
    s.desk.run("enrol office inv.key --as dm --role investigator --verified card")
    tap.assert_equal(blinded_accounts(s), ["mon"])
    write_plan(s, "users.ini", "roles = Monitor", "roles = Monitor\nusers = Site Investigator")
    s.desk.run("plan office set users.ini --as dm")
    s.desk.run("unblind office mon --as dm --reason Locked")
    tap.assert_equal(blinded_accounts(s), ["inv"])
    assert sees(s)
    assert "Placebo" not in s.desk.run("dataset office dispensing --as inv")


@story
def test_handing_in_shows_nothing(s):
    s.open_accounts()
    theirs, hers = s.findings["late-sae"], s.findings["record-deleted"]
    s.desk.run(f"decide office {theirs} --as dm --decision explained --comment 'Said at the office'")
    s.copy("office", "field")
    s.laptop.run(f"decide field {hers} --as mon --decision issue --comment 'From the visit'")
    s.hand_in()
    tap.assert_equal(decided(s.desk, "dm")[hers]["comment"], "From the visit")
    text = (s.folder / "visit.tglog").read_text()
    assert "Said at the office" not in text and theirs not in text

    write(s, "mailed.tglog", "\ufeff" + text.replace("\n", "\r\n"))
    assert "nothing new" in s.desk.say("merge office mailed.tglog --as dm")
    write(s, "cut.tglog", text[:-78])
    assert "changed or cut short" in s.desk.say("merge office cut.tglog --as dm", statuses=(1,))
    s.desk.run("import other lumen/sites.csv")
    assert "another case" in s.desk.say("cite other visit.tglog --as dm", statuses=(1,))

    s.desk.run("unblind office mon --as dm --reason Locked")
    for limit, is_plain in ("", True), ("--site 999", False):
        s.desk.run(f"account office change mon --role monitor {limit} --as dm --reason Moved")
        s.laptop.run("export-log office --as mon --output visit.tglog")
        tap.assert_equal("Said at the office" in (s.folder / "visit.tglog").read_text(), is_plain)


@story
def test_her_issues_stay_in_view(s):
    s.open_accounts()
    consent, deleted = s.findings["data-before-consent"], s.findings["record-deleted"]
    s.laptop.run(f"decide office {consent} --as mon --decision issue --comment Early --due 2020-01-31")
    s.desk.run(f"decide office {deleted} --as dm --decision issue --comment Gone --owner mon")
    before = decided(s.laptop, "mon")
    [summary] = [row["summary"] for row in s.laptop.list("findings office --as mon") if row["id"] == consent]
    s.desk.run("import office lumen/sites.csv --snapshot second --as dm")
    s.desk.run("withdraw office delivery-1 --reason Replaced --as dm")

    s.laptop.run(f"action office {consent} --as mon --comment 'Consent arrived'")
    after = decided(s.laptop, "mon")
    tap.assert_equal(set(after), {consent, deleted})
    for column in "comment", "due":
        tap.assert_equal(after[consent][column], before[consent][column])
    assert summary in [row["summary"] for row in s.laptop.list("findings office --status lapsed --as mon")]
    tap.assert_equal((after[deleted]["owner"], after[deleted]["comment"]), ("mon", MASK))


@story
def test_a_batch_keeps_its_comment(s):
    s.open_accounts()
    wrong, late = s.findings["treatment-mismatch"], s.findings["late-sae"]
    for comment, shown in ("Seen in the source", "Seen in the source"), ("Was on placebo", MASK):
        s.desk.run(f"decide office {wrong} {late} --as dm --decision explained --comment '{comment}'")
        seen = decided(s.laptop, "mon")
        tap.assert_equal((seen[late]["comment"], seen[wrong]["comment"]), (shown, MASK))


def write_batch(s, folder, order):
    """The arms are loaded at one moment, in this order. Each subject has a site and a user."""
    rows = [f"2024-01-01T09:00:00Z,{n}0,S{n},F,ARM,arm-{n},u{n}" for n in order]
    rows += [f"2024-01-02T09:00:00Z,{n}0,S{n},F,PULSE,pulse-{n},u{n}" for n in sorted(order)]
    write(s, f"{folder}/trail.csv", "\n".join(["timestamp,site,subject,form,item,new_value,user", *rows, ""]))
    write(s, f"{folder}/plan.ini", "[items]\nblinded = F.ARM\n\n[blinding]\nroles = Monitor\n")


@bare_story
def test_sites_and_users_do_not_tell_the_order_of_a_batch(s):
    for case, order in ("one", (1, 2, 3, 4)), ("other", (4, 2, 1, 3)):
        write_batch(s, f"for-{case}", order)
        s.desk.run(f"import {case} for-{case}")
        for _ in "afresh", "as it is kept":
            bars = s.desk.run(f"overview {case} --chart status-by-site --format csv").splitlines()[1:]
            tap.assert_equal([bar.split(",")[0] for bar in bars], ["10", "20", "30", "40"])
            s.desk.run(f"export {case} --format odm --output trail.xml")
            users = re.findall(r'<User OID="(.*?)"', (s.folder / "trail.xml").read_text())
            tap.assert_equal(users, ["u1", "u2", "u3", "u4"])
            (s.folder / "trail.xml").unlink()
        s.desk.run(f"verify {case}")


@bare_story
def test_what_is_kept_follows_the_reader(s):
    def values():
        return [row["new_value"] for row in s.laptop.list("events office --as mon")]

    write_batch(s, "package", (1, 2))
    s.desk.run("import office package")
    s.open_accounts()
    tap.assert_equal(values(), [MASK, MASK, "pulse-1", "pulse-2"])
    for site in 1, 2:
        s.desk.run(f"account office change mon --role monitor --site {site}0 --reason Moved --as dm")
        tap.assert_equal(values(), [MASK, f"pulse-{site}"])
    write(s, "wider.ini", "[items]\nblinded = F.ARM;F.PULSE\n\n[blinding]\nroles = Monitor\n")
    s.desk.run("plan office set wider.ini --as dm")
    tap.assert_equal(values(), [MASK, MASK])
    s.desk.run("unblind office mon --reason Locked --as dm")
    tap.assert_equal(values(), ["arm-2", "pulse-2"])
    tap.assert_equal({row["new_value"] for row in s.laptop.list("events office")}, {MASK})
    s.desk.run("verify office")


tap.run("stories/blinding", globals())
