package dev.armature.upgrade;

import dev.armature.engine.state.StateCodec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Writes the sections of today's judge from what version 2 knew of a series' runs, states and normal ranges. */
final class JudgeOfTwo {
    private static final double NONE = Double.NaN;

    /** The readings after which a jump has lasted, the stays that make a state regular, and the jumps that are kept. */
    private static final int LASTING = 6;

    private static final int REGULAR = 8;
    private static final int JUMPS = 24;

    /** Enough readings that a run does not count as the continuation of an earlier one. */
    private static final long LONG_AGO = 10;

    /** A run of no length, for a kind of run that version 2 did not look for. */
    private static final RunLengths NO_RUNS =
            new RunLengths(new double[] {NONE, NONE}, new double[2], 1, 0, NONE, 0, 0, false, false, LONG_AGO);

    @SuppressWarnings("ArrayRecordComponent") // written once, and never compared
    record RunLengths(
            double[] values,
            double[] longest,
            double elsewhere,
            int runs,
            double value,
            long onset,
            long length,
            boolean isExcused,
            boolean distrustsLong,
            long sinceTooLong) {}

    record Jump(double from, double to, int length, int stayBefore, boolean isSettled) {}

    private final VersionTwo.Judge judge;
    private final VersionTwo.ShownRange range;
    private final VersionTwo.Novelty novelty;
    private final VersionTwo.Errors errors;

    JudgeOfTwo(VersionTwo old) {
        judge = old.judge();
        range = judge.range();
        novelty = old.watch().detectors().novelty();
        errors = old.errors();
    }

    void writeJudge(StateCodec out) {
        VersionTwo.Standstill still = judge.standstill();
        RunLengths repeats = new RunLengths(
                still.values(),
                still.longest(),
                still.longestElsewhere(),
                4 * still.changes(), // 16 runs were enough to go by, where now 64 are.
                still.value(),
                still.onset(),
                still.run(),
                false,
                false,
                LONG_AGO);
        Layout.write(out, repeats, NO_RUNS, NONE, 0L, 0.0, 0.0, 0.0);
        VersionTwo.Excursion run = judge.excursion();
        Layout.write(out, run.errors(), run.length(), run.steps(), run.onset());
        Layout.write(out, run.firstValue(), run.lastValue(), run.followed(), judge.up(), judge.down());
        Layout.write(out, errors.scale().usual());
        writeJumps(out);
    }

    /** A state becomes as many jumps from it to its nearest neighbour as it had stays. */
    private void writeJumps(StateCodec out) {
        VersionTwo.Excursion past = judge.excursion();
        List<Jump> jumps = new ArrayList<>();
        for (int i = past.sizes().length - 1; i >= 0; i--) {
            jumps.add(new Jump(range.lastGood(), range.lastGood() + past.sizes()[i], past.lengths()[i], 0, false));
        }
        VersionTwo.KnownStates known = judge.states();
        List<VersionTwo.State> states = known.states().size() < 2 ? List.of() : known.states();
        for (VersionTwo.State state : states) {
            double neighbour = states.stream()
                    .filter(other -> !other.equals(state))
                    .map(JudgeOfTwo::centre)
                    .min(Comparator.comparingDouble(centre -> Math.abs(centre - centre(state))))
                    .orElse(NONE);
            boolean isKnown = state.stays() >= 2 && state.visits() <= 2 * state.stays();
            Jump away = new Jump(
                    centre(state), neighbour, LASTING, (int) Math.min(state.longest(), Integer.MAX_VALUE), isKnown);
            jumps.addAll(Collections.nCopies((int) Math.min(state.stays(), REGULAR), away));
        }
        Layout.write(out, jumps.subList(Math.max(0, jumps.size() - JUMPS), jumps.size()));
        VersionTwo.State present = states.isEmpty() ? null : states.get(states.size() - 1);
        Layout.write(
                out,
                present == null
                        ? new Jump(NONE, NONE, 0, 0, false)
                        : new Jump(centre(states.get(states.size() - 2)), centre(present), LASTING, 0, true),
                known.arrivedTs(),
                known.readings() - known.arrivedAt(),
                present != null && present.stays() >= REGULAR ? present.longest() : 0L,
                known.away());
    }

    private static double centre(VersionTwo.State state) {
        return state.low() / 2 + state.high() / 2;
    }

    /** The range of the good readings becomes the normal levels. A series that was outside it is in an episode. */
    void writeNormal(StateCodec out) {
        Layout.write(out, new double[17], 0);
        VersionTwo.Normal value = novelty.value();
        boolean hasLevels = range.count() > 0 && value.ends().length > 0 && value.ends()[0] != value.ends()[1];
        double[] levels = hasLevels ? new double[] {range.low(), range.high()} : value.ends();
        writeNormal(out, value, levels, levels);
        for (VersionTwo.Normal normal : List.of(
                novelty.meanValue(), novelty.meanStep(), novelty.errorSize(), value, novelty.valueLessCycle())) {
            writeNormal(out, normal, normal.ends(), normal.stretched());
        }
        boolean isAway = range.away() > 0;
        Layout.write(out, range.away(), 0, range.awaySince(), isAway ? LASTING : 0, isAway, isAway, false);
        VersionTwo.Scale scale = errors.scale();
        double least = Math.max(Double.isFinite(scale.quantum()) ? scale.quantum() / 2 : 0, Double.MIN_NORMAL);
        Layout.write(out, range.count(), least, scale.usual(), false, isAway, false, isAway ? LASTING : 0);
        Layout.write(out, range.lastGood(), 0, errors.believed(), range.widened());
    }

    private static void writeNormal(StateCodec out, VersionTwo.Normal normal, double[] settled, double[] ends) {
        Layout.write(out, settled, ends, normal.mean(), normal.spread(), normal.count(), normal.unsettled());
        Layout.write(out, normal.growth(), normal.gained());
        // An earlier episode on either side is half the evidence that makes such episodes normal.
        for (int side = 0; side < 2; side++) {
            Layout.write(out, Double.POSITIVE_INFINITY, 0.0, normal.far()[2 + side], 0.5);
        }
    }
}
