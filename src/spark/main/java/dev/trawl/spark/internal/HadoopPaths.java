package dev.trawl.spark.internal;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import java.io.File;
import java.io.IOException;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Hadoop's paths and file systems, made to work for any file name. */
public final class HadoopPaths {
  private static final Pattern HAS_SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:/");

  private HadoopPaths() {}

  /**
   * The absolute path for a name on the command line, as the driver sees it. An executor has
   * another working directory. Hadoop's own parser would take "a:b" for a URI.
   */
  public static Path resolve(String name, Configuration hadoop) {
    if (name.isEmpty()) {
      throw new TrawlException("a path cannot be empty");
    }
    try {
      Path path = HAS_SCHEME.matcher(name).lookingAt() ? new Path(name) : literal(name);
      return path.getFileSystem(hadoop).makeQualified(path);
    } catch (IOException e) {
      throw failure(name, e);
    } catch (IllegalArgumentException e) {
      throw new TrawlException(name + ": " + e.getMessage(), e);
    }
  }

  /** The path of {@code relative} below {@code folder}. */
  public static Path child(Path folder, String relative) {
    return new Path(folder, literal(relative));
  }

  /**
   * The file system of a path. Local files are used without Hadoop's checksum files, whose names it
   * cannot form if they hold a colon.
   */
  public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
    FileSystem files = path.getFileSystem(hadoop);
    return files instanceof LocalFileSystem local ? local.getRaw() : files;
  }

  /** The same text for all paths that lead to one file, through local symbolic links too. */
  public static String identity(Path path) throws IOException {
    return "file".equals(path.toUri().getScheme())
        ? "file:" + new File(path.toUri().getPath()).getCanonicalPath()
        : path.toString();
  }

  /** "NAME: CAUSE" in one line. The messages of remote file systems hold stack traces. */
  public static TrawlException failure(Object name, IOException cause) {
    String reason = Failures.cause(cause).lines().findFirst().orElse("");
    return new TrawlException(name + ": " + reason, cause);
  }

  private static Path literal(String name) {
    return new Path(null, null, name);
  }
}
