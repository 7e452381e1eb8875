import numpy as np
import pytest

import tsbook as ts
from tsbook.series.check import as_series


def test_rows_of_one_item_are_read_like_the_items():
    np.testing.assert_array_equal(as_series([[3], [None], [5]], missing=True), [3, np.nan, 5])
    for y in ([3, "a", 5], [[3], ["a"], [5]]):
        with pytest.raises(ts.InputError, match="the text 'a' at position 1"):
            as_series(y)


def test_lengths_of_time_are_not_values():
    with pytest.raises(ts.InputError, match="real number"):
        as_series([np.timedelta64(1, "ns"), np.timedelta64(3, "ns")])
