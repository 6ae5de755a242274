"""What a reader does with a page in the browser, and sees there."""

import json


class Reader:
    def __init__(self, browser):
        self.browser = browser

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def one(self, selector):
        return self.browser.find_element("css selector", selector)

    def open(self, label):
        self.browser.find_element("partial link text", label).click()
        self.settle()

    def press(self, keys):
        self.browser.switch_to.active_element.send_keys(keys)

    def paste(self, box, text):
        self.browser.execute_script("arguments[0].select(); arguments[0].focus()", box)
        self.browser.execute_cdp_cmd("Input.insertText", {"text": text})

    def settle(self):
        self.browser.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")

    def column(self, title):
        script = """
            const table = document.querySelector(".current .listing table");
            const j = [...table.rows[0].cells].findIndex((c) => c.textContent === arguments[0]);
            return [...table.tBodies[0].rows].map((row) => row.cells[j].textContent);
        """
        return self.browser.execute_script(script, title)

    def filter(self, title):
        return self.one(f'.current [aria-label="filter by {title}"]')

    def text(self, selector):
        return self.one(f".current {selector}").text

    def run(self, script, *arguments):
        return self.browser.execute_script(script, *arguments)

    def go(self, anchor):
        self.run("location.hash = arguments[0]", anchor)
        self.settle()

    def entries(self):
        """The labels that the contents offer."""
        return self.run("""
            const labels = [...document.querySelectorAll("nav a bdi")];
            return labels.filter((x) => x.checkVisibility()).map((x) => x.textContent);
        """)

    def in_sight(self, selector):
        """Whether the middle of an element is on the screen, with nothing over it."""
        script = """
            const { x, y, width, height } = arguments[0].getBoundingClientRect();
            return arguments[0].contains(document.elementFromPoint(x + width / 2, y + height / 2));
        """
        return self.run(script, self.one(selector))

    def cut(self, selector):
        """The shown elements that hide some of their content, or pass the window's right edge."""
        script = """
            const isCut = (x) => x.getBoundingClientRect().right > document.body.clientWidth + 1
                || (x.clientWidth && x.scrollWidth > x.clientWidth + 1);
            return [...document.querySelectorAll(arguments[0])]
                .filter((x) => x.checkVisibility() && isCut(x))
                .map((x) => x.outerHTML.slice(0, 80));
        """
        return self.run(script, selector)

    def emulate(self, width, media=""):
        size = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": media})


def reading(browser, url):
    """A freshly opened page, which must then log no error and fetch nothing."""
    browser.get("about:blank")
    browser.get_log("performance")
    browser.get(url)
    yield Reader(browser)
    browser.execute_script("sessionStorage.clear()")
    browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {})
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [event for event in events if event["method"] == "Network.requestWillBeSent"]
    assert {event["params"]["request"]["url"] for event in requests} - {"data:,"} == {url}
