package dev.trawl.internal.indicator;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What the lines of hosts files, Adblock, dnsmasq and Unbound say. */
final class BlockingRules {
  /** Where hosts files send the names that they block. */
  private static final Set<String> SINKS = Set.of("0", "0.0.0.0", "127.0.0.1", "::", "::0", "::1");

  private static final Set<String> LOCAL_NAMES =
      Set.of("local", "localhost", "localhost4", "localhost6");

  /** With these options, a rule still takes a whole domain. Any other narrows or cancels it. */
  private static final Set<String> WHOLE_OPTIONS =
      Set.of("important", "all", "document", "doc", "popup", "third-party", "3p");

  /** Options that show a line without anchors to be a rule. */
  private static final List<String> OPTIONS =
      List.of("$~", "$third-party", "$script", "$image", "$domain=", "$popup", "$xmlhttprequest");

  private static final List<String> COSMETIC = List.of("##", "#@#", "#?#", "#$#", "#%#", "#@$#");

  private BlockingRules() {}

  static boolean isSink(String word) {
    return SINKS.contains(word);
  }

  /** Whether a hosts file has this name for the machine itself. */
  static boolean isLocal(String word) {
    String name = word.toLowerCase(Locale.ROOT);
    int dot = name.indexOf(".localdomain");
    return LOCAL_NAMES.contains(dot < 0 ? name : name.substring(0, dot))
        || name.equals("broadcasthost")
        || (name.startsWith("ip6-") && name.indexOf('.') < 0)
        || isSink(name);
  }

  /** Whether a rule hides a part of a page. It is given up to its first blank. */
  static boolean isCosmetic(String word) {
    int at = word.indexOf('#');
    if (at < 0 || word.lastIndexOf('/', at) >= 0) {
      return false;
    }
    for (String marker : COSMETIC) {
      if (word.startsWith(marker, at) && word.length() > at + marker.length()) {
        // "####" and "##Section" are comments.
        char next = word.charAt(at + marker.length());
        return at > 0 || next == '.' || next == '[' || (next == '#' && !word.endsWith("#"));
      }
    }
    return false;
  }

  /** The entry {@code ||NAME^} for a rule that starts with {@code ||}, or the empty string. */
  static String ofAdblock(String rule) {
    int dollar = rule.indexOf('$');
    String target = dollar < 0 ? rule : rule.substring(0, dollar);
    if (dollar >= 0 && !WHOLE_OPTIONS.containsAll(List.of(rule.substring(dollar + 1).split(",")))) {
      return "";
    }
    return target.endsWith("^|") ? target.substring(0, target.length() - 1) : target;
  }

  /**
   * Whether a word that is no indicator is one of Adblock's patterns. In a file that says that it
   * holds such rules, any word with the punctuation of a URL is.
   */
  static boolean isAdblockPattern(String word, boolean inAdblockFile) {
    boolean wildcard = word.indexOf('*') >= 0 && (word.contains(".") || word.contains("/"));
    boolean expression = word.length() > 2 && word.startsWith("/") && word.endsWith("/");
    boolean marked =
        word.startsWith("@@") || word.startsWith("|") || word.endsWith("^") || word.contains("^$");
    for (int i = 0; i < OPTIONS.size() && !marked; i++) {
      marked = word.contains(OPTIONS.get(i));
    }
    for (int at = 0; inAdblockFile && at < word.length() && !marked; at++) {
      boolean atEnd = at == 0 || at == word.length() - 1;
      marked = (atEnd ? "/&=?^*|$.-_" : "/&=?^*|$.").indexOf(word.charAt(at)) >= 0;
    }
    return wildcard || expression || marked;
  }

  static boolean isDnsmasq(String line) {
    return line.startsWith("address=/")
        || line.startsWith("server=/")
        || line.startsWith("local=/");
  }

  /** The names that a line of dnsmasq blocks. One that names a server forwards them instead. */
  static List<String> ofDnsmasq(String line) {
    int first = line.indexOf('/');
    int last = line.lastIndexOf('/');
    boolean blocks = line.startsWith("address") || last == line.length() - 1;
    return blocks && last > first + 1
        ? List.of(line.substring(first + 1, last).split("/"))
        : List.of();
  }

  static boolean isUnbound(String line) {
    return line.startsWith("local-zone:") || line.startsWith("local-data:");
  }

  /** The name that a line of Unbound blocks, or the empty string. */
  static String ofUnbound(String line) {
    String[] words =
        line.substring(line.indexOf(':') + 1).replace('"', ' ').strip().split("\\s+", 2);
    return line.endsWith("transparent") || line.endsWith("nodefault") ? "" : words[0];
  }
}
