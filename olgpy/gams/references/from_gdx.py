"""GDX files, through the optional polars-gdx, which needs no GAMS."""

from pathlib import Path

from olgpy.errors import InputError
from olgpy.gams.labels import Vocabulary
from olgpy.gams.references.entry import Cell, Entry, Reference


def gdx_reference(path: Path, vocabulary: Vocabulary) -> Reference:
    try:
        import polars_gdx
    except ImportError as error:
        raise InputError(
            f"{path}: reading GDX needs the extra `gdx`: pip install polars-gdx. Or compare the "
            f"text that `gdxdump {path.name} output=dump.gms` writes."
        ) from error
    reference = Reference("GDX file")
    try:
        symbols = polars_gdx.list_symbols(path).select("name", "type").rows()
        # A savepoint has only what was in the model, so what it omits need not be zero.
        complete = any(kind not in ("Variable", "Equation") for _, kind in symbols)
        for name in (name for name, kind in symbols if kind in ("Parameter", "Variable")):
            if symbol := vocabulary.symbol(name):
                rows = polars_gdx.read_gdx(path, symbol=name).rows()
                cells = [Cell(tuple(labels), value) for *labels, value in rows]
                reference.entries.append(Entry(symbol, name, f"{path}, {name}", cells, complete))
            else:
                reference.others.append(name)
    except Exception as error:  # the C library, Arrow and polars each have errors of their own
        raise InputError(
            f"{path}: not a readable GDX file ({error}). Have GAMS write it again."
        ) from error
    return reference
