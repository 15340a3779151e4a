"""Nothing vanishes: what may hold a table and was not read is a question."""

from ..asking import Spot, key_for
from ..tables import NO_TABLE
from .proposals import Ask, Choice, Proposals
from .rule import Example, FileContext, rule

_ADVICE = (
    "If it holds a table of transmitters, get that as text, or type it into a sheet with the "
    "others. Can it be left out?"
)


@rule(
    Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20|3", asks="unread-the-sheet", unread="a picture")
)
def unread_parts(context: FileContext) -> Proposals:
    for part in (each for grid in context.document.grids for each in grid.unread):
        yield Ask(
            key_for("unread", str(part.place)),
            Spot(NO_TABLE, elsewhere=str(part.place)),
            f"It has {part.what}, which was not read. {_ADVICE}",
            {"leave-out": Choice("Yes, I have looked: it holds no transmitter's figures.")},
        )
