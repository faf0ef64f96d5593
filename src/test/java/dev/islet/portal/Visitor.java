package dev.islet.portal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import dev.islet.testing.IsletClient;
import dev.islet.testing.Programs;
import dev.islet.testing.QuickRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.springframework.core.io.ClassPathResource;

/** Someone with a fresh profile in the machine's Chromium. A script error, dialog or breach of the policy fails the test. */
public final class Visitor implements AutoCloseable {
    /** Only there to end a test that would hang. */
    private static final double PATIENCE_MILLIS = 180_000;

    private static final Browser BROWSER = launch();
    private static final String SERIOUS_FAULTS = """
            async () => (await axe.run({ resultTypes: ['violations'] })).violations
              .filter((fault) => ['serious', 'critical'].includes(fault.impact))
              .flatMap((fault) => fault.nodes.map((node) => `${fault.id}: ${node.html} ${node.failureSummary}`))""";

    public final Page page;
    private final BrowserContext context;
    private final List<String> mishaps = new ArrayList<>();
    private final String url;

    public Visitor(IsletClient islet) {
        this(islet, true);
    }

    public Visitor(IsletClient islet, boolean scripts) {
        url = islet.url();
        context = BROWSER.newContext(new Browser.NewContextOptions().setJavaScriptEnabled(scripts));
        context.setDefaultTimeout(PATIENCE_MILLIS);
        context.grantPermissions(List.of("clipboard-read", "clipboard-write"));
        page = context.newPage();
        page.onPageError(mishaps::add);
        page.onDialog(dialog -> {
            mishaps.add("A dialog: " + dialog.message());
            dialog.dismiss();
        });
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) {
                mishaps.add(message.text());
            }
        });
    }

    private static Browser launch() {
        PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MILLIS);
        QuickRun.refuse("a browser");
        Playwright playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        Runtime.getRuntime().addShutdownHook(new Thread(playwright::close));
        String chromium = Programs.run(Path.of("."), Map.of(), "command -v \"${CHROMIUM:-chromium}\"");
        return playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(Path.of(chromium))
                        .setArgs(List.of("--disable-gpu", "--disable-quic")));
    }

    /** Gives the HTTP status. */
    public int open(String path) {
        return page.navigate(url + path).status();
    }

    public Locator button(String name) {
        return page.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    public Locator link(String start) {
        Pattern name = Pattern.compile("^" + start.replaceAll("[^\\w ]", "\\\\$0"));
        return page.getByRole(AriaRole.LINK, new Page.GetByRoleOptions().setName(name))
                .first();
    }

    public Locator field(String label) {
        return page.getByLabel(label, new Page.GetByLabelOptions().setExact(true));
    }

    public void follow(String link) {
        link(link).click();
        page.waitForLoadState();
    }

    public void press(String button) {
        button(button).click();
        page.waitForLoadState();
    }

    /** Waits until an element has all of these texts. */
    public void sees(String selector, String... texts) {
        for (String text : texts) {
            PlaywrightAssertions.assertThat(page.locator(selector)).containsText(text);
        }
        page.waitForLoadState();
    }

    /** The tabs come with the reload that ends a running job's page. */
    public void seesSuccess() {
        sees(".tabs", "Overview");
        sees("#progress", "succeeded");
    }

    public String copied(String label) {
        button("Copy: " + label).click();
        PlaywrightAssertions.assertThat(button("Copy: " + label)).hasText("Copied");
        return (String) page.evaluate("navigator.clipboard.readText()");
    }

    public byte[] download() throws IOException {
        return Files.readAllBytes(
                page.waitForDownload(() -> link("Download").click()).path());
    }

    public String jobId() {
        return page.url().replaceAll(".*/jobs/(\\w+).*", "$1");
    }

    /** On a phone in the dark, and on a desk in the light: nothing serious for axe, nothing too wide, no foreign markup. */
    public void audit() throws IOException {
        page.waitForLoadState();
        page.evaluate(new ClassPathResource("axe.min.js").getContentAsString(UTF_8));
        for (ColorScheme scheme : List.of(ColorScheme.DARK, ColorScheme.LIGHT)) {
            page.setViewportSize(scheme == ColorScheme.DARK ? 360 : 1280, 800);
            page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
            assertThat((List<?>) page.evaluate(SERIOUS_FAULTS))
                    .as("%s, %s", page.url(), scheme)
                    .isEmpty();
            assertThat(page.evaluate("document.documentElement.scrollWidth <= innerWidth"))
                    .as("%s fits", page.url())
                    .isEqualTo(true);
        }
        assertThat(page.locator("[onerror], [onload], body script").count()).isZero();
    }

    @Override
    public void close() {
        context.close();
        assertThat(mishaps).isEmpty();
    }
}
