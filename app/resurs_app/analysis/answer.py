"""The one result object that the window, the report and the command line all present."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from resurs_app.messages import Message
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart

Record = dict[str, Any]


class Answer(ABC):
    """Each part is built when asked for, so that JSON output pays for no chart.

    `seed` is set by a method that drew random numbers.
    """

    warnings: Sequence[Message] = ()
    seed: int | None = None

    @abstractmethod
    def record(self) -> Record:
        """The JSON keys, less `warnings`. Arrays, tuples and dates are fine; inf becomes null."""

    @abstractmethod
    def sentence(self) -> str:
        """The answer in one plain sentence, with its unit."""

    def remarks(self) -> Sequence[str]:
        """A few sentences that go with it, such as the date and the next inspection."""
        return ()

    @abstractmethod
    def charts(self) -> Sequence[Chart]: ...

    @abstractmethod
    def working(self) -> Sequence[Block]:
        """The formulas with the numbers put in, and tables: enough to redo the calculation."""

    @abstractmethod
    def assumptions(self) -> Sequence[str]: ...
