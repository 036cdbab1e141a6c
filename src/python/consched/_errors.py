"""What the package raises."""


class Error(Exception):
    """The base of every exception below. Its message is one line that names the cause."""


class InputError(Error, ValueError):
    """The advice, a formula, a number or a combination of options is not valid."""


class UndecidedError(Error, ArithmeticError):
    """A question stayed open at the precision limit."""


class OutputError(Error, OSError):
    """A file or a figure could not be written."""


class AdviceWarning(UserWarning):
    """What the command would print as a warning, such as that rows were skipped."""
