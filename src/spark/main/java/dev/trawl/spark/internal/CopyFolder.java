package dev.trawl.spark.internal;

import dev.trawl.TrawlException;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The folder of {@code --output-dir}, on the driver. Tasks write below a hidden folder in it and
 * rename what is complete. Closing deletes that folder, with what killed tasks have left there.
 */
public final class CopyFolder implements AutoCloseable {
  private final Configuration hadoop;
  private final Path temporary;
  private final Map<InputFile, Copy> copies = new LinkedHashMap<>();

  /** One input's copy. Its parts are absolute paths. */
  public record Copy(String input, String target, String temporaryFolder) implements Serializable {
    /** A path that no other attempt uses. */
    public Path newTemporary() {
      return new Path(temporaryFolder, UUID.randomUUID().toString());
    }

    /** Gives a complete file its final name. Another attempt at the task may have been first. */
    public void commit(Path written, Configuration hadoop) throws IOException {
      Path path = new Path(target);
      FileSystem files = HadoopPaths.fileSystem(path, hadoop);
      files.mkdirs(path.getParent());
      if (!files.rename(written, path) && !files.exists(path)) {
        throw new IOException("the finished file cannot be renamed");
      }
    }
  }

  /** Checks every target, and then deletes those that will be replaced. */
  public CopyFolder(
      Path root, List<InputFile> inputs, boolean skipsExisting, Configuration hadoop) {
    this.hadoop = hadoop;
    temporary = new Path(root, ".trawl-" + UUID.randomUUID() + ".tmp");
    try {
      FileSystem files = HadoopPaths.fileSystem(root, hadoop);
      Set<Path> existing = check(files, root, inputs);
      if (!files.mkdirs(root)) {
        throw new IOException("the folder cannot be created");
      }
      for (InputFile input : inputs) {
        Path target = HadoopPaths.child(root, input.relative());
        if (existing.contains(target)) {
          if (skipsExisting) {
            continue;
          }
          // Most file systems do not rename over a file. This also deletes a local checksum file.
          boolean hasChecksum = !target.getName().contains(":");
          if (!(hasChecksum ? target.getFileSystem(hadoop) : files).delete(target, false)) {
            throw new TrawlException(target + ": the file cannot be replaced");
          }
        }
        copies.put(
            input, new Copy(input.path().toString(), target.toString(), temporary.toString()));
      }
    } catch (IOException e) {
      throw HadoopPaths.failure(root, e);
    }
  }

  /** The copies to make, in the order of their inputs. */
  public Map<InputFile, Copy> copies() {
    return copies;
  }

  @Override
  public void close() {
    try {
      HadoopPaths.fileSystem(temporary, hadoop).delete(temporary, true);
    } catch (IOException e) {
      throw HadoopPaths.failure(temporary, e);
    }
  }

  /** Refuses targets that would harm an input or each other, and returns those that exist. */
  private static Set<Path> check(FileSystem files, Path root, List<InputFile> inputs)
      throws IOException {
    Map<String, Path> read = new HashMap<>();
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
