package dev.trawl.datasets;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The count that a workload must give, by its generator. It is a range where matches by chance add
 * to those that were planted.
 */
public record Answer(long least, long most) {
  /** What {@code WORKLOAD.answer} in the folder holds, if a generator wrote that file. */
  public static Optional<Answer> read(Path folder, String workload) throws IOException {
    Path file = file(folder, workload);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    String[] ends = Files.readString(file).strip().split(" ", -1);
    return Optional.of(new Answer(Long.parseLong(ends[0]), Long.parseLong(ends[ends.length - 1])));
  }

  public boolean admits(long count) {
    return least <= count && count <= most;
  }

  void write(Path folder, String workload) throws IOException {
    Files.writeString(file(folder, workload), least + (least == most ? "" : " " + most) + "\n");
  }

  private static Path file(Path folder, String workload) {
    return folder.resolve(workload + ".answer");
  }
}
