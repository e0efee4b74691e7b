import os
import shutil
import sys

import pytest
from blindrx_tb.cargo import built_file
from blindrx_tb.project import BUILD, GOLDEN, ROOT

STAGED = BUILD / "python"
SETS = [*sorted(GOLDEN.iterdir()), *(ROOT / "tests" / "stored" / own / "vectors" for own in ["v1", "v6"])]


def pytest_configure(config):
    """Lays the package out as the wheel has it, from the build that the other tests share.

    scripts/check-install tests the wheel itself.
    """
    if not hasattr(config, "workerinput"):
        shutil.rmtree(STAGED, ignore_errors=True)
        shutil.copytree(ROOT / "bindings" / "python" / "blindrx", STAGED / "blindrx")
        shutil.copyfile(built_file("libblindrx_native.so"), STAGED / "blindrx" / "_native.abi3.so")
    sys.path.insert(0, str(STAGED))
    os.environ["PYTHONPATH"] = os.pathsep.join([str(STAGED), str(ROOT / "hdl-tb")])


@pytest.fixture(params=SETS, ids=lambda folder: f"{folder.parent.name}-{folder.name}")
def committed_set(request):
    return request.param
