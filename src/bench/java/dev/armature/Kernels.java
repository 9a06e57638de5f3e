package dev.armature;

import dev.armature.engine.EngineBenchmark;
import dev.armature.estimate.FitBenchmark;
import dev.armature.series.Reading;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** Runs the JMH benchmarks, and prints each ratio of median times with the range that the iterations allow. */
final class Kernels {
    private static final int ITERATIONS = 5;

    private Kernels() {}

    static void fits() throws RunnerException {
        Statistics peer = time(FitBenchmark.class, "signaflo", 5, Map.of());
        for (String ours : List.of("refit", "firstFit")) {
            Statistics time = time(FitBenchmark.class, ours, 5, Map.of());
            print(
                    "%s: %.0f microseconds; signaflo %.0f microseconds, %s as long",
                    ours, 1e6 * median(time), 1e6 * median(peer), ratio(peer, time));
        }
        Statistics shorter = time(FitBenchmark.class, "firstFit", 3, Map.of("length", "100000"));
        Statistics longer = time(FitBenchmark.class, "firstFit", 1, Map.of("length", "1000000"));
        print("fit of a million readings: %.2f s, %s as long as of 100,000", median(longer), ratio(longer, shorter));
    }

    static void engine(String data) throws RunnerException, IOException {
        List<List<Reading>> series = EngineBenchmark.read(data);
        int readings = series.stream().mapToInt(List::size).sum();
        Statistics ours = time(EngineBenchmark.class, "armature", 8, Map.of("data", data));
        Statistics peer = time(EngineBenchmark.class, "randomCutForest", 1, Map.of("data", data));
        print(
                "engine, %s: %,.0f readings a second; Random Cut Forest %,.0f, %s as long",
                data, readings / median(ours), readings / median(peer), ratio(peer, ours));
        int later = series.stream()
                .map(EngineBenchmark::secondHalf)
                .mapToInt(List::size)
                .sum();
        double steadyRate = later / median(time(EngineBenchmark.class, "steady", 8, Map.of("data", data)));
        print(
                "  in the second half of each series: %,.0f readings a second, %.1f times the forest's",
                steadyRate, steadyRate / (readings / median(peer)));
        if (data.equals(EngineBenchmark.SIMULATED)) {
            for (String every : List.of("128", "1280")) {
                Statistics wide =
                        time(EngineBenchmark.class, "armature", 8, Map.of("window", "5120", "refitEvery", every));
                print("window ten times as long, refit every %s: a reading takes %s as long", every, ratio(wide, ours));
            }
            double[] heap = EngineBenchmark.heapPerSeries();
            print("heap per warm series: %.1f KB; Random Cut Forest %.0f KB", heap[0] / 1000, heap[1] / 1000);
        }
    }

    /** Seconds per call, in a JVM of its own. */
    private static Statistics time(Class<?> type, String method, int warmUps, Map<String, String> parameters)
            throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(type.getName() + "\\." + method + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .forks(1)
                .jvmArgsAppend("-XX:+UseSerialGC")
                .warmupIterations(warmUps)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(ITERATIONS)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        return new Runner(options.build()).runSingle().getPrimaryResult().getStatistics();
    }

    private static double median(Statistics times) {
        return times.getPercentile(50);
    }

    private static String ratio(Statistics a, Statistics b) {
        return String.format(
                Locale.ROOT,
                "%.1f times (%.1f to %.1f)",
                median(a) / median(b),
                a.getMin() / b.getMax(),
                a.getMax() / b.getMin());
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
