"""Playwright's ``expect``, without its cost on a long page.

At each try that finds its element missing or hidden, Playwright describes the whole page, for a report that
it may never give. On a chapter that takes a second, during which the page can do nothing else. The checks
here ask for the same things in the ways that describe nothing: as a wait, or as a check of a list.
"""

from playwright import sync_api


class Expectation:
    def __init__(self, locator):
        self.locator, self.usual = locator, sync_api.expect(locator)

    def __getattr__(self, check):
        return getattr(self.usual, check)

    def to_be_attached(self, **options):
        self.locator.wait_for(state="attached", **options)

    def to_be_visible(self, **options):
        self.locator.wait_for(state="visible", **options)

    def to_have_value(self, value, **options):
        self.to_be_attached()
        self.usual.to_have_value(value, **options)

    def to_have_text(self, text, **options):
        self.usual.to_have_text(text if isinstance(text, list) else [text], **options)

    def to_contain_text(self, text, **options):
        if not isinstance(text, list):  # which any one of several elements would satisfy
            self.usual.to_contain_text([text], **options)
        self.usual.to_contain_text(text, **options)


expect = Expectation
