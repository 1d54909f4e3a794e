package dev.trawl.formats;

import dev.trawl.internal.input.Content;
import dev.trawl.internal.text.ByteOrderMark;
import dev.trawl.internal.warning.Utf8Check;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Formats that are recognised but not decoded, so a search misses text. */
enum UnsupportedFormat {
  PARQUET(
      "a Parquet file",
      "name its columns with --field, or in a list with --pattern-field",
      "PAR1",
      "PARE"),
  ORC("an ORC file", "export it as CSV or JSON lines, or use Trawl in Spark", "ORC"),
  AVRO("an Avro file", "convert it with avro-tools tojson", "Obj\1"),
  SEVEN_ZIP("a 7z archive", "pipe it through 7z x -so", "7z\274\257\047\034"),
  RAR("a rar archive", "pipe it through unrar p", "Rar!\032\007"),
  BAM("a BAM file", "search it with trawl seq, or convert it with samtools fastq or view", "BAM\1"),
  CRAM("a CRAM file", "convert it with samtools fastq, or to BAM with samtools view -b", "CRAM"),
  OFFICE("an office document", "save it as text or CSV", "\320\317\021\340\241\261\032\341"),
  PDF("a PDF document", "convert it with pdftotext", "%PDF-"),
  ZLIB("a zlib stream, such as Hadoop's deflate,", "pipe it through pigz -dz", "x\234"),
  HADOOP_BLOCKS(
      "Hadoop's snappy or lz4", "pipe it through hadoop fs -text, or use Trawl in Spark", "\0"),
  BROTLI("a Brotli file", "pipe it through brotli -dc"),
  BARE_BLOCKS("deflate or snappy without a header", "decompress it with the library that wrote it");

  /** No format looks further than this. */
  static final int HEAD_BYTES = 128;

  /** A line feed before this offset may be binary data. A later one means that the data is text. */
  private static final int SHORTEST_LINE = 12;

  private static final UnsupportedFormat[] ALL = values();

  private final String title;
  private final String remedy;

  @SuppressWarnings("ImmutableEnumChecker") // Never written.
  private final String[] magics;

  /** Each character of a magic stands for a byte. */
  UnsupportedFormat(String title, String remedy, String... magics) {
    this.title = title;
    this.remedy = remedy;
    this.magics = magics;
  }

  /** The format that starts at the next byte, if any. */
  static @Nullable UnsupportedFormat at(Lookahead source) {
    for (UnsupportedFormat format : ALL) {
      for (String magic : format.magics) {
        if (source.holds(0, magic) && format.isConfirmed(source, magic.length())) {
          return format;
        }
      }
    }
    return null;
  }

  /** The format without magic that a file's name claims, unless the file is text or has magic. */
  static @Nullable UnsupportedFormat named(String name, Content.Seekable file) throws IOException {
    UnsupportedFormat claimed =
        name.endsWith(".br")
            ? BROTLI
            : name.endsWith(".deflate") || name.endsWith(".snappy") ? BARE_BLOCKS : null;
    if (claimed == null) {
      return null;
    }
    Lookahead head = Opener.headOf(file);
    boolean isKnown =
        head.compression() != null || ByteOrderMark.at(head) != null || at(head) != null;
    return !isKnown && Utf8Check.hasControl(head.array(), 0, head.buffered(), 0) ? claimed : null;
  }

  String message() {
    return title + " is not decoded: " + remedy + " (--raw takes its bytes as they are)";
  }

  /** Text can start with a magic that is all letters, so what follows must fit too. */
  private boolean isConfirmed(Lookahead source, int at) {
    return switch (this) {
      case PDF -> isPdfVersion(source, at);
      case ZLIB -> inflates(source);
      // A live pipe may start with a short line that ends in NUL, and must not wait for more.
      case HADOOP_BLOCKS ->
          source.buffered() > 12 && !MacMetadata.startsAt(source) && isHadoopBlock(source);
      case CRAM -> source.peek(at) >= 1 && source.peek(at) <= 4;
      case PARQUET, ORC -> isBinary(source, at);
      default -> true;
    };
  }

  /** In a code page the magic is two letters, but text is hardly ever valid deflate data. */
  private static boolean inflates(Lookahead source) {
    int length = source.has(HEAD_BYTES) ? HEAD_BYTES : source.buffered();
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(source.array(), source.position(), length);
      inflater.inflate(new byte[HEAD_BYTES]);
      return inflater.finished() || length == HEAD_BYTES;
    } catch (DataFormatException e) {
      return false;
    } finally {
      inflater.end();
    }
  }

  /**
   * A block has no magic: only its length, its compressed length, and then compressed data. Snappy
   * repeats the length there, and lz4 starts with a run of the text itself.
   */
  private static boolean isHadoopBlock(Lookahead source) {
    ByteBuffer lengths = ByteBuffer.wrap(source.array(), source.position(), 8);
    long length = lengths.getInt();
    long compressed = lengths.getInt();
    if (length <= 0 || compressed <= 0 || compressed > length + length / 6 + 32) {
      return false;
    }
    long repeated = 0;
    for (int i = 0; i < 4 && (i == 0 || source.peek(7 + i) >= 0x80); i++) {
      repeated |= (long) (source.peek(8 + i) & 0x7f) << (7 * i);
    }
    int literals = source.peek(8) >> 4;
    int first = 9;
    for (boolean more = literals == 15; more && first < HEAD_BYTES - 16; first++) {
      more = source.peek(first) == 0xff;
    }
    boolean text = literals >= 4;
    for (int at = first; at < first + literals && text; at++) {
      text = source.peek(at) >= ' ' || source.peek(at) == '\t' || source.peek(at) == '\n';
    }
    return repeated == length || text;
  }

  /** A version on a line of its own, and then a comment or an object's number. */
  private static boolean isPdfVersion(Lookahead source, int from) {
    if (!isDigit(source.peek(from)) || source.peek(from + 1) != '.') {
      return false;
    }
    boolean lineEnded = false;
    for (int at = from + 3; at < HEAD_BYTES; at++) {
      int next = source.peek(at);
      lineEnded |= next == '\n' || next == '\r';
      if (next != '\n' && next != '\r' && next != ' ') {
        return next == '%' || (lineEnded && isDigit(next));
      }
    }
    return false;
  }

  /** One NUL may end a name, as in the output of find -print0, and ESC starts a colour. */
  private static boolean isBinary(Lookahead source, int from) {
    for (int at = from; at < HEAD_BYTES; at++) {
      int next = source.peek(at);
      if (next < 0 || (next == '\n' && at >= SHORTEST_LINE)) {
        return false;
      }
      boolean control = next < '\t' || (next > '\r' && next < ' ' && next != 0x1b);
      if (next == 0 ? source.peek(at - 1) == 0 : control) {
        return true;
      }
    }
    return false;
  }

  private static boolean isDigit(int value) {
    return value >= '0' && value <= '9';
  }
}
