package dev.trawl.internal.indicator;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the patterns of STIX 2, such as {@code [domain-name:value = 'bad.test']}. */
final class Stix {
  private static final Pattern START = Pattern.compile("[(\\[ ]+[a-z][a-z0-9-]+:[a-z_]+[^']*'");

  /** Other properties are left out, since a file's name would be taken for a domain. */
  private static final Pattern ONE_VALUE =
      Pattern.compile(
          "\\[ *[a-z0-9-]+:(?:(?:\\w+\\.)?value|hashes\\.'?[\\w-]+'?)"
              + " *(?:=|ISSUBSET) *'([^'\\\\ ]+)' *]");

  private Stix() {}

  static boolean isPattern(String line) {
    return START.matcher(line).lookingAt();
  }

  /** The address, name, URL or hash of a pattern that only compares with one, or else null. */
  static @Nullable String valueOf(String pattern) {
    Matcher one = ONE_VALUE.matcher(pattern);
    return one.matches() ? one.group(1) : null;
  }
}
