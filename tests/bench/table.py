"""Rows of the printed table, and how figures and their spreads are written."""

import math
from dataclasses import dataclass
from statistics import median
from typing import Callable, Optional, Sequence

Middle = Callable[[Sequence[float]], float]

HEADER = "| measure | result | seeds | target | met |\n|---|---|---|---|---|"


def figure(value: float, digits: int = 3) -> str:
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    if abs(value) < 1e-3:
        return f"{value:.0e}".replace("e-0", "e-")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return f"{value:,.{decimals}f}"


def spread(
    values: Sequence[float], unit: str = "", middle: Middle = median, digits: int = 3
) -> str:
    """The middle value, and in brackets the least and the greatest."""
    text = figure(middle(values), digits) + unit
    low, high = figure(min(values), digits), figure(max(values), digits)
    return text if low == high else f"{text} ({low} to {high})"


def duration(seconds: Sequence[float]) -> str:
    typical = median(seconds)
    power = 0 if typical >= 1 else 1 if typical >= 1e-3 else 2
    return spread([value * 1000**power for value in seconds], [" s", " ms", " µs"][power])


@dataclass(frozen=True)
class Target:
    text: str
    holds: Callable[[float], bool]


def at_least(bound: float, unit: str = "") -> Target:
    return Target(f"at least {bound:,g}{unit}", lambda value: value >= bound)


def at_most(bound: float, unit: str = "") -> Target:
    return Target(f"at most {bound:,.6g}{unit}", lambda value: value <= bound)


@dataclass(frozen=True)
class Row:
    measure: str
    result: str
    seeds: int
    target: str = ""
    met: Optional[bool] = None
    valid: bool = True  # False: the result is wrong, not merely slow

    def __str__(self) -> str:
        verdict = {None: "", True: "yes", False: "**no**"}[self.met] if self.valid else "**FAILED**"
        return f"| {self.measure} | {self.result} | {self.seeds} | {self.target} | {verdict} |"


def judged(
    measure: str,
    values: Sequence[float],
    target: Optional[Target] = None,
    unit: str = "",
    middle: Middle = median,
    digits: int = 3,
    remark: str = "",
) -> Row:
    result = spread(values, unit, middle, digits) + remark
    if target is None:
        return Row(measure, result, len(values))
    return Row(measure, result, len(values), target.text, target.holds(middle(values)))
