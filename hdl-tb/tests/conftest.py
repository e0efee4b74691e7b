import shutil

import pytest
from blindrx_tb.project import GOLDEN, HDL


@pytest.fixture
def vectors(tmp_path):
    return shutil.copytree(GOLDEN / "low-snr", tmp_path / "a set")


@pytest.fixture
def example(tmp_path):
    """In a folder whose name would be code to a shell, to make and to Verilator's +incdir."""
    return shutil.copytree(HDL / "examples", tmp_path / "my: c++; #1") / "elastic_demapper.json"
