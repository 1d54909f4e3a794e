package dev.trawl.formats.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.formats.lists.ExclusionOptions;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.searcher.PatternList;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.TreeMap;

/**
 * Names the stamps of one job's copies. A <em>stamp</em> says which list, options and input a copy
 * was made from, so that {@code --skip-existing} keeps only what the job would write again.
 *
 * <p>It is an empty folder, {@code .trawl.done/NAME-SOURCES} beside the copy, with a hash for each
 * part. No search lists an empty folder, every file system has them, and processes that share the
 * output need no lock. A copy's stamps are deleted before it is replaced, and one is made after.
 */
public final class Stamps {
  public static final String FOLDER = ".trawl.done";

  private static final int HASH_BYTES = 16;

  /** The patterns count, and not where they were read from. */
  private static final List<Option> SOURCES =
      List.of(
          ListOptions.PATTERN, ListOptions.FILE, ListOptions.DICTIONARY, ExclusionOptions.EXCEPT);

  private final String job;

  /**
   * Reads the whole list.
   *
   * @param neutral the options that cannot change what a copy holds
   */
  public Stamps(PatternList list, Arguments arguments, List<Option> neutral) {
    MessageDigest digest = digestOf(list.rules() + "" + list.isHex(), arguments, neutral);
    try {
      boolean writesLabels = arguments.has(Template.WITH);
      list.asEntries()
          .forEach(
              (line, pattern, label) -> {
                add(pattern, digest);
                if (writesLabels) {
                  add(label == null ? new byte[0] : label, digest);
                }
              });
    } catch (IOException e) {
      throw Failures.of("the list", e);
    }
    if (list.mostShared() > 0) {
      add("--max-shared " + list.mostShared(), digest);
    }
    list.forEachAllowed(
        (line, entry, label) -> {
          add("--except", digest);
          add(entry, digest);
        });
    job = finish(digest);
  }

  /** The same for a list that would take too long to read, of which the state is described. */
  public Stamps(String listState, Arguments arguments, List<Option> neutral) {
    job = finish(digestOf(listState, arguments, neutral));
  }

  /** What changes whenever a file does. */
  public static String stateOf(Path file) throws IOException {
    // Tools such as rsync and cp -p set a file's time of modification, but none can set its ctime.
    boolean hasCtime = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    String attributes = hasCtime ? "unix:size,lastModifiedTime,ctime" : "size,lastModifiedTime";
    return new TreeMap<>(Files.readAttributes(file, attributes)).toString();
  }

  private static MessageDigest digestOf(String list, Arguments arguments, List<Option> neutral) {
    MessageDigest digest = newDigest();
    add(Stamps.class.getPackage().getImplementationVersion() + " " + list, digest);
    List<Arguments.Given> uses = new ArrayList<>(arguments.uses());
    uses.removeIf(given -> neutral.contains(given.option()) || SOURCES.contains(given.option()));
    uses.sort(Comparator.comparing(given -> given.option().name()));
    for (Arguments.Given given : uses) {
      add(given.option().name(), digest);
      add(given.value().bytes(), digest);
    }
    return digest;
  }

  /** The stamp of a copy with this file name, whose input is in the state that is described. */
  public String of(byte[] fileName, String inputState) {
    return hash(fileName) + "-" + hash((job + inputState).getBytes(UTF_8));
  }

  /** The part that all stamps of one copy share. */
  public static String copyOf(String stamp) {
    return stamp.substring(0, stamp.indexOf('-') + 1);
  }

  private static String hash(byte[] bytes) {
    MessageDigest digest = newDigest();
    digest.update(bytes);
    return finish(digest);
  }

  private static void add(String text, MessageDigest digest) {
    add(text.getBytes(UTF_8), digest);
  }

  private static void add(byte[] bytes, MessageDigest digest) {
    digest.update(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    digest.update(bytes);
  }

  private static String finish(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest(), 0, HASH_BYTES);
  }

  private static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
