package dev.trawl.internal.searcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.MatchHandler;
import dev.trawl.MatchKind;
import dev.trawl.Replacer;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.IntList;
import dev.trawl.internal.sink.Splicer;
import dev.trawl.internal.sink.Substitute;
import dev.trawl.internal.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Replaces the matches in a string or a short buffer, which need no pipeline. */
public final class Replacement {
  private Replacement() {}

  /** Overlapping matches cannot all be replaced. */
  public static MatchKind kindFor(PatternList list) {
    return list.kind() == MatchKind.OVERLAPPING || joins(list)
        ? MatchKind.LEFTMOST_LONGEST
        : list.kind();
  }

  /** The matches that a replacement in memory needs. N-grams that overlap are replaced as one. */
  public static MatchKind kindInMemory(PatternList list) {
    return joins(list) ? MatchKind.OVERLAPPING : kindFor(list);
  }

  /** The {@code search} gives the text's matches of that kind, with offsets in chars. */
  public static String inString(String text, Replacer replacer, Consumer<MatchHandler> search) {
    // The start, end and ID of each range that is replaced.
    IntList ranges = new IntList();
    search.accept(
        (start, end, id) -> {
          int lastEnd = ranges.size() - 2;
          if (lastEnd > 0 && start < ranges.get(lastEnd)) {
            if (start == ranges.get(lastEnd - 1) && end > ranges.get(lastEnd)) {
              ranges.set(lastEnd + 1, id);
            }
            ranges.set(lastEnd, Math.max(ranges.get(lastEnd), (int) end));
          } else {
            ranges.add((int) start);
            ranges.add((int) end);
            ranges.add(id);
          }
          return true;
        });
    if (ranges.size() == 0) {
      return text;
    }
    StringBuilder result = new StringBuilder();
    int position = 0;
    for (int i = 0; i < ranges.size(); i += 3) {
      result.append(text, position, ranges.get(i));
      position = ranges.get(i + 1);
      result.append(of(replacer, text.substring(ranges.get(i), position), ranges.get(i + 2)));
    }
    return result.append(text, position, text.length()).toString();
  }

  /** For up to {@link ShortSearch#MOST_BYTES} from position 0. Returns the number of matches. */
  public static long inBuffer(
      Searcher searcher, ByteBuffer text, OutputStream out, Substitute substitute) {
    byte[] bytes = new byte[text.remaining()];
    text.get(0, bytes);
    ByteArrayOutputStream copy = new ByteArrayOutputStream(bytes.length);
    Splicer splicer = new Splicer(substitute, joins(searcher.list()), copy);
    splicer.enter(bytes, 0, 0);
    try (ShortSearch search = searcher.shortSearch(kindInMemory(searcher.list()))) {
      search
          .load(text, false)
          .forEachMatch(
              (start, end, id) -> {
                try {
                  splicer.match(start, end, id);
                  return true;
                } catch (IOException e) {
                  throw Failures.of("output", e);
                }
              });
      splicer.advance(bytes.length);
      copy.writeTo(out);
    } catch (IOException e) {
      throw Failures.of("output", e);
    }
    return splicer.count();
  }

  /** A match that the replacer returns as it is keeps its bytes, even if they are not UTF-8. */
  public static Substitute substitute(Replacer replacer) {
    return (text, from, to, id, out) -> {
      String found = new String(text, from, to - from, UTF_8);
      CharSequence replacement = of(replacer, found, id);
      if (found.contentEquals(replacement)) {
        out.write(text, from, to - from);
      } else {
        out.write(Utf8.encode(replacement));
      }
    };
  }

  private static boolean joins(PatternList list) {
    return list.rules().ngrams() > 0;
  }

  /** Null is refused, since to leave the match would silently fail to redact it. */
  private static CharSequence of(Replacer replacer, String found, int id) {
    CharSequence replacement = replacer.replace(found, id);
    if (replacement == null) {
      throw new NullPointerException("the replacer returned null for the pattern with ID " + id);
    }
    return replacement;
  }
}
