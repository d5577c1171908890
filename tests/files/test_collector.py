import gc

import pytest

from flexshop_gui.files.collector import collector_paused


def test_pauses_that_overlap_or_fail_leave_the_collector_as_it_was():
    before, first, second = gc.get_threshold(), collector_paused(), collector_paused()
    first.__enter__()
    second.__enter__()
    assert gc.get_threshold()[0] == 0
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    with pytest.raises(OSError, match="full"), collector_paused():
        raise OSError("full")
    assert gc.get_threshold() == before
