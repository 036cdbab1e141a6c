"""Finds out, from what was built, whose code the programs hold, and fetches its sources."""

import hashlib
import os
import re
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path


class Failure(Exception):
    """Why the tarball cannot be made."""


def output_of(*words: str | Path, cwd: Path | None = None, may_fail: bool = False) -> str:
    result = subprocess.run(words, cwd=cwd, capture_output=True, text=True, check=False,
                            env={**os.environ, "LC_ALL": "C"})
    if result.returncode != 0 and not may_fail:
        raise Failure(f"{words[0]} failed:\n{result.stderr.rstrip()}")
    return result.stdout


@dataclass(frozen=True, order=True)
class Package:
    name: str
    source: str
    version: str

    def notice(self) -> str:
        return Path("/usr/share/doc", self.name, "copyright").read_text(errors="replace")

    def is_copyleft(self) -> bool:
        """Errs towards yes: a notice may name such a licence only for a build script."""
        return bool(re.search(r"GPL|MPL|(General|Mozilla)\s+Public", self.notice()))


def loaded_by(program: Path) -> dict[str, Path]:
    """Every shared library that the program loads, by name. The loader is called ld.so."""
    listing = output_of("ldd", program)
    if "not found" in listing:
        raise Failure(f"{program} lacks a library:\n{listing}")
    found = re.findall(r"^\s*(?:(\S+) => )?(/.*) \(0x", listing, re.M)
    return {name or "ld.so": Path(path) for name, path in found}


def headers_of(build: Path) -> set[Path]:
    """The headers from outside that the compiler read for the product."""
    headers: set[Path] = set()
    for record in output_of("ninja", "-C", build, "-t", "deps").split("\n\n"):
        if record.startswith("src/"):
            headers.update(Path(line.strip()) for line in record.splitlines()[1:])
    ours = [build, Path(__file__).resolve().parents[3]]
    return {path for path in ((build / header).resolve() for header in headers)
            if not any(path.is_relative_to(folder) for folder in ours)}


def linked_into_checker(checker: Path) -> set[Path]:
    """The OCaml archives whose modules the checker holds, and Coq, whose library is extracted."""
    held = set(re.findall(r" caml([A-Z]\w*?)(?:\.|__)code_begin", output_of("nm", checker)))
    library = Path(output_of("ocamlfind", "ocamlopt", "-where").strip())
    interfaces = {path.resolve() for path in library.rglob("*.cmi")
                  if path.stem[0].upper() + path.stem[1:] in held}
    return interfaces | {Path("/usr/bin/coqc").resolve()}


def owners(files: Iterable[Path]) -> set[Package]:
    """dpkg may know a file by its name from before /lib became a link to /usr/lib."""
    names = {name: real for file in files for real in [str(file.resolve())]
             for name in (real, real.removeprefix("/usr"))}
    lines = output_of("dpkg-query", "--search", *names, may_fail=True).splitlines()
    found = {names[path]: owner.split(", ")[0] for line in lines if not line.startswith("diversion")
             for owner, path in [line.split(": ", 1)]}
    if strangers := sorted(set(names.values()) - set(found)):
        raise Failure(f"{strangers[0]} is from no package, so its licence is not known")
    form = "${Package} ${source:Package} ${source:Version}\n"
    listing = output_of("dpkg-query", "-W", "-f", form, *set(found.values()))
    return {Package(*line.split()) for line in listing.splitlines()}


def holds_source(folder: Path) -> bool:
    """Whether the folder has a source package's description, and every file that it lists."""
    listed = [entry for description in folder.glob("*.dsc") for entry in
              re.findall(r"^ ([0-9a-f]{64}) \d+ (\S+)$", description.read_text(), re.M)]
    return bool(listed) and all(
        (folder / name).is_file()
        and hashlib.sha256((folder / name).read_bytes()).hexdigest() == sha
        for sha, name in listed)


def fetch_sources(wanted: list[str], folder: Path) -> dict[str, str]:
    """Downloads each NAME=VERSION into a folder of that name. Returns why some were not to be had.

    apt gets a state of its own, with a source entry for each of the system's repositories.
    """
    wanted = [source for source in wanted if not holds_source(folder / source)]
    if not wanted:
        return {}
    with tempfile.TemporaryDirectory() as name:
        state = Path(name)
        (state / "lists/partial").mkdir(parents=True)
        (state / "parts").mkdir()
        for path in [Path("/etc/apt/sources.list"), *Path("/etc/apt/sources.list.d").glob("*")]:
            if path.is_file() and os.access(path, os.R_OK):
                text = re.sub(r"^deb(?=\s)", "deb-src", path.read_text(), flags=re.M)
                text = re.sub(r"^Types:.*", "Types: deb-src", text, flags=re.M)
                (state / "parts" / path.name).write_text(text)
        apt = ["apt-get", "-qq", "-oDir::Etc::SourceList=/dev/null", f"-oDir::Cache={state}",
               f"-oDir::Etc::SourceParts={state}/parts", f"-oDir::State::Lists={state}/lists"]
        output_of(*apt, "update", may_fail=True)
        missing = {}
        for source in wanted:
            (folder / source).mkdir(parents=True, exist_ok=True)
            try:
                output_of(*apt, "source", "--download-only", "--only-source", source,
                          cwd=folder / source)
            except Failure as failure:
                missing[source] = [*re.findall("E: (.*)", str(failure)), str(failure)][0]
        return missing
