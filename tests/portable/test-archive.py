"""The portable archive, from package to seal. scripts/test-portable runs this."""

import hashlib
import json
import re
import shutil
import subprocess
from pathlib import Path

import tap
from laptop import SYSTEM, Laptop, Stick, wait_for
from tap import assert_equal

stick = Stick()
BUNDLE = stick.folder / "Trailglass"
locked = Laptop(stick, "/media/Prüfer’s stick", read_only=True)

TRAIL = """timestamp,subject,form,item,type,old_value,new_value,reason,user
2024-07-01 09:00:00,001,VS,PULSE,ITEM_VALUE_ENTERED,,60,,crc
2024-07-09 09:00:00,001,VS,PULSE,ITEM_VALUE_MODIFIED,60,70,,crc
2024-07-10 09:00:00,001,VS,PULSE,ITEM_VALUE_MODIFIED,70,71,入力の誤りを訂正,crc
"""


def output_of(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True).stdout.strip()


def decide(laptop, case, comment):
    finding = json.loads(laptop.cli(f"findings '{case}' --format json"))[0]["id"]
    laptop.cli(f"decide '{case}' {finding} --as one --decision explained --comment {comment}")


def has_viewed(case, page):
    return any(f'"page":"{page}"' in log.read_text() for log in case.glob("log/*.log"))


def test_from_package_to_seal_on_a_read_only_stick():
    locked.cli("sample sample")
    locked.cli("import case sample")
    locked.cli("identity new one --name One")
    decide(locked, "case", "Agreed")
    locked.cli("report case site --site 204 --output site.pdf")
    locked.cli("seal case --as one --output seal.zip")
    locked.cli("verify seal.zip")
    assert "Agreed" in output_of("unzip", "-p", locked.home / "seal.zip", "*/decisions.txt")
    assert "Cantarell" in output_of("pdffonts", locked.home / "site.pdf")
    assert "cannot be written to" in locked.cli("--keep-data-here", status=1)


def test_the_self_test_passes_and_names_the_program():
    locked.cli("selftest --output selftest.pdf")
    text = output_of("pdftotext", locked.home / "selftest.pdf", "-")
    program = (BUNDLE / "program/bin/trailglass-cli").read_bytes()
    rules = (BUNDLE / "program/share/zoneinfo/tzdata.zi").read_text().split()[2]
    assert "PASSED: all" in text
    assert hashlib.sha256(program).hexdigest() in "".join(text.split())
    assert f"zone rules {rules}" in " ".join(text.split())


def test_it_has_its_own_character_sets_zones_and_languages():
    (locked.home / "tokyo.csv").write_bytes(TRAIL.encode("shift_jis"))
    locked.cli("import tokyo tokyo.csv --encoding SHIFT_JIS --timezone Asia/Tokyo")
    events = locked.cli("events tokyo --format json")
    assert "入力の誤りを訂正" in str(json.loads(events)) and "2024-07-10T00:00:00" in events, events

    # The second heading is GLib's.
    german = locked.cli("info --help", "LANG=de_AT.UTF-8")
    assert "Show a case" not in german and "Hilfeoptionen" in german, german
    assert "Show a case’s" in locked.cli("info --help", "LANG=fr_FR.UTF-8").replace("'", "’")


def test_every_library_has_its_licence_and_source():
    index = (BUNDLE / "licences/README.txt").read_text()
    packages = re.findall(r"(?m)^(\S+) \S+\n  https://", index)
    assert {"libc6", "libgtk-4-1", "librsvg2-2", "fonts-cantarell", "tzdata"} <= set(packages)
    for package in packages:
        assert (BUNDLE / f"licences/{package}.txt").stat().st_size > 0


def find_window(title):
    return output_of("xdotool", "search", "--limit", "1", "--onlyvisible", "--name", title)


def test_the_window_runs_on_its_own_libraries():
    with locked.window_on_x11("case") as program:
        window = wait_for(lambda: find_window("LUMEN"), program)

        def press(key):
            output_of("xdotool", "windowfocus", "--sync", window, "key", key)

        for key, page in {"2": "findings", "4": "timeline", "p": "reports"}.items():
            press(f"ctrl+{key}")
            wait_for(lambda: has_viewed(locked.home / "case", page), program)
        for key, title in {"F1": "Manual", "ctrl+o": "^Open"}.items():
            press(key)
            wait_for(lambda: find_window(title), program)

        mapped = set(re.findall(r"(?m) r-xp .*? (/.*)$", Path(f"/proc/{program.pid}/maps").read_text()))
        assert any("libpixbufloader-svg" in path for path in mapped)
        assert_equal({path for path in mapped if "/Trailglass/program/" not in path}, set())


if (SYSTEM / "usr/bin/weston").exists():

    def test_the_window_runs_under_wayland():
        case = locked.home / "tokyo"
        assert not has_viewed(case, "overview")
        tools = ["--read-only", tap.ROOT / "tests/portable", "/mnt"]
        # It ends by itself once the page is in the log, so that the compositor is stopped too.
        watch = '"$@" & until grep -qs \'"page":"overview"\' tokyo/log/*.log; do kill -0 $! || exit; sleep 0.2; done; kill $!'
        before = ["/mnt/under-wayland", "timeout", "180", "sh", "-c", watch, "sh"]
        with locked.window("tokyo", before=before, mounts=tools) as program:
            assert_equal(program.wait(), 0)
        assert has_viewed(case, "overview")


def test_data_on_the_stick_go_from_laptop_to_laptop():
    first, second = Laptop(stick, "/media/a/MY STICK"), Laptop(stick, "/run/media/b/1234-ABCD")
    (stick.folder / "audit.csv").write_text(TRAIL)
    first.cli("--keep-data-here identity new one --name One")
    first.cli(f"import '{first.mount_point}/study' '{first.mount_point}/audit.csv'")
    decide(first, f"{first.mount_point}/study", "Monday")

    stick.pull_out()
    stick.plug_in()
    decide(second, f"{second.mount_point}/study", "Tuesday")
    second.cli(f"verify {second.mount_point}/study")
    second.cli(f"seal {second.mount_point}/study --as one --output {second.mount_point}/seal.zip")
    assert_equal(len(list(stick.folder.glob("study/log/*.log"))), 1)

    recent = BUNDLE / "data/state/trailglass/recent.xbel"
    with second.window_on_x11(f"{second.mount_point}/study") as program:
        wait_for(recent.exists, program)
    assert 'href="drive:study"' in recent.read_text()
    assert_equal([path.name for path in (*first.home.iterdir(), *second.home.iterdir())], [".Xauthority"])

    # Two copies at one path, on two laptops, must not go on with one chain.
    first.cli(f"import study '{first.mount_point}/audit.csv'")
    shutil.copytree(first.home / "study", second.home / "study")
    subprocess.check_call(["chown", "-R", "--reference", second.home, second.home])
    decide(first, "study", "Here")
    decide(second, "study", "There")
    first.cli("verify study")
    assert_equal([len(list(laptop.home.glob("study/log/*.log"))) for laptop in (first, second)], [1, 2])


tap.run("portable", globals())
