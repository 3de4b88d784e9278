from unittest.mock import Mock

import pytest
from support.examples import commands, examples, furnish


def test_every_command_has_an_example():
    assert {arguments[0] for arguments in examples()} == set(commands())


@pytest.mark.parametrize("arguments", examples(), ids=" ".join)
def test_the_example_works(cli, example_files, no_plots, no_live_results, monkeypatch, arguments):
    serves = arguments[0] in ("sim", "ui")
    if serves:
        monkeypatch.setattr(
            f"benchctl.cli.commands.{arguments[0]}.time",
            Mock(**{"sleep.side_effect": KeyboardInterrupt}),
        )
    furnish(arguments, example_files)
    ran = cli(*arguments)
    assert ran.status == (130 if serves else 0), ran.err
    assert ran.out
