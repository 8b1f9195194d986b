"""Writes synthetic listings, laid out as GAMS lays out its own. Nothing here is GAMS output."""

from dataclasses import dataclass
from itertools import groupby


@dataclass
class Style:
    decimals: int = 6
    page_width: int = 80
    page_length: int = 60
    old: bool = False  # as in 2002: no ~ after a cut label, capitals, narrow solution columns
    form_feed: bool = False


def number(value, decimals, width=11):
    if isinstance(value, str):
        return value
    fixed = f"{value:.{decimals}f}"
    if len(fixed) <= width and abs(value) >= 0.5 * 10**-decimals:
        return fixed
    for digits in range(7, 0, -1):
        mantissa, exponent = f"{value:.{digits}E}".split("E")
        text = f"{mantissa}E{int(exponent):+d}"
        if len(text) <= width:
            return text
    raise AssertionError(value)


def padded(keys):
    widths = [max(map(len, labels)) for labels in zip(*keys, strict=True)]
    return {key: ".".join(map(str.ljust, key, widths)) for key in keys}


class Printer:
    """Collects the lines of a listing, breaking pages as it goes."""

    def __init__(self, style=None):
        self.style, self.lines, self.pages = style or Style(), [], 0
        self.page("C o m p i l a t i o n")
        self.lines += ["   1  * ---- a synthetic listing", "   2  DISPLAY Q.L;", "", ""]
        self.lines += ["      ----     12 PARAMETER inside a comment", ""]
        self.lines += ["COMPILATION TIME     =        0.000 SECONDS"]
        self.page("E x e c u t i o n")

    def page(self, section):
        self.pages, self.section, self.top = self.pages + 1, section, len(self.lines)
        version, word = ("Rev 121", "PAGE") if self.style.old else ("47.6.0", "Page")
        feed = "\f" * self.style.form_feed
        header = f"{feed}GAMS {version}  synthetic     01/01/02 00:00:00 {word} {self.pages}"
        self.lines += [header, "A synthetic listing", section, "", ""]

    def rows(self, rows, repeat):
        """Print rows. After a page break, `repeat` comes first."""
        for row in rows:
            if len(self.lines) - self.top >= self.style.page_length:
                self.page(self.section)
                self.lines += repeat
            self.lines.append(row)

    def display(self, kind, name, cells, layout=None):
        """`layout` is (row indices, column indices), as in `option name:decimals:r:c`."""
        title = (
            f"{99:>7} {kind:<9} {name.upper():<13} "
            if self.style.old
            else f"{99:>7} {kind} {name}  "
        )
        texts = {key: number(value, self.style.decimals) for key, value in cells.items() if value}
        if () in cells:
            self.lines += [f"----{title} = {texts.get((), '0.000'):>12}  a scalar", ""]
            return
        self.lines += [f"----{title}some text", ""]
        again = [f"    {title}some text", ""]
        size = len(next(iter(cells)))
        down, across = layout or ((0, 1) if size == 1 else (min(size - 1, 2), 1))
        if not texts:
            self.lines += [f"                      ( ALL {0:11.{self.style.decimals}f} )", ""]
        elif down == 0:
            self._list(texts, again)
        else:
            self._planes(texts, size - down - across, down, again)
        self.lines.append("")

    def _list(self, texts, again):
        labels, width = padded(list(texts)), max(map(len, texts.values()))
        items = [f"{labels[key]} {text:>{width}}" for key, text in texts.items()]
        each = max(1, self.style.page_width // (len(items[0]) + 5))
        self.rows([",    ".join(items[n : n + each]) for n in range(0, len(items), each)], again)
        self.lines.append("")

    def _planes(self, texts, planes, down, again):
        labels = padded([key[planes : planes + down] for key in texts])
        for plane, keys in groupby(texts, lambda key: key[:planes]):
            slice_ = ["  ".join(f"INDEX {n} = {x}" for n, x in enumerate(plane, 1)), ""] * bool(
                plane
            )
            self.lines += slice_
            table = {}
            for key in keys:
                table.setdefault(labels[key[planes : planes + down]], {})[key[planes + down :]] = (
                    texts[key]
                )
            self._table(table, [*again, *slice_])

    def _table(self, table, again):
        stub = len(next(iter(table)))
        columns = list(dict.fromkeys(column for row in table.values() for column in row))
        each = max(1, (self.style.page_width - stub) // 12)
        for start in range(0, len(columns), each):
            part = columns[start : start + each]
            header = [
                ("+" * (start > 0 and n == 0)).rjust(stub)
                + "".join(self._cut(x).rjust(12) for x in line)
                for n, line in enumerate(zip(*part, strict=True))
            ]
            self.lines += [*header, ""]
            rows = [
                (label + "".join(row.get(column, "").rjust(12) for column in part)).rstrip()
                for label, row in table.items()
                if any(column in row for column in part)
            ]
            self.rows(rows, [*again, *header, ""])
            self.lines.append("")

    def _cut(self, label):
        return label if len(label) <= 10 else label[:10] if self.style.old else label[:9] + "~"

    def solve(self, model, variables=None, status="2 Locally Optimal"):
        self.page(f"Model Statistics    SOLVE {model} Using NLP From line 9")
        self.lines += [
            "MODEL STATISTICS",
            "",
            "BLOCKS OF EQUATIONS    1   SINGLE EQUATIONS   1",
            "",
        ]
        self.page(f"Solution Report     SOLVE {model} Using NLP From line 9")
        self.lines += ["               S O L V E      S U M M A R Y", ""]
        self.lines += [f"     MODEL   {model:<20}OBJECTIVE  OBJ", "     TYPE    NLP", ""]
        self.lines += [
            "**** SOLVER STATUS     1 Normal Completion",
            f"**** MODEL STATUS      {status}",
            "",
        ]
        for name, cells in (variables or {}).items():
            self._variable(name, cells)
        self.lines += ["", "**** REPORT SUMMARY :        0     NONOPT", f"{0:>30} INFEASIBLE"]
        self.page("E x e c u t i o n")

    def _variable(self, name, cells):
        width, decimals = (10, 3) if self.style.old else (15, 4)
        labels = padded(list(cells))

        def line(label, *fields):
            return label + "".join(field.rjust(width) for field in fields)

        header = line(" " * len(next(iter(labels.values()))), "LOWER", "LEVEL", "UPPER", "MARGINAL")
        self.lines += [f"---- VAR {name}  some text", "", header, ""]
        rows = [
            line(
                labels[key],
                "-INF ",
                number(value, decimals, width - 1) if value else ".   ",
                "+INF ",
                "EPS ",
            )
            for key, value in cells.items()
        ]
        self.rows(rows, [f"     VAR {name}  some text", "", header, ""])
        self.lines.append("")

    def text(self):
        return "\n".join([*self.lines, "", "EXECUTION TIME       =        0.000 SECONDS", "", ""])
