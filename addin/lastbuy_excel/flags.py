"""The arguments and flags that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Case = Annotated[Path, typer.Argument(metavar="CASE", hidden=True)]
AsJson = Annotated[bool, typer.Option("--json", help="Print the results as JSON.")]
Changes = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Override an input. May be repeated."),
]
Columns = Annotated[
    list[str] | None,
    typer.Option(
        "--column",
        metavar="HEADING=INPUT",
        help='Read a table\'s column as this input, or "ignore" it. May be repeated.',
    ),
]
Kinds = Annotated[
    list[str] | None,
    typer.Option(
        "--kind",
        metavar="KIND=MEANING",
        help='A kind of transaction "counts as demand", "cancels demand", or is to "ignore".',
    ),
]
Tab = Annotated[
    str | None, typer.Option(metavar="NAME", help="The tab that holds the parts or the inputs.")
]
HistoryTab = Annotated[
    str | None, typer.Option(metavar="NAME", help="The tab that holds the history.")
]
Choices = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Use the choices of --save-choices, or of a study workbook."),
]
SaveChoices = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Save the choices of columns, kinds and tabs as .json."),
]
History = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Goods movements, failure dates or demand per period."),
]
Fleet = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A row for each ship, with its class and its dates."),
]
