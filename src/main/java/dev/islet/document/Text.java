package dev.islet.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.islet.problem.CoreCode;
import dev.islet.problem.IsletException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.Charsets;
import org.apache.commons.io.input.BOMInputStream;

/** The one place where bytes become text, so that a file gives the same result however it was saved. */
public final class Text {
    /** What a byte that fits no character becomes. */
    static final char UNDECODED = '\uFFFD';

    private Text() {}

    /** Decodes UTF-8, or UTF-16 with a byte-order mark. Drops the mark, and ends every line with a line feed. */
    public static String decode(byte[] bytes, String file) {
        Charset charset = charsetOf(bytes);
        String text = new String(bytes, charset);
        int broken = text.indexOf(UNDECODED);
        if (broken >= 0 && !Arrays.equals(text.getBytes(charset), bytes)) {
            throw unreadable(file).atLine(lineAt(text, broken));
        }
        return requireNoNul(normalized(text), file);
    }

    /** UTF-16 without its mark passes for UTF-8, with a NUL beside each letter. */
    public static String requireNoNul(String text, String file) {
        if (text.indexOf('\0') >= 0) {
            throw unreadable(file);
        }
        return text;
    }

    private static IsletException unreadable(String file) {
        return new IsletException(
                        CoreCode.INVALID_ENCODING, file + " is neither UTF-8, nor UTF-16 with a byte-order mark.")
                .withHint("Save it as UTF-8.")
                .inFile(file);
    }

    /** For files in which a stray byte, such as one in a comment, does no harm. */
    public static String decodeLoosely(byte[] bytes) {
        return normalized(new String(bytes, charsetOf(bytes)));
    }

    /** UTF-8, unless a byte-order mark says otherwise. */
    private static Charset charsetOf(byte[] bytes) {
        try (BOMInputStream in = BOMInputStream.builder()
                .setByteArray(bytes)
                .setByteOrderMarks(ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
                .get()) {
            return Charsets.toCharset(in.getBOMCharsetName(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String normalized(String text) {
        String unmarked = text.startsWith("\uFEFF") ? text.substring(1) : text;
        return unmarked.indexOf('\r') < 0
                ? unmarked
                : unmarked.replace("\r\n", "\n").replace('\r', '\n');
    }

    public static int lineAt(String text, int index) {
        return 1 + (int) text.chars().limit(index).filter(c -> c == '\n').count();
    }

    /** @param remedy what mends this kind of file */
    public static String requireNoConflict(String text, String file, String remedy) {
        int marker = text.startsWith("<<<<<<< ") ? 0 : text.indexOf("\n<<<<<<< ");
        if (marker >= 0) {
            throw new IsletException(CoreCode.MERGE_CONFLICT, file + " has merge conflict markers.")
                    .withHint(remedy)
                    .inFile(file)
                    .atLine(lineAt(text, marker + 1));
        }
        return text;
    }
}
