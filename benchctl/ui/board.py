"""The results of a run so far, as the Bench screen shows them."""

from typing import Any

from benchctl.report.answers import needs_attention
from benchctl.report.chart_data import chart_json
from benchctl.report.comparison import comparison_rows
from benchctl.report.overview import result_in_words
from benchctl.results.result import Failure, Outcome, Result
from benchctl.results.series import MOST_IN_FULL, TEMPERATURE, TIME, in_brief, trend


class Board:
    def __init__(self) -> None:
        self._results: dict[str, Result] = {}
        self._failures: dict[str, Failure] = {}
        self._sweeps: dict[str, Result] = {}
        """Those of the latest series."""
        self._latest: Result | None = None

    def add(self, result: Result) -> None:
        self._latest, sample = result, result.sample or result.name
        self._failures.pop(sample, None)
        if not result.conditions:
            self._results[result.name] = result
            return
        if (
            result.conditions[TIME] == 0
            or next(iter(self._sweeps.values()), result).sample != sample
        ):
            self._sweeps.clear()
        self._sweeps[result.name] = in_brief(result) if len(self._sweeps) > MOST_IN_FULL else result

    def fail(self, sample: str, reason: str) -> None:
        self._latest, self._failures[sample] = None, Failure(sample, reason)
        self._results = {k: r for k, r in self._results.items() if (r.sample or k) != sample}

    def shown(self) -> dict[str, Any]:
        so_far = Outcome("", (*self._results.values(),), failures=(*self._failures.values(),))
        latest = None
        if result := self._latest:
            latest = result_in_words(result, so_far)
            latest |= {"sample": result.sample, "needs_attention": needs_attention(result)}
        return {
            "latest": latest,
            "table": comparison_rows(so_far) if so_far.results or so_far.failures else None,
            "failures": [vars(one) for one in so_far.failures],
            "charts": self._charts(),
        }

    def _charts(self) -> list[dict[str, Any]]:
        sweeps = [one for one in self._sweeps.values() if one.material is not None]
        if not sweeps:
            return []
        heated = all(TEMPERATURE in one.conditions for one in sweeps)
        span = {round(one.conditions[TEMPERATURE]) for one in sweeps} if heated else set()
        against = TEMPERATURE if span and max(span) - min(span) > 1 else TIME
        return [*map(chart_json, trend("", sweeps, against).charts[:2])]
