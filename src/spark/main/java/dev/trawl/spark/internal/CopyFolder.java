package dev.trawl.spark.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.TrawlException;
import dev.trawl.formats.output.Stamps;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The folders of {@code --output-dir} and {@code --unmatched-dir}, on the driver. Tasks write below
 * a hidden folder in each and rename what is complete. Closing deletes that folder, with what
 * killed tasks have left there.
 */
public final class CopyFolder implements AutoCloseable {
  private final Configuration hadoop;
  private final List<Path> temporaries = new ArrayList<>();
  private final Map<InputFile, List<Copy>> copies = new LinkedHashMap<>();

  /** The stamps of earlier jobs, by their folder and then by {@link Stamps#copyOf}. */
  private final Map<Path, Map<String, List<Path>>> stamped = new HashMap<>();

  /** One input's copy. Its parts are absolute paths. */
  public record Copy(String input, String target, String stamp, String temporaryFolder)
      implements Serializable {
    /** A path that no other attempt uses, in a folder that no other user can enter. */
    public Path newTemporary(Configuration hadoop) {
      Path folder = new Path(temporaryFolder, UUID.randomUUID().toString());
      try {
        HadoopPaths.fileSystem(folder, hadoop).mkdirs(folder, HadoopPermissions.OWNER_ONLY);
      } catch (IOException e) {
        throw HadoopPaths.failure(target, e);
      }
      return new Path(folder, "copy");
    }

    /** Gives a complete file its final name. Another attempt at the task may have been first. */
    public void commit(Path written, Configuration hadoop) throws IOException {
      Path path = new Path(target);
      FileSystem files = HadoopPaths.fileSystem(path, hadoop);
      Path source = new Path(input);
      HadoopPermissions.limit(
          written, List.of(HadoopPaths.fileSystem(source, hadoop).getFileStatus(source)), hadoop);
      files.mkdirs(path.getParent());
      try {
        if (!files.rename(written, path)) {
          throw new IOException("the finished file cannot be renamed");
        }
      } catch (IOException e) {
        // If the name is taken, HDFS returns false and S3A throws.
        if (!files.exists(path)) {
          throw e;
        }
      }
      files.mkdirs(new Path(stamp));
    }
  }

  /**
   * Checks every target, and then deletes those that will be replaced.
   *
   * @param roots the folder of the selected records, and perhaps one for the others
   * @param lists the lists or the dictionary, which no copy may replace
   */
  public CopyFolder(
      List<Path> roots,
      List<InputFile> inputs,
      List<Path> lists,
      Stamps stamps,
      boolean skipsExisting,
      Configuration hadoop) {
    this.hadoop = hadoop;
    Path root = roots.get(0);
    try {
      Set<Path> existing = new HashSet<>();
      for (Path each : roots) {
        root = each;
        existing.addAll(check(HadoopPaths.fileSystem(root, hadoop), root, inputs, lists));
      }
      requireApart(roots);
      for (Path each : roots) {
        root = each;
        if (!HadoopPaths.fileSystem(root, hadoop).mkdirs(root)) {
          throw new IOException("the folder cannot be created");
        }
        temporaries.add(new Path(root, ".trawl-" + UUID.randomUUID() + ".tmp"));
      }
      for (InputFile input : inputs) {
        plan(input, roots, stamps, existing, skipsExisting);
      }
    } catch (IOException e) {
      throw HadoopPaths.failure(root, e);
    }
  }

  /** For each input in order, the copy of its selected records, and perhaps then of its others. */
  public Map<InputFile, List<Copy>> copies() {
    return copies;
  }

  @Override
  public void close() {
    for (Path temporary : temporaries) {
      try {
        HadoopPaths.fileSystem(temporary, hadoop).delete(temporary, true);
      } catch (IOException e) {
        throw HadoopPaths.failure(temporary, e);
      }
    }
  }

  /** Deletes an input's copies and their stamps, unless all of them are to be kept. */
  private void plan(
      InputFile input, List<Path> roots, Stamps stamps, Set<Path> existing, boolean skipsExisting)
      throws IOException {
    FileStatus status = input.status();
    String state = input.path() + " " + status.getLen() + " " + status.getModificationTime();
    Map<Path, List<Path>> earlier = new HashMap<>();
    List<Copy> planned = new ArrayList<>();
    boolean skips = skipsExisting;
    for (int i = 0; i < roots.size(); i++) {
      Path target = HadoopPaths.child(roots.get(i), input.relative());
      String name = stamps.of(target.getName().getBytes(UTF_8), (i > 0 ? "unmatched" : "") + state);
      Path stamp = new Path(new Path(target.getParent(), Stamps.FOLDER), name);
      List<Path> found = stampsBeside(stamp, HadoopPaths.fileSystem(target, hadoop));
      earlier.put(target, found);
      skips &=
          existing.contains(target) && found.stream().anyMatch(each -> each.getName().equals(name));
      planned.add(
          new Copy(
              input.path().toString(),
              target.toString(),
              stamp.toString(),
              temporaries.get(i).toString()));
    }
    if (skips) {
      return;
    }
    for (Map.Entry<Path, List<Path>> old : earlier.entrySet()) {
      Path target = old.getKey();
      FileSystem files = HadoopPaths.fileSystem(target, hadoop);
      for (Path stamp : old.getValue()) {
        files.delete(stamp, true);
      }
      // Most file systems do not rename over a file. This also deletes a local checksum file.
      boolean hasChecksum = !target.getName().contains(":");
      if (existing.contains(target)
          && !(hasChecksum ? target.getFileSystem(hadoop) : files).delete(target, false)) {
        throw new TrawlException(target + ": the file cannot be replaced");
      }
    }
    copies.put(input, planned);
  }

  private static void requireApart(List<Path> roots) throws IOException {
    if (roots.size() > 1) {
      String one = HadoopPaths.identity(roots.get(0)) + "/";
      String other = HadoopPaths.identity(roots.get(1)) + "/";
      if (one.startsWith(other) || other.startsWith(one)) {
        throw new TrawlException(
            roots.get(0)
                + " and "
                + roots.get(1)
                + ": one output folder is, or is inside, the other");
      }
    }
  }

  /** The stamps that earlier jobs gave to the copy that this one is for. */
  private List<Path> stampsBeside(Path stamp, FileSystem files) throws IOException {
    Path folder = stamp.getParent();
    Map<String, List<Path>> byCopy = stamped.get(folder);
    if (byCopy == null) {
      FileStatus[] all = files.exists(folder) ? files.listStatus(folder) : new FileStatus[0];
      byCopy =
          Stream.of(all)
              .map(FileStatus::getPath)
              .collect(Collectors.groupingBy(each -> Stamps.copyOf(each.getName())));
      stamped.put(folder, byCopy);
    }
    return byCopy.getOrDefault(Stamps.copyOf(stamp.getName()), List.of());
  }

  /** Refuses targets that would harm an input or each other, and returns those that exist. */
  private static Set<Path> check(
      FileSystem files, Path root, List<InputFile> inputs, List<Path> lists) throws IOException {
    Map<String, Path> read = new HashMap<>();
    for (Path list : lists) {
      read.put(HadoopPaths.identity(list), list);
    }
    for (InputFile input : inputs) {
      read.putIfAbsent(HadoopPaths.identity(input.root()), input.root());
      read.putIfAbsent(HadoopPaths.identity(input.path()), input.path());
    }
    Map<Path, Path> claims = new HashMap<>();
    Set<Path> folders = new HashSet<>();
    Set<Path> existing = new HashSet<>();
    boolean isNew = !files.exists(root);
    for (InputFile input : inputs) {
      Path target = HadoopPaths.child(root, input.relative());
      Path earlier = claims.putIfAbsent(target, input.path());
      if (earlier != null) {
        throw new TrawlException(
            earlier + " and " + input.path() + " would both be written to " + target);
      }
      requireOutside(target, read);
      for (Path folder = target.getParent(); folder != null; folder = folder.getParent()) {
        folders.add(folder);
      }
      if (!isNew && files.exists(target)) {
        existing.add(target);
      }
    }
    for (Path target : claims.keySet()) {
      if (folders.contains(target)
          || (existing.contains(target) && files.getFileStatus(target).isDirectory())) {
        throw new TrawlException(target + " would be both a copy and a folder");
      }
    }
    return existing;
  }

  private static void requireOutside(Path target, Map<String, Path> read) throws IOException {
    String identity = HadoopPaths.identity(target);
    for (int end = identity.length(); end > 0; end = identity.lastIndexOf('/', end - 1)) {
      Path input = read.get(identity.substring(0, end));
      if (input != null) {
        String harm = end == identity.length() ? "would replace" : "is inside";
        throw new TrawlException(target + ": the output " + harm + " the input " + input);
      }
    }
  }
}
