"""The console as a user meets it. Every test also fails on a script error or an outside request."""

import re
import time
from pathlib import Path

import numpy as np
import pytest
import skrf
from support import days, slabs
from support.benches import AS_FOUND
from support.console import add, console, drawn, drop, field, press, prompted
from support.page import MARKUP, expect, fill_in, printed, shown

import benchctl
from benchctl import shipped
from benchctl.session.reader import Session


def curve(page, key="y"):
    return page.locator(".canvas:visible").first.evaluate(
        f"plot => plot.data.find(trace => trace.name?.startsWith('result')).{key}"
    )


def go_on(page, words, key="Enter"):
    prompted(page, words)
    page.keyboard.press(key)


def test_a_dropped_file_becomes_a_plotted_result(page, cli, tmp_path):
    file = tmp_path / "sheet.s2p"
    slabs.slab("WR-90", 3e-3, 4.3 - 0.05j, before=4e-3, after=5e-3).write_touchstone(file)
    add(page, file)
    press(page, "WR-90")
    field(page, "thickness").fill("3 furlongs")
    expect(field(page, "thickness")).to_have_accessible_description(re.compile("not a unit"))
    field(page, "holder").fill("13")
    field(page, "thickness").fill("3")
    press(page, "Try a holder of 12.00 mm")
    expect(page.locator(".trust:visible strong")).to_have_text("sound")
    expect(field(page, "holder")).to_have_value("12.00")
    page.reload()
    drawn(page, "Material")
    command = ("extract", file, "--fixture", "WR-90", "--thickness", "3mm", "--holder", "12mm")
    assert shown(page) == printed(cli(*command)) != []
    assert curve(page) == cli(*command, "--json").result["eps_real"]
    assert curve(page) == pytest.approx([4.3] * 201, rel=1e-3)

    page.get_by_role("tab", name="Time and Smith").click()
    expect(page.locator("figcaption:visible")).to_have_text(["Time response", "Smith chart"])
    press(page, "↓ Report")
    with page.expect_download() as download:
        press(page, "Download")
    assert download.value.suggested_filename == "sheet.html"
    assert shown(page)[0] in download.value.path().read_text(encoding="utf-8")


def test_shorted_specimens_give_a_joint_result(page, tmp_path):
    for mm in (2, 3):
        sheet = slabs.slab("WR-90", mm * 1e-3, 5 - 0.05j, 3 - 0.03j)
        short = sheet.s11.copy()
        short.s[:] = -1
        (sheet**short).write_touchstone(tmp_path / f"cut{mm}.s1p")
    add(page, tmp_path / "cut2.s1p", tmp_path / "cut3.s1p")
    page.get_by_text("Material, backing and angle").click()
    for mm in (2, 3):
        press(page, f"cut{mm}.s1p")
        field(page, "magnetic").check()
        fill_in(page, preset="WR-90", backing="short", material=MARKUP, thickness=str(mm))
    expect(page.locator(".readout:visible h1")).to_have_text(MARKUP)
    values = [float(text.split()[0]) for text in shown(page)]
    assert (values[0], values[2]) == pytest.approx((5, 3), rel=0.01)
    expect(page.locator("#files .list .tag")).to_have_text(["joint only"] * 2)


def test_an_angle_is_proposed_and_tried(page, tmp_path):
    grid, sine = skrf.Frequency(20, 40, 101, "GHz"), np.sin(np.radians(35))
    outside, inside = np.sqrt(1 - sine**2), np.sqrt(2.6 - 0.02j - sine**2)
    face = (outside - inside) / (outside + inside)  # Fresnel's, for TE
    way = np.exp(-2j * np.pi * grid.f / 299792458 * inside * 6e-3)
    r, t = np.array([face * (1 - way**2), way * (1 - face**2)]) / (1 - (face * way) ** 2)
    sheet = skrf.Network(frequency=grid, s=np.moveaxis([[r, t], [t, r]], -1, 0))
    sheet.write_touchstone(tmp_path / "tilted.s2p")
    add(page, tmp_path / "tilted.s2p")
    fill_in(page, preset="free-space", thickness="6 ± 0.002")
    press(page, "Try an angle of 35°, TE")
    expect(page.locator(".trust:visible strong")).to_have_text("sound")
    assert float(shown(page)[0].split()[0]) == pytest.approx(2.6, abs=0.01)


def test_a_dry_run_with_a_redo_and_a_reload(page, cli):
    page.get_by_role("link", name="Bench").click()
    press(page, "Start dry run")
    go_on(page, "THRU")
    prompted(page, "REFLECT").get_by_role("button", name="Continue").dblclick()
    go_on(page, "LINE", "r")
    prompted(page, "REFLECT")
    page.reload()
    expect(page.locator("figcaption:visible")).to_have_text("thru, raw")
    for words in ("REFLECT", "LINE", "Put sample", "Everything is measured"):
        go_on(page, words)
    drawn(page, "Material")
    typed = "\n\nr\n\n\n\n\n"
    assert shown(page) == printed(cli("run", "trl-wr90", "--dry-run", "--out", "s", typed=typed))
    assert curve(page) == pytest.approx(cli("replay", "s", "--json").result["eps_real"], rel=1e-9)
    (session,) = Path("sessions").iterdir()
    assert [e["keys"] for e in Session(session).events if e["event"] == "redo"] == [["0/reflect"]]


def test_a_stopped_run_is_resumed_replayed_and_compared(page, client, setup, cli):
    benchctl.run("trl-wr90", dry_run=True, overrides={"sweep.points": 41}, out="earlier")
    session = client.call("bench/run", **setup)["session"]
    for _ in range(3):
        client.answer()
    page.get_by_role("link", name="The bench is waiting").click()
    go_on(page, "Put sample", "s")
    prompted(page, "The run is stopped")
    page.goto(f"{client.address}#sessions/{session}")
    press(page, "Resume")
    go_on(page, "Put sample")
    go_on(page, "Everything is measured")
    page.get_by_role("link", name="Open in Sessions").click()
    field(page, "analysis.method").select_option("nist")
    expect(page.locator(".readout:visible")).to_contain_text("Method: nist")
    assert shown(page) == printed(cli("replay", session, "--set", "analysis.method=nist")) != []

    for name in ("earlier", session):
        page.get_by_label(f"Compare {name}").check()
    press(page, "Compare")
    expect(page.locator(".comparison tbody tr:visible")).to_have_count(2)


def test_a_sample_named_with_markup_stays_text(page):
    press(page, "Try an example")
    page.get_by_text("Analysis", exact=True).click()
    field(page, "name").fill(MARKUP)
    expect(page.locator(".readout h1:visible")).to_have_text(MARKUP)
    press(page, "Side by side")
    expect(page.locator(".legendtext:visible").first).to_have_text(MARKUP)
    page.get_by_role("link", name="Bench").click()
    field(page, "name").fill("<b>x</b>")
    expect(page.locator(".plan li").last).to_contain_text("Put sample '<b>x</b>'")
    assert page.locator("#screens img, .plan .hint b").count() == 0


def test_zooming_a_long_sweep_brings_every_point(page):
    frequency = slabs.grid("WR-90", 4001)
    slabs.slab("WR-90", 3e-3, 4.3 - 0.05j, frequency=frequency).write_touchstone("long.s2p")
    add(page, "long.s2p")
    press(page, "WR-90")
    field(page, "thickness").fill("3")
    drawn(page, "Material")
    assert len(curve(page, "x")) < 2500
    plot = page.locator(".nsewdrag").first
    plot.drag_to(
        plot, source_position={"x": 100, "y": 90}, target_position={"x": 160, "y": 90}, force=True
    )
    page.wait_for_function("() => document.querySelector('.canvas').data.at(-1).x[0] > 8.5")
    x = curve(page, "x")
    assert (x[-1] - x[0]) / (len(x) - 1) == pytest.approx(frequency.step / 1e9)


def sample_file(name, fixture="WR-90", thickness=3e-3, eps=4.3 - 0.05j, **where):
    slabs.slab(fixture, thickness, eps, **where).write_touchstone(name)
    return name


def pick(page, name):
    page.locator(".list .pick:visible", has_text=name).click()


def test_copied_settings_leave_a_samples_own_values_and_other_fixtures_and_are_undone(page):
    add(page, sample_file("a.s2p"), sample_file("b.s2p"), sample_file("c.s2p", "coax"))
    pick(page, "c.s2p")
    field(page, "preset").select_option("coax")
    pick(page, "a.s2p")
    press(page, "WR-90")
    field(page, "thickness").fill("3")
    field(page, "magnetic").check()
    page.get_by_text("Analysis", exact=True).click()
    field(page, "band").fill("9:11")
    press(page, "Use these settings for every file")
    pick(page, "b.s2p")
    expect(field(page, "band")).to_have_value("9:11")
    assert field(page, "preset").input_value() == "WR-90"
    assert field(page, "thickness").input_value() == ""
    assert not field(page, "magnetic").is_checked()
    expect(page.locator(".finding", has_text="Copied")).to_contain_text("b.s2p: Fixture, Band.")
    pick(page, "c.s2p")
    assert [field(page, key).input_value() for key in ("preset", "band")] == ["coax", ""]
    press(page, "Go back")
    pick(page, "b.s2p")
    assert [field(page, key).input_value() for key in ("preset", "band")] == ["", ""]


def with_a_wrong_reflect(client, setup, page):
    benchctl.init(".", "trl-wr90")
    with Path("sequence.yaml").open("a", encoding="utf-8") as file:
        file.write("  analyser: {faults: [wrong-standard@2, wrong-standard@3]}\n")
    client.call("bench/run", **setup | {"sequence": "sequence.yaml"})
    client.answer(), client.answer()
    page.get_by_role("link", name="The bench is waiting").click()
    return prompted(page, "'reflect' looks wrong")


def test_enter_redoes_a_wrong_standard(page, client, setup):
    prompt = with_a_wrong_reflect(client, setup, page)
    assert "Redo reflect" in prompt.locator(".primary").inner_text()
    page.keyboard.press("Enter")
    assert prompted(page, re.compile("REFLECT|LINE")).locator("h1").inner_text()[:7] == "REFLECT"


def test_nothing_after_a_wrong_standard_looks_good(page, client, setup):
    with_a_wrong_reflect(client, setup, page).get_by_role("button", name="Keep it").click()
    go_on(page, "LINE")
    prompted(page, "Put sample")
    assert page.locator(".steps:visible .number").all_inner_texts()[:4] == ["✓", "!", "?", "4"]
    expect(page.locator(".capture:visible aside")).to_contain_text("because 'reflect' looks wrong")
    assert page.locator(".finding.sound:visible").count() == 0


def test_each_sequence_keeps_what_was_typed_for_it_in_any_tab(page, client):
    other = page.context.new_page()
    for tab in (page, other):
        tab.goto(f"{client.address}#bench")
        expect(field(tab, "name")).to_have_value("abs")
    field(page, "name").fill("mine")
    field(page, "sweep.points").fill("51")
    field(page, "sweep.points").press("Enter")
    field(other, "sequence").select_option("magnetic-absorber")
    expect(other.locator(".stage .title:visible")).to_contain_text("magnetic", ignore_case=True)
    field(other, "name").fill("theirs")
    expect(other.locator(".plan")).to_contain_text("theirs")
    for sequence, name in (("magnetic-absorber", "theirs"), ("trl-wr90", "mine")):
        field(page, "sequence").select_option(sequence)
        page.locator(".plan li").first.wait_for()
        assert field(page, "name").input_value() == name
    assert field(page, "sweep.points").input_value() == "51"


def test_two_tabs_that_edit_different_files_lose_nothing(page, client):
    add(page, sample_file("a.s2p"), sample_file("b.s2p"))
    pick(page, "a.s2p")
    other = page.context.new_page()
    other.goto(client.address)
    pick(other, "b.s2p")
    for tab, thickness in ((page, "3"), (other, "4")):
        press(tab, "WR-90")
        field(tab, "thickness").fill(thickness)
        tab.locator(".readout:visible").wait_for()
    assert field(page, "thickness").input_value() == "3"
    page.reload()
    for name, thickness in (("a.s2p", "3"), ("b.s2p", "4")):
        pick(page, name)
        assert field(page, "thickness").input_value() == thickness


def test_reused_standards_and_their_age_are_shown_before_the_start(page, monkeypatch):
    benchctl.run("trl-wr90", dry_run=True, out="earlier")
    now = time.time
    monkeypatch.setattr(time, "time", lambda: now() + 3.5 * 3600)
    page.get_by_role("link", name="Bench").click()
    page.get_by_text("Reuse a calibration").click()
    field(page, "calibration").select_option("earlier")
    expect(page.locator(".plan li")).to_have_count(1)
    page.reload()
    expect(page.locator(".plan li")).to_have_count(1)
    said = page.locator(".stage .findings:visible").inner_text()
    assert re.search(r"thru, reflect, line\. It takes them from 'earlier'.* 3 h \d+ min ago", said)
    press(page, "Measure them now")
    expect(page.locator(".plan li")).to_have_count(4)


def test_the_drawing_shows_the_sample_in_the_empty_holder(page):
    empty = sample_file("empty.s2p", thickness=12e-3, eps=1.00059)
    add(page, sample_file("sheet.s2p", before=3e-3, after=6e-3), empty)
    press(page, "WR-90")
    expect(field(page, "empty")).to_have_value("uploads/empty.s2p")
    field(page, "thickness").fill("3")
    drawn(page, "Material")
    box = page.locator(".side .drawing .sample:visible").evaluate(
        "one => [one.getBBox().x, one.getBBox().width]"
    )
    assert box == pytest.approx([100 + 140 / 4, 140 / 4], abs=1)  # the planes are at 100 and 240
    assert field(page, "holder").get_attribute("placeholder") == "from its file"


def test_advice_names_a_field_as_a_noun(page):
    band = skrf.Frequency(94, 94.05, 51, "GHz")
    clean = slabs.slab("free-space", 0.02, 4.5 - 0.2j, frequency=band)
    network = slabs.with_noise(clean, 5e-3, np.random.default_rng(0))
    network.s[:, [0, 1], [0, 1]] = 0
    network.write_touchstone("thick.s2p")
    add(page, "thick.s2p")
    field(page, "preset").select_option("free-space")
    field(page, "thickness").fill("20")
    advice = page.locator(".finding:visible", has_text="ambiguous-branch").inner_text()
    assert "choose one with “Guess of ε′”" in advice


def test_a_day_at_the_bench(page, browser):
    sequence = shipped.locate("sequence", "trl-wr90").read_text(encoding="utf-8")
    sequence = sequence.replace("421", "41").replace("repeats: 3", "repeats: 1")
    Path("day.yaml").write_text(sequence, encoding="utf-8")
    page.get_by_role("link", name="Bench").click()
    field(page, "sequence").select_option("day.yaml")
    page.get_by_text("A list of samples").click()
    expect(page.locator(".command:visible")).to_contain_text("day.yaml")
    field(page, "list").fill(days.LIST.replace(",", "\t"))
    press(page, "Use this list")
    expect(page.locator(".plan li")).to_have_count(8)
    press(page, "Start dry run")
    for words in ("THRU", "REFLECT", "LINE", "sample 'a'", "sample 'b'", "sample 'c'"):
        go_on(page, words)
    prompted(page, "sample 'd'")
    expect(page.locator(".board tbody tr")).to_have_count(3)
    assert float(shown(page)[0].split()[0]) == pytest.approx(2.325, abs=0.03)
    field(page, "earlier.name").select_option("b")
    press(page, "Measure it again")
    for words in ("sample 'b'", "sample 'd'"):
        go_on(page, words)
    prompted(page, "sample 'e'")
    field(page, "earlier.thickness").fill("40")
    press(page, "Correct its thickness")
    expect(page.locator(".mistake:visible", has_text="holder")).to_be_visible()
    field(page, "earlier.thickness").fill("4.01")
    field(page, "earlier.reason").press_sequentially("misread")  # its r and s are no answers
    press(page, "Correct its thickness")
    expect(field(page, "earlier.reason")).to_have_value("")
    for words in ("sample 'e'", "Everything is measured"):
        go_on(page, words)
    drawn(page, "Material")
    field(page, "next.name").fill("f")
    field(page, "next.thickness").fill("6")
    press(page, "Measure it")
    for words in ("sample 'f'", "Everything is measured"):
        go_on(page, words)
    expect(page.locator(".outcome:not(.board) tbody tr:visible")).to_have_count(6)
    with console(".") as address, browser.new_page() as again:
        again.goto(f"{address}#sessions")
        expect(again.locator(".comparison tbody tr:visible")).to_have_count(6)
        expect(again.locator(".finding:visible", has_text="Reason: misread")).to_be_visible()
    (session,) = Path("sessions").iterdir()
    days.assert_whole(session)


def test_a_correction_is_saved_from_the_sessions_screen(page):
    benchctl.run("trl-wr90", dry_run=True, overrides={"sweep.points": 41}, out="s")
    page.get_by_role("link", name="Sessions").click()
    field(page, "samples.abs.thickness").fill("9.62")
    field(page, "reason").fill(MARKUP)
    press(page, "Save in the session")
    expect(page.locator(".finding:visible", has_text=f"Reason: {MARKUP}")).to_be_visible()
    page.reload()
    expect(field(page, "samples.abs.thickness")).to_have_value("9.62")


def test_a_series_asks_for_readings_and_is_plotted_as_it_grows(page):
    page.get_by_role("link", name="Bench").click()
    field(page, "sequence").select_option("heated-wr90")
    expect(page.locator(".finding:visible", has_text="25 °C to 85 °C by hand")).to_be_visible()
    press(page, "Start dry run")
    for words in ("THRU", "REFLECT", "LINE", "sample 'polymer'"):
        go_on(page, words)
    for celsius in (25, 45, 65, 85):
        prompted(page, f"Bring the sample to {celsius}")
        if celsius == 85:
            page.wait_for_function(
                "() => document.querySelector('.board .canvas')?.data?.[0].x.length === 3"
            )
        field(page, "reading").fill(f"{celsius}.2")
        press(page, re.compile("^Measure$"))
    go_on(page, "Everything is measured")
    drawn(page, "Plots")
    assert float(shown(page)[0].split()[0]) == pytest.approx(-0.004, abs=5e-4)


def test_a_file_that_is_dropped_on_the_prompt_is_the_capture(page, client, tmp_path):
    file, inbox = tmp_path / "sweep.s2p", Path("inbox")
    slabs.slab("coax", 5e-3, 3 - 0.01j).write_touchstone(file)
    inbox.mkdir()
    (inbox / "sweep.s2p").write_bytes(file.read_bytes())
    Path("q.yaml").write_text(AS_FOUND, encoding="utf-8")
    assert client.send(f"/{client.token}/upload?name=a.s2p&prompt", b"x").status == 400
    setup = {"sequence": "q.yaml", "bench": "folder", "address": "inbox", "dry_run": False}
    samples = [{"name": "x", "like": "x", "thickness": "5 mm"}]
    session = client.call("bench/run", **setup, changes={}, samples=samples)["session"]
    page.get_by_role("link", name="The bench is waiting").click()
    expect(prompted(page, "save a sweep")).to_contain_text("drop the sweep's file here")
    drop(page, file, beside="Choose a file")
    prompted(page, "Everything is measured")
    (taken,) = Session(Path(session)).event_of("1/x-1")["analyser"]["files"]
    assert taken["name"] == "sweep-2.s2p"
