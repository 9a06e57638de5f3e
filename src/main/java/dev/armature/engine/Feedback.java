package dev.armature.engine;

import dev.armature.engine.judge.Judge;
import dev.armature.engine.judge.Marks;
import dev.armature.engine.judge.Signature;
import dev.armature.engine.watch.Watch;
import dev.armature.series.Command;
import dev.armature.series.Event;
import java.util.ArrayList;
import java.util.List;

/** Applies an operator's {@code normal} or {@code fault} to the parts of one series, and tells of it. */
record Feedback(String series, Judge judge, Watch watch) {
    /** The incident that a command is about. */
    Signature target(Command command) {
        List<Signature> known = judge.marks().all();
        if (command.incident().isEmpty() && known.isEmpty()) {
            throw new Command.Refused("the series has had no incident that can be marked");
        } else if (command.incident().isEmpty()) {
            return known.get(known.size() - 1);
        } else if (command.incident().matches("(?s).*/(silent|above|below|command)")) {
            throw new Command.Refused(
                    "a silence, a limit or a command is not learnt, so it cannot be marked; change the series' rule");
        }
        return known.stream()
                .filter(incident -> id(incident).equals(command.incident()))
                .findFirst()
                .orElseThrow(() -> new Command.Refused("the series has no such incident among its latest "
                        + Marks.LATEST + " and those marked as faults; check the field incident of its events"));
    }

    boolean isOpen(Signature incident) {
        return watch.hasOpenIncident() && watch.openedTs() == incident.openedTs();
    }

    List<Event> mark(Command command, Signature incident, long ts) {
        boolean isFault = command.kind() == Command.Kind.FAULT;
        boolean isOpen = isOpen(incident);
        judge.mark(incident, isFault, isOpen);
        watch.mark(incident, isFault, isOpen);
        String done = "The incident that was opened at " + watch.time(incident.openedTs()) + " is marked as "
                + (isFault
                        ? "a fault: such behaviour is never learnt, and alerts each time."
                        : "normal: such behaviour no longer alerts.")
                + (incident.isRecognisable()
                        ? ""
                        : " No reading in it was unusual, so it cannot be recognised if it returns.");
        if (!isOpen) {
            return command.toldAlone(ts, done);
        }
        List<Event> events = new ArrayList<>(List.of(command.toldIn(id(incident), ts, done)));
        events.addAll(isFault ? List.of() : watch.close(ts, "An operator has marked this as normal."));
        return events;
    }

    private String id(Signature incident) {
        return Event.incident(series, incident.openedTs());
    }
}
