package dev.trawl.internal.input;

import dev.trawl.internal.pipeline.Lanes;
import java.util.ArrayList;
import java.util.List;

/**
 * The encoded files that are being read at once, in input order, and one more lane for the inputs
 * that follow them. A file is added only when all the others are busy, so there are never more than
 * there are threads.
 */
final class FileLanes {
  private final Lanes lanes;
  private final List<FileLane> files = new ArrayList<>();
  private Lanes.Lane rest;

  FileLanes(Lanes lanes) {
    this.lanes = lanes;
    this.rest = lanes.open();
  }

  /** The lane of the inputs after the last encoded file. */
  Lanes.Lane rest() {
    return rest;
  }

  /** Gives the batch a slice of the earliest file that can be claimed, if there is one. */
  boolean claim(TextBatch batch) {
    for (int i = 0; i < files.size(); i++) {
      FileLane file = files.get(i);
      if (file.hasEnded()) {
        files.remove(i--);
      } else if (file.mayClaim()) {
        file.claim(batch);
        return true;
      }
    }
    return false;
  }

  boolean isEmpty() {
    return files.isEmpty();
  }

  /** The first file is not counted, since it would be read in any case. */
  boolean hasRoomFor(long footprint) {
    long bytes = footprint;
    for (int i = 1; i < files.size(); i++) {
      bytes += files.get(i).footprint();
    }
    return files.isEmpty() || bytes <= lanes.budget();
  }

  /** Adds a file after all that has been claimed, and gives the batch its first slice. */
  void add(OpenInput input, BatchLimits limits, long footprint, TextBatch batch) {
    FileLane file = new FileLane(input, limits, rest, footprint);
    rest = lanes.open();
    files.add(file);
    file.claim(batch);
  }

  void close() {
    for (FileLane file : files) {
      file.close();
    }
  }
}
