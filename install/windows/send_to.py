"""File Explorer's Send to > MCF Form Cells: each file becomes a result workbook beside it.

Explorer starts Python itself and no shell sees the names, so &, % and ^ in them are harmless.
"""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from mcf_xl.terminal.outputs import result_name


def form(source: Path) -> bool:
    result = result_name(source)
    command = [sys.executable, "-m", "mcf_xl", "form", source, "-o", result]
    if subprocess.run(command, check=False).returncode:
        return False
    with suppress(OSError):  # no program for workbooks; the summary has named the file
        os.startfile(result)
    return True


def main(names: list[str]) -> int:
    formed = [form(Path(name).absolute()) for name in names]
    if formed and all(formed):
        return 0
    if not names:
        print("Right-click a routing file and choose Send to > MCF Form Cells.")
    with suppress(EOFError):
        input("Press Enter to close this window.")
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
