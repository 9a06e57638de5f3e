package dev.armature.cli;

import static dev.armature.cli.Ran.armature;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.monitor.Monitor;
import dev.armature.monitor.Result;
import dev.armature.testing.Related;
import dev.armature.testing.Sensors;
import dev.armature.testing.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code score}, {@code scan --commands} and the Java API, on a reading a minute from the start of 2024. */
class TeachingTest {
    private static final long START = 1_704_067_200_000L;

    private final double[] values = Simulated.ar(0.6).series(4000, new Random(1));

    @TempDir
    Path folder;

    private Path file;

    /** Faults begin at 16:40 on the first day, and at 09:20 on the second. */
    @BeforeEach
    void write() throws IOException {
        IntStream.range(1000, 1030).forEach(t -> values[t] += 100);
        IntStream.range(2000, 2030).forEach(t -> values[t] -= 30);
        List<String> rows = new ArrayList<>(List.of("time,flow"));
        IntStream.range(0, values.length).forEach(t -> rows.add(START + 60_000L * t + "," + values[t]));
        file = Files.write(folder.resolve("flow.csv"), rows);
    }

    @Test
    void scoreCountsCatchesFalseIncidentsAndDelayAndListsTheMisses() throws IOException {
        Path labels = Files.writeString(folder.resolve("labels.csv"), """
                series,start,end
                flow,2024-01-01 16:35,2024-01-01 17:10
                flow,2024-01-03 01:00,2024-01-03 01:05
                """);
        Ran json = armature("score", file, "--labels", labels, "--format", "json");

        assertThat(json.out().lines())
                .hasSize(7)
                .contains(
                        "{\"sensitivity\":1.0,\"faults\":2,\"caught\":1,\"false_incidents\":1,\"median_delay_ms\":300000}");
        assertThat(armature("score", file, "--labels", labels).out())
                .contains("Recommended: sensitivity: 1,", "Missed: flow, 2024-01-03 01:00:00 to 2024-01-03 01:05:00");
    }

    @Test
    void labelsAreReadHoweverTheyWereSaved() throws IOException {
        String plain = "flow,2024-01-02T00:00:00Z,2024-01-02T23:59:59Z\n";
        String expected = score(Files.writeString(folder.resolve("plain.csv"), plain));

        assertThat(expected).contains("1.0,1,1,1,33600000");
        assertThat(score(Files.writeString(
                        folder.resolve("excel.csv"),
                        "Faults in 2024\r\n\r\nWhat;End;Start;Sensor\r\nleak;2024-01-02;2 Jan 2024;\"flow\"\r\n",
                        UTF_16)))
                .isEqualTo(expected);
        assertThat(score(Files.writeString(
                        folder.resolve("labels.jsonl"),
                        "{\"series\":\"flow\",\"start\":1704153600,\"end\":1704239999}")))
                .isEqualTo(expected);
    }

    private String score(Path labels) {
        Ran ran = armature("score", file, "--labels", labels, "--format", "csv");
        assertThat(ran.exitCode()).as(ran.err()).isZero();
        return ran.out();
    }

    @Test
    void aLabelWhoseDateNeedsAnOrderNamesTheOptionThatGivesIt() throws IOException {
        Path labels = Files.writeString(folder.resolve("dmy.csv"), "flow,02/01/2024 00:00,02/01/2024 23:59\n");

        assertThat(armature("score", file, "--labels", labels).err())
                .contains("line 1", "'02/01/2024 00:00'", "--date-order");
        assertThat(armature("score", file, "--labels", labels, "--date-order", "dmy", "--format", "csv")
                        .out())
                .contains("1.0,1,1,1,33600000");
    }

    @Test
    void aWrongLabelIsNamed() throws IOException {
        Path typo = Files.writeString(folder.resolve("typo.csv"), "flwo,2024-01-02,2024-01-03\n");
        Path backwards = Files.writeString(folder.resolve("back.csv"), "flow,2024-01-03,2024-01-01\n");

        assertThat(armature("score", file, "--labels", typo).err()).contains("'flwo'", "Did you mean 'flow'?");
        assertThat(armature("score", file, "--labels", backwards).err()).contains("line 1", "ends before it starts");
    }

    @Test
    void aReplayedCommandChangesOnlyLaterVerdictsAndOneThatCannotBeAppliedIsTold() throws IOException {
        Path commands = Files.writeString(folder.resolve("commands.jsonl"), """
                {"series":"flow","command":"normal","ts":"2024-01-01 16:50","by":"Kim"}
                {"series":"flow","command":"fault","ts":"2024-01-01 01:00"}
                {"series":"flaw","command":"forget","ts":0}
                """);
        Ran ran = armature("scan", file, "--commands", commands, "--emit", "readings", "--format", "json");
        List<String> with = ran.out().lines().toList();
        List<String> without = armature("scan", file, "--emit", "readings", "--format", "json")
                .out()
                .lines()
                .toList();

        assertThat(with.subList(0, 1011)).isEqualTo(without.subList(0, 1011));
        assertThat(with.get(1011)).contains("\"quality\":\"good\"");
        assertThat(without.get(1011)).contains("\"quality\":\"uncertain\"");
        assertThat(ran.err()).contains("has had no incident", "'flaw' at 0: there is no such series");
        assertThat(armature("scan", file, "--commands", commands, "--emit", "events")
                        .out())
                .contains("By Kim.");
    }

    @Test
    void normalAcceptsAGroupsNewRelationAndFaultKeepsItFromBeingLearnt() throws IOException {
        double[][] table = Related.biased(Related.table(2500, 4, 1), 2, 500, 1, 30);
        Path plant = Files.write(
                folder.resolve("plant.jsonl"),
                Related.readings("pump", table).stream().map(Sensors::json).toList());

        assertThat(suspects(plant, "normal")).isBetween(90L, 110L);
        assertThat(suspects(plant, "fault")).isGreaterThan(1950);
        assertThat(suspects(plant, "")).isBetween(300L, 1500L);
    }

    private long suspects(Path plant, String command) throws IOException {
        Path commands = Files.writeString(
                folder.resolve("marks.jsonl"),
                command.isEmpty()
                        ? ""
                        : "{\"series\":\"pump/2\",\"command\":\"" + command + "\",\"ts\":" + (Sensors.START + 600_000)
                                + "}");
        return armature(
                        "scan",
                        plant,
                        "--set",
                        "group=all",
                        "--commands",
                        commands,
                        "--emit",
                        "peers",
                        "--format",
                        "json")
                .out()
                .lines()
                .filter(line -> line.contains("\"suspect\":1"))
                .count();
    }

    @Test
    void aMonitorThatIsSavedAndRestoredGivesWhatScanPrints() {
        Monitor monitor = Monitor.of("flow", "sensitivity: 1.5");
        List<String> verdicts = new ArrayList<>();
        List<String> events = new ArrayList<>();
        List<String> models = new ArrayList<>();
        for (int t = 0; t < values.length; t++) {
            monitor = t % 101 == 0 ? Monitor.restore("flow", "sensitivity: 1.5", monitor.save()) : monitor;
            Result result = monitor.accept(START + 60_000L * t, values[t]);
            verdicts.add(result.verdict().toString());
            result.events().forEach(event -> events.add(event.toString()));
            result.model().ifPresent(model -> models.add(model.toString()));
        }

        assertThat(verdicts).isEqualTo(scanned("readings"));
        assertThat(events).isNotEmpty().isEqualTo(scanned("events"));
        assertThat(models).isNotEmpty().isEqualTo(scanned("models"));
    }

    private List<String> scanned(String kind) {
        return armature("scan", file, "--sensitivity", "1.5", "--emit", kind, "--format", "json")
                .out()
                .lines()
                .toList();
    }
}
