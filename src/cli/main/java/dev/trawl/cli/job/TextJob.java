package dev.trawl.cli.job;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.cli.files.Copies;
import dev.trawl.cli.files.Members;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.files.Operands;
import dev.trawl.cli.files.Shard;
import dev.trawl.cli.files.Traversal;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.Opener;
import dev.trawl.formats.fields.RecordQuery;
import dev.trawl.formats.lists.ExclusionOptions;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Stamps;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.input.TextSource;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.CountSink;
import dev.trawl.internal.sink.SelectSink;
import dev.trawl.internal.sink.Selection;
import dev.trawl.internal.sink.SelectionOutput;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One search of text files: its patterns, its inputs, and whether any of them failed. */
public final class TextJob implements AutoCloseable {
  public static final Option NO_MESSAGES =
      new Option("-s, --no-messages", "say nothing of unreadable inputs");
  public static final Option ARCHIVES =
      new Option("--archives", "search each member of a zip or tar file as ARCHIVE!MEMBER");

  private final Arguments arguments;
  private final Console console;
  private final ResourceOptions resources;
  private final PatternOptions patterns;
  private final Searcher searcher;
  private final Operands operands;
  private @Nullable Shard shard;
  private final boolean silent;
  private final boolean archives;
  private final @Nullable RecordQuery records;
  private final TextDecoder decoder;

  /** In a copy of lines, tells the inputs that must be read as records all the same. */
  private @Nullable Predicate<Operand> isWarc;

  private boolean skipsUndecoded;
  private boolean listsAbsences;
  private boolean sharesWholeFiles;
  private boolean metUndecoded;
  private @Nullable Throwable lastCause;
  private boolean failed;

  public TextJob(Arguments arguments, Console console) {
    this.arguments = arguments;
    this.console = console;
    silent = arguments.has(NO_MESSAGES);
    resources = new ResourceOptions(arguments, console);
    shard = Shard.of(arguments);
    records = RecordOptions.query(arguments, shard != null);
    Traversal traversal = new Traversal(arguments, console, silent ? message -> {} : console::warn);
    patterns = new PatternOptions(arguments, console, resources);
    searcher = new Searcher(patterns.list(), resources.options());
    archives = arguments.has(ARCHIVES);
    Arguments.Given decoding =
        arguments.last(
            ARCHIVES,
            RecordOptions.FIELD,
            RecordOptions.FORMAT,
            RecordOptions.RECORDS,
            RecordOptions.DELIMITER);
    if (decoding != null && patterns.inputOpener().isRaw()) {
      patterns.close();
      throw arguments.misuse(
          "--raw decodes nothing, so it cannot go with " + decoding.option().name());
    }
    decoder = new TextDecoder(opener(), resources.progress(), console::warn);
    operands = new Operands(patterns.otherOperands(), traversal, console, decoder);
  }

  /** A command's own sections of options, among those that every search of text has. */
  public static List<Manual.Section> sections(Manual.Section... own) {
    List<Option> inputs = new ArrayList<>(Traversal.OPTIONS);
    inputs.addAll(RecordOptions.OPTIONS);
    inputs.addAll(List.of(Decoding.ENCODING, ARCHIVES, NO_MESSAGES, Shard.OPTION));
    List<Manual.Section> sections = new ArrayList<>(List.of(ListOptions.OPTIONS));
    sections.addAll(List.of(own));
    sections.addAll(List.of(new Manual.Section("Inputs", inputs), ResourceOptions.OPTIONS));
    return sections;
  }

  public PatternList list() {
    return patterns.list();
  }

  public Operands operands() {
    return operands;
  }

  /** What decodes the inputs. */
  public Opener opener() {
    return records == null ? patterns.inputOpener() : patterns.inputOpener().forRecords();
  }

  /** Plans a copy, of which the search then takes just the inputs, each of them whole. */
  public Copies planCopies(Copies.Request request) {
    Stamps stamps = new Stamps(list(), arguments, OutputDir.neutral(NO_MESSAGES));
    Copies copies =
        new Copies(operands, false, opener(), request, lists(), stamps, shard, settings().memory());
    operands.keepOnly(copies.inputs());
    isWarc = records == null ? copies::isWarc : null;
    shard = null;
    return copies;
  }

  /** Has {@code --shard} give each file whole to one shard. */
  public void shareWholeFiles() {
    sharesWholeFiles = true;
  }

  /** Whether there may be more than one input, so that results need a name. */
  public boolean hasSeveralInputs() {
    return archives || operands.areSeveral();
  }

  /**
   * Says nothing of formats that are only recognised, for a user who asked to skip binary files.
   */
  public void skipUndecoded() {
    skipsUndecoded = true;
  }

  /** Has an input fail before any of its data is searched that is only recognised. */
  public void refuseUndecoded() {
    decoder.refuseUndecoded();
  }

  /** Makes any undecoded input a failure, since the output says what was not found. */
  public void listAbsences() {
    listsAbsences = true;
  }

  public Settings settings() {
    return resources.settings();
  }

  /** A sink that gives {@code output} the records that the selection takes from the inputs. */
  public SelectSink selecting(
      Selection selection, Selection.LineOptions lines, SelectionOutput output) {
    if (records != null && lines.nulData()) {
      throw new TrawlException(
          "records end with a newline, so -z cannot go with --field or --format");
    }
    return list().lineSink(selection, lines, output);
  }

  public void search(BatchSink sink) {
    search(sink, () -> {});
  }

  /** Runs the search and then {@code report}, whose output thus comes before the statistics. */
  public void search(BatchSink sink, Runnable report) {
    decoder.endLinesAt(sink.framing().terminators().usual());
    Iterator<Operand> chosen = shard == null ? operands.iterator() : shareOf(shard, sink);
    resources.progress().expect(operands, shard);
    try (OutputFiles files = arguments.has(ResourceOptions.SUMMARY) ? outputFiles() : null) {
      SummaryFile summary = files == null ? null : new SummaryFile(sink, files, "bytes");
      resources.watch(
          searcher,
          share(operands.storedBytes()),
          () -> {
            searchAll(chosen, sink);
            report.run();
            reportUndecoded();
          });
      if (files != null && summary != null) {
        summary.write(console.out());
        files.commit();
      }
    }
  }

  /** Opens no input, but still checks the backend and prints the statistics. */
  public void skip() {
    CountSink unused = CountSink.ofTotal(MatchKind.OVERLAPPING, this::failed);
    resources.watch(
        searcher,
        -1,
        () -> searcher.search(new TextSource(new Inputs(Collections.emptyIterator(), 0)), unused));
  }

  /** The plan in words, for the inputs if any were named. */
  public String explain() {
    boolean named = !patterns.otherOperands().isEmpty();
    return searcher.explain(
        source(named ? unpacked(operands.iterator()) : Collections.emptyIterator(), records));
  }

  /** Reports an input that could not be read. The search goes on with the next. */
  public void failed(TrawlException failure) {
    failed = true;
    // One fault in an archive fails the member being read and each archive around it.
    boolean repeated = archives && lastCause != null && lastCause.equals(failure.getCause());
    lastCause = failure.getCause();
    if (!silent && !repeated) {
      console.out().flush();
      console.error(String.valueOf(failure.getMessage()));
    }
  }

  public int status(boolean selected) {
    boolean unanswered = failed || (metUndecoded && !selected);
    return unanswered ? Command.FAILED : selected ? Command.SELECTED : Command.NOTHING;
  }

  @Override
  public void close() {
    patterns.close();
  }

  /** The files that are read besides the inputs. */
  private List<Word> lists() {
    return arguments.values(
        ListOptions.FILE, ListOptions.DICTIONARY, ExclusionOptions.EXCEPT, Traversal.EXCLUDE_FROM);
  }

  private OutputFiles outputFiles() {
    return new OutputFiles(arguments, patterns.otherOperands(), lists(), settings().threads());
  }

  /** Lines and records need tables of their own, so a copy that has both takes two searches. */
  private void searchAll(Iterator<Operand> files, BatchSink sink) {
    if (isWarc == null) {
      searcher.search(source(unpacked(files), records), sink);
      return;
    }
    RecordQuery warc = RecordQuery.forCopyOfWarc();
    InputsOfOneKind first = new InputsOfOneKind(files, isWarc);
    searcher.search(source(first, first.kind() ? warc : null), sink);
    if (!first.others().isEmpty()) {
      searcher.continueSearch(source(first.others().iterator(), first.kind() ? null : warc), sink);
    }
  }

  private Source source(Iterator<Operand> files, @Nullable RecordQuery query) {
    Inputs inputs = new Inputs(files, share(operands.likelySize()));
    return query == null ? new TextSource(inputs) : query.source(inputs);
  }

  private Iterator<Operand> shareOf(Shard own, BatchSink sink) {
    if (records != null || sharesWholeFiles) {
      // A range of a file cannot know the header, the numbers, or whether it starts inside quotes.
      return own.wholeFiles(operands).iterator();
    }
    if (!sink.withinLines() && sink.kind() != MatchKind.OVERLAPPING) {
      throw Shard.refusal("a leftmost --match");
    }
    // A summary counts lines, even for a sink that reads blocks.
    boolean wholeLines = arguments.has(ResourceOptions.SUMMARY) && !sink.framing().byLines();
    return own.of(operands, sink.framing().findsNul(), wholeLines);
  }

  private Iterator<Operand> unpacked(Iterator<Operand> files) {
    return archives
        ? new Members(
            files,
            (file, stored) -> decoder.unpack(file, stored).skippingMacMetadata(records != null))
        : files;
  }

  /** An undecoded file in a folder fails the run only if the answer would be "no match". */
  private void reportUndecoded() {
    if (skipsUndecoded) {
      return;
    }
    for (TextDecoder.Notice notice : decoder.notices()) {
      metUndecoded = true;
      failed = failed || listsAbsences || operands.names(notice.file());
      if (!silent) {
        console.out().flush();
        console.error(notice.message());
      }
    }
  }

  private long share(long bytes) {
    return shard == null || bytes < 0 ? bytes : bytes / shard.count();
  }
}
