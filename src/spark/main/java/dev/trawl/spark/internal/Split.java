package dev.trawl.spark.internal;

import dev.trawl.formats.Opener;
import dev.trawl.formats.ShardRange;
import dev.trawl.internal.input.Input;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** One task's range of a file. It may reach beyond the file's end. */
public record Split(Path path, long from, long to, Configuration configuration) {
  public static Split whole(Path path, Configuration configuration) {
    return new Split(path, 0, ShardRange.END, configuration);
  }

  public String name() {
    return path.toString();
  }

  /** Opens the range. The caller is the task's own thread, which alone can tell the task. */
  public Input decodedBy(Opener opener) {
    try {
      StoredFile file = StoredFile.open(path, configuration, opener);
      ShardRange range = new ShardRange(from, to < file.size() ? to : ShardRange.END);
      return Input.of(name(), range.of(file.decoded()));
    } catch (IOException e) {
      throw HadoopPaths.failure(path, e);
    }
  }
}
