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

    Attributes
    ----------
    blocks : int
    simulate : callable
        Takes a block's number and returns its rows, usually one for each run.
    summarise : callable
        Takes the rows of all blocks, in block order, so the result does not depend on who
        simulated which block.
    block_seconds : float
        A rough guess of one block's time, used only to size a job's parts.

    Examples
    --------
    >>> import numpy as np
    >>> total = Simulation(4, lambda block: np.full((1, 1), block), lambda rows: int(rows.sum()))
    >>> total.run()
    6
    >>> total.summarise(np.concatenate([total.rows(0, 3), total.rows(3, 4)]))
    6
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

    def beside(self, other: "Simulation[Other]") -> "Simulation[tuple[Result, Other]]":
        """This simulation and `other` as one, whose result is the pair of their results."""

        # The two differ in width, so a block travels as one column that starts with its shape.
        def simulate(block: int) -> Floats:
            own = block < self.blocks
            rows = self.simulate(block) if own else other.simulate(block - self.blocks)
            return np.concatenate((rows.shape, rows.ravel()))[:, None]

        def summarise(column: Floats) -> tuple[Result, Other]:
            values, blocks = column.ravel(), []
            while values.size:
                height, width = int(values[0]), int(values[1])
                blocks.append(values[2 : 2 + height * width].reshape(height, width))
                values = values[2 + height * width :]
            first, second = (
                np.concatenate(part) if part else np.empty((0, 0))
                for part in (blocks[: self.blocks], blocks[self.blocks :])
            )
            return self.summarise(first), other.summarise(second)

        blocks = self.blocks + other.blocks
        seconds = self.blocks * self.block_seconds + other.blocks * other.block_seconds
        return Simulation(blocks, simulate, summarise, seconds / max(blocks, 1))
