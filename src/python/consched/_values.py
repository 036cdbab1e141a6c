"""Python's values as the texts and arrays that the library reads."""

import array
import datetime
import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from ._errors import InputError
from ._results import Number

# NumPy and pandas are used if the caller has loaded them, and never imported here.


def _digits(whole: int) -> str:
    """By way of Decimal, since str() refuses an int of more than 4,300 digits."""
    return str(Decimal(whole))


def is_collection(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and not isinstance(value, (str, bytes, os.PathLike))
        and getattr(value, "ndim", 1) > 0
    )


def text_of(value: Any) -> str:
    """As it would be typed. A float stands for its shortest decimal."""
    if isinstance(value, (str, bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Number):
        if value.exact is None:
            raise InputError(f"{value!r} is not exact; give its lower or its upper bound")
        value = value.exact
    if isinstance(value, datetime.timedelta):
        micro = (value.days * 86400 + value.seconds) * 10**6 + value.microseconds
        return f"{1000 * micro + getattr(value, 'nanoseconds', 0)}ns"
    kind = getattr(getattr(value, "dtype", None), "kind", "")
    if kind == "m":
        cells, unit = _timedeltas(sys.modules["numpy"].atleast_1d(value))
        return f"{cells[0]}{unit}"
    if kind == "b":
        value = bool(value)
    if isinstance(value, numbers.Rational):
        whole = _digits(int(value.numerator))
        return whole if value.denominator == 1 else f"{whole}/{_digits(int(value.denominator))}"
    if isinstance(value, (numbers.Real, Decimal)) or kind in ("f", "i", "u"):
        return str(value)
    raise InputError(f"expected a number or a text, but got {type(value).__name__}")


def option_texts(value: Any, repeatable: bool) -> list[str]:
    """One text for each time that the command would be given the option."""
    if isinstance(value, Mapping):
        if not repeatable:
            raise InputError("expected a number, a text or a sequence, but got a mapping")
        return [
            f"{column}={one if isinstance(one, bool) else text_of(one)}"
            for column, wanted in value.items()
            for one in (wanted if is_collection(wanted) else [wanted])
        ]
    texts = [text_of(item) for item in value] if is_collection(value) else [text_of(value)]
    return texts if repeatable else [",".join(texts)]


def _is_missing(value: Any) -> bool:
    pandas, masked = sys.modules.get("pandas"), sys.modules.get("numpy.ma")
    if value is None or (masked and value is masked.masked):
        return True
    if pandas and (value is pandas.NA or value is pandas.NaT):
        return True
    if isinstance(value, Decimal):
        return value.is_nan()
    return isinstance(value, numbers.Real) and bool(value != value)


def _timedeltas(values: Any) -> tuple[Any, str]:
    """Whole numbers of a unit. NaT is the least integer, which stands for no time."""
    unit, step = sys.modules["numpy"].datetime_data(values.dtype)
    if unit not in ("ns", "us", "ms", "s", "m", "h", "D", "W"):
        raise InputError(f"the unit of {values.dtype} is not one from nanoseconds to weeks")
    whole = values if step == 1 else values.astype(f"m8[{unit}]")
    return whole.astype("int64"), unit.lower()


def _array_cells(values: Any) -> tuple[object, str]:
    numpy = sys.modules["numpy"]
    if values.shape[1:] == (1,):
        values = values[:, 0]
    if values.ndim != 1:
        raise InputError(f"expected one column of values, but got an array of shape {values.shape}")
    kind, size = values.dtype.kind, values.dtype.itemsize
    if kind == "m":
        return _timedeltas(values)
    if kind == "M":
        raise InputError("these are dates, not lengths of time; subtract each run's start")
    if kind == "f" and size in (4, 8):
        return numpy.require(values, f"f{size}", ["C", "A"]), ""
    if kind in "biu" and (
        values.size == 0 or -(2**63) < int(values.min()) <= int(values.max()) < 2**63
    ):
        return numpy.require(values, "i8", ["C", "A"]), ""
    return _list_cells(list(values)), ""


def _list_cells(values: list[Any]) -> object:
    kinds = set(map(type, values))
    # A float holds every integer up to 2^53, and then has it as its shortest decimal.
    if kinds <= {float, int, bool} and (
        int not in kinds or all(abs(x) < 2**53 for x in values if isinstance(x, int))
    ):
        return array.array("d", values)
    texts = []
    for index, value in enumerate(values):
        try:
            texts.append("" if _is_missing(value) else text_of(value))
        except InputError as error:
            raise InputError(f"index {index}: {error}") from None
    return [os.fsencode(text) for text in texts]


def _as_array(values: Any) -> Any:
    """NumPy would turn a pandas column that can hold NA into objects, widening its floats."""
    numpy = sys.modules["numpy"]
    inner = getattr(getattr(values, "dtype", None), "numpy_dtype", None)
    if inner is not None and inner.kind in "biuf":
        floats = values.to_numpy(inner if inner.kind == "f" else "f8", na_value=numpy.nan)
        if inner.kind == "f" or not (abs(floats) >= 2**53).any():
            return floats
        return values.to_numpy(object)
    return numpy.asarray(values)


def cells_of(values: Any) -> tuple[object, str]:
    """A column for the library, and the unit that its type gives it, if any."""
    if not is_collection(values) or isinstance(values, Mapping):
        raise InputError(f"expected a sequence or an array, but got {type(values).__name__}")
    numpy = sys.modules.get("numpy")
    if numpy and hasattr(values, "__array__") and not numpy.ma.is_masked(values):
        return _array_cells(_as_array(values))
    return _list_cells(list(values)), ""
