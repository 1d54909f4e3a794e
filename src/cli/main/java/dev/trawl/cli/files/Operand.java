package dev.trawl.cli.files;

import static java.util.Objects.requireNonNull;

import dev.trawl.formats.ShardRange;
import dev.trawl.formats.Unpacker;
import dev.trawl.formats.options.Word;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One input, with its name in the bytes that results print. */
public final class Operand implements Input {
  /** The size of what can be read only once, such as a pipe. */
  static final long STREAM = -1;

  private final Word label;
  private final long storedSize;
  private final Opening stored;
  private final Operands.Decoder decoder;
  private @Nullable ShardRange range;
  private boolean detectsBinary;
  private volatile boolean exists;
  private volatile long size = STREAM;
  private volatile @Nullable Executor inOrder;

  /** Opens the bytes as they are stored. */
  interface Opening {
    Content open(Operand operand) throws IOException;
  }

  Operand(Word label, long storedSize, Opening stored, Operands.Decoder decoder) {
    this.label = label;
    this.storedSize = storedSize;
    this.stored = stored;
    this.decoder = decoder;
  }

  /** The operand behind an input that {@link Operands} made. */
  public static Operand of(Input input) {
    return (Operand) input;
  }

  public byte[] label() {
    return label.bytes();
  }

  /** Whether it could be opened, even if it could not then be read: grep counts such a file. */
  public boolean wasOpened() {
    return exists;
  }

  /** Once it is open, the size of the file that is searched; negative if it is read as a stream. */
  public long size() {
    return size;
  }

  /** Its size when it was listed, or {@link #STREAM}. */
  long storedSize() {
    return storedSize;
  }

  /** How many of its stored bytes are this shard's, or {@link #STREAM}. */
  public long storedShare() {
    return range == null ? storedSize : Math.min(range.to(), storedSize) - range.from();
  }

  /** Runs a task that tells of what was just read, once the search has come that far. */
  public void inOrder(Runnable message) {
    Executor search = inOrder;
    if (search == null) {
      message.run();
    } else {
      search.execute(message);
    }
  }

  /** The same input, of whose decoded bytes only a part is searched. */
  Operand narrowed(@Nullable ShardRange part, boolean detectsBinary) {
    Operand narrowed = new Operand(label, storedSize, stored, decoder);
    narrowed.range = part;
    narrowed.detectsBinary = detectsBinary;
    return narrowed;
  }

  /** Whether the part that is searched starts where the input does. */
  boolean ownsStart() {
    return range == null || range.from() == 0;
  }

  boolean hasName(Word word) {
    return Arrays.equals(word.bytes(), label.bytes());
  }

  /** The name of the member at an {@link Unpacker}'s path. */
  public Word labelOf(byte[] path) {
    byte[] joined = Arrays.copyOf(label(), label().length + path.length);
    System.arraycopy(path, 0, joined, label().length, path.length);
    return new Word(joined);
  }

  /** The input for what an {@link Unpacker} found in this one, which is decoded already. */
  Operand part(Unpacker.Part part) {
    Opening opening =
        operand -> {
          Content content = part.content();
          if (content == null) {
            throw requireNonNull(part.failure());
          }
          operand.opened();
          return content;
        };
    Operand found = new Operand(labelOf(part.path()), STREAM, opening, (operand, text) -> text);
    return part.path().length == 0 ? found.narrowed(range, detectsBinary) : found;
  }

  Content openStored() throws IOException {
    return stored.open(this);
  }

  void opened() {
    exists = true;
  }

  @Override
  public String name() {
    return label.text();
  }

  @Override
  public Content open(Executor messages) throws IOException {
    inOrder = messages;
    return open();
  }

  @Override
  public Content open() throws IOException {
    Content decoded = decoder.decode(this, openStored());
    size = decoded instanceof Content.Seekable file ? file.origin() + file.size() : STREAM;
    if (range == null) {
      return decoded;
    }
    return detectsBinary ? range.ofText(decoded) : range.of(decoded);
  }
}
