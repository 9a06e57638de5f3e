package dev.armature.format.file;

import dev.armature.config.Setting;
import dev.armature.config.Settings;
import dev.armature.format.DateOrder;
import dev.armature.format.Dates;
import dev.armature.format.Numbers;
import dev.armature.format.Refusal;
import dev.armature.format.Text;
import dev.armature.format.TimeFormat;
import dev.armature.format.message.JsonMessages;
import dev.armature.format.message.Limits;
import dev.armature.format.table.CellType;
import dev.armature.format.table.FileOptions;
import dev.armature.format.table.Rows;
import dev.armature.format.table.Rows.Row;
import java.io.IOException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table of labelled faults: {@code series,start,end}, in that order or under a header, however it was saved. */
public final class LabelFile {
    public static final int MAX_LABELS = 100_000;

    private static final int HEAD_LINES = 200;
    private static final List<Pattern> NAMES = List.of(
            Pattern.compile("(?i)series|sensor|tag|name|channel"),
            Pattern.compile("(?i)(start|begin|from)([ _-]?(time|date|ts))?"),
            Pattern.compile("(?i)(end|stop|to|until)([ _-]?(time|date|ts))?"));

    /** A fault, from its first to its last moment. */
    public record Label(String series, long start, long end) {}

    private final TimeFormat times;
    private final boolean hasDateOrder;
    private int[] columns = {0, 1, 2};

    private LabelFile(ZoneId zone, @Nullable DateOrder order) {
        times = new TimeFormat("auto", zone, order);
        hasDateOrder = order != null;
    }

    /** Times that name no zone are in that of the readings. */
    public static List<Label> read(String path, Settings settings, ZoneId zone, @Nullable DateOrder order)
            throws IOException {
        try (TextFile file = TextFile.open(path, FileOptions.DEFAULTS, Limits.of(settings));
                Rows rows = rows(file, settings)) {
            List<Label> labels = new LabelFile(zone, order).labels(rows);
            if (labels.isEmpty()) {
                throw new IOException("there is no label in it; give rows of series,start,end");
            }
            return labels.stream().distinct().toList();
        } catch (IOException e) {
            throw ReadingFile.named(path, e);
        }
    }

    private static Rows rows(TextFile file, Settings settings) throws IOException {
        int maxLine = settings.get(Setting.MAX_LINE_LENGTH);
        List<String> head;
        try (Lines lines = file.lines(maxLine)) {
            head = lines.take(HEAD_LINES);
        }
        if (!head.isEmpty() && head.get(0).strip().startsWith("{")) {
            JsonMessages json = new JsonMessages(settings.get(Setting.MAX_NESTING));
            return JsonRows.of(() -> Documents.byLine(file.lines(maxLine)), json)
                    .open();
        }
        return new CsvRows(file.lines(maxLine), head.isEmpty() || file.sheet() != null ? ',' : Separator.detect(head));
    }

    private List<Label> labels(Rows rows) throws IOException {
        List<Label> labels = new ArrayList<>();
        for (Row row = rows.next(); row != null; row = rows.next()) {
            if (row.comment || row.width() == 0 || takeHeader(row)) {
                continue;
            } else if (labels.isEmpty() && Arrays.stream(row.cells).noneMatch(CellType::isData)) {
                continue; // A title, or a header in other words.
            } else if (labels.size() == MAX_LABELS) {
                throw new IOException("it has over " + Text.count(MAX_LABELS, "label") + ", which is the limit");
            }
            labels.add(label(row));
        }
        return labels;
    }

    private boolean takeHeader(Row row) {
        int[] named = NAMES.stream()
                .mapToInt(name -> IntStream.range(0, row.cells.length)
                        .filter(column -> name.matcher(row.cell(column)).matches())
                        .findFirst()
                        .orElse(-1))
                .toArray();
        boolean isHeader = named[0] >= 0 && named[1] >= 0;
        if (isHeader) {
            columns = new int[] {named[0], named[1], named[2] < 0 ? named[1] : named[2]};
        }
        return isHeader;
    }

    /** A label with no end is one moment, and an end with no time of day takes in that day. */
    private Label label(Row row) throws IOException {
        String start = row.cell(columns[1]);
        String end = row.cell(columns[2]).isEmpty() ? start : row.cell(columns[2]);
        try {
            Label label = new Label(row.cell(columns[0]), times.millis(start), lastMoment(end));
            if (label.series().isEmpty() || label.end() < label.start()) {
                throw new IOException(
                        "line " + row.line + " has no series, or ends before it starts; give rows of series,start,end");
            }
            return label;
        } catch (Refusal refusal) {
            String why = Stream.of(start, end)
                    .filter(time ->
                            !hasDateOrder && Dates.UNORDERED.matcher(time).find())
                    .map(time -> "to read a date such as " + Text.quote(time) + ", add --date-order dmy, mdy or ymd")
                    .findFirst()
                    .orElse(refusal.why());
            throw new IOException("line " + row.line + ": " + why, refusal);
        }
    }

    private long lastMoment(String end) {
        if (end.contains(":") || Numbers.isPlain(end)) {
            return times.millis(end);
        }
        ZonedDateTime day = times.dated(end);
        return day.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? day.plusDays(1).toInstant().toEpochMilli() - 1
                : day.toInstant().toEpochMilli();
    }
}
