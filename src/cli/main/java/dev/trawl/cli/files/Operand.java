package dev.trawl.cli.files;

import dev.trawl.cli.frame.Word;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.input.Input;
import java.io.IOException;

/** One input, with its name in the bytes that results print. */
public final class Operand implements Input {
  /** The size of what can be read only once, such as a pipe. */
  static final long STREAM = -1;

  private final Word label;
  private final long storedSize;
  private final Opening stored;
  private final Operands.Decoder decoder;
  private volatile boolean exists;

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

  /** Its size when it was listed, or {@link #STREAM}. */
  long storedSize() {
    return storedSize;
  }

  /** The same input, of whose decoded bytes only a part is searched. */
  Operand narrowed(Operands.Decoder part) {
    return new Operand(label, storedSize, stored, content -> part.decode(decoder.decode(content)));
  }

  void opened() {
    exists = true;
  }

  @Override
  public String name() {
    return label.text();
  }

  @Override
  public Content open() throws IOException {
    return decoder.decode(stored.open(this));
  }
}
