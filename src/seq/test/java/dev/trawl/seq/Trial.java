package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.Engine;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.sink.SelectionOutput;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A random search: records in a random layout, patterns drawn from them, and a query. */
final class Trial {
  private static final List<Engine> ENGINES = List.of(Engine.values());

  final Query query;
  final List<String> sequences = new ArrayList<>();
  final List<String> records = new ArrayList<>();
  final List<String> patterns = new ArrayList<>();
  final Settings settings;

  private final Random random;

  /** Whether the layout is that of a sequencer, which the reader has a shortcut for. */
  private final boolean tidy;

  Trial(long seed) {
    this(seed, false);
  }

  Trial(long seed, boolean withEdits) {
    random = new Random(seed);
    int substitutions =
        withEdits
            ? 1 + random.nextInt(random.nextInt(4) == 0 ? 17 : 3)
            : random.nextBoolean() ? 0 : 1 + random.nextInt(3);
    int shortest = substitutions + 1 + random.nextInt(random.nextBoolean() ? 6 : 30);
    int k = random.nextInt(3) == 0 && !withEdits ? shortest : 0;
    query =
        new Query(
            k,
            k > 0 && random.nextInt(3) == 0,
            random.nextInt(3) == 0,
            substitutions,
            withEdits ? substitutions : 0,
            random.nextInt(4) > 0,
            random.nextInt(3) == 0,
            Flanks.NONE);
    Engine engine =
        random.nextInt(3) == 0
            ? ENGINES.get(random.nextInt(ENGINES.size()))
            : random.nextBoolean() ? Engine.FFBF : Engine.LOOKUP;
    settings =
        Settings.defaults()
            .withEngine(engine)
            .withThreads(1 + random.nextInt(3))
            // With the smaller budget, a record that spans batches waits on disk.
            .withMemory(random.nextInt(4) == 0 ? 3 * Sizes.MIB : Sizes.GIB)
            .withBatchBytes(16 << random.nextInt(9));
    tidy = random.nextInt(3) == 0;
    boolean fastq = random.nextBoolean();
    String alphabet = List.of("ACGT", "ACGT", "AT", "ACGTacgtUuNR").get(random.nextInt(4));
    for (int i = 0, count = 2 * random.nextInt(6); i < count; i++) {
      String sequence = letters(alphabet, random.nextInt(random.nextInt(4) == 0 ? 6 : 250));
      sequence = withEdits && random.nextInt(3) == 0 ? tandemRepeat(sequence) : sequence;
      sequences.add(sequence);
      records.add(record(id(i), sequence, fastq));
    }
    int spread = random.nextInt(3) == 0 ? 1 : 12;
    for (int count = random.nextInt(9); count > 0; count--) {
      int length = Math.max(substitutions + 1, shortest - 1 + random.nextInt(spread));
      patterns.add(withEdits ? editedPattern(length + 2 * substitutions) : pattern(length));
    }
  }

  static String id(int record) {
    return "r" + record / 2 + "/" + (1 + record % 2);
  }

  /** Appends each mate's bytes to its own text. */
  static SelectionOutput byMate(List<StringBuilder> written) {
    return (record, selected) -> {
      int mate = record.end() - record.mateLength();
      written
          .get(0)
          .append(new String(record.text(), record.start(), mate - record.start(), ISO_8859_1));
      written.get(1).append(new String(record.text(), mate, record.mateLength(), ISO_8859_1));
    };
  }

  int nextInt(int bound) {
    return random.nextInt(bound);
  }

  /** Codes that must lie beside a hit; mostly none. */
  List<String> flanks() {
    List<String> choices = new ArrayList<>();
    for (int left = random.nextInt(3) == 0 ? 1 + random.nextInt(3) : 0; left > 0; left--) {
      choices.add(letters("NNNNWRVAT", 1 + random.nextInt(4)));
    }
    return choices;
  }

  /** Mostly none. */
  @Nullable Region region() {
    int first = 1 + random.nextInt(random.nextBoolean() ? 5 : 150);
    int last = 1 + random.nextInt(random.nextBoolean() ? 5 : 200);
    Region region =
        new Region(random.nextBoolean() ? first : -first, random.nextBoolean() ? last : -last);
    return region.isValid() && random.nextBoolean() ? region : null;
  }

  /** A file or a pipe. */
  Input input(List<String> someRecords) {
    byte[] bytes = String.join("", someRecords).getBytes(UTF_8);
    return Input.of(
        "input",
        random.nextBoolean()
            ? Content.of(ByteBuffer.wrap(bytes))
            : new Content.Streamed(new ByteArrayInputStream(bytes), true));
  }

  private String pattern(int length) {
    if (!patterns.isEmpty() && random.nextInt(5) == 0) {
      String earlier = patterns.get(random.nextInt(patterns.size()));
      return random.nextBoolean() ? earlier : Naive.reverseComplement(Naive.fold(earlier));
    }
    // Drawn so that some run round a circle, or from one record into the next.
    String source = letters("ACGT", length);
    if (!sequences.isEmpty()) {
      int record = random.nextInt(sequences.size());
      String own = sequences.get(record);
      String next = sequences.get(Math.min(sequences.size() - 1, record + random.nextInt(2)));
      source = (own + next + source).substring(random.nextInt(own.length() + 1));
    }
    char[] pattern = source.substring(0, length).toCharArray();
    for (int changes = random.nextInt(query.substitutions() + 2); changes > 0; changes--) {
      pattern[random.nextInt(length)] = letters("ACGT", 1).charAt(0);
    }
    for (int codes = query.degenerate() ? random.nextInt(2 * length) : 0; codes > 0; codes -= 2) {
      pattern[random.nextInt(length)] = letters("NNNNNNNNNNNNRYSWKMBDHV", 1).charAt(0);
    }
    if (query.skipsAmbiguous() && random.nextBoolean()) {
      pattern[random.nextInt(length)] = 'N';
    }
    String letters = new String(pattern);
    return random.nextBoolean() ? letters : Naive.reverseComplement(Naive.fold(letters));
  }

  /** One with gaps, or a palindrome. It has enough definite bases to be accepted. */
  private String editedPattern(int length) {
    StringBuilder pattern = new StringBuilder(pattern(length));
    for (int gaps = random.nextInt(query.indels() + 1); gaps > 0; gaps--) {
      int at = random.nextInt(pattern.length());
      int deleted = random.nextInt(2);
      pattern.replace(at, at + deleted, letters("ACGT", 1 - deleted));
    }
    if (random.nextInt(10) == 0) {
      pattern.setLength(pattern.length() / 2);
      pattern.append(Naive.reverseComplement(Naive.fold(pattern.toString())));
    }
    long definite = pattern.chars().filter(letter -> "ACGTacgt".indexOf(letter) >= 0).count();
    return pattern + letters("ACGT", (int) Math.max(0, 5 * query.indels() / 2 + 1 - definite));
  }

  /** As long as the sequence: its first letters again and again, with a few differences. */
  private String tandemRepeat(String sequence) {
    char[] letters = sequence.toCharArray();
    for (int unit = 1 + random.nextInt(6), at = unit; at < letters.length; at++) {
      letters[at] = random.nextInt(25) == 0 ? letters[at] : letters[at % unit];
    }
    return new String(letters);
  }

  private String record(String id, String sequence, boolean fastq) {
    String end = !tidy && random.nextInt(4) == 0 ? "\r\n" : "\n";
    String header = id + (random.nextBoolean() ? "" : " ACGT" + letters("ACGT", 20));
    String start = (fastq ? "@" : ">") + header + end + wrap(sequence, end);
    return fastq
        ? start
            + "+"
            + (tidy || random.nextBoolean() ? "" : header)
            + end
            + wrap(letters("@+>ACGT!~", sequence.length()), end)
        : start;
  }

  private String wrap(String letters, String end) {
    return wrap(letters, tidy || random.nextBoolean() ? 1000 : 1 + random.nextInt(70), end);
  }

  static String wrap(String letters, int width, String end) {
    StringBuilder lines = new StringBuilder();
    for (int at = 0; at == 0 || at < letters.length(); at += width) {
      lines.append(letters, at, Math.min(letters.length(), at + width)).append(end);
    }
    return lines.toString();
  }

  private String letters(String alphabet, int length) {
    return letters(random, alphabet, length);
  }

  static String letters(Random random, String alphabet, int length) {
    StringBuilder letters = new StringBuilder();
    random.ints(length, 0, alphabet.length()).forEach(i -> letters.append(alphabet.charAt(i)));
    return letters.toString();
  }
}
