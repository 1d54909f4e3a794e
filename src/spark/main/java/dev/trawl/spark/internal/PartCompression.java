package dev.trawl.spark.internal;

import dev.trawl.formats.CompressedOutput;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** The choices of {@code --compress}: the commands' compressions, and those of Hadoop's codecs. */
public enum PartCompression {
  NONE("", null),
  GZIP(".gz", CompressedOutput.GZIP),
  BGZIP(".gz", CompressedOutput.BGZIP),
  ZSTD(".zst", CompressedOutput.ZSTD),
  XZ(".xz", CompressedOutput.XZ),
  BZIP2(".bz2", CompressedOutput.BZIP2),
  LZMA(".lzma", CompressedOutput.LZMA),
  LZ4(".lz4", CompressedOutput.LZ4),
  SNAPPY(".sz", CompressedOutput.SNAPPY),
  HADOOP_LZ4(".lz4", null),
  HADOOP_SNAPPY(".snappy", null),
  DEFLATE(".deflate", null);

  private final String ending;

  /** Null where Hadoop's codec for the ending writes the file. */
  private final @Nullable CompressedOutput own;

  PartCompression(String ending, @Nullable CompressedOutput own) {
    this.ending = ending;
    this.own = own;
  }

  String ending() {
    return ending;
  }

  OutputStream open(OutputStream out, Configuration hadoop) throws IOException {
    if (own != null) {
      return own.open(out, TaskContext.get().cpus());
    }
    return this == NONE
        ? out
        : new CompressionCodecFactory(hadoop)
            .getCodec(new Path("part" + ending))
            .createOutputStream(out);
  }
}
