"""Certified contract scheduling: the commands of consched as functions.

    >>> import consched
    >>> consched.plan([3, 5, 7]).consistency
    Number(12/5)

Keywords are the command's options with _ for -, and attributes are the fields of its JSON. Every
function releases the interpreter while it works, and Ctrl-C stops it.
"""

import os
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from keyword import iskeyword
from typing import Any, Literal, TypeAlias, TypeVar

from . import _core
from ._errors import AdviceWarning, Error, InputError, OutputError, UndecidedError
from ._results import Answer, Attack, Number, Record, Result, Sweep, checked_digits
from ._values import cells_of, is_collection, option_texts, text_of

__all__ = [
    "Advice",
    "AdviceWarning",
    "Answer",
    "Attack",
    "Error",
    "InputError",
    "Number",
    "OutputError",
    "Record",
    "Result",
    "Sweep",
    "Times",
    "UndecidedError",
    "attack",
    "distance",
    "evaluate",
    "plan",
    "sweep",
]
__version__ = _core.version


class Times:
    """Times that are read once, to be given as advice to any number of calls.

    A float stands for its shortest decimal. NaN, None and 0 are "no time", as in a file. `event` is
    1 for an interruption and 0 for a censored time. `unit`, such as "h", makes the times seconds.
    """

    def __init__(
        self,
        times: Iterable[Any],
        *,
        weights: Iterable[Any] | None = None,
        event: Iterable[Any] | None = None,
        unit: str | None = None,
    ) -> None:
        cells, own_unit = cells_of(times)
        if own_unit and unit:
            raise InputError("unit= is for bare numbers, and these times have their own")
        beside = [None if column is None else cells_of(column)[0] for column in (weights, event)]
        self._loaded = _core.read_arrays(cells, beside[0], beside[1], own_unit or str(unit or ""))


Advice: TypeAlias = str | os.PathLike[str] | Iterable[Any] | Times
"""An expression such as "normal(500,25)", a path, or a sequence, array or column of times."""

_Result = TypeVar("_Result", bound=Result)


def _result(kind: type[_Result], outcome: _core.Outcome, digits: int | None) -> _Result:
    for text in outcome.warnings:
        warnings.warn(text, AdviceWarning, stacklevel=3)
    return kind(outcome, digits)


def _source(advice: Advice, columns: dict[str, Any]) -> bytes | _core.LoadedAdvice:
    if isinstance(advice, os.PathLike):
        # A path stays one, even if it is "-" or reads like an expression.
        path = os.fsencode(advice)
        return os.path.join(b".", path) if path == b"-" or path.endswith(b")") else path
    if isinstance(advice, (str, bytes)):
        return os.fsencode(advice)
    return (advice if isinstance(advice, Times) else Times(advice, **columns))._loaded


def _sources(sides: list[Advice], options: dict[str, Any]) -> list[bytes | _core.LoadedAdvice]:
    """Takes out of the options those that belong to an array."""
    arrays = sum(map(is_collection, sides))
    files = sum(isinstance(side, (str, bytes, os.PathLike)) for side in sides)
    columns = {}
    for name in ("weights", "event"):
        given = options.get(name)
        if arrays > 0 and is_collection(given):
            columns[name] = options.pop(name)
        elif given is not None and (files == 0 or (is_collection(given) and name == "weights")):
            raise InputError(
                f"{name}= is a sequence beside a sequence of times, or for a file a column"
            )
    if columns and arrays > 1:
        raise InputError("both sides are arrays; give each its own weights or events with Times()")
    if arrays > 0:
        columns["unit"] = options.get("unit") if files > 0 else options.pop("unit", None)
    return [_source(side, columns) for side in sides]


def _answer(task: str, sides: list[Advice], options: dict[str, Any]) -> _core.Outcome:
    sources = _sources(sides, options)
    forms = _core.option_forms(task)
    words = []
    for keyword, value in options.items():
        bare = keyword[:-1] if iskeyword(keyword[:-1]) and keyword.endswith("_") else keyword
        name = "--" + bare.replace("_", "-")
        takes_value, repeatable = forms.get(name, (True, False))
        if name not in forms:
            words.append((name, b""))
        elif takes_value == isinstance(value, bool) and value is not None:
            raise InputError(f"{keyword}= takes {'a value' if takes_value else 'True or False'}")
        elif value is not None and value is not False:
            try:
                texts = option_texts(value, repeatable) if takes_value else [""]
            except InputError as error:
                raise InputError(f"{keyword}=: {error}") from None
            words += [(name, os.fsencode(text)) for text in texts]
    return _core.answer(task, sources, words)


def plan(advice: Advice, *, digits: int | None = None, **options: Any) -> Answer:
    """The best robust schedule for the advice, as `consched plan` finds it.

    The options are the command's, such as first=60, robustness=5 or margin="1%". Beside a sequence
    of times, weights= and event= are sequences too. `digits` is the length of each Number's bounds.
    """
    checked_digits(digits)
    return _result(Answer, _answer("plan", [advice], options), digits)


def evaluate(advice: Advice, *, digits: int | None = None, **options: Any) -> Answer:
    """How a given schedule does under the advice, as `consched evaluate` finds it.

    The schedule is contracts=[1, 2, 4], finish_at=100, lambda_=0.5, or plan= with what plan()
    returned. A limit such as max_robustness=4 that is exceeded makes the status "violated".
    """
    checked_digits(digits)
    earlier = options.get("plan")
    if not isinstance(earlier, Result):
        return _result(Answer, _answer("evaluate", [advice], options), digits)
    if "contracts" not in earlier:
        raise InputError("plan= needs a result that has a schedule")
    # By way of --plan, so that it brings along all that a saved plan does, such as its overhead.
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".json") as saved:
        print(earlier.to_json(), file=saved, flush=True)
        outcome = _answer("evaluate", [advice], {**options, "plan": saved.name})
    return _result(Answer, outcome, digits)


def distance(a: Advice, b: Advice, *, digits: int | None = None, **options: Any) -> Answer:
    """The earth mover's distance between two pieces of advice, in the attribute `emd`."""
    checked_digits(digits)
    return _result(Answer, _answer("distance", [a, b], options), digits)


def _declarations(variables: Mapping[str, Any]) -> list[bytes]:
    return [
        os.fsencode(f"{name}={option_texts(values, repeatable=False)[0]}")
        for name, values in variables.items()
    ]


def attack(
    conjecture: str | os.PathLike[str],
    /,
    *,
    effort: Literal["quick", "full", "deep"] = "full",
    seed: int = 1,
    digits: int | None = None,
    **variables: Any,
) -> Attack:
    """Searches for a counterexample to an inequality, or to each of those in a file.

    Each further keyword is a variable. Its range is a text as for --for, such as b="1.1..100" or
    A="atoms(3)", or a sequence of values. The `verdict` is "refuted", "not_refuted" or "undecided".
    """
    outcome = _core.attack(
        os.fsencode(conjecture),
        _declarations(variables),
        str(effort),
        text_of(seed),
        checked_digits(digits) or 30,
    )
    return _result(Attack, outcome, digits)


def sweep(*formulas: str, digits: int | None = None, **variables: Any) -> Sweep:
    """Works out each formula at every point of a grid.

    Each keyword is a variable. Its values are a text as for --for, such as r="4..8:0.5", or a
    sequence such as range(1, 9). A formula may start with its name, as in "best=plan(A)".
    """
    texts = [os.fsencode(text_of(formula)) for formula in formulas]
    outcome = _core.sweep(texts, _declarations(variables), checked_digits(digits) or 30)
    return _result(Sweep, outcome, digits)
