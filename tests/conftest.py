import pytest

from tsbook.practice import bank


@pytest.fixture
def own_bank():
    """A template that a test adds is gone after it."""
    bank.read_the_books()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bank, "_BANK", dict(bank._BANK))
        yield
