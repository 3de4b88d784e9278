"""One day at the bench, which the terminal and the console must both be able to do."""

import json

import benchctl
from benchctl.session.reader import Session

LIST = "name,thickness (mm)\na,2\nb,3\nc,3.5\nd,4\ne,5\n"
KEYS = {"sweep.points": 41, "steps.1.measure.repeats": 1, "simulate.samples.d.thickness": "4.5mm"}


def assert_whole(folder):
    """Six sound samples, the second measured twice and the fourth amended, in one report."""
    outcome = benchctl.replay(folder)
    assert [(one.name, one.trust) for one in outcome] == [(name, "sound") for name in "abcdef"]
    made = [event["file"] for event in Session(folder).events if event["event"] == "capture"]
    assert [name[13:-6] for name in made[3:]] == list("abcbdef")
    assert all((folder / name).exists() for name in made)
    saved = json.loads((folder / "results/results.json").read_bytes())
    assert [one["summary"]["eps_real"] for one in saved["results"]] == [
        one.summary["eps_real"] for one in outcome
    ]
    report = (folder / "results/report.html").read_text(encoding="utf-8")
    assert all(f"<h2>{name}</h2>" in report for name in "abcdef")
    assert "samples.d.thickness is" in report
    assert "Reason: misread" in report
