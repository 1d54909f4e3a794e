package dev.trawl.cli;

import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.PatternOptions;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.cli.job.StoredList;
import dev.trawl.formats.Opener;
import dev.trawl.formats.lists.ExclusionOptions;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import java.nio.file.Path;
import java.util.List;

/** {@code trawl compile}: stores a list with its tables, for {@code --dict}. */
final class CompileCommand implements Command {
  private static final Option OUTPUT = new Option("-o, --output=FILE", "the dictionary to write");
  private static final Option TRAIN =
      new Option("--train=SAMPLE", "tune it to text like SAMPLE, and store 64 KiB of that");

  @Override
  public Manual manual() {
    return new Manual(
        "Store patterns and their tables in a dictionary, for --dict",
        "[OPTION...] -f FILE -o NAME.trawl",
        List.of(
            ListOptions.OPTIONS,
            new Manual.Section("Tables", List.of(RecordOptions.HEADER, RecordOptions.NO_HEADER)),
            new Manual.Section("Dictionary", List.of(OUTPUT, TRAIN, Decoding.ENCODING)),
            ResourceOptions.BUILD_OPTIONS),
        List.of(
            "trawl compile -f blocklist.txt -o blocklist.trawl",
            "trawl compile -i -w -f names.txt --train corpus.txt -o names.trawl",
            "trawl compile --dict first.trawl --dict second.trawl -o both.trawl"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    if (!arguments.operands().isEmpty()
        || !arguments.has(ListOptions.PATTERN, ListOptions.FILE, ListOptions.DICTIONARY)) {
      throw arguments.misuse("name the patterns with -f FILE, and the dictionary with -o FILE");
    }
    Path output =
        StoredList.destination(
            arguments, OUTPUT, "dictionary", ListOptions.FILE, ExclusionOptions.EXCEPT, TRAIN);
    ResourceOptions resources = new ResourceOptions(arguments, console);
    try (PatternOptions patterns = new PatternOptions(arguments, console, resources)) {
      Arguments.Given sample = arguments.last(TRAIN);
      Input text = sample == null ? null : input(sample.value(), patterns.inputOpener(), console);
      PatternList list = patterns.list();
      new Searcher(list.with(list.kind(), text), resources.options())
          .save(
              output,
              StoredList.sources(
                  arguments,
                  ListOptions.FILE,
                  ListOptions.DICTIONARY,
                  ExclusionOptions.EXCEPT,
                  TRAIN));
      resources.reportBuild();
      return SELECTED;
    }
  }

  private static Input input(Word word, Opener opener, Console console) {
    return Input.opening(
        word.isDash() ? "(standard input)" : word.text(), () -> console.decode(word, opener));
  }
}
