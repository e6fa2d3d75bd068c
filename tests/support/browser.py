"""Pages opened in Chromium, which must log no error and send no request."""

from contextlib import contextmanager

from support import program, require_module


@contextmanager
def chromium():
    require_module("playwright")
    executable = program("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable)
        yield browser
        browser.close()


@contextmanager
def opened(browser, path, **context):
    page = browser.new_page(viewport={"width": 1300, "height": 900}, **context)
    page.set_default_timeout(20_000)
    faults, requests = [], []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("dialog", lambda dialog: faults.append(dialog.message) or dialog.dismiss())
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    yield page
    page.close()
    assert faults == []
    assert requests == [path.as_uri()]
