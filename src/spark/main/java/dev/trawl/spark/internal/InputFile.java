package dev.trawl.spark.internal;

import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * A file that the job searches.
 *
 * @param root what an operand named: this file, or a folder above it
 * @param relative the path below that folder, or else the file's own name
 */
public record InputFile(FileStatus status, Path root, String relative) {
  public Path path() {
    return status.getPath();
  }
}
