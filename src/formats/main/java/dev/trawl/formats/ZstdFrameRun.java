package dev.trawl.formats;

import com.github.luben.zstd.ZstdDecompressCtx;
import dev.trawl.internal.base.Compression;
import java.io.IOException;

/** Frames of zstd, whose ends are found from the headers of their blocks. */
final class ZstdFrameRun extends MemberRun {
  ZstdFrameRun(Lookahead source, Parallelism parallelism, MemberSize largest) {
    super(source, Compression.ZSTD, parallelism, largest, 0);
  }

  @Override
  boolean readMember(Job job) throws IOException {
    ZstdFrames frame = new ZstdFrames(source, previous -> false);
    int most = (int) capacity.stored();
    job.stored = job.stored.length > 0 ? job.stored : new byte[GATHERED + most];
    int count = frame.readNBytes(job.stored, job.storedLength, most);
    if (count == 0 || !frame.isBetweenFrames() || frame.size().decoded() > capacity.decoded()) {
      return false;
    }
    job.storedLength += count;
    job.room += (int) frame.size().decoded();
    return true;
  }

  @Override
  void decode(Job job) {
    try (ZstdDecompressCtx context = new ZstdDecompressCtx()) {
      job.decodedLength =
          context.decompressByteArray(job.decoded, 0, job.room, job.stored, 0, job.storedLength);
    }
  }
}
