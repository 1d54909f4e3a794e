package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Copies;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.files.Operands;
import dev.trawl.cli.files.Shard;
import dev.trawl.cli.files.Traversal;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.OutputDir;
import dev.trawl.cli.job.OutputFiles;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.cli.job.SummaryFile;
import dev.trawl.formats.Opener;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.OutputFile;
import dev.trawl.formats.output.Stamps;
import dev.trawl.internal.backend.DevicePool;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Source;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.seq.IdList;
import dev.trawl.seq.Records;
import dev.trawl.seq.Region;
import dev.trawl.seq.SequenceSource;
import dev.trawl.seq.Targets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One search of sequence files: its patterns, its inputs, and whether any of them failed. */
final class SeqJob implements AutoCloseable {
  static final Option OUT =
      new Option(
          "-o, --out=FILE", "write to FILE, compressed if it ends in .gz, .zst, .xz or .bz2");
  static final Option SEQ_TYPE =
      new Option("--seq-type=TYPE", "the records are dna, rna or protein (default: auto)");

  private enum SeqType {
    AUTO,
    DNA,
    RNA,
    PROTEIN
  }

  private final Arguments arguments;
  private final Console console;
  private final ResourceOptions resources;
  private final SeqPatterns patterns;
  private final List<Word> files;
  private final @Nullable Shard shard;

  /** The inputs that this process searches, and the words that name them. */
  private final List<Operand> inputs = new ArrayList<>();

  private final List<Word> ownFiles = new ArrayList<>();
  private final long storedBytes;
  private final @Nullable Copies copies;
  private final @Nullable Region region;
  private final SeqType type;
  private final OutputFiles outputs;
  private @Nullable Output rows;
  private final DevicePool devices;
  private boolean warnsOfMates;
  private Records.@Nullable FormatCheck formats;
  private boolean failed;

  SeqJob(Arguments arguments, Console console) {
    this.arguments = arguments;
    this.console = console;
    resources = new ResourceOptions(arguments, console);
    patterns = new SeqPatterns(arguments, console, resources);
    List<Word> words = patterns.otherOperands();
    files = Mates.inputs(arguments, words.isEmpty() ? List.of(Word.of("-")) : words);
    Mates.warnOfOneFileTwice(arguments, files, console);
    shard = Shard.of(arguments);
    region = SiteOptions.region(arguments);
    type = arguments.choice(SEQ_TYPE, SeqType.values(), SeqType.AUTO);
    outputs = new OutputFiles(arguments, files, patterns.files(), settings().threads());
    Opener opener =
        Decoding.opener(arguments, Decoding.ENCODING, settings().threads())
            .within(settings().blockBytes())
            .passingBam();
    Operands operands =
        new Operands(
            files,
            new Traversal(arguments, console, console::warn),
            console,
            (operand, stored) ->
                console.decode(operand.name(), resources.progress().watch(stored), opener));
    operands.refuseOwnOutput();
    Copies.Request request = OutputDir.request(arguments);
    copies = request == null ? null : planCopies(operands, opener, request);
    if (copies == null) {
      chooseInputs(operands);
    } else {
      for (Operand input : copies.inputs()) {
        inputs.addAll(copies.sampleOf(input));
      }
    }
    if (shard != null || copies != null) {
      operands.keepOnly(inputs);
    }
    storedBytes = operands.storedBytes();
    // A forced device opens while the index is built.
    devices = resources.options().beginOpening();
  }

  static List<Manual.Section> sections(Manual.Section... own) {
    List<Manual.Section> sections = new ArrayList<>(List.of(SeqPatterns.OPTIONS));
    sections.add(new Manual.Section("Where a match may lie", SiteOptions.ALL));
    sections.addAll(List.of(own));
    sections.add(
        new Manual.Section(
            "Files",
            List.of(SEQ_TYPE, Decoding.ENCODING, Decoding.PATTERN_ENCODING, Decoding.RAW)));
    sections.add(new Manual.Section("Shards, which take whole files", List.of(Shard.OPTION)));
    sections.add(ResourceOptions.OPTIONS);
    return sections;
  }

  Settings settings() {
    return resources.settings();
  }

  SeqPatterns patterns() {
    return patterns;
  }

  /** They are committed after a search in which no input has failed. */
  OutputFiles outputs() {
    return outputs;
  }

  /** Opens the output of a command that prints rows. */
  Output openRows() {
    OutputFile file = outputs.open(OUT);
    rows = file == null ? console.out() : file.output();
    return rows;
  }

  /** The plan of {@code --output-dir}, or null. */
  @Nullable Copies copies() {
    return copies;
  }

  /** Whether this process searches every input. */
  boolean searchesAll() {
    return shard == null && !failed && (copies == null || !copies.skippedAny());
  }

  /** The files that this process searches, without those of second mates. */
  List<Word> ownFiles() {
    return arguments.has(Mates.IN2) ? ownFiles.subList(0, ownFiles.size() / 2) : ownFiles;
  }

  /** Whether this process's output comes first when those of all shards are joined. */
  boolean startsOutput() {
    return shard == null || shard.number() == 1;
  }

  /** For a command whose result depends on whether the records are pairs. */
  void warnOfMates() {
    warnsOfMates = true;
  }

  void checkFormatsWith(Records.FormatCheck check) {
    formats = check;
  }

  /** Searches one file after another. {@code finish} runs before the statistics are printed. */
  void search(Targets targets, BatchSink sink, BooleanSupplier matchedAny, Runnable finish) {
    try (Records records = records()) {
      long bases = records.likelyBases(storedBytes);

      run(
          targets.searcher(bases, resources.options()),
          new SequenceSource(records, bases, targets),
          sink,
          () -> {
            finish.run();
            patterns.warnOfText(records.survey(), matchedAny.getAsBoolean());
          });
    }
  }

  void search(IdList ids, BatchSink sink, Runnable finish) {
    try (Records records = records()) {
      Source source = new SequenceSource(records, records.likelyBases(storedBytes), ids);
      run(ids.searcher(resources.options()), source, sink, finish);
    }
  }

  boolean hasFailed() {
    return failed;
  }

  int status(boolean selected) {
    return failed ? Command.FAILED : selected ? Command.SELECTED : Command.NOTHING;
  }

  @Override
  public void close() {
    outputs.close();
    devices.close();
  }

  private Copies planCopies(Operands operands, Opener opener, Copies.Request request) {
    Stamps stamps = new Stamps(patterns.state(), arguments, OutputDir.neutral(Mates.IN2));
    return new Copies(
        operands,
        arguments.has(Mates.IN2),
        opener,
        request,
        patterns.files(),
        stamps,
        shard,
        settings().memory());
  }

  /** Folders are not walked, so there is one operand for each word. */
  private void chooseInputs(Operands operands) {
    List<Operand> all = new ArrayList<>();
    operands.forEach(all::add);
    List<Operand> firsts = arguments.has(Mates.IN2) ? all.subList(0, all.size() / 2) : all;
    Set<Operand> own = new HashSet<>(shard == null ? firsts : shard.wholeFiles(firsts));
    for (int i = 0; i < all.size(); i++) {
      // Second mates go to the shard that has the first.
      if (own.contains(firsts.get(i % firsts.size()))) {
        inputs.add(all.get(i));
        ownFiles.add(files.get(i));
      }
    }
  }

  private void run(Searcher searcher, Source source, BatchSink sink, Runnable finish) {
    SummaryFile summary =
        arguments.has(ResourceOptions.SUMMARY) ? new SummaryFile(sink, outputs, "bases") : null;
    resources.watch(
        searcher,
        storedBytes,
        () -> {
          try (source) {
            searcher.search(source, sink, devices);
          }
          finish.run();
          commit(summary);
        });
  }

  /** The copies of the other samples stand if one fails, and the summary says which. */
  private void commit(@Nullable SummaryFile summary) {
    if (failed && copies == null) {
      return;
    }
    if (rows != null) {
      rows.flush();
    }
    if (summary != null) {
      summary.write(console.out());
    }
    outputs.commit();
  }

  private Records openRecords() {
    if (copies != null) {
      List<List<Operand>> samples = copies.inputs().stream().map(copies::sampleOf).toList();
      return Records.ofSamples(samples, arguments.has(Mates.IN2, Mates.INTERLEAVED), settings());
    }
    int pairs = arguments.has(Mates.IN2) ? inputs.size() / 2 : 0;
    if (pairs > 1) {
      List<List<Operand>> samples = new ArrayList<>();
      for (int i = 0; i < pairs; i++) {
        samples.add(List.of(inputs.get(i), inputs.get(pairs + i)));
      }
      return Records.ofSamples(samples, true, settings());
    }
    return pairs == 1
        ? Records.paired(inputs.get(0), inputs.get(1), settings())
        : Records.of(inputs, arguments.has(Mates.INTERLEAVED), settings(), this::failed);
  }

  private Records records() {
    Records records = openRecords();
    if (region != null) {
      records.searchOnly(region);
    }
    if (type != SeqType.AUTO) {
      records.setProtein(type == SeqType.PROTEIN);
    }
    if (arguments.has(Mates.NO_CHECK)) {
      records.skipPairCheck();
    }
    if (warnsOfMates) {
      records.judgePairs();
    }
    if (!arguments.has(Decoding.RAW)) {
      records.warnWith(console::warn);
      if (warnsOfMates) {
        records.warnOfMates(console::warn);
      }
    }
    if (formats != null) {
      records.checkFormatsWith(formats);
    }
    return records;
  }

  /** Reports an input that could not be read. The search goes on with the next. */
  void failed(TrawlException failure) {
    failed = true;
    console.error(String.valueOf(failure.getMessage()));
  }
}
