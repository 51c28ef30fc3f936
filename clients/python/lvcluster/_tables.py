"""Turns rows, frames and option values into the text that the service reads."""

import csv
import io
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time
from typing import Any, Protocol, runtime_checkable

Rows = Iterable[Mapping[str, object]]


@runtime_checkable
class Frame(Protocol):
    """A pandas DataFrame, described so that pandas need not be installed."""

    @property
    def index(self) -> Any: ...

    def to_csv(self, *, index: bool) -> str: ...


def frame_to_csv(frame: Frame) -> bytes:
    # A named index holds data, as after set_index("expiry"); an unnamed one only counts rows.
    return frame.to_csv(index=any(name is not None for name in frame.index.names)).encode()


def rows_to_csv(rows: Rows) -> bytes:
    table = list(rows)
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in table for name in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows({name: to_text(value) for name, value in row.items()} for row in table)
    return text.getvalue().encode()


def to_text(value: object) -> str:
    """A cell or an option. None, NaN and pandas' missing values are empty."""
    if value is None or str(value) in ("nan", "NaT", "<NA>") and not isinstance(value, str):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, datetime) and value.tzinfo is None and value.time() == time():
        # pandas holds a plain date as its midnight.
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return ",".join(f"{to_text(key)}:{to_text(each)}" for key, each in value.items())
    if isinstance(value, (list, tuple)):
        return ",".join(map(to_text, value))
    return str(value)
