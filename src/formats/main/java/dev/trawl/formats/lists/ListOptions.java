package dev.trawl.formats.lists;

import dev.trawl.TrawlException;
import dev.trawl.formats.Opener;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.searcher.MergedLists;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.text.MatchRules;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The options that name patterns and their rules, for the commands and for Spark's job. */
public final class ListOptions {
  public static final Option PATTERN =
      Option.repeatable("-e, --regexp=PATTERN", "search for PATTERN");
  public static final Option FILE =
      Option.repeatable("-f, --file=FILE", "search for each line of FILE; - is standard input");
  public static final Option DICTIONARY =
      Option.repeatable("--dict=FILE", "search for what was compiled into FILE");
  private static final Option HEX = new Option("--hex", "patterns are hex digits");
  private static final Option IGNORE_CASE = new Option("-i, --ignore-case", "ignore case");
  private static final Option KEEP_CASE = new Option("--no-ignore-case", "");
  private static final Option WORDS = new Option("-w, --word-regexp", "match only whole words");
  private static final Option LINES = new Option("-x, --line-regexp", "match only whole lines");

  private static final Option NORMALIZE =
      new Option("--normalize", "match any Unicode form of a pattern, and any white space in it");
  private static final Option NGRAMS =
      new Option("--ngrams=N", "match any N consecutive words of a pattern");

  private static final Option INDICATORS =
      new Option("--indicators", "match addresses, ranges, domains, URLs and hashes by meaning");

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
              ListFormat.RECORDS,
              ListFormat.DELIMITER,
              ListFormat.ESCAPE,
              ListFormat.HEADER,
              ListFormat.NO_HEADER,
              HEX,
              IGNORE_CASE,
              KEEP_CASE,
              WORDS,
              LINES,
              NORMALIZE,
              NGRAMS,
              INDICATORS,
              ExclusionOptions.EXCEPT,
              ExclusionOptions.MAX_SHARED,
              Decoding.RAW,
              Decoding.PATTERN_ENCODING));

  /** Small enough to stay in cache while it is read, parsed and hashed. */
  private static final int BLOCK_BYTES = 64 * Sizes.KIB;

  private ListOptions() {}

  /** Finds the files of {@code -f}. */
  public interface ListFiles {
    /** The named file, as {@code opener} decodes it. */
    Content open(Word name, Opener opener) throws IOException;
  }

  /** Reads the patterns of {@code sources}, which are uses of {@code -e} and {@code -f}. */
  public static PatternList read(
      List<Arguments.Given> sources,
      Arguments arguments,
      ListFiles files,
      Consumer<String> warnings,
      Settings settings) {
    Opener opener = Decoding.opener(arguments, Decoding.PATTERN_ENCODING, settings.threads());
    ListFormat format = ListFormat.of(arguments);
    if (format != null && !arguments.has(FILE)) {
      throw arguments.misuse("the options for a list's format need its file, given with -f");
    }
    PatternListBuilder builder =
        new PatternListBuilder(
            settings.spoolBytes(), BLOCK_BYTES, arguments.has(Decoding.RAW), arguments.has(HEX));
    try {
      for (Arguments.Given source : sources) {
        if (source.is(PATTERN)) {
          builder.addArgument("-e", source.value().bytes());
        } else {
          addFile(source.value(), format, opener, files, warnings, builder);
        }
      }
      MatchRules rules = rules(arguments);
      builder.warnOfEmptyFiles(rules, warnings);
      return builder.build(rules, settings);
    } catch (TrawlException e) {
      builder.close();
      throw e;
    }
  }

  /**
   * Opens the files of {@code --dict} as one list, unless a flag disagrees with how they were
   * built.
   */
  public static PatternList openDictionaries(
      Arguments arguments, Function<Word, PatternList> dictionaries, Settings settings) {
    List<String> names = new ArrayList<>();
    List<PatternList> opened = new ArrayList<>();
    try {
      for (Word name : arguments.values(DICTIONARY)) {
        PatternList list = dictionaries.apply(name);
        opened.add(list);
        names.add(name.text());
        requireAgreement(name.text(), arguments, list);
      }
      return opened.size() == 1 ? opened.remove(0) : MergedLists.of(names, opened, settings);
    } finally {
      for (PatternList list : opened) {
        list.close();
      }
    }
  }

  /** Takes over a list for a search of text, and gives it the exclusions that are asked for. */
  public static PatternList complete(
      PatternList list,
      Arguments arguments,
      ListFiles files,
      Consumer<String> warnings,
      Settings settings) {
    try {
      VerdictOptions.check(arguments, list);
      return ExclusionOptions.apply(list, arguments, files, warnings, settings);
    } catch (TrawlException e) {
      list.close();
      throw e;
    }
  }

  static String nameOf(Word file) {
    return file.isDash() ? "(standard input)" : file.text();
  }

  private static MatchRules rules(Arguments arguments) {
    boolean readsWords = arguments.has(NORMALIZE) || arguments.has(NGRAMS);
    if (readsWords && (arguments.has(Decoding.RAW) || arguments.has(HEX))) {
      throw arguments.misuse("--normalize and --ngrams read text, so not with --raw or --hex");
    }
    if (arguments.has(NGRAMS) && arguments.has(LINES)) {
      throw arguments.misuse("--ngrams matches a part of a line, so it cannot go with -x");
    }
    if (arguments.has(INDICATORS)) {
      arguments.refuse("cannot go with --indicators", LINES, NORMALIZE, NGRAMS, HEX, Decoding.RAW);
    }
    return new MatchRules(
        arguments.prevails(IGNORE_CASE, KEEP_CASE),
        MatchRules.Boundary.of(arguments.has(WORDS), arguments.has(LINES)),
        arguments.has(Decoding.RAW),
        arguments.has(NORMALIZE),
        (int) Math.min(Integer.MAX_VALUE, arguments.number(NGRAMS, 1, 0)),
        arguments.has(INDICATORS));
  }

  private static void addFile(
      Word word,
      @Nullable ListFormat format,
      Opener opener,
      ListFiles files,
      Consumer<String> warnings,
      PatternListBuilder builder) {
    String name = nameOf(word);
    try {
      Content content = files.open(word, format == null ? opener : format.adapt(opener));
      if (format == null) {
        builder.addLines(name, content);
        return;
      }
      try (content) {
        builder.addEntries(name, format.entries(name, content, warnings));
      }
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  /** Fails if a flag disagrees with how the dictionary {@code name} was built. */
  public static void requireAgreement(String name, Arguments arguments, PatternList file) {
    Option wrong = disagreeing(arguments, file.rules(), file.isHex());
    if (wrong != null) {
      throw new TrawlException(
          name
              + ": the dictionary was not compiled with "
              + wrong.names().get(0)
              + (wrong.equals(NGRAMS) ? " " + arguments.word(wrong, "").text() : "")
              + "; drop that option or compile it again");
    }
  }

  /** Fails if a search of text has another source of patterns beside {@code --dict}. */
  public static void requireOnlyDictionaries(Arguments arguments) {
    if (arguments.has(ExclusionOptions.EXCEPT)) {
      nameIn(arguments, PATTERN, FILE);
    } else {
      nameIn(arguments, PATTERN, FILE, Decoding.PATTERN_ENCODING);
    }
  }

  /**
   * The last file of {@code --dict}, which cannot go with the {@code excluded} sources of patterns.
   */
  public static Word nameIn(Arguments arguments, Option... excluded) {
    Arguments.Given other = arguments.last(excluded);
    if (other != null) {
      throw arguments.misuse(
          "--dict holds all the patterns, so it cannot go with " + other.option().names().get(0));
    }
    arguments.refuse("is for a list's file, so give it to 'trawl compile'", ListFormat.OPTIONS);
    RecordOptions.requireTableForHeader(arguments);
    return arguments.word(DICTIONARY, "");
  }

  private static @Nullable Option disagreeing(Arguments arguments, MatchRules rules, boolean hex) {
    Arguments.Given letterCase = arguments.last(IGNORE_CASE, KEEP_CASE);
    if (letterCase != null && letterCase.is(IGNORE_CASE) != rules.ignoreCase()) {
      return letterCase.option();
    }
    boolean lines = arguments.has(LINES);
    MatchRules.Boundary asked = MatchRules.Boundary.of(arguments.has(WORDS), lines);
    if (asked != MatchRules.Boundary.NONE && asked != rules.boundary()) {
      return lines ? LINES : WORDS;
    }
    if (arguments.has(INDICATORS) && !rules.indicators()) {
      return INDICATORS;
    }
    if (arguments.has(NORMALIZE) && !rules.normalize()) {
      return NORMALIZE;
    }
    if (arguments.number(NGRAMS, 1, rules.ngrams()) != rules.ngrams()) {
      return NGRAMS;
    }
    if (arguments.has(Decoding.RAW) && !rules.raw()) {
      return Decoding.RAW;
    }
    return arguments.has(HEX) && !hex ? HEX : null;
  }
}
