package dev.trawl.cli.files;

import dev.trawl.cli.frame.Console;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.base.Sizes;
import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The inputs that a command line names; with none, standard input or (if recursing) ".". */
public final class Operands implements Iterable<Operand> {
  /** Measuring more of the folders' entries than this would delay a search of small files. */
  private static final int MOST_MEASURED_ENTRIES = 256;

  /** What to plan for beyond those. */
  private static final long LIKELY_FOLDER_BYTES = 256 * Sizes.MIB;

  private static final String OWN_OUTPUT = "input file is also the output";

  final Traversal traversal;
  final List<Word> words;

  /** Whether "." was not typed, and so is left out of names. */
  final boolean implicitFolder;

  private final Console console;
  private final Decoder decoder;
  private long fileBytes;
  private boolean hasFolder;
  private boolean hasStream;
  private @Nullable Object outputKey;
  private @Nullable List<Operand> kept;

  /** Turns stored bytes into those to search. */
  public interface Decoder {
    Content decode(Operand operand, Content stored) throws IOException;
  }

  /** Looks at an input just before it is opened, and may fail it. */
  interface Inspection {
    void inspect(Operand operand) throws IOException;
  }

  public Operands(List<Word> words, Traversal traversal, Console console, Decoder decoder) {
    this.traversal = traversal;
    this.console = console;
    this.decoder = decoder;
    implicitFolder = words.isEmpty() && traversal.folders == Traversal.Folders.RECURSE;
    this.words = words.isEmpty() ? List.of(Word.of(implicitFolder ? "." : "-")) : words;
    for (Word word : this.words) {
      measure(word);
    }
  }

  /** Whether there may be more than one input, so that results need their file's name. */
  public boolean areSeveral() {
    return words.size() > 1 || hasFolder;
  }

  /** Whether the command line itself names this input, and not just a folder that holds it. */
  public boolean names(Operand operand) {
    return operand.storedSize() == Operand.STREAM || words.stream().anyMatch(operand::hasName);
  }

  /** The size of all the inputs as they are stored, or -1 if it is not known. */
  public long storedBytes() {
    return hasFolder || hasStream ? -1 : fileBytes;
  }

  /** Their size for planning, which is a guess if the folders have many entries. */
  public long likelySize() {
    if (!hasFolder) {
      return fileBytes;
    }
    Walker walker = new Walker(this, null, true, MOST_MEASURED_ENTRIES);
    long bytes = 0;
    while (walker.hasNext()) {
      bytes += Math.max(0, walker.next().storedSize());
    }
    return walker.leftEntriesOut() ? bytes + LIKELY_FOLDER_BYTES : bytes;
  }

  /** From now on stands for these files alone. */
  public void keepOnly(List<Operand> files) {
    kept = files;
    hasFolder = false;
    hasStream = false;
    fileBytes = 0;
    for (Operand file : files) {
      fileBytes += file.storedSize();
    }
  }

  /** Makes it an error to search the file that standard output is being written to. */
  public void refuseOwnOutput() {
    outputKey = keyOf("/dev/stdout");
  }

  /** What identifies the plain file behind a standard stream, or null if there is none. */
  private static @Nullable Object keyOf(String device) {
    try {
      BasicFileAttributes file = attributes(Path.of(device), true);
      return file.isRegularFile() ? file.fileKey() : null;
    } catch (IOException noSuchDevice) {
      return null;
    }
  }

  @Override
  public Iterator<Operand> iterator() {
    return kept != null ? kept.iterator() : new Walker(this, null);
  }

  /** The same inputs, for a second walk that should not repeat the first's warnings. */
  Iterator<Operand> silentIterator() {
    return kept != null ? kept.iterator() : new Walker(this, null, true, Long.MAX_VALUE);
  }

  static BasicFileAttributes attributes(Path path, boolean follow) throws IOException {
    return follow
        ? Files.readAttributes(path, BasicFileAttributes.class)
        : Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
  }

  Operand standardInput() {
    return new Operand(
        traversal.label,
        Operand.STREAM,
        operand -> {
          if (outputKey != null && outputKey.equals(keyOf("/dev/stdin"))) {
            throw new IOException(OWN_OUTPUT);
          }
          operand.opened();
          return console.openIn();
        },
        decoder);
  }

  Operand file(Word name, Path path, BasicFileAttributes attributes) {
    return new Operand(
        name,
        attributes.isOther() ? Operand.STREAM : attributes.isDirectory() ? 0 : attributes.size(),
        operand -> {
          if (outputKey != null && outputKey.equals(attributes.fileKey())) {
            throw new IOException(OWN_OUTPUT);
          }
          if (attributes.isDirectory()) {
            operand.opened();
            throw new IOException("Is a directory");
          }
          if (attributes.isOther()) {
            return Content.openedLazily(path, operand::opened);
          }
          FileChannel channel = FileChannel.open(path);
          operand.opened();
          return Content.of(channel);
        },
        decoder);
  }

  /** The same input, with an inspection that is given the result of this call. */
  Operand inspected(Operand input, Inspection inspection) {
    return new Operand(
        new Word(input.label()),
        input.storedSize(),
        operand -> {
          inspection.inspect(operand);
          Content stored = input.openStored();
          operand.opened();
          return stored;
        },
        decoder);
  }

  /** An input that fails when it is opened, which keeps messages in order with results. */
  Operand unreadable(Word name, IOException cause) {
    return new Operand(
        name,
        0,
        operand -> {
          throw cause;
        },
        decoder);
  }

  private void measure(Word word) {
    try {
      BasicFileAttributes found = word.isDash() ? null : attributes(word.path(), true);
      if (found == null || found.isOther()) {
        hasStream = true;
      } else if (found.isDirectory()) {
        hasFolder |= traversal.folders == Traversal.Folders.RECURSE;
      } else {
        fileBytes += found.size();
      }
    } catch (IOException e) {
      // The search gets the same failure when it opens this input, and reports it.
    }
  }
}
