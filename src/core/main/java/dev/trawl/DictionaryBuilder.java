package dev.trawl;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.searcher.MergedLists;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.Transcoder;
import dev.trawl.internal.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gathers patterns and options for one {@link Dictionary}. Patterns take IDs from 1, in the order
 * in which they are added. An empty one takes an ID and never matches. Not thread-safe.
 */
public final class DictionaryBuilder {
  /** Small, since a short search reads the whole block of each pattern that it needs. */
  private static final int BLOCK_BYTES = 4 * Sizes.KIB;

  private final PatternListBuilder patterns =
      new PatternListBuilder(Long.MAX_VALUE, BLOCK_BYTES, false, false);
  private @Nullable MatchKind kind;
  private Engine engine = Engine.AUTO;
  private String backend = Searcher.Options.AUTO;
  private int threads;
  private long memory;
  private @Nullable Text sample;

  // Null until they are set, since a stored dictionary has its own.
  private @Nullable Boolean ignoreCase;
  private @Nullable Boolean wholeWords;
  private @Nullable Boolean wholeLines;
  private @Nullable Boolean normalize;
  private @Nullable Integer ngrams;
  private @Nullable Boolean indicators;

  private final List<byte[]> allowed = new ArrayList<>();
  private int maxShared;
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

  /** Adds a string with a {@linkplain Dictionary#label label} of up to 1 MiB, or null for none. */
  @SuppressWarnings("exports") // Users need no JSpecify on their module path.
  public DictionaryBuilder add(CharSequence pattern, @Nullable CharSequence label) {
    return add(Utf8.encode(pattern), label);
  }

  /** Adds bytes with a {@linkplain Dictionary#label label} of up to 1 MiB, or null for none. */
  @SuppressWarnings("exports")
  public DictionaryBuilder add(byte[] pattern, @Nullable CharSequence label) {
    if (label == null) {
      return add(pattern);
    }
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

  /**
   * Whether Unicode's composed and decomposed forms match each other, and any run of white space
   * any other. In scripts without spaces, white space between two characters does not count, and
   * each is a word. Off by default.
   */
  public DictionaryBuilder normalize(boolean normalize) {
    this.normalize = normalize;
    return this;
  }

  /**
   * Has any {@code words} consecutive words of a pattern match, whatever their case and whatever
   * lies between them. A pattern with fewer matches whole if it has at least five, and otherwise
   * never. In scripts without spaces each character is a word. The default, 0, is the whole
   * pattern.
   */
  public DictionaryBuilder ngrams(int words) {
    if (words < 0) {
      throw new IllegalArgumentException("an n-gram cannot have " + words + " words");
    }
    ngrams = words;
    return this;
  }

  /**
   * Whether the patterns are the lines of a threat feed or a blocklist. An IP address or range then
   * matches the addresses in it, a domain the names below it too, a URL what lies below it, and a
   * hash the same digits in any case. Any other entry matches as whole words. Comments are dropped,
   * defanged entries are restored, and JSON and percent escapes in the text are decoded. Off by
   * default.
   */
  public DictionaryBuilder indicators(boolean indicators) {
    this.indicators = indicators;
    return this;
  }

  /**
   * Adds to the allow list, which has the same rules as the patterns. A match that lies within a
   * match of it does not count. With {@link #ngrams}, its n-grams are taken out of the patterns'.
   */
  public DictionaryBuilder except(Iterable<? extends CharSequence> entries) {
    for (CharSequence entry : entries) {
      allowed.add(Utf8.encode(entry));
    }
    return this;
  }

  /** Leaves out the {@linkplain #ngrams n-grams} that more than this many patterns hold. */
  public DictionaryBuilder maxShared(int patterns) {
    if (patterns < 1) {
      throw new IllegalArgumentException("maxShared must be at least 1, not " + patterns);
    }
    maxShared = patterns;
    return this;
  }

  /** Which occurrences are matches; by default, all. */
  public DictionaryBuilder matchKind(MatchKind kind) {
    this.kind = requireNonNull(kind);
    return this;
  }

  /** Forces an algorithm. The default, {@link Engine#AUTO}, is seldom beaten. */
  public DictionaryBuilder engine(Engine engine) {
    this.engine = requireNonNull(engine);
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
    this.threads = threads;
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
    memory = bytes;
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
   * @throws IllegalStateException if rules were set that exclude each other
   */
  public Dictionary build() {
    PatternListBuilder source = unbuilt();
    MatchRules rules = rulesOr(MatchRules.EXACT);
    built = true;
    Searcher.Options options = resources().options();
    source.warnOfEmptyFiles(rules, options.warnings());
    return dictionaryOf(source.build(rules, options.settings()));
  }

  /**
   * Opens what {@link Dictionary#save} or {@code trawl compile} stored, in place of building. The
   * file is mapped into memory and gives the patterns, and each option that was not set here.
   *
   * @throws TrawlException if the file is damaged, cut short or of a newer format, or if a rule of
   *     matching was set otherwise than it has them. Damage in a large file may show only in the
   *     search that reaches it.
   * @throws IllegalStateException if patterns or a sample were given
   */
  public Dictionary open(Path file) {
    requireNoPatterns();
    return adopt(file.toString(), PatternList.open(file, resources().options()));
  }

  /**
   * Opens several stored dictionaries as one. The IDs of each follow those of the one before, and
   * the tables are built again.
   *
   * @throws TrawlException also if they were built with different options or allow lists
   */
  public Dictionary openAll(List<Path> files) {
    requireNoPatterns();
    if (files.isEmpty()) {
      throw new IllegalArgumentException("no dictionary is named");
    }
    Settings settings = resources().options().settings();
    List<String> names = files.stream().map(Path::toString).toList();
    List<PatternList> lists = new ArrayList<>();
    try {
      for (Path file : files) {
        lists.add(PatternList.open(file, Searcher.Options.forListOnly(settings)));
      }
      return adopt(names.get(0), MergedLists.of(names, lists, settings));
    } finally {
      lists.forEach(PatternList::close);
    }
  }

  /**
   * As {@link #open}, from a stream such as a class-path resource. The dictionary is copied to the
   * heap, and all of it is checked now. The stream is left open, at the dictionary's end.
   */
  public Dictionary read(InputStream stream) {
    requireNonNull(stream, "the stream is null, as it is for a resource that does not exist");
    requireNoPatterns();
    return adopt("stream", PatternList.read("stream", stream, resources().options()));
  }

  private void requireNoPatterns() {
    if (!unbuilt().isEmpty() || sample != null) {
      throw new IllegalStateException("a stored dictionary takes no more patterns or training");
    }
  }

  /** Closes the list if it cannot be used, so that its file does not stay mapped. */
  private Dictionary adopt(String name, PatternList stored) {
    try {
      MatchRules rules = stored.rules();
      if (!rulesOr(rules).equals(rules)) {
        throw new TrawlException(
            name
                + ": the dictionary was built with "
                + describe(rules)
                + "; leave these unset or build it again");
      }
      return dictionaryOf(stored);
    } catch (RuntimeException | Error e) {
      stored.close();
      throw e;
    }
  }

  private static String describe(MatchRules rules) {
    return "ignoreCase(%b), wholeWords(%b), wholeLines(%b), normalize(%b), indicators(%b) and ngrams(%s)"
        .formatted(
            rules.ignoreCase(),
            rules.boundary() == MatchRules.Boundary.WORD,
            rules.boundary() == MatchRules.Boundary.LINE,
            rules.normalize(),
            rules.indicators(),
            rules.ngrams());
  }

  private Dictionary dictionaryOf(PatternList list) {
    Searcher.Options options = resources().options();
    PatternList tuned =
        withExclusions(list, options.settings())
            .with(
                requireNonNullElse(kind, list.kind()),
                sample == null ? null : sample.input(options.settings()));
    return new Dictionary(Searcher.reusable(tuned, options), resources());
  }

  /** Those that were set add to any that the list was stored with. */
  private PatternList withExclusions(PatternList list, Settings settings) {
    if (allowed.isEmpty() && maxShared == 0) {
      return list;
    }
    if (maxShared > 0 && list.rules().ngrams() == 0) {
      throw new IllegalStateException("maxShared needs ngrams");
    }
    if (list.mostShared() > 0 && maxShared > list.mostShared()) {
      throw new TrawlException(
          "the dictionary was built with maxShared("
              + list.mostShared()
              + "), which can only be lowered");
    }
    PatternListBuilder allowList = list.newAllowList(settings);
    allowed.forEach(allowList::add);
    return list.excluding(allowList, maxShared > 0 ? maxShared : list.mostShared(), settings);
  }

  private Resources resources() {
    return new Resources(engine, backend, threads, memory);
  }

  /** The rules that were set, with {@code usual} for the rest. */
  private MatchRules rulesOr(MatchRules usual) {
    if (requireNonNullElse(wholeLines, false) && requireNonNullElse(ngrams, usual.ngrams()) > 0) {
      throw new IllegalStateException("n-grams match a part of a line, so not with wholeLines");
    }
    boolean feed = requireNonNullElse(indicators, usual.indicators());
    if (feed
        && (requireNonNullElse(wholeLines, false)
            || requireNonNullElse(normalize, false)
            || requireNonNullElse(ngrams, 0) > 0)) {
      throw new IllegalStateException("indicators cannot go with wholeLines, normalize or ngrams");
    }
    return new MatchRules(
        requireNonNullElse(ignoreCase, usual.ignoreCase()),
        MatchRules.Boundary.of(
            requireNonNullElse(wholeWords, usual.boundary() == MatchRules.Boundary.WORD),
            requireNonNullElse(wholeLines, usual.boundary() == MatchRules.Boundary.LINE)),
        usual.raw(),
        requireNonNullElse(normalize, usual.normalize()),
        requireNonNullElse(ngrams, usual.ngrams()),
        feed);
  }

  private DictionaryBuilder addLines(String name, InputStream lines) {
    try {
      unbuilt().addLines(name, Transcoder.byMark(lines));
      return this;
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  private PatternListBuilder unbuilt() {
    if (built) {
      throw new IllegalStateException("this builder has already built its dictionary");
    }
    return patterns;
  }
}
