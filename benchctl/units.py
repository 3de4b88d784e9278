"""Quantities as people write them. Everywhere else, values are plain SI numbers.

Parsing uses a table of whole units, because libraries that split off an SI prefix read ``5 m`` as
five thousandths and ``62 mil`` as 62 milli-"il".
"""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

from benchctl.errors import InputError

_NUMBER = r"[-+]?(?:\d++(?:[.,]\d*+)?|[.,]\d++)(?:[eE][-+]?\d{1,3})?"
_QUANTITY = re.compile(rf"\s*+({_NUMBER})\s*+(\S*+)\s*+")
_PLUS_MINUS = re.compile(r"±|\+/?-")


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, and the units it may be written in."""

    name: str
    unit: str
    scales: dict[str, str]
    usual: str

    def scale(self, unit: str) -> float | None:
        """The SI size of ``unit``, or None if it is not one of ours."""
        exact = self._exact(unit)
        return None if exact is None else float(exact)

    def _exact(self, unit: str) -> Decimal | None:
        factor = self.scales.get(unit.lower().replace("μ", "u").replace("µ", "u"))
        return None if factor is None else Decimal(factor)

    def parse(self, text: str, implied: str = "") -> float:
        """The SI value of ``text``. ``implied`` is the unit to use if it names none."""
        found = _QUANTITY.fullmatch(text.replace("−", "-"))
        if not found:
            raise InputError(f"'{text}' is not a {self.name}; write it like '5 {self.usual}'")
        number, unit = found[1], found[2] or implied
        if not unit:
            raise InputError(f"a {self.name} needs a unit: write '{number} {self.usual}'")
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", number):
            raise InputError(
                f"the comma in '{text}' could mark decimals or thousands; "
                f"write {number.replace(',', '.')} or {number.replace(',', '')}"
            )
        factor = self._exact(unit)
        if factor is None:
            raise InputError(
                f"'{unit}' is not a unit of {self.name}; write it like '{number} {self.usual}'"
            )
        value = float(Decimal(number.replace(",", ".")) * factor) if len(number) < 999 else math.inf
        if not math.isfinite(value):
            raise InputError(f"'{text}' is too large")
        return value

    def write(self, value: float) -> str:
        """``value`` as text that ``parse`` reads back exactly."""
        scaled = Decimal(repr(float(value))) / Decimal(self.scales[self.usual.lower()])
        return f"{scaled.normalize():f} {self.usual}"


LENGTH = Dimension(
    "length",
    "m",
    {"m": "1", "cm": "1e-2", "mm": "1e-3", "um": "1e-6", "nm": "1e-9", "micron": "1e-6"}
    | {"microns": "1e-6", "meter": "1", "meters": "1", "metre": "1", "metres": "1"}
    | {"in": "0.0254", "inch": "0.0254", "inches": "0.0254", "mil": "25.4e-6", "mils": "25.4e-6"},
    "mm",
)
FREQUENCY = Dimension(
    "frequency", "Hz", {"hz": "1", "khz": "1e3", "mhz": "1e6", "ghz": "1e9", "thz": "1e12"}, "GHz"
)
BANDWIDTH = Dimension("bandwidth", "Hz", FREQUENCY.scales, "Hz")
TIME = Dimension(
    "time",
    "s",
    {"ps": "1e-12", "ns": "1e-9", "us": "1e-6", "ms": "1e-3", "s": "1", "min": "60", "h": "3600"},
    "s",
)
DELAY = Dimension("delay", "s", TIME.scales, "ns")
POWER = Dimension("power", "dBm", {"dbm": "1"}, "dBm")
LEVEL = Dimension("level", "dB", {"db": "1"}, "dB")
_DEGREES = dict.fromkeys(("deg", "°", "º", "degree", "degrees"), "1")
ANGLE = Dimension("plane angle", "deg", _DEGREES | {"rad": "57.29577951308232"}, "deg")
CONDUCTIVITY = Dimension("conductivity", "S/m", {"s/m": "1", "ms/m": "1e6"}, "MS/m")
SHARE = Dimension("share", "fraction", {"fraction": "1", "%": "0.01"}, "%")
ZERO_CELSIUS = 273.15
_KELVINS = dict.fromkeys(("°c", "ºc", "℃", "c", "degc", "k"), "1")
TEMPERATURE_STEP = Dimension("temperature difference", "K", _KELVINS, "K")


class _Celsius(Dimension):
    """Temperatures alone are not kept in SI units."""

    def parse(self, text: str, implied: str = "") -> float:
        value = super().parse(text, implied)
        celsius = round(value - ZERO_CELSIUS, 9) if _unit_of(text).lower() == "k" else value
        if celsius <= -ZERO_CELSIUS:
            raise InputError(f"'{text}' is not above absolute zero")
        return celsius


TEMPERATURE = _Celsius("temperature", "°C", _KELVINS, "°C")


@dataclass(frozen=True)
class Measured:
    """A value and its standard uncertainty."""

    value: float
    u: float = 0.0
    exact: bool = False
    """True if it was written with ± 0. Otherwise a ``u`` of zero means that none was stated."""

    @property
    def has_u(self) -> bool:
        return bool(self.u or self.exact)

    def u_or(self, default: float) -> float:
        return self.u if self.has_u else default


def parse_measured(text: str, dimension: Dimension) -> Measured:
    """Read ``5 mm``, ``5 mm ± 10 um``, ``5 +- 0.01 mm`` or ``5 mm ± 1 %``."""
    centre, *rest = _PLUS_MINUS.split(text, maxsplit=1)
    if not rest:
        return Measured(dimension.parse(centre))
    if percent := re.fullmatch(rf"\s*({_NUMBER})\s*%\s*", rest[0]):
        value = dimension.parse(centre)
        u = abs(value) * float(percent[1].replace(",", ".")) / 100
    else:
        u = dimension.parse(rest[0])
        value = dimension.parse(centre, implied=_unit_of(rest[0]))
    if u < 0:
        raise InputError(f"the uncertainty in '{text}' is negative")
    return Measured(value, u, exact=u == 0)


def parse_range(text: str, dimension: Dimension, separator: str = ":") -> tuple[float, float]:
    """Read ``8GHz:12GHz`` or ``8:12GHz``."""
    parts = re.split(separator, text)
    if len(parts) != 2:
        unit = dimension.usual
        raise InputError(f"'{text}' is not a range; write it like '1{unit}:2{unit}'")
    return dimension.parse(parts[0], implied=_unit_of(parts[1])), dimension.parse(parts[1])


def _unit_of(text: str) -> str:
    found = _QUANTITY.fullmatch(text.replace("−", "-"))
    return found[2] if found else ""


def show(value: float, unit: str, digits: int = 4) -> str:
    """``value`` with an SI prefix, for people: ``9.626 mm``."""
    from quantiphy import Quantity  # only messages need it, and start-up time matters

    if unit == "m" and 1e-4 <= abs(value) < 1:
        return f"{value * 1e3:.{digits}g} mm"
    return str(Quantity(float(value), unit).render(prec=digits - 1)).replace(" u", " µ")


def show_band(low: float, high: float) -> str:
    return show(low, "Hz") if low == high else f"{show(low, 'Hz')} to {show(high, 'Hz')}"


def show_duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60} h {minutes % 60} min"
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"


def show_measured(value: float, u: float | None) -> str:
    """``value ± u``, with two digits of ``u`` and the value rounded to match."""
    if not math.isfinite(value):
        return "no answer"
    if not u or not math.isfinite(u):
        return f"{value:.5g}"
    u = max(u, abs(value) * 1e-7, 1e-9)
    places = max(0, 1 - math.floor(math.log10(float(f"{u:.2g}"))))
    return f"{value:z.{places}f} ± {u:.{places}f}"
