package dev.trawl.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Random;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Writing each compression and encoding, and telling which of them a file has. */
class CompressedOutputTest {
  private final Random random = new Random(7);

  @ParameterizedTest
  @EnumSource
  void anotherReaderDecodesIt(CompressedOutput format) throws IOException {
    for (int size : new int[] {0, 1, 12, 13, 17, 300, 65_280, 65_536, 70_001}) {
      for (byte[] plain : List.of(mixed(size), noise(size), new byte[size])) {
        byte[] stored = compress(format, plain, 2);
        assertThat(decodeElsewhere(format, stored)).as("%d bytes", size).isEqualTo(plain);
        assertThat(formOf(stored, Samples.OPENER).layers()).containsExactly(format);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GZIP, 2097152",
    "GZIP, 7000000",
    "BGZIP, 2000000",
    "ZSTD, 13000000",
    "XZ, 4200000",
    "BZIP2, 900000",
    "LZ4, 2097153",
    "LEGACY_LZ4, 8400000",
    "SNAPPY, 2097152"
  })
  void manyBlocksAreTheSameOnAnyNumberOfThreads(CompressedOutput format, int size)
      throws IOException {
    byte[] plain = mixed(size);
    byte[] stored = compress(format, plain, 3);
    assertThat(stored).isEqualTo(compress(format, plain, 1)).hasSizeLessThan(size / 3);
    assertThat(decodeElsewhere(format, stored)).isEqualTo(plain);
  }

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "ZSTD", "SNAPPY"})
  void anUnfinishedStreamIsCutShort(CompressedOutput format) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    format.open(stored, 1).write(new byte[9_000_000]);
    assertThat(Samples.decode(Samples.OPENER, Samples.file(stored.toByteArray())).failure())
        .endsWith("data is cut short");
  }

  @Test
  void layersAreToldOutermostFirst() throws IOException {
    byte[] lz4 = Codec.LZ4_LINKED.compress("\ufeffa\n".getBytes(UTF_8));
    byte[] stored = Codec.XZ.compress(Samples.join(Codec.skippableFrame(1, new byte[9]), lz4));
    StoredForm form = formOf(stored, Samples.OPENER);
    assertThat(form)
        .isEqualTo(new StoredForm(List.of(CompressedOutput.XZ, CompressedOutput.LZ4), UTF_8, true));
    assertThat(formOf(store(form, "b\n"), Samples.OPENER)).isEqualTo(form);
    assertThat(formOf(stored, Opener.RAW)).isEqualTo(StoredForm.PLAIN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aMarkedEncodingIsKept(String name) throws IOException {
    Charset encoding = Charset.forName(name);
    String text = "é 語 😀\r\n".repeat(3000);
    StoredForm form = formOf("\ufeffx".getBytes(encoding), Samples.OPENER);
    assertThat(store(form, text)).isEqualTo(("\ufeff" + text).getBytes(encoding));
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, windows-1252, é€",
    "ISO-2022-JP, ISO-2022-JP, a語",
    "UTF-16, UTF-16BE, é"
  })
  void aNamedEncodingIsKept(String named, String written, String text) throws IOException {
    StoredForm form = formOf(new byte[] {'a', 'b'}, Opener.decoding(Charset.forName(named), 1));
    assertThat(store(form, text)).isEqualTo(text.getBytes(written));
  }

  @Test
  void noCharacterIsReplaced() {
    StoredForm form = new StoredForm(List.of(), Charset.forName("windows-1252"), false);
    assertThatThrownBy(() -> store(form, "a\ufffd")).isInstanceOf(CharacterCodingException.class);
    Opener readOnly = Opener.decoding(Charset.forName("ISO-2022-CN"), 1);
    assertThatThrownBy(() -> formOf(new byte[1], readOnly)).hasMessageContaining("ISO-2022-CN");
  }

  private static StoredForm formOf(byte[] stored, Opener opener) throws IOException {
    return StoredForm.of(new ByteArrayInputStream(stored), opener);
  }

  private byte[] store(StoredForm form, String text) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    writeInPieces(text.getBytes(UTF_8), form.open(stored, 2));
    return stored.toByteArray();
  }

  private byte[] compress(CompressedOutput format, byte[] plain, int threads) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    writeInPieces(plain, format.open(stored, threads));
    return stored.toByteArray();
  }

  private void writeInPieces(byte[] plain, OutputStream out) throws IOException {
    try (out) {
      for (int at = 0; at < plain.length; ) {
        int count = Math.min(plain.length - at, 1 + random.nextInt(1 << random.nextInt(18)));
        out.write(plain, at, count);
        at += count;
      }
    }
  }

  /** Commons Compress has a reader of its own for every format but legacy lz4. */
  private static byte[] decodeElsewhere(CompressedOutput format, byte[] stored) throws IOException {
    InputStream in = new ByteArrayInputStream(stored);
    try (InputStream decoded =
        format == CompressedOutput.LEGACY_LZ4
            ? Samples.OPENER.decode(Samples.file(stored)).stream()
            : new CompressorStreamFactory(true).createCompressorInputStream(nameOf(format), in)) {
      return decoded.readAllBytes();
    }
  }

  private static String nameOf(CompressedOutput format) {
    return switch (format) {
      case GZIP, BGZIP -> CompressorStreamFactory.GZIP;
      case LZ4 -> CompressorStreamFactory.LZ4_FRAMED;
      case SNAPPY -> CompressorStreamFactory.SNAPPY_FRAMED;
      default -> format.name();
    };
  }

  private byte[] noise(int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }

  /**
   * Literals and repeats of all lengths, at distances that Commons Compress's snappy can follow.
   */
  private byte[] mixed(int size) {
    byte[] bytes = noise(size);
    for (int at = 1; at < size; at += random.nextInt(1 << random.nextInt(10))) {
      int distance = 1 + random.nextInt(Math.min(at, 1 << random.nextInt(15)));
      for (int end = Math.min(size, at + random.nextInt(1 << random.nextInt(15))); at < end; at++) {
        bytes[at] = bytes[at - distance];
      }
    }
    return bytes;
  }
}
