"""The first stage on tables of names and answers, where nothing may pass in silence."""

import pytest
from files.workbooks import as_xlsx

import tsbook as ts
from tsbook.files.cell import is_error
from tsbook.files.sheets import read_sheets


def cells(data):
    return [row.cells for row in read_sheets(data)[0].rows]


def test_a_ragged_row_keeps_its_length():
    assert cells(b"name,answer\nAnn,0,5\nBo\nCy,7") == [
        ["name", "answer"],
        ["Ann", "0", "5"],
        ["Bo"],
        ["Cy", "7"],
    ]


@pytest.mark.parametrize(
    "data",
    [b'name\n"Ann\nBo\nCy', b'name,group\n"Ann,A\nBo,B\n"Cy",A', b'name;note\nAnn;"late\nBo;ill"\nCy;'],
)
def test_a_quotation_mark_cannot_swallow_a_student(data):
    with pytest.raises(ts.InputError, match="Line 2"):
        read_sheets(data)


def test_a_quoted_cell_may_hold_prose_of_several_lines():
    assert cells(b'name,note\nAnn,"late,\nbut good, on the whole"\nBo,')[2] == ["Bo", ""]


def test_errors_and_formulas_never_run_are_not_empty_cells():
    (row,) = cells(as_xlsx(A=[["Ann", "=1/4", "#DIV/0!", None, "#1"]]))
    assert list(map(is_error, row)) == [False, True, True, False, False]
