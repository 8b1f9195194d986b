"""gdxdump's default output, which writes every symbol as a GAMS data statement."""

import re
from collections.abc import Iterator
from pathlib import Path

from olgpy.errors import InputError
from olgpy.files.text import read_text
from olgpy.gams.labels import Vocabulary
from olgpy.gams.references.entry import Cell, Entry, Reference
from olgpy.gams.values import SPECIAL, is_number, value_of

_QUOTED = r"""'[^'\n]*'|"[^"\n]*\""""
DECLARATION = re.compile(
    rf"^(?:\w+ +)?(Scalar|Parameter|Variable) +(\w+)(\([^)\n]*\))? *(?:{_QUOTED}|[^/\n]*?) */",
    re.I | re.M,
)
_NOT_IN_A_SAVEPOINT = re.compile(r"^(?:Scalar|Parameter|Set) ", re.I | re.M)
_DATA = re.compile(rf"((?:{_QUOTED}|[^'\"/;])*+)/ *;")
_RECORD = re.compile(rf"(?:{_QUOTED}|[^,\n'\"])+")
_LABEL = re.compile(rf"{_QUOTED}|[^.\s]+")


def dump_reference(path: Path, vocabulary: Vocabulary) -> Reference:
    text = read_text(path)
    reference = Reference("gdxdump file")
    # A savepoint has only what was in the model, so what it omits need not be zero.
    complete = bool(_NOT_IN_A_SAVEPOINT.search(text))
    line, counted = 1, 0
    for declared in DECLARATION.finditer(text):
        line, counted = line + text.count("\n", counted, declared.start()), declared.start()
        place, name = f"{path}, line {line}", declared[2]
        data = _DATA.match(text, declared.end())
        if data is None:
            raise InputError(f"{place}: the data of {name} do not end in `/;`. Dump it again.")
        if symbol := vocabulary.symbol(name):
            cells = list(_cells(data[1], declared[1].lower() == "variable", place))
            reference.entries.append(Entry(symbol, name, place, cells, complete))
        else:
            reference.others.append(name)
    return reference


def _cells(data: str, is_variable: bool, place: str) -> Iterator[Cell]:
    for record in filter(None, map(str.strip, _RECORD.findall(data))):
        key, _, value = record.rpartition(" ")
        if not is_number(value) and value.upper() not in SPECIAL:
            raise InputError(f"{place}: `{record[:60]}` has no value. Dump the GDX file again.")
        labels = [label[1:-1] if label[0] in "'\"" else label for label in _LABEL.findall(key)]
        if not is_variable or (labels and labels.pop().upper() == "L"):
            yield Cell(tuple(labels), value_of(value))
