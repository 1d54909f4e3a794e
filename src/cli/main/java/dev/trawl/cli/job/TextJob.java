package dev.trawl.cli.job;

import dev.trawl.MatchKind;
import dev.trawl.TrawlException;
import dev.trawl.cli.files.Operand;
import dev.trawl.cli.files.Operands;
import dev.trawl.cli.files.Shard;
import dev.trawl.cli.files.Traversal;
import dev.trawl.cli.frame.Arguments;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.frame.Manual;
import dev.trawl.cli.frame.Option;
import dev.trawl.formats.Opener;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Workload;
import dev.trawl.internal.input.Inputs;
import dev.trawl.internal.search.Search;
import dev.trawl.internal.sink.TextSink;
import dev.trawl.internal.text.Terminators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One search of text files: its patterns, its inputs, and whether any of them failed. */
public final class TextJob implements AutoCloseable {
  private static final Option NO_MESSAGES =
      new Option("-s, --no-messages", "say nothing of unreadable inputs");

  private final Console console;
  private final Resources resources;
  private final PatternList list;
  private final Operands operands;
  private final @Nullable Shard shard;
  private final boolean silent;
  private boolean failed;

  public TextJob(Arguments arguments, Console console) {
    this.console = console;
    silent = arguments.has(NO_MESSAGES);
    resources = new Resources(arguments, console);
    shard = Shard.of(arguments);
    Traversal traversal = new Traversal(arguments, silent ? message -> {} : console::warn);
    list = new PatternList(arguments, console, resources);
    Opener opener = list.inputOpener();
    operands =
        new Operands(
            list.otherOperands(),
            traversal,
            console,
            stored -> opener.decode(resources.progress().watch(stored)));
  }

  /** A command's own sections of options, among those that every search of text has. */
  public static List<Manual.Section> sections(Manual.Section... own) {
    List<Option> inputs = new ArrayList<>(Traversal.OPTIONS);
    inputs.addAll(List.of(Decoding.ENCODING, NO_MESSAGES, Shard.OPTION));
    List<Manual.Section> sections = new ArrayList<>(List.of(PatternList.OPTIONS));
    sections.addAll(List.of(own));
    sections.addAll(List.of(new Manual.Section("Inputs", inputs), Resources.OPTIONS));
    return sections;
  }

  public PatternList list() {
    return list;
  }

  public Operands operands() {
    return operands;
  }

  public Settings settings() {
    return resources.settings();
  }

  public void search(TextSink<?> sink) {
    search(sink, () -> {});
  }

  /** Runs the search and then {@code report}, whose output thus comes before the statistics. */
  public void search(TextSink<?> sink, Runnable report) {
    if (shard != null && !sink.withinLines() && sink.kind() != MatchKind.OVERLAPPING) {
      throw Shard.refusal("a leftmost --match");
    }
    search(
        shard == null ? operands.iterator() : shard.of(operands, sink.cut().findsNul()),
        sink.cut().terminators(),
        (search, inputs) -> {
          sink.search(search, inputs);
          report.run();
        });
  }

  /** Opens no input, but still checks the backend and prints the statistics. */
  public void skip() {
    search(Collections.emptyIterator(), Terminators.NEWLINE, (search, inputs) -> {});
  }

  /**
   * What a search would plan for.
   *
   * @throws TrawlException if the first input cannot be opened
   */
  public Workload sample() {
    try (Inputs inputs = new Inputs(operands.iterator())) {
      inputs.requireFirst();
      return workload(inputs);
    }
  }

  /** Reports an input that could not be read. The search goes on with the next. */
  public void failed(TrawlException failure) {
    failed = true;
    if (!silent) {
      console.out().flush();
      console.error(String.valueOf(failure.getMessage()));
    }
  }

  public int status(boolean selected) {
    return failed ? Command.FAILED : selected ? Command.SELECTED : Command.NOTHING;
  }

  @Override
  public void close() {
    list.close();
  }

  private void search(
      Iterator<Operand> chosen, Terminators terminators, BiConsumer<Search, Inputs> body) {
    try (Inputs inputs = new Inputs(chosen)) {
      Workload workload = workload(inputs);
      resources.search(
          workload,
          share(operands.storedBytes()),
          () -> list.compile(workload),
          terminators,
          search -> body.accept(search, inputs));
    }
  }

  private Workload workload(Inputs inputs) {
    return inputs.workload(share(operands.likelyBytes()), list.patterns().rules());
  }

  private long share(long bytes) {
    return shard == null || bytes < 0 ? bytes : bytes / shard.count();
  }
}
