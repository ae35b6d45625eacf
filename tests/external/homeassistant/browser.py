"""Headless Chromium, logged in to a Home Assistant, and unable to look up any other host."""

import contextlib
import json
import operator
import os
import shutil
import time

from hass import PATIENCE, wait_until
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service

WIDTH, HEIGHT = 1100, 900
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--hide-scrollbars",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

# Home Assistant's pages are shadow trees within shadow trees, where a selector does not reach.
WALK = """
    const below = (node) =>
        [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes]
            .flatMap((child) => [child, ...below(child)]);
    const nodes = below(arguments[0] ?? document.body);
"""
FIND = WALK + "return nodes.filter((node) => node.matches?.(arguments[1]));"
WORDS = (
    WALK
    + """
    return nodes
        .filter((node) => node.nodeType === Node.TEXT_NODE && node.parentElement?.checkVisibility())
        .map((node) => node.data.trim())
        .filter(Boolean);
    """
)


class Browser:
    def __init__(self, hass):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        self.driver = webdriver.Chrome(
            service=Service(shutil.which("chromedriver")), options=options
        )
        self._hass = hass
        size = {"width": WIDTH, "height": HEIGHT, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)

    def close(self):
        self.driver.quit()

    def open(self, path):
        url = self._hass.url
        session = {"hassUrl": url, "clientId": f"{url}/", "expires": (time.time() + 600) * 1000}
        self.driver.get(f"{url}/manifest.json")
        self.driver.execute_script(
            "localStorage.hassTokens = arguments[0]; localStorage.dockedSidebar = arguments[1]",
            json.dumps(self._hass.tokens | session),
            '"always_hidden"',
        )
        self.driver.get(url + path)

    def find(self, selector, within=None):
        return self.driver.execute_script(FIND, within, selector)

    def wait(self, selector, count=1, within=None):
        """Give the elements, once there are at least that many."""
        return wait_until(
            lambda: len(found := self.find(selector, within)) >= count and found,
            lambda: f"{count} of {selector} on a page that says {self.words()}",
            PATIENCE,
        )

    def wait_rows(self, card, row, counts):
        """Give the name of each row in each card, once each card has at least its count of them."""

        def names():
            # The page draws itself anew while entities arrive.
            with contextlib.suppress(StaleElementReferenceException):
                cards = [[self.words(r) for r in self.find(row, c)] for c in self.find(card)]
                found = [[words[0] for words in rows if words] for rows in cards]
                if len(found) == len(counts) and all(map(operator.ge, map(len, found), counts)):
                    return found
            return None

        return wait_until(names, lambda: f"{counts} rows on a page of {self.words()}", PATIENCE)

    def click(self, element):
        webdriver.ActionChains(self.driver).click(element).perform()

    def words(self, within=None):
        """The pieces of text that can be seen, in the page's order."""
        return self.driver.execute_script(WORDS, within)
