"""The report in headless Chromium."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

OVERLAPS = """() => [...document.querySelectorAll('svg')].flatMap(svg => {
    const texts = [...svg.querySelectorAll('text')].filter(text => text.textContent.trim());
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return texts.flatMap((a, n) => texts.slice(0, n)
        .filter(b => meet(a.getBoundingClientRect(), b.getBoundingClientRect()))
        .map(b => [a.textContent, b.textContent]));
})"""


@pytest.mark.parametrize("width", [1280, 375])
def test_the_report_is_quiet_offline_and_fits(run, width):
    address, faults, requests = (run / "report.html").as_uri(), [], []
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(address)
        assert page.locator("svg").count() >= 10 and "Prestel" in page.inner_text("body")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.evaluate(OVERLAPS) == []
    assert (faults, requests) == ([], [address])
