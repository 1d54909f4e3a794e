package dev.trawl.formats;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * A run of zstd frames, which share one decoder because a file may hold millions. The first frame
 * is read as a stream. If a file has more, and several of that size fit in memory, they are decoded
 * in parallel. A frame that is much larger, cut or damaged is again read as a stream.
 */
final class ZstdDecoder implements Decoder {
  /**
   * What {@code zstd --long=31} needs. The window is off the heap, and only touched as it fills.
   */
  private static final int LARGEST_WINDOW_BITS = 31;

  private final Lookahead source;
  private final Parallelism parallelism;
  private boolean staysSerial;

  /** The largest sizes of a frame so far. */
  private MemberSize largest = MemberSize.NONE;

  private ZstdInputStreamNoFinalizer stream;
  private @Nullable MemberRun parallel;

  ZstdDecoder(Lookahead source, Parallelism parallelism) throws IOException {
    this.source = source;
    this.parallelism = parallelism;
    this.staysSerial = parallelism.threads() == 1 || !source.canRewind();
    this.stream = newStream();
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    MemberRun frames = parallel;
    if (frames == null) {
      int count = stream.read(into, offset, length);
      return count < 0 && parallel != null ? 0 : count;
    }
    int count = frames.read(into, offset, length);
    if (count < 0) {
      staysSerial = frames.metDamage();
      close();
      stream = newStream();
    }
    return Math.max(0, count);
  }

  @Override
  public void close() throws IOException {
    if (parallel != null) {
      parallel.close();
      parallel = null;
    }
    stream.close();
  }

  private ZstdInputStreamNoFinalizer newStream() throws IOException {
    ZstdFrames frames = new ZstdFrames(source, this::streamsNext);
    return new ZstdInputStreamNoFinalizer(frames).setLongMax(LARGEST_WINDOW_BITS);
  }

  /** Decides whether the stream goes on after a frame of this size, or ends for parallel work. */
  private boolean streamsNext(MemberSize previous) {
    if (!staysSerial && parallel == null) {
      largest = largest.max(previous);
      MemberRun run = new ZstdFrameRun(source, parallelism, largest);
      parallel = run.start() ? run : null;
    }
    return parallel == null;
  }
}
