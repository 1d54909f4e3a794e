package dev.trawl.gpucheck;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The text of {@code report.md}. */
final class Page {
  /** The fact that says why the figures are not a GPU's, if they are not. */
  static final String CAVEAT = "caveat";

  /** The value by which a row goes under another heading than its step's. */
  static final String SECTION = "section";

  private Page() {}

  static String of(Row summary, List<CheckReport.Entry> entries) {
    StringBuilder page = new StringBuilder("# Trawl's GPU check\n\n");
    String caveat = summary.text(CAVEAT).isEmpty() ? "" : "**" + summary.text(CAVEAT) + "**\n\n";
    page.append(caveat);
    summary.values().keySet().stream()
        .filter(name -> !name.equals(CAVEAT))
        .forEach(name -> page.append("- " + name + ": " + summary.text(name) + "\n"));
    page.append("\n## Steps\n\n");
    page.append(table(entries.stream().map(e -> e.outline().with("note", e.reason())).toList()));

    Map<String, List<Row>> sections = new LinkedHashMap<>();
    for (CheckReport.Entry entry : entries) {
      for (Row row : entry.rows) {
        Row named = new Row().with("name", entry.step.name());
        named.values().putAll(row.values());
        Object own = named.values().remove(SECTION);
        String section = own == null ? entry.step.section() : own.toString();
        sections.computeIfAbsent(section, first -> new ArrayList<>()).add(named);
      }
    }
    sections.forEach((name, rows) -> page.append("\n## " + name + "\n\n" + caveat + table(rows)));

    for (CheckReport.Entry entry : entries) {
      if (entry.state == Step.State.FAILED) {
        page.append("\n## Failed: " + entry.step.section() + ", " + entry.step.name() + "\n\n");
        page.append(entry.detail.indent(4));
      }
    }
    return page.toString();
  }

  /** Nested objects are only in the JSON. */
  private static String table(List<Row> rows) {
    List<String> columns =
        rows.stream()
            .flatMap(row -> row.values().entrySet().stream())
            .filter(value -> !(value.getValue() instanceof Map))
            .map(Map.Entry::getKey)
            .distinct()
            .toList();
    return line(columns.stream())
        + line(columns.stream().map(column -> "---"))
        + rows.stream().map(row -> line(columns.stream().map(row::text))).collect(joining());
  }

  private static String line(Stream<String> cells) {
    return cells
        .map(cell -> cell.replace("|", "\\|").replace('\n', ' '))
        .collect(joining(" | ", "| ", " |\n"));
  }
}
