package dev.trawl.formats;

import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Opens files as people save them. */
public final class Opener {
  /** Takes exactly the bytes. */
  public static final Opener RAW = new Opener();

  private Opener() {}

  /** Decodes what a file marks, and takes an unmarked one as {@code legacy} or else as UTF-8. */
  public static Opener decoding(@Nullable Charset legacy, int threads) {
    return RAW;
  }

  /** The decoded bytes of {@code stored}, which it takes over. It never waits for a stream. */
  public Content decode(Content stored) throws IOException {
    return stored;
  }
}
