package dev.armature.stream;

import dev.armature.stream.topics.InternalTopics;
import dev.armature.testing.Http;
import dev.armature.testing.Program;
import dev.armature.testing.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** The packaged jar with a 2 GB heap and default settings, running over a warm fleet. */
final class Subject implements AutoCloseable {
    static final String KEYED = "repartition=false";

    /** Stands for the rules of {@link Fleet#GROUPS}. */
    static final String GROUPED = "grouped";

    static final int LATENCY_SECONDS = 20;

    final String name;
    final Fleet fleet;
    private final Rig rig;
    private final boolean grouped;
    private final List<String> command = new ArrayList<>(List.of("-Xmx2g"));
    private Program program;
    private String url;

    /** The properties {@code bench.java} and {@code bench.set} add options and settings, for experiments. */
    Subject(Rig rig, String name, int series, String... settings) throws IOException {
        this.rig = rig;
        this.name = name;
        fleet = new Fleet(series);
        rig.create(name + ".in", Map.of());
        rig.seed(name, InternalTopics.of(name, !List.of(settings).contains(KEYED)), fleet);
        words("bench.java").forEach(command::add);
        command.addAll(
                List.of("-jar", Program.JAR.toString(), "run", "--bootstrap", rig.bootstrap, "--state-dir", name));
        grouped = List.of(settings).contains(GROUPED);
        if (grouped) {
            rig.seed(InternalTopics.of(name, true).groupChangelog(), fleet::warmGroups);
            command.addAll(List.of(
                    "--config",
                    Files.writeString(rig.directory.resolve("groups.yaml"), Fleet.GROUPS)
                            .toString()));
        }
        Stream.of(
                        Stream.of("application-id=" + name, "output-prefix=" + name, "topics=" + name + ".in"),
                        // The pauses between rounds are not the sensors' silence.
                        Stream.of("http-port=0", "min-silence=1h"),
                        words("bench.set"),
                        Stream.of(settings).filter(setting -> !setting.equals(GROUPED)))
                .flatMap(some -> some)
                .forEach(setting -> command.addAll(List.of("--set", setting)));
        start();
    }

    /** Seconds from starting the process to running. */
    double restart(boolean withState) throws IOException {
        program.terminate();
        if (!withState) {
            Utils.delete(rig.directory.resolve(name).toFile());
        }
        long startNanos = System.nanoTime();
        start();
        return (System.nanoTime() - startNanos) / 1e9;
    }

    /** The sorted milliseconds from sending each reading to reading its committed verdict, under a steady load. */
    int[] latenciesAt(int perSecond) {
        int[] latencies = new int[perSecond * LATENCY_SECONDS];
        try (var producer = rig.producer(Map.of());
                var verdicts = rig.tail(name + ".readings")) {
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> {
                long startMs = System.currentTimeMillis();
                for (long sent = 0; sent < latencies.length; Wait.millis(5)) {
                    long due = Math.min(latencies.length, (System.currentTimeMillis() - startMs) * perSecond / 1000);
                    for (; sent < due; sent++) {
                        var unused = producer.send(Rig.message(name, fleet.next()));
                    }
                }
            });
            for (int seen = 0; seen < latencies.length; ) {
                for (var verdict : verdicts.poll(Duration.ofMillis(100))) {
                    latencies[seen++] = (int) (System.currentTimeMillis() - verdict.timestamp());
                }
            }
            sending.join();
        }
        Arrays.sort(latencies);
        return latencies;
    }

    double time(int readings, int perMessage) {
        return rig.time(name, fleet.next(readings), perMessage, grouped ? "peers" : "readings");
    }

    long cpuNanos() {
        return program.cpuNanos();
    }

    /** What the producer has sent to the changelog: compressed, with Kafka's framing. Its meter appears late. */
    double changelogBytes() {
        String meter = "kafka_producer_topic_byte_total\\{.*-series-changelog";
        Wait.until(() -> meter, () -> metric(meter) > 0);
        return metric(meter);
    }

    /** The sum of a metric over the lines whose start matches. */
    double metric(String regex) {
        return Http.get(url + "metrics")
                .body()
                .lines()
                .filter(line -> line.matches(regex + ".*"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    /** What is left on the heap after a full collection. */
    long liveHeapMib() {
        Program.output(
                rig.directory, Path.of(Program.JAVA).resolveSibling("jcmd").toString(), "" + program.pid(), "GC.run");
        return (long) metric("jvm_memory_used_bytes\\{area=\"heap\"") >> 20;
    }

    /** The most memory that the process has had, from Linux; -1 elsewhere. */
    long peakResidentMib() throws IOException {
        Path status = Path.of("/proc", "" + program.pid(), "status");
        return Files.exists(status)
                ? Long.parseLong(Files.readString(status).replaceFirst("(?s).*VmHWM:\\s*(\\d+).*", "$1")) >> 10
                : -1;
    }

    long stateMib() throws IOException {
        try (Stream<Path> files = Files.walk(rig.directory.resolve(name))) {
            return files.mapToLong(file -> file.toFile().length()).sum() >> 20;
        }
    }

    private void start() {
        program = rig.java(command);
        url = program.awaitText("(http://\\S+/)metrics");
        program.awaitText("Running as");
    }

    private static Stream<String> words(String property) {
        return Stream.of(System.getProperty(property, "").split(" ")).filter(word -> !word.isEmpty());
    }

    @Override
    public void close() {
        program.terminate();
        rig.deleteTopicsOf(name);
    }
}
