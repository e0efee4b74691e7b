"""Checks the GitHub Actions workflows with actionlint."""

import argparse
import shutil
import subprocess

from blindrx_tb.project import ROOT, InputError, run_main
from blindrx_tb.tools import conda_program

ACTIONLINT_VERSION = "1.7.12"


def main() -> bool:
    argparse.ArgumentParser(prog="scripts/maintain workflows", description=__doc__).parse_args()
    if not (program := conda_program("actionlint", ACTIONLINT_VERSION) or shutil.which("actionlint")):
        if shutil.which("micromamba"):
            raise InputError("actionlint could not be installed; see micromamba's message above")
        print("Not checked: the workflows need actionlint or micromamba on PATH.")
        return True
    workflows = sorted(ROOT.glob(".github/workflows/*.yml"))
    return subprocess.run([program, *workflows], cwd=ROOT).returncode == 0


if __name__ == "__main__":
    run_main(main)
