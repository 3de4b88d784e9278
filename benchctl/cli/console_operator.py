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
from benchctl.errors import StoppedError
from benchctl.instruments.waiting import Progress
from benchctl.report.terminal import finding_text, plain
from benchctl.results.findings import Finding
from benchctl.text import printable

_STOP = {Answer.STOP: "s = stop"}
_SYNONYMS = {Answer.CONTINUE: ("keep it",)}


class ConsoleOperator(Operator):
    def __init__(self, yes: bool, dry_run: bool = False) -> None:
        self._console = Console(stderr=True, highlight=False)
        self._yes, self._dry_run = yes, dry_run
        self._keyboard = Keyboard()

    def ask(self, instruction: str, redo: str | None) -> Answer:
        answer = self._prompt([plain(instruction, "bold")], _menu(redo))
        if answer is None and not (self._yes or self._dry_run):
            raise StoppedError("there is no one to answer the prompt; use --yes to run unattended")
        return answer or Answer.CONTINUE

    def review(self, redo: str) -> Answer:
        done = plain("Everything is measured.", "bold")
        return self._prompt([done], _menu(redo)) or Answer.CONTINUE

    def doubt(self, findings: Sequence[Finding], redo: str, standards: bool) -> Answer | None:
        if self._keyboard.at_terminal:
            menu = {Answer.REDO: f"Enter or r = redo {redo}", Answer.CONTINUE: "k = keep it"}
        else:  # a pipe changes no connection, so its empty lines could redo for ever
            menu = {Answer.CONTINUE: "Enter or k = keep it", Answer.REDO: f"r = redo {redo}"}
        if standards:
            menu[Answer.ALL] = "a = redo all the standards"
        return self._prompt(list(map(finding_text, findings)), menu | _STOP)

    def tell(self, message: str) -> None:
        self._console.print(plain(message, "yellow"))

    def _prompt(self, lines: list[Text], menu: dict[Answer, str]) -> Answer | None:
        """Enter alone takes the first of ``menu``. None if nobody answers."""
        if not self._yes:
            self._keyboard.forget_typing()
        for text in lines:
            self._console.print(text)
        while not self._yes:
            self._console.print(plain(f"  {', '.join(menu.values())} > "), end="")
            line = self._keyboard.read_line()
            if not self._keyboard.at_terminal:
                self._console.print()
            if not line:
                return None
            for answer in menu:
                words = (answer.value, *_SYNONYMS.get(answer, ()))
                if any(word.startswith(line.strip().lower()) for word in words):
                    return answer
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
