package dev.trawl.cli.seq;

import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.StoredList;
import dev.trawl.formats.lists.ListFormat;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.seq.IdList;
import dev.trawl.seq.IdListBuilder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the options of {@link SeqPatterns} as a list of record IDs. */
final class IdOptions {
  static final Option BY_ID =
      new Option("--by-id", "the patterns are record IDs: a header up to its first space");

  private final Arguments arguments;
  private final Console console;
  private final Settings settings;

  IdOptions(Arguments arguments, Console console, Settings settings) {
    this.arguments = arguments;
    this.console = console;
    this.settings = settings;
  }

  /** Refuses the options that say how a sequence must match. */
  static void refuseSequenceOptions(Arguments arguments) {
    for (Arguments.Given given : arguments.uses()) {
      Option option = given.option();
      if (given.is(QueryOptions.MIN_HITS)
          || given.is(QueryOptions.MIN_FRACTION)
          || given.is(SeqJob.SEQ_TYPE)
          || SiteOptions.ALL.contains(option)
          || (QueryOptions.ALL.contains(option) && !given.is(QueryOptions.IGNORE_CASE))) {
        throw arguments.misuse(
            "--by-id searches no sequence, so it cannot go with " + option.names().get(0));
      }
    }
  }

  IdList read(SeqPatterns patterns) {
    boolean ignoreCase = arguments.has(QueryOptions.IGNORE_CASE);
    try (IdListBuilder builder = new IdListBuilder(settings, arguments.has(Decoding.RAW))) {
      if (arguments.has(ListOptions.DICTIONARY)) {
        ignoreCase |= addDictionary(builder);
      }
      patterns.forEachSource(builder::add, file -> addFile(file, builder));
      return builder.build(ignoreCase);
    }
  }

  /** Its entries may be whole headers, so its tables cannot serve. Returns whether it has -i. */
  private boolean addDictionary(IdListBuilder builder) {
    Word name = arguments.word(ListOptions.DICTIONARY, "");
    try (PatternList stored = StoredList.openWithAnyRules(arguments, settings)) {
      add(stored.asLines(name.text()), null, builder);
      return stored.rules().ignoreCase();
    }
  }

  private void addFile(Input file, IdListBuilder builder) {
    long before = builder.count();
    add(file, ListFormat.of(arguments), builder);
    if (builder.count() == before) {
      console.warn(PatternList.emptyFileWarning(file.name()));
    }
  }

  private void add(Input file, @Nullable ListFormat format, IdListBuilder builder) {
    try (Content content = file.open()) {
      if (format == null) {
        builder.add(file.name(), content.stream());
      } else {
        builder.add(file.name(), format.entries(file.name(), content, console::warn));
      }
    } catch (IOException e) {
      throw Failures.of(file.name(), e);
    }
  }
}
