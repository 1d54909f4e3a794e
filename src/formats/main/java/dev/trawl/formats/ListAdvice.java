package dev.trawl.formats;

import dev.trawl.internal.pattern.Census;
import dev.trawl.internal.pattern.Patterns;
import java.util.ArrayList;
import java.util.List;

/** Warnings about a list that looks wrong in a way that cannot be mended safely. */
public final class ListAdvice {
  /** Fewer lines that end in a space may well be meant. */
  private static final int LEAST_PADDED_LINES = 2;

  private ListAdvice() {}

  /** One line for each fault that the list's examples and a sample of the text show. */
  public static List<String> about(Patterns patterns, byte[] textSample) {
    List<byte[]> examples = patterns.census().examples();
    Appearance list = Appearance.ofPatterns(examples);
    if (list == Appearance.ASCII) {
      list = Appearance.ofPatterns(patterns.census().beyondAscii());
    }
    if (list == Appearance.UTF_16) {
      return List.of(unmarked("the patterns look", "--pattern-encoding"));
    }
    if (list == Appearance.BINARY) {
      return List.of();
    }
    List<String> advice = new ArrayList<>();
    if (allEndInSpaces(examples)) {
      advice.add(
          "every pattern ends in a space or a tab, which must match too; remove them with"
              + " sed 's/[[:space:]]*$//', or use --raw if they are meant");
    }
    Appearance text = Appearance.ofText(textSample);
    if (text == Appearance.UTF_16) {
      advice.add(unmarked("the text looks", "--encoding"));
    } else if (list == Appearance.UTF_8 && text == Appearance.LEGACY) {
      advice.add(
          "the patterns are UTF-8 but the text is not; name its code page, as in --encoding"
              + " windows-1252");
    } else if (list == Appearance.LEGACY && text == Appearance.UTF_8) {
      advice.add(
          "the text is UTF-8 but the patterns are not; name their code page, as in"
              + " --pattern-encoding windows-1252");
    }
    return advice;
  }

  private static String unmarked(String subject, String option) {
    return subject
        + " like UTF-16 without a byte-order mark; if so, use "
        + option
        + " UTF-16LE (or UTF-16BE)";
  }

  private static boolean allEndInSpaces(List<byte[]> examples) {
    int padded = 0;
    for (byte[] example : examples) {
      // The longest examples are cut, and their ends unknown.
      if (example.length > 0 && example.length < 4 * Census.LONG) {
        byte last = example[example.length - 1];
        if (last != ' ' && last != '\t') {
          return false;
        }
        padded++;
      }
    }
    return padded >= LEAST_PADDED_LINES;
  }
}
