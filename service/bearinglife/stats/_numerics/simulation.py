"""A Monte Carlo calculation cut into blocks that may run anywhere, in any order."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from bearinglife.stats._numerics.arrays import Floats

Result = TypeVar("Result", covariant=True)
Other = TypeVar("Other")


def block_generator(seed: int, block: int) -> np.random.Generator:
    """The random stream of one block; it depends on nothing but the seed and block number."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence([seed, block])))


@dataclass(frozen=True)
class Simulation(Generic[Result]):
    """A result that still needs `blocks` independent blocks of simulation.

    `simulate(block)` returns one row for each run of that block. `summarise` gets the rows of
    all blocks in block order, so the result does not depend on who simulated which block.
    `block_seconds` is a rough guess of one block's time, used only to size a job's parts.
    """

    blocks: int
    simulate: Callable[[int], Floats]
    summarise: Callable[[Floats], Result]
    block_seconds: float = 0.0

    @staticmethod
    def finished(result: Other) -> "Simulation[Other]":
        """A result that needs no further simulation."""
        return Simulation(0, lambda _: np.empty((0, 0)), lambda _: result)

    def rows(self, start: int, stop: int) -> Floats:
        """The rows of blocks `start` to `stop - 1`."""
        if start >= stop:
            return np.empty((0, 0))
        return np.concatenate([self.simulate(block) for block in range(start, stop)])

    def run(self) -> Result:
        """Simulate every block in this process."""
        return self.summarise(self.rows(0, self.blocks))

    def then(self, convert: Callable[[Result], Other]) -> "Simulation[Other]":
        """The same simulation, with `convert` applied to its result."""
        return Simulation(
            self.blocks,
            self.simulate,
            lambda rows: convert(self.summarise(rows)),
            self.block_seconds,
        )
