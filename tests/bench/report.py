"""Figures, and the Markdown tables that show them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

# What a second, a byte or a fraction is multiplied by, and the format.
UNITS = {
    "s": (1, ".2f"),
    "ms": (1e3, ".1f"),
    "µs": (1e6, ",.1f"),
    "MB": (1e-6, ".1f"),
    "kB": (1e-3, ",.0f"),
    "%": (100, ".1f"),
    "": (1, ",.0f"),
}


def show(amount: float, unit: str) -> str:
    factor, form = UNITS[unit]
    return f"{amount * factor:{form}} {unit}".strip()


@dataclass(frozen=True)
class Figure:
    """The target, if there is one, bounds either the ratio to the baseline or the value itself."""

    measure: str
    value: float
    unit: str
    against: str = ""  # what the baseline is
    baseline: float | None = None
    ratio_max: float | None = None
    value_max: float | None = None
    headline: bool = False  # it goes in the first table of the page, which is for owners

    def cells(self) -> list[str]:
        baseline, ratio, target, met = self.against, "", "", None
        if self.baseline is not None:
            baseline = f"{show(self.baseline, self.unit)}: {self.against}"
            ratio = f"{self.value / self.baseline:#.3g}"
            if self.ratio_max is not None:
                target, met = (
                    f"ratio ≤ {self.ratio_max:g}",
                    self.value / self.baseline <= self.ratio_max,
                )
        if self.value_max is not None:
            target, met = f"≤ {show(self.value_max, self.unit)}", self.value <= self.value_max
        verdict = {None: "", True: "met", False: "**missed**"}[met]
        return [self.measure, show(self.value, self.unit), baseline, ratio, target, verdict]


FIGURES_HEAD = ("Measure", "Figure", "Baseline", "Ratio", "Target", "Result")


def table_row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table_head(titles: Sequence[str]) -> list[str]:
    return [table_row(titles), "|---" * len(titles) + "|"]


def record(page: Path, name: str, lines: Sequence[str]) -> None:
    """Replace what stands between the page's two marks of that name."""
    start, end = f"<!-- bench {name} -->\n", f"<!-- end of bench {name} -->"
    body = "".join(f"{line}\n" for line in lines)
    pattern = f"{start}.*{end}"
    text, count = re.subn(pattern, lambda _: start + body + end, page.read_text(), flags=re.DOTALL)
    assert count == 1, f"{page} lacks the marks for {name}"
    page.write_text(text)
