"""The installed program from Welcome to a signed decision and a PDF, by keyboard alone."""

import json
import re

import tap
from desktop import Desktop
from installation import HOME, run

STUDY = "LUMEN-3"
SIGNER = "Test Signer"
COMMENT = "Confirmed against source"
PASSPHRASE = "a long test passphrase"
REPORT = HOME / "review.pdf"


def open_sample(desktop):
    desktop.expect_window("Trailglass")
    desktop.tab_to("Try the Sample Study")
    desktop.press("Return")
    desktop.expect_window(STUDY)
    desktop.expect_focus("Overview")


def read_an_event(desktop):
    desktop.press("ctrl+5")
    first = desktop.expect_focus("Time (UTC): ")
    assert re.match(r"Time \(UTC\): \d{4}-.*; Type: .*; User: ", first), first
    desktop.press("Down")
    desktop.expect_focus("Time (UTC): ", other_than=[first])
    desktop.press("Menu")
    desktop.expect_focus("Time (UTC), ")
    desktop.tab_to("Sort by Time (UTC), Descending")
    desktop.press("Return")
    desktop.expect_focus("Time (UTC): 2025-")


def sign_second_episode(desktop):
    """Returns the episode as it was read out."""
    desktop.press("ctrl+2")
    first = desktop.expect_focus("High, ")
    desktop.press("j")
    chosen = desktop.expect_focus("High, ", other_than=[first])
    desktop.press("2")
    desktop.expect_window("Sign a Decision")
    desktop.expect_focus("Comment")
    for field, text in (
        ("Comment", COMMENT),
        ("Your id", "signer"),
        ("Your full name", SIGNER),
        ("Passphrase", PASSPHRASE),
        ("Passphrase again", PASSPHRASE),
    ):
        desktop.expect_focus(field)
        desktop.type(text)
        desktop.press("ctrl+Return" if field == "Comment" else "Return")

    # The focus is back in the queue, on the next episode.
    desktop.expect_window(STUDY)
    desktop.expect_focus("High, ", other_than=[first, chosen])
    return chosen


def save_report(desktop):
    desktop.press("ctrl+p")
    desktop.expect_focus("Audit Trail Review")
    desktop.tab_to("Save PDF…")
    desktop.press("Return")
    desktop.expect_window("Save Report")
    desktop.press("ctrl+a")
    desktop.type(f"~/{REPORT.name}")
    desktop.press("Return")
    desktop.expect_window(STUDY)
    desktop.wait("the report", lambda: REPORT.exists() and b"%%EOF" in REPORT.read_bytes()[-16:])


def test_review_by_keyboard():
    with Desktop() as desktop:
        desktop.open("trailglass")
        open_sample(desktop)
        read_an_event(desktop)
        episode = sign_second_episode(desktop)
        save_report(desktop)
        desktop.press("ctrl+q")
        tap.assert_equal(desktop.wait_for_exit(), 0)
    tap.assert_equal([name for name in desktop.heard if re.search(r"\b(Gtk|Adw|Tg)[A-Z]", name)], [])

    (case,) = HOME.glob(".local/share/trailglass/**/*.trailglass")
    run("trailglass-cli", "verify", case)
    decisions = json.loads(run("trailglass-cli", "decisions", case, "--format", "json"))
    episodes = json.loads(run("trailglass-cli", "findings", case, "--episodes", "--format", "json"))
    (decided,) = (each for each in episodes if each["waiting"] == 0)
    assert decided["story"] in episode, f"“{episode}” was read out, but {decided} was signed."
    tap.assert_equal(
        [(decision["decision"], decision["comment"]) for decision in decisions],
        [("explained", COMMENT)] * decided["findings"],
    )

    printed = " ".join(run("pdftotext", REPORT, "-").split())
    for text in ("Audit Trail Review", STUDY, SIGNER, COMMENT):
        assert text in printed, f"The report lacks “{text}”."


tap.run("review", globals())
