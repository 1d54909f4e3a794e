package dev.trawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.searcher.LabelCache;
import dev.trawl.internal.searcher.Replacement;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.searcher.SearcherHandle;
import dev.trawl.internal.searcher.ShortSearch;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.CoverageSink;
import dev.trawl.internal.sink.LineRules;
import dev.trawl.internal.sink.LocateSink;
import dev.trawl.internal.sink.ReplaceSink;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.Substitute;
import dev.trawl.internal.text.Terminators;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fixed strings, made ready for exact search. A dictionary is immutable and thread-safe, and one
 * call on a short text is cheap however many patterns it has.
 *
 * <pre>{@code
 * Dictionary names = Dictionary.builder().addLines(Path.of("names.txt")).ignoreCase(true).build();
 * long mentions = names.count(Text.of(Path.of("corpus.txt")));
 * }</pre>
 *
 * <p>A file or stream that cannot be read or written, or a limit that is passed, gives a {@link
 * TrawlException} whose message names the cause. So does an interrupt of a thread that builds a
 * dictionary or searches a large text: the cause is then an {@link InterruptedException}, the
 * thread stays interrupted, and the dictionary stays usable.
 *
 * <p>The serialized form holds all that {@link #write} does, and the builder's other options.
 */
public final class Dictionary implements AutoCloseable, Serializable {
  private static final long serialVersionUID = 1;

  private final transient SearcherHandle handle;
  private final transient MatchKind kind;
  private final transient LabelCache labels;
  private final transient Resources resources;

  Dictionary(Searcher searcher, Resources resources) {
    this.resources = resources;
    this.labels = new LabelCache(searcher.list());
    this.handle = new SearcherHandle(searcher);
    this.kind = searcher.list().kind();
  }

  /** Starts a dictionary. */
  public static DictionaryBuilder builder() {
    return new DictionaryBuilder();
  }

  /** A dictionary of these strings, with the builder's defaults. */
  public static Dictionary of(CharSequence... patterns) {
    return builder().addAll(Arrays.asList(patterns)).build();
  }

  /** Opens a stored dictionary, as {@link DictionaryBuilder#open} does with its defaults. */
  public static Dictionary open(Path file) {
    return builder().open(file);
  }

  /** Reads a stored dictionary, as {@link DictionaryBuilder#read} does with its defaults. */
  public static Dictionary read(InputStream stream) {
    return builder().read(stream);
  }

  /**
   * Stores the patterns, options and tables in one file, for {@link #open} and {@code trawl
   * --dict}. An existing file is replaced in one step, and is left whole if this fails.
   */
  public void save(Path file) {
    try (SearcherHandle.Lease lease = handle.lease()) {
      lease.searcher().save(file);
    }
  }

  /** Writes the bytes that {@link #save} would store. The stream is flushed and left open. */
  public void write(OutputStream out) {
    try (SearcherHandle.Lease lease = handle.lease()) {
      lease.searcher().write(out);
    }
  }

  /** Whether any pattern matches. The search ends at the first that does. */
  public boolean containsMatch(Text text) {
    String string = text.string();
    if (string != null) {
      return handle.get().containsMatch(string);
    }
    if (text.isShort()) {
      try (ShortSearch search = handle.get().shortSearch()) {
        return text.loadInto(search).containsMatch();
      }
    }
    boolean[] found = {false};
    LocateSink.Receiver first =
        (start, end, cursor) -> {
          found[0] = true;
          return false;
        };
    search(text, LocateSink.inStoredBytes(kind, first));
    return found[0];
  }

  /** How many matches there are. */
  public long count(Text text) {
    if (text.isShort()) {
      try (ShortSearch search = handle.get().shortSearch()) {
        String string = text.string();
        return string != null ? search.countIn(string) : text.loadInto(search).count();
      }
    }
    CountSink counter = CountSink.ofTotal(kind, Failures::raise);
    search(text, counter);
    return counter.total();
  }

  /** Hands each match to {@code handler}, until it returns false. */
  public void forEachMatch(Text text, MatchHandler handler) {
    forEachMatch(text, kind, handler);
  }

  /** The match that starts first, and of overlapping ones that start there the shortest. */
  public Optional<Match> firstMatch(Text text) {
    Match[] first = new Match[1];
    forEachMatch(
        text,
        (start, end, id) -> {
          first[0] = new Match(start, end, id);
          return false;
        });
    return Optional.ofNullable(first[0]);
  }

  /** A new list of all the matches, by start and then by end. */
  public List<Match> listMatches(Text text) {
    List<Match> matches = new ArrayList<>();
    forEachMatch(text, (start, end, id) -> matches.add(new Match(start, end, id)));
    return matches;
  }

  /**
   * The same matches as a stream. A large text is searched as they are consumed, in bounded memory.
   * Close the stream if it may not be read to its end, which stops the search.
   */
  public Stream<Match> streamMatches(Text text) {
    return text.isShort()
        ? listMatches(text).stream()
        : MatchStream.of(handler -> forEachMatch(text, handler));
  }

  /**
   * The text with each match replaced. Matches are taken without overlap: an {@link
   * MatchKind#OVERLAPPING} dictionary replaces the {@link MatchKind#LEFTMOST_LONGEST} ones. N-grams
   * that overlap are one match, with the ID of the first.
   */
  public String replace(CharSequence text, Replacer replacer) {
    String string = text.toString();
    return Replacement.inString(
        string,
        replacer,
        handler ->
            forEachMatch(Text.of(string), Replacement.kindInMemory(handle.get().list()), handler));
  }

  /**
   * Copies a text of any size with its matches {@linkplain #replace(CharSequence, Replacer)
   * replaced}, in bounded memory. Replacements are written as UTF-8, and every other byte as it is.
   * In records, a value that changes is written again in its format. The stream is neither flushed
   * nor closed.
   *
   * @return how many matches there were
   */
  public long replace(Text text, OutputStream out, Replacer replacer) {
    Substitute substitute = Replacement.substitute(replacer);
    if (text.isShort()) {
      return Replacement.inBuffer(handle.get(), requireNonNull(text.bytes()), out, substitute);
    }
    try (ReplaceSink sink =
        ReplaceSink.inOrder(
            Replacement.kindFor(handle.get().list()), substitute, new LineCopier(out))) {
      search(text, sink);
      sink.complete();
      return sink.count();
    }
  }

  /**
   * Copies the lines that hold a match, each with its newline, as {@code grep} does. Of records it
   * copies each that has a match, after a table's header. The stream is neither flushed nor closed.
   *
   * @return how many lines or records were copied, without the header
   */
  public long filterLines(Text text, OutputStream out) {
    return filterLines(text, out, 1, 0);
  }

  /**
   * The same for the lines or records that {@code minMatches} different patterns match, and that
   * hold at least the share {@code minCoverage} of one pattern's distinct n-grams.
   *
   * @throws IllegalArgumentException if the number is under 1, or the share is not from 0 to 1
   * @throws IllegalStateException if the share is above 0 and the dictionary has no n-grams
   */
  public long filterLines(Text text, OutputStream out, int minMatches, double minCoverage) {
    if (minMatches < 1) {
      throw new IllegalArgumentException("minMatches must be at least 1, not " + minMatches);
    }
    if (minCoverage != 0) {
      checkCoverage(minCoverage);
    }
    LineRules rules = new LineRules(handle.get().list().rules(), Terminators.NEWLINE, false);
    SelectSink lines =
        new SelectSink(
            rules,
            Selection.all(false).withThresholds(minMatches, minCoverage),
            new Selection.LineOptions(true, false, Selection.Binary.TEXT, false),
            new LineCopier(out));
    search(text, lines);
    return lines.count();
  }

  /**
   * The coverage of each pattern of which the text holds any n-gram, by ID. A line or record counts
   * for a pattern if it holds at least one of its distinct n-grams, and the share {@code
   * minCoverage}.
   *
   * @throws IllegalArgumentException if the share is not from 0 to 1
   * @throws IllegalStateException if the dictionary has no n-grams
   */
  public List<PatternCoverage> coverage(Text text, double minCoverage) {
    checkCoverage(minCoverage);
    CoverageSink sink = new CoverageSink(minCoverage, Failures::raise);
    search(text, sink);
    List<PatternCoverage> rows = new ArrayList<>();
    sink.forEachFound(
        (id, covered, total, records) ->
            rows.add(new PatternCoverage(id, covered, total, records)));
    return rows;
  }

  private void checkCoverage(double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException("minCoverage must be from 0 to 1, not " + share);
    }
    if (handle.get().list().rules().ngrams() == 0) {
      throw new IllegalStateException("coverage needs a dictionary of n-grams");
    }
  }

  /**
   * A copy of the pattern with this ID, as it was added.
   *
   * @throws IllegalArgumentException if no pattern has the ID
   */
  public byte[] patternBytes(int id) {
    return handle.get().list().reader().apply(id);
  }

  /** The {@linkplain #patternBytes pattern with this ID}, read as UTF-8. */
  public String pattern(int id) {
    return new String(patternBytes(id), UTF_8);
  }

  /**
   * The label of the pattern with this ID, or null if it has none. If the pattern was added several
   * times, its first ID has each distinct label, joined by commas.
   */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  public @Nullable String label(int id) {
    return labels.get(handle.get().list(), id);
  }

  /**
   * Unmaps a stored dictionary's file and lets go of the tables, which otherwise is left to the
   * garbage collector. Later calls throw {@link IllegalStateException}, and closing again does
   * nothing.
   *
   * <p>Other threads may be searching, and this does not wait for them. A search of a large text
   * runs to its end, and the file is unmapped after the last. A call on a short text either gives
   * its whole result or throws as a later one would. So do {@link #label} and {@link #pattern},
   * even in the handler of a running search.
   */
  @Override
  public void close() {
    handle.close();
  }

  private void forEachMatch(Text text, MatchKind wanted, MatchHandler handler) {
    if (!text.isShort()) {
      search(text, LocateSink.inStoredBytes(wanted, text.receiver(handler)));
      return;
    }
    try (ShortSearch search = handle.get().shortSearch(wanted)) {
      String string = text.string();
      if (string != null) {
        search.forEachMatchIn(string, handler);
      } else {
        text.loadInto(search).forEachMatch(handler);
      }
    }
  }

  private void search(Text text, BatchSink sink) {
    // A short text takes no lease, as threads would contend for it.
    if (text.isShort()) {
      text.search(handle.get(), sink);
      return;
    }
    try (SearcherHandle.Lease lease = handle.lease()) {
      text.search(lease.searcher(), sink);
    }
  }

  private Object writeReplace() {
    return new SerializedDictionary(this, resources);
  }

  private void readObject(ObjectInputStream unused) throws InvalidObjectException {
    throw new InvalidObjectException("a dictionary is serialized in another form");
  }
}
