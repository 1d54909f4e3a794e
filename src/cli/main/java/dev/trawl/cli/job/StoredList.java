package dev.trawl.cli.job;

import dev.trawl.TrawlException;
import dev.trawl.formats.lists.ListFormat;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.text.MatchRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** How {@code --dict}, and the file that a command stores for it, go with the other options. */
public final class StoredList {
  private StoredList() {}

  /** Opens the dictionary, unless a flag disagrees with how it was built. */
  static PatternList open(Arguments arguments, Searcher.Options options) {
    Word name =
        nameIn(arguments, PatternOptions.PATTERN, PatternOptions.FILE, Decoding.PATTERN_ENCODING);
    return open(name, arguments, options);
  }

  private static PatternList open(Word name, Arguments arguments, Searcher.Options options) {
    PatternList file;
    try {
      file = PatternList.open(name.path(), options);
    } catch (IOException e) {
      throw Failures.of(name.text(), e);
    }
    Option wrong = disagreeing(arguments, file.rules(), file.isHex());
    if (wrong != null) {
      throw new TrawlException(
          name.text()
              + ": the dictionary was not compiled with "
              + wrong.names().get(0)
              + (wrong.equals(PatternOptions.NGRAMS) ? " " + arguments.word(wrong, "").text() : "")
              + "; drop that option or compile it again");
    }
    return file;
  }

  /** Opens the dictionary for its list alone, for a command with tables of its own. */
  public static PatternList openList(Word name, Arguments arguments, Settings settings) {
    PatternList file =
        open(
            name,
            arguments,
            new Searcher.Options(settings, Searcher.Options.AUTO, -1, unusedTables -> {}, false));
    boolean collapsesGaps = file.rules().collapsesGaps();
    if (collapsesGaps || file.rules().boundary() != MatchRules.Boundary.NONE) {
      String options = collapsesGaps ? "--normalize or --ngrams" : "-w or -x";
      throw new TrawlException(
          name.text()
              + ": the dictionary was compiled with "
              + options
              + ", which this command lacks");
    }
    return file;
  }

  /**
   * The file to store {@code what} in. It is checked now, so that a long build is not wasted.
   *
   * @param inputs the options whose files must not be replaced
   */
  public static Path destination(
      Arguments arguments, Option option, String what, Option... inputs) {
    Word name = arguments.word(option, "-");
    if (name.isDash()) {
      throw arguments.misuse("name a file for the " + what + " with -o FILE");
    }
    try {
      Path output = name.path();
      for (Arguments.Given source : arguments.all(inputs)) {
        Path read = source.value().path();
        if (Files.exists(output) && Files.exists(read) && Files.isSameFile(read, output)) {
          throw new IOException("input file is also the output");
        }
      }
      Searcher.checkDestination(output);
      return output;
    } catch (IOException e) {
      throw Failures.of(name.text(), e);
    }
  }

  /** The file of {@code --dict}, which cannot go with the {@code excluded} sources of patterns. */
  public static Word nameIn(Arguments arguments, Option... excluded) {
    Arguments.Given other = arguments.last(excluded);
    if (other != null) {
      throw arguments.misuse(
          "--dict holds all the patterns, so it cannot go with " + other.option().names().get(0));
    }
    Arguments.Given format =
        arguments.last(ListFormat.FORMAT, ListFormat.PATTERN_FIELD, ListFormat.LABEL_FIELD);
    if (format != null) {
      throw arguments.misuse(
          format.option().name() + " is for a list's file, so give it to 'trawl compile'");
    }
    if (arguments.all(PatternOptions.DICTIONARY).size() > 1) {
      throw arguments.misuse("--dict can be given only once; compile the lists together");
    }
    return arguments.word(PatternOptions.DICTIONARY, "");
  }

  private static @Nullable Option disagreeing(Arguments arguments, MatchRules rules, boolean hex) {
    Arguments.Given letterCase =
        arguments.last(PatternOptions.IGNORE_CASE, PatternOptions.KEEP_CASE);
    if (letterCase != null && letterCase.is(PatternOptions.IGNORE_CASE) != rules.ignoreCase()) {
      return letterCase.option();
    }
    boolean lines = arguments.has(PatternOptions.LINES);
    MatchRules.Boundary asked = MatchRules.Boundary.of(arguments.has(PatternOptions.WORDS), lines);
    if (asked != MatchRules.Boundary.NONE && asked != rules.boundary()) {
      return lines ? PatternOptions.LINES : PatternOptions.WORDS;
    }
    if (arguments.has(PatternOptions.NORMALIZE) && !rules.normalize()) {
      return PatternOptions.NORMALIZE;
    }
    if (arguments.number(PatternOptions.NGRAMS, 1, rules.ngrams()) != rules.ngrams()) {
      return PatternOptions.NGRAMS;
    }
    if (arguments.has(Decoding.RAW) && !rules.raw()) {
      return Decoding.RAW;
    }
    return arguments.has(PatternOptions.HEX) && !hex ? PatternOptions.HEX : null;
  }
}
