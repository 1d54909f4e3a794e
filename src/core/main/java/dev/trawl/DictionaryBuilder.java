package dev.trawl;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gathers patterns and options for one {@link Dictionary}. Patterns take IDs from 1, in the order
 * in which they are added. An empty one takes an ID and never matches. Not thread-safe.
 */
public final class DictionaryBuilder {
  /** Small, since a short search reads the whole block of each pattern that it needs. */
  private static final int BLOCK_BYTES = 4 * Sizes.KIB;

  private final PatternList.Builder patterns =
      new PatternList.Builder(Long.MAX_VALUE, BLOCK_BYTES, false, false);
  private Settings settings = Settings.defaults();
  private @Nullable MatchKind kind;
  private String backend = Searcher.Options.AUTO;
  private @Nullable Text sample;

  // Null until they are set, since a stored dictionary has its own.
  private @Nullable Boolean ignoreCase;
  private @Nullable Boolean wholeWords;
  private @Nullable Boolean wholeLines;

  private boolean built;

  DictionaryBuilder() {}

  /** Adds a string, to be searched for as UTF-8. */
  public DictionaryBuilder add(CharSequence pattern) {
    return add(Utf8.encode(pattern));
  }

  /** Adds up to 1 MiB of any bytes. */
  public DictionaryBuilder add(byte[] pattern) {
    unbuilt().add(pattern);
    return this;
  }

  /** Adds a string with a {@linkplain Dictionary#label label} of up to 1 MiB. */
  public DictionaryBuilder add(CharSequence pattern, CharSequence label) {
    return add(Utf8.encode(pattern), label);
  }

  /** Adds bytes with a {@linkplain Dictionary#label label} of up to 1 MiB. */
  public DictionaryBuilder add(byte[] pattern, CharSequence label) {
    unbuilt().add(pattern, Utf8.encode(label));
    return this;
  }

  /** Adds each key with its value as the label, in the map's order. */
  public DictionaryBuilder addAll(Map<? extends CharSequence, ? extends CharSequence> labels) {
    labels.forEach(this::add);
    return this;
  }

  /** Adds strings, in their order. */
  public DictionaryBuilder addAll(Iterable<? extends CharSequence> patterns) {
    for (CharSequence pattern : patterns) {
      add(pattern);
    }
    return this;
  }

  /**
   * Adds each line of a file. CRLF ends a line too, a blank line only takes an ID, and a byte-order
   * mark may say that the file is UTF-8 or UTF-16.
   */
  public DictionaryBuilder addLines(Path file) {
    try (InputStream lines = Files.newInputStream(file)) {
      return addLines(file.toString(), lines);
    } catch (IOException e) {
      throw Failures.of(file.toString(), e);
    }
  }

  /** Adds the lines of a stream, as {@link #addLines(Path)} does, and leaves it open. */
  public DictionaryBuilder addLines(InputStream lines) {
    return addLines("stream", lines);
  }

  /** Whether to compare by Unicode simple case folding. Off by default. */
  public DictionaryBuilder ignoreCase(boolean ignoreCase) {
    this.ignoreCase = ignoreCase;
    return this;
  }

  /** Whether a match must have no letter, digit or underscore beside it. Off by default. */
  public DictionaryBuilder wholeWords(boolean wholeWords) {
    this.wholeWords = wholeWords;
    return this;
  }

  /** Whether a match must be a whole line, which overrides {@link #wholeWords}. Off by default. */
  public DictionaryBuilder wholeLines(boolean wholeLines) {
    this.wholeLines = wholeLines;
    return this;
  }

  /** Which occurrences are matches; by default, all. */
  public DictionaryBuilder matchKind(MatchKind kind) {
    this.kind = requireNonNull(kind);
    return this;
  }

  /** Forces an algorithm. The default, {@link Engine#AUTO}, is seldom beaten. */
  public DictionaryBuilder engine(Engine engine) {
    settings = settings.withEngine(requireNonNull(engine));
    return this;
  }

  /**
   * Where large texts are scanned: {@code "auto"} (the default), {@code "cpu"}, or a backend on the
   * class path such as {@code "opencl"} or {@code "cuda"}. Short texts stay on the CPU.
   */
  public DictionaryBuilder backend(String name) {
    backend = requireNonNull(name);
    return this;
  }

  /** How many threads build the tables and search one large text; by default, one for each core. */
  public DictionaryBuilder threads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    settings = settings.withThreads(threads);
    return this;
  }

  /**
   * The budget for tables and buffers, beside the patterns themselves and an 8-byte index entry for
   * each. The default is 1 GiB or half of the heap, whichever is less.
   */
  public DictionaryBuilder memoryBudget(long bytes) {
    if (bytes < Sizes.MIB) {
      throw new IllegalArgumentException("the budget must be at least 1 MiB, not " + bytes);
    }
    settings = settings.withMemory(bytes);
    return this;
  }

  /**
   * Tunes the tables to text like this, of which {@link #build} reads a part: patterns are known by
   * the windows that are rare in it, and the states that it visits most are made the fastest. No
   * result changes. {@link Dictionary#save} stores up to 64 KiB of the text.
   */
  public DictionaryBuilder train(Text sample) {
    this.sample = requireNonNull(sample);
    return this;
  }

  /**
   * Builds the dictionary, after which the builder cannot be used again.
   *
   * @throws TrawlException if a forced engine's tables do not fit the budget
   */
  public Dictionary build() {
    PatternList.Builder source = unbuilt();
    built = true;
    MatchRules rules = rulesOr(MatchRules.EXACT);
    return dictionaryOf(source.build(rules.ignoreCase(), rules.boundary(), settings.threads()));
  }

  /**
   * Opens what {@link Dictionary#save} or {@code trawl compile} stored, in place of building. The
   * file is mapped into memory and gives the patterns, and each option that was not set here.
   *
   * @throws TrawlException if the file is damaged, cut short or of a newer format, or if case,
   *     words or lines were set otherwise than it has them. Damage in a large file may show only in
   *     the search that reaches it.
   * @throws IllegalStateException if patterns or a sample were given
   */
  public Dictionary open(Path file) {
    if (!unbuilt().isEmpty() || sample != null) {
      throw new IllegalStateException("a stored dictionary takes no more patterns or training");
    }
    PatternList stored = PatternList.open(file, options());
    MatchRules rules = stored.rules();
    if (!rulesOr(rules).equals(rules)) {
      throw new TrawlException(
          file
              + ": the dictionary was built with ignoreCase("
              + rules.ignoreCase()
              + "), wholeWords("
              + (rules.boundary() == MatchRules.Boundary.WORD)
              + ") and wholeLines("
              + (rules.boundary() == MatchRules.Boundary.LINE)
              + "); leave these unset or build it again");
    }
    return dictionaryOf(stored);
  }

  private Dictionary dictionaryOf(PatternList list) {
    PatternList tuned =
        list.with(requireNonNullElse(kind, list.kind()), sample == null ? null : sample.input());
    return new Dictionary(Searcher.reusable(tuned, options()));
  }

  private Searcher.Options options() {
    return new Searcher.Options(settings, backend, -1, DictionaryBuilder::warn, true);
  }

  private static void warn(String message) {
    System.getLogger("dev.trawl").log(System.Logger.Level.WARNING, message);
  }

  /** The rules that were set, with {@code usual} for the rest. */
  private MatchRules rulesOr(MatchRules usual) {
    return new MatchRules(
        requireNonNullElse(ignoreCase, usual.ignoreCase()),
        MatchRules.Boundary.of(
            requireNonNullElse(wholeWords, usual.boundary() == MatchRules.Boundary.WORD),
            requireNonNullElse(wholeLines, usual.boundary() == MatchRules.Boundary.LINE)),
        usual.raw(),
        usual.normalize(),
        usual.ngrams());
  }

  private DictionaryBuilder addLines(String name, InputStream lines) {
    try {
      unbuilt().addLines(name, ByteOrderMarks.asUtf8(lines));
      return this;
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  private PatternList.Builder unbuilt() {
    if (built) {
      throw new IllegalStateException("this builder has already built its dictionary");
    }
    return patterns;
  }
}
