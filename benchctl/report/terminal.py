"""The short summary for a terminal. Users' text is never read as markup."""

from dataclasses import replace

from rich.console import Console, Group, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from benchctl.report.answers import (
    LABELS,
    answers,
    basis,
    finding_in_words,
    further_details,
    gravest_first,
    meaning_of_trust,
    other_readings,
    shown_quantities,
    verdicts,
    what_ifs,
)
from benchctl.report.comparison import comparable, comparison_rows, in_full
from benchctl.results.findings import Finding
from benchctl.results.result import Outcome, Result
from benchctl.text import printable
from benchctl.units import show_duration

_MOST_IN_FULL = 3
_LEAST_NAME = 14
_COLOURS = {"sound": "green", "doubtful": "yellow", "doubt": "yellow", "invalid": "red"}


def plain(text: str, style: str = "") -> Text:
    return Text(printable(text), style=style)


def print_outcome(console: Console, outcome: Outcome) -> None:
    if outcome.simulated:
        console.print(plain("SIMULATED: no instrument was used.", "bold magenta"))
    series, outcome = outcome.series, in_full(replace(outcome, series=()))
    each_in_full = len(outcome.results) <= _MOST_IN_FULL and not (series and comparable(outcome))
    if each_in_full:
        for result in outcome.results:
            console.print(result_text(result, console))
    if len(outcome.results) > _MOST_IN_FULL or comparable(outcome) or outcome.failures:
        console.print(_side_by_side(outcome, console, noted=each_in_full))
    joint = () if each_in_full else (one for one in outcome.results if one.method == "joint")
    for result in (*joint, *series):
        console.print(result_text(result, console))
    for section in outcome.sections:
        if not outcome.results:
            console.print(plain(section.title, "bold"))
            console.print(_grid([(one.label, one.text) for one in section.details], console))
        for finding in section.findings:
            console.print(finding_text(finding))
    if outcome.simulated and outcome.duration:
        console.print(plain(f"On the bench this would take {show_duration(outcome.duration)}."))


def finding_text(finding: Finding) -> Text:
    code = plain(f"{finding.code}: ", _COLOURS.get(finding.severity, "blue"))
    return code + plain(finding_in_words(finding), "default")


def sweep_text(result: Result) -> Text:
    """One line, for a sweep of a series."""
    heading, row = comparison_rows(Outcome("", (result,)))
    cells = (
        f"{label} {text}" if label in LABELS.values() else text
        for label, text in zip(heading, row, strict=True)
        if label != "Method" and not label.startswith("True ")
    )
    return plain("  ".join(cells), _COLOURS[result.trust])


def _as_written(text: str, console: Console) -> str:
    """A stream may spell ε′ out as eps'. A column has to be measured with that spelling."""
    errors = getattr(console.file, "errors", None) or "strict"
    return printable(text).encode(console.encoding, errors).decode(console.encoding)


def table_of(outcome: Outcome, console: Console) -> Table:
    """One row for each result."""
    heading, *rows = ([_as_written(x, console) for x in row] for row in comparison_rows(outcome))
    hidden = {"Findings"}
    if all(result.name == f"{result.sample} ({result.method})" for result in outcome.results):
        one_sample = len({result.sample for result in outcome.results}) == 1
        hidden.add("Name" if one_sample and not outcome.failures else "Method")
    if "Temperature" in heading:
        hidden |= {"Method", "Time"}
    shown = [at for at, title in enumerate(heading) if title not in hidden]
    table = Table(box=None, header_style="bold", pad_edge=False)
    # The names fold first. If that is not enough, the values wrap: none is ever cut short.
    values = sum(max(len(row[at]) for row in (heading, *rows)) + 2 for at in shown[1:])
    fits = values + _LEAST_NAME <= console.width
    for at in shown:
        table.add_column(plain(heading[at]), overflow="fold", no_wrap=fits and at > shown[0])
    for row in rows:
        table.add_row(*(plain(row[at]) for at in shown))
    return table


def _side_by_side(outcome: Outcome, console: Console, noted: bool) -> RenderableType:
    """The table; then, unless they are ``noted`` already, each kind of finding once."""
    sharing: dict[str, list[tuple[str, Finding]]] = {}
    for result in () if noted else outcome.results:
        own = () if result.method == "joint" else result.findings  # it is shown in full
        for finding in {one.code: one for one in own[::-1]}.values():
            sharing.setdefault(finding.code, []).append((result.name, finding))
    notes = []
    for (name, finding), *others in sharing.values():
        also = f" The same for: {', '.join(other for other, _ in others)}." if others else ""
        notes.append(plain(f"{name}, ", "cyan") + finding_text(finding) + plain(also, "default"))
    return Group(table_of(outcome, console), *notes)


def _grid(rows: list[tuple[str, str]], console: Console) -> Padding:
    grid = Table.grid(padding=(0, 2))
    for label, value in rows:
        grid.add_row(Text(_as_written(label, console), "bold"), Text(_as_written(value, console)))
    return Padding(grid, (0, 2), expand=False)


def result_text(result: Result, console: Console) -> RenderableType:
    rows = [
        (answer.label, answer.value + (f"   (truth {answer.truth})" if answer.truth else ""))
        for answer in answers(result)
    ]
    rows += [("Other reading", text) for text in other_readings(result)]
    rows += [(detail.label, detail.text) for detail in further_details(result)]
    if result.uncertainty and result.trust != "invalid":
        leading = shown_quantities(result)[0]
        if largest := result.uncertainty.largest(leading):
            rows.append((f"Largest error in {LABELS[leading]}", largest))
        if result.uncertainty.not_included:
            rows.append(("Not in the ±", "; ".join(result.uncertainty.not_included)))
        rows += [("What if", text) for text in what_ifs(result)]
    rows += [("PASS" if passed else "FAIL", text) for passed, text in verdicts(result)]
    trust = plain(f"{result.trust.upper()}. ", f"bold {_COLOURS[result.trust]}")
    trust += plain(meaning_of_trust(result), "not bold default")
    findings = (finding_text(finding) for finding in gravest_first(result.findings))
    return Group(
        plain(result.name, "bold cyan") + plain(f" ({basis(result)})", "not bold default"),
        Padding(trust, (0, 2), expand=False),
        _grid(rows, console),
        *(Padding(text, (0, 2), expand=False) for text in findings),
    )
