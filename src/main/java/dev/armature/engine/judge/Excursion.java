package dev.armature.engine.judge;

import static dev.armature.arma.LocalScale.LASTING;

import dev.armature.engine.predict.Lesson.Change;
import dev.armature.engine.predict.Prediction;
import dev.armature.engine.state.StateCodec;
import dev.armature.estimate.internal.Sample;
import dev.armature.series.Circle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The readings since one left the band, until they come back (a glitch) or have lasted (a change). Meanwhile the model
 * holds its old prediction, and the verdicts go by what such runs have more often turned out to be in this series.
 */
final class Excursion {
    /** A glitch holds its size or fades. An error that grows by this factor is a true move, which the prediction trails. */
    private static final double RUNAWAY = 1.4;

    /** In even noise a jump is followed only if this many more similar ones have lasted than have come back. */
    private static final int LEAD = 2;

    private final Jumps jumps;

    /** Each reading less the prediction that is held. */
    private double[] errors = new double[LASTING];

    private int length;
    private int steps;
    private long onset;
    private double firstValue;
    private double lastValue;
    private boolean followed;

    Excursion(Jumps jumps) {
        this.jumps = jumps;
    }

    boolean isOpen() {
        return length > 0;
    }

    /** Whether the next reading is expected where the last one was, and not where the model is. */
    boolean isFollowed() {
        return followed;
    }

    double lastError() {
        return errors[length - 1];
    }

    double lastValue() {
        return lastValue;
    }

    /**
     * Takes a reading that is away from the prediction. Returns the change if it has now lasted.
     *
     * @param familiar whether the series is known to go there
     * @param plausible whether it is near the range that the series has shown
     * @param absurd whether it is too far out to be followed on trust
     */
    @Nullable
    Change extend(
            long ts,
            Prediction prediction,
            double value,
            double error,
            boolean familiar,
            boolean plausible,
            boolean absurd) {
        onset = length == 0 ? ts : onset;
        firstValue = length == 0 ? value : firstValue;
        steps = length == 0 ? 1 : steps + prediction.steps();
        errors[length++] = error;
        lastValue = value;
        if (length == LASTING) {
            return lasted(settled());
        }
        boolean runsAway = length > 1 && plausible && error / errors[length - 2] > RUNAWAY;
        if (runsAway && Double.isNaN(prediction.level())) {
            return lasted(new Change(onset, steps, 0, value, Math.abs(error - errors[length - 2]) / 2));
        }
        // In uneven noise a jump is as likely true as not. An error code gives itself away by never changing.
        boolean couldBeTrue = plausible || (prediction.isUneven() && value != firstValue && !absurd);
        int lead = jumps.lead(Math.abs(errors[0]), length);
        // Most glitches are short, so there each further reading counts as one more jump that lasted.
        followed = familiar || runsAway || (couldBeTrue && lead >= (prediction.isUneven() ? 1 - length : LEAD));
        return null;
    }

    /** The readings agree on a new level if at most one strays from it by half the shift. */
    private Change settled() {
        double size = Sample.median(errors);
        double[] moves = new double[LASTING - 1];
        Arrays.setAll(moves, i -> errors[i + 1] - errors[i]);
        long strays = Arrays.stream(errors)
                .filter(error -> Math.abs(error - size) > Math.abs(size) / 2)
                .count();
        double level = strays <= 1 ? lastValue - lastError() + size : lastValue;
        // Six readings tell their noise only roughly, so it is taken at twice the estimate.
        double roughness = 2 * Sample.scale(moves) / Math.sqrt(2);
        return new Change(onset, steps, strays <= 1 ? size : 0, level, roughness);
    }

    private Change lasted(Change change) {
        abandon();
        return change;
    }

    /** The band has grown to meet the readings, which did not come back. */
    Change absorbed(int places, double value) {
        return lasted(new Change(onset, steps + places, 0, value, 0));
    }

    /** The series is back from somewhere implausible, which needs no more proof. */
    Change isBack(long ts, double value, double error) {
        abandon();
        return new Change(ts, 1, error, value, 0);
    }

    /** The readings have come back, if they were away: it was a glitch. */
    void cameBack(Circle circle) {
        if (isOpen()) {
            jumps.cameBack(circle.wrapped(firstValue) - errors[0], circle.wrapped(firstValue), length);
            abandon();
        }
    }

    /** Ends it without learning how. */
    void abandon() {
        length = 0;
        followed = false;
    }

    void sync(StateCodec codec) {
        errors = codec.sync(errors);
        length = codec.sync(length);
        steps = codec.sync(steps);
        onset = codec.sync(onset);
        firstValue = codec.sync(firstValue);
        lastValue = codec.sync(lastValue);
        followed = codec.sync(followed);
    }
}
