package dev.trawl.internal.input;

import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Failures;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An input that has been opened, and of which nothing has been searched yet. */
final class OpenInput {
  final InputProgress progress;
  private @Nullable Content content;
  private @Nullable IOException failure;
  private @Nullable ReadAhead stream;
  private @Nullable PartFeeds parts;
  private boolean chosen;

  OpenInput(Input input, int number) {
    progress = new InputProgress(input, number);
    try {
      content = input.open(progress.messages());
      if (content instanceof Content.Streamed streamed) {
        progress.readFrom(streamed.stream());
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  /** Asks a source, once, whether it reads this input in {@link #parts}. */
  void chooseReading(Source source) {
    if (chosen || content == null) {
      return;
    }
    chosen = true;
    try {
      PartedFile file = source.divide(progress.input(), content);
      parts = file == null ? null : new PartFeeds(this, file);
    } catch (IOException e) {
      close();
      content = null;
      failure = e;
    }
  }

  @Nullable PartFeeds parts() {
    return parts;
  }

  /** Why it could not be opened, or null. */
  @Nullable IOException failure() {
    return failure;
  }

  /** Its content if that can be read by position. */
  Content.@Nullable Seekable file() {
    return content instanceof Content.Seekable file ? file : null;
  }

  boolean isStream() {
    return content instanceof Content.Streamed;
  }

  boolean isLive() {
    return content instanceof Content.Streamed streamed && streamed.live();
  }

  /** What it costs to decode, if it is a stream that can be read beside others. */
  Content.@Nullable EncodedFile encodedFile() {
    return content instanceof Content.Streamed streamed ? streamed.file() : null;
  }

  /** Its stream. Nothing is read before the first call, since reading a pipe cannot be undone. */
  ReadAhead stream() {
    if (stream == null) {
      stream =
          encodedFile() != null
              ? ReadAhead.withoutThread(requireNonNull(content).stream())
              : ReadAhead.of(requireNonNull(content).stream());
    }
    return stream;
  }

  void close() {
    Failures.closeQuietly(stream != null ? stream : content);
  }
}
