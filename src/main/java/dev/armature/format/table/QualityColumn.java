package dev.armature.format.table;

import dev.armature.config.Input;
import dev.armature.format.Numbers;
import dev.armature.format.OpcUaStatus;
import dev.armature.format.QualityFlag;
import dev.armature.format.table.Rows.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A column of the source's own quality flags, and how to read them. */
record QualityColumn(Column column, Predicate<String> condemning) {
    private static final Pattern NAME = Pattern.compile("(.* )?(quality|status)( ?code)?( code| symbol)?");
    private static final Pattern BARE_NAME = Pattern.compile("(opc (ua )?)?(quality|status)( ?code)?( code| symbol)?");

    private static final Pattern LIKELY_NAME =
            Pattern.compile("(.+?) (qual|quality|qualifier|qa|qc|qf|flags?)( code| flag)?");

    /** The columns that the user names, or else those that plainly hold OPC's codes for another column. */
    static List<QualityColumn> find(Table table, List<Column> free, FileOptions options, Input input) {
        List<String> good =
                input.goodQuality().isEmpty() && WinccLog.is(table) ? List.of(WinccLog.VALID) : input.goodQuality();
        List<Column> columns = !options.qualityColumns().isEmpty()
                ? table.chosen(options.qualityColumns(), "--quality-column")
                : free.stream()
                        .filter(column -> column.is(NAME) && (isOpcUa(column) || isOpcDa(column)))
                        .filter(column -> isOfAnother(column, table) && !repeatsCode(column, table))
                        .toList();
        return columns.stream().map(column -> of(column, good)).toList();
    }

    /** The columns of values that are named like another's flags, as {@code temp_qual} is. Their codes are not guessed. */
    static List<Column> likelyAmong(List<Column> values) {
        Set<String> names = values.stream().map(QualityColumn::stem).collect(Collectors.toSet());
        return values.stream()
                .filter(column -> {
                    Matcher name = LIKELY_NAME.matcher(column.words);
                    return name.matches() && names.contains(name.group(1));
                })
                .toList();
    }

    private static QualityColumn of(Column column, List<String> good) {
        if (good.isEmpty() && isOpcUa(column)) {
            return new QualityColumn(column, flag -> !flag.isEmpty() && OpcUaStatus.of(flag) != OpcUaStatus.GOOD);
        }
        if (good.isEmpty() && isOpcDa(column)) {
            return new QualityColumn(column, flag -> !flag.isEmpty() && !isGoodInOpcDa(flag));
        }
        return new QualityColumn(column, new QualityFlag(good)::condemns);
    }

    /** A column of zeros could be anything, unless it has the very name. */
    private static boolean isOpcUa(Column column) {
        return !column.filled.isEmpty()
                && column.filled.stream().map(QualityColumn::plain).allMatch(cell -> OpcUaStatus.of(cell) != null)
                && (column.words.matches(".*status ?code( code)?")
                        || column.filled.stream()
                                .map(QualityColumn::plain)
                                .anyMatch(cell -> !Numbers.isWhole(cell) || OpcUaStatus.of(cell) != OpcUaStatus.GOOD));
    }

    private static boolean isOpcDa(Column column) {
        return column.words.contains("quality")
                && column.isWhole()
                && column.numbers().allMatch(code -> code >= 0 && code < 256)
                && column.numbers().filter(code -> code == 192).count() * 2 >= column.filled.size();
    }

    /** OPC DA's quality is a byte, and good if its top two bits are set. */
    private static boolean isGoodInOpcDa(String flag) {
        Double code = Numbers.parse(flag);
        return code != null && code >= 192 && code < 256;
    }

    /** OPC UA's JSON has both the number of a status and its symbol. */
    private static boolean repeatsCode(Column column, Table table) {
        return column.name.endsWith("/Symbol") && table.header.names.contains(column.name.replace("/Symbol", "/Code"));
    }

    /** Not so "Air quality", which is named after no other column, nor Good and Bad as the label of a row of measurements. */
    private static boolean isOfAnother(Column flags, Table table) {
        boolean label = flags.filled.stream().allMatch(cell -> cell.equals("Good") || cell.equals("Bad"))
                && table.columns.stream().noneMatch(other -> other.words.endsWith("value"))
                && table.columns.stream()
                                .filter(other -> other.type == CellType.NUMBER && !TimeColumns.isEpoch(other))
                                .count()
                        > 1;
        return (flags.is(BARE_NAME) && !label) || table.columns.stream().anyMatch(other -> isNamedAfter(flags, other));
    }

    /** As {@code Temp_Quality} is after {@code Temp} or {@code Temp_Value}. */
    private static boolean isNamedAfter(Column flags, Column values) {
        String stem = stem(values);
        return flags.index != values.index && !stem.isEmpty() && flags.words.startsWith(stem + " ");
    }

    private static String stem(Column values) {
        return values.words.replaceFirst(" ?value$", "");
    }

    /**
     * The flags of a column of values: those named after it; else a lone column that is named after none; else the next
     * column to its right.
     */
    static Optional<QualityColumn> of(Column values, List<QualityColumn> all, List<Column> allValues) {
        Function<QualityColumn, Optional<Column>> owner = flags -> allValues.stream()
                .filter(other -> isNamedAfter(flags.column, other))
                .max(Comparator.comparingInt(other -> other.words.length()));
        return all.stream()
                .filter(flags ->
                        isNamedAfter(flags.column, values) && owner.apply(flags).equals(Optional.of(values)))
                .findFirst()
                .or(() -> all.stream()
                        .filter(flags -> all.size() == 1 || flags.column.index == values.index + 1)
                        .filter(flags -> owner.apply(flags).isEmpty())
                        .findFirst());
    }

    boolean condemns(Row row) {
        String flag = row.cell(column.index);
        return condemning.test(flag.equalsIgnoreCase("null") ? "" : plain(flag));
    }

    /** A spreadsheet may have given a code decimals or thousands. */
    private static String plain(String flag) {
        Double number = Numbers.isWhole(flag) ? null : Numerals.parse(flag, '.', "");
        return number != null && Double.isFinite(number) && number == Math.rint(number)
                ? Long.toString(number.longValue())
                : flag;
    }
}
