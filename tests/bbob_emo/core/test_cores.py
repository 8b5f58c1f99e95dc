"""The number of cores, under the limits of a batch system and of a container."""

from unittest.mock import mock_open

import pytest

from bbob_emo.core import cores


@pytest.mark.parametrize(("limit", "expected"), [("max 100000", 8), ("250000 100000", 3), ("1600000 100000", 8)])
def test_the_lower_limit_counts(monkeypatch, limit, expected):
    monkeypatch.setattr(cores.os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    monkeypatch.setattr(cores, "open", mock_open(read_data=limit), raising=False)
    assert cores.available_cores() == expected
