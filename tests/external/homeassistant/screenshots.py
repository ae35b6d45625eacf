"""Take the pictures in docs/home-assistant.md, into the folder given."""

import base64
import sys
import tempfile
import time
from pathlib import Path

from browser import WIDTH, Browser
from harness import Rig
from premises import GROUND_FLOOR, Premises


def shoot(browser, path, selector, file, width, height):
    """Save the top left corner of a page."""
    browser.open(path)
    browser.wait(selector)
    # Icons and fonts follow at their leisure, and nothing tells when the last has come.
    time.sleep(5)
    clip = {"x": 0, "y": 0, "width": width, "height": height, "scale": 1}
    picture = browser.driver.execute_cdp_cmd("Page.captureScreenshot", {"clip": clip})
    file.write_bytes(base64.b64decode(picture["data"]))


def main(images):
    with tempfile.TemporaryDirectory() as scratch, Rig(Path(scratch)) as rig:
        premises = Premises(rig, GROUND_FLOOR)
        browser = rig.own(Browser(premises.hass))
        device, dashboard = premises.device_page("Lobby"), premises.add_dashboard()
        shoot(browser, device, "ha-slider", images / "home-assistant.png", 738, 692)
        shoot(
            browser, dashboard, "ha-tile-info", images / "home-assistant-dashboard.png", WIDTH, 450
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
