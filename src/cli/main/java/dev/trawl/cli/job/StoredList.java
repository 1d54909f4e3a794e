package dev.trawl.cli.job;

import dev.trawl.TrawlException;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.text.MatchRules;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** How {@code --dict}, and the file that a command stores for it, go with the other options. */
public final class StoredList {
  private StoredList() {}

  /** Opens the dictionaries as one list, unless a flag disagrees with how they were built. */
  static PatternList open(Arguments arguments, Searcher.Options options) {
    boolean merges = arguments.all(ListOptions.DICTIONARY).size() > 1;
    Searcher.Options each = merges ? Searcher.Options.forListOnly(options.settings()) : options;
    return ListOptions.openDictionaries(arguments, name -> open(name, each), options.settings());
  }

  private static PatternList open(Word name, Searcher.Options options) {
    try {
      return PatternList.open(name.path(), options);
    } catch (IOException e) {
      throw Failures.of(name.text(), e);
    }
  }

  /** Opens the dictionaries for their list alone, for a command with tables of its own. */
  public static PatternList openList(Word name, Arguments arguments, Settings settings) {
    return requireNoRules(name, openWithAnyRules(arguments, settings));
  }

  /** The same for one dictionary that another option than {@code --dict} names. */
  public static PatternList openOtherList(Word name, Settings settings) {
    PatternList file = open(name, Searcher.Options.forListOnly(settings));
    return requireNoRules(name, requireNoExclusions(name, file));
  }

  private static PatternList requireNoRules(Word name, PatternList file) {
    boolean collapsesGaps = file.rules().collapsesGaps();
    if (collapsesGaps || file.rules().boundary() != MatchRules.Boundary.NONE) {
      String options =
          collapsesGaps
              ? "--normalize or --ngrams"
              : file.rules().indicators() ? "--indicators" : "-w or -x";
      throw new TrawlException(
          name.text()
              + ": the dictionary was compiled with "
              + options
              + ", which this command lacks");
    }
    return file;
  }

  /** The same, for a command that has no use for the rules that the list was compiled with. */
  public static PatternList openWithAnyRules(Arguments arguments, Settings settings) {
    PatternList file = open(arguments, Searcher.Options.forListOnly(settings));
    return requireNoExclusions(arguments.word(ListOptions.DICTIONARY, ""), file);
  }

  private static PatternList requireNoExclusions(Word name, PatternList file) {
    if (file.hasExclusions()) {
      file.close();
      throw new TrawlException(
          name.text() + ": the dictionary was compiled with --except or --max-shared, for text");
    }
    return file;
  }

  /** The files that a stored list is made from, which are those of these options. */
  public static Path[] sources(Arguments arguments, Option... inputs) {
    return Word.regularFiles(arguments.values(inputs)).toArray(new Path[0]);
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
      if (name.isAmong(List.of(sources(arguments, inputs)))) {
        throw new IOException("input file is also the output");
      }
      Searcher.checkDestination(output);
      return output;
    } catch (IOException e) {
      throw Failures.of(name.text(), e);
    }
  }
}
