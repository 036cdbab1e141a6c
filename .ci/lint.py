"""Runs every linter on the project's files, or on those below the paths given."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATABASE = ROOT / "build" / "lint"
FOLDERS = ["src", "tests", "property-tests", "proofs-check", "docs", ".ci", "dev"]
# The units that clang-tidy reads, by the start of a path. Users of the public header stand apart.
UNITS = {"product": ("src/",), "users": ("tests/install/", "tests/compatibility/"), "tests": ("",)}
# A renamed main() may end without a return, and libstdc++ 12 calls what it has deprecated.
NOT_OUR_WARNINGS = ["-Wno-return-type", "-Wno-deprecated-declarations"]


def llvm_tool(name: str) -> str:
    """Version 19, whose layout and checks the code follows, or else the system's own."""
    return f"{name}-19" if shutil.which(f"{name}-19") else name


def files_below(paths: list[str]) -> list[Path]:
    found: list[Path] = []
    for path in (ROOT / name for name in paths):
        found += [path] if path.is_file() else sorted(p for p in path.rglob("*") if p.is_file())
    return found


def runs_with(path: Path, interpreter: bytes) -> bool:
    first_line = path.read_bytes().split(b"\n", 1)[0]
    return first_line.startswith(b"#!") and interpreter in first_line


def preprocessor_flags() -> list[str]:
    """Every macro and system folder that some target is compiled with."""
    flags: set[str] = set()
    for entry in json.loads((DATABASE / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        flags.update(word for word in words if word.startswith(("-D", "-isystem")))
    return sorted(flags) + [f"-I{ROOT / 'src'}", f"-I{ROOT}"]


def tidy_command(name: str, sources: list[Path]) -> list[str]:
    """Reads the sources as one unit, because each run spends most of its time on the headers."""
    unit = DATABASE / f"{name}.cpp"
    unit.write_text("".join(f'#define main main_{i}\n#include "{source}"\n#undef main\n'
                            for i, source in enumerate(sources)))
    return [llvm_tool("clang-tidy"), "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
            str(unit), "--", "-std=c++20", *NOT_OUR_WARNINGS, *preprocessor_flags()]


def tidy_commands(sources: list[Path]) -> list[list[str]]:
    units: dict[str, list[Path]] = {}
    for source in sources:
        place = source.relative_to(ROOT).as_posix()
        name = next(name for name, prefix in UNITS.items() if place.startswith(prefix))
        units.setdefault(name, []).append(source)
    return [tidy_command(name, members) for name, members in units.items()]


def passes(command: list[str]) -> bool:
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(f"{command[0]} failed:\n{result.stdout}{result.stderr}", flush=True)
    return result.returncode == 0


def suits_new_fmt(sources: list[Path]) -> bool:
    """An older fmt compiles fmt::join without the header that it has been in since release 11."""
    lacking = [path for path in sources for text in [path.read_text()]
               if "fmt::join" in text and "<fmt/ranges.h>" not in text]
    for path in lacking:
        print(f"{path}: fmt::join needs <fmt/ranges.h>")
    return not lacking


def main() -> int:
    files = files_below(sys.argv[1:] or FOLDERS)
    cpp = [path for path in files if path.suffix in (".cpp", ".hpp")]
    python = [path for path in files if path.suffix == ".py" or runs_with(path, b"python")]
    shell = [path for path in files if path.suffix in (".sh", ".bash") or runs_with(path, b"sh")]
    typed = [path for path in python if not path.name.startswith("test_")]
    mypy = ["/usr/bin/mypy", "--strict", "--scripts-are-modules", f"--cache-dir={DATABASE}/mypy"]
    os.environ["MYPYPATH"] = str(ROOT / "src" / "python")
    commands = tidy_commands([path for path in cpp if path.suffix == ".cpp"])
    for tool, inputs in [([llvm_tool("clang-format"), "--dry-run", "--Werror"], cpp),
                         (["/usr/bin/flake8"], python), (mypy, typed), (["shellcheck"], shell)]:
        if inputs:
            commands.append(tool + [str(path) for path in inputs])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = [suits_new_fmt(cpp), *pool.map(passes, commands)]
    failed = verdicts.count(False)
    print(f"lint: {len(cpp)} C++ files, {len(python)} Python files and {len(shell)} scripts; "
          f"{failed} of {len(verdicts)} runs failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
