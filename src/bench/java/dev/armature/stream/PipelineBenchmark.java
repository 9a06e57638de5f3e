package dev.armature.stream;

import dev.armature.local.ScratchDirectory;
import dev.armature.testing.Program;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * Times the packaged jar on a real broker. The arguments choose among the parts {@code copy}, {@code keyed},
 * {@code wide}, {@code light}, {@code series}, {@code cache}, {@code groups} and {@code threads}; with none, all run. Each figure is the median of the
 * rounds, then their range.
 */
public final class PipelineBenchmark {
    private static final int ROUNDS = Integer.getInteger("bench.rounds", 3);
    private static final int READINGS = Integer.getInteger("bench.readings", 1_000_000);

    /** Holds an eighth of 10,000 series. */
    private static final int EIGHTH_MIB = 19;

    private static final int LIGHT_SERIES = 1000;

    private final Rig rig;

    private PipelineBenchmark(Rig rig) {
        this.rig = rig;
    }

    public static void main(String[] arguments) throws IOException {
        try (ScratchDirectory scratch = ScratchDirectory.create();
                Rig rig = new Rig(scratch.path())) {
            PipelineBenchmark benchmark = new PipelineBenchmark(rig);
            for (String part : arguments.length > 0
                    ? List.of(arguments)
                    : List.of("copy", "keyed", "wide", "light", "series", "cache", "groups", "threads")) {
                switch (part) {
                    case "copy" -> benchmark.againstCopies();
                    case "light" -> {
                        benchmark.lightLoad("light");
                        benchmark.lightLoad("light-keyed", Subject.KEYED);
                    }
                    case "series" -> {
                        benchmark.alone("1,000 series", 1000, READINGS / 2);
                        benchmark.alone("100,000 series", 100_000, READINGS / 2);
                    }
                    case "cache" -> benchmark.smallCache();
                    case "groups" -> benchmark.groups();
                    case "keyed" -> benchmark.againstCopy("keyed", 1, Subject.KEYED);
                    case "wide" -> benchmark.againstCopy("wide", Fleet.PER_DEVICE);
                    case "threads" -> benchmark.alone("10,000 series, 2 threads", 10_000, READINGS / 2, "threads=2");
                    default -> benchmark.alone(part + " series", Integer.parseInt(part), READINGS);
                }
            }
        }
    }

    @SuppressWarnings("try") // The copies work by themselves.
    private void againstCopies() throws IOException {
        try (Subject armature = new Subject(rig, "armature", 10_000)) {
            String changelog = "armature-series-changelog";
            Fleet copied = new Fleet(10_000);
            double[][] rates;
            try (Program plainCopy = copy("default");
                    Program tunedCopy = copy("tuned")) {
                rates = inTurn(
                        () -> armature.time(READINGS, 1),
                        () -> rig.time("default", copied.next(READINGS)),
                        () -> rig.time("tuned", copied.next(READINGS)));
            }
            double[] ours = rates[0];
            double[] plain = rates[1];
            double[] tuned = rates[2];
            say("10,000 series: %s readings/s", spread("%,.0f", ours));
            say("  stateless copy, Kafka's defaults: %s; ratio %s", spread("%,.0f", plain), ratio(ours, plain));
            say("  stateless copy, Armature's properties: %s; ratio %s", spread("%,.0f", tuned), ratio(ours, tuned));
            say(
                    "  changelog as sent: %.1f bytes a reading",
                    armature.changelogBytes() / armature.metric("armature_readings_total"));
            sayMemory(armature);
            sayLatency(armature, (int) median(ours) / 2, changelog);
            say("  start with its state on disk: %.1f s", armature.restart(true));
            say(
                    "  start with none, restoring %,d MiB: %.1f s",
                    rig.bytesOnDisk(changelog) >> 20, armature.restart(false));
        }
        rig.deleteTopicsOf("default");
        rig.deleteTopicsOf("tuned");
    }

    @SuppressWarnings("try") // The copy works by itself.
    private void againstCopy(String name, int perMessage, String... settings) throws IOException {
        try (Subject armature = new Subject(rig, name, 10_000, settings);
                Program copy = copy("copy-" + name)) {
            Fleet copied = new Fleet(10_000);
            double[][] rates = inTurn(
                    () -> armature.time(READINGS, perMessage), () -> rig.time("copy-" + name, copied.next(READINGS)));
            say("10,000 series, %s, %d a message: %s readings/s", name, perMessage, spread("%,.0f", rates[0]));
            say(
                    "  stateless copy, Kafka's defaults: %s; ratio %s",
                    spread("%,.0f", rates[1]), ratio(rates[0], rates[1]));
            sayMemory(armature);
        }
        rig.deleteTopicsOf("copy-" + name);
    }

    /** 1,000 series that each report once a second. */
    private void lightLoad(String name, String... settings) throws IOException {
        try (Subject armature = new Subject(rig, name, LIGHT_SERIES, settings)) {
            armature.latenciesAt(LIGHT_SERIES); // To warm the JVMs.
            long cpuBefore = armature.cpuNanos();
            int[] ms = armature.latenciesAt(LIGHT_SERIES);
            say(
                    "%s, %,d readings/s: p50 %d ms, p99 %d ms; %.0f%% of a core",
                    name,
                    LIGHT_SERIES,
                    ms[ms.length / 2],
                    ms[ms.length / 100 * 99],
                    (armature.cpuNanos() - cpuBefore) / 1e7 / Subject.LATENCY_SECONDS);
        }
    }

    private void smallCache() throws IOException {
        try (Subject small = new Subject(rig, "eighth", 10_000, "cache-mib=" + EIGHTH_MIB);
                Subject whole = new Subject(rig, "whole", 10_000)) {
            double[][] rates = inTurn(() -> small.time(READINGS / 2, 1), () -> whole.time(READINGS / 2, 1));
            double missed = small.metric("armature_series_loads_total") / small.metric("armature_readings_total");
            say(
                    "10,000 series, %.0f cached: %s readings/s; %.0f%% missed the cache",
                    small.metric("armature_series_cached"), spread("%,.0f", rates[0]), 100 * missed);
            say("  all cached: %s; ratio %s", spread("%,.0f", rates[1]), ratio(rates[0], rates[1]));
            sayMemory(small);
        }
    }

    private void groups() throws IOException {
        try (Subject grouped = new Subject(rig, "grouped", 10_000, Subject.GROUPED);
                Subject single = new Subject(rig, "single", 10_000)) {
            double[][] rates = inTurn(() -> grouped.time(READINGS, 1), () -> single.time(READINGS, 1));
            say("10,000 series in groups of 10: %s readings/s", spread("%,.0f", rates[0]));
            say("  without groups: %s; ratio %s", spread("%,.0f", rates[1]), ratio(rates[0], rates[1]));
            sayMemory(grouped);
            sayMemory(single);
        }
    }

    /** The rates of each in each round, after two that warm the JVMs. */
    private static double[][] inTurn(DoubleSupplier... timed) {
        double[][] rates = new double[timed.length][ROUNDS];
        for (int round = -2; round < ROUNDS; round++) {
            for (int i = 0; i < timed.length; i++) {
                rates[i][Math.max(0, round)] = timed[i].getAsDouble();
            }
        }
        return rates;
    }

    private void sayLatency(Subject armature, int perSecond, String changelog) {
        armature.latenciesAt(perSecond); // The sender, the reader and the broker have yet to warm to small batches.
        try (var changes = rig.tail(changelog)) {
            int[] ms = armature.latenciesAt(perSecond);
            say(
                    "  latency at %,d readings/s: p50 %d ms, p99 %d ms",
                    perSecond, ms[ms.length / 2], ms[ms.length / 100 * 99]);
            long bytes = 0;
            for (var batch = changes.poll(Duration.ofSeconds(2));
                    !batch.isEmpty();
                    batch = changes.poll(Duration.ofSeconds(2))) {
                for (var change : batch) {
                    bytes += change.serializedKeySize() + change.serializedValueSize();
                }
            }
            say("  changelog keys and values, uncompressed: %.1f bytes a reading", bytes / (double) ms.length);
        }
    }

    private void alone(String title, int series, int readings, String... settings) throws IOException {
        try (Subject armature = new Subject(rig, "a" + Integer.toHexString(title.hashCode()), series, settings)) {
            armature.time(readings, 1);
            armature.time(readings, 1);
            double loadsBefore = armature.metric("armature_series_loads_total");
            long cpuBefore = armature.cpuNanos();
            long brokerBefore = rig.broker.cpuNanos();
            double[] rates = IntStream.range(0, ROUNDS)
                    .mapToDouble(round -> armature.time(readings, 1))
                    .toArray();
            double missed = (armature.metric("armature_series_loads_total") - loadsBefore) / ROUNDS / readings;
            say("%s: %s readings/s; %.0f%% missed the cache", title, spread("%,.0f", rates), 100 * missed);
            say(
                    "  processor time a reading: %.1f us, and %.1f us in the broker",
                    (armature.cpuNanos() - cpuBefore) / 1e3 / ROUNDS / readings,
                    (rig.broker.cpuNanos() - brokerBefore) / 1e3 / ROUNDS / readings);
            sayMemory(armature);
        }
    }

    private Program copy(String name) {
        rig.create(name + ".in", Map.of());
        rig.create(name + ".readings", Map.of());
        String classPath = System.getProperty("java.class.path");
        return rig.java(List.of("-Xmx2g", "-cp", classPath, StatelessCopy.class.getName(), rig.bootstrap, name));
    }

    private static void sayMemory(Subject armature) throws IOException {
        say(
                "  live heap %,d MiB, peak resident %,d MiB, state on disk %,d MiB",
                armature.liveHeapMib(), armature.peakResidentMib(), armature.stateMib());
    }

    private static String ratio(double[] ours, double[] theirs) {
        return spread(
                "%.2f",
                IntStream.range(0, ROUNDS).mapToDouble(i -> ours[i] / theirs[i]).toArray());
    }

    private static String spread(String format, double[] values) {
        var range = Arrays.stream(values).summaryStatistics();
        return String.format(
                Locale.ROOT,
                format + " (" + format + " to " + format + ")",
                median(values),
                range.getMin(),
                range.getMax());
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void say(String format, Object... arguments) {
        System.out.println(String.format(Locale.ROOT, format, arguments));
    }
}
