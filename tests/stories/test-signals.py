"""A red signal is a finding: it is decided once, and comes back only when there is more to see."""

import itertools
import random
import subprocess
from datetime import datetime, timedelta

import tap
from story import bare_story

SITES = range(1, 13)
HEADER = "timestamp,site,subject,visit,form,item,type,old_value,new_value,reason,user,role\n"
ODM = '<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" FileType="Snapshot" FileOID="1" ODMVersion="1.3.2">{}</ODM>'
DESIGN = """<Study OID="S"><MetaDataVersion OID="1" Name="1"><ItemDef OID="HBA1C" Name="HBA1C" DataType="float">
<RangeCheck Comparator="GE" SoftHard="Soft"><CheckValue>7</CheckValue></RangeCheck>
<RangeCheck Comparator="LT" SoftHard="Soft"><CheckValue>10.6</CheckValue></RangeCheck>
</ItemDef></MetaDataVersion></Study>"""


def measure(site, subject, visit, item, rounds):
    value = random.Random(f"{site} {subject} {visit} {item}").gauss(100, 15)
    return 5 * round(value / 5) if rounds else round(value)


def write(s, folder, name, text, plan=None):
    (s.folder / folder).mkdir()
    (s.folder / folder / name).write_text(text)
    if plan:
        (s.folder / folder / "plan.ini").write_text(plan)


def deliver(s, folder, n_visits, rounded, plan=None, options=""):
    """ADaM with no trail, in which site 3 rounds some items to fives."""
    lines = ["USUBJID,SITEID,PARAMCD,AVISITN,AVISIT,AVAL\n"]
    for site, subject, visit, item in itertools.product(SITES, range(8), range(n_visits), ("SYSBP", "PULSE")):
        value = measure(site, subject, visit, item, site == 3 and item in rounded)
        lines.append(f"{site}-{subject},{site},{item},{visit},V{visit},{value}\n")
    write(s, folder, "advs.csv", "".join(lines), plan)
    s.desk.run(f"import office {folder} {options}")


def signals(computer, options=""):
    return [f for f in computer.list(f"findings office {options}") if f["check"].startswith("pattern-")]


def only(rows):
    tap.assert_equal(len(rows), 1)
    return rows[0]


def red(computer, options=""):
    return [row for row in computer.list(f"patterns office {options}") if row["flag"] == "red"]


@bare_story
def test_a_decision_across_deliveries(s):
    deliver(s, "first", 6, ["SYSBP"])
    found = only(signals(s.desk))
    tap.assert_equal((found["check"], found["site"], found["item"]), ("pattern-rounding", "3", "SYSBP"))
    assert "SYSBP ends in 0 or 5 in 48 of 48 values" in found["summary"]
    tap.assert_equal(only(red(s.desk))["finding"], found["id"])
    tap.assert_equal(only(red(s.desk, "--tests"))["finding"], found["id"])
    decide = f"decide office {found['id']} --as dm --decision explained --comment 'Manual cuff' --reason More"

    def status_after(*delivery):
        deliver(s, *delivery)
        now = only(signals(s.desk))
        tap.assert_equal(now["id"], found["id"])
        return now["status"]

    s.desk.run(decide.removesuffix("--reason More"))
    tap.assert_equal(status_after("a-few-more", 8, ["SYSBP"]), "decided")
    tap.assert_equal(status_after("half-as-many-again", 9, ["SYSBP"]), "changed")
    s.desk.run(decide)
    tap.assert_equal(only(signals(s.desk))["status"], "decided")
    tap.assert_equal(status_after("another-item", 9, ["SYSBP", "PULSE"]), "changed")
    tap.assert_equal(status_after("measured-again", 9, []), "lapsed")
    s.desk.run("verify office")


@bare_story
def test_a_snapshot_alone(s):
    subjects = "".join(
        f'<SubjectData SubjectKey="{site}-{subject}"><SiteRef LocationOID="{site}"/><StudyEventData StudyEventOID="V1">'
        '<FormData FormOID="VS"><ItemGroupData ItemGroupOID="G">'
        f'<ItemData ItemOID="SYSBP" Value="{measure(site, subject, 1, "SYSBP", site == 3)}"/>'
        "</ItemGroupData></FormData></StudyEventData></SubjectData>"
        for site, subject in itertools.product(SITES, range(30))
    )
    write(s, "export", "snapshot.xml", ODM.format(f'<ClinicalData StudyOID="S" MetaDataVersionOID="1">{subjects}</ClinicalData>'))
    s.desk.run("import office export")
    assert "3: unlike the other sites. SYSBP ends in 0 or 5 in 30 of 30 values" in only(signals(s.desk))["summary"]


@bare_story
def test_the_plan_switches_a_test_off(s):
    deliver(s, "first", 6, ["SYSBP"], "[pattern-rounding]\noff = Manual cuffs are allowed\n")
    tap.assert_equal((signals(s.desk), red(s.desk)), ([], []))
    checks = {row["check"]: row for row in s.desk.list("checks office")}
    tap.assert_equal([checks[f"pattern-{test}"]["status"] for test in ("rounding", "mean", "schedule")], ["off", "clear", "not-assessable"])
    assert "three dated visits" in checks["pattern-schedule"]["why"]
    assert "red" not in {row["flag"] for row in s.desk.list("ranking office")}


@bare_story
def test_a_blinded_item(s):
    deliver(s, "first", 6, ["SYSBP"], "[items]\nblinded = SYSBP\n[blinding]\nroles = Monitor\n")
    s.open_accounts()
    tap.assert_equal(signals(s.laptop, "--as mon"), [])
    assert "SYSBP" not in s.laptop.run("patterns office --tests --as mon")


@bare_story
def test_a_reader_of_some_sites(s):
    """Five sites would be peers enough, but not the peers that everyone else is judged among."""
    deliver(s, "first", 6, ["SYSBP"])
    s.desk.run("enrol office --as dm --role administrator --role data-manager --verified me")
    s.desk.run("enrol office mon.key --as dm --role monitor --verified card" + "".join(f" --site {site}" for site in range(1, 6)))
    found = only(signals(s.laptop, "--as mon"))
    tap.assert_equal(found["id"], only(signals(s.desk, "--as dm"))["id"])
    assert "SYSBP" in found["summary"]
    tap.assert_equal(s.laptop.list("patterns office --tests --as mon"), [])
    assert "sites that you may not see" in s.laptop.say("patterns office --as mon")
    own, everyones = (computer.list(f"patterns office --as {id}") for computer, id in ((s.laptop, "mon"), (s.desk, "dm")))
    tap.assert_equal(
        {row["site"]: (row["flag"], row["finding"]) for row in own if row["family"] == "values"},
        {row["site"]: (row["flag"], row["finding"]) for row in everyones if int(row["site"]) < 6},
    )
    tap.assert_equal([own[0][name] for name in ("site", "test", "finding")], ["3", "rounding", found["id"]])
    tap.assert_equal({row[name] for row in own for name in ("score", "q")}, {""})
    assert not any(letter.isdigit() for row in own for letter in row["summary"])
    s.laptop.run(f"decide office {found['id']} --as mon --decision explained --comment Seen")
    for delivery, status in (("more", 7, ["SYSBP"]), "decided"), (("again", 7, []), "lapsed"):
        deliver(s, *delivery, options="--as dm")
        tap.assert_equal(only(signals(s.laptop, "--as mon"))["status"], status)
        for listing in "findings", "log":
            assert "% elsewhere" not in s.laptop.run(f"{listing} office --as mon --format json")


def import_trail(s, events, plan=None):
    """Each event is its time, then all of the header up to the role."""
    write(s, "trail", "audit.csv", HEADER + "".join(f"{time.isoformat()}Z,{rest},Coordinator\n" for time, rest in events), plan)
    s.desk.run("import office trail")


def visits(n_subjects):
    """A time for each site, subject and visit, all far apart."""
    for site, subject, visit in itertools.product(SITES, range(n_subjects), range(4)):
        yield site, subject, visit, datetime(2024, 1, 1, 9, 0, 7) + timedelta(days=30 * visit + subject, seconds=site)


@bare_story
def test_one_habit_is_one_finding(s):
    """Site 3 has one coordinator, who rounds. At site 5, one who rounds sees a few of many subjects."""
    events = []
    for site, subject, visit, time in visits(40):
        user = "locum" if site == 5 and subject < 6 else f"crc{site}"
        value = measure(site, subject, visit, "SYSBP", user in ("crc3", "locum"))
        events.append((time, f"{site},{site}-{subject},V{visit},VS,SYSBP,ITEM_VALUE_ENTERED,,{value},,{user}"))
    import_trail(s, events)
    found = {(f["site"], f["user"]): f for f in signals(s.desk)}
    tap.assert_equal(set(found), {("3", ""), ("5", "locum")})
    tap.assert_equal(found["3", ""]["events"], "160")
    tap.assert_equal(
        {row["user"]: row["finding"] for row in red(s.desk, "--by user")},
        {"crc3": found["3", ""]["id"], "locum": found["5", "locum"]["id"]},
    )
    titles = {row["title"] for row in s.desk.list("findings office --episodes --check pattern-rounding")}
    tap.assert_equal(titles, {"Rounding · Site 3", "Rounding · locum"})

    s.desk.run("enrol office --as dm --role administrator --role data-manager --verified me")
    s.desk.run("enrol office mon.key --as dm --role monitor --verified card --site 5")
    for listing in "patterns", "ranking":
        rows = s.laptop.list(f"{listing} office --by user --as mon")
        tap.assert_equal({row["user"] for row in rows}, {"crc5", "locum"})
        tap.assert_equal([row["user"] for row in rows if row["flag"] == "red"], ["locum"])
        assert "elsewhere" not in str(rows)


def write_two_forms(s, name, shuffled=False):
    """Site 3 gives one of two temperatures, and by another habit rounds a laboratory value."""
    lines = []
    for site, subject, visit, time in visits(12):
        draw = random.Random(f"{site} {subject} {visit}")
        temperature = draw.choice((98.4, 98.6)) if site == 3 else draw.gauss(98, 0.8)
        for form, item, value in ("VS", "TEMP", f"{temperature:.1f}"), ("LB", "ALT", measure(site, subject, visit, "ALT", site == 3)):
            lines.append(f"{time},{site},{site}-{subject},V{visit},{form},{item},ITEM_VALUE_ENTERED,,{value},,crc{site},Coordinator\n")
    if shuffled:
        random.Random(1).shuffle(lines)
    (s.folder / name).write_text(HEADER + "".join(lines))


@bare_story
def test_the_signals_of_one_form_are_one_episode(s):
    write_two_forms(s, "first.csv")
    s.desk.run("import office first.csv --timezone UTC")
    found = signals(s.desk)
    by_form = {form: {f["episode"] for f in found if f["form"] == form} for form in ("VS", "LB")}
    [temperatures], [rounding] = by_form.values()
    assert temperatures != rounding and sum(f["form"] == "VS" for f in found) > 1
    assert "also stands out in: Spread" in only(s.desk.list(f"findings office --episodes --episode {temperatures}"))["story"]

    def site_3():
        return only([row for row in s.desk.list("ranking office") if row["site"] == "3"])

    # The site stays red until each habit is explained, and a follow-up explains nothing.
    s.desk.run(f"decide office {temperatures} --as dm --decision explained --comment 'Strip thermometers'")
    assert site_3()["flag"] == "red" and "ALT ends in 0 or 5" in site_3()["why"]
    s.desk.run(f"decide office {rounding} --as dm --decision follow-up --comment Ask")
    tap.assert_equal(site_3()["flag"], "red")
    s.copy("office", "field")
    s.laptop.run(f"decide field {rounding} --as mon --decision explained --comment 'Local laboratory' --reason Asked")
    s.hand_in()

    write_two_forms(s, "shuffled.csv", shuffled=True)
    for command in "verify office", "import office shuffled.csv --timezone UTC", "reread office --timezone Asia/Tokyo":
        s.desk.run(command)
        tap.assert_equal({(f["id"], f["episode"], f["status"]) for f in signals(s.desk)}, {(f["id"], f["episode"], "decided") for f in found})
        assert site_3()["flag"] == "green" and "explained on review" in site_3()["why"]
        assert "like its peers'" not in site_3()["why"]
    tap.assert_equal([row["site"] for row in red(s.desk)], ["3"])

    s.desk.run(f"decide office {temperatures} --as dm --decision issue --comment Invented --reason Visited")
    tap.assert_equal(site_3()["flag"], "red")


@bare_story
def test_blinded_values_change_nothing(s):
    """Two trials differ only in a blinded level. In one, site 3's is high, round, and always raised
    for one reason. A monitor is told the same of both, though both have signals."""
    commands = [f"{listing} --by {by}" for listing in ("patterns", "patterns --tests", "ranking") for by in ("site", "user")]
    commands += ["findings", "findings --episodes", "checks", "sign-offs --list preview", "sign-offs --list close-out"]
    told = []
    for case in "plain", "telling":
        lines = []
        for site, subject, visit, time in visits(8):
            draw, is_odd = random.Random(f"{case} {site} {subject} {visit}"), case == "telling" and site == 3
            level = 5 * draw.randint(70, 74) if is_odd else round(draw.gauss(100, 15))
            second = level + (5 if is_odd else draw.choice((-2, 2)))
            reason = "Active arm" if is_odd else draw.choice(("Misread", "Typing error", "Sample run again"))
            place, user = f"{site},{site}-{subject},V{visit},VS", f"crc{site},Coordinator\n"
            lines.append(f"{time}Z,{place},SYSBP,ITEM_VALUE_ENTERED,,{measure(site, subject, visit, 'SYSBP', site == 3)},,{user}")
            lines.append(f"{time}Z,{place},LEVEL,ITEM_VALUE_ENTERED,,{level},,{user}")
            if site in (3, 4) or visit == 0:
                lines.append(f"{time + timedelta(days=1)}Z,{place},LEVEL,ITEM_VALUE_MODIFIED,{level},{second},{reason},{user}")
        write(s, f"{case}-trail", "audit.csv", HEADER + "".join(lines), "[items]\nblinded = LEVEL\n[blinding]\nroles = Monitor\n")
        s.desk.run(f"import {case} {case}-trail")
        told.append({command: s.laptop.list(command.replace(" ", f" {case} ", 1) if " " in command else f"{command} {case}") for command in commands})
        for kind in "review", "site --site 3", "visit --site 3":
            s.laptop.run(f"report {case} {kind} --output out.pdf")
            assert "Active arm" not in subprocess.check_output(["pdftotext", s.folder / "out.pdf", "-"], text=True)
    for command in commands:
        tap.assert_equal(told[0][command], told[1][command])
    assert "pattern-rounding" in {row["check"] for row in told[0]["findings"]}
    assert "[blinded" not in str(told[0]["patterns --tests --by site"])


@bare_story
def test_changes_into_eligibility(s):
    """Site 4 moves values into the range from both sides, so its changes go no one way."""
    events = []
    for site, subject, visit, time in visits(12):
        field, value = f"{site},{site}-{subject},V0,LB,HBA1C", 8 + subject / 10
        first = (6.9, 10.6)[subject % 2] if site == 4 and subject < 7 or subject == site == 1 else value + (subject == 11) / 10
        if visit == 0:
            events.append((time, f"{field},ITEM_VALUE_ENTERED,,{first:.1f},,crc{site}"))
        elif visit == 1 and first != value:
            events.append((time, f"{field},ITEM_VALUE_MODIFIED,{first:.1f},{value:.1f},Misread,crc{site}"))
    import_trail(s, events, "[pattern-one-way-changes]\neligible = LB.HBA1C >= 7; HBA1C < 10.6\n")
    found = only(signals(s.desk))
    tap.assert_equal((found["check"], found["site"], found["events"]), ("pattern-one-way-changes", "4", "7"))
    assert "brought 7 of 12 subjects within the limits of eligibility, against 1% elsewhere" in found["summary"]

    # The design's range checks stand in, but only on an item that decides eligibility.
    for case, plan, expected in ("marked", "[items]\neligibility = HBA1C\n", [found["id"]]), ("unmarked", None, []):
        write(s, f"{case}-design", "design.xml", ODM.format(DESIGN), plan)
        s.desk.run(f"import {case} trail/audit.csv {case}-design")
        tap.assert_equal([f["id"] for f in s.desk.list(f"findings {case} --check {found['check']}")], expected)

    write(s, "misspelt", "plan.ini", "[pattern-one-way-changes]\neligible = HBA1C 7\n")
    assert "“HBA1C 7” is not an item with a limit" in s.desk.say("import other trail/audit.csv misspelt", statuses=(1,))


@bare_story
def test_batches_are_reported_apart(s):
    """Site 2 signs each visit's forms in one action, and site 6 one by one without reading."""
    draw, events = random.Random(1), []
    for site, subject, visit, time in visits(6):
        for form in "VS", "LB", "AE":
            time += timedelta(seconds={2: 0, 6: 2}.get(site, draw.randint(20, 90)))
            events.append((time, f"{site},{site}-{subject},V{visit},{form},,DATA_SIGNED,,,,pi{site}"))
    import_trail(s, events)
    found = only(signals(s.desk))
    tap.assert_equal((found["check"], found["site"]), ("pattern-review-speed", "6"))
    row = only([row for row in s.desk.list("patterns office --tests") if row["site"] == "2" and row["test"] == "review-speed"])
    assert row["flag"] == "" and "72 of 72 signatures were given to several forms in one action" in row["summary"]


tap.run("stories/signals", globals())
