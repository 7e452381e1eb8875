"""The readers of workbooks and of encodings in the page, each fetched by the first file that needs it."""

from pathlib import Path

from browser.live_cells import SLOW, go_live, run_cell
from browser.waiting import expect

SAVED = Path(__file__).parents[2] / "files" / "saved"
READ = """import tsbook as ts
try:
    y = ts.read_series({data!r}, sheet={sheet!r})
    print(y.name, y.iloc[0])
except ts.InputError as error:
    print(error)"""


def test_each_reader_is_fetched_when_a_file_needs_it(visit, host):
    page = visit("04-forecasting-arma")
    go_live(page)

    def shows(text, data, sheet=None):
        output = run_cell(page, page.locator(".cell").first, READ.format(data=data, sheet=sheet))
        expect(output).to_contain_text(text, timeout=SLOW)

    def fetched():
        return [name for name in ("chardet", "calamine") if any(name in path for path, _ in host.sent)]

    shows("sales 51.0", b"month,sales\n2019-01,51\n2019-02,62")
    assert fetched() == [] and sum(dict(host.sent).values()) <= 50e6
    shows("продажи 51.0", "дата;продажи\n2019-01;51\n2019-02;62".encode("cp1251"))
    assert fetched() == ["chardet"]

    workbook = (SAVED / "libreoffice.ods").read_bytes()
    host.failing.append("calamine")
    shows("could not be downloaded", workbook, "Months")
    host.failing.clear()
    shows("Net sales 1204.567", workbook, "Months")
    shows("is damaged", (SAVED / "libreoffice.xls").read_bytes()[:3000])
    shows("Load 5.0", (SAVED / "libreoffice.xls").read_bytes(), "Hours")
