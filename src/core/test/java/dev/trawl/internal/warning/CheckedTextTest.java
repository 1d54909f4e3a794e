package dev.trawl.internal.warning;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.MatchRules;
import dev.trawl.internal.text.PinnedText;
import dev.trawl.internal.text.Terminators;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A text gets the same warnings in a pinned buffer as on the heap. */
class CheckedTextTest {
  private static final byte[] FILLER = "plain words, c:\\windows\n".repeat(2000).getBytes(UTF_8);

  static Stream<byte[]> causes() {
    return Stream.of(
        "un caf\u00e9 noir, s'il vous pla\u00eet\n".getBytes(ISO_8859_1),
        "un cafe\u0301 noir\n".getBytes(UTF_8),
        "un caf\u00e9\u00a0noir\n".getBytes(UTF_8),
        "{\"drink\":\"caf\\u00e9 noir\"}\n".getBytes(UTF_8),
        "some wide text in the middle\n".repeat(9).getBytes(UTF_16LE));
  }

  @ParameterizedTest
  @MethodSource("causes")
  void findsACauseFarInsideWithoutCopyingTheText(byte[] cause) {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    Stream.of(FILLER, cause, FILLER).forEach(joined::writeBytes);
    int length = joined.size();
    byte[] text = Arrays.copyOf(joined.toByteArray(), length + Bytes.PADDING);
    PinnedText pinned = new PinnedText(ByteBuffer.wrap(text).order(ByteOrder.LITTLE_ENDIAN));
    byte[] mirror = new byte[text.length];
    pinned.hold(length, mirror);
    assertThat(warnings(mirror, pinned, length))
        .isNotEmpty()
        .isEqualTo(warnings(text, null, length));
    assertThat(pinned.copiedBytes()).isLessThan(length / 10);
  }

  private static List<String> warnings(byte[] text, PinnedText pinned, int length) {
    List<String> warnings = new ArrayList<>();
    try (PatternSpool spool = new PatternSpool(Long.MAX_VALUE, Sizes.MIB)) {
      byte[] pattern = "caf\u00e9 noir".getBytes(UTF_8);
      spool.add(pattern, 0, pattern.length);
      Patterns patterns = Patterns.survey(spool.finish(), MatchRules.EXACT, 1);
      new TextCheck(patterns, ListCheck.ofStored(patterns), Warnings.forCommand(warnings::add))
          .check("text", text, pinned, 0, length, true, Terminators.NEWLINE);
    }
    return warnings;
  }
}
