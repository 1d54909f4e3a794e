package dev.trawl.formats.options;

import java.util.ArrayList;
import java.util.List;

/**
 * One option of a command, declared as its help shows it: {@code "-e, --regexp=PATTERN"}, or {@code
 * "--color[=WHEN], --colour"}. The name {@code -NUM} stands for a run of digits.
 */
public final class Option {
  static final String DIGITS = "-NUM";

  private final String synopsis;
  private final String help;
  private final List<String> names = new ArrayList<>();

  private final boolean repeats;

  /**
   * Declares an option; one with no help is accepted and not listed. If it takes a value, it may be
   * given only once, as a second value would silently replace the first.
   */
  public Option(String synopsis, String help) {
    this(synopsis, help, false);
  }

  /** Declares an option whose values add up, or one that GNU grep accepts several times. */
  public static Option repeatable(String synopsis, String help) {
    return new Option(synopsis, help, true);
  }

  private Option(String synopsis, String help, boolean repeats) {
    this.repeats = repeats;
    this.synopsis = synopsis;
    this.help = help;
    for (String name : synopsis.split(", ", -1)) {
      int equals = name.indexOf('=');
      names.add(equals < 0 ? name : name.substring(0, equals).replace("[", ""));
    }
  }

  public String synopsis() {
    return synopsis;
  }

  public String help() {
    return help;
  }

  /** Each spelling, with its dashes. */
  public List<String> names() {
    return names;
  }

  /** The spelling for messages: the first long one, if there is one. */
  public String name() {
    for (String name : names) {
      if (name.startsWith("--")) {
        return name;
      }
    }
    return names.get(0);
  }

  public boolean needsValue() {
    return allowsValue() && !synopsis.contains("[=");
  }

  boolean mayRepeat() {
    return repeats || !allowsValue();
  }

  boolean allowsValue() {
    return synopsis.indexOf('=') >= 0;
  }
}
