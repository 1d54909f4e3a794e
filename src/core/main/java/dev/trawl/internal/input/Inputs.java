package dev.trawl.internal.input;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.text.FoldedText;
import dev.trawl.internal.text.MatchRules;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The inputs of a search, opened one after another. The first can be sampled beforehand. */
public final class Inputs implements AutoCloseable {
  private static final int SAMPLE_PARTS = 8;
  private static final int SAMPLE_BYTES = 64 * Sizes.KIB;
  private static final int SAMPLE_MILLIS = 100;

  private final Iterator<? extends Input> inputs;
  private final long size;
  private @Nullable OpenInput upcoming;
  private int opened;

  /** Inputs that are planned for by the size of the first. */
  public Inputs(Iterator<? extends Input> inputs) {
    this(inputs, -1);
  }

  /** {@code size} is that of all the inputs, or a guess. */
  public Inputs(Iterator<? extends Input> inputs, long size) {
    this.inputs = inputs;
    this.size = size;
  }

  public static Inputs of(Input only) {
    return new Inputs(List.of(only).iterator());
  }

  public boolean isEmpty() {
    return peek() == null;
  }

  /** Samples the first input. */
  public Workload workload(MatchRules rules) {
    OpenInput first = peek();
    Content.Seekable file = first == null ? null : first.file();
    byte[] sample = {};
    if (file != null) {
      sample = sample(file);
    } else if (first != null && first.isStream()) {
      sample = first.stream().peek(SAMPLE_BYTES, SAMPLE_MILLIS);
    }
    return new Workload(Math.max(firstSize(), size), FoldedText.of(sample, rules));
  }

  /** The size of the first input, or a guess if it is a stream that has not ended yet. */
  public long firstSize() {
    OpenInput first = peek();
    if (first != null && first.isStream()) {
      long size = first.stream().sizeIfEnded();
      return size < 0 ? Workload.UNKNOWN_SIZE : size;
    }
    Content.Seekable file = first == null ? null : first.file();
    return file == null ? 0 : file.to() - file.from();
  }

  /** The first input, if it can be read by position. It stays open. */
  public Content.@Nullable Seekable firstFile() {
    OpenInput first = peek();
    return first == null ? null : first.file();
  }

  /** Throws the first input's failure now, for a caller that will not search it. */
  public void requireFirst() {
    OpenInput first = peek();
    IOException failure = first == null ? null : first.failure();
    if (first != null && failure != null) {
      throw Failures.of(first.progress.input().name(), failure);
    }
  }

  /** The next input, which stays the next until it is {@linkplain #take taken}; null at the end. */
  @Nullable OpenInput peek() {
    if (upcoming == null && inputs.hasNext()) {
      upcoming = new OpenInput(inputs.next(), opened++);
    }
    return upcoming;
  }

  /** Leaves it to the caller to close the input that {@link #peek} gave. */
  void take() {
    upcoming = null;
  }

  @Override
  public void close() {
    if (upcoming != null) {
      upcoming.close();
      upcoming = null;
    }
  }

  private static byte[] sample(Content.Seekable file) {
    long size = file.to() - file.from();
    byte[] sample = new byte[(int) Math.min(size, SAMPLE_BYTES)];
    int parts = size <= SAMPLE_BYTES ? 1 : SAMPLE_PARTS;
    int part = sample.length / parts;
    try {
      for (int i = 0; i < parts; i++) {
        file.storage().read(file.origin() + file.from() + size / parts * i, sample, part * i, part);
      }
      return sample;
    } catch (IOException e) {
      // The search will meet the same failure and report it in its turn.
      return new byte[0];
    }
  }
}
