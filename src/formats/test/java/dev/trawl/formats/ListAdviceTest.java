package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.pattern.LineSyntax;
import dev.trawl.internal.pattern.PatternSpool;
import dev.trawl.internal.pattern.Patterns;
import dev.trawl.internal.text.Rules;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListAdviceTest {
  private static final byte[] ENGLISH = "the red fox\n".getBytes(UTF_8);
  private static final String FRENCH = "une école\nun café\n";

  @Test
  void warnsOfSpacesOnlyIfEveryLineEndsInThem() throws IOException {
    assertThat(advice("red \r\nblue\t\r\n".getBytes(UTF_8), ENGLISH))
        .singleElement()
        .asString()
        .contains("sed");
    assertThat(advice("red \nblue\n".getBytes(UTF_8), ENGLISH)).isEmpty();
    assertThat(advice("red \n".getBytes(UTF_8), ENGLISH)).isEmpty();
  }

  @Test
  void namesTheOptionOfTheSideThatIsNotUtf8() throws IOException {
    byte[] utf8 = FRENCH.getBytes(UTF_8);
    byte[] latin = FRENCH.getBytes(ISO_8859_1);
    assertThat(advice(utf8, latin)).singleElement().asString().contains(" --encoding ");
    assertThat(advice(latin, utf8)).singleElement().asString().contains("--pattern-encoding");
    assertThat(advice(latin, latin)).isEmpty();
    assertThat(advice(utf8, utf8)).isEmpty();
    assertThat(advice(ENGLISH, latin)).isEmpty();
    assertThat(advice(utf8, Arrays.copyOf(utf8, utf8.length - 2))).isEmpty();
  }

  @Test
  void noticesOneAccentInALongList() throws IOException {
    String list = "London\n".repeat(5000) + "Zürich\n" + "Lisbon\n".repeat(5000);
    assertThat(advice(list.getBytes(ISO_8859_1), FRENCH.getBytes(UTF_8)))
        .singleElement()
        .asString()
        .contains("--pattern-encoding");
    assertThat(advice(list.getBytes(UTF_8), FRENCH.getBytes(ISO_8859_1)))
        .singleElement()
        .asString()
        .contains(" --encoding ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void noticesUtf16WithoutAMark(String charset) throws IOException {
    byte[] wide = "red\r\nblue\r\n".getBytes(charset);
    assertThat(advice(wide, ENGLISH))
        .singleElement()
        .asString()
        .contains("--pattern-encoding UTF-16");
    assertThat(advice(ENGLISH, wide)).singleElement().asString().contains(" --encoding UTF-16");
  }

  @Test
  void binaryListsAndTextsRaiseNoAlarm() throws IOException {
    byte[] noise = new byte[20_000];
    new Random(1).nextBytes(noise);
    assertThat(advice(noise, FRENCH.getBytes(UTF_8))).isEmpty();
    assertThat(advice(FRENCH.getBytes(UTF_8), noise)).isEmpty();
    assertThat(advice(ENGLISH, new byte[1000])).isEmpty();
    assertThat(advice(new byte[0], new byte[0])).isEmpty();
  }

  private static List<String> advice(byte[] list, byte[] text) throws IOException {
    try (PatternSpool spool = new PatternSpool(Sizes.MIB, Sizes.KIB)) {
      spool.addLines("list", new ByteArrayInputStream(list), LineSyntax.TEXT);
      return ListAdvice.about(Patterns.survey(spool.finish(), Rules.EXACT, 1), text);
    }
  }
}
