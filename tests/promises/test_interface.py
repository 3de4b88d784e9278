"""Programs written against a release keep working. ``interface.yaml`` says how it is extended."""

import os
from contextlib import chdir
from pathlib import Path

import pytest
import yaml
from support import interface
from support.examples import examples, furnish

PIN = Path(__file__).with_name("interface.yaml")
OWN_TO_A_COMMAND = ("results[].details", "results[].tables")


def hold_to_pin(section, current):
    text = PIN.read_text(encoding="utf-8")
    pin = yaml.safe_load(text)
    assert interface.broken(pin[section], current) == []
    if os.environ.get("BENCHCTL_PIN") == "extend":
        pin[section] = current
        heading = text.partition("\n\n")[0]
        body = yaml.safe_dump(pin, default_flow_style=None, width=96, allow_unicode=True)
        PIN.write_text(f"{heading}\n\n{body}", encoding="utf-8")
    assert pin[section]


def test_commands_and_flags():
    hold_to_pin("commands", interface.flags())


def test_yaml_keys():
    hold_to_pin("yaml", interface.yaml_keys())


def test_python_names_and_arguments():
    hold_to_pin("python", interface.python_names())


def test_json_keys(cli, example_files, no_plots, no_live_results, tmp_path_factory):
    flags, found = interface.flags(), {}
    limited = ["replay", "my-session", "--set", "samples.abs.limits={eps_real: {max: 2}}"]
    for arguments in [*examples(), limited, ["replay", "my-session", "absent"]]:
        if "--json" in flags[arguments[0]]:
            with chdir(tmp_path_factory.mktemp("example")):
                furnish(arguments, example_files)
                keys = interface.json_keys(cli(*arguments, "--json").json)
            for place, name in keys:
                # What every result holds is listed once, not under each command.
                shared = place.startswith("results[]") and not place.startswith(OWN_TO_A_COMMAND)
                owner = place if shared else f"{arguments[0]} {place}".strip()
                found.setdefault(owner, set()).add(name)
    hold_to_pin("json", {owner: sorted(names) for owner, names in found.items()})


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        (lambda a, b=1, *, c: 0, False),
        (lambda a=0, b=1, c=2, d=3: 0, False),
        (lambda a, *, c: 0, True),
        (lambda x, b=1, *, c: 0, True),
        (lambda a, b, *, c: 0, True),
        (lambda a, d=0, b=1, *, c: 0, True),
        (lambda a, b=1, *, c, d: 0, True),
    ],
    ids=["same", "widened", "removed", "renamed", "no default", "moved", "new and required"],
)
def test_the_pin_tells_an_addition_from_a_break(changed, breaks):
    pinned = {"f()": interface.arguments_of(lambda a, b=1, *, c: 0)}
    assert bool(interface.broken(pinned, {"f()": interface.arguments_of(changed)})) == breaks
