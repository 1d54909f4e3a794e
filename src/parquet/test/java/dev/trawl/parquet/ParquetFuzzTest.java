package dev.trawl.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.trawl.formats.records.ByteList;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import dev.trawl.internal.input.RecordTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.RowGroup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs on its seeds alone, unless {@code JAZZER_FUZZ=1} is set. */
class ParquetFuzzTest {
  private static final Limits SMALL = new Limits(Sizes.MIB);

  /** A few bytes can hold billions of nulls, which are no fault but take long. */
  private static final int MOST_VALUES = 100_000;

  static List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String name : List.of("plain", "deltas", "snappy")) {
      seeds.add(Files.readAllBytes(Path.of("test/resources", name + ".parquet")));
    }
    seeds.add(Handmade.secondVersion(CompressionCodec.LZ4).bytes());
    return seeds;
  }

  /** Without Jazzer, whose agent takes seconds to start. */
  @Test
  void theSeedsPassWholeAndWithChangedBytes() throws IOException {
    Random random = new Random(1);
    for (byte[] seed : seeds()) {
      assertThat(rowsOf(seed)).isNotEmpty();
      aFileIsRefusedOrGivesJsonAndAnEqualCopy(seed);
      for (int i = 0; i < 300; i++) {
        byte[] changed = seed.clone();
        changed[random.nextInt(seed.length)] = (byte) random.nextInt();
        aFileIsRefusedOrGivesJsonAndAnEqualCopy(changed);
      }
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "5m")
  void aFileIsRefusedOrGivesJsonAndAnEqualCopy(byte[] bytes) throws IOException {
    checkSnappyPrefix(bytes);
    List<String> rows;
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    try {
      rows = rowsOf(bytes);
      copyAllButTheFirstRow(bytes, copy);
    } catch (IOException e) {
      assertThat(e.getMessage()).isNotBlank();
      return;
    }
    try (JsonParser parser = new JsonFactory().createParser(String.join("\n", rows))) {
      while (parser.nextToken() != null) {
        parser.skipChildren();
      }
    }
    assertThat(rowsOf(copy.toByteArray())).isEqualTo(rows.stream().skip(1).toList());
  }

  /** The bytes serve both as a text to compress and as a malformed block. */
  private static void checkSnappyPrefix(byte[] bytes) throws IOException {
    PageCodec snappy = PageCodec.of(CompressionCodec.SNAPPY);
    byte[] block = snappy.compress(bytes);
    byte[] start = new byte[bytes.length / 2];
    snappy.decompressStart(block, 0, block.length, start, start.length);
    assertThat(Arrays.mismatch(start, Arrays.copyOf(bytes, start.length))).isEqualTo(-1);
    try {
      snappy.decompressStart(bytes, 0, bytes.length, start, start.length);
    } catch (IOException e) {
      assertThat(e.getMessage()).isNotBlank();
    }
  }

  static List<String> rowsOf(byte[] bytes) throws IOException {
    ParquetFile file = open(bytes);
    RowReader reader =
        new RowReader(
            file,
            0,
            file.footer.row_groups.size(),
            new FieldChoice(file.schema, List.of()),
            RowReader.Form.JSON,
            new PagePool().lease(SMALL),
            null);
    if (reader.read(new RecordTable(), 16 * Sizes.MIB)) {
      throw new IOException("too long to try");
    }
    return reader.stored().toString().lines().toList();
  }

  private static ParquetFile open(byte[] bytes) throws IOException {
    ParquetFile file =
        new ParquetFile((Content.Seekable) Content.of(ByteBuffer.wrap(bytes)), SMALL);
    if (file.footer.row_groups.stream().anyMatch(group -> group.num_rows > MOST_VALUES)) {
      throw new IOException("too long to try");
    }
    return file;
  }

  private static void copyAllButTheFirstRow(byte[] bytes, OutputStream out) throws IOException {
    ByteList kept = new ByteList();
    List<RowGroup> groups = open(bytes).footer.row_groups;
    for (int group = 0; group < groups.size(); group++) {
      for (int row = 0; row < groups.get(group).num_rows; row++) {
        KeptRows.store(group, row, kept);
      }
    }
    Input input = Input.of("seed", Content.of(ByteBuffer.wrap(bytes)));
    try (OutputStream rows = new KeptRows(input, out, SMALL, new PagePool())) {
      rows.write(kept.array(), Long.BYTES, kept.size() - Long.BYTES);
    }
  }
}
