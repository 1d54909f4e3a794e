package dev.trawl.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/**
 * Finds the dot that tcpdump puts before a port, as in {@code 192.0.2.7.443 > a.test.51234:}.
 * Without the " > " beside it, such an address could be any longer series of numbers.
 */
final class DottedPorts {
  /** The longest name, with a port. */
  private static final int LONGEST = 280;

  /** The usual names that tcpdump prints for ports without -n. None is a top-level domain. */
  private static final String SERVICES =
      " domain domain-s ftp ftp-data ftps http http-alt https imap imap2 imaps ircd isakmp ldap"
          + " ldaps microsoft-ds ms-sql-s ms-wbt-server mysql netbios-ns netbios-ssn ntp openvpn"
          + " pop3 pop3s postgresql rsync sip smtp snmp socks ssh submission submissions syslog"
          + " telnet tftp webcache www ";

  private DottedPorts() {}

  /** The port's dot in the word that ends at {@code end}, or -1. */
  static int before(byte[] text, int floor, int end) {
    int start = end;
    while (start > floor && end - start <= LONGEST && isInWord(text[start - 1])) {
      start--;
    }
    return dot(text, start, end);
  }

  /** The port's dot in the word that starts at {@code start}, or -1. */
  static int after(byte[] text, int start, int ceiling) {
    int end = start;
    while (end < ceiling && end - start <= LONGEST && isInWord(text[end])) {
      end++;
    }
    return dot(text, start, end);
  }

  /** After a host's name, a port must be a number or one of the {@link #SERVICES}. */
  private static int dot(byte[] text, int start, int end) {
    int dots = 0;
    int last = -1;
    int firstLetter = end;
    int lastLetter = -1;
    for (int at = start; at < end; at++) {
      if (text[at] == '.') {
        dots++;
        last = at;
      } else if (text[at] < '0' || text[at] > '9') {
        firstLetter = Math.min(firstLetter, at);
        lastLetter = at;
      }
    }
    boolean afterAddress = dots == 4 && firstLetter > last;
    boolean afterName =
        dots >= 2 && (lastLetter == last - 1 || (!afterAddress && isService(text, last + 1, end)));
    return end - start <= LONGEST && last < end - 1 && (afterAddress || afterName) ? last : -1;
  }

  private static boolean isService(byte[] text, int from, int to) {
    return SERVICES.contains(" " + new String(text, from, to - from, ISO_8859_1) + " ");
  }

  private static boolean isInWord(byte value) {
    return value == '.' || value == '-' || MatchRules.isAsciiWordCharacter(value);
  }
}
