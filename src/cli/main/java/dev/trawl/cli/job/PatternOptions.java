package dev.trawl.cli.job;

import dev.trawl.TrawlException;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.Opener;
import dev.trawl.formats.lists.ListFormat;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.text.MatchRules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The patterns that a command line names, and the rules for matching them. */
public final class PatternOptions implements AutoCloseable {
  public static final Option PATTERN = new Option("-e, --regexp=PATTERN", "search for PATTERN");
  public static final Option FILE =
      new Option("-f, --file=FILE", "search for each line of FILE; - is standard input");
  public static final Option DICTIONARY =
      new Option("--dict=FILE", "search for what was compiled into FILE");
  static final Option HEX = new Option("--hex", "patterns are hex digits");
  static final Option IGNORE_CASE = new Option("-i, --ignore-case", "ignore case");
  static final Option KEEP_CASE = new Option("--no-ignore-case", "");
  static final Option WORDS = new Option("-w, --word-regexp", "match only whole words");
  static final Option LINES = new Option("-x, --line-regexp", "match only whole lines");

  static final Option NORMALIZE =
      new Option("--normalize", "match any Unicode form of a pattern, and any white space in it");
  static final Option NGRAMS =
      new Option("--ngrams=N", "match any N consecutive words of a pattern");

  public static final Manual.Section OPTIONS =
      new Manual.Section(
          "Patterns",
          List.of(
              PATTERN,
              FILE,
              DICTIONARY,
              ListFormat.FORMAT,
              ListFormat.PATTERN_FIELD,
              ListFormat.LABEL_FIELD,
              HEX,
              IGNORE_CASE,
              KEEP_CASE,
              WORDS,
              LINES,
              NORMALIZE,
              NGRAMS,
              Decoding.RAW,
              Decoding.PATTERN_ENCODING));

  /** Small enough to stay in cache while it is read, parsed and hashed. */
  private static final int BLOCK_BYTES = 64 * Sizes.KIB;

  private final PatternList list;
  private final Opener inputOpener;
  private final List<Word> otherOperands;

  /** Reads the list. With no -e, -f or --dict, the first operand is the pattern. */
  public PatternOptions(Arguments arguments, Console console, ResourceOptions resources) {
    List<Arguments.Given> sources = new ArrayList<>(arguments.all(PATTERN, FILE));
    otherOperands = new ArrayList<>(arguments.operands());
    PatternList stored =
        arguments.has(DICTIONARY) ? StoredList.open(arguments, resources.options()) : null;
    boolean raw = stored != null ? stored.rules().raw() : arguments.has(Decoding.RAW);
    inputOpener =
        Decoding.opener(arguments, raw, Decoding.ENCODING, resources.settings().threads())
            .within(resources.settings().memory());
    if (stored == null && sources.isEmpty()) {
      if (otherOperands.isEmpty()) {
        throw arguments.misuse("no patterns: give -e PATTERN, -f FILE or --dict FILE");
      }
      sources.add(new Arguments.Given(PATTERN, otherOperands.remove(0)));
    }
    list = stored != null ? stored : read(sources, arguments, console, resources.settings());
  }

  public PatternList list() {
    return list;
  }

  /** The operands that are not the pattern. */
  public List<Word> otherOperands() {
    return otherOperands;
  }

  /** How the text is to be read, which a dictionary has a say in. */
  public Opener inputOpener() {
    return inputOpener;
  }

  @Override
  public void close() {
    list.close();
  }

  private static PatternList read(
      List<Arguments.Given> sources, Arguments arguments, Console console, Settings settings) {
    Opener opener = Decoding.opener(arguments, Decoding.PATTERN_ENCODING, settings.threads());
    ListFormat format = ListFormat.of(arguments);
    if (format != null && !arguments.has(FILE)) {
      throw arguments.misuse("the options for a list's format need its file, given with -f");
    }
    PatternList.Builder builder =
        new PatternList.Builder(
            settings.spoolBytes(), BLOCK_BYTES, arguments.has(Decoding.RAW), arguments.has(HEX));
    try {
      for (Arguments.Given source : sources) {
        if (source.is(PATTERN)) {
          builder.addArgument("-e", source.value().bytes());
        } else {
          addFile(source.value(), format, opener, console, builder);
        }
      }
      return builder.build(rules(arguments), settings.threads());
    } catch (TrawlException e) {
      builder.close();
      throw e;
    }
  }

  private static MatchRules rules(Arguments arguments) {
    boolean readsWords = arguments.has(NORMALIZE) || arguments.has(NGRAMS);
    if (readsWords && (arguments.has(Decoding.RAW) || arguments.has(HEX))) {
      throw arguments.misuse("--normalize and --ngrams read text, so not with --raw or --hex");
    }
    if (arguments.has(NGRAMS) && arguments.has(LINES)) {
      throw arguments.misuse("--ngrams matches a part of a line, so it cannot go with -x");
    }
    return new MatchRules(
        arguments.prevails(IGNORE_CASE, KEEP_CASE),
        MatchRules.Boundary.of(arguments.has(WORDS), arguments.has(LINES)),
        arguments.has(Decoding.RAW),
        arguments.has(NORMALIZE),
        (int) Math.min(Integer.MAX_VALUE, arguments.number(NGRAMS, 1, 0)));
  }

  private static void addFile(
      Word word,
      @Nullable ListFormat format,
      Opener opener,
      Console console,
      PatternList.Builder builder) {
    String name = word.isDash() ? "(standard input)" : word.text();
    try {
      Content content = opener.decode(word.isDash() ? console.openIn() : Content.of(word.path()));
      if (format == null) {
        builder.addLines(name, content);
        return;
      }
      try (content) {
        builder.addEntries(name, format.entries(name, content.stream(), console::warn));
      }
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }
}
