package dev.trawl.formats.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What precedes the records of a BAM file: its magic, a SAM header, and a list of references. */
public final class BamHeader {
  private static final byte[] MAGIC = {'B', 'A', 'M', 1};
  public static final int MAGIC_BYTES = 4;
  private static final int TEXT = MAGIC_BYTES + Integer.BYTES;

  private BamHeader() {}

  /** A header with no text and no references. */
  public static byte[] empty() {
    return Arrays.copyOf(MAGIC, TEXT + Integer.BYTES);
  }

  /** Whether the bytes of a range agree with the magic, as far as both go. */
  public static boolean mayStartAt(byte[] bytes, int from, int to) {
    int length = Math.min(to - from, MAGIC_BYTES);
    return Arrays.equals(bytes, from, from + length, MAGIC, 0, length);
  }

  public static boolean startsAt(byte[] bytes, int from, int to) {
    return to - from >= MAGIC_BYTES && mayStartAt(bytes, from, to);
  }

  /**
   * The length of the header that starts a file, or 0 if it goes on after these bytes.
   *
   * @param last whether the file ends with them
   * @throws TrawlException if it is damaged or cut short
   */
  public static int length(String file, byte[] bytes, int size, boolean last) {
    long at = MAGIC_BYTES;
    // The text and each reference's name have a length before them and an integer after them.
    for (long parts = 1, part = 0; part < parts; part++) {
      if (at + Integer.BYTES <= size) {
        at += Integer.toUnsignedLong(Bytes.intAt(bytes, (int) at));
      }
      at += 2 * Integer.BYTES;
      if (at > BamReader.LIMIT) {
        throw new TrawlException(file + ": the BAM header is damaged, or " + BamReader.TOO_LONG);
      }
      if (at > size && last) {
        throw new TrawlException(file + ": the BAM header is cut short");
      }
      if (at > size) {
        return 0;
      }
      parts += part == 0 ? Integer.toUnsignedLong(Bytes.intAt(bytes, (int) at - Integer.BYTES)) : 0;
    }
    return (int) at;
  }

  /** Why the records of another file cannot follow those of the first, or null if they can. */
  public static @Nullable String conflict(byte[] first, byte[] other) {
    if (!Arrays.equals(first, textEnd(first), first.length, other, textEnd(other), other.length)) {
      return "their references differ";
    }
    List<String> lines = lines(first);
    if (!lines.equals(lines(other))) {
      return "their headers differ";
    }
    return lines.stream().anyMatch(line -> line.matches("@HD.*\tSO:(coordinate|queryname).*"))
        ? "the header says that the records are sorted"
        : null;
  }

  /** The parts of one run differ in the file names on their programs' command lines. */
  private static List<String> lines(byte[] header) {
    return new String(header, TEXT, textEnd(header) - TEXT, ISO_8859_1)
        .replace("\0", "")
        .lines()
        .map(line -> line.startsWith("@PG") ? line.replaceAll("\tCL:[^\t]*", "") : line)
        .toList();
  }

  private static int textEnd(byte[] header) {
    return TEXT + Bytes.intAt(header, MAGIC_BYTES);
  }
}
