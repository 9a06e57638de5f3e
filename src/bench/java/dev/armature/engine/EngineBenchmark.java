package dev.armature.engine;

import com.amazon.randomcutforest.parkservices.ThresholdedRandomCutForest;
import dev.armature.config.Settings;
import dev.armature.format.file.ReadingFile;
import dev.armature.format.table.FileOptions;
import dev.armature.series.Reading;
import dev.armature.series.SeriesSettings;
import dev.armature.testing.Rules;
import dev.armature.testing.Sensors;
import dev.armature.testing.Simulated;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Whole series from their first reading, so that first fits count too; or only their steady state. */
@State(Scope.Thread)
public class EngineBenchmark {
    public static final String SIMULATED = "simulated";

    /** Random Cut Forest has no default that looks at more than one reading; its authors' examples use 4 to 8. */
    private static final int SHINGLE = 8;

    /** {@link #SIMULATED}, or a folder of files of readings. */
    @Param(SIMULATED)
    public String data;

    @Param("512")
    public int window;

    @Param("128")
    public int refitEvery;

    private List<List<Reading>> series;

    @Setup
    public void load() throws IOException {
        series = read(data);
    }

    public static List<List<Reading>> read(String data) throws IOException {
        if (data.equals(SIMULATED)) {
            return Simulated.MODELS.stream()
                    .map(model -> simulated(model, 10_000))
                    .toList();
        }
        Map<String, List<Reading>> byName = new LinkedHashMap<>();
        try (Stream<Path> files = Files.list(Path.of(data))) {
            for (Path path : files.sorted().toList()) {
                try (ReadingFile file =
                        ReadingFile.open(path.toString(), FileOptions.DEFAULTS, Settings.defaults(), note -> {})) {
                    file.forEach(reading -> {
                        if (Double.isFinite(reading.value())) {
                            byName.computeIfAbsent(path + reading.series(), name -> new ArrayList<>())
                                    .add(reading);
                        }
                    });
                }
            }
        }
        return List.copyOf(byName.values());
    }

    /** Five minutes apart, so that the daily and weekly profiles fill. */
    private static List<Reading> simulated(Simulated model, int length) {
        Random random = new Random(1);
        double[] y = Simulated.withOutliers(model.series(length, random), 0.02, random);
        return IntStream.range(0, length)
                .mapToObj(t -> new Reading("s", Sensors.START + 300_000L * t, y[t]))
                .toList();
    }

    @Benchmark
    public void armature(Blackhole sink) {
        SeriesSettings settings = Rules.of("window: " + window, "refit-every: " + refitEvery);
        for (List<Reading> readings : series) {
            Series engine = new Series("s", settings);
            readings.forEach(reading -> sink.consume(engine.accept(reading.ts(), reading.value())));
        }
    }

    /** Engines that have had the first half of their series. */
    @State(Scope.Thread)
    public static class Warm {
        private List<Series> engines;

        @Setup(Level.Invocation)
        public void takeFirstHalves(EngineBenchmark benchmark) {
            engines = new ArrayList<>();
            for (List<Reading> readings : benchmark.series) {
                Series engine = new Series("s", SeriesSettings.DEFAULTS);
                readings.subList(0, readings.size() / 2)
                        .forEach(reading -> engine.accept(reading.ts(), reading.value()));
                engines.add(engine);
            }
        }
    }

    public static List<Reading> secondHalf(List<Reading> readings) {
        return readings.subList(readings.size() / 2, readings.size());
    }

    @Benchmark
    public void steady(Warm warm, Blackhole sink) {
        for (int i = 0; i < series.size(); i++) {
            Series engine = warm.engines.get(i);
            secondHalf(series.get(i)).forEach(reading -> sink.consume(engine.accept(reading.ts(), reading.value())));
        }
    }

    @Benchmark
    public void randomCutForest(Blackhole sink) {
        for (List<Reading> readings : series) {
            ThresholdedRandomCutForest forest = forest();
            readings.forEach(reading -> sink.consume(forest.process(new double[] {reading.value()}, reading.ts())));
        }
    }

    private static ThresholdedRandomCutForest forest() {
        return ThresholdedRandomCutForest.builder()
                .dimensions(SHINGLE)
                .shingleSize(SHINGLE)
                .internalShinglingEnabled(true)
                .randomSeed(1)
                .build();
    }

    /** The heap that a warm series holds on to, in bytes: ours, then the forest's. */
    public static double[] heapPerSeries() {
        List<Reading> readings = simulated(Simulated.arma(0.7, 0.4), 2500);
        double ours = retained(500, () -> {
            Series engine = new Series("s", SeriesSettings.DEFAULTS);
            readings.forEach(reading -> engine.accept(reading.ts(), reading.value()));
            return engine;
        });
        double theirs = retained(10, () -> {
            ThresholdedRandomCutForest forest = forest();
            readings.forEach(reading -> forest.process(new double[] {reading.value()}, reading.ts()));
            return forest;
        });
        return new double[] {ours, theirs};
    }

    private static double retained(int count, Supplier<Object> warm) {
        // The first one fills the tables that all share, and is kept so that it cannot count as freed.
        Object first = warm.get();
        long before = usedHeap();
        List<Object> kept = Stream.generate(warm).limit(count).toList();
        try {
            return (double) (usedHeap() - before) / count;
        } finally {
            Reference.reachabilityFence(List.of(first, kept));
        }
    }

    private static long usedHeap() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
