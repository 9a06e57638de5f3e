package dev.armature.format.table;

import dev.armature.config.Input;
import dev.armature.format.NameLimit;
import dev.armature.format.QualityFlag;
import dev.armature.format.Reason;
import dev.armature.format.Refusal;
import dev.armature.format.Text;
import dev.armature.format.Timeline;
import dev.armature.format.table.Rows.Row;
import dev.armature.series.Reading;
import java.io.IOException;
import java.io.Reader;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The readings in a table: each column of values, for each id, is a series. */
public final class TableContents implements Contents {
    /** The rows that share an id. */
    private final class Device {
        final String id;
        final RowClock.Cursor cursor = new RowClock.Cursor();
        final String[] series = new String[channels.size()];
        final List<Channel.Reader> readers =
                channels.stream().map(channel -> channel.new Reader()).toList();

        Device(String id) {
            this.id = id;
        }
    }

    private final Table table;
    private final RowClock clock;
    private final List<Column> ids;
    private final List<Channel> channels;
    private final List<Column> values;

    /** For each channel, the column of its quality flags. */
    private final List<Optional<QualityColumn>> qualities;

    /** The column whose series are named by the id alone, if any. */
    private final List<Column> unnamed;

    private final List<Column> leftOut;

    /** Columns left out for holding no numbers, which the rest of the file may belie. */
    private final List<Column> withoutNumbers;

    private final Set<String> idsWithoutNumbers;
    private final char separator;
    private final NameLimit names;
    private final List<String> assumptions = new ArrayList<>();

    public TableContents(Table table, char separator, FileOptions chosen, Input input, NameLimit names)
            throws IOException {
        FileOptions options = WinccLog.is(table) ? WinccLog.complete(chosen, table) : chosen;
        this.table = table;
        this.separator = separator;
        this.names = names;
        clock = TimeColumns.find(table, options, input);
        List<Column> given = table.chosen(options.valueColumns(), "--value-column");
        List<Column> free = new ArrayList<>(table.columns);
        free.removeAll(clock.columns());
        free.removeAll(given);
        List<QualityColumn> flags = QualityColumn.find(table, free, options, input);
        List<Column> flagColumns = flags.stream().map(QualityColumn::column).toList();
        free.removeAll(flagColumns);
        ids = options.seriesColumns().isEmpty()
                ? IdColumns.find(table, clock, free, given)
                : table.chosen(options.seriesColumns(), "--series-column");
        free.removeAll(ids);
        boolean longForm = ids.stream().anyMatch(id -> id.words.equals("series") || !id.named);
        List<Column> plain = given.isEmpty() ? ValueColumns.plain(table, free, longForm) : given;
        unnamed = plain.size() == 1 && (longForm || plain.get(0).words.matches("value|val")) ? plain : List.of();
        values = given.isEmpty() && (!longForm || plain.isEmpty()) ? measured(free, plain) : plain;
        free.removeAll(values);
        List<Column> numeric = free.stream()
                .filter(column -> given.isEmpty() && column.filled.stream().anyMatch(ValueColumns::isNumber))
                .toList();
        withoutNumbers = given.isEmpty()
                ? free.stream().filter(column -> !numeric.contains(column)).toList()
                : List.of();
        free.removeIf(column -> column.type == CellType.EMPTY && !column.named);
        leftOut = free;
        qualities = values.stream()
                .map(column -> QualityColumn.of(column, flags, values))
                .toList();
        channels = Channel.of(table, values, separator, options);
        idsWithoutNumbers = ValueColumns.wordsOnly(table, ids, values);

        note(table.header.names.isEmpty(), "no header");
        note(
                table.header.rowsAbove > (table.header.names.isEmpty() ? 0 : 1),
                "data from line " + table.sample.get(0).line);
        note(channels.stream().anyMatch(channel -> channel.decimalMark() == ','), "decimal commas");
        assumptions.add(clock.description());
        note(!ids.isEmpty(), "series from " + Table.list(ids));
        assumptions.add("values from " + Table.list(values));
        note(!flags.isEmpty(), "quality from " + Table.list(flagColumns));
        note(!free.isEmpty(), "left out " + Table.list(free));
        List<Column> unexplained = numeric.stream()
                .filter(column -> column.type != CellType.NUMBER || free.size() > Table.MAX_LISTED)
                .toList();
        note(
                !unexplained.isEmpty(),
                "numbers in " + unexplained.stream().map(Column::toString).collect(Collectors.joining(", "))
                        + " are read only with --value-column");
        note(
                !idsWithoutNumbers.isEmpty(),
                "no numbers for "
                        + Table.list(idsWithoutNumbers.stream().map(Text::quote).toList()));
        List<Column> likelyFlags = QualityColumn.likelyAmong(values);
        note(
                given.isEmpty() && options.qualityColumns().isEmpty() && !likelyFlags.isEmpty(),
                Table.list(likelyFlags) + " may be quality flags: use them with --quality-column and --good-quality,"
                        + " or leave them out with --value-column");
    }

    private List<Column> measured(List<Column> free, List<Column> plain) throws IOException {
        List<Column> all = free.stream()
                .filter(column -> plain.contains(column) || ValueColumns.isSparse(column))
                .toList();
        if (all.isEmpty()) {
            throw new IOException(
                    "no column holds numbers; if one does, name it with --value-column, or set --separator");
        }
        List<Column> measured = all.stream()
                .filter(column -> !ValueColumns.isBookkeeping(column, table, clock))
                .toList();
        return measured.isEmpty() ? all : measured;
    }

    private void note(boolean holds, String assumption) {
        if (holds) {
            assumptions.add(assumption);
        }
    }

    @Override
    public void read(Predicate<List<Reading>> taker, Faults faults) throws IOException {
        Map<String, Device> devices = new HashMap<>();
        StrayRows strays = new StrayRows(table, clock, values);
        List<Column> watched = new ArrayList<>(withoutNumbers);
        Spellings spellings = new Spellings();
        HiddenIds hiddenIds = new HiddenIds(leftOut);
        EarlyRows inOrder = new EarlyRows(taker);
        try (Rows rows = table.rows()) {
            for (Row row = rows.next(); row != null; row = rows.next()) {
                if (devices.size() > Table.MAX_DEVICES) {
                    devices.clear();
                }
                Device device;
                List<Reading> readings;
                try {
                    device = devices.computeIfAbsent(spellings.first(id(row)), Device::new);
                    readings = idsWithoutNumbers.contains(device.id) ? List.of() : readings(row, device, faults);
                } catch (Refusal refusal) {
                    if (refusal.isAmbiguous()) {
                        throw new IOException("line " + row.line + ": " + refusal.why(), refusal);
                    }
                    if (strays.isFault(row)) {
                        faults.skipped(row.line, refusal.why());
                    }
                    continue;
                }
                strays.requireSameHeader();
                reportNumbers(row, watched, faults);
                if (readings.isEmpty()) {
                    continue;
                }
                if (!device.cursor.isInRepeatedHour()) {
                    hiddenIds.see(row, device.id, readings.get(0).ts(), faults);
                }
                if (!inOrder.take(readings, device.cursor)) {
                    return;
                }
            }
        }
        inOrder.finish();
    }

    private static void reportNumbers(Row row, List<Column> watched, Faults faults) {
        for (Iterator<Column> columns = watched.iterator(); columns.hasNext(); ) {
            Column column = columns.next();
            String cell = row.cell(column.index);
            if (column.type != CellType.DATE && ValueColumns.isNumber(cell) && !column.isList(cell)) {
                faults.note("line " + row.line + ": " + column
                        + " was left out, but holds a number; read it with --value-column");
                columns.remove();
            }
        }
    }

    /** Throws {@link Refusal} if the row does not fit the table. */
    private String id(Row row) {
        int width = table.columns.size();
        if (row.fault != null || row.width() > width || (separator == ' ' && row.width() < width)) {
            throw new Refusal(
                    Reason.MALFORMED,
                    row.fault != null ? row.fault : "it has " + Text.count(row.width(), "cell") + ", not " + width);
        }
        return ids.isEmpty() ? "" : names.check(IdColumns.name(row, ids));
    }

    private List<Reading> readings(Row row, Device device, Faults faults) {
        String id = device.id;
        long ts = clock.millis(row, device.cursor);
        List<Reading> readings = new ArrayList<>(channels.size());
        for (int i = 0; i < channels.size(); i++) {
            Column column = channels.get(i).column();
            if (!row.has(column.index)) {
                continue;
            }
            boolean condemned =
                    qualities.get(i).filter(flags -> flags.condemns(row)).isPresent();
            Double value = condemned
                    ? Double.valueOf(QualityFlag.CONDEMNED)
                    : device.readers.get(i).read(row.cell(column.index));
            if (value == null) {
                faults.notNumber(row.line, column + " is " + Text.quote(row.cell(column.index)));
                value = Double.NaN;
            }
            if (device.series[i] == null) {
                device.series[i] = names.check(
                        ids.isEmpty() ? column.name : unnamed.contains(column) ? id : id + "/" + column.name);
            }
            readings.add(new Reading(device.series[i], ts, value));
        }
        return readings;
    }

    @Override
    public List<String> assumptions() {
        return assumptions;
    }

    @Override
    public Layout layout() {
        boolean namesSeries = !ids.isEmpty() && !unnamed.isEmpty();
        return namesSeries && values.size() > 1
                ? Layout.LONG
                : new Layout(
                        clock.columns().size() == 1 && clock.columns().get(0).named
                                ? clock.columns().get(0).name
                                : "time",
                        ids.stream().map(column -> column.name).toList(),
                        values.stream().map(column -> column.name).toList(),
                        namesSeries,
                        "");
    }

    @Override
    public Timeline.Origin origin() {
        return clock.origin();
    }

    @Override
    public Optional<ZoneId> zone() {
        return clock.zone();
    }
}
