"""What a comparison is meant to show, as one figure worked out from its times."""

from dataclasses import dataclass
from typing import Callable, Mapping

from tools import PLAIN_READ


@dataclass(frozen=True)
class Times:
    ours: float
    others: Mapping[str, float]
    rows: int

    @property
    def fastest_peer(self) -> float:
        return min(seconds for name, seconds in self.others.items() if name != PLAIN_READ.name)


@dataclass(frozen=True)
class Goal:
    figure: Callable[[Times], float]
    unit: str
    bound: float
    more_is_better: bool

    def verdict(self, times: Times) -> str:
        figure = self.figure(times)
        met = figure >= self.bound if self.more_is_better else figure <= self.bound
        return (f"{figure:.2f} {self.unit}; the goal of {self.bound:g} is "
                f"{'met' if met else 'missed'}.")


def faster_than(factor: float) -> Goal:
    return Goal(lambda times: times.fastest_peer / times.ours,
                "times as fast as the fastest peer", factor, True)


def at_most_times(factor: float) -> Goal:
    return Goal(lambda times: times.ours / times.fastest_peer,
                "times the peer's time", factor, False)


def share_of(name: str, percent: float) -> Goal:
    return Goal(lambda times: 100 * times.others[name] / times.ours,
                f"per cent of the speed of the {name}", percent, True)


def millions_a_second(millions: float) -> Goal:
    return Goal(lambda times: times.rows / times.ours / 1e6,
                "million rows a second", millions, True)


def later_by(milliseconds: float) -> Goal:
    return Goal(lambda times: 1000 * (times.ours - times.fastest_peer),
                "ms more than the peer", milliseconds, False)
