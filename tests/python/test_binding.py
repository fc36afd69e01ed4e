"""What the package declares, against the headers and the library's exports."""

import ctypes
import os
import re
import subprocess
from pathlib import Path

import packing
import pytest
from packing import _library, _structs

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "lib/bindings/python"
DECLARED = _library.signatures(_library.WITH_GIL + _library.WITHOUT_GIL)

LEFT_OUT = {
    "packing_status_name": "Status has the words",
    "packing_get_positions": "packing_get_property does the same",
    "packing_set_targets": "packing_set_property does the same",
    "packing_load_file": "Python opens the file, and packing_load reads it",
    "packing_search_step": "a progress function hears of each step, and can end the search",
    "packing_data_read": "the bytes are kept, and packing_data_read_bytes reads them",
    "packing_data_check_output": "a result outlasts a save that fails",
    "packing_data_write_bytes": "only picture_save needs it",
}


def output_of(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def test_each_exported_function_is_bound_or_left_out_on_purpose():
    symbols = output_of("nm", "-D", "--defined-only", _library.c._name)
    exported = set(re.findall(r" T (packing_\w+)", symbols))
    python = "".join(path.read_text() for path in PACKAGE.glob("packing/*.py"))
    called = set(re.findall(r"\bc\.((?:packing|picture|bridge)_\w+)", python))
    assert called == set(DECLARED)
    bridged = set(re.findall(r"\b(packing_\w+)\(", (PACKAGE / "bridge.c").read_text()))
    assert exported - called - bridged == set(LEFT_OUT)


def letter_of(declaration):
    if "*" in declaration:
        return "p"
    letters = {
        "void": "v",
        "bool": "b",
        "double": "d",
        "size_t": "z",
        "uint64_t": "k",
        "int64_t": "l",
        "unsigned": "u",
    }
    return letters.get(declaration.split()[0], "i")


def test_each_signature_is_that_of_its_prototype():
    files = [
        *ROOT.glob("include/packing/*.h"),
        ROOT / "lib/picture/picture.h",
        PACKAGE / "bridge.c",
    ]
    code = re.sub(
        r"/\*.*?\*/|PACKING_API |BRIDGE ", "", "".join(map(Path.read_text, files)), flags=re.DOTALL
    )
    for name, letters in DECLARED.items():
        result, arguments = re.search(rf"^(\w[\w *]*)\b{name}\(([^)]*)\);", code, re.M).groups()
        expected = letter_of(result) + ":" + "".join(map(letter_of, arguments.split(",")))
        assert re.sub("[saP]", "p", letters) == expected.replace(":v", ":"), name


def test_structs_and_constants_are_those_of_the_headers():
    facts = {
        f"PACKING_{name}": getattr(_structs, name)
        for name in vars(_structs)
        if name.startswith(("MAX_", "GENERATE_", "LINK_"))
    }
    for prefix, words in [
        ("PACKING", _structs.WALL_SHAPES),
        ("PICTURE", _structs.COLOURINGS),
        ("PACKING_BODY", _structs.BODY_KINDS),
        ("PACKING_CONTACT", _structs.CONTACT_KINDS),
        ("PACKING_PARAMETER", _structs.PARAMETER_KINDS),
        ("PACKING_SIZES", _structs.SIZE_LAWS),
        ("PACKING_SEARCH", _structs.SEARCH_GOALS),
        ("PACKING", [status.value for status in packing.Status][:-1]),
    ]:
        facts.update({f"{prefix}_{word.upper()}": number for number, word in enumerate(words)})
    for name, struct in vars(_structs).items():
        if hasattr(struct, "_fields_"):
            kind = "packing" + re.sub("[A-Z]", lambda capital: "_" + capital[0].lower(), name)
            facts[f"sizeof({kind})"] = ctypes.sizeof(struct)
            for field, _ in struct._fields_:
                facts[f"offsetof({kind}, {field})"] = getattr(struct, field).offset
                facts[f"sizeof((({kind} *)0)->{field})"] = getattr(struct, field).size
    assert len(facts) > 150
    code = '#include <packing/packing.h>\n#include "picture.h"\n'
    code += "".join(f'_Static_assert({fact} == {value}, "");\n' for fact, value in facts.items())
    output_of(
        os.environ.get("CC", "cc"),
        "-fsyntax-only",
        f"-I{ROOT}/include",
        f"-I{ROOT}/lib/picture",
        "-x",
        "c",
        "-",
        input=code,
    )


def test_each_property_has_the_name_of_its_constant():
    header = (ROOT / "include/packing/spheres.h").read_text()
    constants = re.findall(r"^    PACKING_(\w+) = (\d+)", header, re.M)
    assert len(constants) == len(_structs.PROPERTIES)
    for constant, number in constants:
        name = _structs.PROPERTIES[int(number)]
        assert name[:4] == constant.lower()[:4] and hasattr(packing.Solver, name)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_code_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"^```python\n(.*?)^```$", (ROOT / page).read_text(), re.M | re.DOTALL)
    assert blocks
    names = {}
    for block in blocks:
        exec(compile(block, page, "exec"), names)
