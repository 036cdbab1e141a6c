"""The command's JSON as Python objects. Nothing here knows a field by its name."""

import json
import math
import numbers
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from keyword import iskeyword
from typing import Any, Literal

from . import _core
from ._errors import InputError, OutputError, UndecidedError


def _whole(digits: str) -> int:
    """By way of Decimal, since int() refuses a text of more than 4,300 digits."""
    return int(Decimal(digits))


@dataclass(frozen=True, repr=False, eq=False)
class Number:
    """A computed real. Its true value lies from `lower` to `upper`, and that is certain.

    `value`, which float() gives too, is a nearby float and no bound. `exact` is the value itself
    where it is known to be rational. A comparison is certain too, or else raises UndecidedError;
    only == between two Numbers asks no more than whether they have the same bounds.
    """

    value: float
    lower: Decimal
    upper: Decimal
    exact: Fraction | None

    def __float__(self) -> float:
        return self.value

    def _bounds(self) -> tuple[Decimal | Fraction, Decimal | Fraction]:
        if self.exact is None:
            return self.lower, self.upper
        return self.exact, self.exact

    def _compare(self, other: object, below: bool, equal: bool, above: bool) -> bool:
        """The one answer that is given for every order that the enclosures leave possible."""
        low, high = self._bounds()
        if isinstance(other, Number):
            least, most = other._bounds()
        elif isinstance(other, numbers.Rational):
            least = most = Fraction(int(other.numerator), int(other.denominator))
        elif isinstance(other, (numbers.Real, Decimal)):
            least = most = Decimal(str(other))
            if least.is_nan():
                return False
        else:
            raise TypeError(f"a Number cannot be compared with a {type(other).__name__}")
        possible = [low < most, low <= most and least <= high, high > least]
        answers = {answer for answer, can in zip([below, equal, above], possible) if can}
        if len(answers) > 1:
            raise UndecidedError(f"{self!r} is too close to {other!r} to compare them")
        return answers.pop()

    def __lt__(self, other: object) -> bool:
        return self._compare(other, True, False, False)

    def __le__(self, other: object) -> bool:
        return self._compare(other, True, True, False)

    def __gt__(self, other: object) -> bool:
        return self._compare(other, False, False, True)

    def __ge__(self, other: object) -> bool:
        return self._compare(other, False, True, True)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Number):
            return self._bounds() == other._bounds()
        is_number = isinstance(other, (numbers.Real, Decimal))
        return is_number and self._compare(other, False, True, False)

    def __hash__(self) -> int:
        return hash(self._bounds()[0])

    def __format__(self, spec: str) -> str:
        return format(self.value, spec) if spec else str(self)

    def __repr__(self) -> str:
        exact = self.exact
        if exact is not None and abs(exact.numerator) * exact.denominator < 10**40:
            return f"Number({exact})"
        return f"Number({self.lower} to {self.upper})"


class Record:
    """An object of the JSON, whose fields are both attributes and keys.

    An attribute that would be a word of Python has an underscore after it, as in `lambda_`.
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        field = name[:-1] if name.endswith("_") and iskeyword(name[:-1]) else name
        if field not in self._fields:
            raise AttributeError(f"there is no field {name!r}, only {', '.join(self._fields)}")
        return self._fields[field]

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def keys(self) -> list[str]:
        """The names of the fields. With this, dict() takes a record."""
        return list(self._fields)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._fields == other._fields

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(name + "_" * iskeyword(name) for name in self._fields)]

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{name}={value!r}' for name, value in self._fields.items())})"


def _from_json(fields: dict[str, Any]) -> Number | Record:
    # The values of an attack's variables are all texts, whatever the variables are called.
    if not fields.keys() >= {"value", "lower", "upper", "exact"} or isinstance(
        fields["value"], str
    ):
        return Record(fields)
    numerator, _, denominator = (fields["exact"] or "").partition("/")
    lower, upper = Decimal(fields["lower"]), Decimal(fields["upper"])
    return Number(
        math.copysign(math.inf, lower) if fields["value"] is None else float(fields["value"]),
        lower,
        upper,
        Fraction(_whole(numerator), _whole(denominator or "1")) if numerator else None,
    )


def checked_digits(digits: int | None) -> int | None:
    if digits is not None and not (isinstance(digits, int) and 1 <= digits <= _core.most_digits):
        raise InputError(f"digits must be from 1 to {_core.most_digits}, but is {digits!r}")
    return digits


class Result(Record):
    """What a command prints. Its attributes are the fields of the JSON, and str() is the text."""

    _PICKLED_FORMS: tuple[str, ...] = ("text",)

    def __init__(self, outcome: _core.Outcome, digits: int | None) -> None:
        self._outcome: _core.Outcome | None = outcome
        self._digits = digits
        self._texts: dict[str, str] = {}
        self._status = outcome.status
        self._messages = [f"warning: {text}" for text in outcome.warnings] + outcome.shortfalls
        super().__init__(json.loads(self.to_json(), object_hook=_from_json)._fields)

    def _written(self, form: str) -> str:
        if form not in self._texts:
            if self._outcome is None:
                raise OutputError(f"a copy of a result has no {form}; ask the original for it")
            self._texts[form] = self._outcome.written(form, self._digits)
        return self._texts[form]

    def __getstate__(self) -> dict[str, Any]:
        """A process pool returns results by pickling them. The C++ object stays behind."""
        for form in self._PICKLED_FORMS:
            self._written(form)
        return {**self.__dict__, "_outcome": None}

    def to_json(self) -> str:
        """The text that the command prints with --format json."""
        return self._written("json")

    @property
    def status(self) -> Literal["done", "violated", "undecided"]:
        """What the command's exit statuses 0, 1 and 3 say."""
        return self._status

    @property
    def messages(self) -> list[str]:
        """The warnings, and the reasons why the status is not "done"."""
        return list(self._messages)

    def __repr__(self) -> str:
        return self._written("text")


class Answer(Result):
    """What plan, evaluate or distance found."""


class Attack(Result):
    """What attack found: `verdict`, `at`, `left`, `right`, `margin` and `replay`.

    For a file, `conjectures` has those for each of its conjectures.
    """

    _PICKLED_FORMS = ("text", "junit")

    def to_junit(self) -> str:
        """JUnit XML, with a test case for each conjecture."""
        return self._written("junit")


class Sweep(Result):
    """Formulas over a grid. Each of `rows` has `at`, and in `values` a Number for each formula."""

    _PICKLED_FORMS = ("text", "csv")

    def to_csv(self) -> str:
        """A column for each variable, and for each formula its value and its two bounds."""
        return self._written("csv")

    def to_svg(self) -> str:
        """A plot against the variable that has the most values. It needs gnuplot."""
        return self._written("svg")
