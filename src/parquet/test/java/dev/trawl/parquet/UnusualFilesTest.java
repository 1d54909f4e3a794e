package dev.trawl.parquet;

import static dev.trawl.parquet.ParquetFuzzTest.rowsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.internal.base.Sizes;
import java.io.IOException;
import java.util.Random;
import org.apache.parquet.format.AesGcmV1;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.EncryptionAlgorithm;
import org.apache.parquet.format.FieldRepetitionType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What DuckDB does not write, and so {@code ParquetTest} of the command line cannot try. */
class UnusualFilesTest {
  private Handmade file;

  @BeforeEach
  void start() throws IOException {
    file = Handmade.secondVersion(CompressionCodec.UNCOMPRESSED);
  }

  @ParameterizedTest
  @EnumSource(names = {"UNCOMPRESSED", "SNAPPY", "GZIP", "BROTLI", "ZSTD", "LZ4", "LZ4_RAW"})
  void aBareRepeatedFieldIsAList(CompressionCodec codec) throws IOException {
    assertThat(rowsOf(Handmade.secondVersion(codec).bytes()))
        .containsExactly("{\"text\":[\"abc\",\"abd\"]}", "{\"text\":[]}", "{\"text\":[\"ab\"]}");
  }

  @Test
  void anUnknownCodecIsNamed() {
    assertThatThrownBy(() -> PageCodec.of(CompressionCodec.LZO))
        .hasMessageContaining("the Parquet codec LZO is not decoded");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 65_536, 200_000})
  void aBrotliPageOfAnySizeIsReadBack(int size) throws IOException {
    byte[] page = new byte[size];
    new Random(size).nextBytes(page);
    byte[] stored = PageCodec.BROTLI.compress(page);
    byte[] read = new byte[size];
    PageCodec.BROTLI.decompress(stored, 0, stored.length, read, size);
    assertThat(read).isEqualTo(page);
  }

  @Test
  void lz4MayBeOneRawBlock() throws IOException {
    Handmade raw = Handmade.secondVersion(CompressionCodec.LZ4_RAW);
    raw.chunk.codec = CompressionCodec.LZ4;
    assertThat(rowsOf(raw.bytes())).isEqualTo(rowsOf(file.bytes()));
  }

  @Test
  void encryptionIsNamedWithEitherFooter() throws IOException {
    byte[] bytes = file.bytes();
    bytes[bytes.length - 1] = 'E';
    assertThatThrownBy(() -> rowsOf(bytes)).hasMessageContaining("is encrypted");
    file.footer.setEncryption_algorithm(EncryptionAlgorithm.AES_GCM_V1(new AesGcmV1()));
    assertRefused("is encrypted");
  }

  @Test
  void aChecksumIsChecked() {
    file.header.setCrc(7);
    assertRefused("wrong checksum");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4})
  void theRowsMustBeAsManyAsDeclared(int rows) {
    file.footer.setNum_rows(rows).row_groups.get(0).num_rows = rows;
    assertRefused("is damaged");
  }

  @Test
  void aLargePageIsRefusedUnread() {
    file.header.uncompressed_page_size = Integer.MAX_VALUE;
    assertRefused("a page has more than 4.0 MiB");
  }

  @Test
  void aLargeFooterIsRefused() {
    file.footer.setCreated_by("x".repeat(Sizes.MIB));
    assertRefused("the footer has more than 1.0 MiB");
  }

  @Test
  void aLargeRowIsRefused() {
    file = Handmade.endlessRow();
    assertRefused("a row has more than 4.0 MiB");
  }

  @Test
  void nestingIsLimited() throws IOException {
    for (int depth = 1; depth < Limits.NESTING; depth++) {
      file.nestIn(FieldRepetitionType.REQUIRED);
    }
    assertThat(rowsOf(file.bytes())).hasSize(3);
    file.nestIn(FieldRepetitionType.REQUIRED);
    assertRefused("nested more than 100 deep");
  }

  private void assertRefused(String reason) {
    assertThatThrownBy(() -> rowsOf(file.bytes()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(reason);
  }
}
