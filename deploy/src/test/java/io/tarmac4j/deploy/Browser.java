package io.tarmac4j.deploy;

import io.tarmac4j.model.testing.Programs;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium. Each look at the page is one script, since the page replaces itself. */
final class Browser implements AutoCloseable {
  private static final Path SCREENSHOTS = Bot.CHECKOUT.resolve("deploy/target/screenshots");

  private final ChromeDriver driver;

  Browser(Path profile) {
    var options = new ChromeOptions();
    // With both programs named, Selenium looks for neither and downloads nothing.
    options.setBinary(Programs.require("chromium").toFile());
    var service =
        new ChromeDriverService.Builder()
            .usingDriverExecutable(Programs.require("chromedriver").toFile())
            .build();
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--hide-scrollbars",
        "--user-data-dir=" + profile);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "WARNING"));
    driver = new ChromeDriver(service, options);
    desktop();
  }

  void open(URI page) {
    driver.get(page.toString());
  }

  /** Follows the first link that a CSS selector finds. */
  void follow(String selector) {
    driver.get((String) script("return document.querySelector(arguments[0]).href", selector));
  }

  /** Presses the first button that a CSS selector finds. */
  void press(String selector) {
    script("document.querySelector(arguments[0]).click()", selector);
  }

  /** The text of all that a CSS selector finds. */
  String text(String selector) {
    return (String)
        script(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText).join('\\n')",
            selector);
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  Object script(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** Failed scripts, failed loads and breaches of the content policy since the last call. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  boolean scrollsSideways() {
    return (Boolean) script("return document.documentElement.scrollWidth > innerWidth");
  }

  void desktop() {
    size(1280, 720, 1);
  }

  void phone() {
    size(375, 720, 2);
  }

  /** Prefers "dark" or "light". */
  void scheme(String scheme) {
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  /** Leaves a picture of the whole page in deploy/target/screenshots. */
  void screenshot(String name) throws IOException {
    Object whole =
        script(
            "return {x: 0, y: 0, scale: 1, width: innerWidth,"
                + " height: document.documentElement.scrollHeight}");
    Map<String, Object> picture =
        driver.executeCdpCommand(
            "Page.captureScreenshot", Map.of("captureBeyondViewport", true, "clip", whole));
    Files.write(
        Files.createDirectories(SCREENSHOTS).resolve(name + ".png"),
        Base64.getDecoder().decode((String) picture.get("data")));
  }

  private void size(int width, int height, int scale) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", scale, "mobile", false));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
