"""Runs every linter on the project's files, or on those below the paths given."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATABASE = ROOT / "build" / "lint"
FOLDERS = ["src", "tests", "property-tests", "proofs-check", "docs", ".ci", "dev"]


def files_below(paths: list[str]) -> list[Path]:
    found: list[Path] = []
    for path in (ROOT / name for name in paths):
        found += [path] if path.is_file() else sorted(p for p in path.rglob("*") if p.is_file())
    return found


def runs_with(path: Path, interpreter: bytes) -> bool:
    first_line = path.read_bytes().split(b"\n", 1)[0]
    return first_line.startswith(b"#!") and interpreter in first_line


def tidy_commands(sources: set[Path]) -> list[list[str]]:
    """One run for each target's unity file, and one for each source that no target builds."""
    commands: list[list[str]] = []
    left = set(sources)
    for entry in json.loads((DATABASE / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        members = {unit}
        if DATABASE in unit.parents:
            members = {Path(name) for name in re.findall(r'#include "(.*)"', unit.read_text())}
        if members & sources:
            left -= members
            commands.append([str(unit), "-p", str(DATABASE)])
    layers = [f"-I{layer}" for layer in sorted((DATABASE / "layers").iterdir())]
    commands += [[str(source), "--", "-std=c++20", f"-I{ROOT / 'src'}", f"-I{ROOT}", *layers]
                 for source in sorted(left)]
    tidy = ["clang-tidy-19", "--quiet", f"--config-file={ROOT / '.clang-tidy'}"]
    return [tidy + command for command in commands]


def passes(command: list[str]) -> bool:
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(f"{command[0]} failed:\n{result.stdout}{result.stderr}", flush=True)
    return result.returncode == 0


def main() -> int:
    files = files_below(sys.argv[1:] or FOLDERS)
    cpp = [path for path in files if path.suffix in (".cpp", ".hpp")]
    python = [path for path in files if path.suffix == ".py" or runs_with(path, b"python")]
    shell = [path for path in files if path.suffix in (".sh", ".bash") or runs_with(path, b"sh")]
    typed = [path for path in python if not path.name.startswith("test_")]
    mypy = ["/usr/bin/mypy", "--strict", "--scripts-are-modules", f"--cache-dir={DATABASE}/mypy"]
    commands = tidy_commands({path for path in cpp if path.suffix == ".cpp"})
    for tool, inputs in [(["clang-format-19", "--dry-run", "--Werror"], cpp),
                         (["/usr/bin/flake8"], python), (mypy, typed), (["shellcheck"], shell)]:
        if inputs:
            commands.append(tool + [str(path) for path in inputs])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failed = list(pool.map(passes, commands)).count(False)
    print(f"lint: {len(cpp)} C++ files, {len(python)} Python files and {len(shell)} scripts; "
          f"{failed} of {len(commands)} runs failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
