package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.trawl.formats.records.RecordReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Looks at the first records of each file that is read as single reads, and warns once of mates.
 */
final class InterleavingCheck {
  /** One pair could be two reads with serial numbers, as {@code x.1} and {@code x.2} are. */
  private static final int RECORDS = 4;

  private final Consumer<String> warnings;
  private final List<byte[]> ids = new ArrayList<>();
  private MateCheck mates = new MateCheck();
  private String firstHeader = "";
  private String fileName = "";
  private boolean undecided;
  private boolean warned;

  InterleavingCheck(Consumer<String> warnings) {
    this.warnings = warnings;
  }

  /** Whether it must see the next record's header. */
  boolean isUndecided() {
    return undecided;
  }

  /** Takes the record that has just begun. */
  void add(RecordReader reader) {
    if (reader.records() == 1) {
      ids.clear();
      mates = new MateCheck();
      checkAgainstEarlierFile(reader);
      firstHeader = headerOf(reader);
      fileName = reader.name();
      undecided = !warned;
    }
    if (!undecided) {
      return;
    }
    byte[] id = Arrays.copyOf(reader.header().array(), reader.idLength());
    ids.add(id);
    if (ids.size() % 2 == 1) {
      undecided = ids.size() == 1 || !Arrays.equals(id, ids.get(0));
      return;
    }
    byte[] first = ids.get(ids.size() - 2);
    undecided = mates.accepts(first, 0, first.length, id, 0, id.length);
    if (undecided && (ids.size() == RECORDS || areIlluminaMates(firstHeader, headerOf(reader)))) {
      undecided = false;
      warned = true;
      warnings.accept(
          reader.name()
              + ": its records seem to be pairs of mates, but each is judged alone; --interleaved keeps them together");
    }
  }

  /** A glob such as {@code *.fq.gz} names each file of second mates after that of the first. */
  private void checkAgainstEarlierFile(RecordReader reader) {
    String header = headerOf(reader);
    if (!warned
        && areIlluminaMates(firstHeader, header)
        && stem(firstHeader).equals(stem(header))) {
      warned = true;
      warnings.accept(
          reader.name()
              + ": its records seem to be the mates of those in "
              + fileName
              + ", but each is judged alone; --in2 keeps them together");
    }
  }

  /** The ID without an ending /1 or /2. */
  private static String stem(String header) {
    return header.replaceFirst("(/[12])?(\\s.*)?$", "");
  }

  private static boolean areIlluminaMates(String first, String second) {
    return first.matches("\\S+(/1|/1\\s.*|\\s1:.*)") && second.matches("\\S+(/2|/2\\s.*|\\s2:.*)");
  }

  private static String headerOf(RecordReader reader) {
    return new String(reader.header().array(), 0, reader.header().size(), ISO_8859_1);
  }
}
