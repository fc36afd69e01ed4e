"""Fails if a public C function is neither used by the C++ headers nor left out on purpose.

Usage: coverage.py INCLUDE_FOLDER
"""

import re
import sys
from pathlib import Path

LEFT_OUT = {
    "packing_describe_parameter": "takes no handle and cannot fail",
    "packing_status_name": "takes no handle and cannot fail",
    "packing_version": "takes no handle and cannot fail",
    "packing_get_contacts": "contacts() gives the same and more",
    "packing_set_targets": "set_property() with PACKING_TARGET does the same",
}
COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|//[^\n]*|"[^"\n]*"', re.DOTALL)


def code_in(folder: Path, pattern: str) -> str:
    texts = (path.read_text(encoding="utf-8") for path in folder.rglob(pattern))
    return "\n".join(COMMENT_OR_STRING.sub(" ", text) for text in texts)


def main() -> int:
    folder = Path(sys.argv[1])
    declared = set(re.findall(r"PACKING_API [^(;]*\b(packing_\w+)\(", code_in(folder, "*.h")))
    used = declared & set(re.findall(r"\w+", code_in(folder, "*.hpp")))
    faults = {
        "has no C++ form, and is not in LEFT_OUT": declared - used - set(LEFT_OUT),
        "is in LEFT_OUT, but is used or gone": set(LEFT_OUT) - (declared - used),
    }
    for fault, names in faults.items():
        for name in sorted(names):
            print(name, fault)
    print(f"{len(used)} of {len(declared)} functions are used")
    return 1 if any(faults.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
