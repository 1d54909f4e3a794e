package dev.trawl.bench;

import dev.trawl.bench.Result.Rival;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The results of a comparison: what its JSON holds, and its tables. */
record Report(Setting setting, List<Result> results) {
  /** This report, with the result in place of its workload's, whose other peers' figures stay. */
  Report with(Result result) {
    Map<Peer, Rival> rivals = new TreeMap<>(Comparator.comparing(result.workload().peers::indexOf));
    Stream.concat(results.stream(), Stream.of(result))
        .filter(each -> each.workload() == result.workload())
        .flatMap(each -> each.rivals().stream())
        .forEach(rival -> rivals.put(rival.peer(), rival));
    Result merged =
        new Result(
            result.workload(),
            result.patterns(),
            result.textBytes(),
            result.planted(),
            result.allCores(),
            result.oneThread(),
            List.copyOf(rivals.values()));
    return new Report(
        setting,
        Stream.concat(
                results.stream().filter(old -> old.workload() != result.workload()),
                Stream.of(merged))
            .sorted(Comparator.comparing(Result::workload))
            .toList());
  }

  String markdown() {
    return """
        %s
        Trawl used %s threads, or one with `-j1`. A ratio is the peer's time over Trawl's: below 1, Trawl loses.

        Against the fastest peer measured that searches for the same list:

        %s
        Against a program that only reads or decodes the same bytes, as no such peer was measured:

        %s
        Every program:

        %s
        The peers:

        %s"""
        .formatted(
            setting.describe(),
            setting.host().cores(),
            summary(true),
            summary(false),
            details(),
            peers());
  }

  private MarkdownTable summary(boolean contested) {
    MarkdownTable table =
        new MarkdownTable(
            "workload",
            "Trawl",
            "peak memory",
            "peer",
            "its threads",
            "its time",
            "ratio",
            "with `-j1`",
            "answers");
    for (Result result : results) {
      if (result.contested() == contested) {
        Rival best = result.best().orElse(null);
        table.add(
            "`" + result.workload().label() + "`",
            result.allCores().describeTime(),
            result.allCores().describeMemory(),
            best == null ? "none" : best.peer().tool.title,
            best == null ? "" : threads(best),
            best == null ? "" : best.timing().describeTime(),
            best == null ? "" : result.allCores().describeRatioTo(best.timing()),
            best == null ? "" : result.oneThread().describeRatioTo(best.timing()),
            agreement(result));
      }
    }
    return table;
  }

  private static String agreement(Result result) {
    if (!result.allCores().finished() || !result.oneThread().finished()) {
      return "MISSING";
    }
    if (!result.sound()) {
      return "DIFFER";
    }
    return result.witnessed() ? "agree" : result.planted() != null ? "in range" : "unchecked";
  }

  private MarkdownTable details() {
    MarkdownTable table =
        new MarkdownTable(
            "workload",
            "program",
            "threads",
            "time",
            "user CPU time",
            "throughput",
            "peak memory",
            "ratio",
            "runs",
            "answer");
    for (Result result : results) {
      Timing all = result.allCores();
      Timing one = result.oneThread();
      String cores = String.valueOf(setting.host().cores());
      table.add(row(result, "Trawl", cores, all, "", answer(all) + planted(result)));
      table.add(row(result, "Trawl -j1", "1", one, "", answer(one)));
      for (Rival rival : result.rivals()) {
        Timing timing = rival.timing();
        String title = rival.peer().tool.title;
        table.add(
            row(result, title, threads(rival), timing, all.describeRatioTo(timing), answer(rival)));
      }
    }
    return table;
  }

  private static String[] row(
      Result result, String program, String threads, Timing timing, String ratio, String answer) {
    return new String[] {
      "`" + result.workload().label() + "`",
      program,
      threads,
      timing.describeTime(),
      timing.finished() ? Units.seconds(timing.userSeconds()) : "",
      timing.describeThroughput(result.textBytes()),
      timing.describeMemory(),
      ratio,
      String.valueOf(timing.runs()),
      answer
    };
  }

  private MarkdownTable peers() {
    MarkdownTable table = new MarkdownTable("peer", "version", "threads", "command");
    results.stream()
        .flatMap(result -> result.rivals().stream())
        .sorted(Comparator.comparing(Rival::peer))
        .map(
            rival ->
                List.of(
                    rival.peer().tool.title,
                    rival.version(),
                    threads(rival),
                    "`" + rival.peer().script.command().replace("|", "\\|") + "`"))
        .distinct()
        .forEach(row -> table.add(row.toArray(String[]::new)));
    return table;
  }

  private String threads(Rival rival) {
    return String.valueOf(rival.peer().threads(setting.host()));
  }

  private static String planted(Result result) {
    var planted = result.planted();
    if (planted == null) {
      return "";
    }
    return "; the generator says "
        + Units.count(planted.least())
        + (planted.least() == planted.most() ? "" : " to " + Units.count(planted.most()));
  }

  private static String answer(Timing timing) {
    Long answer = timing.answer();
    return answer != null ? Units.count(answer) : timing.failure().replace("|", "\\|");
  }

  private static String answer(Rival rival) {
    Question question = rival.peer().question;
    if (question == null || !rival.timing().finished()) {
      return answer(rival.timing());
    }
    String unit = " " + question.unit;
    if (rival.trawlAnswer() == null) {
      return answer(rival.timing()) + unit;
    }
    return answer(rival.timing())
        + unit
        + (rival.agrees() ? ", as Trawl" : ", but Trawl counts " + rival.trawlAnswer());
  }
}
