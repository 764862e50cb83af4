"""One ranking and one verdict, whoever asks and however they filter."""

import itertools
import random
import re
import subprocess
from datetime import datetime, timedelta

import tap
from story import bare_story, story

HEADER = "timestamp,site,subject,form,item,type,new_value,reason,user,role\n"
CHANGE_RATE = "Changes 7.3% of its fields"


def flags(rows, key="site"):
    return {row[key]: row["flag"] for row in rows}


def verdicts(rows):
    return {(row["site"], row["kri"]): (row["value"], row["flag"]) for row in rows}


def read_report(s, computer, options):
    computer.run(f"report office {options} --output out.pdf")
    text = subprocess.check_output(["pdftotext", "-layout", s.folder / "out.pdf", "-"], text=True)
    return [" ".join(page.split()) for page in text.split("\f")]


@story
def test_the_sample(s):
    ranked = s.desk.list("ranking office")
    tap.assert_equal({row["site"] for row in ranked if row["flag"] == "red"}, {"204", "209", "210"})
    tap.assert_equal(ranked[0]["site"], "204")
    assert f"{CHANGE_RATE}, against 3.0% elsewhere." in ranked[0]["why"]
    tap.assert_equal(s.desk.list("ranking office --by user")[0]["user"], "crc.204")

    # Each edit after lock is four high findings, and one act.
    high = [f for f in s.desk.list("findings office") if f["site"] == "204" and f["severity"] == "high"]
    assert int(ranked[0]["acts"]) <= len(high) - 3 * 3
    tap.assert_equal(set(ranked[0]["evidence"].split("; ")[0].split()[1:]), {f["episode"] for f in high})
    assert "Change after lock (3 times)" in ranked[0]["why"]

    # The others have an incident or two each, as sites do. Only a grave one raises a flag.
    [amber] = [row for row in ranked if row["flag"] == "amber"]
    assert amber["site"] == "203" and "grave incidents to review: Late serious adverse event" in amber["why"]
    assert all(row["why"].startswith("High episodes to review: ") for row in ranked if row["flag"] == "green")

    card = s.desk.list("scorecard office")
    tap.assert_equal({row["site"] for row in card if row["flag"] in ("amber", "red")}, {"204"})
    for chosen in "--site 204", "--user crc.204":
        tap.assert_equal(s.desk.list(f"scorecard office {chosen}"), [row for row in card if row["site"] == "204"])
        tap.assert_equal(s.desk.list(f"ranking office {chosen}"), ranked[:1])
    for kind in "review", "site":
        assert CHANGE_RATE in " ".join(read_report(s, s.desk, f"{kind} --site 204")[:2])

    ids = " ".join(f["id"] for f in high)
    s.desk.run(f"decide office {ids} --as dm --decision explained --comment Seen")
    after = s.desk.list("ranking office")
    verdict = "red" if any(row["flag"] == "red" for row in card) else "amber"
    tap.assert_equal(flags(after), {**flags(ranked), "204": verdict})
    assert "Change after lock" not in next(row["why"] for row in after if row["site"] == "204")
    s.desk.run(f"decide office {ids} --as dm --decision issue --comment Altered --owner dm")
    first = s.desk.list("ranking office")[0]
    tap.assert_equal((first["site"], first["flag"]), ("204", "red"))
    assert "confirmed as issues" in first["why"]


@bare_story
def test_patterns_of_the_sample(s):
    """However large it grows, the two sites with a habit are red for that habit, and no other is."""
    for name, size in ("natural", ""), ("larger", "--events 60000"):
        s.desk.run(f"sample {name} {size}")
        s.desk.run(f"import {name}.case {name}")
        red = {(row["site"], row["family"]): row["test"] for row in s.desk.list(f"patterns {name}.case") if row["flag"] == "red"}
        tap.assert_equal(set(red), {("209", "values"), ("210", "trail")})
        assert red["209", "values"] in ("spread-between", "spread-within", "repeats", "correlation")
        tap.assert_equal(red["210", "trail"], "diaries-back-to-back")


@story
def test_a_reader_of_one_site(s):
    s.desk.run("enrol office --as dm --role administrator --role data-manager --verified me")
    s.desk.run("enrol office mon.key --as dm --role monitor --site 204 --verified card")
    card = s.laptop.list("scorecard office --as mon")
    tap.assert_equal(verdicts(card), verdicts(s.desk.list("scorecard office --site 204 --as dm")))
    tap.assert_equal({row[name] for row in card for name in ("peer_value", "q", "p_value", "sd_score")}, {""})
    [row] = s.laptop.list("ranking office --as mon")
    tap.assert_equal((row["site"], row["flag"], row["expected_acts"]), ("204", "red", ""))
    review = " ".join(read_report(s, s.laptop, "review --as mon"))
    for text in row["why"], review:
        assert f"{CHANGE_RATE}, unlike its peers." in text
        tap.assert_equal(re.findall(".{0,60}(?:% elsewhere|usual for its size|Pune|Osaka)", text), [])


def write_study(path, n_sites, seed):
    """Site 0 changes three times as much as the rest, and site 1 has entered a single value."""
    draw, lines = random.Random(seed), [HEADER]
    for site in range(n_sites):
        rate = 0.04 * (3 if site == 0 else draw.lognormvariate(0, 0.2))
        for subject in range(1 if site == 1 else 12 if site == 0 else draw.randint(3, 25)):
            for item in range(1 if site == 1 else 60):
                when = datetime(2024, 1, 1, 9) + timedelta(days=subject, minutes=item)
                field = f"S{site},{site}-{subject},VS,I{item}"
                lines.append(f"{when}Z,{field},ITEM_VALUE_ENTERED,1,,u{site},Coordinator\n")
                if site != 1 and draw.random() < rate:
                    when += timedelta(days=draw.randint(1, 9))
                    lines.append(f"{when}Z,{field},ITEM_VALUE_MODIFIED,2,Misread,u{site},Coordinator\n")
    path.write_text("".join(lines))


@bare_story
def test_size_and_too_little_data(s):
    """Every change to a critical item is a high finding, so the large honest sites have many."""
    (s.folder / "trial").mkdir()
    write_study(s.folder / "trial/audit.csv", 30, seed=1)
    (s.folder / "trial/plan.ini").write_text("[items]\ncritical = VS.I1*\n")
    s.desk.run("import case trial")
    ranked = s.desk.list("ranking case")
    tap.assert_equal([row["site"] for row in ranked if row["flag"] == "red"], ["S0"])
    tap.assert_equal(flags(ranked)["S1"], "insufficient")
    order = [row["flag"] for row in ranked]
    assert order.index("insufficient") < order.index("green") and order.count("amber") <= 3
    assert max(int(row["acts"]) for row in ranked if row["flag"] == "green") >= 10
    tap.assert_equal(flags(s.desk.list("ranking case --by user"), "user")["u0"], "red")


@bare_story
def test_stronger_pattern_leads(story):
    draw, rounding = random.Random(1), {1: 0.7, 2: 1}
    lines = ["USUBJID,SITEID,PARAMCD,AVISITN,AVISIT,AVAL"]
    for site, subject, visit in itertools.product(range(1, 21), range(12), range(6)):
        step = 5 if draw.random() < rounding.get(site, 0) else 1
        value = step * round(draw.gauss(130, 15) / step)
        lines.append(f"{site}-{subject},{site},SYSBP,{visit},V{visit},{value}")
    (story.folder / "advs.csv").write_text("\n".join(lines) + "\n")
    story.desk.run("import rounded advs.csv")
    leading = [(row["site"], row["flag"]) for row in story.desk.list("ranking rounded")[:2]]
    tap.assert_equal(leading, [("2", "red"), ("1", "red")])


@bare_story
def test_patterns_alone_judge_a_site(story):
    draw = random.Random(2)
    lines = ["USUBJID,SITEID,PARAMCD,AVISITN,AVISIT,AVAL"]
    for site in range(1, 11):
        for subject, visit in itertools.product(range(1 if site == 1 else 12), range(6)):
            lines.append(f"{site}-{subject},{site},SYSBP,{visit},V{visit},{round(draw.gauss(130, 15))}")
    (story.folder / "advs.csv").write_text("\n".join(lines) + "\n")
    story.desk.run("import plain advs.csv")
    ranked = story.desk.list("ranking plain")
    tap.assert_equal(flags(ranked), {"1": "insufficient", **{str(site): "green" for site in range(2, 11)}})
    assert "Fewer than three indicators" in ranked[-1]["why"]


@bare_story
def test_most_sites_are_not_unlike_the_rest(s):
    """Of four sites, so many have their fields verified. Those without are odd only while few."""
    for n_verified, expected in (1, set()), (3, {"3"}):
        lines = [HEADER]
        for site, subject, item in itertools.product(range(4), range(3), range(40)):
            field = f"{site},{site}-{subject},VS,I{item}"
            lines.append(f"2024-01-01T10:00Z,{field},ITEM_VALUE_ENTERED,1,,u{site},Coordinator\n")
            if site < n_verified and item % 2:
                lines.append(f"2024-01-09T10:00Z,{field},DATA_VERIFIED,,,cra,Monitor\n")
        (s.folder / "audit.csv").write_text("".join(lines))
        s.desk.run(f"import case{n_verified} audit.csv")
        card = [row for row in s.desk.list(f"scorecard case{n_verified}") if row["kri"] == "sdv-rate"]
        tap.assert_equal({row["site"] for row in card if row["flag"] != "green"}, expected)
        assert all(float(row["peer_value"]) > 0 for row in card if float(row["value"]) == 0), card


tap.run("stories/ranking", globals())
