package dev.trawl.internal.input;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Makes each part of a {@link PartedFile} the feed of a queue, and closes the file after them. */
final class PartFeeds {
  private final OpenInput input;
  private final PartedFile file;

  /** The feeds that are open, and one more until the last is taken. */
  private final AtomicInteger users = new AtomicInteger(1);

  private int taken;
  private boolean allTaken;
  private @Nullable Feed upcoming;

  PartFeeds(OpenInput input, PartedFile file) {
    this.input = input;
    this.file = file;
  }

  /** The memory that the next feed needs. */
  long nextFootprint() {
    PartedFile.Part part = peek().part;
    return part == null ? 0 : part.footprint();
  }

  QueuedFile.Feed take() {
    Feed feed = peek();
    upcoming = null;
    taken++;
    allTaken = feed.last;
    if (!allTaken) {
      users.incrementAndGet();
    }
    return feed;
  }

  boolean areAllTaken() {
    return allTaken;
  }

  private Feed peek() {
    if (upcoming == null) {
      upcoming = new Feed(taken);
    }
    return upcoming;
  }

  private final class Feed implements QueuedFile.Feed {
    private final boolean last;
    private PartedFile.@Nullable Part part;
    private @Nullable IOException failure;
    private boolean closed;

    Feed(int number) {
      try {
        part = input.progress.isAbandoned() ? null : file.open(number);
      } catch (IOException e) {
        failure = e;
      }
      last = part == null || number + 1 == file.parts();
    }

    @Override
    public boolean fill(Batch lines, Slice empty) {
      Batch batch = requireNonNull(lines.parsed);
      Slice slice = batch.addSlice(empty);
      boolean more = false;
      try {
        more = part != null && !input.progress.isAbandoned() && part.read(batch.table(), slice);
      } catch (IOException e) {
        failure = e;
      }
      if (failure != null) {
        // The sink abandons the input when it comes this far. Earlier parts must still be read.
        slice.failure = Failures.of(input.progress.input().name(), failure);
      }
      lines.inputBytes = batch.table().size();
      slice.size = (long) batch.table().size() - batch.table().valueCount();
      slice.last = last && !more;
      if (!more) {
        close();
      }
      return more;
    }

    @Override
    public void close() {
      if (closed) {
        return;
      }
      closed = true;
      if (part != null) {
        part.close();
      }
      if (users.decrementAndGet() == 0) {
        input.close();
      }
    }
  }
}
