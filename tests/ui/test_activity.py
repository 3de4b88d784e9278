"""What the bench's thread leaves behind when no page is looking."""

from benchctl.errors import InstrumentError
from benchctl.ui.activity import Activity


def test_a_failure_while_the_console_closes_reaches_the_terminal(capsys):
    activity = Activity()

    def work():
        try:
            activity.pause(30)
        finally:
            raise InstrumentError("DANGER: still hot")

    activity.start("run", work)
    activity.close()
    assert "DANGER: still hot" in capsys.readouterr().err
