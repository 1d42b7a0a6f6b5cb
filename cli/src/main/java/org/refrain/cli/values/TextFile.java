package org.refrain.cli.values;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.refrain.common.Failure;
import org.refrain.common.FileFailure;
import org.refrain.common.frame.Bytes;

/** Reads a small text file, whichever editor saved it. */
public final class TextFile {
    private static final int MAX_BYTES = 64 << 10;
    /** What a terminal does not show, as in the saved output of {@code grep --color=always}. */
    private static final String COLOUR_CODE = "\\e\\[[\\d;]*[mK]";

    private TextFile() {}

    /** The lines, with the invisible characters that come with pasted text removed or made plain spaces. */
    public static List<String> lines(Path file, String option) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw new Failure(
                    "cannot read " + file + " (" + FileFailure.reason(e) + ")",
                    "give " + option + " a file that this user may read");
        }
        if (bytes.length > MAX_BYTES) {
            throw Failure.usage(file + " is larger than 64 KiB", "check that " + option + " names the right file");
        }
        return new String(bytes, charset(bytes))
                .replaceAll("[\\p{Cf}\\x1A]|" + COLOUR_CODE, "")
                .replaceAll("\\h", " ")
                .lines()
                .toList();
    }

    /** UTF-16 shows by its byte-order mark, or else by the zero half of its first character. */
    private static Charset charset(byte[] bytes) {
        int start = bytes.length < 2 ? 0x2020 : Bytes.u16(bytes, 0);
        if (start == 0xFFFE || (start & 0x00FF) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return start == 0xFEFF || (start & 0xFF00) == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }
}
