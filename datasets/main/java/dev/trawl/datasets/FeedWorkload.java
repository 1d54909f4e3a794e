package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The indicators of {@link ProxyLogWorkload}, with a network in the place of every tenth. */
final class FeedWorkload {
  private static final int SHORTEST_PREFIX = 22;
  private static final int LONGEST_PREFIX = 28;
  private static final Pattern FIELDS = Pattern.compile("sha256=(\\S+) src=(\\S+) host=(\\S+)");

  private final Set<String> listed = new HashSet<>();

  /** A bit for each network of the longest prefix. */
  private final BitSet covered = new BitSet();

  private FeedWorkload() {}

  static void write(DatasetWriter writer, Path indicators, Path log) throws IOException {
    FeedWorkload feed = new FeedWorkload();
    List<String> entries = Files.readAllLines(indicators, ISO_8859_1);
    for (int number = 0; number < entries.size(); number++) {
      if (number % 10 == 0) {
        writer.pattern(feed.addNetwork(writer));
      } else {
        feed.listed.add(entries.get(number));
        writer.pattern(entries.get(number));
      }
    }
    try (Stream<String> lines = Files.lines(log, ISO_8859_1)) {
      writer.answer("feed", lines.filter(feed::matches).count());
    }
  }

  private String addNetwork(DatasetWriter writer) {
    int prefix = writer.random.nextInt(SHORTEST_PREFIX, LONGEST_PREFIX + 1);
    // The first octet is from 1 to 223: the others are no unicast addresses.
    long first = writer.random.nextLong(1L << 24, 224L << 24) & -(1L << (32 - prefix));
    covered.set(block(first), block(first) + (1 << (LONGEST_PREFIX - prefix)));
    return "%s.%s.%s.%s/%s"
        .formatted(first >> 24, first >> 16 & 255, first >> 8 & 255, first & 255, prefix);
  }

  private boolean matches(String line) {
    Matcher fields = FIELDS.matcher(line);
    return fields.find()
        && (Stream.of(1, 2, 3).map(fields::group).anyMatch(listed::contains)
            || covered.get(block(address(fields.group(2)))));
  }

  private static long address(String dotted) {
    long address = 0;
    for (String octet : dotted.split("\\.", -1)) {
      address = address << 8 | Integer.parseInt(octet);
    }
    return address;
  }

  private static int block(long address) {
    return (int) (address >> (32 - LONGEST_PREFIX));
  }
}
