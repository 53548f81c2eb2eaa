"""page.py ADDRESS: uses every view of the page by keyboard, in headless Chromium."""

import os
import shutil
import sys
from pathlib import Path

from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait


def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    for flag in [*flags.split(), "disable-sync", *["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)]:
        options.add_argument(f"--{flag}")
    options.add_experimental_option("prefs", {"download.default_directory": str(Path.cwd())})
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


def tour(driver, address):
    def until(condition):
        return WebDriverWait(driver, 30).until(lambda _: condition())

    def shows(text, selector="#result"):
        until(lambda: text in driver.find_element(By.CSS_SELECTOR, selector).text)

    def press(selector, *keys):
        until(lambda: driver.find_element(By.CSS_SELECTOR, selector).is_displayed())
        driver.find_element(By.CSS_SELECTOR, selector).send_keys(*keys or [Keys.ENTER])

    def enter(selector, *keys):
        press(selector, Keys.CONTROL, "a", Keys.NULL, *keys)

    driver.get(f"http://{address}/")
    shows("rdfs · read-only", "#about")
    enter("#sparql", "SELECT ?x { ?x a :Plant }", Keys.CONTROL, Keys.ENTER)
    shows("1 solution")
    press("#download")
    until(
        lambda: (
            Path("result.csv").exists() and Path("result.csv").read_text().split() == ["x", "http://example.org/oak"]
        )
    )

    press("#result a")
    shows("<img src=x onerror=alert(1)>", "#result h2")
    shows("<javascript:alert(1)>", "table")
    assert not driver.find_elements(By.CSS_SELECTOR, "img, a[href*=javascript]")
    assert [len(driver.find_elements(By.CSS_SELECTOR, f"tr.{kind}")) for kind in ("asserted", "inferred")] == [2, 2]
    driver.find_element(By.XPATH, "//tr[contains(., ':Plant')]//button").send_keys(Keys.ENTER)
    shows("rdfs2", ".proof ul")
    shows("asserted in d.ttl:6", ".proof ul ul")
    press("dialog button", Keys.ESCAPE)

    press("nav a[href='#search']")
    enter("#words", "[sheds]", Keys.ENTER)
    shows("3 groups")

    press("nav a[href='#classes']")
    shows(":Plant 1 instance", "summary")
    press("summary")
    shows(":Tree 1 instance", "details ul")

    press("nav a[href='#check']")
    press("#check button")
    shows("se2")
    enter("#conclusion", "<http://example.org/oak> a <https://example.org/Tree> .", Keys.CONTROL, Keys.ENTER)
    shows("A near miss does follow: :oak a :Tree")
    assert driver.get_log("browser") == []
    enter("#premise", "<a", Keys.CONTROL, Keys.ENTER)
    shows("premise:1:")


if __name__ == "__main__":
    with browser() as chromium:
        tour(chromium, sys.argv[1])
