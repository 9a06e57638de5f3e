package dev.armature.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.config.Settings;
import dev.armature.series.Reading;
import dev.armature.testing.Program;
import dev.armature.testing.Sensors;
import dev.armature.testing.Topics;
import dev.armature.testing.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One application on a real broker, under a name of its own, with real processes as its instances. */
public final class Run implements AutoCloseable {
    private static final String COMMANDS = "applied.jsonl";

    public final String input;
    public final Topics topics;
    private final String name;
    private final Path directory;
    private final List<Program> instances = new ArrayList<>();

    public Run(String name, String bootstrap, Path directory, String moreSettings) throws IOException {
        this.name = name;
        this.directory = directory;
        input = name + ".in";
        topics = new Topics(bootstrap);
        Files.writeString(
                directory.resolve("settings.yaml"), """
                bootstrap: %s
                application-id: %s
                output-prefix: %s
                topics: [%s]
                partitions: 4
                http-port: 0
                min-silence: 1h
                %s
                """.formatted(bootstrap, name, name, input, moreSettings));
    }

    /** Starts an instance. Its state directory has its name. */
    public Program start(String instance, String... settings) {
        List<String> arguments = new ArrayList<>(List.of("run", "--config", "settings.yaml", "--state-dir", instance));
        for (String setting : settings) {
            arguments.addAll(List.of("--set", setting));
        }
        Program program = Program.armature(directory, arguments.toArray(String[]::new));
        instances.add(program);
        return program;
    }

    /** The settings for an instance inside the test's own process. */
    public Settings settingsWith(String more) throws IOException {
        return Settings.parse(Files.readString(directory.resolve("settings.yaml")) + more + "\nstate-dir: '"
                + directory.resolve("inside") + "'");
    }

    public String topic(String kind) {
        return name + "." + kind;
    }

    public void send(List<Reading> readings) {
        topics.send(readings.stream()
                .map(reading -> Topics.message(input, reading.series(), Sensors.json(reading)))
                .toList());
    }

    /** Waits until a reading that is sent from now on has been judged and committed. */
    public void awaitProgress() {
        long nowMs = System.currentTimeMillis();
        Wait.until(() -> "progress: " + instances.get(instances.size() - 1).err(), () -> {
            var seen = topics.read(topic("readings"));
            return !seen.isEmpty() && seen.get(seen.size() - 1).timestamp() > nowMs;
        });
    }

    /** Watches until a given time, and returns the longest that a reading took from being sent to being committed. */
    public long longestPauseMs(long untilMs) {
        long longest = 0;
        for (int next = topics.read(topic("readings")).size(); System.currentTimeMillis() < untilMs; ) {
            for (var seen = topics.read(topic("readings")); next < seen.size(); next++) {
                longest = Math.max(
                        longest, System.currentTimeMillis() - seen.get(next).timestamp());
            }
        }
        return longest;
    }

    public void awaitReadings(int count) {
        topics.await(topic("readings"), count);
    }

    /** Each series must have, record for record and byte for byte, what {@code scan} prints for these readings. */
    public void assertTopicsEqualScanOf(List<Reading> readings, String... kinds) throws IOException {
        Files.write(
                directory.resolve("in.jsonl"),
                readings.stream().map(Sensors::json).toList());
        for (String kind : kinds) {
            List<String> scanned = scan(kind);
            assertThat(scanned).as(kind).isNotEmpty();
            Map<String, List<String>> published = bySeries(Topics.values(topics.readToEnd(topic(kind))));
            Map<String, List<String>> expected = bySeries(scanned);
            assertThat(published.keySet()).as(kind).isEqualTo(expected.keySet());
            expected.forEach((series, records) -> assertSame(published.get(series), records));
        }
    }

    /** Has {@code scan} replay these commands from now on. */
    void scanWith(List<String> commands) throws IOException {
        Files.write(directory.resolve(COMMANDS), commands);
    }

    /** What {@code scan} prints for the readings that were last compared. */
    List<String> scan(String kind) {
        List<String> arguments = new ArrayList<>(
                List.of("scan", "in.jsonl", "--config", "settings.yaml", "--emit", kind, "--format", "json"));
        if (Files.exists(directory.resolve(COMMANDS))) {
            arguments.addAll(List.of("--commands", COMMANDS));
        }
        return Program.armature(directory, arguments.toArray(String[]::new))
                .succeed()
                .lines()
                .toList();
    }

    private static void assertSame(List<String> published, List<String> expected) {
        for (int i = 0; i < Math.min(published.size(), expected.size()); i++) {
            assertThat(published.get(i)).isEqualTo(expected.get(i));
        }
        assertThat(published.size()).isEqualTo(expected.size());
    }

    private static Map<String, List<String>> bySeries(List<String> records) {
        return records.stream().collect(Collectors.groupingBy(record -> record.substring(0, record.indexOf(','))));
    }

    @Override
    public void close() {
        instances.forEach(Program::close);
        topics.close();
    }
}
