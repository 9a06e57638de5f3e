package dev.armature.stream;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** The files in which a {@link Release} keeps its state. */
final class GzippedJson {
    private static final ObjectMapper JSON = new ObjectMapper();

    private GzippedJson() {}

    static <T> T read(Path file, TypeReference<T> type) throws IOException {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
            return JSON.readValue(in, type);
        }
    }

    /** The file must not exist yet, since a released one never changes. */
    static void write(Path file, Object value) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW))) {
            JSON.writeValue(out, value);
        }
    }
}
