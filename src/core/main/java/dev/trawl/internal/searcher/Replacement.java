package dev.trawl.internal.searcher;

import dev.trawl.MatchHandler;
import dev.trawl.MatchKind;
import dev.trawl.Replacer;
import dev.trawl.internal.base.Backlog;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Storage;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.sink.ProgressSink;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Replaces the matches in a string, in a short buffer, or from stream to stream. */
public final class Replacement {
  private static final int BUFFER_BYTES = 64 * Sizes.KIB;

  private Replacement() {}

  /** Overlapping matches cannot all be replaced. */
  public static MatchKind kindFor(MatchKind kind) {
    return kind == MatchKind.OVERLAPPING ? MatchKind.LEFTMOST_LONGEST : kind;
  }

  /** The {@code search} gives the text's matches, without overlap and with offsets in chars. */
  public static String inString(String text, Replacer replacer, Consumer<MatchHandler> search) {
    StringBuilder result = new StringBuilder();
    int[] position = {0};
    boolean[] changed = {false};
    search.accept(
        (start, end, id) -> {
          int from = Math.max(position[0], (int) start);
          result.append(text, position[0], from);
          position[0] = Math.max(from, (int) end);
          result.append(of(replacer, text.substring(from, position[0]), id));
          changed[0] = true;
          return true;
        });
    return changed[0] ? result.append(text, position[0], text.length()).toString() : text;
  }

  /** For up to {@link ShortSearch#MOST_BYTES} from position 0. Returns the number of matches. */
  public static long inBuffer(
      Searcher searcher, ByteBuffer text, OutputStream out, Replacer replacer) {
    Splicer splicer = new Splicer(Storage.of(text), out, replacer, text.remaining());
    try (ShortSearch search = searcher.shortSearch(kindFor(searcher.list().kind()))) {
      search.load(text, false).forEachMatch(splicer);
    }
    splicer.settle(text.remaining());
    return splicer.count();
  }

  /** Reads the input once, even if it is a file, so that what is copied is what was searched. */
  public static long inStream(Searcher searcher, Input text, OutputStream out, Replacer replacer) {
    // This is more than the pipeline holds of a stream: a round, batches and the read-ahead.
    // So only a long gap, which the pipeline skips, can overflow to disk.
    long heapBytes =
        2 * searcher.settings().roundBytes()
            + (4L * searcher.settings().threads() + 16) * searcher.settings().batchBytes();
    try (Backlog backlog = new Backlog(heapBytes)) {
      Input recorded =
          Input.opening(
              text.name(),
              () -> {
                Content content = text.open();
                boolean live = content instanceof Content.Streamed streamed && streamed.live();
                return new Content.Streamed(content.stream(), live).observed(backlog::append);
              });
      Splicer splicer = new Splicer(backlog, out, replacer, BUFFER_BYTES);
      MatchKind kind = kindFor(searcher.list().kind());
      searcher.search(
          new TextSource(Inputs.of(recorded)), new ProgressSink(kind, splicer, splicer::settle));
      splicer.settle(backlog.size());
      return splicer.count();
    }
  }

  /** Null is refused, since to leave the match would silently fail to redact it. */
  static CharSequence of(Replacer replacer, String found, int id) {
    CharSequence replacement = replacer.replace(found, id);
    if (replacement == null) {
      throw new NullPointerException("the replacer returned null for the pattern with ID " + id);
    }
    return replacement;
  }
}
