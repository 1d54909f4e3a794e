package dev.trawl.cli.seq;

import dev.trawl.cli.files.Operands;
import dev.trawl.cli.files.Traversal;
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
import dev.trawl.seq.Flanks;
import dev.trawl.seq.PatternParser;
import dev.trawl.seq.PatternSequences;
import dev.trawl.seq.PatternSequencesBuilder;
import dev.trawl.seq.Query;
import dev.trawl.seq.Targets;
import dev.trawl.seq.TargetsBuilder;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.SequenceStore;
import java.util.ArrayList;
import java.util.List;

/** The patterns that a {@code seq} command line names, and what counts as a match of them. */
final class SeqPatterns {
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

  static final Manual.Section OPTIONS =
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
              IGNORE_CASE));

  private final Arguments arguments;
  private final Console console;
  private final ResourceOptions resources;
  private final Query query;
  private final List<Arguments.Given> sources;
  private final List<Word> otherOperands;

  /** With no -e, -f or --dict, the first operand is the pattern. */
  SeqPatterns(Arguments arguments, Console console, ResourceOptions resources) {
    this.arguments = arguments;
    this.console = console;
    this.resources = resources;
    query = query(arguments);
    sources = new ArrayList<>(arguments.all(PATTERN, FILE));
    otherOperands = new ArrayList<>(arguments.operands());
    if (!arguments.has(PATTERN, FILE, PatternOptions.DICTIONARY)) {
      if (otherOperands.isEmpty()) {
        throw arguments.misuse("no patterns: give -e SEQUENCE or -f FILE");
      }
      sources.add(new Arguments.Given(PATTERN, otherOperands.remove(0)));
    }
  }

  /** The value of an option that gives IUPAC codes; empty if it is absent. */
  static String codes(Arguments arguments, Option option) {
    Arguments.Given given = arguments.last(option);
    String codes = given == null ? "" : given.value().text();
    if (given != null && (codes.isEmpty() || !Flanks.isValid(codes))) {
      throw arguments.invalid(given, "bases or IUPAC codes");
    }
    return codes;
  }

  Query query() {
    return query;
  }

  /** The operands that are not the pattern. */
  List<Word> otherOperands() {
    return otherOperands;
  }

  List<Word> files() {
    return arguments.all(FILE, PatternOptions.DICTIONARY).stream()
        .map(Arguments.Given::value)
        .toList();
  }

  /** Reads the patterns, with their names. */
  PatternSequences sequences() {
    PatternSequencesBuilder builder = new PatternSequencesBuilder(true, resources.settings());
    read(builder);
    return builder.build();
  }

  /** Reads the patterns for a search that only selects records. */
  Targets targets() {
    Settings settings = resources.settings();
    IndexResources forIndex = IndexResources.of(settings, arguments.has(ResourceOptions.MEMORY));
    TargetsBuilder builder =
        new TargetsBuilder(query, settings, forIndex, resources.options().staysOnCpu());
    read(builder);
    return builder.build();
  }

  private void read(SequenceStore store) {
    Settings settings = resources.settings();
    PatternParser parser = new PatternParser(query, store);
    Opener opener = Decoding.opener(arguments, Decoding.PATTERN_ENCODING, settings.threads());
    if (arguments.has(PatternOptions.DICTIONARY)) {
      parser.add(StoredList.asLines(arguments, settings, PATTERN, FILE, Decoding.PATTERN_ENCODING));
    }
    for (Arguments.Given source : sources) {
      if (source.is(PATTERN)) {
        parser.add(source.value().bytes());
      } else {
        Traversal traversal = new Traversal(arguments, console, console::warn);
        new Operands(
                List.of(source.value()),
                traversal,
                console,
                (operand, stored) -> opener.decode(stored))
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
