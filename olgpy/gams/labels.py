"""Recognising the model's symbols and regions under the names that a reference gives them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from olgpy.errors import InputError
from olgpy.files.names import fold
from olgpy.files.output import inert

_ALIASES = {"NC1": "NC", "WC": "WW", "Bij0v": "Bij0"}
_SHORTEST_STEM = 3
_SLUG_LENGTH = 18  # two of them fit into one of GAMS's 63-character names


def slugs(regions: Sequence[str]) -> dict[str, str]:
    """For each region, a distinct name that can be part of a GAMS identifier."""
    plain = (unicodedata.normalize("NFKD", r).encode("ascii", "ignore").decode() for r in regions)
    names = [re.sub(r"[\W_]+", "_", name).strip("_")[:_SLUG_LENGTH] for name in plain]
    if not all(names) or len(set(map(fold, names))) < len(names):
        names = [f"R{n}_{name}"[:_SLUG_LENGTH].strip("_") for n, name in enumerate(names, 1)]
    return dict(zip(regions, names, strict=True))


def member(variable: Any, labels: tuple[Any, ...]) -> Any:
    """A Pyomo variable's cell, or None. Pyomo does not find a single label inside a tuple."""
    index = labels[0] if len(labels) == 1 else labels
    return variable[index] if index in variable else None  # noqa: SIM401


class Vocabulary:
    """The names that one set of results knows. `axes` gives each symbol's indices."""

    def __init__(self, axes: Mapping[str, Sequence[str]], regions: Sequence[str]) -> None:
        self.axes, self.regions = axes, regions
        self._symbols = {fold(name): name for name in axes}
        self._symbols |= {fold(alias): name for alias, name in _ALIASES.items()}
        self._regions = {fold(slug): region for region, slug in slugs(regions).items()}
        self._regions |= {fold(spell(r)): r for spell in (inert, str) for r in regions}

    def symbol(self, name: str) -> str | None:
        """Our name for `Q`, `q.l` or `NC1`. Bounds and marginals have none."""
        return self._symbols.get(fold(name).removesuffix(".l"))

    def whole_region(self, label: str) -> str | None:
        return self._regions.get(fold(label))

    def regions_from(self, label: str) -> list[str]:
        """The regions that a label may stand for. Old versions cut labels short without a `~`."""
        if whole := self.whole_region(label):
            return [whole]
        stem = fold(label.rstrip("~…\ufffd"))
        if len(stem) < (1 if label.endswith("~") else _SHORTEST_STEM):
            return []
        return list(dict.fromkeys(r for key, r in self._regions.items() if key.startswith(stem)))

    def region(self, label: str, place: str) -> str | None:
        found = self.regions_from(label)
        if len(found) > 1:
            raise InputError(
                f"{place}: {label!r} may be {' or '.join(found)}. Write it in full; in GAMS, put "
                "`option dispWidth=31;` before the DISPLAY."
            )
        return next(iter(found), None)
