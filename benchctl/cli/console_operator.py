"""The operator, at a terminal. Everything goes to standard error, to leave the output clean."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, TaskProgressColumn, TextColumn
from rich.progress import Progress as Bar
from rich.text import Text

from benchctl.cli.keyboard import Keyboard
from benchctl.cli.waiting import showing_progress
from benchctl.engine.operator import Answer, Operator
from benchctl.engine.requests import Add, Again, Amend, Check, Request
from benchctl.errors import InputError, StoppedError
from benchctl.instruments.waiting import Progress
from benchctl.report.answers import needs_attention
from benchctl.report.terminal import finding_text, plain, result_text, sweep_text, table_of
from benchctl.results.findings import Finding
from benchctl.results.result import Outcome, Result
from benchctl.text import printable
from benchctl.units import TEMPERATURE

_STOP = {Answer.STOP: "s = stop"}
_SYNONYMS = {Answer.CONTINUE: ("keep it",)}
_ROWS_SHOWN = 10


class ConsoleOperator(Operator):
    def __init__(self, yes: bool, dry_run: bool = False) -> None:
        self._console = Console(stderr=True, highlight=False)
        self._yes, self._dry_run = yes, dry_run
        self._keyboard = Keyboard()
        self._results: dict[str, Result] = {}
        self._sample = ""
        """The one that was shown last."""
        self._check_offered = False
        self._next_name = self._next_thickness = ""
        """As last typed for a next sample, and kept for another try if it was refused."""

    def ask(self, instruction: str, redo: str | None) -> Answer | Request:
        self._next_name = self._next_thickness = ""
        answer = self._choose(plain(instruction, "bold"), redo, at_end=False)
        if answer is None and not (self._yes or self._dry_run):
            raise StoppedError("there is no one to answer the prompt; use --yes to run unattended")
        return answer or Answer.CONTINUE

    def review(self, redo: str) -> Answer | Request:
        done = plain("Everything is measured.", "bold")
        return self._choose(done, redo, at_end=True) or Answer.CONTINUE

    def show(self, result: Result) -> None:
        self._sample = result.sample or result.name
        if result.conditions:
            self._console.print(sweep_text(result))
            return
        self._results[result.name] = result
        self._console.print(result_text(result, self._console))
        if len(self._results) > 1 and not self._yes:
            rows = tuple(self._results.values())[-_ROWS_SHOWN:]
            self._console.print(table_of(Outcome("", rows), self._console))
        if needs_attention(result):
            self._offer_remedies()

    def thermometer(self, instruction: str) -> float | None:
        if not self._yes:
            self._keyboard.forget_typing()
        self._console.print(plain(instruction, "bold"))
        while not self._yes:
            self._console.print(plain("  The reading in °C, or s = stop > "), end="")
            if not (line := self._read()):
                break
            if line.strip().lower() in ("s", "stop"):
                raise StoppedError("stopped; what was measured is kept")
            try:
                return TEMPERATURE.parse(line.strip(), "°C")
            except InputError as error:
                self.tell(str(error))
        return None

    def failed(self, sample: str, reason: str) -> None:
        super().failed(sample, reason)
        self._sample = sample
        self._results.pop(sample, None)
        self._offer_remedies()

    def offer_check(self, reason: str) -> None:
        if not self._check_offered:
            self.tell(reason if self._yes else f"{reason} Type v to verify it.")
        self._check_offered = True

    def _offer_remedies(self) -> None:
        if not self._yes:
            self.tell(f"Type m to measure '{self._sample}' again, or t to correct its thickness.")

    def doubt(self, findings: Sequence[Finding], redo: str, standards: bool) -> Answer | None:
        if self._keyboard.at_terminal:
            menu = {Answer.REDO: f"Enter or r = redo {redo}", Answer.CONTINUE: "k = keep it"}
        else:  # a pipe changes no connection, so its empty lines could redo for ever
            menu = {Answer.CONTINUE: "Enter or k = keep it", Answer.REDO: f"r = redo {redo}"}
        if standards:
            menu[Answer.ALL] = "a = redo all the standards"
        answer = self._prompt(list(map(finding_text, findings)), menu | _STOP, {})
        assert not isinstance(answer, str)
        return answer

    def tell(self, message: str) -> None:
        self._console.print(plain(message, "yellow"))

    def _choose(self, text: Text, redo: str | None, at_end: bool) -> Answer | Request | None:
        """A prompt at which the operator may also ask for something else."""
        more = {"n": "n = next sample"} if at_end else {}
        if at_end or self._sample:
            more |= {"m": "m = measure one again", "t": "t = correct a thickness"}
        if at_end or self._check_offered:
            more["v"] = "v = verify"
        while isinstance(choice := self._prompt([text], _menu(redo), more), str):
            if request := self._request(choice):
                return request
        return choice

    def _request(self, letter: str) -> Request | None:
        """None if the operator leaves out what it needs."""
        if letter == "v":
            self._check_offered = False
            return Check()
        if letter == "n":
            if not (name := self._line("Name of the next sample", self._next_name)):
                return None
            self._next_name, self._next_thickness = name, self._thickness(self._next_thickness)
            return Add(name, {"thickness": self._next_thickness or None})
        if not (name := self._line("Which sample", self._sample)):
            return None
        if letter == "m":
            return Again(name)
        if not (thickness := self._thickness()):
            return None
        return Amend({f"samples.{name}.thickness": thickness}, self._line("Reason"))

    def _thickness(self, default: str = "") -> str:
        text = self._line("Thickness, in mm or with its unit", default)
        return f"{text} mm" if text[-1:].isdigit() else text

    def _line(self, label: str, default: str = "") -> str:
        label = f"{label} (Enter = {default})" if default else label
        self._console.print(plain(f"  {label} > "), end="")
        return self._read().strip() or default

    def _read(self) -> str:
        line = self._keyboard.read_line()
        if not self._keyboard.at_terminal:
            self._console.print()
        return line

    def _prompt(
        self, lines: list[Text], menu: dict[Answer, str], more: dict[str, str]
    ) -> Answer | str | None:
        """Enter alone takes the first of ``menu``. None if nobody answers."""
        if not self._yes:
            self._keyboard.forget_typing()
        for text in lines:
            self._console.print(text)
        while not self._yes:
            if more:
                self._console.print(plain(f"  {', '.join(more.values())},"))
            self._console.print(plain(f"  {', '.join(menu.values())} > "), end="")
            if not (line := self._read()):
                return None
            typed = line.strip().lower()
            for answer in menu:
                words = (answer.value, *_SYNONYMS.get(answer, ()))
                if any(word.startswith(typed) for word in words):
                    return answer
            if typed in more:
                return typed
            self._keyboard.forget_typing()
        return None

    @contextmanager
    def progress(self, label: str) -> Iterator[Progress]:
        columns = (
            TextColumn("  {task.description}", markup=False),
            BarColumn(),
            TaskProgressColumn(),
        )
        with Bar(*columns, console=self._console) as bar:
            task = bar.add_task(printable(label), total=1.0)
            yield lambda fraction: bar.update(task, completed=fraction)

    @contextmanager
    def analysing(self) -> Iterator[None]:
        with showing_progress("Analysing"):
            yield


def _menu(redo: str | None) -> dict[Answer, str]:
    menu = {Answer.CONTINUE: "Enter = continue"}
    if redo:
        menu[Answer.REDO] = f"r = redo {redo}"
    return menu | _STOP
