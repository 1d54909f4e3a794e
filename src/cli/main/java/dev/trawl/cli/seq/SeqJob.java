package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Operands;
import dev.trawl.cli.files.Traversal;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.PatternOptions;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.cli.job.StoredList;
import dev.trawl.formats.Opener;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.seq.PatternParser;
import dev.trawl.seq.PatternSequences;
import dev.trawl.seq.PatternSequencesBuilder;
import dev.trawl.seq.Query;
import dev.trawl.seq.RecordSink;
import dev.trawl.seq.RecordSource;
import dev.trawl.seq.Records;
import dev.trawl.seq.Targets;
import dev.trawl.seq.TargetsBuilder;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.SequenceStore;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** What the three commands share: the query, the patterns and the inputs. */
final class SeqJob {
  private static final Option PATTERN = new Option("-e, --pattern=SEQUENCE", "search for SEQUENCE");
  private static final Option FILE =
      new Option("-f, --file=FILE", "search for each line or FASTA or FASTQ record of FILE");
  private static final Option K =
      new Option("-k, --kmer=K", "search for every K-mer of the patterns");
  private static final Option DEGENERATE =
      new Option("-d, --degenerate", "read the patterns' IUPAC codes");
  private static final Option MISMATCHES =
      new Option("-m, --max-mismatch=N", "allow N substitutions");
  private static final Option FORWARD =
      new Option("-P, --only-positive-strand", "search the forward strand only");
  private static final Option CIRCULAR =
      new Option("--circular", "let matches run round a record's end");

  /** Case never matters here, but seqkit's users are used to saying so. */
  private static final Option IGNORE_CASE = new Option("-i, --ignore-case", "");

  private final Arguments arguments;
  private final Console console;
  private final ResourceOptions resources;
  private final Query query;
  private final List<Arguments.Given> sources;
  private final List<Word> files;
  private boolean failed;

  /** With no -e, -f or --dict, the first operand is the pattern. */
  SeqJob(Arguments arguments, Console console) {
    this.arguments = arguments;
    this.console = console;
    resources = new ResourceOptions(arguments, console);
    query = query(arguments);
    sources = new ArrayList<>(arguments.all(PATTERN, FILE));
    files = new ArrayList<>(arguments.operands());
    boolean named = arguments.has(PATTERN, FILE, PatternOptions.DICTIONARY);
    if (!named && files.isEmpty()) {
      throw arguments.misuse("no patterns: give -e SEQUENCE or -f FILE");
    }
    if (!named) {
      sources.add(new Arguments.Given(PATTERN, files.remove(0)));
    }
    if (files.isEmpty()) {
      files.add(Word.of("-"));
    }
  }

  static List<Manual.Section> sections(Manual.Section... own) {
    List<Manual.Section> sections = new ArrayList<>();
    sections.add(
        new Manual.Section(
            "Patterns",
            List.of(
                PATTERN,
                FILE,
                PatternOptions.DICTIONARY,
                K,
                DEGENERATE,
                MISMATCHES,
                FORWARD,
                CIRCULAR,
                IGNORE_CASE)));
    sections.addAll(List.of(own));
    sections.add(
        new Manual.Section(
            "Files", List.of(Decoding.ENCODING, Decoding.PATTERN_ENCODING, Decoding.RAW)));
    sections.add(ResourceOptions.OPTIONS);
    return sections;
  }

  Settings settings() {
    return resources.settings();
  }

  /** The files to search; "-" if none was named. */
  List<Word> files() {
    return files;
  }

  List<Word> patternFiles() {
    return arguments.all(FILE, PatternOptions.DICTIONARY).stream()
        .map(Arguments.Given::value)
        .toList();
  }

  /** Reads the patterns, with their names. */
  PatternSequences sequences() {
    PatternSequencesBuilder builder = new PatternSequencesBuilder(true, settings());
    readPatterns(builder);
    return builder.build();
  }

  /** Reads the patterns for a search that only selects records. */
  Targets targets() {
    TargetsBuilder builder =
        new TargetsBuilder(query, settings(), indexResources(), resources.options().staysOnCpu());
    readPatterns(builder);
    return builder.build();
  }

  private IndexResources indexResources() {
    return IndexResources.of(settings(), arguments.has(ResourceOptions.MEMORY));
  }

  private void readPatterns(SequenceStore store) {
    PatternParser parser = new PatternParser(query, store);
    Opener opener = Decoding.opener(arguments, Decoding.PATTERN_ENCODING, settings().threads());
    if (arguments.has(PatternOptions.DICTIONARY)) {
      parser.add(
          StoredList.asLines(arguments, settings(), PATTERN, FILE, Decoding.PATTERN_ENCODING));
    }
    for (Arguments.Given source : sources) {
      if (source.is(PATTERN)) {
        parser.add(source.value().bytes());
      } else {
        operands(List.of(source.value()), (operand, stored) -> opener.decode(stored))
            .forEach(parser::add);
      }
    }
    if (parser.shorterThanK() > 0) {
      console.warn(
          parser.shorterThanK()
              + " of "
              + parser.patterns()
              + " patterns are shorter than -k "
              + query.k()
              + " and cannot match");
    }
  }

  /** Searches one file after another. {@code finish} runs before the statistics are printed. */
  void search(PatternSequences sequences, RecordSink<?> sink, Runnable finish) {
    search(
        Targets.of(sequences, query),
        files,
        inputs -> Records.of(inputs, false, settings(), this::unreadable),
        sink,
        finish);
  }

  void search(
      Targets targets,
      List<Word> words,
      Function<List<Input>, Records> order,
      RecordSink<?> sink,
      Runnable finish) {
    Opener opener = Decoding.opener(arguments, Decoding.ENCODING, settings().threads());
    Operands operands =
        operands(words, (operand, stored) -> opener.decode(resources.progress().watch(stored)));
    operands.refuseOwnOutput();
    List<Input> inputs = new ArrayList<>();
    operands.forEach(inputs::add);
    long stored = operands.storedBytes();
    try (Records records = order.apply(inputs)) {

      RecordSource source = new RecordSource(records, records.likelyBases(stored), targets, sink);
      Searcher searcher =
          new Searcher(PatternList.of(targets.seeds(), settings().threads()), resources.options());
      resources.watch(
          searcher,
          stored,
          targets::describe,
          () -> {
            searcher.search(source, sink);
            source.rethrowFailure();
            finish.run();
          });
    }
  }

  /** Reports an input that could not be opened. The search goes on with the next. */
  void unreadable(TrawlException failure) {
    failed = true;
    console.error(String.valueOf(failure.getMessage()));
  }

  boolean hasFailed() {
    return failed;
  }

  int status(boolean selected) {
    return failed ? Command.FAILED : selected ? Command.SELECTED : Command.NOTHING;
  }

  private Operands operands(List<Word> words, Operands.Decoder decoder) {
    return new Operands(words, new Traversal(arguments, console, console::warn), console, decoder);
  }

  private static Query query(Arguments arguments) {
    long k = arguments.number(K, 1, 0);
    long substitutions = arguments.number(MISMATCHES, 0, 0);
    if (k > Query.MAX_K) {
      throw arguments.misuse("-k can be at most " + Query.MAX_K);
    }
    if (k > 0 && substitutions >= k) {
      throw arguments.misuse("-m must be less than -k, or every K-mer would match everywhere");
    }
    return new Query(
        (int) k,
        arguments.has(DEGENERATE),
        (int) Math.min(Integer.MAX_VALUE, substitutions),
        !arguments.has(FORWARD),
        arguments.has(CIRCULAR));
  }
}
