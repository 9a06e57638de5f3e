package dev.armature.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.testing.Program;
import dev.armature.testing.Related;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A report as its file's owner reads it. The file has 2,000 rows, 15 minutes apart, from the start of 2024 in MST. */
class ReportPageIT {
    private static final String FROZEN = "north-site/boiler-house/feedwater_temperature";
    private static final String READOUT = "[data-chart=readings] .readout";

    @RegisterExtension
    static Browser browser = new Browser();

    @TempDir
    static Path folder;

    @BeforeAll
    static void scan() throws IOException {
        Random random = new Random(1);
        double[][] pump = Related.biased(Related.table(2000, 3, 1), 1, 1700, 20, 30);
        StringBuilder csv = new StringBuilder("time (MST)," + FROZEN + ",spiky,tank,pump/a,pump/b,pump/c\n");
        for (int row = 0; row < 2000; row++) {
            double frozen = row >= 480 && row < 1440 ? 123_456.5 : 123_456 + random.nextGaussian();
            double spiky = row == 700 ? -9999 : row % 500 == 300 ? 60 : 20 + random.nextGaussian();
            double tank = 0.05 * row + 0.1 * random.nextGaussian();
            csv.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusMinutes(15L * row));
            for (double value : new double[] {frozen, spiky, tank, pump[row][0], pump[row][1], pump[row][2]}) {
                csv.append(',').append(value);
            }
            csv.append('\n');
        }
        Files.writeString(folder.resolve("plant.csv"), csv);
        Files.writeString(folder.resolve("rules.yaml"), """
                rules:
                  - {match: tank, forecast-horizon: 4d, forecast-level: 0.9, warn-above: 90}
                  - {match: "north-*", forecast-horizon: 4d}
                  - {match: "pump/*", group: pump}
                """);
        Program.armature(folder, "scan", "plant.csv", "--config", "rules.yaml", "--report", "plant.html")
                .succeed();
    }

    private static void open(String view) {
        browser.driver.get(folder.resolve("plant.html").toUri() + "#/" + view);
    }

    @Test
    void theLongestFaultComesFirstAndOnlyPresentTroubleNeedsAttention() {
        open("");
        browser.find(".faults li");
        assertThat(browser.text(".faults li"))
                .isEqualTo("Stuck10 d" + FROZEN + "2024-01-06 00:00:00 to 2024-01-16 00:00:00");
        assertThat(browser.text("tbody tr"))
                .contains("OK", FROZEN, "48%", "Stuck for 10 d", "stuck readings since 2024-01-06 00:00:00.");
        assertThat(browser.text("main")).contains("Times: UTC-07:00.");

        browser.find(".chip[data-key=attention]").click();
        browser.find(".chip[data-key=attention][aria-current]");
        assertThat(browser.texts(".cover")).contains("tank", "pump/b").doesNotContain(FROZEN);

        open("incidents");
        browser.awaitText("tbody tr", "10 d");
        browser.pickDates("2024-01-04T00:00", "2024-01-04T12:00");
        browser.awaitText(".filters", "from 2024-01-04 00:00:00 to 2024-01-04 12:00:00");
        assertThat(browser.texts(".cover")).containsExactly("spiky");
        assertThat(browser.problems()).isEmpty();
    }

    @Test
    void aLevelOverItsLimitSaysSoAndItsForecastOpensWideWithItsLevel() {
        open("");
        browser.awaitText("tr[data-key=tank] .state", "Beyond limit");
        assertThat(browser.text("tr[data-key=tank] .outlook")).contains("90% interval 11");
        assertThat(browser.text("tr[data-key=tank] .event")).contains("limit of 90: it was then at 90");

        browser.find("tr[data-key=tank] a").click();
        browser.awaitText(READOUT, "90% interval");
        assertThat(browser.text("[aria-pressed=true]")).isEqualTo("Ahead");
        assertThat(browser.text(".events-card")).containsPattern("around 2024-01-19 \\d\\d:\\d\\d:00; it was then at");
        assertThat(browser.problems()).isEmpty();
    }

    @Test
    void anIncidentsLinkShowsAllOfItEachTimeAndAPhoneIsTakenToTheChart() {
        browser.resize(390, 640);
        open("series/" + FROZEN);
        browser.find("canvas");
        for (int time = 0; time < 2; time++) {
            browser.find("[aria-label='Zoom in']").click();
            browser.await("location.hash.includes('from=')");
            browser.run("document.querySelector('.events-card').scrollIntoView()");
            browser.find(".events-card .span").click();
            // It ends on the 16th, and 150 readings are shown on either side.
            browser.awaitText(READOUT, "2024-01-17 13:30:00");
            browser.await("document.querySelector('canvas').getBoundingClientRect().top > 90");
            assertThat(browser.isShaded("readings", 0.2, 0.02)).isTrue();
            assertThat(browser.isShaded("readings", 0.05, 0.02)).isFalse();
        }
        assertThat(browser.find(".events-card").getRect().getY())
                .isLessThan(browser.find(".terms-card").getRect().getY());

        browser.swipe("[data-chart=readings] .u-over", 0.45, 0.55);
        browser.await("((range) => Math.round((range.get('to') - range.get('from')) / 864e5) === 1)"
                + "(new URLSearchParams(location.hash.split('?')[1]))");
        assertThat(browser.problems()).isEmpty();
    }

    @Test
    void aComparisonTakesPartOfANameAndSaysWhenThatIsNotEnough() {
        open("series/spiky");
        browser.find("canvas");
        browser.find(".compare input").sendKeys("PUMP");
        browser.awaitText(".compare", "3 series match");
        browser.find(".compare input").sendKeys(" b");
        browser.await("location.hash.endsWith('compare=pump%2Fb')");
        browser.find(".compare input").sendKeys("x");
        browser.awaitText(".compare", "No other series matches");
        assertThat(browser.driver.getCurrentUrl()).doesNotContain("compare");
    }

    @Test
    void noTextIsCutOffOverprintedOrBrokenInAnyViewAtAnyWidth() throws IOException {
        List<String> misfits = new ArrayList<>();
        for (String view : List.of(
                "",
                "series/" + FROZEN + "?compare=spiky",
                "series/tank",
                "groups",
                "group/pump",
                "incidents",
                "events",
                "notes")) {
            browser.driver.get("about:blank");
            open(view);
            browser.find("tbody tr, canvas, .notes li");
            browser.run("document.querySelector('[aria-expanded]')?.click()");
            misfits.addAll(browser.misfits());
        }
        assertThat(misfits).isEmpty();

        browser.run("document.querySelector('.notes').style = 'width: 3em; height: 1em; overflow: hidden'");
        assertThat(browser.misfits())
                .anyMatch(misfit -> misfit.endsWith("is cut off"))
                .anyMatch(misfit -> misfit.endsWith("is broken"));
    }

    @Test
    void aThinnedChartSaysSoAndAListKeepsItsPlace() throws IOException {
        Fleet fleet = new Fleet(Retention.whole(32L << 20));
        IntStream.range(0, 5000).forEach(i -> fleet.reading(Records.reading("long", i, i % 100 == 50 ? 500 : i % 7)));
        IntStream.range(100, 220).forEach(i -> fleet.reading(Records.reading("s" + i, 0, 1)));
        Path report = folder.resolve("many.html");
        try (Writer out = Files.newBufferedWriter(report)) {
            Report.write(fleet, new Caption("many", null, List.of()), List.of(), out);
        }
        browser.driver.get(report.toUri() + "#/series/long");
        browser.awaitText(".caveat", "of 5,000 readings are charted: every doubted or missing one");

        browser.driver.get(report.toUri() + "#/?q=s");
        browser.find(".pager a:last-child").click();
        browser.awaitText(".pager", "51 to 100 of 120");
        browser.await("document.querySelector('tbody').getBoundingClientRect().top > 0");
        for (Runnable back : List.<Runnable>of(() -> browser.find(".back").click(), browser.driver.navigate()::back)) {
            browser.run("scrollTo(0, 1500); document.querySelector('[data-key=s180] a').click()");
            browser.awaitText("h1", "s180");
            back.run();
            browser.awaitText(".pager", "51 to 100 of 120");
            browser.await("scrollY === 1500 && document.querySelector('input').value === 's'");
        }
        assertThat(browser.problems()).isEmpty();
    }
}
