package dev.trawl.datasets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/** Writes a workload's pattern and text files, and holds its scale and random generator. */
final class DatasetWriter implements Closeable {
  private static final int BUFFER_BYTES = 1 << 20;

  final SplittableRandom random;
  private final double scale;
  private final boolean madeUp;
  private final OutputStream patterns;
  private final OutputStream text;
  private final Path folder;

  DatasetWriter(
      SplittableRandom random,
      double scale,
      boolean madeUp,
      OutputStream patterns,
      OutputStream text,
      Path folder) {
    this.random = random;
    this.scale = scale;
    this.madeUp = madeUp;
    this.patterns = new BufferedOutputStream(patterns, BUFFER_BYTES);
    this.text = new BufferedOutputStream(text, BUFFER_BYTES);
    this.folder = folder;
  }

  int scaled(int fullCount) {
    return Math.toIntExact(Math.max(1, Math.round(fullCount * scale)));
  }

  EnglishCorpus english() throws IOException {
    return madeUp ? EnglishCorpus.madeUp(random, scale) : EnglishCorpus.load();
  }

  byte[] genome(Bacterium bacterium) throws IOException {
    return madeUp ? bacterium.madeUp(random) : bacterium.read();
  }

  <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  /** Chooses {@code count} different numbers below {@code bound}, in no order. */
  int[] distinct(int count, int bound) {
    if (count > bound) {
      throw new IllegalArgumentException("the scale is too large for this workload's material");
    }
    BitSet taken = new BitSet(bound);
    int[] chosen = new int[count];
    for (int found = 0; found < count; ) {
      int candidate = random.nextInt(bound);
      if (!taken.get(candidate)) {
        taken.set(candidate);
        chosen[found++] = candidate;
      }
    }
    return chosen;
  }

  /** The same choice, as a set. */
  BitSet subset(int count, int bound) {
    BitSet chosen = new BitSet(bound);
    Arrays.stream(distinct(count, bound)).forEach(chosen::set);
    return chosen;
  }

  void pattern(byte[] pattern) throws IOException {
    patterns.write(pattern);
    patterns.write('\n');
  }

  void pattern(String pattern) throws IOException {
    pattern(pattern.getBytes(ISO_8859_1));
  }

  void text(byte[] bytes) throws IOException {
    text.write(bytes);
  }

  void line(byte[] line) throws IOException {
    text.write(line);
    text.write('\n');
  }

  void line(String line) throws IOException {
    line(line.getBytes(ISO_8859_1));
  }

  void answer(String workload, long count) throws IOException {
    answer(workload, count, count);
  }

  void answer(String workload, long least, long most) throws IOException {
    new Answer(least, most).write(folder, workload);
  }

  /**
   * Repeats {@code passage} until the text has {@code megabytes}, times the scale; gives its size.
   */
  long repeat(String passage, int megabytes) throws IOException {
    byte[] bytes = passage.getBytes(ISO_8859_1);
    long size = Math.round(megabytes * 1e6 * scale);
    for (long left = size; left > 0; left -= bytes.length) {
      text.write(bytes, 0, (int) Math.min(left, bytes.length));
    }
    return size;
  }

  /** Bytes from {@code lowest} to {@code highest}, each as likely as another. */
  byte[] bytes(int length, char lowest, char highest) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) random.nextInt(lowest, highest + 1);
    }
    return bytes;
  }

  @Override
  public void close() throws IOException {
    patterns.flush();
    text.flush();
  }
}
