"""The Flatpak manifest and the Debian package's description, against the rest of the project."""

import json
import re

import tap
from tap import ROOT, assert_equal

FLATPAK = json.loads((ROOT / "flatpak/org.trailglass.Trailglass.json").read_text())
NEEDED = set(re.findall(r"(?m)^run (\S+)", (ROOT / "scripts/packages.txt").read_text()))

IN_THE_RUNTIME = {
    "libadwaita-1-dev",
    "libarchive-dev",
    "libgtk-4-dev",
    "libicu-dev",
    "libjson-glib-dev",
    "libsqlite3-dev",
    "libssl-dev",
    "libxml2-dev",
    "libzstd-dev",
}


def test_flatpak_may_only_draw():
    assert_equal(
        {argument for argument in FLATPAK["finish-args"] if not argument.startswith("--env=")},
        {"--socket=wayland", "--socket=fallback-x11", "--share=ipc", "--device=dri"},
    )


def test_flatpak_sources_are_pinned():
    for module in FLATPAK["modules"][:-1]:
        for source in module["sources"]:
            assert source["url"].startswith("https://"), source
            assert re.fullmatch("[0-9a-f]{64}", source["sha256"]), source


def test_flatpak_has_every_library():
    bundled = {f"lib{module['name'].removeprefix('lib')}-dev" for module in FLATPAK["modules"][:-1]}
    assert_equal(bundled, {name for name in NEEDED if name.endswith("-dev")} - IN_THE_RUNTIME)


def test_debian_has_every_package():
    named = set(re.findall(r"(?m)^ ([\w.+-]+),$", (ROOT / "debian/control").read_text()))
    assert_equal(NEEDED - named, {"build-essential"})


def test_versions_agree():
    version = re.search(r" version: '(.*)'", (ROOT / "meson.build").read_text()).group(1)
    metainfo = (ROOT / "data/desktop/org.trailglass.Trailglass.metainfo.xml.in").read_text()
    assert_equal(re.search(r'<release version="(.*?)"', metainfo).group(1), version)
    assert_equal((ROOT / "debian/changelog").read_text().split()[1], f"({version})")


tap.run("manifests", globals())
