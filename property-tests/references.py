"""Finds the names of files, lines and tests that the lists of faults and the manual still use,
though they are gone from the source."""

import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase

import mechanical
from mutant import ROOT

SOURCE = ROOT / "src" / "consched"
PAGES = ["testing.md", "error-terms.md"]


def test_names() -> set[str]:
    """With and without the prefix that GoogleTest gives a test with parameters."""
    return {f"{prefix}{suite}.{name}{suffix}"
            for folder in ("tests", "property-tests") for path in (ROOT / folder).rglob("*.cpp")
            for kind, suite, name in re.findall(r"^TEST(_[PF])?\((\w+),\s+(\w+)\)",
                                                path.read_text(), re.M)
            for prefix, suffix in [("", "")] + [("any/", "/any")] * (kind == "_P")}


def stale_harmless(entries: Iterable[dict[str, str]]) -> Iterator[str]:
    drawable = {(change.file, change.after.strip())
                for suffix in (".cpp", ".hpp") for change in mechanical.drawn(SOURCE, 1, suffix)}
    for entry in entries:
        if (entry["file"], entry["line"]) not in drawable:
            yield f"harmless.toml: no fault in {entry['file']} gives this line: {entry['line']}"


def stale_names() -> Iterator[str]:
    tests = test_names()
    files = [path.relative_to(ROOT).as_posix() for folder in ("src", "tests", "property-tests")
             for path in (ROOT / folder).rglob("*pp")]

    def is_test(pattern: str) -> bool:
        return any(fnmatchcase(name, pattern) for name in tests)

    for start, runs in mechanical.NEAREST.items():
        if not any(file.startswith(f"src/consched/{start}") for file in files):
            yield f"mechanical.py: no file starts with {start}"
        for pattern in {part for _, parts in runs for part in parts.split(":")}:
            # One that starts with a star may pick a parameter, which the source does not show.
            if not pattern.startswith("*") and not is_test(pattern):
                yield f"mechanical.py: no test matches {pattern}"
    for page in PAGES:
        for word in set(re.findall(r"`([\w./*]+)`", (ROOT / "docs" / page).read_text())):
            if word.endswith((".cpp", ".hpp")):
                if not any(fnmatchcase(file, f"*/{word}") for file in files):
                    yield f"docs/{page}: there is no file {word}"
            elif re.fullmatch(r"[A-Z]\w+\.[A-Z*][\w*]*", word) and not is_test(word):
                yield f"docs/{page}: there is no test {word}"
