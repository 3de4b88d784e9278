"""One measurement from parameters that were saved in separate files."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from benchctl.errors import InputError
from benchctl.files.headings import Heading, Part, places_in
from benchctl.files.hints import Hints
from benchctl.files.measurement import Header, Measurement, Place, name_of
from benchctl.files.traces import Column, assemble, one_grid

_ADVICE = "say which is which, as in S11=FILE S21=FILE"
_FORWARD = {(1, 1), (2, 1)}
_WAYS = ("forward", "reverse")


@dataclass(frozen=True)
class Piece:
    """What one file holds: loose columns, or a whole network."""

    source: str
    header: Header
    columns: list[Column] = field(default_factory=list)
    whole: Measurement | None = None


def combine(pieces: list[tuple[str, Piece]], hints: Hints) -> Measurement:
    """Each piece comes with the user's name for it, such as ``S21``, or with none."""
    if not pieces:
        raise InputError("there are no files to combine")
    first, columns = pieces[0][1], list[Column]()
    if len(pieces) == 2 and all(not name and _places_of(one) == _FORWARD for name, one in pieces):
        if Path(first.source).is_file() and first.source == pieces[1][1].source:
            raise InputError(f"{first.source} was given twice; measure the device turned round too")
        pieces = [("forward", first), ("reverse", pieces[1][1])]
    holders: dict[tuple[Place | None, Part], str] = {}
    for name, piece in pieces:
        own = _placed(piece, name)
        if columns and not one_grid(columns[0].frequency, own[0].frequency):
            raise InputError(f"{piece.source} is not at the same frequencies as {first.source}")
        for place, part in dict.fromkeys((c.heading.place, c.heading.part) for c in own):
            if place and (place, part) in holders:
                both = f"{holders[place, part]} and {piece.source}"
                raise InputError(f"{both} both hold {name_of(place)}; {_ADVICE}")
            holders[place, part] = piece.source
        columns += own
    references = {piece.whole.z0 for _, piece in pieces if piece.whole}
    if len(references) > 1:
        listed = " and ".join(f"{z0:g} Ω" for z0 in sorted(references))
        raise InputError(f"files that are referred to {listed} cannot be combined")
    header = next((piece.header for _, piece in pieces if piece.header != Header()), Header())
    data = assemble(columns, first.source, hints)
    return replace(data, header=header, z0=min(references, default=data.z0))


def _columns(piece: Piece) -> list[Column]:
    return _columns_of(piece.whole.tidied()) if piece.whole else piece.columns


def _places_of(piece: Piece) -> set[Place]:
    return {column.heading.place for column in _columns(piece) if column.heading.place}


def _turned_round(columns: list[Column]) -> list[Column]:
    """What the analyser saw as S11 and S21, under the device's own names: S22 and S12."""
    return [
        replace(column, heading=replace(column.heading, place=(3 - place[0], 3 - place[1])))
        for column in columns
        if (place := column.heading.place) and place in _FORWARD
    ]


def _placed(piece: Piece, name: str) -> list[Column]:
    """The user's name comes first, then what the file says, then the file's name."""
    columns, present = _columns(piece), _places_of(piece)
    if present and not name:
        return columns
    if name.lower() in _WAYS:
        if missing := _FORWARD - present:
            raise InputError(f"{piece.source} does not hold {name_of(min(missing))}")
        forward = [column for column in columns if column.heading.place in _FORWARD]
        return forward if name.lower() == "forward" else _turned_round(forward)
    places = set(places_in(name or Path(piece.source).stem))
    if len(places) != 1:
        what = f"'{name}' is not an S-parameter" if name else f"{piece.source} names no S-parameter"
        raise InputError(f"{what}; {_ADVICE}")
    place = places.pop()
    if len(present) > 1:
        if present == _FORWARD and place in ((2, 2), (1, 2)):
            columns = _turned_round(columns)
        elif place not in present:
            raise InputError(f"{piece.source} does not hold {name_of(place)}")
        return [column for column in columns if column.heading.place == place]
    kept = [column for column in columns if column.heading.place or not present]
    return [replace(column, heading=replace(column.heading, place=place)) for column in kept]


def _columns_of(data: Measurement) -> list[Column]:
    if not (measured := data.measured):
        raise InputError(f"{data.source} is all zeros")
    columns = []
    unnamed = data.s.shape[1] == 1 and not data.receivers
    for place in measured:
        i, j = data.places[place]
        heading = Heading("", Part.COMPLEX, None if unnamed else place)
        columns.append(Column(data.source, heading, data.frequency, data.s[:, i, j]))
    return columns
