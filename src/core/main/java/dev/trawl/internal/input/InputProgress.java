package dev.trawl.internal.input;

import dev.trawl.internal.warning.TextCheck;
import dev.trawl.internal.warning.WarcText;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The state of one input during a search, shared by all its slices. */
public final class InputProgress {
  private final Input input;
  private final int number;
  private final Messages messages = new Messages();
  private volatile boolean abandoned;
  private volatile boolean failed;
  private volatile boolean warc;
  private @Nullable TextCheck earlyCheck;
  private @Nullable JoinedText members;

  public InputProgress(Input input, int number) {
    this.number = number;
    this.input = input;
  }

  public Input input() {
    return input;
  }

  /** How many of the search's inputs come before it. */
  public int number() {
    return number;
  }

  /** Where its members start, if it is an archive. */
  public JoinedText members() {
    return members == null ? JoinedText.WHOLE : members;
  }

  /** Notes the stream that it is read from, before the first slice is taken. */
  void readFrom(InputStream stream) {
    members = stream instanceof JoinedText joined ? joined : null;
  }

  /** Notes its first bytes, before any later ones are checked. */
  void startsWith(byte[] text, int from, int to) {
    // The first test spares most runs the loading of a class.
    if (from < to && text[from] == 'W' && WarcText.startsAt(text, from, to)) {
      warc = true;
    }
  }

  boolean isWarc() {
    return warc;
  }

  /** Says that the rest is not needed. Some more slices may come, the last of them marked so. */
  public void abandon() {
    abandoned = true;
  }

  /** Whether the rest is not needed, or cannot be read. */
  public boolean isAbandoned() {
    return abandoned || failed;
  }

  void fail() {
    failed = true;
  }

  /** Takes the tasks that tell the user about this input, until {@link #passMessages}. */
  Executor messages() {
    return messages;
  }

  boolean hasMessages() {
    return messages.any;
  }

  /** Gives {@code turn} the messages so far. It drops them if the input is abandoned by then. */
  void passMessages(Executor turn) {
    for (Runnable message : messages.take()) {
      turn.execute(
          () -> {
            if (!abandoned) {
              message.run();
            }
          });
    }
  }

  /** The form of {@code check} for text that is read before its turn. Its warnings are messages. */
  synchronized TextCheck earlyCheck(TextCheck check) {
    if (earlyCheck == null) {
      earlyCheck = check.reportingThrough(messages);
    }
    return earlyCheck;
  }

  private static final class Messages implements Executor {
    private final List<Runnable> waiting = new ArrayList<>();
    volatile boolean any;

    @Override
    public synchronized void execute(Runnable message) {
      waiting.add(message);
      any = true;
    }

    synchronized List<Runnable> take() {
      List<Runnable> taken = List.copyOf(waiting);
      waiting.clear();
      any = false;
      return taken;
    }
  }
}
