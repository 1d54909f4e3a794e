package dev.trawl.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.MatchKind;
import dev.trawl.internal.text.MatchRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The definition of a match, written to be obvious. It shares no code with the engines. */
public final class NaiveMatcher {
  private final Scenario scenario;
  private final MatchRules rules;

  /** A text as characters (or as bytes, if raw), and the byte offset of each. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Units(int[] values, int[] offsets) {}

  public NaiveMatcher(Scenario scenario) {
    this.scenario = scenario;
    this.rules = scenario.rules();
  }

  public List<Found> matches() {
    List<Found> found = new ArrayList<>();
    for (int input = 0; input < scenario.texts().size(); input++) {
      found.addAll(ofKind(occurrences(input, false)));
    }
    return found;
  }

  /** The texts with each match as {@code <ID:MATCH>}. N-grams that overlap are one match. */
  public List<String> replaced() {
    List<String> copies = new ArrayList<>();
    for (int input = 0; input < scenario.texts().size(); input++) {
      String text = scenario.texts().get(input);
      List<Found> all = occurrences(input, false);
      StringBuilder copy = new StringBuilder();
      int done = 0;
      for (Found found : ofKind(all)) {
        if (found.start() >= done) {
          copy.append(text, done, (int) found.start());
          done = (int) found.end();
          for (int i = 0; rules.ngrams() > 0 && i < all.size() && all.get(i).start() < done; i++) {
            done = Math.max(done, (int) all.get(i).end());
          }
          copy.append("<" + found.id() + ":").append(text, (int) found.start(), done).append('>');
        }
      }
      copies.add(copy + text.substring(done));
    }
    return copies;
  }

  /** The lines that hold an occurrence whole, each with its terminator. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (int input = 0; input < scenario.texts().size(); input++) {
      String text = scenario.texts().get(input) + (char) scenario.terminators().usual();
      int done = 0;
      for (Found found : occurrences(input, true)) {
        int end = (int) found.start();
        while (end >= done && !endsLine(text.charAt(end))) {
          end++;
        }
        if (found.start() >= done && end >= found.end()) {
          int start = (int) found.start();
          while (start > 0 && !endsLine(text.charAt(start - 1))) {
            start--;
          }
          done = end + 1;
          lines.add(text.substring(start, done));
        }
      }
    }
    return lines;
  }

  private List<Found> occurrences(int input, boolean byLines) {
    if (rules.collapsesGaps()) {
      return new NaiveNormalizer(scenario, byLines).occurrences(input);
    }
    Units text = units(scenario.texts().get(input));
    String haystack = compared(text.values());
    List<Found> found = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < scenario.patterns().size(); i++) {
      String needle = compared(units(scenario.patterns().get(i)).values());
      if (needle.isEmpty() || !seen.add(needle)) {
        continue;
      }
      for (int at = haystack.indexOf(needle); at >= 0; at = haystack.indexOf(needle, at + 1)) {
        int end = at + needle.length();
        if (isBounded(text.values(), at, end)) {
          found.add(new Found(input, text.offsets()[at], text.offsets()[end], i + 1));
        }
      }
    }
    found.sort(Comparator.comparingLong(Found::start).thenComparingLong(Found::end));
    return found;
  }

  private List<Found> ofKind(List<Found> all) {
    if (scenario.kind() == MatchKind.OVERLAPPING) {
      return all;
    }
    if (!rules.collapsesGaps()) {
      all.sort(
          Comparator.comparingLong(Found::start)
              .thenComparingLong(
                  found ->
                      scenario.kind() == MatchKind.LEFTMOST_FIRST ? found.id() : -found.end()));
    }
    List<Found> chosen = new ArrayList<>();
    long free = 0;
    for (Found found : all) {
      if (found.start() >= free) {
        chosen.add(found);
        free = found.end();
      }
    }
    return chosen;
  }

  private boolean isBounded(int[] text, int start, int end) {
    int edge = scenario.terminators().usual();
    int before = start > 0 ? text[start - 1] : edge;
    int after = end < text.length ? text[end] : edge;
    int next = end + 1 < text.length ? text[end + 1] : edge;
    boolean crlf = !rules.raw() && after == '\r' && next == '\n' && endsLine(next);
    return switch (rules.boundary()) {
      case NONE -> true;
      case WORD -> !isWordCharacter(before) && !isWordCharacter(after);
      case LINE ->
          endsLine(before)
              && (endsLine(after) || crlf)
              && Arrays.stream(text, start, end).noneMatch(this::endsLine);
    };
  }

  private boolean endsLine(int unit) {
    return switch (scenario.terminators()) {
      case NEWLINE -> unit == '\n';
      case NUL -> unit == 0;
      case NEWLINE_OR_NUL -> unit == '\n' || unit == 0;
      case CARRIAGE_RETURN -> unit == '\r';
    };
  }

  private boolean isWordCharacter(int unit) {
    return unit == '_' || (isKnown(unit) && Character.isLetterOrDigit(unit));
  }

  private boolean isKnown(int unit) {
    return unit < 0x80 || !rules.raw();
  }

  /** One {@code char} for each unit; no test holds two characters that agree in their low bits. */
  private String compared(int[] units) {
    StringBuilder compared = new StringBuilder();
    for (int unit : units) {
      boolean folds = rules.ignoreCase() && isKnown(unit);
      compared.append((char) (folds ? Character.toLowerCase(Character.toUpperCase(unit)) : unit));
    }
    return compared.toString();
  }

  private Units units(String bytes) {
    String text = rules.raw() ? bytes : new String(Scenario.bytes(bytes), UTF_8);
    int[] values = text.codePoints().toArray();
    int[] offsets = new int[values.length + 1];
    for (int i = 0; i < values.length; i++) {
      boolean oneByte = rules.raw() || values[i] < 0x80;
      offsets[i + 1] =
          offsets[i] + (oneByte ? 1 : Character.toString(values[i]).getBytes(UTF_8).length);
    }
    return new Units(values, offsets);
  }
}
