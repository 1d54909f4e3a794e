package dev.trawl.spark;

import dev.trawl.TrawlException;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.JsonRecords;
import dev.trawl.formats.output.Rows;
import dev.trawl.formats.output.Template;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.internal.sink.Selection;
import dev.trawl.spark.internal.PartCompression;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The job's command line, which is sent to the executors unparsed. */
final class JobLine implements Serializable {
  private static final long serialVersionUID = 1;

  static final Option OUTPUT = new Option("--output=PATH", "a new folder for the parts");
  static final Option COMPRESS =
      new Option("--compress=NAME", "compress the parts: gzip, zstd, hadoop-snappy and others");
  static final Option OUTPUT_DIR =
      new Option("--output-dir=PATH", "write a filtered copy of each input, stored as it was");
  static final Option UNMATCHED_DIR =
      new Option("--unmatched-dir=PATH", "and a copy with the records that are not selected");
  static final Option SKIP_EXISTING =
      new Option("--skip-existing", "keep the copies that are up to date");
  static final Option SUMMARY =
      new Option("--summary=PATH", "write how much was read and selected, as JSON");
  static final Option INVERT = new Option("-v, --invert-match", "select what does not match");
  static final Option NAMES = new Option("-H, --with-filename", "print file names");
  static final Option WITH_PATTERN =
      new Option("--with-pattern", "start each line with its first match's label or pattern");
  static final Option SPLIT_SIZE =
      new Option("--split-size=SIZE", "bytes for each task (default: a block, or 128M if more)");
  static final Option BACKEND = new Option("--backend=NAME", "auto, cpu, opencl or cuda");
  static final Option MEMORY =
      new Option("--memory=SIZE", "each executor's budget (default: 1G or half of its heap)");

  /** What the job always does, accepted so that a command's line can be reused. */
  private static final Option IMPLIED = new Option("-r, --recursive, -F, --fixed-strings", "");

  /** Only a replacement refuses binary text without it. */
  private static final Option IMPLIED_TEXT = new Option("-a, --text", "");

  /** Those that cannot change what a copy holds. */
  static final List<Option> NEUTRAL =
      List.of(
          OUTPUT_DIR,
          UNMATCHED_DIR,
          SKIP_EXISTING,
          SUMMARY,
          SPLIT_SIZE,
          BACKEND,
          MEMORY,
          IMPLIED,
          IMPLIED_TEXT);

  /** How the job is started, where a help text has the word "trawl". */
  private static final String LAUNCHER = "spark-submit trawl-spark.jar";

  private final String command;
  private final String[] words;

  JobLine(String... line) {
    command = line.length == 0 ? "" : line[0];
    if (!List.of("grep", "count", "replace").contains(command)) {
      throw new TrawlException(
          "the job is grep, count or replace; try '" + LAUNCHER + " grep --help'");
    }
    words = Arrays.copyOfRange(line, 1, line.length);
  }

  boolean counts() {
    return command.equals("count");
  }

  private boolean replaces() {
    return command.equals("replace");
  }

  /** Whether each file goes whole to one task, which reads even Parquet as the commands do. */
  static boolean readsAsCommand(Arguments arguments) {
    return arguments.has(Template.WITH, JsonRecords.JSON);
  }

  Arguments arguments() {
    Arguments arguments =
        Arguments.parse(command, Arrays.stream(words).map(Word::of).toList(), manual().options());
    if (!arguments.has(Manual.HELP, Manual.VERSION)) {
      check(arguments);
    }
    return arguments;
  }

  static PartCompression compression(Arguments arguments) {
    return arguments.choice(COMPRESS, PartCompression.values(), PartCompression.NONE);
  }

  static Searcher.Options searchOptions(
      Arguments arguments, int threads, Consumer<String> warnings) {
    Settings defaults = Settings.defaults();
    long memory = Math.max(Settings.LEAST_MEMORY, arguments.size(MEMORY, defaults.memory()));
    String backend = arguments.word(BACKEND, Searcher.Options.AUTO).text();
    return new Searcher.Options(
        defaults.withThreads(threads).withMemory(memory), backend, -1, warnings, false);
  }

  String help() {
    return manual().text(command).replace("trawl " + command, LAUNCHER + " " + command);
  }

  /** A message whose pointer to the command's help leads to the job's. */
  String asLaunched(String message) {
    return message.replace(
        "'trawl " + command + " --help'", "'" + LAUNCHER + " " + command + " --help'");
  }

  private void check(Arguments arguments) {
    if (!arguments.has(ListOptions.DICTIONARY, ListOptions.FILE, ListOptions.PATTERN)
        || !arguments.has(OUTPUT, OUTPUT_DIR)
        || arguments.operands().isEmpty()) {
      throw arguments.misuse("give --dict, -f or -e, an output and at least one input");
    }
    arguments.refuseTogether(OUTPUT_DIR, OUTPUT, COMPRESS, NAMES, WITH_PATTERN);
    arguments.refuseTogether(SKIP_EXISTING, OUTPUT);
    arguments.refuseTogether(UNMATCHED_DIR, OUTPUT);
    arguments.refuseTogether(JsonRecords.JSON, OUTPUT_DIR, WITH_PATTERN);
    JsonRecords.check(arguments);
    if (replaces()) {
      Template.requireIn(arguments);
    }
    arguments.refuseTogether(INVERT, WITH_PATTERN);
    // A bad value must not first be met in the tasks.
    if (counts()) {
      VerdictOptions.shareToCount(arguments);
    } else {
      VerdictOptions.applyTo(Selection.all(false), arguments);
    }
  }

  private Manual manual() {
    List<Option> output =
        replaces()
            ? List.of(Template.WITH, Template.TEXT, OUTPUT, COMPRESS, OUTPUT_DIR, SKIP_EXISTING)
            : counts()
                ? List.of(
                    VerdictOptions.COVERAGE,
                    VerdictOptions.MIN_COVERAGE,
                    OUTPUT,
                    COMPRESS,
                    Rows.JSON)
                : List.of(
                    INVERT,
                    VerdictOptions.MIN_MATCHES,
                    VerdictOptions.MIN_COVERAGE,
                    OUTPUT,
                    COMPRESS,
                    NAMES,
                    WITH_PATTERN,
                    JsonRecords.JSON,
                    JsonRecords.ID_FIELD,
                    OUTPUT_DIR,
                    UNMATCHED_DIR,
                    SKIP_EXISTING);
    List<Option> inputs = new ArrayList<>(RecordOptions.OPTIONS);
    inputs.addAll(List.of(Decoding.ENCODING, IMPLIED));
    if (!replaces()) {
      inputs.add(IMPLIED_TEXT);
    }
    return new Manual(
        replaces()
            ? "Write the inputs with each match replaced"
            : counts()
                ? "Write how often each pattern occurs"
                : "Write the records that hold a pattern",
        "{--dict PATH | -f PATH} --output PATH [OPTION...] INPUT...",
        List.of(
            ListOptions.OPTIONS,
            new Manual.Section("Output", output),
            new Manual.Section("Inputs", inputs),
            new Manual.Section("Job", List.of(SPLIT_SIZE, BACKEND, MEMORY, SUMMARY))),
        List.of(
            "trawl "
                + command
                + (replaces() ? " --with X" : "")
                + " --dict iocs.trawl --output hdfs:///hits hdfs:///logs"));
  }
}
