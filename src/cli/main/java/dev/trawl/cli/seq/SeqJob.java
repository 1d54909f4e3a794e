package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Operands;
import dev.trawl.cli.files.Traversal;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.formats.Opener;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.seq.Flanks;
import dev.trawl.seq.PatternSequences;
import dev.trawl.seq.RecordSink;
import dev.trawl.seq.RecordSource;
import dev.trawl.seq.Records;
import dev.trawl.seq.Targets;
import java.util.ArrayList;
import java.util.List;

/** One search of FASTA or FASTQ files: its patterns, its inputs, and whether any of them failed. */
final class SeqJob {
  private final Arguments arguments;
  private final Console console;
  private final ResourceOptions resources;
  private final SeqPatterns patterns;
  private final List<Word> files;
  private boolean failed;

  SeqJob(Arguments arguments, Console console) {
    this.arguments = arguments;
    this.console = console;
    resources = new ResourceOptions(arguments, console);
    patterns = new SeqPatterns(arguments, console, resources);
    List<Word> operands = patterns.otherOperands();
    files = Mates.inputs(arguments, operands.isEmpty() ? List.of(Word.of("-")) : operands);
  }

  static List<Manual.Section> sections(Manual.Section... own) {
    List<Manual.Section> sections = new ArrayList<>(List.of(SeqPatterns.OPTIONS));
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

  SeqPatterns patterns() {
    return patterns;
  }

  /** The files to search, a file of second mates last; "-" if none was named. */
  List<Word> files() {
    return files;
  }

  /** Searches one file after another. {@code finish} runs before the statistics are printed. */
  void search(PatternSequences sequences, Flanks flanks, RecordSink<?> sink, Runnable finish) {
    search(Targets.of(sequences, patterns.query().with(flanks)), sink, finish);
  }

  void search(Targets given, RecordSink<?> sink, Runnable finish) {
    Opener opener = Decoding.opener(arguments, Decoding.ENCODING, settings().threads());
    Operands operands =
        new Operands(
            files,
            new Traversal(arguments, console, console::warn),
            console,
            (operand, stored) -> opener.decode(resources.progress().watch(stored)));
    operands.refuseOwnOutput();
    List<Input> inputs = new ArrayList<>();
    operands.forEach(inputs::add);
    long stored = operands.storedBytes();
    try (Records records = records(inputs)) {
      long bases = records.likelyBases(stored);
      Targets targets =
          resources.options().staysOnCpu() ? given.plannedFor(bases, settings()) : given;
      RecordSource source = new RecordSource(records, bases, targets, sink);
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

  boolean hasFailed() {
    return failed;
  }

  int status(boolean selected) {
    return failed ? Command.FAILED : selected ? Command.SELECTED : Command.NOTHING;
  }

  private Records records(List<Input> inputs) {
    return arguments.has(Mates.IN2)
        ? Records.paired(inputs.get(0), inputs.get(1), settings())
        : Records.of(inputs, arguments.has(Mates.INTERLEAVED), settings(), this::unreadable);
  }

  /** Reports an input that could not be opened. The search goes on with the next. */
  private void unreadable(TrawlException failure) {
    failed = true;
    console.error(String.valueOf(failure.getMessage()));
  }
}
