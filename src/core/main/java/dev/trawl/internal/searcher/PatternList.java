package dev.trawl.internal.searcher;

import dev.trawl.MatchKind;
import dev.trawl.internal.automaton.Automaton;
import dev.trawl.internal.base.Optimization;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.pattern.DistinctPatterns;
import dev.trawl.internal.pattern.Exclusions;
import dev.trawl.internal.pattern.Labels;
import dev.trawl.internal.pattern.LengthHistogram;
import dev.trawl.internal.pattern.ListEntries;
import dev.trawl.internal.pattern.PatternBlock;
import dev.trawl.internal.pattern.PatternReader;
import dev.trawl.internal.pattern.PatternSource;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.search.CompiledPatterns;
import dev.trawl.internal.search.LeftOutNgrams;
import dev.trawl.internal.search.TableDesigner;
import dev.trawl.internal.sink.LineRules;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.SelectionOutput;
import dev.trawl.internal.store.DictionaryFile;
import dev.trawl.internal.store.DictionaryMetadata;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.warning.ListCheck;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** What to search for: a list that was just read, or a stored dictionary. */
public final class PatternList implements AutoCloseable {

  /** Small, since a search of a window reads the whole block of each entry that it needs. */
  private static final int ALLOWED_BLOCK_BYTES = 4 * Sizes.KIB;

  final Patterns patterns;
  final DictionaryMetadata metadata;
  final @Nullable DictionaryFile stored;

  /** Null if the patterns are bytes and not text. */
  final @Nullable ListCheck check;

  PatternList(
      Patterns patterns,
      DictionaryMetadata metadata,
      @Nullable DictionaryFile stored,
      @Nullable ListCheck check) {
    this.patterns = patterns;
    this.metadata = metadata;
    this.stored = stored;
    this.check = check;
  }

  /** A builder for {@link #excluding}, which starts with the entries of this list's allow list. */
  public PatternListBuilder newAllowList(Settings settings) {
    PatternListBuilder allowed =
        new PatternListBuilder(settings.spoolBytes(), ALLOWED_BLOCK_BYTES, rules().raw(), isHex());
    if (patterns.exclusions() != null) {
      allowed.addAll(patterns.exclusions().allowed(), Labels.NONE);
    }
    return allowed;
  }

  /**
   * This list with other {@link Exclusions}. The result takes over the list and the builder.
   *
   * @param mostShared how many patterns may hold an n-gram, or 0 for any number
   */
  public PatternList excluding(PatternListBuilder allowed, int mostShared, Settings settings) {
    Patterns allowList = allowed.buildAllowList(rules(), settings.threads());
    if (check != null) {
      check.noteSkipped(allowList);
    }
    Patterns narrowed = LeftOutNgrams.apply(patterns, allowList, mostShared, settings);
    if (patterns.exclusions() != null) {
      patterns.exclusions().close();
    }
    return new PatternList(narrowed, metadata, stored, check);
  }

  public boolean hasExclusions() {
    return patterns.exclusions() != null;
  }

  /** How many patterns may hold an n-gram, or 0 for any number. */
  public int mostShared() {
    return patterns.exclusions() == null ? 0 : patterns.exclusions().mostShared();
  }

  /** Visits the entries of the allow list, if there is one. */
  public void forEachAllowed(ListEntries.Receiver receiver) {
    if (patterns.exclusions() != null) {
      forEachEntry(patterns.exclusions().allowed(), Labels.NONE, receiver);
    }
  }

  /** What to say of a list's file that gave no pattern. */
  public static String emptyFileWarning(String name) {
    return name + ": the list is empty, so nothing can match it";
  }

  /** Exact byte strings that the program makes itself. */
  public static PatternList of(PatternSource source, int threads) {
    Patterns patterns = Patterns.survey(source, MatchRules.EXACT, threads);
    return new PatternList(patterns, untrained(false, Labels.NONE), null, null);
  }

  /** Maps a stored dictionary, for a searcher with these options. */
  public static PatternList open(Path path, Searcher.Options options) {
    return of(
        path.toString(),
        DictionaryFile.open(path, options.settings(), options.staysOnCpu(), options.warnings()),
        options);
  }

  /** Reads a stored dictionary onto the heap, and leaves the stream open at its end. */
  public static PatternList read(String name, InputStream stream, Searcher.Options options) {
    return of(
        name,
        DictionaryFile.read(
            name, stream, options.settings(), options.staysOnCpu(), options.warnings()),
        options);
  }

  private static PatternList of(String name, DictionaryFile file, Searcher.Options options) {
    LengthHistogram lengths = file.patterns().histogram();
    if (lengths.count() + lengths.tooShort() + lengths.indicators() == 0
        && !file.patterns().rules().raw()) {
      options.warnings().accept(name + ": the dictionary is empty, so nothing can match it");
    }
    boolean isText = !file.patterns().rules().raw() && !file.metadata().hex();
    ListCheck check = isText ? ListCheck.ofStored(file.patterns()) : null;
    return new PatternList(file.patterns(), file.metadata(), file, check);
  }

  static DictionaryMetadata untrained(boolean hex, Labels labels) {
    return new DictionaryMetadata(hex, MatchKind.OVERLAPPING, new byte[0], labels);
  }

  /**
   * The same list, to be stored with this match kind, and tuned to {@code sample} if there is one.
   */
  public PatternList with(MatchKind kind, @Nullable Input sample) {
    byte[] text = sample == null ? metadata.sample() : DictionaryMetadata.sampleOf(sample, rules());
    return new PatternList(
        patterns, new DictionaryMetadata(isHex(), kind, text, metadata.labels()), stored, check);
  }

  public MatchRules rules() {
    return patterns.rules();
  }

  /** Whether the patterns were written as hex digits, and so are shown as such. */
  public boolean isHex() {
    return metadata.hex();
  }

  /** The match kind that the library takes unless it is told another. */
  public MatchKind kind() {
    return metadata.kind();
  }

  public long count() {
    return patterns.histogram().count() + patterns.histogram().indicators();
  }

  public int longest() {
    return patterns.histogram().longest();
  }

  /** The most memory that any engine's tables take for it. */
  public long largestTables() {
    return Automaton.mostBytes(count() * longest());
  }

  public boolean hasEmptyPattern() {
    return patterns.histogram().hasEmptyPattern();
  }

  /** Whether the selection is empty for this list, whatever the input. */
  public boolean selectsNothing(Selection selection) {
    boolean matchesAll =
        !selection.hasThresholds()
            && hasEmptyPattern()
            && longest() == 0
            && rules().boundary() == MatchRules.Boundary.NONE;
    return selection.limit() == 0 || (selection.invert() ? matchesAll : count() == 0);
  }

  /** A sink that selects lines by this list's rules. */
  public SelectSink lineSink(
      Selection selection, Selection.LineOptions options, SelectionOutput output) {
    return new SelectSink(
        LineRules.of(patterns, isHex(), selection, options), selection, options, output);
  }

  /** Gives each pattern as it was written, by its ID. For one thread; fastest with rising IDs. */
  public IntFunction<byte[]> reader() {
    PatternReader reader = patterns.asWritten().newReader();
    return id -> reader.written().copy(patterns.seek(id, reader));
  }

  /** Whether a pattern is known to have UTF-8 beyond ASCII, which another encoding would hide. */
  public boolean hasUtf8() {
    return check != null && check.hasUtf8();
  }

  public boolean hasLabels() {
    return !metadata.labels().isEmpty();
  }

  /**
   * Gives each pattern's label by its ID, or null if it has none. That of a repeated pattern's
   * first ID joins all of its distinct labels. For one thread.
   */
  public IntFunction<byte @Nullable []> labels() {
    return hasLabels() ? metadata.labels().reader()::get : id -> null;
  }

  /**
   * Visits, in order, each wanted pattern that is not empty and equals no earlier one. With n-grams
   * equal patterns are counted apart, so they are visited too.
   */
  public void forEachDistinct(
      Settings settings, IntPredicate wanted, ObjIntConsumer<byte[]> visitor) {
    DistinctPatterns.forEach(
        patterns,
        settings,
        (block, index) -> {
          PatternBlock written = block.written();
          if (written.length(index) > 0 && wanted.test(written.id(index))) {
            visitor.accept(written.copy(index), written.id(index));
          }
        });
  }

  /** The patterns with their own labels, each on the line that its ID names. */
  public ListEntries asEntries() {
    return receiver -> forEachEntry(patterns, metadata.labels(), receiver);
  }

  static void forEachEntry(Patterns list, Labels labels, ListEntries.Receiver receiver) {
    PatternReader reader = list.asWritten().newReader();
    Labels.Reader own = labels.reader();
    for (int block = 0; block < list.blocks(); block++) {
      list.read(block, reader);
      PatternBlock written = reader.written();
      for (int i = 0; i < written.size(); i++) {
        receiver.entry(written.id(i), written.copy(i), own.own(written.id(i)));
      }
    }
  }

  /** The patterns as the lines of a file, each on the line that its ID names. */
  public Input asLines(String name) {
    return Input.of(name, new Content.Streamed(new ListStream(patterns), false));
  }

  @Override
  public void close() {
    metadata.labels().close();
    if (patterns.exclusions() != null) {
      patterns.exclusions().close();
    }
    if (stored != null) {
      stored.close();
    }
    patterns.source().release();
  }

  /** What tables are built for, which limits their kind. */
  enum Use {
    ONE_SEARCH,
    /** Any number of searches, between which the tables may also be stored. */
    MANY_SEARCHES,
    STORAGE
  }

  /** Further exclusions change what is searched for only if that is n-grams. */
  @SuppressWarnings("ReferenceEquality")
  private boolean hasStringsOf(DictionaryFile file) {
    return rules().ngrams() == 0 || patterns.exclusions() == file.patterns().exclusions();
  }

  /** Builds the tables, or takes those of the stored dictionary unless they are to be stored. */
  CompiledPatterns compile(Workload workload, Searcher.Options options, Use use) {
    if (stored != null && use != Use.STORAGE && hasStringsOf(stored)) {
      CompiledPatterns kept = stored.compiled(workload).withIndicators(options.settings());
      return new CompiledPatterns(
          kept.patterns().with(patterns.exclusions()), kept.tables(), kept.reason());
    }
    Settings settings = options.settings();
    Patterns list = stored != null ? patterns.withExamples(settings.threads()) : patterns;
    // A device reads no context front, and its driver removes the handler that guards a mapping.
    if (use != Use.ONE_SEARCH || !options.staysOnCpu()) {
      settings = settings.without(Optimization.MAPPED_LIST).without(Optimization.CONTEXT_FRONT);
    }
    if (use == Use.STORAGE) {
      settings = settings.without(Optimization.BOUNDARY_LOOKUP);
    }
    CompiledPatterns built = TableDesigner.build(list, workload, settings, options.staysOnCpu());
    return use == Use.STORAGE ? built : built.withIndicators(settings);
  }
}
