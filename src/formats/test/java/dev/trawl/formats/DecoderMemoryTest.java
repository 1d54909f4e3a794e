package dev.trawl.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdOutputStream;
import dev.trawl.internal.base.Sizes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.junit.jupiter.api.Test;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAOutputStream;
import org.tukaani.xz.XZOutputStream;

/** A file's estimate is the window that it was written with, and 1 MiB of buffers. */
class DecoderMemoryTest {
  private static final byte[] TEXT = Samples.lines(300_000, 1);

  private interface Writer {
    OutputStream to(OutputStream stored) throws IOException;
  }

  @Test
  void readsTheWindowFromTheHeader() throws IOException {
    LZMA2Options options = new LZMA2Options(0);
    options.setDictSize(3 * Sizes.MIB);
    assertThat(estimate(out -> new XZOutputStream(out, options))).isEqualTo(4 * Sizes.MIB);
    assertThat(estimate(out -> new LZMAOutputStream(out, options, -1))).isEqualTo(4 * Sizes.MIB);
    assertThat(estimate(out -> new ZstdOutputStream(out).setLong(24))).isEqualTo(17 * Sizes.MIB);
    assertThat(estimate(Zstd.compress(TEXT))).isEqualTo(Sizes.MIB + TEXT.length);
    assertThat(estimate(Samples.compress(".gz", TEXT))).isEqualTo(Sizes.MIB);
  }

  private static long estimate(Writer writer) throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    try (OutputStream out = writer.to(stored)) {
      out.write(TEXT);
    }
    return estimate(stored.toByteArray());
  }

  private static long estimate(byte[] stored) {
    return DecoderMemory.of(new Lookahead(stored));
  }
}
