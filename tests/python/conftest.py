import pytest
from blindrx_tb.cargo import RELEASE, build_executable


@pytest.fixture(scope="session")
def release():
    return build_executable(*RELEASE)


@pytest.fixture(scope="session")
def debug():
    return build_executable()


@pytest.fixture(scope="session")
def quantize_example():
    return build_executable("--example", "quantize")
