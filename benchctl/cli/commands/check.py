"""``benchctl check``."""

from benchctl.cli.app import BenchName, Json, SequenceName, Set, command


@command("check", "trl-wr90 --bench e8364c")
def check(
    sequence: SequenceName, bench: BenchName = None, overrides: Set = None, as_json: Json = False
) -> None:
    """Check a sequence and a bench, without touching an instrument."""
    import json

    from rich.console import Console

    from benchctl.api import running
    from benchctl.report.terminal import finding_text
    from benchctl.text import printable

    job = running.check(sequence, bench, overrides or ())
    captures = [task.capture.name for task in job.sequence.captures()]
    if as_json:
        facts = {"sequence": job.sequence.name, "bench": job.bench.name, "captures": captures}
        print(json.dumps(facts | {"findings": [finding.as_json() for finding in job.findings]}))
        return
    names = f"'{job.sequence.name}' can run on '{job.bench.name}'"
    print(printable(f"OK: {names}. It records: {', '.join(captures) or 'nothing'}."))
    if job.bench.heads:
        print(f"Frequency plan: {job.bench.heads.plan_text}.")
    for finding in job.findings:
        Console(highlight=False).print(finding_text(finding))
