package dev.trawl.formats.output;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gives each input its place under an output folder, and refuses places that would overwrite an
 * input, be searched by a later run, or be shared. It changes nothing on disk.
 */
public final class OutputLayout {
  /** As many as Linux follows. */
  private static final int MOST_LINKS = 40;

  private final Target root;

  /** The names of the files and folders that are read, by what identifies them under any path. */
  private final Map<Object, String> inputs;

  private final Map<Path, Claim> claims;
  private final Map<Path, Path> realFolders = new HashMap<>();

  /**
   * A place to write to.
   *
   * @param name as messages give it
   * @param path absolute, and without symbolic links
   */
  public record Target(String name, Path path) {}

  private record Claim(String input, Target target) {}

  /** A layout under {@code folder}, which need not exist. */
  public OutputLayout(String name, Path folder) {
    this(name, folder, new HashMap<>(), new LinkedHashMap<>());
  }

  private OutputLayout(
      String name, Path folder, Map<Object, String> inputs, Map<Path, Claim> claims) {
    this.inputs = inputs;
    this.claims = claims;
    root = target(name, folder.toAbsolutePath());
  }

  /** A layout under a second folder, which shares its inputs and its places with this one. */
  public OutputLayout beside(String name, Path folder) {
    OutputLayout other = new OutputLayout(name, folder, inputs, claims);
    if (other.root.path().startsWith(root.path()) || root.path().startsWith(other.root.path())) {
      throw new TrawlException(
          root.name() + " and " + name + ": one output folder is, or is inside, the other");
    }
    return other;
  }

  public Target root() {
    return root;
  }

  /** Notes a file that is read, or a folder whose entries are. */
  public void protect(String input, Path path, BasicFileAttributes attributes) throws IOException {
    inputs.putIfAbsent(identity(path, attributes), input);
  }

  /** The place for an input, which no other may have. */
  public Target place(String input, Path relativeName) {
    String name = root.name() + (root.name().endsWith("/") ? "" : "/") + relativeName;
    Target target = target(name, root.path().resolve(relativeName));
    Claim earlier = claims.putIfAbsent(target.path(), new Claim(input, target));
    if (earlier != null) {
      throw new TrawlException(
          earlier.input() + " and " + input + " would both be written to " + name);
    }
    return target;
  }

  /** Refuses another output of the run, if an input has its place. */
  public void refuseClaimed(String name, Path path) {
    Claim claim = claims.get(target(name, path.toAbsolutePath()).path());
    if (claim != null) {
      throw new TrawlException(name + ": it would replace the copy of " + claim.input());
    }
  }

  /** Checks all the places, once every input is known. */
  public void check() {
    Set<Path> checkedFolders = new HashSet<>();
    checkFolders(root, root.path(), checkedFolders);
    for (Claim claim : claims.values()) {
      Target target = claim.target();
      checkFolders(target, target.path().getParent(), checkedFolders);
      String input = inputAt(target.path());
      if (input != null) {
        throw new TrawlException(target.name() + ": the output would replace the input " + input);
      }
    }
  }

  private void checkFolders(Target target, @Nullable Path innermost, Set<Path> checked) {
    for (Path folder = innermost; folder != null && checked.add(folder); ) {
      String input = inputAt(folder);
      if (input != null) {
        throw new TrawlException(target.name() + ": the output is inside the input " + input);
      }
      Claim claim = claims.get(folder);
      if (claim != null) {
        throw new TrawlException(
            claim.target().name()
                + " would be both the copy of "
                + claim.input()
                + " and the folder of "
                + target.name());
      }
      folder = folder.getParent();
    }
  }

  private @Nullable String inputAt(Path path) {
    try {
      return inputs.get(identity(path, Files.readAttributes(path, BasicFileAttributes.class)));
    } catch (IOException absent) {
      return null;
    }
  }

  private static Object identity(Path path, BasicFileAttributes attributes) throws IOException {
    return attributes.fileKey() != null ? attributes.fileKey() : path.toRealPath();
  }

  private Target target(String name, Path absolute) {
    try {
      return new Target(name, real(absolute, 0));
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  /** Like {@link Path#toRealPath}, but the path and what its links point to need not exist yet. */
  private Path real(Path absolute, int links) throws IOException {
    Path parent = absolute.getParent();
    if (parent == null) {
      return absolute;
    }
    Path folder = realFolders.get(parent);
    if (folder == null) {
      folder = real(parent, links);
      realFolders.put(parent, folder);
    }
    Path path = folder.resolve(requireNonNull(absolute.getFileName())).normalize();
    if (!Files.isSymbolicLink(path)) {
      return path;
    }
    if (links == MOST_LINKS) {
      throw new FileSystemException(null, null, "Too many levels of symbolic links");
    }
    return real(path.resolveSibling(Files.readSymbolicLink(path)), links + 1);
  }
}
