"""``benchctl check``."""

from benchctl.cli.app import BenchName, Json, SequenceName, Set, command


@command("check", "trl-wr90 --bench e8364c")
def check(
    sequence: SequenceName, bench: BenchName = None, overrides: Set = None, as_json: Json = False
) -> None:
    """Check a sequence and a bench, without touching an instrument."""
    import json

    from benchctl.api import running
    from benchctl.spec.plan import Capture
    from benchctl.text import printable

    job = running.check(sequence, bench, overrides or ())
    captures = [
        task.action.name for task in job.sequence.tasks() if isinstance(task.action, Capture)
    ]
    if as_json:
        print(
            json.dumps(
                {"sequence": job.sequence.name, "bench": job.bench.name, "captures": captures}
            )
        )
    else:
        names = f"'{job.sequence.name}' can run on '{job.bench.name}'"
        print(printable(f"OK: {names}. It records: {', '.join(captures) or 'nothing'}."))
        if job.bench.heads:
            print(f"Frequency plan: {job.bench.heads.plan_text}.")
