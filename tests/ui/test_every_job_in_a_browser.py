"""Each technique from a drop to the command line's numbers, and what surrounds the screens."""

import hashlib
import json
import re
import shlex
import shutil
import zipfile
from pathlib import Path

import pytest
from support import slabs
from support.console import add, console, drawn, drop, field, press
from support.page import MARKUP, expect, fill_in, printed, shown

import benchctl
from benchctl.api.interactive.terms import explanations
from benchctl.spec.sequence import read_sequence


def downloaded(page, label="↓ All files"):
    with page.expect_download() as download:
        press(page, label)
    return download.value.path()


def same_as(page, cli, *command):
    """The page gives every number of this command, and so does the command that it shows."""
    page.locator(".outcome:not(.working)[data-drawn]:visible").wait_for()
    press(page, "Report details")
    press(page, "Done")
    with zipfile.ZipFile(downloaded(page)) as files:
        results = json.loads(files.read("results.json"))["results"]
    said = page.locator(".command code:visible").text_content()
    assert results[0]["method"] in explanations()["Methods"]
    assert results == cli(*command, "--json").json["results"] != []
    if "'" in said or '"' not in said:  # Windows quotes in another way
        assert results == cli(*shlex.split(said)[1:], "--json").json["results"]
    return results


def test_a_real_probe(page, cli, data):
    file = {one.stem[3:]: one for one in (data / "probe/low").glob("*.csv")}
    drop(page, *file.values())
    expect(page.get_by_role("button", name="A probe")).to_have_attribute("aria-pressed", "true")
    field(page, "role S11Acetone.csv").select_option("liquids")
    expect(field(page, "answer S11Acetone.csv")).to_have_value("acetone")
    press(page, "Use these files")
    fill_in(page, temperature="25")
    command = ["probe", file["Methanol"], "--short", file["Short"], "--open", file["Open"]]
    command += ["--liquid", f"acetone={file['Acetone']}", "--liquid", f"water={file['Water']}"]
    same_as(page, cli, *command, "--temperature", 25)


def test_a_real_2x_thru_and_real_lines(page, cli, data):
    short, long = (data / f"2x-thru/P1-MSL_Thru_{mm}-P2.s2p" for mm in (100, 200))
    add(page, short, long)
    fill_in(page, section=(section := "microstrip:3mm:1.55mm:50um"))
    expect(page.locator(".command:visible")).to_contain_text("microstrip")
    lines = ["--line", f"100mm={short}", "--line", f"200mm={long}"]
    (result,) = same_as(page, cli, "airline", *lines, "--section", section)
    assert result["summary"]["eps_real"] == pytest.approx(4.4, abs=0.1)

    press(page, "Change what was measured")
    press(page, "A device in a fixture")
    press(page, "Use these files")
    expect(page.locator(".readout:visible h1")).to_contain_text("deembedded")
    same_as(page, cli, "deembed", long, "--thru", short)


def test_a_real_split_cylinder_and_one_more_sheet(page, cli, data):
    empty, ptfe, other = (data / f"split-cylinder/{n}.csv" for n in ("empty", "ptfe", "ro4003c"))
    add(page, empty, ptfe)
    fill_in(page, thickness="1.509", length="25.023")
    sizes = ["--thickness", "1.509mm", "--length", "25.023mm"]
    same_as(page, cli, "split-cylinder", empty, ptfe, *sizes)
    assert float(shown(page)[0].split()[0]) == pytest.approx(2.057, abs=0.01)
    drop(page, other)
    field(page, "answer ro4003c.csv").fill("0.513")
    press(page, "Use these files")
    press(page, "Try ε′ near 3.63")
    expect(field(page, "guess")).to_have_value(re.compile("^3.63"))
    expect(field(page, "length")).to_have_value("25.023")


def test_real_raw_trl(page, cli, data):
    raw = data / "trl-raw"
    add(page, *raw.glob("*.s?p"))
    standards = ["thru=thru.s2p", "reflect=open_A.s1p", "reflect=open_B.s1p", "line=line_15mm.s2p"]
    command = ["calibrate", "trl", "--set", "line=15mm", "--set", "reflect=open"]
    command += [w for one in standards for w in ("--standard", one.replace("=", f"={raw}/"))]
    command += [
        w for way in ("forward", "reverse") for w in ("--switch-terms", raw / f"sw_{way}.s1p")
    ]
    results = same_as(page, cli, *command)
    assert results[0]["details"]["eps_effective"] == pytest.approx(2.6, abs=0.02)


def test_no_role_is_assumed_and_markup_stays_text(page, cli, example_files):
    """The files' names say nothing, so the user must."""
    for name in ("oil", "s", "o", "w"):
        shutil.copy(example_files / f"{name}.csv", ".")
    page.reload()
    page.get_by_label("A file in the folder").select_option("oil.csv")
    page.get_by_label("One more file").select_option("s.csv")
    drop(page, "o.csv", "w.csv", beside="Add more files…")
    field(page, "role w.csv").wait_for()
    press(page, "A probe")
    expect(page.get_by_role("button", name="Use these files")).to_be_disabled()
    fill_in(page, **{"role s.csv": "short", "role o.csv": "open", "role w.csv": "liquids"})
    field(page, "answer w.csv").fill(MARKUP)
    press(page, "Use these files")
    fill_in(page, temperature="25", gap="0.01")
    expect(page.locator(".parts")).to_contain_text(MARKUP)
    expect(page.locator(".stage:visible")).to_contain_text(f"'{MARKUP}' is not a reference liquid")
    fill_in(page, depth=MARKUP)
    press(page, "Change what was measured")
    field(page, "answer w.csv").fill("water")
    press(page, "Use these files")
    expect(field(page, "depth")).to_have_accessible_description(re.compile("<img src=x"))
    fill_in(page, depth="")
    drawn(page, "Material")
    flags = "--short s.csv --open o.csv --liquid water=w.csv --temperature 25 --gap 0.01mm"
    assert shown(page)[0] == printed(cli("probe", "oil.csv", *flags.split()))[0]
    assert page.locator("#screens img").count() == 0


def test_the_report_is_asked_about_once_and_all_is_there_on_another_port(page, browser):
    slabs.slab("WR-90", 3e-3, 4.3 - 0.05j).write_touchstone("sheet_3mm.s2p")
    slabs.slab("WR-90", 3e-3, 1.00059).write_touchstone("empty.s2p")
    add(page, "sheet_3mm.s2p")
    press(page, "WR-90")
    add(page, "empty.s2p")
    expect(page.locator(".command:visible")).to_contain_text("--empty uploads/empty.s2p")
    press(page, "↓ Report")
    for key in ("title", "operator", "laboratory", "customer", "notes"):
        field(page, key).fill(f"{key} {MARKUP}")
    report = downloaded(page, "Download").read_text(encoding="utf-8")
    assert (report.count("&lt;img src=x") >= 5, "<img src=x" in report) == (True, False)
    for name in ("sheet_3mm.s2p", "empty.s2p"):
        assert hashlib.sha256(Path(name).read_bytes()).hexdigest() in report
    assert downloaded(page, "↓ Report").read_text(encoding="utf-8") == report
    expect(page.locator("#toasts")).to_contain_text(f"title {MARKUP}")

    with console(".") as address, browser.new_page(viewport={"width": 600, "height": 600}) as later:
        later.goto(address)
        expect(field(later, "thickness")).to_have_value("3")
        expect(later.locator(".readout:visible .value").first).to_be_in_viewport(ratio=1)
        assert later.locator(".command code:visible").bounding_box()["height"] < 25
        later.locator(".readout").get_by_role("button", name="fit", exact=True).click()
        expect(later.locator("dialog")).to_contain_text(benchctl.catalogue()["methods"]["fit"][1:])
        press(later, "Close")
        press(later, "Report details")
        expect(field(later, "customer")).to_have_value(f"customer {MARKUP}")
        press(later, "Close")
        press(later, "Quit")
        press(later, "Quit now")
        expect(later.get_by_text("The console has ended")).to_be_visible()


def test_a_laboratorys_own_set_up_is_saved_as_a_sequence(page):
    page.get_by_role("link", name="Bench").click()
    fill_in(page, **{"steps.0.calibrate.line": MARKUP})
    expect(field(page, "steps.0.calibrate.line")).to_have_accessible_description(re.compile("<img"))
    for title in ("Limits", "A series", "Save as a sequence file"):
        page.get_by_text(title, exact=True).click()
    typed = {"steps.0.calibrate.line": "9.8", "steps.1.measure.repeats": "2"}
    typed |= {"every.limits.eps_real.max": "2.5", "series.temperature": "30, 40"}
    fill_in(page, **typed, **{"save.name": MARKUP})
    expect(page.locator(".plan")).to_contain_text("9.8 mm line")
    press(page, "Save the set-up")
    expect(page.locator(".stage .title:visible h1")).to_have_text(MARKUP)
    (file,) = Path().glob("*.yaml")
    saved = read_sequence(file)[0]
    line, measure, series = saved.steps
    assert (line.line, measure.repeats, series.temperature) == (9.8e-3, 2, [30, 40])
    assert saved.samples["abs"].limits.eps_real.max == 2.5


def test_sessions_show_their_trust_and_are_titled_and_searched(page):
    for name, thickness in (("good", "9.626 mm"), ("bad", "6 mm")):
        benchctl.run("trl-wr90", dry_run=True, overrides={"sweep.points": 41}, out=name)
        benchctl.amend(name, {"samples.abs.thickness": thickness})
    page.get_by_role("link", name="Sessions").click()
    rows, search = page.locator("#sessions .list li"), page.get_by_role("searchbox")
    search.fill("sound")
    expect(rows).to_have_count(1)
    rows.get_by_role("button").click()
    expect(page.locator(".command:visible")).to_contain_text("good")
    search.fill("bold")
    expect(rows).to_have_text(["No session has those words."])
    fill_in(page, title=MARKUP)
    expect(rows).to_contain_text([MARKUP])
    assert benchctl.replay("good").about == {"title": MARKUP}
    search.fill("bad")
    expect(rows.locator(".tag").first).to_have_text(benchctl.replay("bad")[0].trust)
