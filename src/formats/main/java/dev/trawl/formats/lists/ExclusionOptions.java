package dev.trawl.formats.lists;

import dev.trawl.TrawlException;
import dev.trawl.formats.Opener;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.PatternListBuilder;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.store.Magic;
import java.io.IOException;
import java.io.PushbackInputStream;
import java.util.function.Consumer;

/** The options that say what does not count as a match of a list. */
public final class ExclusionOptions {
  public static final Option EXCEPT =
      Option.repeatable("--except=FILE", "an allow list: ignore the matches within its entries");
  public static final Option MAX_SHARED =
      new Option("--max-shared=N", "leave out the n-grams that more than N patterns hold");

  private ExclusionOptions() {}

  /** The list with the exclusions that are given, beside any that it was stored with. */
  static PatternList apply(
      PatternList list,
      Arguments arguments,
      ListOptions.ListFiles files,
      Consumer<String> warnings,
      Settings settings) {
    if (!arguments.has(EXCEPT, MAX_SHARED)) {
      return list;
    }
    int most =
        (int) Math.min(Integer.MAX_VALUE, arguments.number(MAX_SHARED, 1, list.mostShared()));
    if (list.rules().ngrams() == 0) {
      arguments.refuse("needs --ngrams", MAX_SHARED);
    }
    if (list.mostShared() > 0 && most > list.mostShared()) {
      throw arguments.misuse(
          "the dictionary was compiled with --max-shared "
              + list.mostShared()
              + ", which a search can only lower");
    }
    if (!arguments.has(EXCEPT) && most == list.mostShared()) {
      return list;
    }
    Opener opener =
        list.rules().raw()
            ? Opener.RAW
            : Decoding.opener(arguments, Decoding.PATTERN_ENCODING, settings.threads());
    PatternListBuilder allowed = list.newAllowList(settings);
    try {
      for (Word file : arguments.values(EXCEPT)) {
        add(file, files, opener, settings, allowed);
      }
      allowed.warnOfFaults(
          list.rules(), settings.threads(), warning -> warnings.accept(forAllowList(warning)));
      return list.excluding(allowed, most, settings);
    } catch (TrawlException e) {
      allowed.close();
      throw e;
    }
  }

  /** The options for a list's format apply only to -f, so a remedy with one needs another step. */
  private static String forAllowList(String warning) {
    return warning.contains("--pattern-field") || warning.contains("--pattern-format")
        ? warning + "; for --except, do that in 'trawl compile' and name the dictionary"
        : warning;
  }

  private static void add(
      Word file,
      ListOptions.ListFiles files,
      Opener opener,
      Settings settings,
      PatternListBuilder allowed) {
    String name = ListOptions.nameOf(file);
    try (Content content = files.open(file, opener)) {
      PushbackInputStream bytes = new PushbackInputStream(content.stream(), Magic.BYTES);
      byte[] head = bytes.readNBytes(Magic.BYTES);
      bytes.unread(head);
      if (Magic.of(head) == null) {
        allowed.addLines(name, bytes);
        return;
      }
      try (PatternList dictionary =
          PatternList.read(name, bytes, Searcher.Options.forListOnly(settings))) {
        allowed.addList(dictionary);
      }
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }
}
