package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.formats.options.Option;
import dev.trawl.testing.Jvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Checks the Markdown pages against each other, and against the commands' options. */
class DocumentationTest {
  private static final Pattern RELATIVE_LINK = Pattern.compile("]\\(([^)#:]*)(?:#([^)]*))?\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");
  private static final Pattern OPTION = Pattern.compile("(?<![\\w-])--?\\w[\\w-]*");
  private static final Pattern OPTION_CELL = Pattern.compile("(?m)^\\| `-[^|]*");

  @Test
  void everyLinkLeadsToAFileAndAHeading() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (MatchResult link : RELATIVE_LINK.matcher(prose(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        String anchor = link.group(2);
        if (!Files.exists(target) || (anchor != null && !anchors(target).contains(anchor))) {
          broken.add(Jvm.CHECKOUT.relativize(page) + " " + link.group());
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void theManualsTablesHaveEveryOptionOfTheHelpAndNoOther() throws IOException {
    // --help and --version are described once, outside the tables.
    List<String> documented = new ArrayList<>(List.of("--help", "-V", "--version"));
    for (String name : List.of("commands.md", "seq.md", "gpu.md")) {
      String page = prose(Jvm.CHECKOUT.resolve("docs").resolve(name));
      for (MatchResult cell : OPTION_CELL.matcher(page).results().toList()) {
        OPTION.matcher(cell.group()).results().forEach(found -> documented.add(found.group()));
      }
    }
    List<String> listed = new ArrayList<>();
    for (String command : Commands.NAMES) {
      for (Option option : Commands.named(command).manual().options()) {
        if (!option.help().isEmpty()) {
          listed.addAll(option.names());
        }
      }
    }
    assertThat(listed).filteredOn(name -> !documented.contains(name)).as("undocumented").isEmpty();
    assertThat(documented).filteredOn(name -> !listed.contains(name)).as("unknown").isEmpty();
  }

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>();
    addPages(pages, Jvm.CHECKOUT, 1);
    addPages(pages, Jvm.CHECKOUT.resolve("docs"), 2);
    addPages(pages, Jvm.CHECKOUT.resolve("datasets"), 2);
    assertThat(pages).contains(Jvm.CHECKOUT.resolve("README.md"));
    return pages;
  }

  private static void addPages(List<Path> pages, Path folder, int depth) throws IOException {
    try (Stream<Path> files = Files.walk(folder, depth)) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
  }

  /** A page without its blocks of code, in which a comment looks like a heading. */
  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  /** The anchors that GitHub gives a page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return HEADING
        .matcher(prose(page))
        .results()
        .map(heading -> heading.group(1).toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }
}
