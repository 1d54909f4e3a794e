package dev.trawl.formats.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.trawl.TrawlException;
import dev.trawl.internal.base.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs on its seeds alone, unless {@code JAZZER_FUZZ=1} is set. */
class BamFuzzTest {
  /** Every code but '=', and then an A. */
  private static final byte[] PACKED = HexFormat.of().parseHex("123456789abcdef110");

  private static final String READ = "ACMGRSVTWYHKDBNAA";
  private static final String REVERSED = "TTNVHMDRWABSYCKGT";

  static List<byte[]> seeds() {
    return List.of(file(), file(4, 16), file(256, 65, 2048 + 65, 145, 0));
  }

  @Test
  void theSeedsPass() {
    assertThat(read(file(4, 16), 1)).containsExactly("1 " + READ, "2 " + REVERSED);
    assertThat(read(file(256, 65, 2048 + 65, 145, 0), 1))
        .containsExactly("4 " + READ + REVERSED, "5 " + READ);
    for (byte[] seed : seeds()) {
      for (int length = 0; length <= seed.length; length++) {
        readsAlikeInPiecesOfAnySize(Arrays.copyOf(seed, length));
      }
    }
  }

  @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
  @MethodSource("seeds")
  @FuzzTest(maxDuration = "1m")
  void readsAlikeInPiecesOfAnySize(byte[] bytes) {
    byte[] file = bytes == null ? new byte[0] : bytes;
    List<String> whole = read(file, file.length + 1);
    assertThat(read(file, 1)).isEqualTo(whole);
    assertThat(read(file, 47)).isEqualTo(whole);
  }

  /** For each template the records so far and its bases, and then any error. */
  private static List<String> read(byte[] file, int step) {
    List<String> found = new ArrayList<>();
    int done = 0;
    long records = 0;
    try {
      for (int size = 0; size <= file.length; ) {
        size += step;
        boolean last = size > file.length;
        int known = Math.min(size, file.length);
        byte[] bytes = Arrays.copyOf(Arrays.copyOf(file, known), known + Bytes.PADDING);
        if (done == 0) {
          done = BamHeader.length("f", bytes, known, last);
        }
        BamReader reader = new BamReader("f", bytes, done, known, records, last);
        while (done > 0 && reader.next()) {
          done = reader.end();
          records = reader.records();
          found.add(records + " " + bases(reader, bytes));
        }
      }
      assertThat(done).isEqualTo(file.length);
    } catch (TrawlException e) {
      found.add(e.getMessage());
    }
    return found;
  }

  private static String bases(BamReader reader, byte[] bytes) {
    ByteList letters = new ByteList();
    for (int read = 0; read < reader.reads(); read++) {
      BamRecord.addBases(bytes, reader.primary(read), letters);
      assertThat(reader.where(reader.primary(read))).doesNotContain("\n");
    }
    assertThat(letters.toString()).matches("[A-Z]*");
    return letters.toString();
  }

  /** A header with one reference, and a record with each of these flags, all of one name. */
  private static byte[] file(int... flags) {
    ByteBuffer out = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);
    out.put("BAM\1".getBytes(ISO_8859_1)).putInt(4).put("@CO\n".getBytes(ISO_8859_1));
    out.putInt(1).putInt(2).putShort((short) 'c').putInt(100);
    for (int flag : flags) {
      out.putInt(32 + 2 + 4 + PACKED.length + READ.length()).putLong(0).putInt(2);
      out.putShort((short) 1).putShort((short) flag).putInt(READ.length()).putLong(-1).putInt(0);
      out.putShort((short) 'r').putInt(READ.length() << 4).put(PACKED).put(new byte[READ.length()]);
    }
    return Arrays.copyOf(out.array(), out.position());
  }
}
