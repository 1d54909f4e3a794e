package dev.trawl.cli.job;

import dev.trawl.TrawlException;
import dev.trawl.cli.frame.Console;
import dev.trawl.formats.Opener;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.searcher.PatternList;
import java.util.ArrayList;
import java.util.List;

/** The patterns that a command line names, and the rules for matching them. */
public final class PatternOptions implements AutoCloseable {
  private final PatternList list;
  private final Opener inputOpener;
  private final List<Word> otherOperands;

  /** Reads the list. With no -e, -f or --dict, the first operand is the pattern. */
  public PatternOptions(Arguments arguments, Console console, ResourceOptions resources) {
    List<Arguments.Given> sources =
        new ArrayList<>(arguments.all(ListOptions.PATTERN, ListOptions.FILE));
    otherOperands = new ArrayList<>(arguments.operands());
    boolean stored = arguments.has(ListOptions.DICTIONARY);
    if (stored) {
      ListOptions.requireOnlyDictionaries(arguments);
    } else if (sources.isEmpty()) {
      if (otherOperands.isEmpty()) {
        throw arguments.misuse("no patterns: give -e PATTERN, -f FILE or --dict FILE");
      }
      sources.add(new Arguments.Given(ListOptions.PATTERN, otherOperands.remove(0)));
    }
    PatternList whole =
        stored
            ? StoredList.open(arguments, resources.options())
            : ListOptions.read(
                sources, arguments, console::decode, console::warn, resources.settings());
    list =
        ListOptions.complete(
            whole, arguments, console::decode, console::warn, resources.settings());
    try {
      inputOpener =
          Decoding.inputOpener(arguments, list, resources.settings().threads())
              .within(resources.settings().blockBytes(list.largestTables()));
    } catch (TrawlException e) {
      list.close();
      throw e;
    }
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
}
