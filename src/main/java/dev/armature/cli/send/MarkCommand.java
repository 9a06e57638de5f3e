package dev.armature.cli.send;

import dev.armature.series.Command.Kind;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "mark",
        description = "Tell the running processor that an incident was normal, or was a fault.",
        footer = {
            "  armature mark pump-1/flow normal --note 'new set point'",
            "  armature mark pump-1/flow fault --incident pump-1/flow@1735689600000"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class MarkCommand implements Callable<Integer> {
    /** The words that it takes. */
    enum Mark {
        NORMAL,
        FAULT
    }

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "SERIES", description = "The series' name.")
    private String series;

    @Parameters(
            index = "1",
            paramLabel = "normal|fault",
            description =
                    "normal resolves the incident, and similar ones stop alerting. fault is never learnt as normal.")
    private Mark mark;

    @Option(
            names = "--incident",
            paramLabel = "ID",
            description = "As its events name it. Default: the series' latest.")
    private String incident = "";

    @Mixin
    private CommandFlags flags;

    @Override
    public Integer call() throws IOException {
        flags.send(spec, series, mark == Mark.NORMAL ? Kind.NORMAL : Kind.FAULT, incident);
        return 0;
    }
}
