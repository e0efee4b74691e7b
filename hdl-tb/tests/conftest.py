import shutil

import pytest
from blindrx_tb.project import GOLDEN, HDL


@pytest.fixture
def vectors(tmp_path):
    return shutil.copytree(GOLDEN / "low-snr", tmp_path / "a set")


@pytest.fixture
def example(tmp_path):
    return shutil.copytree(HDL / "examples", tmp_path / "mine") / "elastic_demapper.json"
