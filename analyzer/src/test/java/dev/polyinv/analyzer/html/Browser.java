package dev.polyinv.analyzer.html;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Starts the Chromium that is on the PATH. Both programs are named outright, so that Selenium downloads nothing. */
final class Browser {
    /** It warns of a missing binding for the browser's own protocol, which these tests don't use. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    private Browser() {}

    static Optional<ChromeDriver> start(Path profile) {
        SELENIUM.setLevel(Level.SEVERE);
        Optional<File> driver = find("chromedriver");
        return find("chromium")
                .or(() -> find("chromium-browser"))
                .filter(browser -> driver.isPresent())
                .map(browser -> new ChromeDriver(
                        new ChromeDriverService.Builder()
                                .usingDriverExecutable(driver.orElseThrow())
                                .build(),
                        options(browser, profile)));
    }

    private static ChromeOptions options(File browser, Path profile) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(browser)
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--user-data-dir=" + profile);
        // Chromium's sandbox refuses to run as root.
        return "root".equals(System.getProperty("user.name")) ? options.addArguments("--no-sandbox") : options;
    }

    private static Optional<File> find(String program) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .map(Path::toFile)
                .findFirst();
    }
}
