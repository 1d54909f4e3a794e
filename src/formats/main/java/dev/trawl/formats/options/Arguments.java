package dev.trawl.formats.options;

import dev.trawl.TrawlException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A parsed command line. Where one of GNU grep's options repeats and takes one value, the last
 * counts.
 */
public record Arguments(String command, List<Given> uses, List<Word> operands) {

  /** One use of an option; the value of a flag is empty. */
  public record Given(Option option, Word value) {
    public boolean is(Option other) {
      return option.equals(other);
    }
  }

  public static Arguments parse(String command, List<Word> words, List<Option> options) {
    return new Parser(command, words, options).parse();
  }

  /** The uses of these options, in the order given. */
  public List<Given> all(Option... options) {
    List<Given> found = new ArrayList<>();
    for (Given given : uses) {
      if (Arrays.asList(options).contains(given.option())) {
        found.add(given);
      }
    }
    return found;
  }

  /** The values of these options, in the order given. */
  public List<Word> values(Option... options) {
    List<Word> values = new ArrayList<>();
    for (Given given : all(options)) {
      values.add(given.value());
    }
    return values;
  }

  /** The last use of any of these options, or null. */
  public @Nullable Given last(Option... options) {
    List<Given> found = all(options);
    return found.isEmpty() ? null : found.get(found.size() - 1);
  }

  /** Whether any of these options was given. */
  public boolean has(Option... options) {
    return last(options) != null;
  }

  /** Whether {@code option} was given, and {@code opposite} was not given after it. */
  public boolean prevails(Option option, Option opposite) {
    Given last = last(option, opposite);
    return last != null && last.is(option);
  }

  public Word word(Option option, String otherwise) {
    Given last = last(option);
    return last != null ? last.value() : Word.of(otherwise);
  }

  /** A whole number of at least {@code least}; one too large for a long is the largest long. */
  public long number(Option option, long least, long otherwise) {
    long number = otherwise;
    for (Given given : all(option)) {
      number = parseNumber(given.value().text());
      if (number == Long.MIN_VALUE || number < least) {
        throw invalid(given, least < 0 ? "a number" : "a number from " + least + " up");
      }
    }
    return number;
  }

  /** A number from 0 to 1, such as {@code 0.05}. */
  public double share(Option option, double otherwise) {
    Given given = last(option);
    if (given == null) {
      return otherwise;
    }
    String text = given.value().text();
    if (!text.matches("([0-9]+\\.?|\\.[0-9])[0-9]*([eE]-?[0-9]+)?")
        || Double.parseDouble(text) > 1) {
      throw invalid(given, "a number from 0 to 1, such as 0.05");
    }
    return Double.parseDouble(text);
  }

  /** A number of bytes, such as {@code 512M} or {@code 1.5GiB}. */
  public long size(Option option, long otherwise) {
    Given given = last(option);
    if (given == null) {
      return otherwise;
    }
    Matcher size =
        Pattern.compile("(?i)([0-9]+(?:\\.[0-9]+)?) ?(?:([KMGT])i?)?B?")
            .matcher(given.value().text());
    if (!size.matches()) {
      throw invalid(given, "a size such as 512M or 4G");
    }
    String unit = size.group(2);
    int power = unit == null ? 0 : 1 + "KMGT".indexOf(unit.toUpperCase(Locale.ROOT));
    return (long) (Double.parseDouble(size.group(1)) * (1L << (10 * power)));
  }

  /** One of an enum's constants, written in lower case with dashes. */
  public <E extends Enum<E>> E choice(Option option, E[] choices, E otherwise) {
    Given given = last(option);
    if (given == null) {
      return otherwise;
    }
    List<String> names = new ArrayList<>();
    for (E choice : choices) {
      names.add(nameOf(choice));
    }
    int index = names.indexOf(given.value().text());
    if (index < 0) {
      throw invalid(given, "one of " + String.join(", ", names));
    }
    return choices[index];
  }

  /** A constant as the command line spells it. */
  public static String nameOf(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public TrawlException invalid(Given given, String expected) {
    return new TrawlException(
        given.option().name() + " needs " + expected + ", not '" + given.value().text() + "'");
  }

  /** Fails if any of these options is given. The message is its name and then the reason. */
  public void refuse(String reason, Option... options) {
    Given given = last(options);
    if (given != null) {
      throw misuse(given.option().name() + " " + reason);
    }
  }

  /** Fails if {@code option} is given with any of the others. */
  public void refuseTogether(Option option, Option... others) {
    Given other = last(others);
    if (other != null && has(option)) {
      throw misuse(option.name() + " cannot go with " + other.option().name());
    }
  }

  /** An error that points to the command's help. */
  public TrawlException misuse(String cause) {
    return new TrawlException(cause + "; try 'trawl " + command + " --help'");
  }

  private static long parseNumber(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      return text.matches("[0-9]+") ? Long.MAX_VALUE : Long.MIN_VALUE;
    }
  }
}
