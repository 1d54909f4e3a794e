package dev.trawl.internal.searcher;

import static java.util.Objects.requireNonNull;

import dev.trawl.Engine;
import dev.trawl.MatchKind;
import dev.trawl.internal.backend.Backends;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.backend.DeviceReport;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Batch;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.pipeline.Pipeline;
import dev.trawl.internal.pipeline.SingleBatchPipeline;
import dev.trawl.internal.search.CompiledPatterns;
import dev.trawl.internal.search.Offer;
import dev.trawl.internal.search.Placement;
import dev.trawl.internal.search.SearchState;
import dev.trawl.internal.searcher.PatternList.Use;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.store.DictionaryWriter;
import dev.trawl.internal.text.Terminators;
import dev.trawl.internal.warning.TextCheck;
import dev.trawl.internal.warning.Warnings;
import dev.trawl.spi.Traffic;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Searches inputs for a list. It builds the tables, opens the backend and runs the pipeline.
 *
 * <p>A new searcher plans each search for a sample of that search's input, as a command wants. One
 * that is {@linkplain #reusable reusable} has its tables already, and serves many threads at once.
 */
public final class Searcher {
  private final PatternList list;
  private final Offer offer;
  private final Options options;
  private final Warnings warnings;
  private final @Nullable TextCheck textCheck;
  private @Nullable Shared shared;
  private volatile @Nullable Run latest;

  /**
   * How a searcher may use the machine, and where its warnings go.
   *
   * @param devices distinct indexes into the backend's devices, {@link #ALL_DEVICES}, or none for
   *     the best
   * @param inLibrary whether warnings should name the library's methods, and not options
   */
  public record Options(
      Settings settings,
      String backend,
      List<Integer> devices,
      Consumer<String> warnings,
      boolean inLibrary) {
    public static final String AUTO = Backends.AUTO;
    public static final List<Integer> ALL_DEVICES = Backends.Request.ALL;

    /** For one device, or for the best if {@code device} is -1. */
    public Options(
        Settings settings,
        String backend,
        int device,
        Consumer<String> warnings,
        boolean inLibrary) {
      this(settings, backend, new Backends.Request(backend, device).devices(), warnings, inLibrary);
    }

    /** For a dictionary whose tables will not be used, so that they draw no warning. */
    public static Options forListOnly(Settings settings) {
      return new Options(settings, AUTO, -1, unusedTables -> {}, false);
    }

    /** Starts to open a forced device, for a caller that has tables of its own to build. */
    public DevicePool beginOpening() {
      return Backends.begin(request(), warnings);
    }

    Backends.Request request() {
      return new Backends.Request(backend, devices);
    }

    /** Whether an automaton may take a form that is faster on the CPU, and that no device reads. */
    public boolean staysOnCpu() {
      return !request().forcesDevice();
    }
  }

  /**
   * How far a search has come; {@code scanStart} is a reading of {@link System#nanoTime}, and
   * {@code traffic} is null on the CPU.
   */
  public record Statistics(
      String backend,
      Engine engine,
      String reason,
      long patterns,
      long survivingPatterns,
      long bytes,
      long survivingBytes,
      int rounds,
      long scanStart,
      @Nullable Traffic traffic,
      Placement placement) {

    /** With the work of an earlier search for the same patterns. */
    Statistics after(Statistics earlier) {
      return new Statistics(
          backend,
          engine,
          reason,
          patterns,
          Math.max(survivingPatterns, earlier.survivingPatterns),
          bytes + earlier.bytes,
          survivingBytes + earlier.survivingBytes,
          rounds + earlier.rounds,
          earlier.scanStart,
          traffic,
          placement);
    }
  }

  /** What the searches of a reusable searcher share on the CPU. */
  private record Shared(
      SearchState state, ShortSearchPool forMatches, SingleBatchPipeline forBatches) {}

  /** {@code before} is of the search that this one continues. */
  private record Run(SearchState state, long scanStart, @Nullable Statistics before) {}

  public Searcher(PatternList list, Options options) {
    this(list, Offer.NONE, options);
  }

  /** One whose planner also has further matchers, or a verifier of the list's hits. */
  public Searcher(PatternList list, Offer offer, Options options) {
    this.offer = offer;
    this.list = list;
    this.options = options;
    this.warnings =
        options.inLibrary()
            ? Warnings.forLibrary(options.warnings())
            : Warnings.forCommand(options.warnings());
    this.textCheck = list.check == null ? null : new TextCheck(list.patterns, list.check, warnings);
  }

  /** A searcher whose tables are built now, for texts of any size and the list's match kind. */
  public static Searcher reusable(PatternList list, Options options) {
    return reusable(list, options, Terminators.NEWLINE);
  }

  /** The same for text whose lines or values end with these. */
  public static Searcher reusable(PatternList list, Options options, Terminators terminators) {
    Searcher searcher = new Searcher(list, options);
    SearchState state = searcher.share(terminators);
    if (searcher.textCheck != null) {
      searcher.textCheck.prepare(list.stored == null);
    }
    searcher.shared =
        new Shared(
            state,
            new ShortSearchPool(state, list.kind(), searcher.textCheck),
            new SingleBatchPipeline(state));
    return searcher;
  }

  /** Builds now all that a search would otherwise build while its caller waits. */
  private SearchState share(Terminators terminators) {
    CompiledPatterns tables = compile(list.metadata.workload(), Use.MANY_SEARCHES);
    // A stored dictionary must open at once. It has an index, and gets a table if that would pay.
    return SearchState.shared(tables, settings(), terminators, offer, list.stored == null);
  }

  public PatternList list() {
    return list;
  }

  public Settings settings() {
    return options.settings();
  }

  /** Searches a source until it ends or the sink has had enough, and closes it. */
  public void search(Source source, BatchSink sink) {
    try (source;
        DevicePool devices = options.beginOpening()) {
      search(source, sink, devices);
    }
  }

  /** The same for a further source, whose statistics add to those of the latest search. */
  public void continueSearch(Source source, BatchSink sink) {
    try (source;
        DevicePool devices = options.beginOpening()) {
      search(source, sink, devices, statistics());
    }
  }

  /** Searches with what {@link Options#beginOpening} gave. The caller closes both. */
  public void search(Source source, BatchSink sink, DevicePool devices) {
    search(source, sink, devices, null);
  }

  private void search(
      Source source, BatchSink sink, DevicePool devices, @Nullable Statistics before) {
    Workload workload =
        shared != null
            ? Workload.unsampled(source.inputs().firstSize())
            : source.workload(list.rules());
    Terminators terminators =
        source.hasRecords() ? source.separator() : sink.framing().terminators();
    if (shared != null
        && terminators == shared.state().terminators()
        && !shared.state().wouldUse(devices, workload.textBytes())) {
      run(shared.state(), source, sink);
      return;
    }
    CompiledPatterns tables =
        shared != null ? shared.state().compiled() : compile(workload, Use.ONE_SEARCH);
    devices.awaitOpen();
    Settings settings =
        devices.isForced()
            ? options.settings().withDeviceBatchesFor(workload.textBytes())
            : options.settings().withBatchesFor(workload.textBytes());
    settings = sink.mayBeDense() ? settings.withBatchesForDenseOutput() : settings;
    try (SearchState state =
        new SearchState(tables, devices, workload, settings, terminators, offer)) {
      latest = shared == null ? new Run(state, System.nanoTime(), before) : null;
      run(state, source, sink);
    }
  }

  /** Lends the means to find the matches in a short text. The searcher must be reusable. */
  public ShortSearch shortSearch() {
    return requireNonNull(shared).forMatches().take();
  }

  /** The same for any kind of matches. */
  public ShortSearch shortSearch(MatchKind kind) {
    return kind == list.kind()
        ? shortSearch()
        : requireNonNull(shared).forMatches().forKind(kind).take();
  }

  /** Whether a string of up to {@link ShortSearch#MOST_CHARS} has a match. */
  public boolean containsMatch(String string) {
    return requireNonNull(shared).forMatches().containsMatch(string);
  }

  /**
   * Searches one batch on the caller's thread. The searcher must be reusable, and made for the
   * batch's terminators.
   */
  public void searchBatch(Batch batch, BatchSink sink) {
    Shared tables = requireNonNull(shared);
    sink.start(tables.state(), batch.hasRecords());
    batch.check(tables.forMatches().nextCheck(), sink.framing());
    tables.forBatches().run(batch, sink);
  }

  /** The plan for a source, in words. Without inputs, it is the plan for text of unknown size. */
  public String explain(Source source) {
    try (source) {
      source.inputs().requireFirst();
      boolean empty = source.inputs().isEmpty();
      String format = empty ? "" : source.describe(list.rules());
      Workload workload = empty ? Workload.UNKNOWN : source.workload(list.rules());
      CompiledPatterns tables = compile(workload, Use.ONE_SEARCH);
      // No device is opened, but the plan is the one that a forced device would get.
      DevicePool devices = options.staysOnCpu() ? DevicePool.none() : DevicePool.forced(List.of());
      try (SearchState state =
          new SearchState(tables, devices, workload, settings(), Terminators.NEWLINE, offer)) {
        return format
            + Explanation.of(state, workload, options.staysOnCpu() ? null : options.backend());
      }
    }
  }

  /** Fails now if {@link #save} could not write here, since building may take long. */
  public static void checkDestination(Path file) {
    DictionaryWriter.checkDestination(file);
  }

  /** Adds timed searches to the reports of a survey of devices, which it must get in order. */
  public static UnaryOperator<DeviceReport> deviceBench() {
    return new DeviceBench();
  }

  /** Stores the list and its tables as a dictionary, no more open than its {@code sources}. */
  public void save(Path file, Path... sources) {
    DictionaryWriter.write(file, tablesToStore(), list.metadata, options.settings(), sources);
  }

  /** Writes what {@link #save} would store. */
  public void write(OutputStream out) {
    DictionaryWriter.write(out, tablesToStore(), list.metadata, options.settings());
  }

  private CompiledPatterns tablesToStore() {
    return shared != null
        ? shared.state().compiled()
        : compile(list.metadata.workload(), Use.STORAGE);
  }

  /** Those of the latest search, on any thread; null until its tables are built. */
  public @Nullable Statistics statistics() {
    Run run = latest;
    if (run == null) {
      return null;
    }
    SearchState state = run.state();
    Statistics own =
        new Statistics(
            state.devices().backendInUse(),
            state.engine(),
            state.plan().reason(),
            list.count() + offer.patterns(),
            state.counters().survivingPatterns(list.count()) + offer.patterns(),
            state.counters().bytes(),
            state.counters().survivingBytes(),
            state.counters().rounds(),
            run.scanStart(),
            state.devices().traffic(),
            state.placement());
    Statistics before = run.before();
    return before == null ? own : own.after(before);
  }

  private void run(SearchState state, Source source, BatchSink sink) {
    if (Pipeline.run(state, source, sink, textCheck)) {
      source.finish(options.warnings());
    }
  }

  private CompiledPatterns compile(Workload workload, Use use) {
    if (list.check != null) {
      list.check.report(warnings);
    }
    return list.compile(workload, options, use);
  }
}
