"""Headless Chromium on the page of one server."""

import os
import shutil
from pathlib import Path
from urllib.parse import urlencode

from selenium import webdriver
from selenium.common.exceptions import NoSuchElementException, StaleElementReferenceException, TimeoutException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
PHONE = 390


def chromium(languages):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in [*FLAGS.split(), "disable-sync", f"accept-lang={languages}"]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.add_experimental_option("prefs", {"download.default_directory": str(Path.cwd())})
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


class Browser:
    """As narrow as a phone. In a selector, `>>` steps into an editor's shadow root."""

    def __init__(self, address, languages="en"):
        self.address = address
        self.driver = chromium(languages)
        self.resize(PHONE, 800)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def resize(self, width, height):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, screen="", **state):
        """Loads a URL afresh, as someone does who was sent it."""
        self.driver.get("about:blank")
        self.driver.get(f"http://{self.address}/#{screen}" + (f"?{urlencode(state)}" if state else ""))

    def all(self, selector):
        host, _, inner = selector.rpartition(">>")
        root = self.driver.find_element(By.CSS_SELECTOR, host).shadow_root if host else self.driver
        return root.find_elements(By.CSS_SELECTOR, inner)

    def texts(self, selector):
        return [" ".join(node.text.split()) for node in self.all(selector)]

    def until(self, condition):
        passing = [NoSuchElementException, StaleElementReferenceException]
        try:
            return WebDriverWait(self.driver, 60, 0.05, passing).until(lambda _: condition())
        except TimeoutException:
            raise AssertionError(f"{self.driver.current_url} shows {self.texts('body')[0][:2000]}") from None

    def find(self, selector, text=""):
        """Waits for a visible element with `text` in it."""

        def fits(node):
            return node.is_displayed() and text in " ".join(node.text.split())

        return self.until(lambda: next(filter(fits, self.all(selector)), None))

    def shows(self, text, selector="#result"):
        """Waits for `text`, and checks that the screen is no wider than the window."""
        self.find(selector, text)
        overflow = "const root = document.documentElement; return root.scrollWidth - root.clientWidth"
        assert self.driver.execute_script(overflow) == 0, self.driver.current_url

    def counts(self, count, selector):
        self.until(lambda: len(self.all(selector)) == count)

    def press(self, selector, text=""):
        self.find(selector, text).send_keys(Keys.ENTER)

    def enter(self, selector, *keys):
        """Types over what an input or an editor has."""
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, *keys)

    def type(self, *keys):
        """Goes on typing where the cursor is."""
        ActionChains(self.driver).send_keys(*keys).perform()

    def errors(self):
        """What the console has had since the last call, but for the server's refusals."""
        return [entry for entry in self.driver.get_log("browser") if entry["source"] != "network"]
