"""Make `.venv` in the checkout, install the project into it, and run a task there. It needs only Python.

python scripts/environment.py demo    # a small campaign through to its report
python scripts/environment.py test    # all tests but a few slow ones; further arguments go to pytest
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHON = ROOT / ".venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
DEMO = "run HYBRID BF-SPX-NS NSGA-II --dimensions 5 --instances 1-10 --budget 1000n --report"
TASKS = {
    "demo": (".", ["bbob_emo", *DEMO.split()]),
    "test": (".[test]", ["pytest", "-n", "auto", "-m", "not slow"]),
}
PACKAGES = ["bbob_emo", "suites", "postprocess"]


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in TASKS:
        print(__doc__, file=sys.stderr)
        return 2
    requirement, command = TASKS[arguments[0]]
    if not PYTHON.exists():
        venv.create(ROOT / ".venv", with_pip=True)
    print(f"Installing into {ROOT / '.venv'}", flush=True)
    steps = [
        ["pip", "install", "--quiet", "--editable", requirement],
        # An editable install has no bytecode. Under PYTHONDONTWRITEBYTECODE, every worker would parse the source anew.
        ["compileall", "-q", *PACKAGES],
        [*command, *arguments[1:]],
    ]
    for step in steps:
        if status := subprocess.call([str(PYTHON), "-m", *step], cwd=ROOT):
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
