"""Each firmware's own commands and habits. Each module here registers its models."""

from benchctl.errors import InputError
from benchctl.registry import Registry
from benchctl.simulator.model import Model
from benchctl.text import suggest

MODELS: Registry[str, Model] = Registry(__name__)


def model_named(name: str) -> Model:
    """By the name of its driver, or as its identity spells it: ``zva`` or ``ZVA50``."""
    spelt = {
        model.identity.split(",")[1].split("-")[0].strip().lower(): model
        for model in MODELS.values()
    }
    if model := MODELS.get(name.lower().replace(" ", "-")) or spelt.get(name.lower()):
        return model
    raise InputError(f"there is no simulated '{name}'. {suggest(name, MODELS)}")
