package dev.trawl.cli.seq;

import dev.trawl.Engine;
import dev.trawl.cli.files.Operands;
import dev.trawl.cli.files.Traversal;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.cli.job.StoredList;
import dev.trawl.formats.Opener;
import dev.trawl.formats.lists.ListFormat;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Stamps;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.store.Magic;
import dev.trawl.seq.Flanks;
import dev.trawl.seq.LeftOut;
import dev.trawl.seq.PatternCheck;
import dev.trawl.seq.PatternParser;
import dev.trawl.seq.Query;
import dev.trawl.seq.RecordSurvey;
import dev.trawl.seq.Targets;
import dev.trawl.seq.TargetsBuilder;
import dev.trawl.seq.index.IndexFile;
import dev.trawl.seq.index.IndexResources;
import dev.trawl.seq.index.KmerIndex;
import dev.trawl.seq.index.SequenceStore;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The patterns that a {@code seq} command line names, and what counts as a match of them. */
final class SeqPatterns {
  static final Option PATTERN = Option.repeatable("-e, --pattern=SEQUENCE", "search for SEQUENCE");
  static final Option FILE =
      Option.repeatable("-f, --file=FILE", "search for each line or FASTA or FASTQ record of FILE");

  /** The options that give patterns. */
  static final List<Option> SOURCES =
      List.of(
          PATTERN,
          FILE,
          ListOptions.DICTIONARY,
          ListFormat.FORMAT,
          ListFormat.PATTERN_FIELD,
          ListFormat.LABEL_FIELD,
          ListFormat.RECORDS,
          ListFormat.DELIMITER,
          ListFormat.ESCAPE,
          ListFormat.HEADER,
          ListFormat.NO_HEADER,
          RecordOptions.HEADER,
          RecordOptions.NO_HEADER);

  static final Manual.Section OPTIONS = new Manual.Section("Patterns", allOptions());

  private final Arguments arguments;
  private final Console console;
  private final ResourceOptions resources;
  private final @Nullable Word dictionary;

  /** The dictionary, if it is an index of K-mers. */
  private final @Nullable IndexFile stored;

  private final Query query;
  private final PatternCheck check;
  private final @Nullable ListFormat format;
  private final List<Arguments.Given> sources;
  private final List<Word> otherOperands;

  /** With no -e, -f or --dict, the first operand is the pattern. */
  SeqPatterns(Arguments arguments, Console console, ResourceOptions resources) {
    this.arguments = arguments;
    this.console = console;
    this.resources = resources;
    dictionary =
        arguments.has(ListOptions.DICTIONARY)
            ? ListOptions.nameIn(arguments, PATTERN, FILE, Decoding.PATTERN_ENCODING)
            : null;
    stored = dictionary == null ? null : openIndex(dictionary, resources.settings().threads());
    if (stored != null && arguments.all(ListOptions.DICTIONARY).size() > 1) {
      throw arguments.misuse(
          "an index of K-mers cannot go with another --dict; compile their references together");
    }
    query = QueryOptions.query(arguments, stored);
    check = new PatternCheck(query);
    format = ListFormat.of(arguments);
    sources = new ArrayList<>(arguments.all(PATTERN, FILE));
    otherOperands = new ArrayList<>(arguments.operands());
    if (!arguments.has(PATTERN, FILE, ListOptions.DICTIONARY)) {
      if (otherOperands.isEmpty()) {
        throw arguments.misuse("no patterns: give -e SEQUENCE or -f FILE");
      }
      sources.add(new Arguments.Given(PATTERN, otherOperands.remove(0)));
    }
    for (Arguments.Given source : sources) {
      if (source.is(PATTERN) && looksLikeAFile(source.value().text(), !arguments.has(PATTERN))) {
        throw arguments.misuse(
            "'"
                + source.value().text()
                + "' looks like a file and not a sequence; to search for its sequences, put "
                + (source.value().text().endsWith(".trawl") ? "--dict" : "-f")
                + " before it");
      }
    }
    if (format != null && !arguments.has(FILE, ListOptions.DICTIONARY)) {
      throw arguments.misuse("the options for a list's format need its file, given with -f");
    }
  }

  Query query() {
    return query;
  }

  /** The headings of the parts of a pattern's name. */
  List<String> nameColumns() {
    List<String> fields = format == null ? List.of() : format.labelFields();
    return fields.size() > 1 ? fields : List.of("name");
  }

  /** The operands that are not the pattern. */
  List<Word> otherOperands() {
    return otherOperands;
  }

  List<Word> files() {
    return arguments.values(FILE, ListOptions.DICTIONARY, QueryOptions.EXCEPT);
  }

  /** What changes whenever the patterns may have. What a pipe gives is new each time. */
  String state() {
    StringBuilder state = new StringBuilder();
    for (Arguments.Given source : sources) {
      state.append(source.is(PATTERN) ? source.value().text() : "").append('\0');
    }
    for (Word file : files()) {
      try {
        boolean regular = !file.isDash() && Files.isRegularFile(file.path());
        state.append(regular ? Stamps.stateOf(file.path()) : UUID.randomUUID());
      } catch (IOException e) {
        throw Failures.of(file.text(), e);
      }
    }
    return state.toString();
  }

  /** Reads the patterns for a search that tells them apart, by their names. */
  Targets namedTargets() {
    return targets(true);
  }

  /** Reads the patterns for a search that only selects records. */
  Targets targets() {
    return targets(false);
  }

  private Targets targets(boolean named) {
    LeftOut leftOut = leftOut();
    TargetsBuilder builder =
        new TargetsBuilder(query, named, resources.settings(), indexResources());
    if (stored != null && builder.mayIndex()) {
      return builder.build(indexOf(stored), leftOut);
    }
    read(builder);
    return builder.build(leftOut);
  }

  private KmerIndex indexOf(IndexFile file) {
    KmerIndex index = file.index(indexResources(), console::warn);
    if (index.kmers() == 0) {
      console.warn(file.name() + ": the index has no K-mer of A, C, G and T");
    }
    return index;
  }

  /** Reads what says which K-mers do not count. */
  LeftOut leftOut() {
    LeftOut leftOut = leftOutBy(stored, console::warn);
    leftOut.addEntropyUnder(arguments.share(QueryOptions.MIN_ENTROPY, 0));
    for (Word file : arguments.values(QueryOptions.EXCEPT)) {
      leftOut.addMatchesOf(exceptions(file));
    }
    return leftOut;
  }

  private LeftOut leftOutBy(@Nullable IndexFile index, Consumer<String> warnings) {
    LeftOut leftOut = new LeftOut(query.k(), resources.settings(), warnings);
    if (index != null) {
      leftOut.addStored(index.leftOut());
    }
    return leftOut;
  }

  /** The K-mers of a list, a dictionary or a stored index, on both strands. */
  private Targets exceptions(Word name) {
    Settings settings = resources.settings().withEngine(Engine.AUTO);
    IndexFile index = name.isDash() ? null : openIndex(name, settings.threads());
    boolean skips = query.skipsAmbiguous() || (index != null && index.skipsAmbiguous());
    Query kmers = new Query(query.k(), skips, false, 0, 0, true, false, Flanks.NONE);
    TargetsBuilder builder = new TargetsBuilder(kmers, false, settings, indexResources());
    Consumer<String> warnings = warning -> console.warn(name.text() + ": " + warning);
    if (index != null) {
      QueryOptions.requireK(index, query.k(), "give --except its sequences");
      return builder.build(indexOf(index), leftOutBy(index, warnings));
    }
    PatternCheck itsCheck = new PatternCheck(kmers);
    PatternParser parser = new PatternParser(kmers, builder, itsCheck);
    if (isDictionary(name)) {
      parser.add(name.text(), StoredList.openOtherList(name, settings));
    } else {
      forEachFile(name, parser::add);
    }
    itsCheck.warnOfImpossible(warnings);
    return builder.build(leftOutBy(null, warnings));
  }

  private static boolean isDictionary(Word name) {
    try {
      if (name.isDash() || !Files.isRegularFile(name.path())) {
        return false;
      }
      try (InputStream file = Files.newInputStream(name.path())) {
        return Magic.of(file.readNBytes(Magic.BYTES)) == Magic.DICTIONARY;
      }
    } catch (IOException e) {
      throw Failures.of(name.text(), e);
    }
  }

  IndexResources indexResources() {
    return IndexResources.of(resources.settings(), arguments.has(ResourceOptions.MEMORY));
  }

  void read(SequenceStore store) {
    Settings settings = resources.settings();
    PatternParser parser = new PatternParser(query, store, check);

    if (stored != null) {
      parser.add(stored);
    } else if (dictionary != null) {
      parser.add(dictionary.text(), StoredList.openList(dictionary, arguments, settings));
    }
    List<String> emptyFiles = new ArrayList<>();
    forEachSource(
        parser::add,
        file -> {
          int before = check.patterns();
          add(file, parser);
          if (check.patterns() == before) {
            emptyFiles.add(file.name());
          }
        });
    // A list with no pattern at all has a warning of its own.
    if (check.patterns() > 0) {
      emptyFiles.forEach(name -> console.warn(PatternList.emptyFileWarning(name)));
    }
    check.warnOfImpossible(console::warn);
    if (!arguments.has(Decoding.RAW)) {
      check.warnOfCodes(console::warn);
      check.warnOfGaps(console::warn);
    }
  }

  /** Visits the arguments that are patterns and the files of patterns, in the order given. */
  void forEachSource(Consumer<byte[]> onArgument, Consumer<Input> onFile) {
    for (Arguments.Given source : sources) {
      if (source.is(PATTERN)) {
        onArgument.accept(source.value().bytes());
      } else {
        forEachFile(source.value(), onFile);
      }
    }
  }

  private void forEachFile(Word name, Consumer<Input> onFile) {
    Opener text =
        Decoding.opener(arguments, Decoding.PATTERN_ENCODING, resources.settings().threads());
    Opener opener = format == null ? text : format.adapt(text);
    new Operands(
            List.of(name),
            new Traversal(arguments, console, console::warn),
            console,
            (operand, stored) -> console.decode(operand.name(), stored, opener))
        .forEach(onFile);
  }

  /** Warns of patterns that do not suit the records of a finished search. */
  void warnOfText(RecordSurvey text, boolean matchedAny) {
    if (!arguments.has(Decoding.RAW)) {
      console.out().flush();
      check.warnOfText(text, matchedAny, console::warn);
    }
  }

  private void add(Input file, PatternParser parser) {
    if (format == null) {
      parser.add(file);
      return;
    }
    try (Content content = file.open()) {
      parser.add(file.name(), format.entries(file.name(), content, console::warn));
    } catch (IOException e) {
      throw Failures.of(file.name(), e);
    }
  }

  private static @Nullable IndexFile openIndex(Word name, int threads) {
    try {
      return IndexFile.open(name.path(), threads);
    } catch (IOException e) {
      throw Failures.of(name.text(), e);
    }
  }

  /** A file's name is often a valid protein. An operand of bases is a pattern in any case. */
  private static boolean looksLikeAFile(String pattern, boolean isOperand) {
    if (pattern.indexOf('.') >= 0
        && pattern.matches(".*\\.(fa|fasta|fna|faa|fq|fastq|bam|txt|csv|tsv|gz|zst|trawl)")) {
      return true;
    }
    return isOperand && !Flanks.isValid(pattern) && new File(pattern).exists();
  }

  private static List<Option> allOptions() {
    List<Option> all = new ArrayList<>(SOURCES);
    all.addAll(QueryOptions.ALL);
    return all;
  }
}
