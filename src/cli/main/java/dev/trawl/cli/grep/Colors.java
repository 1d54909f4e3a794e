package dev.trawl.cli.grep;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.trawl.internal.sink.OutputBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The colours of each part of the output, as {@code GREP_COLORS} sets them. */
record Colors(
    Paint selectedMatch,
    Paint contextMatch,
    Paint selectedLine,
    Paint contextLine,
    Paint fileName,
    Paint lineNumber,
    Paint byteOffset,
    Paint separator,
    boolean reversed) {

  static final Colors NONE = parse("");

  private static final String DEFAULTS = "mt=01;31:fn=35:ln=32:bn=32:se=36";

  /** The escape sequences around one part. */
  static final class Paint {
    private final byte[] start;
    private final byte[] end;

    Paint(@Nullable String code, boolean erases) {
      String erase = erases ? "\033[K" : "";
      boolean plain = code == null || code.isEmpty();
      start = (plain ? "" : "\033[" + code + "m" + erase).getBytes(US_ASCII);
      end = (plain ? "" : "\033[m" + erase).getBytes(US_ASCII);
    }

    boolean isVisible() {
      return start.length > 0;
    }

    void start(OutputBuffer out) {
      out.write(start);
    }

    void end(OutputBuffer out) {
      out.write(end);
    }

    void write(OutputBuffer out, byte[] text, int from, int to) {
      start(out);
      out.write(text, from, to - from);
      end(out);
    }
  }

  static Colors of(@Nullable String setting) {
    return parse(setting == null ? DEFAULTS : DEFAULTS + ":" + setting);
  }

  boolean paintsLines() {
    return selectedMatch.isVisible()
        || contextMatch.isVisible()
        || selectedLine.isVisible()
        || contextLine.isVisible();
  }

  Paint match(boolean selected) {
    return selected ? selectedMatch : contextMatch;
  }

  Paint line(boolean selected, boolean inverted) {
    return selected != (inverted && reversed) ? selectedLine : contextLine;
  }

  /** Like GNU grep, it ignores unknown names and stops at the first malformed entry. */
  private static Colors parse(String setting) {
    Map<String, String> codes = new HashMap<>();
    for (String entry : setting.split(":", -1)) {
      int equals = entry.indexOf('=');
      String name = equals < 0 ? entry : entry.substring(0, equals);
      String code = equals < 0 ? "" : entry.substring(equals + 1);
      if (equals == 0 || (!code.isEmpty() && !code.matches("[0-9;]+"))) {
        break;
      }
      if (equals > 0 || name.equals("rv") || name.equals("ne")) {
        for (String part : name.equals("mt") ? List.of("ms", "mc") : List.of(name)) {
          codes.put(part, code);
        }
      }
    }
    boolean erases = !codes.containsKey("ne");
    return new Colors(
        new Paint(codes.get("ms"), erases),
        new Paint(codes.get("mc"), erases),
        new Paint(codes.get("sl"), erases),
        new Paint(codes.get("cx"), erases),
        new Paint(codes.get("fn"), erases),
        new Paint(codes.get("ln"), erases),
        new Paint(codes.get("bn"), erases),
        new Paint(codes.get("se"), erases),
        codes.containsKey("rv"));
  }
}
