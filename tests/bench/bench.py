"""What the jobs share: one run's measurements, and the rows that are made of them."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Optional, Sequence

from programs import Case, Programs, Record
from table import Row, Target, duration, figure, judged, spread

Rows = Iterator[Row]
TIMES = "×"


@dataclass
class Bench:
    programs: Programs
    released_build: Path
    with_peers: bool = True
    most_seeds: Optional[int] = None
    solved: dict[Case, Record] = field(default_factory=dict)

    def seeds(self, count: int) -> range:
        return range(1, 1 + min(count, self.most_seeds or count))

    def cases(self, start: str, count: int, seeds: int) -> list[Case]:
        return [Case(start, count, seed) for seed in self.seeds(seeds)]

    def ours(self, cases: Sequence[Case]) -> list[Record]:
        """One-thread solves. Jobs that share a case share its measurement."""
        for case in cases:
            if case not in self.solved:
                self.solved[case] = self.programs.solve(case)
        return [self.solved[case] for case in cases]


def column(records: Sequence[Record], name: str) -> list[float]:
    return [record[name] for record in records]


def ratios(above: Sequence[Record], below: Sequence[Record], name: str = "seconds") -> list[float]:
    return [first[name] / second[name] for first, second in zip(above, below)]


def cost(measure: str, records: Sequence[Record], unit: str = "evaluations", more: str = "") -> Row:
    """Every result passes through here, so that none that the checker refused goes unmarked."""
    result = f"{duration(column(records, 'seconds'))}; "
    result += spread(column(records, "evaluations"), f" {unit}", digits=2) + more
    return Row(measure, result, len(records), valid=all(column(records, "certified")))


def against(
    label: str, theirs: Sequence[Record], ours: Sequence[Record], target: Optional[Target] = None
) -> Row:
    seconds = duration(column(theirs, "seconds"))
    remark = f"; it takes {seconds}, to overlap {figure(max(column(theirs, 'overlap')), 1)}"
    return judged(f"Speed-up over {label}", ratios(theirs, ours), target, TIMES, remark=remark)


def stages(runs: Sequence[dict[str, Record]]) -> dict[str, list[Record]]:
    return {name: [run[name] for run in runs] for name in runs[0]}
