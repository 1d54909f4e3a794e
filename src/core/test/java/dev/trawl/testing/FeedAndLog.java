package dev.trawl.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.Match;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.net.IDN;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;

/**
 * A random feed and a log, with the matches that a plain comparison of their meanings gives. Both
 * are spelt from numbers and lists of labels, so nothing here parses or scans.
 */
public final class FeedAndLog {
  private static final List<String> LABELS =
      List.of("bad", "not-bad", "bad_x", "test", "example", "www", "b\u00fccher", "cher", "a1");
  private static final List<String> SEGMENTS = List.of("a", "ab", "a.php", "A", "b-c", "7");
  private static final List<String> BEFORE =
      List.of(" ", "\t", "=", "\"", "(", "//", "@", "\u201c");
  private static final List<String> AFTER =
      List.of(" ", ". ", ",", "\"", ")", "\n", "\r\n", "... ");

  /** An address of {@code bits} bits or a hash, or else a name; either may have a path. */
  private record Token(int bits, BigInteger number, List<String> labels, List<String> path) {
    boolean hasHostOf(Token other) {
      return bits == other.bits && number.equals(other.number) && labels.equals(other.labels);
    }
  }

  /** {@code segments} is how many of a token's path the match takes in. */
  private record Entry(int id, Predicate<Token> covers, int segments) {}

  private final Random random;
  private final List<String> lines = new ArrayList<>();
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final List<Match> matches = new ArrayList<>();

  public FeedAndLog(long seed, int entryCount, int tokenCount) {
    random = new Random(seed);
    while (lines.size() < entryCount) {
      addEntry();
    }
    for (int i = 0; i < tokenCount; i++) {
      addToken();
    }
    matches.sort(
        Comparator.comparingLong(Match::start)
            .thenComparingLong(Match::end)
            .thenComparingInt(Match::id));
  }

  public List<String> lines() {
    return lines;
  }

  public byte[] log() {
    return log.toByteArray();
  }

  public List<Match> matches() {
    return matches;
  }

  private void addEntry() {
    Token token = token();
    String host = spell(token);
    int kind = random.nextInt(4);
    if (isHash(token)) {
      addLine(host, "", token::hasHostOf, 0);
    } else if (kind == 0) {
      String url =
          pick(List.of("http://", "https://", "ftp://user@"))
              + (token.bits == 128 ? "[" + host + "]" : host)
              + pick(List.of("", ":8080"))
              + token.path.stream().map(segment -> "/" + segment).reduce("", String::concat);
      int segments = token.path.size();
      addLine(
          url,
          "",
          other ->
              token.hasHostOf(other) && Collections.indexOfSubList(other.path, token.path) == 0,
          segments);
    } else if (token.bits == 0) {
      String name = pick(List.of("%s", ".%s", "*.%s", "||%s^", "%s.")).formatted(host);
      int more = name.startsWith("*") ? 1 : 0;
      addLine(
          name,
          name.equals(host) && kind == 1 ? pick(List.of("0.0.0.0 ", "127.0.0.1\t", ":: ")) : "",
          other -> {
            int below = other.labels.size() - token.labels.size();
            return below >= more
                && other.labels.subList(below, other.labels.size()).equals(token.labels);
          },
          0);
    } else {
      addRange(token, host, kind);
    }
  }

  private void addRange(Token token, String host, int kind) {
    // No range of IPv4 is so wide that it holds the dotted end of one of the IPv6 addresses.
    int free = random.nextInt(random.nextInt(8) > 0 ? 12 : token.bits == 32 ? 27 : 129);
    BigInteger size = BigInteger.ONE.shiftLeft(kind == 1 ? free : 0);
    BigInteger first = token.number.subtract(token.number.mod(size));
    BigInteger last =
        first.add(
            kind == 2
                ? BigInteger.valueOf(random.nextInt(1 << 15))
                : size.subtract(BigInteger.ONE));
    String text =
        switch (kind) {
          case 1 -> host + "/" + (token.bits - free);
          case 2 -> host + "-" + spell(new Token(token.bits, last, List.of(), List.of()));
          default -> host;
        };
    addLine(
        text,
        "",
        other ->
            other.bits == token.bits
                && first.compareTo(other.number) <= 0
                && other.number.compareTo(last) <= 0,
        0);
  }

  private void addLine(String entry, String before, Predicate<Token> covers, int segments) {
    String dot = pick(List.of(".", ".", ".", "[.]", "[.]", "(.)", "{.}", "[dot]"));
    String written =
        random.nextInt(4) > 0 ? entry : entry.replace("http", "hXXp").replace("://", "[://]");
    lines.add(before + written.replace(".", dot) + pick(List.of("", "", "", " # note", " ; SBL1")));
    entries.putIfAbsent(entry, new Entry(lines.size(), covers, segments));
  }

  private void addToken() {
    Token token = token();
    String host = spell(token);
    write(pick(BEFORE));
    if (random.nextInt(8) == 0) {
      write("\033");
      log.writeBytes("[1;31m".getBytes(UTF_8));
    }
    if (random.nextInt(5) == 0 && token.bits != 0 && token.bits != 128) {
      List<String> lookalikes =
          isHash(token) ? List.of("0%s", "%sf") : List.of("1.%s", "%s.5", "v%s", "%s0000", "%sx");
      write(pick(lookalikes).formatted(host) + pick(AFTER));
      return;
    }
    boolean inBrackets = token.bits == 128 && (!token.path.isEmpty() || random.nextBoolean());
    write(inBrackets ? "[" : token.bits == 128 ? pick(List.of("", "src:", "IPv6:")) : "");
    int start = log.size();
    write(host);
    int[] ends = new int[token.path.size() + 1];
    ends[0] = log.size();
    write(
        (inBrackets ? "]" : "")
            + (token.bits == 128 && !inBrackets ? "" : pick(List.of("", ":443"))));
    for (int i = 0; i < token.path.size(); i++) {
      write("/" + token.path.get(i));
      ends[i + 1] = log.size();
    }
    write(pick(List.of("", "", "", "?q=1")) + pick(AFTER));
    for (Entry entry : entries.values()) {
      if (entry.covers.test(token)) {
        matches.add(new Match(start, ends[entry.segments], entry.id));
      }
    }
  }

  /** Few values, so that entries and tokens are often equal or close. */
  private Token token() {
    List<String> path = choices(SEGMENTS, random.nextInt(3));
    int near = random.nextInt(3) << 14 | random.nextInt(3) << 8 | random.nextInt(3) * 35 + 7;
    return switch (random.nextInt(4)) {
      case 0 ->
          new Token(
              32, BigInteger.valueOf(pick(List.of(0xc0L, 0xaL)) << 24 | near), List.of(), path);
      case 1 -> {
        String high =
            pick(
                List.of(
                    "20010db8000000000000000000000000", "fe80000a000b000c000d000e000f0000", "0"));
        yield new Token(
            128, new BigInteger(high, 16).add(BigInteger.valueOf(near)), List.of(), path);
      }
      case 2 -> {
        // One bit more than the digits have, to tell it from an address.
        int bits = 4 * pick(List.of(32, 40, 64, 128));
        BigInteger digits = new BigInteger(bits, new Random(random.nextInt(4)));
        yield new Token(bits + 1, digits.setBit(bits), List.of(), List.of());
      }
      default -> {
        List<String> labels = choices(LABELS, 1 + random.nextInt(random.nextInt(3) + 1));
        labels.add(pick(List.of("test", "example")));
        yield new Token(0, BigInteger.ZERO, labels, path);
      }
    };
  }

  private static boolean isHash(Token token) {
    return token.bits > 128;
  }

  private String spell(Token token) {
    String text;
    if (isHash(token)) {
      text = token.number.toString(16).substring(1);
    } else if (token.bits == 0) {
      text = String.join(".", token.labels);
      text = random.nextBoolean() ? IDN.toASCII(text) : text;
    } else {
      text = token.bits == 32 ? dotted(token.number.intValue()) : spellV6(token.number);
    }
    return random.nextInt(4) == 0 ? text.toUpperCase(Locale.ROOT) : text;
  }

  private String dotted(int address) {
    String octet = random.nextInt(8) == 0 ? "%03d" : "%d";
    return String.join(".", Collections.nCopies(4, octet))
        .formatted(address >>> 24, address >> 16 & 255, address >> 8 & 255, address & 255);
  }

  /** With or without leading zeros, any run of zero groups left out, and a dotted end. */
  private String spellV6(BigInteger number) {
    boolean dotted = number.bitLength() > 32 && random.nextInt(6) == 0;
    List<String> groups = new ArrayList<>();
    for (int i = 0; i < (dotted ? 6 : 8); i++) {
      groups.add(
          pick(List.of("%x", "%04x"))
              .formatted(number.shiftRight(112 - 16 * i).intValue() & 0xffff));
    }
    int from = random.nextInt(groups.size());
    int to = from;
    while (to < groups.size() && groups.get(to).matches("0+") && random.nextInt(8) > 0) {
      to++;
    }
    if (dotted) {
      groups.add(dotted(number.intValue()));
    }
    return to == from
        ? String.join(":", groups)
        : String.join(":", groups.subList(0, from))
            + "::"
            + String.join(":", groups.subList(to, groups.size()));
  }

  private void write(String text) {
    boolean escapes = random.nextInt(4) == 0;
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      int form = escapes ? random.nextInt(5) : -1;
      int letter = "\t\r\n\"/".indexOf(next);
      byte[] bytes = String.valueOf(next).getBytes(UTF_8);
      if (form == 0) {
        for (byte value : bytes) {
          log.writeBytes(pick(List.of("%%%02x", "%%%02X")).formatted(value).getBytes(UTF_8));
        }
      } else if (form == 1) {
        log.writeBytes("\\u%04x".formatted((int) next).getBytes(UTF_8));
      } else if (form == 2 && letter >= 0) {
        log.writeBytes(("\\" + "trn\"/".charAt(letter)).getBytes(UTF_8));
      } else if (form == 3) {
        log.writeBytes(pick(List.of("&#%d;", "&#x%x;")).formatted((int) next).getBytes(UTF_8));
      } else {
        log.writeBytes(bytes);
      }
    }
  }

  private List<String> choices(List<String> from, int count) {
    String[] chosen = new String[count];
    Arrays.setAll(chosen, i -> pick(from));
    return new ArrayList<>(List.of(chosen));
  }

  private <T> T pick(List<T> from) {
    return from.get(random.nextInt(from.size()));
  }
}
