import pytest

RUN = ["run", "trl-wr90", "--dry-run", "--yes", "--json", "--set"]


@pytest.mark.parametrize(
    ("limits", "passed"),
    [
        ({"eps_real": ["2.3", "2.35"], "tan_delta": {"max": "0.003"}}, [True, True]),
        ({"eps_real": {"min": "2.4"}}, [False]),
        ({"return_loss": "10 dB", "insertion_loss": "2 dB"}, [True, False]),
        ({"return_loss": "20 dB", "band": "10.9 GHz:11.2 GHz"}, [True]),
        ({"s21": {"min": "-1 dB"}}, [False]),
        ({"eps_real": {"min": "1"}, "band": "20 GHz:30 GHz"}, [False]),
    ],
)
def test_limits_pass_or_fail(dry_run, limits, passed):
    outcome = dry_run("trl-wr90", samples__abs__limits=limits)
    assert [verdict.passed for verdict in outcome["abs"].verdicts] == passed
    assert outcome.passed == all(passed)


def test_a_failed_limit_exits_with_1_and_still_reports(cli):
    ran = cli(*RUN, "samples.abs.limits.tan_delta.max=0.001", "--out", "s")
    assert ran.status == 1
    assert ran.result["limits"][0]["value"] == pytest.approx(0.00193, rel=0.05)
    assert cli("replay", "s", "--set", "samples.abs.limits.tan_delta.max=0.01").status == 0
