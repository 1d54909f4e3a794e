package dev.trawl.cli.files;

import static java.util.Objects.requireNonNull;

import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.Stamps;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The {@link Stamps} on disk. Each folder of them is listed once. */
final class StampFolders {
  private final Stamps stamps;

  /** By their folder, and then by {@link Stamps#copyOf}. */
  private final Map<Path, Map<String, List<Path>>> found = new HashMap<>();

  StampFolders(Stamps stamps) {
    this.stamps = stamps;
  }

  /**
   * The stamp that {@code copy} would get if it were made of these inputs now, with what is
   * selected or what is not.
   */
  Path stampOf(List<Path> inputs, Path copy, boolean unmatched) throws IOException {
    StringBuilder state = new StringBuilder(unmatched ? "unmatched" : "");
    for (Path input : inputs) {
      state.append(Stamps.stateOf(input));
    }
    return copy.resolveSibling(Stamps.FOLDER)
        .resolve(stamps.of(Word.nameOf(copy).bytes(), state.toString()));
  }

  /** Deletes every stamp of the copy that this one is for. */
  void deleteAll(Path stamp) throws IOException {
    Path folder = requireNonNull(stamp.getParent());
    Map<String, List<Path>> byCopy = found.get(folder);
    if (byCopy == null) {
      byCopy = list(folder);
      found.put(folder, byCopy);
    }
    for (Path old : byCopy.getOrDefault(copyOf(stamp), List.of())) {
      Files.deleteIfExists(old);
    }
  }

  private static Map<String, List<Path>> list(Path folder) throws IOException {
    Map<String, List<Path>> byCopy = new HashMap<>();
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> all = Files.newDirectoryStream(folder)) {
        for (Path stamp : all) {
          byCopy.computeIfAbsent(copyOf(stamp), copy -> new ArrayList<>()).add(stamp);
        }
      }
    }
    return byCopy;
  }

  private static String copyOf(Path stamp) {
    return Stamps.copyOf(String.valueOf(stamp.getFileName()));
  }
}
