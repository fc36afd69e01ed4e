"""Compiles every C and C++ block of the README and the manual, and runs the whole programs.

A block with a main() stands alone. Any other block sees the names in given.h, and may be either
definitions or statements.

Usage: snippets.py SOURCE_DIR LIBRARY C_COMPILER
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

BLOCK = re.compile(r"^ *```\{?\.?(c|cpp|c\+\+)\}?\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror", "-Wno-unused", "-Wno-unused-parameter"]


def failure_of(command: list[str], folder: str, text: str = "") -> str:
    done = subprocess.run(command, input=text, cwd=folder, text=True, capture_output=True)
    return f"{done.stdout}{done.stderr}exit status {done.returncode}" if done.returncode else ""


def check(code: str, compiler: list[str], link: list[str], folder: str) -> str:
    """What is wrong with a block, or the empty string."""
    if re.search(r"\bint main\(", code):
        build = [*compiler, "-", "-x", "none", *link, "-o", "program"]
        return failure_of(build, folder, code) or failure_of(["./program"], folder)
    parse = [*compiler, "-fsyntax-only", "-include", str(Path(__file__).with_name("given.h")), "-"]
    # What stands before the last line that is a lone closing brace may be functions.
    definitions, brace, rest = code.rpartition("\n}\n")
    as_statements = failure_of(parse, folder, f"void block(void) {{\n{code}}}\n")
    others = [f"int block(void) {{\n{code}return 0; }}\n", code]
    others.append(f"{definitions}{brace}void block(void) {{\n{rest}}}\n")
    return as_statements if all(failure_of(parse, folder, form) for form in others) else ""


def main() -> int:
    source, library = Path(sys.argv[1]), Path(sys.argv[2])
    compiler = [sys.argv[3], *STRICT, f"-I{source / 'include'}"]
    link = [str(library), f"-Wl,-rpath,{library.parent}", "-lm"]
    passed = failed = 0
    for page in sorted([*source.glob("*.md"), *source.glob("docs/*.md")]):
        text = page.read_text(encoding="utf-8")
        for block in BLOCK.finditer(text):
            line = text.count("\n", 0, block.start(2)) + 1
            is_c = block[1] == "c"
            language = ["-std=c11", "-x", "c"] if is_c else ["-std=c++17", "-x", "c++"]
            with tempfile.TemporaryDirectory() as folder:
                fault = check(f'#line {line} "{page}"\n{block[2]}', compiler + language,
                              link if is_c else [*link, "-lstdc++"], folder)
            if fault:
                print(f"{page}:{line}: this block fails\n{fault}")
            passed, failed = passed + (not fault), failed + bool(fault)
    print(f"{passed} blocks pass, {failed} fail")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
