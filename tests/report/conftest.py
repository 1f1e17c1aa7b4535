import sys

import pytest


@pytest.fixture
def pl():
    if sys.platform == "emscripten":
        pytest.skip("polars is not among the browser's packages")
    import polars

    return polars
