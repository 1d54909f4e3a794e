package dev.trawl.internal.input;

import java.util.ArrayList;
import java.util.List;

/**
 * The encoded files that are being read at once, in input order, and one more queue for the inputs
 * that follow them. A file is added only when all the others are busy, so there are never more than
 * there are threads.
 */
final class QueuedFiles {
  private final InputQueues queues;
  private final List<QueuedFile> files = new ArrayList<>();
  private InputQueues.Queue rest;

  QueuedFiles(InputQueues queues) {
    this.queues = queues;
    this.rest = queues.open();
  }

  /** The queue of the inputs after the last encoded file. */
  InputQueues.Queue rest() {
    return rest;
  }

  /** Gives the batch a slice of the earliest file that can be claimed, if there is one. */
  boolean claim(Batch batch) {
    for (int i = 0; i < files.size(); i++) {
      QueuedFile file = files.get(i);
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
    return files.isEmpty() || bytes <= queues.budget();
  }

  /** Adds a file after all that has been claimed, and gives the batch its first slice. */
  void add(InputProgress progress, QueuedFile.Feed feed, long footprint, Batch batch) {
    QueuedFile file = new QueuedFile(progress, feed, rest, footprint);
    rest = queues.open();
    files.add(file);
    file.claim(batch);
  }

  void close() {
    for (QueuedFile file : files) {
      file.close();
    }
  }
}
