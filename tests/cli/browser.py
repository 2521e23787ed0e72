"""Opens reports in headless Chromium, and reads them as a user would."""
import json
import os
import shutil
import time

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage"]
WIDE, NARROW = 1280, 390


class Browser:
    def __init__(self, folder):
        self.downloads = folder / "downloads"
        self.downloads.mkdir()
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        # Chromium refuses to start as root with its sandbox on.
        for flag in [*FLAGS, f"--user-data-dir={folder / 'profile'}", *["--no-sandbox"] * (os.geteuid() == 0)]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver"), log_path=os.devnull),
                                       options=options)
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior",
                                    {"behavior": "allow", "downloadPath": str(self.downloads)})

    def close(self):
        self.driver.quit()

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def resize(self, width, height=900):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                    {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})

    def open(self, page, width=WIDE):
        """Load a report, and check what every report must meet."""
        self.driver.get("about:blank")
        self.driver.get_log("performance")
        self.resize(width)
        self.driver.get(page.as_uri())
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        requests = [event["params"]["request"]["url"] for event in events
                    if event["method"] == "Network.requestWillBeSent"]
        self.check_console()
        assert requests == [page.as_uri()], requests
        assert self.run("return document.documentElement.scrollWidth") <= width, "the page scrolls sideways"
        unlabelled = self.run("""return [...document.querySelectorAll(".chart")].filter((box) => {
            const {xAxis, yAxis} = echarts.getInstanceByDom(box).getOption();
            const drawn = [...box.querySelectorAll("svg text")].map((text) => text.textContent);
            return [...xAxis, ...yAxis].some(({show, name, axisLabel: {customValues = [], formatter}}) =>
                show && ![name, ...customValues.map(formatter)].every((text) => drawn.includes(text)));
        }).map((box) => box.ariaLabel)""")
        assert not unlabelled, f"an axis lacks its title or a tick in {unlabelled}"
        assert not self.overlapping_texts()

    def overlapping_texts(self):
        """Pairs of texts in one chart that run into each other. A slanted text has no tight box, and is skipped."""
        return self.run("""return [...document.querySelectorAll(".chart")].flatMap((chart) => {
            const texts = [...chart.querySelectorAll("svg text")]
                .filter((text) => Math.abs(text.getCTM().a * text.getCTM().b) < 0.01)
                .map((text) => [text.textContent, text.getBoundingClientRect()]);
            const shared = (a, b) => Math.min(a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top);
            return texts.flatMap(([first, a], i) =>
                texts.slice(0, i).filter(([, b]) => shared(a, b) > 3).map(([second]) => [first, second]));
        })""")

    def check_console(self):
        messages = self.driver.get_log("browser")
        assert not messages, messages

    def text(self):
        return self.run("return document.querySelector('main').innerText")

    def headlines(self):
        return dict(self.run("""return [...document.querySelector(".headlines").children]
            .map((fact) => [fact.firstChild.textContent, fact.lastChild.textContent])"""))

    def titles(self):
        return self.run("return [...document.querySelectorAll('figcaption strong')].map((s) => s.textContent)")

    def figure(self, title):
        """The figure or table whose title begins with `title`."""
        found = self.run("""return [...document.querySelectorAll("figure")]
            .find((figure) => figure.querySelector("figcaption").textContent.startsWith(arguments[0]))""", title)
        assert found, f"no {title!r} among {self.titles()}"
        return found

    def series(self, title, kind):
        """The data that ECharts holds for each series of that kind, as (name, data) pairs."""
        return self.run("""return echarts.getInstanceByDom(arguments[0].querySelector(".chart")).getOption().series
            .filter(({type, markLine}) => type === arguments[1] && !markLine)
            .map(({name, data, links}) => [name, links ?? data])""", self.figure(title), kind)

    def drawn_texts(self, title):
        return self.run("return [...arguments[0].querySelectorAll('svg text')].map((text) => text.textContent)",
                        self.figure(title))

    def rows(self, title):
        return self.run("""return [...arguments[0].querySelectorAll("tbody tr")]
            .map((row) => [...row.cells].map((cell) => cell.textContent))""", self.figure(title))

    def press(self, title, button):
        self.figure(title).find_element(By.XPATH, f".//button[.='{button}']").click()

    def choose(self, control, choice):
        Select(self.driver.find_element(By.NAME, control)).select_by_visible_text(choice)

    def tooltip(self, title, point):
        """The text that appears when the pointer rests on a point, given in the chart's own coordinates."""
        box = self.figure(title).find_element(By.CLASS_NAME, "chart")
        x, y = self.run("""const [box, point] = arguments;
            box.scrollIntoView();
            const [x, y] = echarts.getInstanceByDom(box).convertToPixel({gridIndex: 0}, point);
            return [x - box.clientWidth / 2, y - box.clientHeight / 2];""", box, point)
        ActionChains(self.driver, duration=0).move_to_element_with_offset(box, round(x), round(y)).perform()
        return wait_for(lambda: self.run("return arguments[0].querySelector('.tooltip')?.innerText", box))

    def download(self, title, kind):
        self.press(title, kind)
        saved = wait_for(lambda: [path for path in self.downloads.iterdir()
                                  if path.suffix in (".svg", ".csv", ".md", ".tex") and path.stat().st_size])[0]
        text = saved.read_text(encoding="utf-8")
        saved.unlink()
        return text


def wait_for(find):
    deadline = time.monotonic() + 60
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found
