package dev.trawl.cli.grep;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Copies;
import dev.trawl.cli.files.Shard;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.OutputDir;
import dev.trawl.cli.job.TextJob;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.JsonRecords;
import dev.trawl.internal.sink.Selection;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The options that are grep's own. */
final class GrepOptions {
  private static final Option INVERT = new Option("-v, --invert-match", "select the other lines");
  private static final Option MAX_COUNT =
      Option.repeatable("-m, --max-count=NUM", "stop a file after NUM selected lines");
  private static final Option NUL_DATA = new Option("-z, --null-data", "lines end with NUL");
  private static final Option TEXT = new Option("-a, --text", "take binary files as text");
  private static final Option SKIP_BINARY = new Option("-I", "take them as having no match");
  private static final Option BINARY_FILES =
      Option.repeatable("--binary-files=TYPE", "binary, text or without-match");
  private static final Option ACCEPTED = new Option("-F, --fixed-strings, -U, --binary", "");
  private static final List<Option> REFUSED =
      List.of(
          new Option("-E, --extended-regexp", ""),
          new Option("-G, --basic-regexp", ""),
          new Option("-P, --perl-regexp", ""));

  private static final Option COUNT = new Option("-c, --count", "count each file's selected lines");
  private static final Option WITH =
      new Option("-l, --files-with-matches", "name the files with selected lines");
  private static final Option WITHOUT = new Option("-L, --files-without-match", "name the others");
  private static final Option QUIET =
      new Option("-q, --quiet, --silent", "print nothing, and stop at the first");
  private static final Option ONLY_MATCHING =
      new Option("-o, --only-matching", "print only the matches");
  private static final Option WITH_PATTERN =
      new Option("--with-pattern", "start each line with its first match's label or pattern");
  private static final Option NUMBERS = new Option("-n, --line-number", "print line numbers");
  private static final Option OFFSETS = new Option("-b, --byte-offset", "print byte offsets");
  private static final Option NAMES = new Option("-H, --with-filename", "print file names");
  private static final Option NO_NAMES = new Option("-h, --no-filename", "do not");
  private static final Option INITIAL_TAB =
      new Option("-T, --initial-tab", "pad numbers, and put a tab before the line");
  private static final Option NUL_NAMES = new Option("-Z, --null", "end file names with NUL");
  private static final Option COLOR =
      Option.repeatable("--color[=WHEN], --colour", "highlight: always, never or auto");
  private static final Option LINE_BUFFERED =
      new Option("--line-buffered", "flush after every line");
  private static final Option AFTER =
      Option.repeatable("-A, --after-context=NUM", "print NUM lines after each selected one");
  private static final Option BEFORE =
      Option.repeatable("-B, --before-context=NUM", "print NUM lines before it");
  private static final Option AROUND = Option.repeatable("-C, -NUM, --context=NUM", "print both");
  private static final Option SEPARATOR =
      Option.repeatable("--group-separator=TEXT", "print TEXT between groups, and not --");
  private static final Option NO_SEPARATOR = new Option("--no-group-separator", "print nothing");

  private static final List<Option> OUTPUT =
      List.of(
          COUNT,
          WITH,
          WITHOUT,
          QUIET,
          ONLY_MATCHING,
          WITH_PATTERN,
          JsonRecords.JSON,
          JsonRecords.ID_FIELD,
          NUMBERS,
          OFFSETS,
          NAMES,
          NO_NAMES,
          INITIAL_TAB,
          NUL_NAMES,
          COLOR,
          LINE_BUFFERED);

  /** What is printed. */
  enum Report {
    LINES,
    COUNT,
    FILES_WITH,
    FILES_WITHOUT,
    NOTHING
  }

  final Report report;
  final Selection.Binary binary;
  final Selection selection;
  final boolean json;
  final boolean nulData;
  final boolean onlyMatching;
  final boolean withPattern;
  final boolean numbers;
  final boolean offsets;
  final boolean initialTab;
  final boolean nulNames;
  final boolean lineBuffered;
  final Colors colors;

  /** What goes between groups of lines, or null. */
  final @Nullable Word separator;

  /** Where the filtered copy goes, or null if lines are printed. */
  final Copies.@Nullable Request outputDir;

  private final Arguments arguments;

  GrepOptions(Arguments arguments, Console console) {
    this.arguments = arguments;
    for (Option refused : REFUSED) {
      if (arguments.has(refused)) {
        throw new TrawlException(
            refused.names().get(0)
                + ": Trawl searches for fixed strings only; use grep or ripgrep for regular"
                + " expressions");
      }
    }
    outputDir = outputDir(arguments);
    arguments.refuseTogether(OutputDir.UNMATCHED, MAX_COUNT);
    json = arguments.has(JsonRecords.JSON);
    JsonRecords.check(arguments);
    arguments.refuseTogether(
        JsonRecords.JSON,
        COUNT,
        WITH,
        WITHOUT,
        QUIET,
        ONLY_MATCHING,
        WITH_PATTERN,
        OFFSETS,
        AFTER,
        BEFORE,
        AROUND);
    if (outputDir == null) {
      Shard.refuse(arguments, MAX_COUNT, WITH, WITHOUT, QUIET, NUMBERS, AFTER, BEFORE, AROUND);
    }
    report = report(arguments);
    // A copy must not end at a NUL, and JSON can hold one.
    Selection.Binary named = binary(arguments);
    binary =
        outputDir != null || (json && named == Selection.Binary.BINARY)
            ? Selection.Binary.TEXT
            : named;
    nulData = arguments.has(NUL_DATA);
    onlyMatching = arguments.has(ONLY_MATCHING);
    withPattern = arguments.has(WITH_PATTERN);
    if (withPattern && arguments.has(INVERT)) {
      throw arguments.misuse(
          "the lines that -v selects have no match, so it cannot go with --with-pattern");
    }
    if (withPattern && onlyMatching) {
      throw new TrawlException(
          "--with-pattern names only a line's first match, so it cannot go with -o; 'trawl find' names each");
    }
    numbers = json || arguments.has(NUMBERS);
    offsets = arguments.has(OFFSETS);
    initialTab = arguments.has(INITIAL_TAB);
    nulNames = arguments.has(NUL_NAMES);
    lineBuffered = arguments.has(LINE_BUFFERED) || console.outIsTerminal();
    long max = arguments.number(MAX_COUNT, Long.MIN_VALUE, -1);
    long maxCount = max < 0 ? Long.MAX_VALUE : max;
    long around = arguments.number(AROUND, 0, 0);
    boolean prints = report == Report.LINES;
    Selection plain =
        new Selection(
            arguments.has(INVERT),
            prints || report == Report.COUNT ? maxCount : Math.min(1, maxCount),
            prints ? arguments.number(BEFORE, 0, around) : 0,
            prints ? arguments.number(AFTER, 0, around) : 0);
    selection = VerdictOptions.applyTo(plain, arguments);
    boolean grouped =
        arguments.has(AFTER, BEFORE, AROUND) && !arguments.prevails(NO_SEPARATOR, SEPARATOR);
    separator = grouped ? arguments.word(SEPARATOR, "--") : null;
    colors =
        wantsColor(arguments, console) ? Colors.of(console.variable("GREP_COLORS")) : Colors.NONE;
  }

  static List<Manual.Section> sections() {
    List<Option> selection =
        new ArrayList<>(
            List.of(
                INVERT,
                VerdictOptions.MIN_MATCHES,
                VerdictOptions.MIN_COVERAGE,
                MAX_COUNT,
                NUL_DATA,
                TEXT,
                SKIP_BINARY,
                BINARY_FILES,
                ACCEPTED));
    selection.addAll(REFUSED);

    return TextJob.sections(
        new Manual.Section("Selection", selection),
        new Manual.Section("Output", OUTPUT),
        new Manual.Section(
            "Filtered copy",
            List.of(OutputDir.OPTION, OutputDir.UNMATCHED, OutputDir.SKIP_EXISTING)),
        new Manual.Section("Context", List.of(AFTER, BEFORE, AROUND, SEPARATOR, NO_SEPARATOR)));
  }

  boolean printsNames(boolean severalInputs) {
    return arguments.has(NAMES, NO_NAMES) ? arguments.prevails(NAMES, NO_NAMES) : severalInputs;
  }

  private static Copies.@Nullable Request outputDir(Arguments arguments) {
    Copies.Request request = OutputDir.request(arguments);
    if (request == null) {
      return null;
    }
    List<Option> clashing = new ArrayList<>(OUTPUT);
    clashing.removeAll(List.of(NO_NAMES, COLOR, LINE_BUFFERED));
    clashing.addAll(List.of(AFTER, BEFORE, AROUND, TextJob.ARCHIVES));
    Arguments.Given clash = arguments.last(clashing.toArray(new Option[0]));
    if (clash == null && binary(arguments) != Selection.Binary.TEXT) {
      clash = arguments.last(SKIP_BINARY, BINARY_FILES);
    }
    if (clash != null) {
      throw arguments.misuse(
          "--output-dir copies each file's selected records as they are, so it cannot go with "
              + clash.option().name());
    }
    return request;
  }

  private static Report report(Arguments arguments) {
    if (arguments.has(QUIET)) {
      return Report.NOTHING;
    }
    if (arguments.has(WITH, WITHOUT)) {
      return arguments.prevails(WITH, WITHOUT) ? Report.FILES_WITH : Report.FILES_WITHOUT;
    }
    return arguments.has(COUNT) ? Report.COUNT : Report.LINES;
  }

  private static Selection.Binary binary(Arguments arguments) {
    Selection.Binary named =
        arguments.choice(BINARY_FILES, Selection.Binary.values(), Selection.Binary.BINARY);
    Arguments.Given last = arguments.last(TEXT, SKIP_BINARY, BINARY_FILES);
    if (last == null || last.is(BINARY_FILES)) {
      return named;
    }
    return last.is(TEXT) ? Selection.Binary.TEXT : Selection.Binary.WITHOUT_MATCH;
  }

  private static boolean wantsColor(Arguments arguments, Console console) {
    String terminal = console.variable("TERM");
    return switch (arguments.word(COLOR, "never").text().toLowerCase(Locale.ROOT)) {
      case "always", "yes", "force" -> true;
      case "never", "no", "none" -> false;
      case "", "auto", "tty", "if-tty" ->
          console.outIsTerminal() && terminal != null && !terminal.equals("dumb");
      default ->
          throw arguments.invalid(requireNonNull(arguments.last(COLOR)), "always, never or auto");
    };
  }
}
