package dev.trawl.seq;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.BulkStream;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.AtLeast;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.seq.index.IndexResources;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

/** Results, warnings and errors must not depend on where files are cut, nor on the threads. */
class ChunkingTest {
  private static final int SEEDS = Integer.getInteger("trawl.tries", 400);

  @Test
  void anyBatchSizeAndThreadsGiveTheResultOfOneBatch() {
    int failures = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      Search search = new Search(random);
      // Each file then fits its first chunk, which is parsed in order.
      List<String> expected = search.run(Settings.defaults().withThreads(1), false);
      failures += expected.stream().anyMatch(line -> line.startsWith("error")) ? 1 : 0;
      for (int round = 0; round < 3; round++) {
        Settings settings =
            Settings.defaults()
                .withThreads(1 + random.nextInt(4))
                .withBatchBytes(8 + random.nextInt(16 << random.nextInt(8)));
        assertThat(search.run(settings, random.nextBoolean()))
            .as("seed %d, %s", seed, settings)
            .isEqualTo(expected);
      }
    }
    assertThat(failures).isBetween(SEEDS / 10, SEEDS * 2 / 3);
  }

  /** Random files, some of them damaged, and a command to run on them. */
  private static final class Search {
    private final Random random;
    private final boolean fastq;
    private final boolean tidy;
    private final boolean twoFiles;
    private final boolean interleaved;
    private final boolean locates;
    private final boolean circular;
    private final boolean cutShort;
    private final List<String> files = new ArrayList<>();

    Search(Random random) {
      this.random = random;
      fastq = random.nextInt(3) > 0;
      tidy = random.nextBoolean();
      int pairing = random.nextInt(4);
      twoFiles = pairing == 0;
      interleaved = pairing == 1;
      locates = pairing > 1 && random.nextBoolean();
      circular = random.nextInt(4) == 0;
      cutShort = random.nextInt(10) == 0;
      int count = 2 * random.nextInt(30);
      String name = List.of("r%d/%d", "r%d.%d", "r%d_R%d_1", "r%d").get(random.nextInt(4));
      int secondFile = random.nextInt(count + 1);
      List<StringBuilder> texts = List.of(new StringBuilder(), new StringBuilder());
      for (int i = 0; i < count; i++) {
        String id = name.formatted(i / 2, 1 + i % 2);
        texts.get(twoFiles ? i % 2 : i < secondFile ? 0 : 1).append(record(id));
      }
      texts.forEach(text -> files.add(damaged(text)));
    }

    List<String> run(Settings settings, boolean streams) {
      List<String> lines = new ArrayList<>();
      List<String> warnings = Collections.synchronizedList(new ArrayList<>());
      Query query = new Query(0, false, 0, true, circular);
      TargetsBuilder builder =
          new TargetsBuilder(query, true, settings, IndexResources.of(settings, false));
      PatternParser parser = new PatternParser(query, builder, new PatternCheck(query));
      List.of("ACG", "TTGAC").forEach(pattern -> parser.add(pattern.getBytes(ISO_8859_1)));
      Targets targets = builder.build();
      List<Input> inputs = List.of(input(0, streams), input(1, streams));
      List<StringBuilder> written = List.of(new StringBuilder(), new StringBuilder());
      try (Records records =
          twoFiles
              ? Records.paired(inputs.get(0), inputs.get(1), settings)
              : Records.of(inputs, interleaved, settings, Failures::raise)) {
        records.warnWith(warnings::add);
        records.warnOfMates(warnings::add);
        BatchSink sink =
            locates
                ? new LocateSink(
                    MatchKind.OVERLAPPING,
                    LocateSink.Detail.NAMES,
                    locator(targets, lines),
                    Failures::raise)
                : SelectSink.of(new AtLeast(1), false, Trial.byMate(written));
        SequenceSource source = new SequenceSource(records, 1, targets);
        targets
            .searcher(1, new Searcher.Options(settings, "cpu", -1, Assertions::fail, false))
            .search(source, sink);
        lines.add(records.survey().longest() + " " + records.survey().firstGapped());
      } catch (TrawlException e) {
        lines.add("error " + e.getMessage());
      }
      written.forEach(text -> lines.add(text.toString()));
      lines.addAll(warnings);
      return lines;
    }

    private static Locator locator(Targets targets, List<String> lines) {
      return new Locator(
          targets,
          new Locator.Output() {
            @Override
            public void write(Locator.Location at) {
              lines.add(new String(at.id(), ISO_8859_1) + " " + at.start() + " " + at.end());
            }
          });
    }

    private Input input(int index, boolean streams) {
      byte[] bytes = files.get(index).getBytes(ISO_8859_1);
      int pause = random.nextInt(bytes.length + 1);
      InputStream stream =
          new SequenceInputStream(
              Collections.enumeration(
                  List.of(
                      new ByteArrayInputStream(bytes, 0, pause),
                      random.nextInt(12) == 0 ? new Pause() : InputStream.nullInputStream(),
                      new ByteArrayInputStream(bytes, pause, bytes.length - pause))));
      boolean fails = cutShort && index == 1;
      if (fails) {
        stream = new SequenceInputStream(stream, new BrokenStream());
      }
      return Input.of(
          "file" + index,
          streams || fails
              ? new Content.Streamed(stream, random.nextBoolean())
              : Content.of(ByteBuffer.wrap(bytes)));
    }

    private String record(String id) {
      String end = !tidy && random.nextInt(4) == 0 ? "\r\n" : "\n";
      String header = id + (random.nextBoolean() ? "" : " " + letters("ACG@>+", 9));
      int length = random.nextInt(random.nextInt(4) == 0 ? 3 : 90);
      String letters = letters(random.nextInt(40) == 0 ? "ACGT-" : "ACGTu", length);
      String start = (fastq ? "@" : ">") + header + end + wrap(letters, end);
      if (!fastq) {
        return start + (tidy || random.nextInt(4) > 0 ? "" : ";ACG ACG" + end);
      }
      String title = random.nextInt(60) == 0 ? "other" : random.nextBoolean() ? "" : header;
      return start + "+" + title + end + wrap(letters("@+ACG", length), end);
    }

    private String damaged(StringBuilder text) {
      if (text.length() > 0 && random.nextInt(4) == 0) {
        int at = random.nextInt(text.length());
        int end = List.of(at, at + 1, text.length()).get(random.nextInt(3));
        text.replace(at, end, letters("\n@+>\0A", random.nextInt(2)));
      }
      return text.toString();
    }

    private String wrap(String letters, String end) {
      return Trial.wrap(letters, tidy ? 1000 : 1 + random.nextInt(100), end);
    }

    private String letters(String alphabet, int length) {
      return Trial.letters(random, alphabet, length);
    }
  }

  /** Gives no bytes, for longer than a live stream is waited for. */
  private static final class Pause extends BulkStream {
    @Override
    public int read(byte[] into, int offset, int length) {
      LockSupport.parkNanos(60_000_000);
      return -1;
    }
  }

  private static final class BrokenStream extends BulkStream {
    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      throw new IOException("cut short");
    }
  }
}
