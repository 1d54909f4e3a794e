package dev.trawl.formats;

import static dev.trawl.formats.Samples.OPENER;
import static dev.trawl.formats.Samples.compress;
import static dev.trawl.formats.Samples.decode;
import static dev.trawl.formats.Samples.file;
import static dev.trawl.formats.Samples.join;
import static dev.trawl.formats.Samples.pipe;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
  private static final String TEXT = "école 日本 😀\r\n".repeat(9_000);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aMarkNamesTheEncodingWhateverTheOptionSays(String charset) throws IOException {
    for (String text : List.of("", "a", TEXT)) {
      byte[] plain = ("\ufeff" + text).getBytes(charset);
      for (byte[] stored : List.of(plain, compress(".gz", plain))) {
        assertThat(decode(OPENER, file(stored)).text()).isEqualTo(text);
        assertThat(decode(OPENER, pipe(stored, 3)).text()).isEqualTo(text);
        assertThat(decode(Opener.decoding(ISO_8859_1, 1), file(stored)).text()).isEqualTo(text);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252,é€",
    "KOI8-R,привет",
    "Shift_JIS,日本語",
    "UTF-16LE,é😀",
    "ISO-2022-JP,日本"
  })
  void anUnmarkedFileIsInTheNamedCodePage(String name, String word) throws IOException {
    String text = (word + " x\n").repeat(20_000);
    Opener opener = Opener.decoding(Charset.forName(name), 1);
    byte[] stored = text.getBytes(name);
    assertThat(decode(opener, file(stored)).text()).isEqualTo(text);
    assertThat(decode(opener, pipe(compress(".zst", stored), 5)).text()).isEqualTo(text);
  }

  @Test
  void aMarkedUtf8FileStaysSeekable() throws IOException {
    Content.Seekable content =
        (Content.Seekable) OPENER.decode(file(("\ufeff" + TEXT).getBytes(UTF_8)));
    assertThat(content.origin()).isEqualTo(3);
    assertThat(content.to()).isEqualTo(content.size()).isEqualTo(TEXT.getBytes(UTF_8).length);
  }

  @Test
  void brokenUtf16LosesNothingAroundTheFault() {
    byte[] stored =
        join(
            "\ufeffa".getBytes(UTF_16LE),
            new byte[] {0, (byte) 0xd8},
            "\nb".getBytes(UTF_16LE),
            new byte[1]);
    assertThat(decode(OPENER, file(stored)).text()).isEqualTo("a\ufffd\nb\ufffd");
  }

  @Test
  void invalidUtf8IsLeftAlone() {
    byte[] stored = {'a', (byte) 0xe9, '\n'};
    assertThat(decode(Opener.decoding(UTF_8, 1), pipe(stored, 1)).bytes()).isEqualTo(stored);
  }
}
