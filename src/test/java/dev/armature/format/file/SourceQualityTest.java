package dev.armature.format.file;

import static dev.armature.format.QualityFlag.CONDEMNED;
import static dev.armature.format.file.Read.reading;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.armature.config.Settings;
import dev.armature.format.table.FileOptions;
import dev.armature.series.SeriesSettings;
import dev.armature.series.Status;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables that carry their source's own quality flag. The numbers are made up. */
class SourceQualityTest {
    private static final String PANEL = """
            "VarName";"TimeString";"VarValue";"Validity";"Time_ms"
            "Oven";"21.05.2024 10:00:00";180,5;1;45433416666,6667
            "$RT_DIS$";"21.05.2024 10:01:00";0;2;45433417361,1111
            "%s";"21.05.2024 10:05:00";0;0;45433420138,8889
            "$RT_COUNT$";4;;;;
            """;

    @Test
    void aCondemnedReadingIsInvalid() {
        assertThat(SeriesSettings.DEFAULTS.statusOf(CONDEMNED)).isEqualTo(Status.INVALID);
    }

    @Test
    void winccNeedsNoSetting() throws IOException {
        Read read = Read.of(PANEL.formatted("Line"));
        assertThat(read.readings())
                .containsExactly(
                        reading("Oven/VarValue", "2024-05-21T10:00:00Z", 180.5),
                        reading("Line/VarValue", "2024-05-21T10:05:00Z", CONDEMNED));
        assertThat(read.notes()).singleElement().asString().contains("quality from 'Validity'");
        assertThat(Read.of(PANEL.formatted("Oven")).series()).containsExactly("VarValue");
    }

    @ParameterizedTest
    @CsvSource({
        "StatusCode, 0, 2156658688",
        "StatusCode, 0.0, 2 156 658 688",
        "Status, 0, -2138308608",
        "Status, 0x00000000, 0x408F0000",
        "Quality, Good, BadSensorFailure",
        "level_quality, Good (0x00000000), Bad_NoCommunication",
        "Quality, 192, 24"
    })
    void opcCodesNeedNoSetting(String header, String good, String bad) throws IOException {
        Read read = Read.of(table(header, good, bad));
        assertThat(read.series()).containsExactly("level");
        assertThat(read.values()).containsExactly(3.5, CONDEMNED, 3.6);
    }

    @ParameterizedTest
    @CsvSource({"status, 0, 1", "status code, 200, 503", "Air quality, Good, Bad"})
    void otherColumnsCondemnNothing(String header, String one, String other) throws IOException {
        assertThat(Read.of(table(header, one, other)).readings()).contains(reading("level", "2024-05-02T10:01:00Z", 0));
    }

    @Test
    void anyOtherFlagIsNamedWithItsGoodValues() throws IOException {
        assertThat(flagged(table("f", "1.0", "9"), "good-quality: [1, 2]", "f").values())
                .containsExactly(3.5, CONDEMNED, 3.6);
        assertThat(flagged(table("f", "TRUE", "FALSE"), "", "f").values()).containsExactly(3.5, CONDEMNED, 3.6);
        assertThat(flagged(table("Quality", "Good", "Bad"), "", "none").values())
                .containsExactly(3.5, 0.0, 3.6);
        assertThatIOException()
                .isThrownBy(() -> flagged(table("f", "1", "0"), "", "f"))
                .withMessageContainingAll("line 2", "'1'", "good-quality");
    }

    @ParameterizedTest
    @CsvSource({"level_qual, true", "Level QC flag, true", "levelFlag, true", "level_max, false", "air_quality, false"})
    void aColumnNamedLikeAnothersFlagsIsReadWithAHint(String header, boolean isHinted) throws IOException {
        Read read = Read.of(table(header, "0", "7"));

        assertThat(read.series()).containsExactly("level", header);
        assertThat(read.notes()
                        .get(0)
                        .contains("'" + header + "' may be quality flags: use them with --quality-column"))
                .isEqualTo(isHinted);
    }

    @ParameterizedTest
    @CsvSource({"level_qual", "none"})
    void theHintGoesOnceTheUserHasChosen(String choice) throws IOException {
        assertThat(flagged(table("level_qual", "0", "7"), "good-quality: [0]", choice)
                        .notes())
                .noneMatch(note -> note.contains("may be quality flags"));
    }

    @Test
    void eachChannelMayHaveItsOwnFlag() throws IOException {
        assertThat(Read.of("time,a_Value,a_Quality,a_2,c\n2024-05-02 10:00,1.5,Bad,2.5,3.5\n")
                        .values())
                .containsExactly(CONDEMNED, 2.5, 3.5);
        assertThat(flagged("time,a,q1,b,q2\n2024-05-02 10:00,1.5,V,2.5,X\n", "good-quality: V", "q1", "q2")
                        .values())
                .containsExactly(1.5, CONDEMNED);
    }

    @Test
    void rowsOfJsonHaveFlagsToo() throws IOException {
        String rows = "{'time':1700000000,'Value':3.5}\n{'time':1700000001,'Value':0,%s}\n";
        String status = "'StatusCode':{'Code':2156658688,'Symbol':'BadSensorFailure'}";
        assertThat(Read.of(rows.formatted(status).replace('\'', '"')).values()).containsExactly(3.5, CONDEMNED);
        assertThat(flagged(rows.formatted("'q':false").replace('\'', '"'), "quality-from: /q")
                        .values())
                .containsExactly(3.5, CONDEMNED);
    }

    @Test
    void aLabelOnARowOfMeasurementsIsNoFlag() throws IOException {
        assertThat(Read.of("time,a,b,Status\n2024-05-02 10:00,1.5,2.5,Bad\n").values())
                .containsExactly(1.5, 2.5);
    }

    @Test
    void armaturesOwnVerdictIsNoFlag() throws IOException {
        assertThat(Read.of("series,ts,value,quality\na,1700000000000,1.5,good\na,1700000001000,9.5,bad\n")
                        .values())
                .containsExactly(1.5, 9.5);
    }

    private static String table(String header, String good, String bad) {
        return "time,level,%s\n2024-05-02 10:00,3.5,%s\n2024-05-02 10:01,0,%s\n2024-05-02 10:02,3.6,%2$s\n"
                .formatted(header, good, bad);
    }

    private static Read flagged(String text, String yaml, String... columns) throws IOException {
        return Read.of(
                text.getBytes(UTF_8),
                FileOptions.DEFAULTS.orColumns(List.of(), List.of(), List.of(columns)),
                Settings.parse(yaml));
    }
}
