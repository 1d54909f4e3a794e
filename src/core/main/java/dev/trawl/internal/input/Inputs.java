package dev.trawl.internal.input;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.text.Rules;
import dev.trawl.internal.text.View;
import java.io.IOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The inputs of a search, opened one after another. The first can be sampled beforehand. */
public final class Inputs implements AutoCloseable {
  private static final int SAMPLE_PARTS = 8;
  private static final int SAMPLE_BYTES = 64 * Sizes.KIB;
  private static final int SAMPLE_MILLIS = 100;

  private final Iterator<? extends Input> inputs;
  private @Nullable Opened first;

  /** An input that has been opened: either {@code file}, or {@code stream}, or it has failed. */
  record Opened(
      Input input,
      Content.@Nullable Seekable file,
      @Nullable ReadAhead stream,
      boolean live,
      @Nullable IOException failure) {}

  public Inputs(Iterator<? extends Input> inputs) {
    this.inputs = inputs;
  }

  /**
   * Samples the first input.
   *
   * @param totalBytes the size of all the inputs, or a guess; -1 if there is only the first
   */
  public Workload workload(long totalBytes, Rules rules) {
    if (first == null) {
      first = next();
    }
    byte[] sample = {};
    long size = 0;
    if (first != null && first.file() != null) {
      sample = sample(first.file());
      size = first.file().to() - first.file().from();
    } else if (first != null && first.stream() != null) {
      sample = first.stream().peek(SAMPLE_BYTES, SAMPLE_MILLIS);
      size = first.stream().sizeIfEnded();
      size = size < 0 ? Workload.UNKNOWN_SIZE : size;
    }
    return new Workload(Math.max(size, totalBytes), View.of(sample, rules));
  }

  /** The next input, or null at the end. */
  @Nullable Opened next() {
    Opened sampled = first;
    if (sampled != null) {
      first = null;
      return sampled;
    }
    if (!inputs.hasNext()) {
      return null;
    }
    Input input = inputs.next();
    try {
      Content content = input.open();
      if (content instanceof Content.Streamed streamed) {
        return new Opened(input, null, ReadAhead.of(streamed.stream()), streamed.live(), null);
      }
      return new Opened(input, (Content.Seekable) content, null, false, null);
    } catch (IOException e) {
      return new Opened(input, null, null, false, e);
    }
  }

  @Override
  public void close() {
    if (first != null && first.file() != null) {
      closeQuietly(first.file());
    }
    if (first != null && first.stream() != null) {
      first.stream().close();
    }
  }

  static void closeQuietly(Content content) {
    try {
      content.close();
    } catch (IOException e) {
      // It was only read, and all that was wanted of it has been.
    }
  }

  private static byte[] sample(Content.Seekable file) {
    long size = file.to() - file.from();
    int part = (int) Math.min(size, SAMPLE_BYTES) / SAMPLE_PARTS;
    byte[] sample = new byte[part * SAMPLE_PARTS];
    try {
      for (int i = 0; i < SAMPLE_PARTS && part > 0; i++) {
        file.storage()
            .read(file.origin() + file.from() + size / SAMPLE_PARTS * i, sample, part * i, part);
      }
      return sample;
    } catch (IOException e) {
      // The search will meet the same failure and report it in its turn.
      return new byte[0];
    }
  }
}
