"""A bench: what to measure with."""

from pathlib import Path

from pydantic import Field

from benchctl import shipped
from benchctl.errors import InputError
from benchctl.spec.base import Duration, Name, Spec
from benchctl.spec.document import Document, Overrides
from benchctl.spec.driver import Driver, read_driver


class Bench(Spec):
    name: Name = "unnamed"
    description: str = ""
    model: str = Field(description="A shipped driver, or the path of a driver file.")
    address: str | None = Field(None, description="The VISA resource. A dry run never opens it.")
    backend: str = Field("@py", description="The VISA library: '@py', '@ivi' or a path.")
    timeout: Duration = Field(10.0, gt=0, description="For one reply; sweeps have their own.")


def read_bench(
    name: str | Path, overrides: Overrides = (), beside: Path = Path()
) -> tuple[Bench, Driver]:
    """A bench file or shipped name, and the driver that it names."""
    path = shipped.locate("bench", name, beside)
    document = Document.read(path)
    document.data.setdefault("name", path.stem)
    document.override(overrides)
    bench = document.validate(Bench)
    try:
        shipped.locate("driver", bench.model, document.folder)
    except InputError as error:
        raise InputError(document.blame(("model",), str(error))) from error
    return bench, read_driver(bench.model, document.folder)
