package dev.trawl.formats;

import dev.trawl.internal.base.Compression;
import dev.trawl.internal.kernel.FastXz;
import java.io.IOException;

/** One xz stream, decoded by a {@link FastXz}. */
final class FastXzDecoder implements Decoder {
  private final Lookahead source;
  private final FastXz xz;
  private int status = FastXz.UNFINISHED;

  FastXzDecoder(Lookahead source, FastXz xz) {
    this.source = source;
    this.xz = xz;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (status == FastXz.ENDED) {
      return -1;
    }
    if (status == FastXz.TOO_LARGE) {
      throw XzDecoder.tooLarge(Compression.XZ, xz.neededBytes());
    }
    BlockDecoder.check(status == FastXz.UNFINISHED, "liblzma refuses it");

    int from = source.position();
    status = xz.decode(source.array(), from, from + source.buffered(), into, offset, length);
    source.consume(xz.taken());
    if (status == FastXz.UNFINISHED && xz.written() == 0 && xz.taken() == 0) {
      source.require(source.buffered() + 1);
    }
    return xz.written();
  }

  @Override
  public void close() {
    xz.close();
  }
}
